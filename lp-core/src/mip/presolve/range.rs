//! The bounds of a column, or the sides of a row.

use super::tolerance::{LARGEST_BOUND, LEAST_GAIN, LEAST_SPECIAL_GAIN, whole_allowance};

/// Both signs. A row is two inequalities, `sign · a x ≤ limit(sign)`, and a column can move in two
/// directions; taking the sign as a number lets one piece of code serve both.
pub(super) const SIGNS: [f64; 2] = [1.0, -1.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    pub(super) lower: f64,
    pub(super) upper: f64,
}

impl Range {
    pub(super) const FREE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub(super) const BINARY: Self = Self::new(0.0, 1.0);

    pub(super) const fn new(lower: f64, upper: f64) -> Self {
        Self { lower, upper }
    }

    pub(super) const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// The upper end if `direction` is positive, and otherwise the lower.
    #[inline]
    pub(super) fn end(self, direction: f64) -> f64 {
        if direction > 0.0 {
            self.upper
        } else {
            self.lower
        }
    }

    #[inline]
    pub(super) fn with_end(self, direction: f64, value: f64) -> Self {
        if direction > 0.0 {
            Self::new(self.lower, value)
        } else {
            Self::new(value, self.upper)
        }
    }

    /// The greatest value of `factor · x` over the range. The factor is not zero.
    #[inline]
    pub(super) fn limit(self, factor: f64) -> f64 {
        factor * self.end(factor)
    }

    /// Whether the range ends in this direction.
    #[inline]
    pub(super) fn blocks(self, direction: f64) -> bool {
        self.end(direction).is_finite()
    }

    /// The sign of the only finite end, if just one is.
    #[inline]
    pub(super) fn only_sign(self) -> Option<f64> {
        match (self.lower.is_finite(), self.upper.is_finite()) {
            (false, true) => Some(1.0),
            (true, false) => Some(-1.0),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn width(self) -> f64 {
        self.upper - self.lower
    }

    #[inline]
    pub(super) fn is_point(self) -> bool {
        self.lower == self.upper
    }

    pub(super) fn scaled(self, factor: f64) -> Self {
        Self::new(factor * self.end(-factor), factor * self.end(factor))
    }

    /// The sums of a value from each range.
    pub(super) fn plus(self, other: Self) -> Self {
        Self::new(self.lower + other.lower, self.upper + other.upper)
    }

    pub(super) fn shifted(self, offset: f64) -> Self {
        self.plus(Self::point(offset))
    }

    /// The value of the range that is nearest to `value`.
    pub(super) fn nearest(self, value: f64) -> f64 {
        value.max(self.lower).min(self.upper)
    }

    /// The whole numbers of the range. `size` is that of any terms that its ends came from.
    pub(super) fn rounded_inwards(self, size: f64) -> Self {
        let floor = |end: f64| floor_within(end, whole_allowance(size + end.abs(), 1.0));
        Self::new(0.0 - floor(-self.lower), floor(self.upper))
    }

    /// Whether moving the end in `direction` inwards to `value` is worth passing on.
    #[inline]
    pub(super) fn gains(self, direction: f64, value: f64, integral: bool) -> bool {
        let (old, width) = (self.end(direction), self.width());
        let gain = (old - value) * direction.signum();
        if old.is_infinite() {
            value.abs() <= LARGEST_BOUND
        } else if width.is_infinite() {
            gain > LEAST_GAIN * old.abs() && value.abs() <= LARGEST_BOUND
        } else if integral || old == 0.0 {
            // A column that can no longer be zero forces the binaries that switch it off.
            gain > LEAST_SPECIAL_GAIN * width
        } else {
            gain > LEAST_GAIN * width
        }
    }
}

/// Rounds down, unless the next whole number is within `allowance`.
#[inline]
pub(super) fn floor_within(value: f64, allowance: f64) -> f64 {
    let floor = value.floor();
    if floor < value && value + allowance >= floor + 1.0 {
        floor + 1.0
    } else {
        floor
    }
}
