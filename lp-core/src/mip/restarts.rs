//! Presolve and search, again and again for as long as a restart will pay.

use super::branching::Pseudocosts;
use super::census;
use super::incumbent::Incumbent;
use super::planted::Planted;
use super::presolve::{self, Effort, Postsolve, Presolved};
use super::program::Program;
use super::root::Stage;
use super::search::Search;
use super::{Conclusion, Feature, Outcome, Start, Task};
use crate::control::{LimitReason, Monitor};
use crate::problem::Problem;
use crate::problem::tolerance::USUAL;

/// Searches a problem, which is presolved afresh at each restart.
pub(super) fn solve_task(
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
    let mut first_lp = u64::MAX;
    let planted = task.settings.planted.as_deref().filter(|_| task.depth == 0);
    monitor.stats.nodes +=
        u64::from(task.depth == 0 && task.node_limit > 0 && monitor.stats.nodes == 0);
    let stage = loop {
        let (input, input_integer) = restarted
            .as_ref()
            .map_or((problem, integer), |(problem, integer)| (problem, integer));
        let reduced = reduce(
            &task,
            input,
            input_integer,
            &mut postsolves,
            &mut pseudocosts,
            monitor,
        );
        let Some(program) = reduced else {
            let is_wanted = |values| {
                outcome.best.as_ref().is_none_or(|best| {
                    problem.objective(values)
                        < task
                            .margin
                            .below(best.objective, task.margin.negligible(best.objective))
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
        let mut incumbent = Incumbent::new(&task, (problem, integer), &program, &postsolves);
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
        search.effort.first_lp = first_lp;
        search.earlier_bound = cutoff_bound.min(unresolved_bound);
        search.check_planted("presolve", false, false);
        let stage = match search.solve_root(monitor) {
            Ok(Stage::Open) => search.solve_tree(monitor),
            stage => stage,
        };
        cutoff_bound = cutoff_bound.min(search.incumbent.round_up(search.incumbent.cutoff));
        unresolved_bound = unresolved_bound.min(search.incumbent.round_up(search.unresolved_bound));
        outcome.best = search.incumbent.best.take();
        outcome.lost_by = outcome
            .lost_by
            .or(search.planted.as_ref().and_then(|planted| planted.lost_by));
        if stage != Ok(Stage::Restart) {
            break stage;
        }
        census::note(Feature::Restarts);
        // Cuts would hide a symmetry from the next search, which can find them again.
        let keeps_cuts = !search.is_symmetric(monitor);
        restarted = Some((
            search.problem_to_restart(keeps_cuts),
            program.integer.clone(),
        ));
        let nodes = search.tree.nodes;
        first_lp = search.effort.first_lp;
        pseudocosts = search.pseudocosts;
        task.node_limit = task.node_limit.saturating_sub(nodes.saturating_sub(1));
    };
    let best = outcome
        .best
        .as_ref()
        .map_or(f64::INFINITY, |best| best.objective);
    let given_up = [cutoff_bound, unresolved_bound];
    (outcome.conclusion, outcome.bound) = conclude(&task, stage, best, given_up, monitor);
    outcome
}

/// What the last stage means, and the bound. Nothing that the cutoff removed is below
/// `cutoff_bound`, and no unresolved node is below `unresolved_bound`.
fn conclude(
    task: &Task<'_>,
    stage: Result<Stage, LimitReason>,
    best: f64,
    [cutoff_bound, unresolved_bound]: [f64; 2],
    monitor: &Monitor<'_>,
) -> (Conclusion, f64) {
    let margin = task.margin;
    // A ray that turns up late overturns any bound that was shown.
    let shown_bound = match task.depth {
        0 if unresolved_bound > f64::NEG_INFINITY => monitor.search_bound(),
        _ => f64::NEG_INFINITY,
    };
    match stage {
        Ok(Stage::Complete) => {}
        Ok(Stage::Unbounded) => return (Conclusion::RelaxationUnbounded, f64::NEG_INFINITY),
        Ok(_) => return (Conclusion::Limit(LimitReason::Nodes), shown_bound.min(best)),
        Err(reason) => return (Conclusion::Limit(reason), shown_bound.min(best)),
    }
    let mut bound = cutoff_bound
        .min(unresolved_bound)
        .max(shown_bound)
        .min(best);
    if best.is_infinite() {
        return match unresolved_bound == f64::INFINITY {
            true => (Conclusion::Complete, best),
            false => (Conclusion::Unresolved, bound),
        };
    } else if bound <= margin.below(best, margin.negligible(best)) && unresolved_bound <= bound {
        return (Conclusion::Unresolved, bound);
    }
    let (accepted, resolution) = (margin.accepted(best), margin.resolution(best));
    if bound >= best - resolution {
        bound = best;
    } else if bound >= margin.below(best, 0.0) {
        // The cutoff is a hair beyond the gap, so that a bound that meets it exactly closes its node.
        bound = bound.max(best - accepted);
    }
    (Conclusion::Complete, bound)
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
    settings.is_loosened = monitor.options.tolerances().primal > USUAL;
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
    if reduced.problem.columns() < problem.columns() {
        census::note(Feature::Presolve);
    }
    monitor.work += 4 * reduced.work;
    *pseudocosts = pseudocosts.inherited(&reduced.original_columns);
    postsolves.push(reduced.postsolve);
    Some(Program::new(
        reduced.problem,
        reduced.integer,
        &reduced.implied_integer,
    ))
}
