//! What the least value of a sum of bounded terms says about the sum's own bounds and its terms.

use super::tolerance::ROUNDING;
use crate::reduce::{Activity, Entry, Extreme, Interval};

/// The least value of a sum, held as the greatest of its negation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Least(Extreme<f64>);

impl Least {
    /// The least value of `sign` times a line, if it has one.
    #[inline]
    pub(super) fn of<'a>(
        line: impl IntoIterator<Item = &'a Entry>,
        sign: f64,
        bounds: &[Interval],
    ) -> Option<Self> {
        let mut negation = Extreme::default();
        for entry in line {
            negation.include(bounds[entry.index()].greatest(-sign * entry.value()), 1.0);
            (negation.infinite_terms == 0.0).then_some(())?;
        }
        Some(Self(negation))
    }

    /// Whether the sum is never below `bound`, but for rounding.
    #[inline]
    pub(super) fn reaches(self, bound: f64) -> bool {
        -self.0.sum() - bound >= -ROUNDING * self.0.size
    }

    /// Whether the sum always exceeds `bound` by more than `margin` of its terms' size.
    #[inline]
    pub(super) fn exceeds(self, bound: f64, margin: f64) -> bool {
        -self.0.sum() - bound > margin * self.0.size
    }

    /// Whether holding the sum below `bound` can limit any term.
    #[inline]
    pub(super) fn limits_terms(self, bound: f64) -> bool {
        self.0.infinite_terms <= 1.0 && bound < f64::INFINITY
    }

    /// Whether none of the sum's `length` terms has a least value.
    #[inline]
    pub(super) fn is_all_unbounded(self, length: usize) -> bool {
        self.0.infinite_terms == f64::from(length as u32)
    }

    /// The most that a term whose least value is `own` can be while the sum is below `bound`,
    /// raised by `margin` of the terms' size.
    #[inline]
    pub(super) fn room(self, own: f64, bound: f64, margin: f64) -> f64 {
        let bounded = own > f64::NEG_INFINITY;
        let (own, allowed) = if bounded { (own, 0.0) } else { (0.0, 1.0) };
        let room = bound + (self.0.finite + own) + margin * self.0.size;
        if self.0.infinite_terms > allowed {
            f64::INFINITY
        } else {
            room
        }
    }

    /// Whether holding the sum below `bound` seems to keep one of its terms below a greatest value
    /// that the term has anyway. A huge least value of its own can swamp the other terms, so this
    /// is only a hint.
    #[inline]
    pub(super) fn implies(self, term: Interval, bound: f64) -> bool {
        term.blocks(1.0) & (self.room(term.lower, bound, -ROUNDING) <= term.upper)
    }
}

/// One bound of a row, read as `sign · activity ≤ bound`.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) sign: f64,
    pub(super) bound: f64,
    /// The least value of `sign · activity`.
    pub(super) least: Least,
    /// The least value of its negation.
    pub(super) opposite: Least,
}

impl Side {
    /// Whether the activity cannot pass this bound.
    #[inline]
    pub(super) fn is_redundant(&self) -> bool {
        self.bound == f64::INFINITY || self.opposite.reaches(-self.bound)
    }

    /// Whether the bound can be met only with every column at one of its own.
    #[inline]
    pub(super) fn is_forcing(&self) -> bool {
        self.least.reaches(self.bound)
    }
}

pub(super) fn activity(line: &[Entry], bounds: &[Interval]) -> Activity<f64> {
    let mut activity = Activity::default();
    for entry in line {
        activity.include(entry.value(), &bounds[entry.index()], 1.0);
    }
    activity
}

/// The lower and the upper side of a row with this activity and these bounds.
#[inline]
pub(super) fn sides(activity: &Activity<f64>, bounds: Interval) -> [Side; 2] {
    let side = |sign: f64| Side {
        sign,
        bound: sign * bounds.end(sign),
        least: Least(activity.greatest(-sign)),
        opposite: Least(activity.greatest(sign)),
    };
    [side(-1.0), side(1.0)]
}
