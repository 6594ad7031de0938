//! Integer programs, by branch and cut.
//!
//! A solve presolves, works on the root, and searches the tree; it starts over whenever much has
//! been fixed. The search proposes points and never accepts one: a *referee*, which knows the
//! user's model, has the last word. The methods follow Achterberg, *Constraint Integer
//! Programming* (2007), unless their files say otherwise.

mod branching;
mod components;
mod cuts;
mod cutting;
mod domain;
mod heuristics;
mod incumbent;
mod planted;
#[allow(dead_code, unused_imports)]
mod presolve;
mod program;
mod relaxation;
mod root;
mod search;
mod settings;
mod symmetry;
#[cfg(test)]
mod tests;
mod tolerance;
mod tree;

pub(crate) use incumbent::Point;
pub(crate) use settings::{Feature, Settings};
pub(crate) use tolerance::whole_bounds;

use crate::control::LimitReason;
use crate::problem::Problem;
use crate::simplex::Monitor;
use crate::verify::Optimum;
use branching::Pseudocosts;
use incumbent::{Incumbent, Margin};
use planted::Planted;
use presolve::{Effort, Postsolve, Presolved};
use program::Program;
use root::Stage;
use search::Search;

/// What the referee says of the best point that has the given integers.
#[derive(Debug)]
pub(crate) enum Ruling {
    Feasible(Box<Optimum>),
    /// There is none.
    Infeasible,
    Undecided,
}

/// Fixes the integers at the whole numbers nearest to a point, and solves for the rest.
pub(crate) type Referee<'a> =
    &'a (dyn Fn(&[f64], &mut Monitor<'_>) -> Result<Ruling, LimitReason> + Sync);

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Conclusion {
    /// No point is left that is better than the best by more than the gap.
    Complete,
    /// The relaxation has no optimum, so the problem is unbounded if it has any point.
    RelaxationUnbounded,
    /// Some node could be neither solved nor split.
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
}

/// What a search is asked to do.
#[derive(Clone, Copy)]
struct Task<'a> {
    settings: &'a Settings,
    /// A search within another has none, and its points are checked when they are passed up.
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
        margin: Margin::new(problem, options.gap),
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
    let best = complete_start(&task, problem, integer, start, monitor);
    let outcome = solve_task(
        &task,
        problem,
        integer,
        Start {
            best,
            pseudocosts: None,
        },
        monitor,
    );
    if outcome.conclusion != Conclusion::Unresolved || !settings.allows(Feature::Presolve) {
        return outcome;
    }
    // The check refused a point that presolve had let stand for others, so those are searched too.
    monitor.stats.recoveries += 1;
    let settings = &settings.clone().without(Feature::Presolve);
    let node_limit = task
        .node_limit
        .saturating_sub(monitor.stats.nodes.saturating_sub(1));
    solve_task(
        &Task {
            settings,
            node_limit,
            ..task
        },
        problem,
        integer,
        Start {
            best: outcome.best,
            pseudocosts: None,
        },
        monitor,
    )
}

/// The best point that a short search finds with the integers fixed as `start` has them.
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
    let best = solve_task(&task, &fixed, integer, Start::default(), monitor).best?;
    monitor.show_best(best.objective);
    Some(best)
}

/// Presolves and searches, and does so again for as long as the search asks for a restart.
fn solve_task(
    task: &Task<'_>,
    problem: &Problem<'_>,
    integer: &[bool],
    start: Start<'_>,
    monitor: &mut Monitor<'_>,
) -> Outcome {
    let mut outcome = Outcome {
        conclusion: Conclusion::Complete,
        best: start.best,
        bound: f64::NEG_INFINITY,
        lost_by: None,
    };
    let (mut postsolves, mut unresolved_bound) = (Vec::new(), f64::INFINITY);
    let mut pseudocosts = start.pseudocosts.cloned().unwrap_or_default();
    let mut restarted: Option<(Problem<'static>, Vec<bool>)> = None;
    let (mut task, mut cutoff_bound) = (*task, f64::INFINITY);
    let planted = task.settings.planted.as_deref().filter(|_| task.depth == 0);
    monitor.stats.nodes +=
        u64::from(task.depth == 0 && task.node_limit > 0 && monitor.stats.nodes == 0);
    let stage = loop {
        let (input, integer) = restarted
            .as_ref()
            .map_or((problem, integer), |(problem, integer)| (problem, integer));
        let reduced = reduce(
            &task,
            input,
            integer,
            &mut postsolves,
            &mut pseudocosts,
            monitor,
        );
        let Some(program) = reduced else {
            let is_wanted = |values| {
                outcome.best.as_ref().is_none_or(|best| {
                    problem.objective(values) < best.objective - task.margin.at(best.objective)
                })
            };
            outcome.lost_by = outcome
                .lost_by
                .or(planted.is_some_and(is_wanted).then_some("presolve"));
            break Ok(Stage::Complete);
        };
        if let Err(reason) = monitor.poll() {
            break Err(reason);
        } else if task.node_limit == 0 {
            break Ok(Stage::Open);
        }
        let mut incumbent = Incumbent::new(&task, &program, &postsolves);
        outcome.best.iter().for_each(|best| incumbent.adopt(best));
        let mut search = Search::new(
            &task,
            &program,
            incumbent,
            std::mem::take(&mut pseudocosts),
            monitor,
        );
        search.planted = planted.map(|values| Planted {
            values: search.incumbent.reduce(values),
            objective: problem.objective(values),
            lost_by: None,
        });
        search.earlier_bound = cutoff_bound.min(unresolved_bound);
        search.check_planted("presolve", false, false);
        let stage = match search.solve_root(monitor) {
            Ok(Stage::Open) => search.solve_tree(monitor),
            stage => stage,
        };
        cutoff_bound = cutoff_bound.min(search.incumbent.round_up(search.incumbent.cutoff));
        unresolved_bound = unresolved_bound.min(search.unresolved_bound);
        outcome.best = search.incumbent.best.take();
        outcome.lost_by = outcome
            .lost_by
            .or(search.planted.as_ref().and_then(|planted| planted.lost_by));
        if stage != Ok(Stage::Restart) {
            break stage;
        }
        restarted = Some((search.restricted_with_cuts(), program.integer.clone()));
        let nodes = search.tree.nodes;
        pseudocosts = search.pseudocosts;
        task.node_limit = task.node_limit.saturating_sub(nodes.saturating_sub(1));
    };
    let best = outcome
        .best
        .as_ref()
        .map_or(f64::INFINITY, |best| best.objective);
    let accepted = if best.is_finite() {
        task.margin.accepted(best)
    } else {
        0.0
    };
    let shown_bound = if task.depth == 0 {
        monitor.search_bound()
    } else {
        f64::NEG_INFINITY
    };
    let is_resolved =
        unresolved_bound > best - task.margin.at(best) || unresolved_bound == f64::INFINITY;
    (outcome.conclusion, outcome.bound) = match stage {
        Ok(Stage::Complete) if is_resolved && 2.0 * accepted < task.margin.at(best) => {
            (Conclusion::Complete, best)
        }
        Ok(Stage::Complete) if is_resolved => (
            Conclusion::Complete,
            cutoff_bound.max(best - accepted).max(shown_bound).min(best),
        ),
        Ok(Stage::Complete) => (Conclusion::Unresolved, unresolved_bound),
        Ok(Stage::Unbounded) => (Conclusion::RelaxationUnbounded, f64::NEG_INFINITY),
        Ok(_) => (Conclusion::Limit(LimitReason::Nodes), shown_bound.min(best)),
        Err(reason) => (Conclusion::Limit(reason), shown_bound.min(best)),
    };
    outcome
}

/// The program that presolve makes of a problem, or `None` if it has no point.
fn reduce(
    task: &Task<'_>,
    problem: &Problem<'_>,
    integer: &[bool],
    postsolves: &mut Vec<Postsolve>,
    pseudocosts: &mut Pseudocosts,
    monitor: &mut Monitor<'_>,
) -> Option<Program> {
    if !task.settings.allows(Feature::Presolve) {
        *pseudocosts = Pseudocosts::new(problem.columns());
        return Program::unreduced(problem, integer);
    }
    let mut settings = task.settings.presolve.clone();
    // Dual reductions may lose the planted optimum in favour of another.
    settings.dual_reductions &= task.settings.planted.is_none();
    settings.effort = if task.depth == 0 {
        Effort::Thorough
    } else {
        Effort::Quick
    };
    let Presolved::Reduced(reduced) =
        presolve::presolve(problem, integer, &settings, &mut || monitor.poll().is_err())
    else {
        monitor.work += 10 * problem.matrix.nonzeros() as u64;
        return None;
    };
    monitor.work += 4 * reduced.work;
    *pseudocosts = pseudocosts.inherited(&reduced.original_columns);
    postsolves.push(reduced.postsolve);
    Some(Program::new(
        reduced.problem,
        reduced.integer,
        &reduced.implied_integer,
    ))
}
