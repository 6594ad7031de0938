//! The types that tell numbers from linear expressions where the macro cannot.
//!
//! The macro sees only the tokens of a Rust value, so the compiler finishes its check of
//! linearity through these traits, and reports on the user's own tokens.

use std::marker::PhantomData;

use crate::model::{Constraint, Expression, Number, Variable};

/// The kind of algebra that has no variables.
pub enum Numeric {}

/// The kind of algebra that may have variables.
pub enum Linear {}

/// The constant part of some algebra of kind `K`. Its terms are in the [`Writer`](super::Writer).
pub struct Value<K>(pub(super) f64, PhantomData<K>);

impl<K> Clone for Value<K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Value<K> {}

impl<K> Value<K> {
    /// Algebra with this constant part.
    #[inline]
    pub fn new(constant: f64) -> Self {
        Self(constant, PhantomData)
    }

    /// The sum of two pieces of algebra.
    #[inline]
    pub fn plus<R>(self, right: Value<R>) -> Value<K::Sum<R>>
    where
        K: Kind,
    {
        Value::new(self.0 + right.0)
    }

    /// A member of a `let` of this kind, with its constant part.
    #[inline]
    pub fn with(self, member: Expression) -> (Expression, Self) {
        let value = Self::new(member.constant());
        (member, value)
    }

    /// Adds one more term of a `sum`.
    #[inline]
    pub fn accumulate(&mut self, term: Self) {
        self.0 += term.0;
    }
}

/// [`Numeric`] or [`Linear`].
pub trait Kind {
    const LINEAR: bool;
    type Sum<R>;
}

impl Kind for Numeric {
    const LINEAR: bool = false;
    type Sum<R> = R;
}

impl Kind for Linear {
    const LINEAR: bool = true;
    type Sum<R> = Linear;
}

/// A kind that can multiply one of kind `L`.
#[diagnostic::on_unimplemented(
    message = "a product of variables is not linear",
    label = "this has variables, and so does what it multiplies",
    note = "one side of `*` must be a number"
)]
pub trait Times<L> {}

#[diagnostic::do_not_recommend]
impl<L> Times<L> for Numeric {}
#[diagnostic::do_not_recommend]
impl Times<Numeric> for Linear {}

/// The kind of both sides of a constraint together.
#[diagnostic::on_unimplemented(
    message = "this constraint has no variable",
    label = "everything here is a number",
    note = "declare the unknowns with `var`, or check plain data with `assert!` outside `lp!`"
)]
pub trait HasVariable {}

#[diagnostic::do_not_recommend]
impl HasVariable for Linear {}

/// A Rust value that can be a term.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a term of a linear expression",
    label = "expected a number, a `Variable`, an `Expression`, or an `Option` of one"
)]
pub trait Operand {
    type Kind: Kind;

    /// Whether this is a `None` in place of a number.
    #[inline]
    fn is_missing_number(&self) -> bool {
        false
    }

    /// Gives each term to `term`, and returns the constant.
    fn split(&self, term: impl FnMut(Variable, f64)) -> f64;
}

#[diagnostic::do_not_recommend]
impl<N: Number> Operand for N {
    type Kind = Numeric;

    #[inline]
    fn split(&self, _: impl FnMut(Variable, f64)) -> f64 {
        self.as_f64()
    }
}

/// The impls that no blanket one can give to references, since that would overlap those of numbers.
macro_rules! operands {
    ($($reference:tt)*) => {
        #[diagnostic::do_not_recommend]
        impl Operand for $($reference)* Variable {
            type Kind = Linear;

            #[inline]
            fn split(&self, mut term: impl FnMut(Variable, f64)) -> f64 {
                term(Variable::clone(self), 1.0);
                0.0
            }
        }

        #[diagnostic::do_not_recommend]
        impl Operand for $($reference)* Expression {
            type Kind = Linear;

            fn split(&self, mut term: impl FnMut(Variable, f64)) -> f64 {
                self.written().for_each(|(variable, coefficient)| term(variable, coefficient));
                self.constant()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Operand> Operand for $($reference)* Option<T> {
            type Kind = T::Kind;

            #[inline]
            fn is_missing_number(&self) -> bool {
                self.as_ref().map_or(!T::Kind::LINEAR, T::is_missing_number)
            }

            #[inline]
            fn split(&self, term: impl FnMut(Variable, f64)) -> f64 {
                self.as_ref().map_or(0.0, |value| value.split(term))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<N: Factor> Factor for $($reference)* Option<N> {
            #[inline]
            fn number(&self) -> f64 {
                self.as_ref().map_or(0.0, N::number)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<N: OptionalBound> OptionalBound for $($reference)* Option<N> {
            #[inline]
            fn times(&self, sign: f64) -> Option<f64> {
                self.as_ref()?.times(sign)
            }
        }

        #[diagnostic::do_not_recommend]
        impl Target for $($reference)* Constraint {
            fn constraint(&self) -> Constraint {
                Constraint::clone(self)
            }
        }
    };
}

operands!();
operands!(&);
operands!(&&);
operands!(&mut);

/// A Rust value that terms can be added to.
#[diagnostic::on_unimplemented(
    message = "`+=` adds terms to a `Constraint` or to `objective`, not to `{Self}`",
    label = "expected a `Constraint`"
)]
pub trait Target {
    /// The constraint.
    fn constraint(&self) -> Constraint;
}

/// A Rust value that is a whole bound: a number, or an `Option` of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a bound",
    label = "expected a number, or an `Option` of one",
    note = "a bound has a primitive number type; compare variables in a constraint of their own"
)]
pub trait OptionalBound {
    /// The bound times `sign`, if there is one.
    fn times(&self, sign: f64) -> Option<f64>;
}

#[diagnostic::do_not_recommend]
impl<N: Number> OptionalBound for N {
    #[inline]
    fn times(&self, sign: f64) -> Option<f64> {
        // Adding zero turns -0 into 0.
        Some(sign * self.as_f64() + 0.0)
    }
}

/// The bounds of `var x == value`, which leaves `x` free if there is no value.
#[inline]
pub fn fixed_bounds(value: Option<f64>) -> (f64, f64) {
    value.map_or((f64::NEG_INFINITY, f64::INFINITY), |value| (value, value))
}

/// The places where only a number will do, each with its own message.
macro_rules! numeric_roles {
    ($($role:ident $message:literal $note:literal)*) => {$(
        /// A Rust value that is a number, in one of the places that need one.
        #[diagnostic::on_unimplemented(message = $message, label = "expected a number", note = $note)]
        pub trait $role {
            /// The number.
            fn number(&self) -> f64;
        }

        #[diagnostic::do_not_recommend]
        impl<N: Number> $role for N {
            #[inline]
            fn number(&self) -> f64 {
                self.as_f64()
            }
        }

        #[diagnostic::do_not_recommend]
        impl $role for Value<Numeric> {
            fn number(&self) -> f64 {
                self.0
            }
        }
    )*};
}

numeric_roles! {
    Factor
        "`{Self}` cannot multiply a variable"
        "a coefficient has a primitive number type, and a product of variables is not linear"
    Divisor
        "cannot divide by `{Self}`"
        "a divisor has a primitive number type, and division by a variable is not linear"
    Bound
        "`{Self}` cannot be part of a bound"
        "arithmetic in a bound is on numbers; an `Option` must be the whole bound, as in `most.map(|m| 2.0 * m)`"
}
