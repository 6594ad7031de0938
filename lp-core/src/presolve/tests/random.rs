//! Properties over seeded random problems.

use std::collections::HashMap;
use std::mem::discriminant;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::check::{assert_dual_feasible, assert_feasible, assert_nonsingular, assert_placed};
use super::generate::{Generator, INF};
use super::*;

const SEEDS: u64 = 4000;

/// Runs a property on each seed, with a size of problem, and names the seeds that fail.
fn for_each_seed(mut property: impl FnMut(&mut Generator, usize)) {
    let fails = |&seed: &u64| {
        let size = [3, 6, 10, 25][seed as usize % 4];
        catch_unwind(AssertUnwindSafe(|| {
            property(&mut Generator::new(seed), size)
        }))
        .is_err()
    };
    let failed: Vec<u64> = (0..SEEDS).filter(fails).take(10).collect();
    assert!(failed.is_empty(), "failed for the seeds {failed:?}");
}

#[test]
fn the_generator_reaches_every_kind_of_step() {
    let mut counts = HashMap::new();
    for_each_seed(|generator, size| {
        if let Some((_, stack)) = reduced(&generator.planted(size, INF).0) {
            for (step, _) in stack.backwards() {
                counts.entry(discriminant(&step)).or_insert((0, step)).0 += 1;
            }
        }
    });
    assert_eq!(counts.len(), 11, "{counts:#?}");
    assert!(
        counts.values().all(|&(count, _)| count >= 40),
        "{counts:#?}"
    );
}

#[test]
fn an_optimum_comes_back_with_its_duals_and_an_optimal_basis() {
    for_each_seed(|generator, size| {
        let (problem, objective) = generator.planted(size, INF);
        if let Some(vertex) = restored_optimum(&problem) {
            assert_nonsingular(&problem, &vertex);
            assert_placed(&problem, &vertex);
            assert_feasible(&problem, &vertex);
            assert_dual_feasible(&problem, &vertex);
            assert_close(problem.objective(&vertex.values), objective);
            assert_eq!(iterations_from(&problem, &vertex), 0);
        }
    });
}

#[test]
fn units_do_not_change_the_optimum() {
    for_each_seed(|generator, size| {
        let (mut problem, objective) = generator.planted(size, INF);
        generator.rescale(&mut problem);
        // Only presolve and postsolve see the costs in their odd unit.
        let unit = generator.pick(&[1e-9, 1.0, 1e9]);
        let times =
            |numbers: &[f64], factor| numbers.iter().map(|x| x * factor).collect::<Vec<_>>();
        let mut priced = problem.clone();
        priced.costs = times(&problem.costs, unit).into();
        if let Some((mut smaller, stack)) = reduced(&priced) {
            smaller.costs = times(&smaller.costs, unit.recip()).into();
            let mut vertex = optimal_vertex(&smaller);
            vertex.duals = times(&vertex.duals, unit);
            vertex = postsolve(&priced, &stack, vertex);
            vertex.duals = times(&vertex.duals, unit.recip());
            assert_close(verified_objective(&problem, vertex), objective);
        }
    });
}

#[test]
fn huge_bounds_do_not_swamp_the_optimum() {
    for_each_seed(|generator, size| {
        let far = generator.pick(&[1e12, 1e15, 1e19]);
        let (problem, objective) = generator.planted(size, far);
        if let Some(vertex) = restored_optimum(&problem) {
            assert_close(verified_objective(&problem, vertex), objective);
        }
    });
}

#[test]
fn huge_penalties_do_not_swamp_the_costs() {
    for_each_seed(|generator, size| {
        let (mut problem, objective) = generator.planted(size, INF);
        let penalty = generator.pick(&[1e6, 1e9]) / 3.0;
        generator.add_penalties(&mut problem, penalty);
        if let Some(vertex) = restored_optimum(&problem) {
            assert_close(verified_objective(&problem, vertex), objective);
        }
    });
}

fn optimal_objective(problem: &Problem) -> Option<f64> {
    match solve_plainly(problem, Options::default()) {
        CheckedAnswer::Optimal(optimum) => Some(optimum.objective),
        _ => None,
    }
}

#[test]
fn presolve_agrees_with_the_simplex_on_whether_there_is_an_optimum() {
    let mut denied = 0;
    for_each_seed(|generator, size| {
        let mut problem = generator.planted(size, INF).0;
        generator.disturb(&mut problem);
        let expected = optimal_objective(&problem);
        match presolved(&problem) {
            Presolved::Unchanged => {}
            Presolved::NoOptimum => {
                assert_eq!(expected, None);
                denied += 1;
            }
            Presolved::Reduced { problem, .. } => {
                let found = optimal_objective(&problem);
                assert_eq!(found.is_some(), expected.is_some());
                assert_close(found.unwrap_or(0.0), expected.unwrap_or(0.0));
            }
        }
    });
    assert!(denied > 100);
}

#[test]
fn a_stopped_solve_comes_back_basic_and_as_feasible_as_it_was() {
    let mut stops = [0, 0];
    for_each_seed(|generator, size| {
        let problem = generator.planted(2 * size, INF).0;
        let Some((smaller, stack)) = reduced(&problem) else {
            return;
        };
        // A stop of the dual method is feasible only by being moved into its bounds, off its vertex.
        let options = Options::default().method(crate::control::Method::Primal);
        let options = options.iteration_limit(generator.below(4) as u64);
        if let CheckedAnswer::Limit {
            feasible,
            mut vertex,
            ..
        } = solve_plainly(&smaller, options)
        {
            let before = smaller.objective(&vertex.values);
            vertex = postsolve(&problem, &stack, vertex);
            assert_nonsingular(&problem, &vertex);
            if feasible {
                assert_placed(&problem, &vertex);
                assert_feasible(&problem, &vertex);
                assert_close(problem.objective(&vertex.values), before);
            }
            stops[usize::from(feasible)] += 1;
        }
    });
    assert!(stops.iter().all(|&count| count > 40), "{stops:?}");
}
