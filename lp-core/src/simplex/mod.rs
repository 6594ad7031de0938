//! The revised simplex method, on a problem whose bounds do not cross.

mod breakpoints;
mod cold;
mod crash;
mod dual;
mod face;
mod plan;
mod pricing;
mod primal;
#[cfg(test)]
mod samples;
mod sifting;
mod stall;
mod state;
mod termination;

pub(crate) use dual::{Budget, Dual};
pub(crate) use face::solve_on_face;
pub(crate) use primal::run as run_primal;
pub(crate) use state::{Basic, Freedom, Tableau, Variables, resting_vertex};
pub(crate) use termination::{SimplexHalt, SimplexProof, Termination};

use crate::control::Monitor;
use crate::problem::tolerance::Tolerances;
use crate::problem::{Problem, Status, Vertex};
use plan::{Opening, Plan};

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
pub(crate) struct SimplexRun {
    pub(crate) ending: Result<SimplexProof, SimplexHalt>,
    pub(crate) vertex: Vertex,
    /// Whether an optimum leans on the tolerances, so that tighter ones would move it.
    pub(crate) rough: bool,
    /// Whether the run ended in phase 2.
    pub(crate) feasible: bool,
}

pub(crate) fn solve(
    problem: &Problem<'_>,
    start: Start<'_>,
    tolerances: Tolerances,
    monitor: &mut Monitor<'_>,
) -> SimplexRun {
    let (statuses, opening) = match start {
        Start::Cold => return cold::solve(problem, tolerances, monitor),
        Start::Warm(statuses) | Start::Changed(statuses) => (statuses, Opening::DualIfSuited),
        Start::Primal(statuses) => (statuses, Opening::PrimalOnly),
    };
    let mut tableau = Tableau::new(problem, statuses.iter().copied());
    if matches!(start, Start::Changed(_)) {
        tableau.variables.leave_far_bounds();
    }
    Plan::new(opening).solve(&mut tableau, tolerances, monitor)
}
