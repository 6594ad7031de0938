//! Constraints that are written but not yet part of a model.

use super::{Expression, Number, Variable};

/// How the two sides of a constraint compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `==`
    Equal,
}

impl Relation {
    /// The relation with its sides exchanged.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }

    /// The lower and the upper limit that comparing with `value` sets, where it sets one.
    #[inline]
    pub(crate) fn sides(self, value: f64) -> (Option<f64>, Option<f64>) {
        let unless = |other| (self != other).then_some(value);
        (unless(Self::AtMost), unless(Self::AtLeast))
    }

    /// The bounds of a row with this right-hand side.
    #[inline]
    pub(crate) fn bounds(self, rhs: f64) -> (f64, f64) {
        let (lower, upper) = self.sides(rhs);
        (
            lower.unwrap_or(f64::NEG_INFINITY),
            upper.unwrap_or(f64::INFINITY),
        )
    }
}

/// A constraint to be added to a model, made by `leq`, `geq`, `eq` or `between` on a
/// [`Variable`] or an [`Expression`].
#[derive(Clone, Debug)]
#[must_use = "a comparison does nothing until it is passed to `Model::add_constraint`"]
pub struct Comparison {
    /// The row's terms. Its constant is already part of `bounds`.
    pub(super) terms: Expression,
    pub(super) bounds: (f64, f64),
    pub(super) name: Option<String>,
}

impl Comparison {
    fn new(left: Expression, relation: Relation, right: Expression) -> Self {
        if left.is_number() && !right.is_number() {
            return Self::new(right, relation.mirrored(), left);
        }
        Self {
            bounds: relation.bounds(right.constant() - left.constant()),
            terms: left - right,
            name: None,
        }
    }

    /// Sets the name used in printing, messages and files.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }
}

macro_rules! comparisons {
    ($($side:ty)*) => {$(
        impl $side {
            /// The constraint `self <= right`.
            pub fn leq(self, right: impl Into<Expression>) -> Comparison {
                Comparison::new(self.into(), Relation::AtMost, right.into())
            }

            /// The constraint `self >= right`.
            pub fn geq(self, right: impl Into<Expression>) -> Comparison {
                Comparison::new(self.into(), Relation::AtLeast, right.into())
            }

            /// The constraint `self == right`.
            pub fn eq(self, right: impl Into<Expression>) -> Comparison {
                Comparison::new(self.into(), Relation::Equal, right.into())
            }

            /// The constraint `lower <= self <= upper`, as one row.
            pub fn between(self, lower: impl Number, upper: impl Number) -> Comparison {
                let terms: Expression = self.into();
                let constant = terms.constant();
                Comparison {
                    terms,
                    bounds: (lower.as_f64() - constant, upper.as_f64() - constant),
                    name: None,
                }
            }
        }
    )*};
}

comparisons!(Variable Expression);
