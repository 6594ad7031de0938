//! Handles to a model's variables and constraints.

use std::fmt::Debug;
use std::hash::Hash;

use super::Expression;
use super::expression::Terms;

/// A handle to a variable of one [`Model`](super::Model).
///
/// Arithmetic on it gives an [`Expression`](super::Expression).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub(crate) model: u32,
    pub(crate) index: u32,
}

impl Variable {
    /// The variable's position in its model, counting from zero in the order of creation.
    pub const fn index(self) -> usize {
        self.index as usize
    }

    /// Its model's identity and its index, for code that cannot name its type.
    pub(crate) const fn parts(self) -> [u32; 2] {
        [self.model, self.index]
    }
}

/// A handle to a constraint of one [`Model`](super::Model).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub(crate) model: u32,
    pub(crate) index: u32,
}

impl Constraint {
    /// The constraint's position in its model, counting from zero in the order of creation.
    /// Constraints that were removed still count, so the index never changes.
    pub const fn index(self) -> usize {
        self.index as usize
    }
}

/// A [`Variable`] or a [`Constraint`], for code that is generic over a [`Family`](super::Family).
/// No other type can implement it.
pub trait Handle: Member + Copy + Debug + Eq + Hash + Send + Sync + 'static {}

/// What a [`Family`](super::Family) can hold: a handle, an expression or a number. Users cannot
/// name it.
#[diagnostic::on_unimplemented(
    message = "a `Family` cannot hold `{Self}`",
    note = "its members are `Variable`, `Constraint`, `Expression` or `f64`"
)]
pub trait Member: Clone + 'static {
    /// Stands in for the member of a family that a key failed to find. No model gives it out.
    const MISSING: &'static Self;

    /// The handle that the same model gave out `steps` later. Only handles are stored that way.
    fn after(self, _steps: usize) -> Self {
        self
    }
}

impl Member for f64 {
    const MISSING: &'static Self = &f64::NAN;
}

impl Member for Expression {
    const MISSING: &'static Self = &Self {
        terms: Terms::Literal(&[]),
        constant: 0.0,
    };
}

macro_rules! handles {
    ($($handle:ident)*) => {$(
        impl Handle for $handle {}

        impl Member for $handle {
            const MISSING: &'static Self = &Self {
                model: u32::MAX,
                index: u32::MAX,
            };

            #[inline]
            fn after(self, steps: usize) -> Self {
                Self {
                    index: self.index.wrapping_add(steps as u32),
                    ..self
                }
            }
        }
    )*};
}

handles!(Variable Constraint);
