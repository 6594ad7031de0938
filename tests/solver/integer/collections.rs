//! The published integer programs against their table of answers.

use inline_lp::{LimitReason, SolveError};

use super::*;
use crate::support::data::Collection;
use crate::support::{ensure, for_each};

/// The table's values are within this share of the optimum.
const GAP: f64 = 1e-4;

/// The limit is one of work, so that the quick problems are the same on every machine.
const ITERATIONS: u64 = 10_000;

#[test]
#[ignore = "needs the problem sets and a release build"]
fn the_quick_programs_are_solved_and_no_bound_is_false() {
    let (collection, mut solved) = (Collection::open("mip", 90), 0);
    for_each(collection.names(), |name| {
        let (model, listed) = (collection.read(name), collection.listed(name));
        let options = Options::default().gap(GAP).iteration_limit(ITERATIONS);
        let (is_solved, bound, best) = match model.solve_with(&options) {
            Ok(best) => (true, best.bound(), Some(best)),
            Err(SolveError::Infeasible(_)) => (true, f64::INFINITY, None),
            Err(SolveError::Limit(limit)) if limit.reason() == LimitReason::Iterations => {
                (false, limit.bound(), limit.into_solution())
            }
            Err(error) => return Err(error.to_string()),
        };
        solved += usize::from(is_solved);
        let Some(optimum) = listed else {
            ensure!(best.is_none(), "a point of an infeasible problem");
            return Ok(());
        };
        let found = best.map_or(f64::INFINITY, |best| checked(&model, &best));
        let (noise, gap) = (1e-6 * optimum.abs().max(1.0), 1.001 * GAP * optimum.abs());
        ensure!(
            bound <= optimum + noise,
            "the bound {bound} is beyond {optimum}"
        );
        ensure!(found >= optimum - gap - noise, "{found} is below {optimum}");
        ensure!(
            !is_solved || found <= optimum + gap + noise,
            "{found}, not {optimum}"
        );
        Ok(())
    });
    assert!(solved >= 45, "{solved}");
}
