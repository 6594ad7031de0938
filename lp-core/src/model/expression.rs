//! Linear expressions as values.

use std::collections::VecDeque;

use indexmap::IndexMap;

use super::{Labels, Number, Variable};

/// A sum of variables times coefficients, plus a constant.
///
/// ```
/// # use lp_core::{Expression, Model};
/// let mut model = Model::new();
/// let x: Vec<_> = (0..3).map(|_| model.add_variable(0..)).collect();
/// let mut cost: Expression = x.iter().zip([4, 5, 6]).map(|(x, price)| price * x).sum();
/// cost += 2 * (x[0] - 1);
/// assert_eq!(cost.constant(), -2.0);
/// assert_eq!(cost.terms().next(), Some((x[0], 6.0)));
/// model.minimize(cost);
/// ```
///
/// A number on the right of an operator may have any primitive type. One on the left is an `f64`,
/// an `i32` or a reference to any primitive: with more choices Rust could not infer the type of
/// `2 * x`. Summing n terms costs O(n), in any order.
#[derive(Clone, Debug, Default)]
pub struct Expression {
    pub(crate) terms: Terms,
    pub(crate) constant: f64,
}

/// Terms in the order written. A variable may appear more than once.
#[derive(Clone, Debug)]
pub(crate) enum Terms {
    /// The expression was made of numbers alone, unlike a sum that happens to be empty.
    Number,
    Literal(&'static [(Variable, f64)]),
    Owned {
        list: VecDeque<(Variable, f64)>,
        /// The length of `list` when its repeats were last added up.
        merged: usize,
    },
}

impl Default for Terms {
    fn default() -> Self {
        Self::Literal(&[])
    }
}

/// Repeats are added up once both sides of a sum are this long. Otherwise a recurrence such as
/// `stock = &stock + 0.05 * &stock` would double its length at every step.
const MERGE_FROM: usize = 256;

impl Expression {
    /// The constant term.
    pub fn constant(&self) -> f64 {
        self.constant
    }

    /// Each variable with its total coefficient, unless that is zero, in order of first mention.
    pub fn terms(&self) -> impl Iterator<Item = (Variable, f64)> + use<> {
        let totals = self.totals().into_iter();
        totals.filter(|&(_, coefficient)| coefficient != 0.0)
    }

    fn totals(&self) -> IndexMap<Variable, f64> {
        let mut totals = IndexMap::new();
        for (variable, coefficient) in self.written() {
            *totals.entry(variable).or_insert(0.0) += coefficient;
        }
        totals
    }

    pub(crate) fn from_terms(list: VecDeque<(Variable, f64)>, constant: f64) -> Self {
        Self {
            terms: Terms::Owned { list, merged: 0 },
            constant,
        }
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self.terms, Terms::Number)
    }

    /// The terms as they were written, repeats included.
    pub(crate) fn written(&self) -> impl DoubleEndedIterator<Item = (Variable, f64)> + '_ {
        let (front, back) = match &self.terms {
            Terms::Number => (&[][..], &[][..]),
            Terms::Literal(terms) => (*terms, &[][..]),
            Terms::Owned { list, .. } => list.as_slices(),
        };
        front.iter().chain(back).copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.written().size_hint().0
    }

    fn list(&mut self) -> &mut VecDeque<(Variable, f64)> {
        if !matches!(self.terms, Terms::Owned { .. }) {
            *self = Self::from_terms(self.written().collect(), self.constant);
        }
        match &mut self.terms {
            Terms::Owned { list, .. } => list,
            _ => unreachable!("the terms were just made owned"),
        }
    }

    /// Applies `change` to every coefficient and to the constant.
    pub(super) fn scale(&mut self, change: impl Fn(f64) -> f64) {
        self.constant = change(self.constant);
        if !self.is_number() {
            for (_, coefficient) in self.list() {
                *coefficient = change(*coefficient);
            }
        }
    }

    /// Adds `other`, moving the shorter list of terms into the longer and keeping their order.
    pub(super) fn append(&mut self, mut other: Self) {
        let constant = self.constant + other.constant;
        let shorter = self.len().min(other.len());
        if self.is_number() || self.len() < other.len() {
            for term in self.written().rev() {
                other.list().push_front(term);
            }
            self.terms = other.terms;
        } else if shorter > 0 {
            self.list().extend(other.written());
        }
        self.constant = constant;
        self.merge_if_long(shorter);
    }

    /// Adds up repeats after `added` terms came at once, if the list has doubled since last time.
    pub(crate) fn merge_if_long(&mut self, added: usize) {
        if let Terms::Owned { list, merged } = &self.terms
            && added >= MERGE_FROM
            && list.len() >= 2 * merged
        {
            let list: VecDeque<_> = self.totals().into_iter().collect();
            let merged = list.len();
            self.terms = Terms::Owned { list, merged };
        }
    }
}

impl From<Variable> for Expression {
    fn from(variable: Variable) -> Self {
        Self::from_terms(VecDeque::from([(variable, 1.0)]), 0.0)
    }
}

impl From<&Variable> for Expression {
    fn from(variable: &Variable) -> Self {
        Self::from(*variable)
    }
}

impl From<&Expression> for Expression {
    fn from(expression: &Expression) -> Self {
        expression.clone()
    }
}

impl<N: Number> From<N> for Expression {
    fn from(number: N) -> Self {
        Self {
            terms: Terms::Number,
            constant: number.as_f64(),
        }
    }
}

/// Anything with a value at a point: a [`Variable`], an [`Expression`], or a reference to either.
/// No other type can implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no value in a solution",
    label = "expected a `Variable` or an `Expression`"
)]
pub trait Evaluate {
    #[doc(hidden)]
    fn evaluate(&self, labels: &Labels, values: &[f64]) -> f64;
}

impl Evaluate for Variable {
    fn evaluate(&self, labels: &Labels, values: &[f64]) -> f64 {
        let column = labels.column(*self);
        column.map_or(f64::NAN, |column| values[column])
    }
}

impl Evaluate for Expression {
    fn evaluate(&self, labels: &Labels, values: &[f64]) -> f64 {
        self.written()
            .fold(self.constant, |sum, (variable, coefficient)| {
                sum + coefficient * variable.evaluate(labels, values)
            })
    }
}

impl<T: Evaluate> Evaluate for &T {
    fn evaluate(&self, labels: &Labels, values: &[f64]) -> f64 {
        T::evaluate(self, labels, values)
    }
}
