//! The bounds of a column, or the sides of a row.

use super::Number;
use crate::problem::Problem;

/// Both signs. A row is two inequalities, `sign · a x ≤ limit(sign)`, and a column can move in two
/// directions; taking the sign as a number lets one piece of code serve both.
pub(crate) const SIGNS: [f64; 2] = [1.0, -1.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval<N = f64> {
    pub(crate) lower: N,
    pub(crate) upper: N,
}

impl<N: Number> Interval<N> {
    pub(crate) const fn new(lower: N, upper: N) -> Self {
        Self { lower, upper }
    }

    pub(crate) fn point(value: N) -> Self {
        Self::new(value, value)
    }

    pub(crate) fn read([lower, upper]: [f64; 2]) -> Self {
        Self::new(N::read(lower), N::read(upper))
    }

    pub(crate) fn free() -> Self {
        Self::read([f64::NEG_INFINITY, f64::INFINITY])
    }

    pub(crate) fn of_row(problem: &Problem, row: usize) -> Self {
        Self::read([problem.row_lower[row], problem.row_upper[row]])
    }

    pub(crate) fn of_column(problem: &Problem, column: usize) -> Self {
        Self::read([problem.column_lower[column], problem.column_upper[column]])
    }

    pub(crate) fn is_point(&self) -> bool {
        self.lower == self.upper
    }

    /// The upper end if `direction` is positive, and otherwise the lower.
    #[inline(always)]
    pub(crate) fn end(&self, direction: f64) -> N {
        match direction > 0.0 {
            true => self.upper,
            false => self.lower,
        }
    }

    #[inline]
    pub(crate) fn with_end(self, direction: f64, value: N) -> Self {
        match direction > 0.0 {
            true => Self::new(self.lower, value),
            false => Self::new(value, self.upper),
        }
    }

    /// Whether it ends in this direction.
    #[inline]
    pub(crate) fn blocks(&self, direction: f64) -> bool {
        self.end(direction).value().is_finite()
    }

    /// The greatest value of `factor · x` within it. No factor or divisor here is zero.
    #[inline(always)]
    pub(crate) fn greatest(&self, factor: N) -> N {
        factor * self.end(factor.value())
    }

    #[inline(always)]
    pub(crate) fn times(&self, factor: N) -> Self {
        Self::new(factor * self.end(-factor.value()), self.greatest(factor))
    }

    #[inline]
    pub(crate) fn over(&self, divisor: N) -> Self {
        let sign = divisor.value();
        Self::new(self.end(-sign) / divisor, self.end(sign) / divisor)
    }
}

impl Interval {
    /// The member that is nearest to `value`.
    pub(crate) fn nearest(self, value: f64) -> f64 {
        value.max(self.lower).min(self.upper)
    }
}
