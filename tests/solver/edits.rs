//! Changing a model and going on from the last basis.

use inline_lp::{Constraint, Expression, Model, Options, Solution, SolveError, Solver, Variable};

use crate::oracle::certificate;
use crate::support::data::{Collection, PAPER};
use crate::support::generate::{Generator, Shape};
use crate::support::program::Program;
use crate::support::{Check, Setup, ensure, for_each, solve_checked};

/// Makes one change of any kind. New limits lie near the last optimum, on either side of it.
fn edit(model: &mut Model, last: &Solution, generator: &mut Generator) {
    let variables: Vec<Variable> = model.variables().collect();
    let rows: Vec<Constraint> = model.constraints().collect();
    let variable = generator.pick(&variables);
    let shift = generator.integer(-2..=2);
    // Whatever was added since the last optimum reads as NaN.
    let near = |value: f64| {
        if value.is_nan() {
            shift
        } else {
            value.round() + shift
        }
    };
    match generator.below(9) {
        0 => model.set_bounds(
            variable,
            generator.limits(near(last.value(variable)), 2).pair(),
        ),
        1 if !rows.is_empty() => {
            let row = generator.pick(&rows);
            model.set_constraint_bounds(row, generator.limits(near(last.activity(row)), 2).pair());
        }
        2 if !rows.is_empty() => {
            let row = generator.pick(&rows);
            let (lower, upper) = model.constraint_bounds(row);
            if lower.is_finite() || upper.is_finite() {
                model.set_rhs(row, near(last.activity(row)));
            }
        }
        3 => {
            let terms = generator.line(variables.len()).into_iter().zip(&variables);
            let sum: Expression = terms.map(|(a, x)| a * x).sum();
            let limits = generator.limits(near(last.value(&sum)), 1);
            model.add_constraint(sum.between(limits.lower, limits.upper));
        }
        4 => {
            let entries = rows.iter().copied().zip(generator.line(rows.len()));
            model.add_column(
                generator.limits(shift, 2).pair(),
                generator.integer(-6..=6),
                entries,
            );
        }
        5 => {
            let objective = variables.iter().map(|&x| model.cost(x) * x);
            model.maximize(objective.sum::<Expression>());
        }
        6 if !rows.is_empty() => model.remove_constraint(generator.pick(&rows)),
        7 if !rows.is_empty() => {
            model.set_coefficient(generator.pick(&rows), variable, generator.integer(-3..=3));
        }
        _ => model.set_cost(variable, model.cost(variable) + generator.integer(-6..=6)),
    }
}

/// Edits and solves again and again. An edit that leaves no optimum is checked, then undone.
fn stays_equal_to_cold(
    mut model: Model,
    setup: Setup,
    steps: u32,
    mut generator: Generator,
) -> Check {
    let options = setup.options();
    let mut last = model
        .solve_with(&options)
        .map_err(|error| error.to_string())?;
    let mut solver = Solver::new(options.clone());
    for step in 0..steps {
        let mut edited = model.clone();
        for _ in 0..generator.pick(&[1, 1, 1, 2, 4]) {
            edit(&mut edited, &last, &mut generator);
        }
        let result = edited.solve_from(last.basis(), &options);
        let warm = certificate::verdict(&edited, &result)
            .map_err(|fault| format!("step {step}, {setup:?}, warm: {fault}"))?;
        let cold = solve_checked(&Program::of(&edited).model(), Setup::DEFAULT)?;
        ensure!(
            warm.agrees(cold, 1.0),
            "step {step}, {setup:?}: {warm:?} warm, {cold:?} cold"
        );
        let kept = certificate::verdict(&edited, &solver.solve(&edited))
            .map_err(|fault| format!("step {step}, {setup:?}, Solver: {fault}"))?;
        ensure!(
            kept.agrees(cold, 1.0),
            "step {step}, {setup:?}: {kept:?} from the Solver, {cold:?} cold"
        );
        if let Ok(solution) = result {
            (model, last) = (edited, solution);
        }
    }
    Ok(())
}

#[test]
fn any_sequence_of_edits_gives_the_same_answer_warm_as_cold() {
    for_each(0..320, |seed| {
        let mut generator = Generator::new(seed);
        let most = generator.pick(&[4, 12, 40]);
        let model = generator.solvable(most).model();
        stays_equal_to_cold(model, Setup::numbered(seed), 15, generator)
    });
}

#[test]
#[ignore = "needs the problem sets and a release build"]
fn edits_to_the_papers_problems_give_the_same_answer_warm_as_cold() {
    let netlib = Collection::netlib();
    for_each(PAPER, |name| {
        stays_equal_to_cold(netlib.read(name), Setup::DEFAULT, 12, Generator::new(0))
    });
}

fn solved(seed: u64) -> (Model, Solution) {
    let model = Generator::new(seed)
        .program(30, 40, Shape::Solvable)
        .model();
    let solution = model.solve().unwrap();
    (model, solution)
}

#[test]
fn an_optimal_basis_needs_no_pivot_even_after_presolve() {
    for_each(0..100, |seed| {
        let (model, first) = solved(seed);
        let again = model
            .solve_from(first.basis(), &Options::default())
            .unwrap();
        ensure!(again.stats().iterations == 0, "{:?}", again.stats());
        Ok(())
    });
}

#[test]
fn a_cut_is_met_by_the_dual_simplex_and_a_new_cost_by_the_primal() {
    let (mut dual, mut primal) = (0, 0);
    for_each(0..60, |seed| {
        let (model, first) = solved(seed);
        let Some(inside) = model.variables().find(|&x| {
            let (lower, upper) = model.bounds(x);
            lower + 0.1 < first.value(x) && first.value(x) < upper
        }) else {
            return Ok(());
        };
        let (mut cut, mut repriced) = (model.clone(), model.clone());
        cut.add_constraint(inside.leq(first.value(inside) - 0.1));
        if let Ok(second) = cut.solve_from(first.basis(), &Options::default()) {
            let stats = second.stats();
            ensure!(
                stats.iterations == stats.dual_iterations,
                "after a cut: {stats:?}"
            );
            dual += stats.iterations;
        }
        repriced.set_cost(inside, model.cost(inside) + 5.0);
        if let Ok(second) = repriced.solve_from(first.basis(), &Options::default()) {
            let stats = second.stats();
            ensure!(
                stats.iterations == stats.phase2_iterations,
                "after a cost: {stats:?}"
            );
            primal += stats.iterations;
        }
        Ok(())
    });
    assert!(dual > 20 && primal > 20, "{dual} and {primal} pivots");
}

#[test]
fn a_basis_from_an_unrelated_model_gives_the_right_answer() {
    for_each(0..300, |seed| {
        let mut generator = Generator::new(seed);
        let (model, other) = (generator.any(12).model(), generator.solvable(8).model());
        let foreign = other.solve().unwrap();
        let result = model.solve_from(foreign.basis(), &Setup::numbered(seed).options());
        certificate::verdict(&model, &result).map(drop)
    });
}

#[test]
fn one_solver_gives_the_right_answer_for_unrelated_models() {
    for_each(0..40, |seed| {
        let mut generator = Generator::new(seed);
        let mut solver = Solver::new(Setup::numbered(seed).options());
        (0..20).try_for_each(|_| {
            let most = generator.pick(&[2, 4, 12]);
            let model = generator.any(most).model();
            certificate::verdict(&model, &solver.solve(&model)).map(drop)
        })
    });
}

#[test]
fn a_solver_meets_edits_with_few_pivots_and_few_recoveries() {
    let (mut warm, mut cold, mut recoveries) = (0, 0, 0);
    for seed in 0..30 {
        let (mut model, mut last) = solved(seed);
        let (mut solver, mut generator) = (Solver::default(), Generator::new(seed));
        solver.solve(&model).unwrap();
        for _ in 0..10 {
            edit(&mut model, &last, &mut generator);
            let Ok(next) = solver.solve(&model) else {
                break;
            };
            warm += next.stats().iterations;
            recoveries += next.stats().recoveries;
            cold += model.solve().unwrap().stats().iterations;
            let again = *solver.solve(&model).unwrap().stats();
            assert_eq!(again.iterations, 0, "seed {seed}");
            last = next;
        }
    }
    assert!(3 * warm < cold, "{warm} pivots warm and {cold} cold");
    // An edit seldom makes the basis singular, but each that the engine was not told of would
    // fail the check.
    assert!(recoveries < 5, "{recoveries} recoveries");
}

#[test]
fn a_solver_keeps_its_factors_across_a_change_of_bounds() {
    let (mut model, first) = solved(1);
    let mut solver = Solver::default();
    solver.solve(&model).unwrap();
    solver.solve(&model).unwrap();
    let variable = model.variables().next().unwrap();
    model.set_bounds(variable, first.value(variable)..=first.value(variable));
    assert_eq!(solver.solve(&model).unwrap().stats().factorizations, 0);
}

#[test]
fn a_solver_that_a_limit_stopped_goes_on_at_the_next_call() {
    let (model, best) = solved(2);
    let mut solver = Solver::new(Options::default().iteration_limit(5));
    let results = (0..100).map(|_| solver.solve(&model));
    let mut results = results.enumerate();
    let ended = results.find(|(_, result)| !matches!(result, Err(SolveError::Limit(_))));
    let (calls, result) = ended.expect("the solves make progress");
    assert!(calls > 0);
    assert!((result.unwrap().objective() - best.objective()).abs() < 1e-6);
}
