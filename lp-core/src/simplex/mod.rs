//! The revised simplex method, on a problem whose bounds do not cross.

mod breakpoints;
mod cold;
mod crash;
mod dual;
mod face;
mod monitor;
mod pricing;
mod primal;
#[cfg(test)]
mod samples;
mod sifting;
mod state;

pub(crate) use dual::{Budget, Dual, DualEnd};
pub(crate) use face::solve_on_face;
pub(crate) use monitor::{Fork, Monitor};
pub(crate) use primal::run as run_primal;
pub(crate) use state::{Basic, Freedom, Tableau, Variables, resting_vertex};

use crate::control::LimitReason;
use crate::problem::tolerance::{DRIFT, Tolerances};
use crate::problem::{Problem, Status, Vertex};

/// How a problem was decided. Nothing here is verified yet.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ending {
    Optimal,
    /// With a Farkas multiplier for each row.
    Infeasible(Vec<f64>),
    /// With a ray, by column, from the feasible vertex.
    Unbounded(Vec<f64>),
}

/// Why a run stopped with the problem undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Limit(LimitReason),
    /// Rounding got the better of it, in the way described.
    Trouble(&'static str),
    /// A round of a working set is over. This never leaves the module.
    Paused,
    /// The solve has proved costly enough to start again from a PDHG estimate. Nor does this.
    Costly,
}

/// Where a run starts.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Start<'a> {
    /// From a crash basis.
    Cold,
    /// From the statuses of the columns and then the rows, by the dual method if that suits them.
    Warm(&'a [Status]),
    /// The same, from statuses that were found under other bounds.
    Changed(&'a [Status]),
    /// From such statuses, by the primal method.
    Primal(&'a [Status]),
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) ending: Result<Ending, Halt>,
    pub(crate) vertex: Vertex,
    /// Whether an optimum leans on the tolerances, so that tighter ones would move it.
    pub(crate) rough: bool,
    /// Whether the run ended in phase 2.
    pub(crate) feasible: bool,
}

/// Which methods a run may use.
#[derive(Clone, Copy, Debug)]
struct Plan {
    /// The dual method from the start, if the basis suits it.
    dual_first: bool,
    /// The same even if it does not, by way of dual phase 1.
    dual_phase1: bool,
    /// The dual method to remove what infeasibility the primal method leaves.
    dual_last: bool,
    /// The iteration count after which the primal method pauses at its next progress.
    pause_after: Option<u64>,
}

impl Plan {
    const COLD: Self = Self {
        dual_first: false,
        dual_phase1: false,
        dual_last: true,
        pause_after: None,
    };

    const COLD_DUAL: Self = Self {
        dual_first: true,
        dual_phase1: true,
        ..Self::COLD
    };
}

pub(crate) fn solve(
    problem: &Problem<'_>,
    start: Start<'_>,
    tolerances: Tolerances,
    monitor: &mut Monitor<'_>,
) -> Outcome {
    let (statuses, dual) = match start {
        Start::Cold => return cold::solve(problem, tolerances, monitor),
        Start::Warm(statuses) | Start::Changed(statuses) => (statuses, true),
        Start::Primal(statuses) => (statuses, false),
    };
    let plan = Plan {
        dual_first: dual,
        dual_phase1: false,
        dual_last: dual,
        pause_after: None,
    };
    let mut tableau = Tableau::new(problem, statuses.iter().copied());
    if matches!(start, Start::Changed(_)) {
        tableau.variables.leave_far_bounds();
    }
    finish(&mut tableau, plan, tolerances, monitor)
}

fn finish(
    tableau: &mut Tableau,
    plan: Plan,
    tolerances: Tolerances,
    monitor: &mut Monitor<'_>,
) -> Outcome {
    let ending = decide(tableau, plan, tolerances, monitor);
    let tight = tolerances.tightened();
    let rough = ending == Ok(Ending::Optimal)
        && (tableau.primal_infeasibility() > tight.primal
            || tableau.dual_infeasibility() > tight.dual);
    let vertex = tableau.vertex();
    Outcome {
        ending,
        vertex,
        rough,
        feasible: tableau.feasible,
    }
}

/// Runs the two methods in turn until the vertex itself, with every variable off the basis
/// exactly on its bound, bears the ending out.
fn decide(
    tableau: &mut Tableau,
    plan: Plan,
    tolerances: Tolerances,
    monitor: &mut Monitor<'_>,
) -> Result<Ending, Halt> {
    const MOST_ROUNDS: usize = 8;
    tableau.refactorize(monitor)?;
    let mut try_dual = plan.dual_first;
    for round in 1.. {
        let use_dual = try_dual
            && (plan.dual_phase1 && round == 1
                || tableau.primal_infeasibility() > tolerances.primal);
        let ending = match if use_dual {
            run_dual(tableau, plan.dual_phase1 && round == 1, tolerances, monitor)?
        } else {
            None
        } {
            Some(ending) => ending,
            None => primal::run(tableau, monitor, tolerances, plan.pause_after)?,
        };
        if ending != Ending::Optimal {
            return Ok(ending);
        }
        if tableau.variables.settle() {
            tableau.compute_values();
        }
        if round == MOST_ROUNDS || tableau.primal_infeasibility() <= tolerances.primal {
            break;
        }
        try_dual = plan.dual_last;
    }
    Ok(Ending::Optimal)
}

/// Runs the dual method, if the basis suits it or this is a `cold` start. Returns the ending if it
/// is sure of one. Otherwise it leaves fresh values for the primal method to go on from.
fn run_dual(
    tableau: &mut Tableau,
    cold: bool,
    tolerances: Tolerances,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Ending>, Halt> {
    tableau.price_objective();
    let suits = dual::is_dual_feasible_after_flips(tableau, DRIFT * tolerances.dual);
    if !suits && !cold {
        return Ok(None);
    }
    let (mut dual, mut budget) = (Dual::new(tableau, monitor.options.seed), Budget::UNLIMITED);
    if cold {
        // From the basis of logicals, the first weights are exact.
        dual.trust_weights(true);
        budget.perturb_after = 0;
    }
    let phase1 = if suits {
        Ok(())
    } else {
        dual.run_phase1(tableau, monitor, tolerances, budget)
    };
    match phase1.and_then(|()| dual.run(tableau, monitor, tolerances, budget)) {
        Ok(DualEnd::Infeasible) => {
            let mut multipliers = vec![0.0; tableau.rows()];
            dual.farkas()
                .for_each(|(row, entry)| multipliers[row] = entry);
            Ok(Some(Ending::Infeasible(multipliers)))
        }
        Ok(_)
            if !dual.was_shifted
                && tableau.factor.has_few_updates()
                && tableau.dual_infeasibility() <= tolerances.dual =>
        {
            Ok(Some(Ending::Optimal))
        }
        Ok(_) | Err(Halt::Trouble(_)) => tableau.refactorize(monitor).map(|_| None),
        Err(halt) => Err(halt),
    }
}
