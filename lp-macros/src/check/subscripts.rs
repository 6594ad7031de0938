//! The number and range of a family's subscripts.

use std::ops::RangeInclusive;

use proc_macro2::{Delimiter, Ident, TokenTree};
use quote::ToTokens;
use syn::{Expr, ExprLit, Lit, RangeLimits, UnOp};

use super::Checker;
use super::rust::Position;
use crate::ast::{Clause, Indices, KeyPart, Subscripted};
use crate::errors::{Extent, Result};
use crate::fragment::{Fragment, contents, ungrouped};
use crate::ir::Key;
use crate::parse::split_commas;

/// What the declaration of a family shows of its keys.
pub(super) struct Shape {
    /// The indices' names, for messages.
    names: Vec<String>,
    axes: Vec<Axis>,
    is_grid: bool,
}

/// One clause of the declaration.
struct Axis {
    bindings: usize,
    is_range: bool,
    /// Whether the clause is known to bind one value that is not a tuple.
    is_scalar: bool,
    /// The range, if both its ends are literals.
    literal: Option<(RangeInclusive<i128>, String)>,
}

impl Shape {
    pub(super) fn of(indices: &Indices) -> Self {
        let axis = |clause: &Clause| {
            let of_literals = matches!(set(clause), Some(Expr::Array(array)) if matches!(array.elems.first(), Some(Expr::Lit(_))));
            Axis {
                bindings: clause.bindings.len(),
                is_range: clause.is_range(),
                is_scalar: clause.is_range() || of_literals,
                literal: literal_range(clause).filter(|_| clause.is_range()),
            }
        };
        if !indices.key.is_empty() {
            let part = |part: &KeyPart| {
                let is_range = indices.clause_of(&part.value).is_some_and(Clause::is_range);
                Axis {
                    bindings: 1,
                    is_range,
                    is_scalar: is_range,
                    literal: None,
                }
            };
            let text = |part: &KeyPart| part.value.to_token_stream().to_string().replace(' ', "");
            return Self {
                names: indices.key.iter().map(text).collect(),
                axes: indices.key.iter().map(part).collect(),
                is_grid: false,
            };
        }
        // The parser names the index of a bare range.
        let name = |name: &Ident| match name.to_string() {
            name if name.starts_with("__lp_") => "_".to_owned(),
            name => name,
        };
        Self {
            names: indices.bindings().map(name).collect(),
            axes: indices.clauses.iter().map(axis).collect(),
            is_grid: indices.is_grid(),
        }
    }

    /// The shape of a `let`, whose keys are stored even if they are a grid.
    pub(super) fn of_let(indices: &Indices) -> Self {
        Self {
            is_grid: false,
            ..Self::of(indices)
        }
    }
}

/// The set, without a `&` before it.
pub(super) fn set(clause: &Clause) -> Option<&Expr> {
    Some(match clause.set.expr()? {
        Expr::Reference(reference) => ungrouped(&reference.expr),
        set => set,
    })
}

fn literal_range(clause: &Clause) -> Option<(RangeInclusive<i128>, String)> {
    let Expr::Range(range) = clause.set.expr()? else {
        return None;
    };
    let (start, end) = (
        integer(range.start.as_ref()?)?,
        integer(range.end.as_ref()?)?,
    );
    Some(match range.limits {
        RangeLimits::Closed(_) => (start..=end, format!("{start}..={end}")),
        RangeLimits::HalfOpen(_) => (start..=end.checked_sub(1)?, format!("{start}..{end}")),
    })
}

/// The value of an integer literal, with any minus sign.
fn integer(expr: &Expr) -> Option<i128> {
    match ungrouped(expr) {
        Expr::Lit(ExprLit {
            lit: Lit::Int(literal),
            ..
        }) => literal.base10_parse().ok(),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
            integer(&unary.expr)?.checked_neg()
        }
        _ => None,
    }
}

impl Checker<'_> {
    pub(super) fn subscript(&mut self, subscript: &Fragment, brackets: Extent) -> Result<()> {
        if subscript.tokens.is_empty() {
            return Err(self.errors.add(
                brackets,
                "a subscript is missing",
                "remove the extra comma",
            ));
        }
        self.rust(subscript, Position::Subscript)
    }

    /// Checks a use of one of the model's names, and gives the key if it is a family's.
    pub(super) fn member(
        &mut self,
        name: &Ident,
        shape: Option<&Shape>,
        subscripted: Option<&Subscripted>,
        extent: Extent,
    ) -> Result<Option<Key>> {
        match (shape, subscripted) {
            (Some(shape), _) => self.key(name, shape, subscripted, extent).map(Some),
            (None, None) => Ok(None),
            (None, Some(_)) => Err(self.errors.add(
                extent,
                &format!("`{name}` takes no subscripts"),
                "it was declared without indices; a family is declared as `var x[i in 0..n];`",
            )),
        }
    }

    fn key(
        &mut self,
        name: &Ident,
        shape: &Shape,
        subscripted: Option<&Subscripted>,
        extent: Extent,
    ) -> Result<Key> {
        let (brackets, subscripts) =
            subscripted.map_or((extent, &[][..]), |leaf| (leaf.brackets, &leaf.subscripts));
        let subscripts = without_tuple(subscripts);
        for subscript in &subscripts {
            self.subscript(subscript, brackets)?;
        }

        // A subscript, or an index, may be a tuple that stands for several. Types settle those cases.
        let (given, declared) = (subscripts.len(), shape.names.len());
        let too_few =
            given < shape.axes.len() && subscripts.iter().all(|part| self.is_scalar(part));
        let too_many = given > declared
            && shape
                .axes
                .iter()
                .all(|axis| axis.is_scalar || axis.bindings > 1);
        if too_few || too_many {
            let plural = if declared == 1 { "" } else { "s" };
            let message =
                format!("`{name}` takes {declared} subscript{plural}, and is given {given}");
            let hint = format!("it was declared as `{name}[{}]`", shape.names.join(", "));
            return Err(self.errors.add(extent, &message, &hint));
        }

        let aligned = given == shape.axes.len();
        let mut outcome = Ok(());
        for (axis, subscript) in shape.axes.iter().zip(&subscripts).filter(|_| aligned) {
            if let (Some((range, text)), Some(value)) =
                (&axis.literal, subscript.expr().and_then(integer))
                && !range.contains(&value)
            {
                let message = format!("the subscript {value} is out of range for `{name}`");
                outcome = Err(self.errors.add(
                    subscript.extent(),
                    &message,
                    &format!("this index runs over `{text}`"),
                ));
            }
        }
        let is_integer = |place: usize| aligned && shape.axes[place].is_range;
        let parts = subscripts
            .into_iter()
            .enumerate()
            .map(|(place, part)| (part, is_integer(place)));
        outcome.map(|()| Key {
            brackets,
            parts: parts.collect(),
            on_grid: aligned && shape.is_grid,
            optional: false,
        })
    }

    /// Whether a subscript is surely not a tuple.
    fn is_scalar(&self, subscript: &Fragment) -> bool {
        match subscript.expr() {
            Some(Expr::Lit(_) | Expr::Binary(_) | Expr::Cast(_)) => true,
            Some(Expr::Path(path)) => {
                path.path
                    .get_ident()
                    .and_then(|name| self.scope.index(name))
                    == Some(true)
            }
            _ => false,
        }
    }
}

/// Reads `x[(i, j)]` as `x[i, j]`.
fn without_tuple(subscripts: &[Fragment]) -> Vec<Fragment> {
    if let [only] = subscripts
        && let [TokenTree::Group(group)] = &only.tokens[..]
        && group.delimiter() == Delimiter::Parenthesis
        && matches!(&only.parsed, Some(Ok(Expr::Tuple(tuple))) if tuple.elems.len() > 1)
    {
        return split_commas(&contents(group))
            .into_iter()
            .map(Fragment::new)
            .collect();
    }
    subscripts
        .iter()
        .map(|subscript| Fragment::new(&subscript.tokens))
        .collect()
}
