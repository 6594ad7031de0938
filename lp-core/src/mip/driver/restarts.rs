//! Presolve and search, again and again for as long as a restart will pay.

use super::root::{self, Root};
use crate::control::{LimitReason, Limited, Monitor};
use crate::mip::census;
use crate::mip::domain::Cliques;
use crate::mip::pools::{Incumbent, Pools, Pseudocosts};
use crate::mip::presolve::{self, Postsolve, Presolved, presolve};
use crate::mip::program::Program;
use crate::mip::settings::Feature;
use crate::mip::subproblem::{Context, Subproblem};
use crate::mip::task::{Point, SearchResult, SearchStatus, Task};
use crate::mip::tree::{Stage, Tree};
use crate::problem::Problem;
use crate::problem::tolerance::USUAL;

/// Searches a task's problem, which is presolved afresh at each restart.
pub(crate) fn search(
    mut task: Task<'_>,
    costs: Pseudocosts,
    monitor: &mut Monitor,
) -> SearchResult {
    let (mut best, mut pseudocosts, mut postsolves) = (task.start.cloned(), costs, Vec::new());
    let (mut cutoff_bound, mut unresolved_bound) = (f64::INFINITY, f64::INFINITY);
    let (mut input, mut integer) = (task.problem.borrowed(), task.integer.to_vec());
    let mut first_lp = u64::MAX;
    monitor.stats.nodes +=
        u64::from(task.depth == 0 && task.node_limit > 0 && monitor.stats.nodes == 0);
    let stage = loop {
        let steps = (&mut postsolves, &mut pseudocosts);
        let Some((program, cliques)) = reduce(&task, (&input, &integer), steps, monitor) else {
            blame_presolve(&task, best.as_ref());
            break Ok(Stage::Complete);
        };
        if let Err(reason) = monitor.poll() {
            break Err(reason);
        } else if task.node_limit == 0 {
            break Ok(Stage::Open);
        }
        let mut incumbent = Incumbent::new(&task, &program, &postsolves);
        best.iter().for_each(|best| incumbent.adopt(best));
        incumbent.earlier_bound = cutoff_bound.min(unresolved_bound);
        let mut pools = Pools::new(incumbent, cliques, pseudocosts, monitor.work);
        let cx = &mut Context {
            task: &task,
            program: &program,
            node: &mut Subproblem::root(&task, &program, monitor),
            pools: &mut pools,
            monitor,
        };
        let mut tree = Tree::new(cx, search);
        cx.check_planted("presolve", false, false);
        let stage = branch_and_cut(cx, &mut tree, first_lp);
        let incumbent = &mut cx.pools.incumbent;
        cutoff_bound = cutoff_bound.min(incumbent.round_up(incumbent.cutoff));
        unresolved_bound = unresolved_bound.min(incumbent.round_up(incumbent.unresolved_bound));
        best = incumbent.best.take();
        if stage != Ok(Stage::Restart) {
            break stage;
        }
        census::note(Feature::Restarts);
        // Cuts would hide a symmetry from the next search, which can find them again.
        input = root::problem_to_restart(cx, !tree.methods.symmetries.exist(cx));
        (first_lp, pseudocosts) = (pools.effort.first_lp, pools.pseudocosts);
        integer = program.integer;
        task.node_limit = (task.node_limit).saturating_sub(tree.nodes().saturating_sub(1));
    };
    let objective = best.as_ref().map_or(f64::INFINITY, |best| best.objective);
    let given_up = [cutoff_bound, unresolved_bound];
    let (status, bound) = conclude(&task, stage, objective, given_up, monitor);
    SearchResult {
        status,
        best,
        bound,
    }
}

/// The root and then the tree. `earlier_lp` is the least work of a first LP before a restart.
fn branch_and_cut(cx: &mut Context, tree: &mut Tree, earlier_lp: u64) -> Limited<Stage> {
    let mut root = Root::default();
    let mut stage = root.solve(cx, tree, earlier_lp)?;
    while stage == Stage::Open {
        stage = match tree.search(cx)? {
            Stage::Slow => root.cut_again(cx, tree)?,
            stage => return Ok(stage),
        };
    }
    Ok(stage)
}

/// For tests: notes that presolve, which found no point, has lost a planted one.
fn blame_presolve(task: &Task<'_>, best: Option<&Point>) {
    let wanted =
        |best: &Point| (task.margin).below(best.objective, task.margin.negligible(best.objective));
    if let Some(planted) = task.settings.planted.as_ref().filter(|_| task.depth == 0)
        && task.problem.objective(&planted.values) < best.map_or(f64::INFINITY, wanted)
    {
        planted.lost_by.get_or_init(|| "presolve");
    }
}

/// What the last stage means, and the bound. Nothing that the cutoff removed is below
/// `cutoff_bound`, and no unresolved node is below `unresolved_bound`.
fn conclude(
    task: &Task<'_>,
    stage: Limited<Stage>,
    best: f64,
    [cutoff_bound, unresolved_bound]: [f64; 2],
    monitor: &Monitor<'_>,
) -> (SearchStatus, f64) {
    let margin = task.margin;
    // A ray that turns up late overturns any bound that was shown.
    let shown_bound = match task.depth {
        0 if unresolved_bound > f64::NEG_INFINITY => monitor.search_bound(),
        _ => f64::NEG_INFINITY,
    };
    match stage {
        Ok(Stage::Complete) => {}
        Ok(Stage::Unbounded) => return (SearchStatus::RelaxationUnbounded, f64::NEG_INFINITY),
        Ok(_) => {
            return (
                SearchStatus::Limit(LimitReason::Nodes),
                shown_bound.min(best),
            );
        }
        Err(reason) => return (SearchStatus::Limit(reason), shown_bound.min(best)),
    }
    let mut bound = cutoff_bound
        .min(unresolved_bound)
        .max(shown_bound)
        .min(best);
    if best.is_infinite() {
        return match unresolved_bound == f64::INFINITY {
            true => (SearchStatus::Complete, best),
            false => (SearchStatus::Unresolved, bound),
        };
    } else if bound <= margin.below(best, margin.negligible(best)) && unresolved_bound <= bound {
        return (SearchStatus::Unresolved, bound);
    }
    let (accepted, resolution) = (margin.accepted(best), margin.resolution(best));
    if bound >= best - resolution {
        bound = best;
    } else if bound >= margin.below(best, 0.0) {
        // The cutoff is a hair beyond the gap, so that a bound that meets it exactly closes its node.
        bound = bound.max(best - accepted);
    }
    (SearchStatus::Complete, bound)
}

/// The program that presolve makes of a problem, with its cliques, or `None` if it has no point.
fn reduce(
    task: &Task<'_>,
    (problem, integer): (&Problem<'_>, &[bool]),
    (postsolves, pseudocosts): (&mut Vec<Postsolve>, &mut Pseudocosts),
    monitor: &mut Monitor<'_>,
) -> Option<(Program, Cliques)> {
    let settings = presolve::Settings {
        is_quick: task.depth > 0,
        // Dual reductions may lose the planted optimum in favour of another.
        dual_reductions: task.settings.planted.is_none(),
        is_loosened: monitor.options.tolerances().primal > USUAL,
        disabled: task.settings.disabled_reductions,
    };
    let mut interrupted = || monitor.poll().is_err();
    let is_allowed = task.settings.allows(Feature::Presolve);
    let reduced = match is_allowed.then(|| presolve(problem, integer, &settings, &mut interrupted))
    {
        Some(Presolved::Reduced(reduced)) => reduced,
        Some(Presolved::Infeasible) => {
            monitor.work += 10 * problem.matrix.nonzeros() as u64;
            return None;
        }
        _ => {
            *pseudocosts = Pseudocosts::new(problem.columns());
            return Program::unreduced(problem, integer)
                .zip(Some(Cliques::new(&[], integer.len())));
        }
    };
    if reduced.problem.columns() < problem.columns() {
        census::note(Feature::Presolve);
    }
    monitor.work += 4 * reduced.work;
    *pseudocosts = pseudocosts.inherited(&reduced.postsolve.columns);
    postsolves.push(reduced.postsolve);
    let program = Program::new(reduced.problem, reduced.integer, &reduced.implied_integer);
    Some((program, reduced.cliques))
}
