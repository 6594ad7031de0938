//! Solving with no basis to start from.
//!
//! A solve begins at a crash basis, on a working set if the problem is wide. Most end there. One
//! that proves costly stops, makes a PDHG estimate of the optimum, and begins again from that.

mod crossover;
mod trigger;

use super::crash;
use super::sifting::{Sifting, is_wide};
use super::state::Tableau;
use super::{Halt, Monitor, Outcome, Plan, finish};
use crate::control::{Method, Rule};
use crate::problem::tolerance::Tolerances;
use crate::problem::{Problem, Status};
pub(super) use trigger::PdhgTrigger;

pub(super) fn solve(
    problem: &Problem<'_>,
    tolerances: Tolerances,
    monitor: &mut Monitor<'_>,
) -> Outcome {
    let options = monitor.options;
    let partial =
        options.partial_pricing && matches!(options.rule, Rule::Parametric | Rule::SteepestEdge);
    let wide = partial && is_wide(problem);
    let dual = options.method == Method::Dual;
    let crashed = |problem: &Problem<'_>| Tableau::new(problem, crash::crash(problem).into_iter());
    let pdhg_trigger = PdhgTrigger::new(problem, monitor);
    monitor.pdhg_trigger = partial.then_some(pdhg_trigger);
    let first = if dual {
        let mut statuses = crash::resting_statuses(problem);
        statuses.resize(problem.columns() + problem.rows(), Status::Basic);
        monitor.pdhg_trigger = None;
        let mut tableau = Tableau::new(problem, statuses.into_iter());
        finish(&mut tableau, Plan::COLD_DUAL, tolerances, monitor)
    } else if wide {
        Sifting::cheapest(problem, options.seed).solve(|part, _| crashed(part), tolerances, monitor)
    } else {
        finish(&mut crashed(problem), Plan::COLD, tolerances, monitor)
    };
    monitor.pdhg_trigger = None;
    if first.ending != Err(Halt::Costly) {
        return first;
    }

    let estimate = crate::pdhg::estimate(problem, pdhg_trigger.passes(monitor), || {
        monitor.report();
        monitor.permit().is_ok()
    });
    if let Err(halt) = monitor.permit() {
        return Outcome {
            ending: Err(halt),
            ..first
        };
    }
    if !estimate.is_usable() && !wide {
        let mut tableau = Tableau::new(problem, first.vertex.statuses().into_iter());
        return finish(&mut tableau, Plan::COLD, tolerances, monitor);
    }
    let second = crossover::solve(problem, estimate, tolerances, monitor);
    let standing = |outcome: &Outcome| {
        if outcome.feasible {
            problem.objective(&outcome.vertex.values)
        } else {
            f64::INFINITY
        }
    };
    // A limit returns the best point so far, which may be from before the new start.
    if matches!(second.ending, Err(Halt::Limit(_))) && standing(&first) < standing(&second) {
        return Outcome {
            ending: second.ending,
            ..first
        };
    }
    second
}
