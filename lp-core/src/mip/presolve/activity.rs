//! The least and greatest values that a row can take within its columns' bounds.

use super::range::Range;
use super::tolerance::HUGE_TERM;
use crate::sparse::Ball;

/// The greatest value of a sum of terms.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extreme {
    finite: Ball,
    size: f64,
    infinite_terms: i32,
}

impl Extreme {
    /// Puts a term in if `count` is 1, and takes it out if `count` is -1.
    #[inline(always)]
    pub(super) fn include(&mut self, term: Ball, count: i32) {
        let size = term.value().abs();
        if size >= HUGE_TERM {
            self.infinite_terms += count;
        } else if !term.is_zero() {
            self.size += f64::from(count) * size;
            self.finite.include(term, count.into());
        }
    }

    #[inline]
    pub(super) fn without(mut self, term: Ball) -> Self {
        self.include(term, -1);
        self
    }

    /// The sum, which is infinite if any term is.
    #[inline]
    pub(super) fn sum(self) -> Ball {
        if self.infinite_terms > 0 {
            Ball::INFINITY
        } else {
            self.finite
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
    pub(super) fn include(&mut self, coefficient: Ball, bounds: &Range, count: i32) {
        self.0[0].include(bounds.greatest(coefficient), count);
        self.0[1].include(bounds.greatest(-coefficient), count);
    }

    /// Follows a change of a column's bound in `direction`.
    pub(super) fn move_bound(&mut self, coefficient: Ball, direction: f64, old: Ball, new: Ball) {
        let signed = coefficient.abs().signed(direction);
        let extreme = &mut self.0[usize::from(signed.value() != coefficient.value())];
        extreme.include(signed * old, -1);
        extreme.include(signed * new, 1);
    }
}
