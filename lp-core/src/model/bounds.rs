//! The ways to state a lower and an upper bound.

use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use super::Number;

/// Starts the definition of a variable, continuous, free and unnamed.
///
/// ```
/// # use lp_core::{Model, variable};
/// let mut model = Model::new();
/// let tables = model.add_variable(variable().min(0).max(40).name("tables"));
/// assert_eq!(model.bounds(tables), (0.0, 40.0));
/// ```
pub fn variable() -> VariableDefinition {
    VariableDefinition {
        lower: f64::NEG_INFINITY,
        upper: f64::INFINITY,
        kind: Kind::Continuous,
        name: None,
    }
}

/// The bounds, kind and name of a variable to be added to a model. [`variable`] makes one.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "a definition does nothing until it is passed to `Model::add_variable`"]
pub struct VariableDefinition {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    kind: Kind,
    pub(super) name: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Continuous,
    Integer,
    Binary,
}

/// What is left of these bounds within 0 and 1. A NaN stays, so that it is reported.
#[inline]
pub fn binary_bounds((lower, upper): (f64, f64)) -> (f64, f64) {
    (
        if lower < 0.0 { 0.0 } else { lower },
        if upper > 1.0 { 1.0 } else { upper },
    )
}

impl VariableDefinition {
    /// Sets the lower bound.
    pub fn min(mut self, lower: impl Number) -> Self {
        self.lower = lower.as_f64();
        self
    }

    /// Sets the upper bound.
    pub fn max(mut self, upper: impl Number) -> Self {
        self.upper = upper.as_f64();
        self
    }

    /// Requires a whole number. This sets no bound, so the number may be negative.
    pub fn integer(mut self) -> Self {
        if self.kind != Kind::Binary {
            self.kind = Kind::Integer;
        }
        self
    }

    /// Requires 0 or 1. `min` and `max` can narrow that choice, but not widen it.
    pub fn binary(mut self) -> Self {
        self.kind = Kind::Binary;
        self
    }

    pub(super) fn is_integer(&self) -> bool {
        self.kind != Kind::Continuous
    }

    /// Sets the name used in printing, messages and files.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }
}

/// A lower and an upper bound: a range (`0..`, `..=4.5`, `0..=4`, `..`), a pair `(lower, upper)`,
/// or a [`VariableDefinition`].
///
/// A linear program has no strict inequalities, so `0..4` means the same as `0..=4`. Only a new
/// variable takes the name in a definition. No other type can implement this trait.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not state bounds",
    note = "write a range such as `0..` or `0.0..=4.5`, or `variable().min(0).max(4.5)`"
)]
pub trait Bounds: Sealed {
    #[doc(hidden)]
    fn definition(self) -> VariableDefinition;
}

/// Keeps the hidden method of [`Bounds`] out of the public API.
pub trait Sealed {}

impl Sealed for VariableDefinition {}
impl Sealed for RangeFull {}
impl<L, U> Sealed for (L, U) {}

impl Bounds for VariableDefinition {
    fn definition(mut self) -> VariableDefinition {
        if self.kind == Kind::Binary {
            (self.lower, self.upper) = binary_bounds((self.lower, self.upper));
        }
        self
    }
}

impl Bounds for RangeFull {
    fn definition(self) -> VariableDefinition {
        variable()
    }
}

impl<L: Number, U: Number> Bounds for (L, U) {
    fn definition(self) -> VariableDefinition {
        variable().min(self.0).max(self.1)
    }
}

macro_rules! ranges {
    ($($kind:ident: |$range:ident| $pair:expr;)*) => {$(
        impl<N> Sealed for $kind<N> {}

        impl<N: Number> Bounds for $kind<N> {
            fn definition(self) -> VariableDefinition {
                let $range = self;
                $pair.definition()
            }
        }
    )*};
}

ranges! {
    Range: |range| (range.start, range.end);
    RangeInclusive: |range| range.into_inner();
    RangeFrom: |range| (range.start, f64::INFINITY);
    RangeTo: |range| (f64::NEG_INFINITY, range.end);
    RangeToInclusive: |range| (f64::NEG_INFINITY, range.end);
}
