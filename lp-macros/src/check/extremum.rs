//! `abs`, `max` and `min`, and the places where they are not linear.
//!
//! Only what literal signs show is found here. The library checks the rest when it solves.

use proc_macro2::TokenTree;

use super::Checker;
use crate::ast::{Body, Extremum, Operator, Relation, Sense, Sign};
use crate::errors::{Extent, Result};
use crate::ir::{Form, Node};
use crate::parse;

/// Which way the model gains if a piece of algebra moves.
#[derive(Clone, Copy, PartialEq)]
enum Gain {
    Down,
    Up,
    Either,
}

impl Gain {
    fn times(self, sign: Sign) -> Self {
        match (self, sign) {
            (Self::Down, Sign::Minus) => Self::Up,
            (Self::Up, Sign::Minus) => Self::Down,
            _ => self,
        }
    }
}

impl Checker<'_> {
    pub(super) fn extremum(
        &mut self,
        function: Extremum,
        inner: &[TokenTree],
        extent: Extent,
    ) -> Result<(bool, Form)> {
        self.needs_loops.get_or_insert(extent);
        let (arguments, mut indices) = parse::arguments(function, inner, extent, self.errors)?;
        let outer = self.scope.indices.len();
        let valid = indices
            .as_mut()
            .map_or(Ok(()), |indices| self.indices(indices, false));
        let arguments: Vec<_> = arguments
            .into_iter()
            .map(|argument| self.algebra(argument))
            .collect();
        self.scope.indices.truncate(outer);
        let arguments: Vec<Node> = valid.and(arguments.into_iter().collect())?;
        let gain = match function {
            Extremum::Abs => Gain::Either,
            Extremum::Max => Gain::Down,
            Extremum::Min => Gain::Up,
        };
        arguments
            .iter()
            .try_for_each(|argument| self.refuse_gain(argument, gain))?;
        let linear = arguments.iter().any(|argument| argument.linear);
        Ok((linear, Form::Extremum(function, arguments, indices)))
    }

    pub(super) fn refuse_misplaced(&mut self, body: &Body<Node>) -> Result<()> {
        match body {
            Body::Objective(Sense::Minimize, objective) => self.refuse_gain(objective, Gain::Down),
            Body::Objective(Sense::Maximize, objective) => self.refuse_gain(objective, Gain::Up),
            Body::Compare(left, relation, right) => {
                let gain = match relation {
                    Relation::AtMost => Gain::Down,
                    Relation::AtLeast => Gain::Up,
                    Relation::Equal => Gain::Either,
                };
                self.refuse_gain(left, gain)?;
                self.refuse_gain(right, gain.times(Sign::Minus))
            }
            Body::Between { middle, .. } => self.refuse_gain(middle, Gain::Either),
            _ => Ok(()),
        }
    }

    /// Refuses a call in `node` whose helper variable the model would push away from its value.
    fn refuse_gain(&mut self, node: &Node, gain: Gain) -> Result<()> {
        match &node.form {
            _ if !node.linear => Ok(()),
            Form::Terms(terms) => terms
                .iter()
                .try_for_each(|(sign, term)| self.refuse_gain(term, gain.times(*sign))),
            Form::Product(factors) => match literal_multiple(factors) {
                Some((sign, factor)) => self.refuse_gain(factor, gain.times(sign)),
                None => Ok(()),
            },
            Form::Sum(body, _) => self.refuse_gain(body, gain),
            Form::Choice(branches) => branches
                .iter()
                .try_for_each(|(_, branch)| self.refuse_gain(branch, gain)),
            Form::Extremum(function, ..) => {
                let (allowed, wrong, verb, side) = match function {
                    Extremum::Min => (Gain::Up, "smaller", "maximised", "large"),
                    _ => (Gain::Down, "larger", "minimised", "small"),
                };
                if gain == allowed {
                    return Ok(());
                }
                let name = function.name();
                Err(self.errors.add(
                    node.extent,
                    &format!("here the model could gain from a {wrong} `{name}`, which is not linear"),
                    &format!(
                        "`{name}` can only be {verb}, or stand on the {side} side of an inequality; \
                         anything else is a choice between cases, which needs a `binary` variable"
                    ),
                ))
            }
            Form::Number(_) | Form::Rust(_) | Form::Variable(..) | Form::Named(..) => Ok(()),
        }
    }
}

/// The factor with variables and the sign of the rest, if those are literals other than zero.
fn literal_multiple(factors: &[(Operator, Node)]) -> Option<(Sign, &Node)> {
    let mut sign = Sign::Plus;
    for (_, factor) in factors.iter().filter(|(_, factor)| !factor.linear) {
        if factor.number().filter(|&number| number != 0.0)? < 0.0 {
            sign = sign.times(Sign::Minus);
        }
    }
    Some((sign, &factors.iter().find(|(_, factor)| factor.linear)?.1))
}
