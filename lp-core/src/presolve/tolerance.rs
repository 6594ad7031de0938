//! The tolerances of presolve and postsolve. Those that can bear on an answer are ratios of like
//! quantities, so that the units of a model do not matter.

use crate::sparse::Sum;

/// A sum of two terms that is no larger than this share of them is zero: some hundreds of ulps,
/// since the terms may themselves be computed.
pub(super) const PAIR_CANCELLATION: f64 = 1e-13;

/// The share of its largest term that rounding may leave in a long sum: some tens of ulps.
pub(super) const ROUNDING: f64 = 1e-14;

/// A coefficient that elimination shrinks to this share of its old size is dropped. It is looser
/// than [`PAIR_CANCELLATION`] because noise kept in the matrix could later be taken as a pivot.
pub(super) const VANISHED_COEFFICIENT: f64 = 1e-12;

/// No pivot may shrink a coefficient to this share of its old size without making it vanish. What
/// is left has lost as many digits, and a later pivot could cancel it down to pure rounding.
pub(super) const ERODED_COEFFICIENT: f64 = 1e-4;

/// Two lines are parallel if their entries' ratios agree to this relative difference: enough for
/// the rounding of a few eliminations, and too little to merge lines that the data tell apart.
pub(super) const PARALLEL: f64 = 1e-13;

/// A conclusion that needs a strict inequality asks for this share of the terms as a margin.
pub(super) const STRICT_MARGIN: f64 = 1e-7;

/// The share of the feasibility tolerance by which presolve may let a constraint be violated.
/// The rest is left to the simplex.
pub(super) const FEASIBILITY_SHARE: f64 = 0.01;

/// A pivot is at least this share of the largest entry in its row or in its column, which bounds
/// the growth of entries as threshold pivoting does in an LU factorisation.
pub(super) const PIVOT_THRESHOLD: f64 = 0.01;

/// Elimination adds to no cost more than this multiple of it. A penalty far above the other costs
/// would leave too few of their digits for the reduced costs to be checked.
pub(super) const COST_SWAMPING: f64 = 1e6;

/// Nor does it add less than this share of a cost, or of any term that the cost has held. The sum
/// could later cancel down to its rounding, and take the small cost with it.
pub(super) const LOST_COST: f64 = 1e-9;

/// Elimination makes no coefficient larger than this, or smaller than its reciprocal. Far beyond
/// any choice of units, it keeps a long chain of substitutions clear of overflow and underflow.
pub(super) const COEFFICIENT_RANGE: f64 = 1e40;

/// In the model's units. A variable is sent to a bound beyond this only if the optimum requires
/// it. Such a bound usually stands for infinity, and other values would be lost in its rounding.
/// It decides between equally good optima, so it cannot change the objective.
pub(super) const FAR: f64 = 1e9;

/// `left + right`, or exactly zero if they cancel. An infinite term passes through.
#[inline]
pub(crate) fn net(left: f64, right: f64) -> f64 {
    let sum = left + right;
    if sum.abs() < PAIR_CANCELLATION * left.abs() {
        0.0
    } else {
        sum
    }
}

/// `first` plus all of `terms`, or exactly zero if only rounding is left of them.
#[inline]
pub(crate) fn net_sum(first: f64, terms: impl Iterator<Item = f64>) -> f64 {
    let sum = Sum::of(std::iter::once(first).chain(terms));
    without_rounding(sum.value, sum.size)
}

/// `value`, or exactly zero if it is only the rounding of terms as large as `size`.
#[inline]
pub(super) fn without_rounding(value: f64, size: f64) -> f64 {
    if value.abs() < ROUNDING * size {
        0.0
    } else {
        value
    }
}
