//! The tolerances of the search. None of them decides what is returned: every point is checked
//! against the user's model.

/// Absolute. A value this near a whole number is not worth branching on.
pub(super) const INTEGRALITY: f64 = 1e-6;

/// Relative to a row's largest coefficient, or absolute if that is above 1. Propagation lets a row
/// be violated by this much, so that it never rejects what the simplex method would accept.
pub(super) const FEASIBILITY: f64 = 1e-6;

/// Relative to the terms that were summed: far above the rounding of any sum.
pub(super) const ROUNDING: f64 = 1e-13;

/// Absolute. A bound this far out would swamp an activity, so it counts as missing there.
pub(super) const FAR: f64 = 1e15;

/// Relative to a typical cost, or absolute if that is above 1. A point must be better by this much
/// to count as an improvement.
pub(super) const IMPROVEMENT: f64 = 1e-6;

/// Relative to the objective without its constant. The same, where that is more.
pub(super) const RELATIVE_IMPROVEMENT: f64 = 1e-9;

/// Relative to the objective's terms. A checked point within this of its node's LP value is that
/// LP's optimum, and the rest is the LP's own tolerance.
pub(super) const SAME_OBJECTIVE: f64 = 1e-7;

/// Relative to the terms that were summed. In a Farkas proof, a coefficient this small on a column
/// with no bound is what is left of an exact cancellation.
pub(super) const CANCELLATION: f64 = 1e-9;

/// Relative to a cut's terms. Its right-hand side is relaxed by this much, to cover the rounding
/// of its derivation.
pub(super) const CUT_SAFETY: f64 = 1e-11;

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
