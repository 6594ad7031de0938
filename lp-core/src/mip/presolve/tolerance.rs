//! The tolerances of integer presolve.
//!
//! A `size` is the sum of the magnitudes of the terms behind a number, so that a test means the
//! same in any units. The absolute caps only ever make a test stricter: they keep a large side or
//! a big-M coefficient from hiding a whole unit.

use crate::problem::tolerance::USUAL;

/// Relative. Two coefficients this close are equal, and a sum this much smaller than its terms is
/// zero.
const CANCELLATION: f64 = 1e-12;

/// Relative. The rounding that a short chain of operations leaves.
const ROUNDING: f64 = 4e-15;

/// Absolute. The most by which a number may miss a whole one and be taken for it, beyond rounding.
pub(super) const INTEGRALITY: f64 = 1e-6;

/// Absolute. A term of an activity this large counts as infinite: it would swamp the others.
pub(super) const HUGE_TERM: f64 = 1e13;

/// Absolute. A derived bound beyond this is of no use to the search, and harms the simplex method.
pub(super) const LARGEST_BOUND: f64 = 1e9;

/// Absolute. A column is not fixed further out than this where other values would do as well: the
/// rest of its rows would be lost in its rounding.
pub(super) const FAR_VALUE: f64 = 1e6;

/// Absolute. Whole numbers up to this size, and sums of a few, are exact.
pub(super) const LARGEST_WHOLE: f64 = 1e15;

/// A share of a column's range. A bound that gains less is not worth passing on, and chains of
/// ever smaller gains would not end.
pub(super) const LEAST_GAIN: f64 = 0.02;

/// The same for an integer, and for a bound that leaves zero.
pub(super) const LEAST_SPECIAL_GAIN: f64 = 1e-4;

/// A share of a row's smallest term. No size in the row is taken to be less, so that a
/// value that should have been zero cannot prove the row infeasible.
pub(super) const LEAST_SIZE: f64 = 1e-2;

/// Relative to the largest entry of its row. A pivot of a substitution must be this large.
pub(super) const LEAST_PIVOT: f64 = 1e-3;

/// Relative to the largest entry of its column. A pivot this large need only be moderate in its row.
pub(super) const LEAST_COLUMN_PIVOT: f64 = 1e-1;

/// The largest ratio between two lines that are merged, or two columns that are aggregated.
pub(super) const LARGEST_RATIO: f64 = 1e6;

/// Absolute. However large its terms, a larger sum is never taken for zero.
pub(super) const LARGEST_NOISE: f64 = 1e-7;

/// Absolute. A row with only smaller coefficients is scaled up, for the absolute caps to bite.
pub(super) const SMALL_ROW: f64 = 1.0 / 64.0;

/// How far rounding may have moved a sum.
#[inline]
pub(super) fn noise(size: f64) -> f64 {
    (CANCELLATION * size).min(1e-9).max(ROUNDING * size)
}

/// A row must be violated by more than this to prove anything infeasible.
#[inline]
pub(super) fn allowance(size: f64) -> f64 {
    (USUAL * size).min(1e-6).max(CANCELLATION * size)
}

/// How far an integer's bound may miss a whole number and still admit it, if the bound is a sum of
/// this size divided by `coefficient`.
#[inline]
pub(super) fn whole_allowance(size: f64, coefficient: f64) -> f64 {
    let size = size / coefficient.abs();
    (USUAL * size).min(INTEGRALITY) + ROUNDING * size
}

/// `first + second`, or zero if they cancel.
#[inline]
pub(super) fn net(first: f64, second: f64) -> f64 {
    let sum = first + second;
    let cancels = sum.abs() <= CANCELLATION * first.abs() && sum.abs() < 0.5;
    if cancels { 0.0 } else { sum }
}

/// Whether two finite numbers differ only by rounding.
#[inline]
pub(super) fn same(first: f64, second: f64) -> bool {
    net(first, -second) == 0.0
}

/// Whether `value` is exactly a whole number of moderate size.
#[inline]
pub(super) fn is_whole(value: f64) -> bool {
    value.abs() <= LARGEST_WHOLE && value as i64 as f64 == value
}

/// The whole number that `value` is, but for rounding.
#[inline]
pub(super) fn as_whole(value: f64) -> Option<f64> {
    if is_whole(value) {
        return Some(value);
    }
    let whole = value.round();
    let miss = (value - whole).abs();
    (whole.abs() <= LARGEST_WHOLE && miss <= (CANCELLATION * whole.abs()).min(INTEGRALITY))
        .then_some(whole)
}

/// Whether a ratio is between `1 / LARGEST_RATIO` and `LARGEST_RATIO` in size.
pub(super) fn is_moderate(ratio: f64) -> bool {
    (1.0 / LARGEST_RATIO..=LARGEST_RATIO).contains(&ratio.abs())
}
