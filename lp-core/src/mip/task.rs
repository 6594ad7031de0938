//! What a search is asked to do, and what it answers.

use std::sync::Arc;

use super::margin::Margin;
use super::settings::Settings;
use super::tolerance::whole_bounds;
use crate::control::{LimitReason, Limited, Monitor};
use crate::problem::Problem;
use crate::verify::{CheckedAnswer, Optimum};

/// The solver of linear programs that has the last word, since it checks and proves its answers.
pub(crate) type Referee<'a> =
    &'a (dyn Fn(&Problem<'_>, &mut Monitor<'_>) -> Limited<CheckedAnswer> + Sync);

#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) problem: &'a Problem<'a>,
    /// By column: whether it must be whole.
    pub(super) integer: &'a [bool],
    /// A point that is known already.
    pub(super) start: Option<&'a Point>,
    pub(super) settings: &'a Settings,
    /// A heuristic's search has none, and its points are checked when they are passed up.
    pub(super) referee: Option<Referee<'a>>,
    pub(super) margin: Margin,
    /// Only points with an objective up to this are wanted.
    pub(super) cutoff: f64,
    pub(super) node_limit: u64,
    /// In the monitor's count.
    pub(super) work_limit: u64,
    /// How many searches it is within.
    pub(super) depth: u32,
}

/// A feasible point of a task's problem.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub(crate) objective: f64,
    pub(crate) values: Vec<f64>,
    /// What the referee made of it, if the search has one.
    pub(crate) checked: Option<Arc<Optimum>>,
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchStatus {
    /// No point is left that is better than the best by more than the gap.
    Complete,
    /// The relaxation has no optimum, so the problem is unbounded if it has any point.
    RelaxationUnbounded,
    /// Some node that could hold a better point could be neither solved nor split.
    Unresolved,
    Limit(LimitReason),
}

#[derive(Debug)]
pub(crate) struct SearchResult {
    pub(crate) status: SearchStatus,
    pub(crate) best: Option<Point>,
    /// No point has a lower objective.
    pub(crate) bound: f64,
}

/// The problem with its integers fixed at the whole numbers nearest to `values`, if those are
/// within their bounds.
pub(crate) fn with_integers_fixed<'a>(
    problem: &'a Problem<'_>,
    integer: &[bool],
    values: &[f64],
) -> Option<Problem<'a>> {
    let mut fixed = problem.borrowed();
    let (lower, upper) = (fixed.column_lower.to_mut(), fixed.column_upper.to_mut());
    for column in (0..values.len()).filter(|&column| integer[column]) {
        // Adding zero turns −0 into 0.
        let whole = values[column].round() + 0.0;
        let (least, most) = whole_bounds(lower[column], upper[column]);
        if !(least <= whole && whole <= most && whole.is_finite()) {
            return None;
        }
        (lower[column], upper[column]) = (whole, whole);
    }
    Some(fixed)
}
