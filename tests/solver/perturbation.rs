//! With perturbation off, the parametric rule alone ends the stalls of the dual method.

use std::ops::ControlFlow;

use inline_lp::{Expression, Method, Model, Options, Phase, Variable, variable};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

fn dual(perturbation: bool) -> Options {
    let options = Options::default().method(Method::Dual).presolve(false);
    options.perturbation(perturbation)
}

/// Rows that hold only near the point of all ones, and no objective.
fn needle(rows: usize, columns: usize) -> Model {
    let (mut model, mut random) = (Model::new(), Xoshiro256PlusPlus::seed_from_u64(1));
    let all: Vec<Variable> = (0..columns)
        .map(|_| model.add_variable(variable().min(0)))
        .collect();
    for _ in 0..rows {
        let terms: [(f64, Variable); 6] = std::array::from_fn(|_| {
            let entry = random.random_range(-2.0..2.0);
            (entry, all[random.random_range(0..columns)])
        });
        let sum: Expression = terms.iter().map(|&(entry, x)| entry * x).sum();
        model.add_constraint(sum.leq(terms.iter().map(|term| term.0).sum::<f64>() + 0.01));
    }
    model
}

/// With no costs, only a perturbation can move the objective.
#[test]
fn no_cost_is_perturbed_on_the_whole_model_or_in_sifting_over_rows() {
    for model in [needle(200, 130), needle(900, 100)] {
        let [perturbed, plain] = [true, false].map(|perturbation| {
            let mut moves = 0;
            let solved = model.solve_watching(&dual(perturbation), |progress| {
                moves += u32::from(progress.phase == Phase::Dual && progress.objective != 0.0);
                ControlFlow::Continue(())
            });
            (moves, *solved.unwrap().stats())
        });
        let (moves, stats) = plain;
        assert!(perturbed.0 > 0 && moves == 0, "{perturbed:?} {plain:?}");
        assert_eq!((stats.recoveries, stats.repairs), (0, 0));
        assert!(stats.longest_stall > 100 && stats.parametric_pivots > 50);
    }
}

/// The dual method meets here the ties on which the textbook primal method cycles.
#[test]
fn the_dual_of_beale_s_example_ends_for_a_thousand_seeds() {
    let path = format!("{}/tests/cases/cycle-beale.lp", env!("CARGO_MANIFEST_DIR"));
    let (primal, mut model) = (Model::read(path).unwrap(), Model::new());
    let rows: Vec<_> = (primal.variables())
        .map(|x| {
            (
                x,
                model.add_constraint(Expression::default().geq(-primal.cost(x))),
            )
        })
        .collect();
    for constraint in primal.constraints() {
        let entries = rows.iter().filter_map(|&(x, row)| {
            let mut all = primal.coefficients();
            let (.., entry) = all.find(|&(c, v, _)| (c, v) == (constraint, x))?;
            Some((row, entry))
        });
        model.add_column(0.0.., primal.constraint_bounds(constraint).1, entries);
    }
    for seed in 0..1000 {
        // There are 35 bases, so more pivots than that repeat one.
        let options = dual(false).scaling(false).seed(seed).iteration_limit(35);
        let best = model.solve_with(&options).unwrap();
        assert!((best.objective() - 0.05).abs() < 1e-12, "seed {seed}");
        assert_eq!(best.stats().dual_iterations, best.stats().iterations);
    }
}

#[test]
fn an_integer_search_leaves_its_stalls_to_the_rule_and_finds_the_same_optimum() {
    let mut model = needle(120, 80);
    let all: Vec<Variable> = model.variables().collect();
    let steps: Vec<Variable> = (0..6)
        .map(|_| model.add_variable(variable().min(0).max(50).integer()))
        .collect();
    for (&step, group) in steps.iter().zip(all.chunks(13)) {
        let sum: Expression = group.iter().copied().sum();
        model.add_constraint((sum - 2.3 * step).leq(0));
    }
    model.minimize(steps.iter().copied().sum::<Expression>());
    let [perturbed, plain] = [true, false].map(|on| model.solve_with(&dual(on)).unwrap());
    assert_eq!(perturbed.objective(), plain.objective());
    let [few, many] = [perturbed, plain].map(|best| best.stats().parametric_pivots);
    assert!(many > 2 * few + 20, "{few} and {many}");
}
