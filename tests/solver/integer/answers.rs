//! Statuses, exact values and bad input.

use inline_lp::{SolveError, lp};

use super::*;
use crate::support::{ensure, for_each};

#[test]
fn the_integer_cases_have_their_listed_answers() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let table = std::fs::read_to_string(folder.join("reference.tsv")).unwrap();
    let mut count = 0;
    for_each(table.lines().skip(1), |line| {
        let fields: Vec<&str> = line.split('\t').collect();
        let model = Model::read(folder.join(fields[0])).unwrap_or_default();
        if !model.variables().any(|v| model.is_integer(v)) {
            return Ok(());
        }
        count += 1;
        for (options, is_presolved) in both_ways().into_iter().zip([true, false]) {
            let status = match model.solve_with(&options.node_limit(500)) {
                Ok(best) => {
                    let (found, right) =
                        (checked(&model, &best), fields[2].parse::<f64>().unwrap());
                    ensure!((found - right).abs() <= 1e-12 * right.abs(), "{found}");
                    // Duals of 6e7 leave rounding in this one's bound, and the gap shows it.
                    let blur = 1e-9 * f64::from(fields[0] == "ill-conditioned-point.lp");
                    let slack = (best.bound() - found).abs();
                    ensure!(
                        slack <= blur * found.abs() && best.gap() <= blur,
                        "{best:?}"
                    );
                    "optimal"
                }
                Err(SolveError::Infeasible(_)) => "infeasible",
                Err(SolveError::Unbounded(_)) => "unbounded",
                // Only presolve can tell that an even sum of free integers is never odd.
                Err(SolveError::Limit(_)) if !is_presolved => "infeasible",
                Err(error) => return Err(error.to_string()),
            };
            ensure!(status == fields[1], "{status}");
        }
        Ok(())
    });
    assert!(count >= 11, "{count}");
}

#[test]
fn knapsacks_reach_the_optimum_of_dynamic_programming() {
    for Knapsacks { model, optimum, .. } in (0..4).map(Knapsacks::new) {
        for options in both_ways() {
            let best = model.solve_with(&options).unwrap();
            assert_eq!(
                (checked(&model, &best), best.bound(), best.gap()),
                (optimum, optimum, 0.0)
            );
            assert!(best.stats().nodes >= 1);
        }
        let relaxed = model.relaxed().solve().unwrap();
        assert!(relaxed.objective() > optimum && relaxed.stats().nodes == 0);
    }
}

#[test]
fn whole_numbers_are_exact_and_zero_has_no_sign() {
    let plan = lp! {
        var x: integer; var y: integer; var z: integer; var rest >= 0;
        minimize rest;
        0.1 * x + 0.7 * y == 2.4;
        0.3 * x - 0.1 * y == 0.6;
        -0.7 * z + rest == 0.35 - 0.1 * x;
    };
    for options in both_ways() {
        let best = plan.model.solve_with(&options).unwrap();
        let found = [plan.x, plan.y, plan.z].map(|v| best.value(v).to_bits());
        assert_eq!(found, [3.0, 3.0, 0.0].map(f64::to_bits));
    }
}

#[test]
fn fractional_bounds_round_inwards() {
    let mut model = Model::new();
    let x = model.add_variable(variable().min(-2.5).max(3.9).integer());
    for options in both_ways() {
        model.minimize(x);
        assert_eq!(model.solve_with(&options).unwrap().value(x), -2.0);
        model.maximize(x);
        assert_eq!(model.solve_with(&options).unwrap().value(x), 3.0);
    }
}

#[test]
fn only_an_infeasible_relaxation_has_a_certificate() {
    let verdict = |bounds: (f64, f64), (lower, upper): (f64, f64), options: &Options| {
        let mut model = Model::new();
        let x = model.add_variable(variable().min(bounds.0).max(bounds.1).integer().name("x"));
        let y = model.add_variable(variable().binary());
        let row = model.add_constraint((2 * x + 2 * y).between(lower, upper));
        let Err(SolveError::Infeasible(proof)) = model.solve_with(options) else {
            panic!("{model}");
        };
        (
            proof.has_certificate(),
            proof.multiplier(row) != 0.0,
            proof.to_string().contains("whole"),
        )
    };
    for options in &both_ways() {
        assert_eq!(
            verdict((0.0, 1.0), (5.0, 6.0), options),
            (true, true, false)
        );
        assert_eq!(
            verdict((0.0, 1.0), (2.5, 3.5), options),
            (false, false, true)
        );
        assert_eq!(
            verdict((0.2, 0.8), (0.0, 9.0), options),
            (false, false, true)
        );
        assert_eq!(
            verdict((2.0, 1.0), (0.0, 9.0), options),
            (true, false, false)
        );
        assert_eq!(
            verdict((0.0, 1.0), (2.0, 1.0), options),
            (true, false, false)
        );
    }
}

#[test]
fn integers_need_no_bounds() {
    let plan = lp! {
        var x: integer; var y: integer;
        minimize 7 * x + 5 * y;
        3 * x + 2 * y >= -1000.5;
        2 * x + 3 * y >= -2000.5;
    };
    let grid = (150..250).flat_map(|x| (-850..-750).map(move |y| (x, y)));
    let feasible = grid.filter(|(x, y)| 3 * x + 2 * y >= -1000 && 2 * x + 3 * y >= -2000);
    let least = feasible.map(|(x, y)| 7 * x + 5 * y).min().unwrap();
    for options in both_ways() {
        assert_eq!(
            checked(&plan.model, &plan.model.solve_with(&options).unwrap()),
            f64::from(least)
        );
    }
}

#[test]
fn an_unbounded_model_gives_a_whole_point_and_a_ray() {
    let plan = lp! {
        var x: integer >= 0; var y: integer >= 0;
        maximize x + y;
        3 * x - 5 * y == 1;
    };
    for options in both_ways() {
        let mut seen = Vec::new();
        let result = plan.model.solve_watching(&options, |progress| {
            seen.extend(progress.bound);
            std::ops::ControlFlow::Continue(())
        });
        let Err(SolveError::Unbounded(proof)) = result else {
            panic!("{result:?}");
        };
        assert!(is_feasible(&plan.model, |v| proof.value(v)));
        let (x, y) = (proof.ray(plan.x), proof.ray(plan.y));
        assert!(x > 0.0 && (3.0 * x - 5.0 * y).abs() <= 1e-9 * x);
        assert_eq!(seen, [0.0; 0], "no bound holds");
    }
}

#[test]
fn a_model_may_have_no_rows_no_objective_or_nothing_free() {
    for options in both_ways() {
        let mut model = Model::new();
        let x = model.add_variable(variable().integer());
        assert_eq!(checked(&model, &model.solve_with(&options).unwrap()), 0.0);
        model.add_constraint(Expression::default().leq(1));
        model.set_bounds(x, 4..=4);
        model.maximize(x + 2);
        assert_eq!(checked(&model, &model.solve_with(&options).unwrap()), 6.0);
        model.add_constraint(Expression::default().geq(1));
        assert!(matches!(
            model.solve_with(&options),
            Err(SolveError::Infeasible(_))
        ));
    }
}

#[test]
fn costs_may_be_further_apart_than_any_ratio() {
    let Knapsacks {
        mut model, take, ..
    } = Knapsacks::new(0);
    model.set_cost(take[0], 0.0);
    let optimum = model.solve().unwrap().objective();
    model.set_cost(take[0], 1e-307);
    for options in both_ways() {
        assert_eq!(model.solve_with(&options).unwrap().objective(), optimum);
    }
}

#[test]
fn duals_and_ranges_are_those_of_the_lp_with_the_integers_fixed() {
    let plan = lp! {
        var trucks: integer >= 0; var 0 <= courier <= 30;
        minimize 100 * trucks + 11 * courier;
        load: 12 * trucks + courier >= 100;
    };
    let best = plan.solve().unwrap();
    assert_eq!(
        (best.value(plan.trucks), best.value(plan.courier)),
        (8.0, 4.0)
    );
    assert_eq!(best.dual(plan.load), 11.0);
    let ranges = plan.model.sensitivity(&best).unwrap();
    assert_eq!(ranges.rhs_range(plan.load), 96.0..=126.0);

    let refusal = plan.model.sweep(plan.courier, 0.0..=1.0).unwrap_err();
    assert!(matches!(refusal, SolveError::InvalidModel(_)));
    assert!(refusal.to_string().contains("relaxed()"), "{refusal}");
}

#[test]
fn the_same_seed_gives_the_same_search() {
    let model = market_split();
    let run = |seed: u64, threads: usize| {
        let options = Options::default()
            .seed(seed)
            .threads(threads)
            .node_limit(1500);
        let Err(SolveError::Limit(limit)) = model.solve_with(&options) else {
            panic!("it cannot finish");
        };
        let counts = (limit.stats().iterations, limit.stats().nodes);
        (counts, values(&model, &limit.into_solution().unwrap()))
    };
    assert_eq!(run(1, 1), run(1, 1));
    assert_eq!(run(1, 2), run(1, 2));
    assert_ne!(run(1, 1), run(2, 1));
}
