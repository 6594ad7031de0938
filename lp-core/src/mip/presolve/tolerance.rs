//! The tolerances of integer presolve.
//!
//! Its arithmetic carries its own error (see [`Ball`]), so none of these stands for rounding in a
//! reduction. Each either keeps more points than exact arithmetic would, or skips a step.

use crate::problem::tolerance::USUAL;
use crate::sparse::Ball;

/// Relative. Data that were cut short, as 0.333333333333 is, may miss by this much.
pub(super) const TRUNCATION: f64 = 1e-12;

/// Absolute. The most by which a number may miss a whole one and be taken for it.
pub(super) const INTEGRALITY: f64 = 1e-6;

pub(super) const HUGE_TERM: f64 = <Ball as crate::reduce::Number>::HUGE;

/// Absolute. A derived bound beyond this is of no use to the search, and harms the simplex method.
pub(super) const LARGEST_BOUND: f64 = 1e9;

/// Absolute. A value this far out would hide the rest of its rows from the simplex method. A
/// column is not fixed there if other values would do, and one that must be there is shifted.
pub(super) const FAR_VALUE: f64 = 1e6;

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

/// A share of a coefficient or cost. A step that would leave less of it, but not nothing, is
/// skipped: data that were cut short may have been meant to cancel.
const ERODED: f64 = 1e-9;

/// A multiple of the least cost. No larger cost is moved onto other columns, where it would cancel
/// against the constant and hide their own costs from the simplex method.
pub(super) const LARGEST_MOVED_COST: f64 = 1e6;

/// Absolute. A row with only smaller coefficients is scaled up, for the absolute caps to bite.
pub(super) const SMALL_ROW: f64 = 1.0 / 64.0;

/// The sum of the magnitudes of the terms behind a number, so that a test means the same in any
/// units. The absolute caps keep a large side or a big M from hiding a whole unit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    pub(super) terms: f64,
    /// The share of them by which a row may miss.
    leniency: f64,
}

impl Size {
    /// For data in which the final check forgives misses, since some were rounded.
    pub(super) const ROUNDED: Self = Self {
        terms: 0.0,
        leniency: USUAL,
    };

    /// For data in which it forgives none. This is still far above the arithmetic's own error.
    pub(super) const AS_WRITTEN: Self = Self {
        terms: 0.0,
        leniency: 1e-15,
    };

    /// With a further term, unless that is infinite.
    #[inline]
    pub(super) fn plus(self, term: f64) -> Self {
        let terms = self.terms + if term.is_finite() { term.abs() } else { 0.0 };
        Self { terms, ..self }
    }

    /// A row must be violated by more than this to prove anything infeasible.
    #[inline]
    pub(super) fn allowance(self) -> f64 {
        (self.leniency * self.terms).min(1e-6)
    }

    /// A side that can fail by no more than this may be dropped. That only adds points.
    #[inline]
    pub(super) fn negligible(self) -> f64 {
        0.1 * self.allowance()
    }

    /// Whether a row with this slack is too nearly tight to bound a continuous column. Bounds that
    /// close in on a point would otherwise go on until they were lost in rounding.
    #[inline]
    pub(super) fn dwarfs(self, slack: f64) -> bool {
        slack != 0.0 && slack < TRUNCATION * self.terms
    }
}

/// The greatest whole x that `step · x ≤ room` may admit, where `room` is a sum of this size.
#[inline]
pub(super) fn whole_steps(room: Ball, size: Size, step: Ball) -> f64 {
    (room / step)
        .blurred(size.allowance() / step.value())
        .floor()
}

/// Whether a coefficient or cost may become `old + change`.
#[inline]
pub(super) fn may_change(old: Ball, change: Ball) -> bool {
    let new = old + change;
    new.whole().is_some() || new.is_accurate() && new.value().abs() >= ERODED * old.value().abs()
}

/// Whether a ratio is between `1 / LARGEST_RATIO` and `LARGEST_RATIO` in size.
pub(super) fn is_moderate(ratio: f64) -> bool {
    (1.0 / LARGEST_RATIO..=LARGEST_RATIO).contains(&ratio.abs())
}
