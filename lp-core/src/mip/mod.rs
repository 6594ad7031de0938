//! Integer programs, by branch and cut.
//!
//! A solve presolves, works on the root, and searches the tree; it starts over whenever much has
//! been fixed. The search proposes points and never accepts one: a *referee*, which knows the
//! user's model, has the last word. The methods follow Achterberg, *Constraint Integer
//! Programming* (2007), unless their files say otherwise.

mod branching;
mod census;
mod components;
mod cuts;
mod cutting;
mod divisor;
mod domain;
mod doubt;
mod heuristics;
mod incumbent;
mod margin;
mod planted;
mod presolve;
mod program;
mod referee;
mod relaxation;
mod restarts;
mod root;
mod search;
mod settings;
mod symmetry;
#[cfg(test)]
mod tests;
mod tolerance;
mod tree;

pub(crate) use incumbent::Point;
pub(crate) use referee::{Referee, Ruling, with_integers_fixed};
pub(crate) use settings::{Feature, Settings};

use crate::control::{LimitReason, Monitor};
use crate::problem::Problem;
use branching::Pseudocosts;
use margin::Margin;
use restarts::solve_task;
use tolerance::whole_bounds;

/// A problem with no more nonzeros than this is often solved by plain branch and bound before cuts
/// and heuristics could be set up.
const TINY: usize = 200;

/// The work that such a search is given, under a millisecond.
const PLAIN_WORK: u64 = 500_000;

/// The least work for a search that would only close a gap within the tolerance: some hundredths of
/// a second.
const SECOND_SEARCH_WORK: u64 = 50_000_000;

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Conclusion {
    /// No point is left that is better than the best by more than the gap.
    Complete,
    /// The relaxation has no optimum, so the problem is unbounded if it has any point.
    RelaxationUnbounded,
    /// Some node that could hold a better point could be neither solved nor split.
    Unresolved,
    Limit(LimitReason),
}

#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) conclusion: Conclusion,
    pub(crate) best: Option<Point>,
    /// No point has a lower objective.
    pub(crate) bound: f64,
    /// The step that lost the planted optimum, if one did.
    pub(crate) lost_by: Option<&'static str>,
}

impl Outcome {
    fn is_complete(&self) -> bool {
        self.conclusion == Conclusion::Complete
    }

    /// Whether it leaves nothing in doubt.
    fn is_settled(&self) -> bool {
        matches!(self.conclusion, Conclusion::Complete | Conclusion::Limit(_))
    }
}

/// What a search is asked to do.
#[derive(Clone, Copy)]
struct Task<'a> {
    settings: &'a Settings,
    /// A heuristic's search has none, and its points are checked when they are passed up.
    referee: Option<Referee<'a>>,
    margin: Margin,
    /// Only points with an objective up to this are wanted.
    cutoff: f64,
    node_limit: u64,
    /// In the monitor's count.
    work_limit: u64,
    /// How many searches it is within.
    depth: u32,
}

/// What a search may know beforehand.
#[derive(Default)]
struct Start<'a> {
    best: Option<Point>,
    pseudocosts: Option<&'a Pseudocosts>,
}

/// Minimises a problem in which the `integer` columns must be whole. `start` gives values for some
/// columns, to be completed to a first point if they can be.
pub(crate) fn solve(
    problem: &Problem<'_>,
    integer: &[bool],
    start: &[(usize, f64)],
    (settings, referee): (&Settings, Referee<'_>),
    monitor: &mut Monitor<'_>,
) -> Outcome {
    let options = &monitor.options.search;
    let task = Task {
        settings,
        referee: Some(referee),
        margin: Margin::new(problem, integer, options.gap),
        cutoff: f64::INFINITY,
        node_limit: options.node_limit.unwrap_or(u64::MAX),
        work_limit: u64::MAX,
        depth: 0,
    };
    monitor.begin_search(problem.constant);
    let mut rounded = problem.borrowed();
    let (lower, upper) = (rounded.column_lower.to_mut(), rounded.column_upper.to_mut());
    for column in (0..integer.len()).filter(|&column| integer[column]) {
        (lower[column], upper[column]) = whole_bounds(lower[column], upper[column]);
    }
    let problem = &rounded;
    let mut best = complete_start(&task, problem, integer, start, monitor);
    if problem.matrix.nonzeros() <= TINY && settings.allows(Feature::PlainSearch) {
        let (settings, work_limit) = (settings.clone().plain(), monitor.work + PLAIN_WORK);
        let outcome = search_again(
            &task,
            (&settings, work_limit),
            problem,
            integer,
            best,
            monitor,
        );
        if outcome.is_settled() && outcome.conclusion != Conclusion::Limit(LimitReason::Nodes) {
            census::note(Feature::PlainSearch);
            return outcome;
        }
        best = outcome.best;
    }
    let start = monitor.work;
    let mut outcome = search_again(&task, (settings, u64::MAX), problem, integer, best, monitor);
    if outcome.is_settled() {
        return outcome;
    }
    // Presolve may have let a ray in, and the search's LP may have missed one.
    outcome.conclusion = match referee(problem, monitor) {
        Ok(Ruling::Unbounded) => Conclusion::RelaxationUnbounded,
        Ok(_) => Conclusion::Unresolved,
        Err(reason) => Conclusion::Limit(reason),
    };
    let is_near = |outcome: &Outcome| {
        let mut best = outcome.best.iter();
        best.any(|best| {
            task.margin
                .is_within_tolerance(best.objective, outcome.bound)
        })
    };
    if outcome.conclusion == Conclusion::Unresolved && settings.allows(Feature::Presolve) {
        // The check did not bear out a point that presolve had let stand for others, so those are
        // searched too. For a doubt within the tolerance, that may at most double the work.
        monitor.stats.recoveries += 1;
        monitor.show_bound(outcome.bound);
        let work_limit = match is_near(&outcome) {
            true => 2 * monitor.work - start + SECOND_SEARCH_WORK,
            false => u64::MAX,
        };
        let (settings, best) = (settings.clone().without(Feature::Presolve), outcome.best);
        outcome = search_again(
            &task,
            (&settings, work_limit),
            problem,
            integer,
            best,
            monitor,
        );
        if monitor.work >= work_limit && outcome.conclusion == Conclusion::Limit(LimitReason::Nodes)
        {
            outcome.conclusion = Conclusion::Unresolved;
        }
    }
    if outcome.conclusion == Conclusion::Unresolved && is_near(&outcome) {
        outcome.conclusion = Conclusion::Complete;
    }
    outcome
}

/// One of a solve's searches, with its own settings and limit of work, and the nodes that are left.
fn search_again(
    task: &Task<'_>,
    (settings, work_limit): (&Settings, u64),
    problem: &Problem<'_>,
    integer: &[bool],
    best: Option<Point>,
    monitor: &mut Monitor<'_>,
) -> Outcome {
    // The root is not counted again.
    let node_limit = (task.node_limit).saturating_sub(monitor.stats.nodes.saturating_sub(1));
    let task = Task {
        settings,
        work_limit,
        node_limit,
        ..*task
    };
    let start = Start {
        best,
        ..Start::default()
    };
    solve_task(&task, problem, integer, start, monitor)
}

/// The best point that a short search finds with the integers fixed as `start` has them.
/// Solvers leave zeros out of a start, so the missing integers are first tried at zero.
fn complete_start(
    task: &Task<'_>,
    problem: &Problem<'_>,
    integer: &[bool],
    start: &[(usize, f64)],
    monitor: &mut Monitor<'_>,
) -> Option<Point> {
    const NODE_LIMIT: u64 = 500;
    if start.is_empty() {
        return None;
    }
    let mut fixed = problem.borrowed();
    for &(column, value) in start.iter().filter(|&&(column, _)| integer[column]) {
        let whole = tolerance::nearest(value);
        let bounds = problem.column_lower[column]..=problem.column_upper[column];
        if (value - whole).abs() <= 100.0 * tolerance::INTEGRALITY && bounds.contains(&whole) {
            (
                fixed.column_lower.to_mut()[column],
                fixed.column_upper.to_mut()[column],
            ) = (whole, whole);
        }
    }
    let task = Task {
        node_limit: NODE_LIMIT,
        depth: 1,
        ..*task
    };
    let mut known = Start::default();
    if let Some(zeros) = with_open_integers_at_zero(&fixed, integer) {
        known.best = solve_task(&task, &zeros, integer, Start::default(), monitor).best;
    }
    let best = solve_task(&task, &fixed, integer, known, monitor).best?;
    monitor.show_point(best.objective, &best.values);
    Some(best)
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
