//! One solve: the user's start, a plain search for a tiny model, and then the full one.

mod components;
pub(super) mod restarts;
pub(super) mod root;
mod root_cuts;

use super::census;
use super::margin::Margin;
use super::settings::{Feature, Settings};
use super::task::{Point, Referee, SearchResult, SearchStatus, Task};
use super::tolerance::{INTEGRALITY, nearest, whole_bounds};
use crate::control::{LimitReason, Monitor};
use crate::problem::Problem;
use crate::verify::CheckedAnswer;
use restarts::search;

/// A problem with no more nonzeros than this is often solved by plain branch and bound before cuts
/// and heuristics could be set up.
const TINY: usize = 200;

/// The work that such a search is given, under a millisecond.
const PLAIN_WORK: u64 = 500_000;

/// The least work for a search that would only close a gap within the tolerance: some hundredths of
/// a second.
const SECOND_SEARCH_WORK: u64 = 50_000_000;

/// The most nodes that are spent on completing a start.
const START_NODES: u64 = 500;

/// Minimises a problem in which the `integer` columns must be whole. `start` gives values for some
/// columns, to be completed to a first point if they can be.
pub(crate) fn solve(
    problem: &Problem<'_>,
    integer: &[bool],
    start: &[(usize, f64)],
    (settings, referee): (&Settings, Referee<'_>),
    monitor: &mut Monitor<'_>,
) -> SearchResult {
    let options = &monitor.options.search;
    let mut rounded = problem.borrowed();
    let (lower, upper) = (rounded.column_lower.to_mut(), rounded.column_upper.to_mut());
    for column in (0..integer.len()).filter(|&column| integer[column]) {
        (lower[column], upper[column]) = whole_bounds(lower[column], upper[column]);
    }
    let task = Task {
        problem: &rounded,
        integer,
        start: None,
        settings,
        referee: Some(referee),
        margin: Margin::new(problem, integer, options.gap),
        cutoff: f64::INFINITY,
        node_limit: options.node_limit.unwrap_or(u64::MAX),
        work_limit: u64::MAX,
        depth: 0,
    };
    monitor.begin_search(problem.constant);
    let mut best = complete_start(task, start, monitor);
    if problem.matrix.nonzeros() <= TINY && settings.allows(Feature::PlainSearch) {
        let (settings, work_limit) = (settings.clone().plain(), monitor.work + PLAIN_WORK);
        let result = search_again(task, (&settings, work_limit), best, monitor);
        if is_settled(&result) && result.status != SearchStatus::Limit(LimitReason::Nodes) {
            census::note(Feature::PlainSearch);
            return result;
        }
        best = result.best;
    }
    let start = monitor.work;
    let mut result = search_again(task, (settings, u64::MAX), best, monitor);
    if is_settled(&result) {
        return result;
    }
    // Presolve may have let a ray in, and the search's LP may have missed one.
    result.status = match referee(&rounded, monitor) {
        Ok(CheckedAnswer::Unbounded { .. }) => SearchStatus::RelaxationUnbounded,
        Ok(_) => SearchStatus::Unresolved,
        Err(reason) => SearchStatus::Limit(reason),
    };
    let is_near = |SearchResult { best, bound, .. }: &SearchResult| {
        (best.iter()).any(|best| task.margin.is_within_tolerance(best.objective, *bound))
    };
    if result.status == SearchStatus::Unresolved && settings.allows(Feature::Presolve) {
        // The check did not bear out a point that presolve had let stand for others, so those are
        // searched too. For a doubt within the tolerance, that may at most double the work.
        monitor.stats.recoveries += 1;
        monitor.show_bound(result.bound);
        let work_limit = match is_near(&result) {
            true => 2 * monitor.work - start + SECOND_SEARCH_WORK,
            false => u64::MAX,
        };
        let settings = settings.clone().without(Feature::Presolve);
        result = search_again(task, (&settings, work_limit), result.best, monitor);
        if monitor.work >= work_limit && result.status == SearchStatus::Limit(LimitReason::Nodes) {
            result.status = SearchStatus::Unresolved;
        }
    }
    if result.status == SearchStatus::Unresolved && is_near(&result) {
        result.status = SearchStatus::Complete;
    }
    result
}

/// Whether a search leaves nothing in doubt.
fn is_settled(SearchResult { status, .. }: &SearchResult) -> bool {
    matches!(status, SearchStatus::Complete | SearchStatus::Limit(_))
}

/// One of a solve's searches, with its own settings and limit of work, and the nodes that are left.
fn search_again(
    mut task: Task<'_>,
    (settings, work_limit): (&Settings, u64),
    best: Option<Point>,
    monitor: &mut Monitor<'_>,
) -> SearchResult {
    // The root is not counted again.
    task.node_limit = (task.node_limit).saturating_sub(monitor.stats.nodes.saturating_sub(1));
    let task = Task {
        settings,
        work_limit,
        start: best.as_ref(),
        ..task
    };
    search(task, Default::default(), monitor)
}

/// The best point that a short search finds with the integers fixed as `start` has them.
/// Solvers leave zeros out of a start, so the missing integers are first tried at zero.
fn complete_start(task: Task<'_>, start: &[(usize, f64)], monitor: &mut Monitor) -> Option<Point> {
    if start.is_empty() {
        return None;
    }
    let mut fixed = task.problem.borrowed();
    for &(column, value) in start.iter().filter(|&&(column, _)| task.integer[column]) {
        let (whole, [lower, upper]) = (nearest(value), task.problem.bounds(column));
        if (value - whole).abs() <= 100.0 * INTEGRALITY && (lower..=upper).contains(&whole) {
            fixed.column_lower.to_mut()[column] = whole;
            fixed.column_upper.to_mut()[column] = whole;
        }
    }
    let mut best = None;
    let zeros = with_open_integers_at_zero(&fixed, task.integer);
    for problem in zeros.iter().chain([&fixed]) {
        let task = Task {
            problem,
            start: best.as_ref(),
            node_limit: START_NODES,
            depth: 1,
            ..task
        };
        best = search(task, Default::default(), monitor).best;
    }
    best.inspect(|best| monitor.show_point(best.objective, &best.values))
}

/// The problem with zero for each integer that may take it among other values, if there is any such.
fn with_open_integers_at_zero<'a>(
    problem: &'a Problem<'_>,
    integer: &[bool],
) -> Option<Problem<'a>> {
    let mut zeros = None;
    for column in (0..integer.len()).filter(|&column| integer[column]) {
        let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
        if lower < upper && (lower..=upper).contains(&0.0) {
            let zeros = zeros.get_or_insert_with(|| problem.borrowed());
            zeros.column_lower.to_mut()[column] = 0.0;
            zeros.column_upper.to_mut()[column] = 0.0;
        }
    }
    zeros
}
