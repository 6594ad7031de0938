//! Runs a model's loops and algebra at compile time.

use std::collections::HashMap;

use super::constant::{Constant, Evaluator};
use crate::ast::{Clause, Indices, Operator, Sign};
use crate::errors::Extent;
use crate::fragment::Fragment;
use crate::ir::{Form, Key, Node};

/// The error is the piece of source that keeps the shape from being known.
pub(super) type Result<T> = std::result::Result<T, Extent>;

/// A `let`, worked out.
#[derive(Clone, Default)]
pub(crate) struct Linear {
    /// Columns and coefficients in the order written, repeats included.
    pub(crate) terms: Vec<(u32, f64)>,
    pub(crate) constant: f64,
}

pub(super) struct Unroller {
    pub(super) evaluator: Evaluator,
    /// The column of each variable, by the id of its `var` and its key.
    pub(super) columns: HashMap<(usize, Vec<(char, String)>), u32>,
    /// Each `let` by id, with the first Rust value in it.
    pub(super) named: HashMap<usize, (Linear, Option<Extent>)>,
    /// The terms of the current row.
    pub(super) terms: Vec<(u32, f64)>,
    /// The first Rust value in the current statement. If there is one, its numbers mean nothing.
    pub(super) first_value: Option<Extent>,
}

impl Unroller {
    pub(super) fn constant(&mut self, fragment: &Fragment) -> Result<Constant> {
        let value = fragment
            .expr()
            .and_then(|expr| self.evaluator.evaluate(expr));
        value.ok_or_else(|| fragment.extent())
    }

    /// Calls `visit` for each combination of the indices, or once if there are none.
    pub(super) fn for_each(
        &mut self,
        indices: Option<&Indices>,
        visit: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let outer = self.evaluator.indices.len();
        let outcome = self.nest(indices.map_or(&[], |indices| &indices.clauses), visit);
        self.evaluator.indices.truncate(outer);
        outcome
    }

    fn nest(
        &mut self,
        clauses: &[Clause],
        visit: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let Some((clause, inner)) = clauses.split_first() else {
            return visit(self);
        };
        let culprit = clause.set.extent();
        let items = self
            .constant(&clause.set)?
            .items(self.evaluator.steps)
            .ok_or(culprit)?;
        self.evaluator.steps -= items.len();
        let outer = self.evaluator.indices.len();
        for item in items {
            self.evaluator.indices.truncate(outer);
            self.evaluator.bind(&clause.pattern, item).ok_or(culprit)?;
            if self.holds(clause.filter.as_ref())? {
                self.nest(inner, visit)?;
            }
        }
        Ok(())
    }

    /// Whether a condition is true, as a missing one is.
    fn holds(&mut self, condition: Option<&Fragment>) -> Result<bool> {
        let Some(condition) = condition else {
            return Ok(true);
        };
        match self.constant(condition)? {
            Constant::Bool(holds) => Ok(holds),
            _ => Err(condition.extent()),
        }
    }

    /// Appends the terms of `node` and returns its constant, with the arithmetic of the emitted code.
    pub(super) fn algebra(&mut self, node: &Node) -> Result<f64> {
        match self.known(node) {
            // Without variables it is just a number, to be worked out at run time.
            Err(culprit) if !node.linear => {
                self.first_value.get_or_insert(culprit);
                Ok(0.0)
            }
            outcome => outcome,
        }
    }

    pub(super) fn signed(&mut self, sign: Sign, node: &Node) -> Result<f64> {
        let mark = self.terms.len();
        let constant = self.algebra(node)?;
        self.terms[mark..]
            .iter_mut()
            .for_each(|term| term.1 = sign.apply(term.1));
        Ok(sign.apply(constant))
    }

    fn known(&mut self, node: &Node) -> Result<f64> {
        self.evaluator.tick().ok_or(node.extent)?;
        match &node.form {
            Form::Number(value) => Ok(*value),
            Form::Rust(leaf) => self.constant(&leaf.whole)?.number().ok_or(node.extent),
            Form::Variable(id, key) => {
                let key = key.as_ref().map_or(Ok(Vec::new()), |key| self.key(key))?;
                let column = self.columns.get(&(*id, key)).ok_or(node.extent)?;
                self.terms.push((*column, 1.0));
                Ok(0.0)
            }
            Form::Extremum(..) | Form::Named(_, Some(_)) => Err(node.extent),
            Form::Named(id, None) => {
                let (value, first_value) = self.named.get(id).ok_or(node.extent)?;
                self.evaluator.spend(value.terms.len()).ok_or(node.extent)?;
                self.first_value = self.first_value.or(*first_value);
                self.terms.extend(&value.terms);
                Ok(value.constant)
            }
            Form::Terms(terms) => terms.iter().try_fold(0.0, |total, (sign, term)| {
                Ok(total + self.signed(*sign, term)?)
            }),
            Form::Product(factors) => self.product(factors),
            Form::Choice(branches) => {
                for (condition, branch) in branches {
                    if self.holds(condition.as_ref())? {
                        return self.algebra(branch);
                    }
                }
                Ok(0.0)
            }
            Form::Sum(body, indices) => {
                let mut total = 0.0;
                self.for_each(Some(indices), &mut |this| {
                    total += this.algebra(body)?;
                    Ok(())
                })?;
                Ok(total)
            }
        }
    }

    fn product(&mut self, factors: &[(Operator, Node)]) -> Result<f64> {
        let mark = self.terms.len();
        let mut total = 1.0;
        for (operator, factor) in factors {
            let value = self.algebra(factor)?;
            let by = if factor.linear { total } else { value };
            self.terms[mark..]
                .iter_mut()
                .for_each(|term| term.1 = operator.apply(term.1, by));
            total = operator.apply(total, value);
        }
        Ok(total)
    }

    fn key(&mut self, key: &Key) -> Result<Vec<(char, String)>> {
        let parts = key.parts.iter().map(|(part, _)| self.constant(part));
        Constant::Tuple(parts.collect::<Result<_>>()?)
            .key_parts()
            .ok_or(key.brackets)
    }
}
