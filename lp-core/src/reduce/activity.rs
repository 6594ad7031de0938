//! The least and greatest values that a row can take within its columns' bounds.

use super::{Interval, Number};

/// The greatest value of a sum of terms.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extreme<N> {
    /// The total of the finite terms.
    pub(crate) finite: N,
    /// The total of their magnitudes, which tolerances are relative to.
    pub(crate) size: f64,
    pub(crate) infinite_terms: f64,
}

impl<N: Number> Extreme<N> {
    /// Puts in `count` like terms, or takes one out if `count` is −1.
    #[inline(always)]
    pub(crate) fn include(&mut self, term: N, count: f64) {
        let is_finite = term.value().abs() < N::HUGE;
        let term = if is_finite { term } else { N::default() };
        self.finite.include(term, count);
        self.size += count * term.value().abs();
        self.infinite_terms += if is_finite { 0.0 } else { count };
    }

    #[inline]
    pub(crate) fn without(mut self, term: N) -> Self {
        self.include(term, -1.0);
        self
    }

    /// The sum, which is infinite if any term is.
    #[inline]
    pub(crate) fn sum(self) -> N {
        match self.infinite_terms > 0.0 {
            true => N::read(f64::INFINITY),
            false => self.finite,
        }
    }
}

/// The greatest values of `a x` and of `-a x`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Activity<N>([Extreme<N>; 2]);

impl<N: Number> Activity<N> {
    /// The greatest value of `sign · a x`.
    #[inline]
    pub(crate) fn greatest(&self, sign: f64) -> Extreme<N> {
        self.0[usize::from(sign < 0.0)]
    }

    /// Puts in `count` like columns, or takes one out if `count` is −1.
    #[inline(always)]
    pub(crate) fn include(&mut self, coefficient: N, bounds: &Interval<N>, count: f64) {
        let term = bounds.times(coefficient);
        self.0[0].include(term.upper, count);
        self.0[1].include(-term.lower, count);
    }

    /// Follows a change of a column's bound in `direction`.
    pub(crate) fn move_bound(&mut self, coefficient: N, direction: f64, old: N, new: N) {
        let is_least = (coefficient.value() < 0.0) != (direction < 0.0);
        let signed = if is_least { -coefficient } else { coefficient };
        self.0[usize::from(is_least)].include(signed * old, -1.0);
        self.0[usize::from(is_least)].include(signed * new, 1.0);
    }
}
