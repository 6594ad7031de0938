//! The tolerances of the search. None of them decides what is returned: every point is checked
//! against the user's model. Those of the objective are in [`margin`](super::margin).

use crate::sparse::DATA_ERROR;

/// Absolute. A value this near a whole number is not worth branching on.
pub(super) const INTEGRALITY: f64 = 1e-6;

/// Relative to a row's largest coefficient, or absolute if that is above 1. Propagation lets a row
/// be violated by this much, so that it never rejects what the simplex method would accept.
pub(super) const FEASIBILITY: f64 = 1e-6;

/// Relative to the terms. The most by which a sum of this many products can miss its true value,
/// if each factor may have been rounded before it was read.
#[inline(always)]
pub(super) fn rounding(terms: usize) -> f64 {
    2.0 * DATA_ERROR + (terms + 4) as f64 * (0.5 * f64::EPSILON)
}

/// Absolute. A bound this far out would swamp an activity, so it counts as missing there.
pub(super) const FAR: f64 = 1e15;

/// Relative to the terms that were summed. In a dual proof, a coefficient this small on a column
/// with no bound may be what is left of an exact cancellation.
pub(super) const CANCELLATION: f64 = 1e-11;

/// Relative to the largest multiplier of a proof. So may a coefficient this small.
pub(super) const MULTIPLIER_NOISE: f64 = 1e-13;

/// Relative to a cut's terms, each at its column's extent. The most that the rounding methods' own
/// arithmetic can add to its error.
pub(super) const CUT_ROUNDING: f64 = 1.5e-14;

/// The most that a cut's largest coefficient may be, as a multiple of its smallest.
pub(super) const CUT_DYNAMISM: f64 = 1e6;

/// A distance in the space of the columns. A cut that moves the LP's point by less is not added.
pub(super) const LEAST_EFFICACY: f64 = 1e-5;

/// Rounds down, without the library call that `floor` is on baseline x86-64.
#[inline(always)]
pub(super) fn floor(value: f64) -> f64 {
    let near = nearest(value);
    if near > value { near - 1.0 } else { near }
}

/// The nearest whole number, likewise.
#[inline(always)]
pub(super) fn nearest(value: f64) -> f64 {
    const ALL_WHOLE: f64 = (1_u64 << 52) as f64;
    let shift = ALL_WHOLE.copysign(value);
    if value.abs() < ALL_WHOLE {
        (value + shift) - shift
    } else {
        value
    }
}

/// The distance to the nearest whole number.
#[inline(always)]
pub(super) fn fractionality(value: f64) -> f64 {
    (value - nearest(value)).abs()
}

/// An integer's bounds, rounded inwards. One that misses a whole number only as 0.3 / 0.1 does is
/// taken to mean that number.
pub(crate) fn whole_bounds(lower: f64, upper: f64) -> (f64, f64) {
    let down = |bound: f64| match fractionality(bound) <= 4.0 * f64::EPSILON * bound.abs().max(1.0)
    {
        true => nearest(bound),
        false => floor(bound),
    };
    (0.0 - down(-lower), down(upper) + 0.0)
}
