//! The least and greatest values that a row can take within its columns' bounds.

use super::range::Range;
use super::tolerance::HUGE_TERM;

/// The greatest value of a sum of terms. It is held in two doubles, so that a large term that is
/// taken out again leaves no trace.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extreme {
    high: f64,
    low: f64,
    size: f64,
    infinite_terms: i32,
}

impl Extreme {
    /// Puts a term in if `count` is 1, and takes it out if `count` is -1.
    #[inline]
    pub(super) fn include(&mut self, term: f64, count: i32) {
        if term == 0.0 {
            return;
        }
        if term.abs() >= HUGE_TERM {
            self.infinite_terms += count;
            return;
        }
        self.size += f64::from(count) * term.abs();
        let term = f64::from(count) * term;
        let sum = self.high + term;
        let taken = sum - self.high;
        self.low += (self.high - (sum - taken)) + (term - taken);
        self.high = sum;
    }

    #[inline]
    pub(super) fn without(mut self, term: f64) -> Self {
        self.include(term, -1);
        self
    }

    /// `offset` plus the sum, which is infinite if any term is.
    #[inline]
    pub(super) fn plus(self, offset: f64) -> f64 {
        if self.infinite_terms > 0 {
            f64::INFINITY
        } else {
            (self.high + offset) + self.low
        }
    }

    /// The sum of the magnitudes of the finite terms.
    #[inline]
    pub(super) fn size(self) -> f64 {
        self.size.abs()
    }

    pub(super) fn infinite_terms(self) -> i32 {
        self.infinite_terms
    }
}

/// The greatest values of `a x` and of `-a x`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Activity([Extreme; 2]);

impl Activity {
    /// The greatest value of `sign · a x`.
    #[inline]
    pub(super) fn greatest(&self, sign: f64) -> Extreme {
        self.0[usize::from(sign < 0.0)]
    }

    /// Puts a column in if `count` is 1, and takes it out if `count` is -1.
    #[inline]
    pub(super) fn include(&mut self, coefficient: f64, bounds: Range, count: i32) {
        self.0[0].include(bounds.limit(coefficient), count);
        self.0[1].include(bounds.limit(-coefficient), count);
    }

    /// Follows a change of a column's bound in `direction`.
    #[inline]
    pub(super) fn move_bound(&mut self, coefficient: f64, direction: f64, old: f64, new: f64) {
        let signed = coefficient.copysign(direction);
        let extreme = &mut self.0[usize::from(signed != coefficient)];
        extreme.include(signed * old, -1);
        extreme.include(signed * new, 1);
    }
}
