//! Intervals whose ends carry their errors.

use super::tolerance::{
    HUGE_TERM, LARGEST_BOUND, LEAST_GAIN, LEAST_SPECIAL_GAIN, Size, whole_steps,
};
use crate::reduce::{Interval, SIGNS};
use crate::sparse::Ball;

pub(super) type Range = Interval<Ball>;

impl Range {
    /// The nearest `f64` to each end.
    pub(super) fn values(self) -> Interval {
        Interval::new(self.lower.value(), self.upper.value())
    }

    /// The range with accurate ends: one that is in more doubt moves outwards.
    pub(super) fn widened(self) -> Self {
        let upper = |end: Ball| if end.is_accurate() { end } else { end.raised() };
        Self::new(-upper(-self.lower), upper(self.upper))
    }

    /// Ends to put in a problem.
    pub(super) fn written(self) -> Interval {
        let Self { lower, upper } = self.widened();
        Interval::new(0.0 - (-lower).written(), upper.written())
    }

    /// The greatest value of `sign · x` over the range.
    #[inline]
    pub(super) fn limit(&self, sign: f64) -> Ball {
        self.end(sign).signed(sign)
    }

    /// The sign of the only finite end, if just one is.
    #[inline]
    pub(super) fn only_sign(&self) -> Option<f64> {
        match (self.blocks(-1.0), self.blocks(1.0)) {
            (false, true) => Some(1.0),
            (true, false) => Some(-1.0),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn width(&self) -> Ball {
        self.upper - self.lower
    }

    /// About the width, for choices that cannot make an answer wrong.
    #[inline]
    pub(super) fn rough_width(&self) -> f64 {
        self.upper.value() - self.lower.value()
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        self.lower.is(other.lower) && self.upper.is(other.upper)
    }

    /// Whether each end is whole or missing.
    pub(super) fn is_round(&self) -> bool {
        SIGNS.map(|sign| !self.blocks(sign) || self.end(sign).whole().is_some()) == [true; 2]
    }

    /// Whether some end is finite, but beyond [`LARGEST_BOUND`].
    pub(super) fn has_far_end(&self) -> bool {
        let is_far = |sign: f64| self.blocks(sign) && self.end(sign).value().abs() > LARGEST_BOUND;
        SIGNS.into_iter().any(is_far)
    }

    /// The sums of a value from each range.
    pub(super) fn plus(self, other: Self) -> Self {
        Self::new(self.lower + other.lower, self.upper + other.upper)
    }

    pub(super) fn shifted(self, offset: Ball) -> Self {
        self.plus(Self::point(offset))
    }

    /// The value of the range that is nearest to `value`.
    pub(super) fn nearest(&self, value: Ball) -> Ball {
        value.max(self.lower).min(self.upper)
    }

    /// The whole x for which `step · x` may be in the range. `size` is that of any terms that its
    /// ends came from.
    pub(super) fn in_whole_steps(self, size: Size, step: Ball) -> Self {
        let most = |end: Ball| match end.value().abs() {
            ..1e15 => Ball::exact(whole_steps(end, size.plus(end.value()), step)),
            _ => end / step,
        };
        Self::new(-most(-self.lower), most(self.upper))
    }

    /// Whether moving the end in `direction` inwards to `value` is worth passing on.
    #[inline]
    pub(super) fn gains(&self, direction: f64, value: f64, integral: bool) -> bool {
        let (old, width) = (self.end(direction).value(), self.rough_width());
        let gain = (old - value) * direction.signum();
        // A bound that keeps a column far from zero lets it be shifted.
        let is_near = || direction.signum() * value <= LARGEST_BOUND && value.abs() < HUGE_TERM;
        if old.is_infinite() {
            is_near()
        } else if width.is_infinite() {
            gain > LEAST_GAIN * old.abs() && is_near()
        } else if integral || old == 0.0 {
            // A column that can no longer be zero forces the binaries that switch it off.
            gain > LEAST_SPECIAL_GAIN * width
        } else {
            gain > LEAST_GAIN * width
        }
    }
}
