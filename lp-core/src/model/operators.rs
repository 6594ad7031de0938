//! Arithmetic on variables and expressions.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Expression, Number, Variable};

impl<R: Into<Expression>> AddAssign<R> for Expression {
    fn add_assign(&mut self, right: R) {
        self.append(right.into());
    }
}

impl<R: Into<Expression>> SubAssign<R> for Expression {
    fn sub_assign(&mut self, right: R) {
        self.append(-right.into());
    }
}

impl<N: Number> MulAssign<N> for Expression {
    fn mul_assign(&mut self, factor: N) {
        let factor = factor.as_f64();
        self.scale(|value| value * factor);
    }
}

impl<N: Number> DivAssign<N> for Expression {
    fn div_assign(&mut self, divisor: N) {
        let divisor = divisor.as_f64();
        self.scale(|value| value / divisor);
    }
}

impl<T: Into<Expression>> Sum<T> for Expression {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

/// `linear ∘ right`, by way of `∘=`.
macro_rules! linear_on_the_left {
    ($linear:ty: $($operator:ident $method:ident $assign:ident [$($bound:tt)*])*) => {$(
        impl<R: $($bound)*> $operator<R> for $linear {
            type Output = Expression;

            fn $method(self, right: R) -> Expression {
                let mut result = Expression::from(self);
                result.$assign(right);
                result
            }
        }
    )*};
}

/// `number ∘ linear`. The orphan rule allows no one impl for every `Number`.
macro_rules! number_on_the_left {
    ($linear:ty: $($number:ty)*) => {$(
        impl Add<$linear> for $number {
            type Output = Expression;

            #[inline]
            fn add(self, right: $linear) -> Expression {
                Expression::from(self).add(right)
            }
        }

        impl Sub<$linear> for $number {
            type Output = Expression;

            #[inline]
            fn sub(self, right: $linear) -> Expression {
                Expression::from(self).sub(right)
            }
        }

        impl Mul<$linear> for $number {
            type Output = Expression;

            #[inline]
            fn mul(self, right: $linear) -> Expression {
                right.mul(self)
            }
        }
    )*};
}

macro_rules! operators {
    ($($linear:ty),*) => {$(
        linear_on_the_left!($linear:
            Add add add_assign [Into<Expression>]
            Sub sub sub_assign [Into<Expression>]
            Mul mul mul_assign [Number]
            Div div div_assign [Number]
        );

        // By value there is one integer type and one float type, or `(2 * x).leq(1)` would need
        // a type annotation.
        number_on_the_left!($linear:
            f64 i32 &f32 &f64 &i8 &i16 &i32 &i64 &i128 &isize &u8 &u16 &u32 &u64 &u128 &usize
        );

        impl Neg for $linear {
            type Output = Expression;

            #[inline]
            fn neg(self) -> Expression {
                self.mul(-1.0)
            }
        }
    )*};
}

operators!(Variable, &Variable, Expression, &Expression);
