//! The paper's claims, checked at every pivot of the loop itself.

use std::collections::HashSet;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::control::{ColumnNorm, Options, Rule, UpdateScheme};
use crate::problem::Problem;
use crate::simplex::pricing::Schedule;
use crate::simplex::samples::{degenerate_cone, problem, random_problem, slack_tableau};

const NORMS: [ColumnNorm; 4] = [
    ColumnNorm::Euclidean,
    ColumnNorm::PositiveSum,
    ColumnNorm::LargestPositive,
    ColumnNorm::LargestMagnitude,
];
const SCHEMES: [UpdateScheme; 3] = [
    UpdateScheme::PivotRow,
    UpdateScheme::ReducedCosts,
    UpdateScheme::Multipliers,
];

/// Runs from the slack basis, showing `before` each iteration's state, column and θ, until it
/// returns false or the run ends.
fn walk(
    problem: &Problem<'_>,
    options: &Options,
    mut before: impl FnMut(&Primal<'_, '_>, usize, f64) -> bool,
) -> Option<SimplexProof> {
    let mut monitor = Monitor::new(options);
    let mut tableau = slack_tableau(problem, &mut monitor);
    let tolerances = options.tolerances();
    let mut costs = PhaseCosts::new(problem.rows());
    costs.reset(&mut tableau, tolerances.primal, tolerances.primal);
    let mut primal = Primal::new(&mut tableau, &mut monitor, tolerances, costs);
    loop {
        if let Some((variable, theta)) = primal.pricer.choose()
            && !before(&primal, variable, theta)
        {
            return None;
        }
        if let Some(ending) = primal.iterate().unwrap() {
            return Some(ending);
        }
    }
}

fn entering_columns(problem: &Problem<'_>, options: &Options) -> Vec<usize> {
    let mut columns = Vec::new();
    let ending = walk(problem, options, |_, variable, _| {
        columns.push(variable);
        true
    });
    assert_eq!(ending, Some(SimplexProof::Optimal));
    columns
}

fn printed(seed: u64) -> Options {
    Options::default().rule(Rule::Parametric1988).seed(seed)
}

/// The reduced costs of any cost row at the tableau's basis, priced afresh.
fn reduced(tableau: &Tableau, costs: Vec<f64>) -> Vec<f64> {
    let mut tableau = tableau.clone();
    tableau.variables.costs = costs;
    tableau.price_objective();
    tableau.reduced_costs
}

#[test]
fn theta_falls_strictly_and_the_parametric_costs_stay_optimal() {
    let (mut pivots, mut blocked) = (0, 0);
    for seed in 0..150 {
        let options = printed(seed)
            .column_norm(NORMS[seed as usize % 4])
            .update_scheme(SCHEMES[seed as usize % 3]);
        let (mut drawn, mut last_theta, mut last_objective) = (None, f64::INFINITY, f64::NAN);
        let ending = walk(
            &random_problem(seed, 0.7),
            &options,
            |primal, entering, theta| {
                let (tableau, variables) = (&*primal.tableau, &primal.tableau.variables);
                let second_cost = |j: usize| {
                    if variables.freedom[j].can_move() {
                        primal.pricer.second_cost(tableau, j)
                    } else {
                        0.0
                    }
                };
                let drawn: &Vec<f64> =
                    drawn.get_or_insert_with(|| (0..variables.len()).map(second_cost).collect());
                let parametric = variables
                    .costs
                    .iter()
                    .zip(drawn)
                    .map(|(c, d)| c + theta * d)
                    .collect();
                let parametric = reduced(tableau, parametric);
                for (variable, &cost) in parametric.iter().enumerate() {
                    assert!(
                        variables.freedom[variable].gain(cost) < 1e-9,
                        "seed {seed}: c̄ + θd̄ is {cost} for {variable}"
                    );
                }
                assert!(
                    parametric[entering].abs() < 1e-9,
                    "seed {seed}: the entering column is not the one at zero"
                );
                assert!(
                    theta < last_theta,
                    "seed {seed}: θ went from {last_theta} to {theta}"
                );
                pivots += 1;
                blocked += usize::from(tableau.objective() == last_objective);
                (last_theta, last_objective) = (theta, tableau.objective());
                true
            },
        );
        assert_eq!(ending, Some(SimplexProof::Optimal));
    }
    assert!(
        pivots > 1500 && blocked > 500,
        "too easy to mean much: {blocked} of {pivots} pivots blocked"
    );
}

#[test]
fn the_three_update_schemes_choose_the_same_columns() {
    for seed in 0..100 {
        let problem = random_problem(seed, 0.5);
        let [first, second, third] =
            SCHEMES.map(|scheme| entering_columns(&problem, &printed(seed).update_scheme(scheme)));
        assert_eq!((&first, &first), (&second, &third), "seed {seed}");
    }
}

#[test]
fn rescaling_columns_does_not_change_the_entering_column() {
    let mut dantzig_differed = 0;
    for seed in 0..100 {
        let problem = random_problem(seed, 0.0);
        let (mut rescaled, mut random) =
            (problem.clone(), Xoshiro256PlusPlus::seed_from_u64(!seed));
        for column in 0..problem.columns() {
            let factor = 10_f64.powf(random.random_range(-2.0..2.0));
            let span =
                problem.matrix.starts[column] as usize..problem.matrix.starts[column + 1] as usize;
            rescaled.matrix.values.to_mut()[span]
                .iter_mut()
                .for_each(|value| *value *= factor);
            rescaled.costs.to_mut()[column] *= factor;
            rescaled.column_upper.to_mut()[column] /= factor;
        }
        let same = |options: Options| {
            entering_columns(&problem, &options) == entering_columns(&rescaled, &options)
        };
        assert!(
            NORMS
                .into_iter()
                .all(|norm| same(printed(seed).column_norm(norm))),
            "seed {seed}"
        );
        dantzig_differed += usize::from(!same(Options::default().rule(Rule::Dantzig)));
    }
    assert!(
        dantzig_differed > 80,
        "the textbook rule depends on units, and the test should see that"
    );
}

/// Hall and McKinnon's example, which cycles when ties go to the largest pivot.
fn cycling_problem() -> Problem<'static> {
    let rows = [vec![0.4, 0.2, -1.4, -0.2], vec![-7.8, -1.4, 7.8, 0.4]];
    problem(
        vec![-2.3, -2.15, 13.55, 0.4],
        vec![f64::INFINITY; 4],
        &rows,
        vec![0.0; 2],
    )
}

/// Runs until a basis comes round again, which gives `None`.
fn walk_without_repeating(problem: &Problem<'_>, options: &Options) -> Option<SimplexProof> {
    let mut seen = HashSet::new();
    walk(problem, options, |primal, _, _| {
        let mut basis = primal.tableau.basis.clone();
        basis.sort_unstable();
        // An iteration that only refreshes the numbers shows the same basis twice.
        primal.fresh && !seen.is_empty() || seen.insert(basis)
    })
}

#[test]
fn the_textbook_rule_repeats_a_basis_where_the_parametric_rules_do_not() {
    assert_eq!(
        walk_without_repeating(&cycling_problem(), &Options::default().rule(Rule::Dantzig)),
        None
    );
    for rule in [Rule::Parametric, Rule::Parametric1988] {
        for seed in 0..100 {
            let ending = walk_without_repeating(
                &cycling_problem(),
                &Options::default().rule(rule).seed(seed),
            );
            assert!(
                matches!(ending, Some(SimplexProof::Unbounded(_))),
                "{rule}, seed {seed}: {ending:?}"
            );
        }
    }
}

#[test]
fn edge_weights_equal_the_lengths_of_the_edges() {
    for seed in 0..40 {
        let problem = random_problem(seed, 0.5);
        let ending = walk(&problem, &Options::default(), |primal, _, _| {
            let mut tableau = primal.tableau.clone();
            // From the slack basis, the reference variables are the columns.
            let is_column = |variable: usize| f64::from(u8::from(variable < problem.columns()));
            for variable in (0..tableau.variables.len())
                .filter(|&variable| primal.tableau.variables.freedom[variable].can_move())
            {
                tableau.solve_column(variable);
                let moved = tableau.column.result.iter().map(|(position, entry)| {
                    is_column(tableau.basis[position] as usize) * entry * entry
                });
                let (exact, updated) = (
                    is_column(variable) + moved.sum::<f64>(),
                    primal.pricer.weights.squares[variable],
                );
                assert!(
                    (updated - exact).abs() < 1e-3 * (1.0 + exact),
                    "seed {seed}: {updated} for {exact}"
                );
            }
            true
        });
        assert_eq!(ending, Some(SimplexProof::Optimal));
    }
}

#[test]
fn theta_falls_between_the_default_rules_draws_on_long_stalls() {
    for devex in [false, true] {
        let (mut carried, mut longest_stall) = (0, 0);
        for seed in 0..8 {
            let options = Options::default().seed(seed);
            let (mut monitor, tolerances) = (Monitor::new(&options), options.tolerances());
            let mut tableau = slack_tableau(&degenerate_cone(seed), &mut monitor);
            let mut costs = PhaseCosts::new(tableau.rows());
            costs.reset(&mut tableau, tolerances.primal, tolerances.primal);
            let mut primal = Primal::new(&mut tableau, &mut monitor, tolerances, costs);
            if devex {
                // A second solve that seems this dear makes the weights turn to Devex.
                (0..100).for_each(|_| primal.pricer.weights.charge([10, 1]));
            }
            // The schedule alone says where a draw may fall.
            let (mut schedule, mut last_theta) = (Schedule::default(), f64::INFINITY);
            loop {
                let (choice, before) = (primal.pricer.choose(), primal.monitor.stats);
                if primal.iterate().unwrap().is_some() {
                    break;
                }
                let after = primal.monitor.stats;
                if after.iterations > before.iterations {
                    let (_, theta) = choice.unwrap();
                    assert!(
                        theta < last_theta * (1.0 + 1e-7),
                        "seed {seed}: θ went from {last_theta} to {theta}"
                    );
                    let draws = schedule.is_due(after.blocked > before.blocked);
                    last_theta = if draws { f64::INFINITY } else { theta };
                }
            }
            primal.pricer.report(&mut primal.monitor.stats);
            carried += monitor.stats.parametric_pivots;
            longest_stall = longest_stall.max(monitor.stats.longest_stall);
        }
        assert!(
            carried > 500 && longest_stall > 100,
            "too easy: {carried} and {longest_stall}"
        );
    }
}
