//! Interval arithmetic that takes what rounding leaves of a cancellation for zero.

use super::tolerance::{FAR, net};
use crate::problem::Status;
use crate::reduce::Interval;
use crate::sparse::larger;

/// Which ends of an interval were replaced by tighter ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tightened {
    pub(crate) lower: bool,
    pub(crate) upper: bool,
    /// The ends now meet, so a status no longer says which of them holds.
    pub(crate) closed: bool,
}

impl Tightened {
    pub(super) fn any(self) -> bool {
        self.lower || self.upper
    }
}

impl Interval {
    /// The value of a variable that is off the basis with this status.
    pub(crate) fn at(self, status: Status) -> f64 {
        match status {
            Status::Lower => self.lower,
            Status::Upper => self.upper,
            Status::Zero | Status::Basic => 0.0,
        }
    }

    /// Whether zero is strictly inside.
    pub(super) fn straddles_zero(self) -> bool {
        self.lower < 0.0 && self.upper > 0.0
    }

    /// Whether a variable may be sent to this side although nothing is gained by it.
    pub(super) fn is_near(self, side: Status) -> bool {
        self.at(side).abs() <= FAR || side == self.rest()
    }

    /// Where a variable rests when nothing pushes it: at the bound nearer to zero, or at zero if
    /// that is far from both.
    pub(crate) fn rest(self) -> Status {
        if self.lower < -FAR && self.upper > FAR {
            Status::Zero
        } else if self.lower.abs() <= self.upper.abs() {
            Status::Lower
        } else {
            Status::Upper
        }
    }

    /// All sums of a member of each.
    #[inline]
    pub(super) fn plus(self, other: Self) -> Self {
        Self::new(net(self.lower, other.lower), net(self.upper, other.upper))
    }

    /// The part shared with `other`, whose ends cross if there is none.
    #[inline]
    pub(super) fn shared(self, other: Self) -> Self {
        Self::new(
            larger(other.lower, self.lower),
            -larger(-other.upper, -self.upper),
        )
    }

    /// Narrows to the part shared with `other`. Ends that differ only by rounding count as equal,
    /// and so do ends that cross by less than `slack` of their size. `None` if nothing is shared.
    pub(super) fn intersect(&mut self, other: Self, slack: f64) -> Option<Tightened> {
        let lower = other.blocks(-1.0) && net(other.lower, -self.lower) > 0.0;
        let upper = other.blocks(1.0) && net(other.upper, -self.upper) < 0.0;
        if lower {
            self.lower = other.lower;
        }
        if upper {
            self.upper = other.upper;
        }
        let width = net(self.upper, -self.lower);
        let closed = width <= 0.0;
        if closed {
            if -width > slack * self.lower.abs() {
                return None;
            }
            *self = Self::point(if lower { self.upper } else { self.lower });
        }
        Some(Tightened {
            lower,
            upper,
            closed,
        })
    }
}

/// The status of `factor` times a variable whose status is `status`.
pub(crate) fn oriented(status: Status, factor: f64) -> Status {
    match status {
        Status::Lower if factor < 0.0 => Status::Upper,
        Status::Upper if factor < 0.0 => Status::Lower,
        _ => status,
    }
}
