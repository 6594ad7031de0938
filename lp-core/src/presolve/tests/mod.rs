//! Presolve and postsolve together, held against known optima and against solving without them.

mod check;
mod data;
mod generate;
mod random;
mod shapes;

use super::{PostsolveStack, Presolved, presolve};
use crate::control::{Deadline, Monitor, Options};
use crate::presolve::postsolve;
use crate::problem::{Problem, Vertex};
use crate::scale::Scaling;
use crate::simplex::{self, SimplexProof, Start};
use crate::solve::attempt_until_verified;
use crate::verify::{CheckedAnswer, check_optimum};

fn presolved(problem: &Problem) -> Presolved {
    presolve(problem, &Options::default(), &Deadline::after(None))
}

/// The reduced problem and its postsolve stack, unless the problem is left as it is.
fn reduced(problem: &Problem) -> Option<(Problem<'static>, PostsolveStack)> {
    match presolved(problem) {
        Presolved::Reduced { problem, stack } => Some((problem, stack)),
        Presolved::Unchanged => None,
        Presolved::NoOptimum => panic!("presolve denies that there is an optimum"),
    }
}

/// The simplex method's answer, as a reduced problem gets it.
fn solve_plainly(problem: &Problem, options: Options) -> CheckedAnswer {
    attempt_until_verified(problem, None, &mut Monitor::new(&options)).0
}

/// The postsolved optimum, with no help from the driver's fallback. `None` if nothing is removed.
fn restored_optimum(problem: &Problem) -> Option<Vertex> {
    let (smaller, stack) = reduced(problem)?;
    Some(postsolve(problem, &stack, optimal_vertex(&smaller)))
}

fn optimal_vertex(problem: &Problem) -> Vertex {
    match solve_plainly(problem, Options::default()) {
        CheckedAnswer::Optimal(optimum) => optimum.vertex,
        other => panic!("there should be an optimum: {other:?}"),
    }
}

/// The objective at a vertex that passes the solver's own check.
fn verified_objective(problem: &Problem, vertex: Vertex) -> f64 {
    let checked = check_optimum(problem, vertex, Options::default().tolerances());
    checked.map_err(|(fault, _)| fault).unwrap().objective
}

/// The iterations that the simplex method needs from this vertex's basis, before any polish.
fn iterations_from(problem: &Problem, vertex: &Vertex) -> u64 {
    let options = Options::default();
    let (mut monitor, deadline) = (Monitor::new(&options), Deadline::after(None));
    let scaled = Scaling::choose(problem, &deadline).apply(problem);
    let start = Start::Warm(&vertex.statuses());
    let outcome = simplex::solve(&scaled, start, options.tolerances(), &mut monitor);
    assert_eq!(outcome.ending, Ok(SimplexProof::Optimal));
    monitor.stats.iterations
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    let error = (found - expected).abs();
    assert!(
        error <= 1e-7 * expected.abs().max(1.0),
        "{found} should be {expected}"
    );
}
