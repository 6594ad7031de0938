//! `abs`, `max` and `min`.

use inline_lp::{SolveError, lp};

use crate::support::{assert_near, bounds, mistake, rows};

#[test]
fn the_optimum_is_the_least_value_of_the_function() {
    for (a, b, weight) in [
        (1.0, 4.0, 0.5),
        (-3.0, 2.0, 2.0),
        (6.0, -1.0, 1.0),
        (0.0, 0.0, 0.0),
    ] {
        let plan = lp! {
            var -9 <= x <= 9;
            minimize weight * abs(x - a) + max(x - b, 2 * (b - x), abs(x) - 3) - min(k * x + 1 for k in -1..=1) / 4;
        };
        let function = |x: f64| {
            weight * (x - a).abs() + (x - b).max(2.0 * (b - x)).max(x.abs() - 3.0)
                - (1.0 - x.abs()) / 4.0
        };
        // Every breakpoint is a multiple of a sixth.
        let least = (-54..=54)
            .map(|k| function(f64::from(k) / 6.0))
            .fold(f64::INFINITY, f64::min);
        let best = plan.solve().unwrap();
        assert_near(best.objective(), least);
        assert_near(function(best[plan.x]), least);
    }
}

#[test]
fn a_call_that_nothing_presses_on_still_has_its_true_value() {
    let mut plan = lp! {
        var 1 <= x <= 20;
        let far = max(abs(x - 3), 1);
        let near = min(x, 8);
        maximize x;
        cap: far <= 10;
        floor: near >= -4;
    };
    let first = plan.solve().unwrap();
    assert_eq!(first[plan.x], 13.0);
    // The old basis holds the helper variables at the limits of `cap`.
    plan.model.set_bounds(plan.x, 1..=5);
    let warm = plan.model.solve_from(first.basis(), &Default::default());
    for best in [warm.unwrap(), plan.solve().unwrap()] {
        assert_eq!((best.value(&plan.far), best.value(&plan.near)), (2.0, 5.0));
        assert_eq!(
            (best.activity(plan.cap), best.slack(plan.floor)),
            (2.0, 9.0)
        );
        assert!(plan.model.sensitivity(&best).is_ok());
    }
    let sweep = plan.model.sweep(plan.x, -3..=0).unwrap();
    assert_eq!(sweep.at(-2.0).unwrap().value(&plan.near), 1.0);
}

#[test]
fn a_use_that_data_or_an_edit_makes_wrong_is_refused() {
    let build = |weight: f64, share: f64| {
        lp! { var -1 <= x <= 1; let size = abs(x); minimize weight * size; cap: share * min(x, 0) <= 1; }
    };
    assert!(build(1.0, -1.0).solve().is_ok() && build(0.0, 0.0).solve().is_ok());
    assert_eq!(
        mistake(&build(-1.0, -1.0).model),
        "the objective favours a larger abs#1, which is not linear: `abs` can only be minimised, or \
         stand on the small side of an inequality"
    );
    assert!(mistake(&build(1.0, 1.0).model).starts_with("constraint cap favours a smaller min#2"));

    let mut plan = build(1.0, -1.0);
    assert!(plan.model.sweep(&plan.size, -1..).is_ok());
    assert!(matches!(
        plan.model.sweep(&plan.size, -2..),
        Err(SolveError::InvalidModel(_))
    ));
    let floor = plan.model.add_constraint(plan.size.clone().geq(1));
    assert!(mistake(&plan.model).contains("favours a larger abs#1"));
    plan.model.remove_constraint(floor);
    assert!(plan.solve().is_ok());
    plan.model.maximize(&plan.size);
    assert!(mistake(&plan.model).starts_with("the objective favours"));
}

#[test]
fn helpers_stay_out_of_tables_and_a_conflict_names_their_line() {
    let line = line!() + 4;
    let mut plan = lp! {
        var x[0..2] >= 5;
        minimize x[0] + x[1];
        near[i in 0..2]: abs(x[i] - i) <= 6;
    };
    assert_eq!(
        rows(&plan.model)[1..4],
        [
            "near[1]: abs#2 <= 6",
            "abs#1.1: -x[0] + abs#1 >= 0",
            "abs#1.2: x[0] + abs#1 >= 0"
        ]
    );
    let best = plan.solve().unwrap();
    for table in [
        best.to_string(),
        plan.model.sensitivity(&best).unwrap().to_string(),
    ] {
        assert!(
            table.contains("near[1]") && !table.contains("abs"),
            "{table}"
        );
    }

    plan.model.set_rhs(plan.near[1], 1);
    assert!(
        plan.solve()
            .unwrap_err()
            .to_string()
            .ends_with("satisfies near[1]")
    );
    let conflict = plan.model.conflict().unwrap().unwrap().to_string();
    let helper = format!("abs#2.1: -x[1] + abs#2 >= -1  ({}:{line})", file!());
    assert!(conflict.contains(&helper), "{conflict}");
}

#[test]
fn calls_on_data_make_no_helpers() {
    fn max(a: u8, b: u8) -> u8 {
        10 * a + b
    }
    let (sizes, unknown) = ([2, -7, 4], f64::NAN);
    let plan = lp! {
        let three = 3;
        var x <= max(1, 2), y <= max(s for s in sizes), z >= abs(three - 5);
        min(three, 9) * x + min(s for s in sizes) <= abs(sum(s for s in sizes));
    };
    assert_eq!(bounds(&plan.model), ["x <= 12", "y <= 4", "z >= 2"]);
    assert_eq!(rows(&plan.model), ["c0: 3 x <= 8"]);
    let plan = lp! { var x <= max(s for s in [1.0, unknown, 2.0]); };
    assert_eq!(mistake(&plan.model), "variable x has an upper bound of NaN");
}

#[test]
fn a_later_block_takes_outside_variables_through_a_let() {
    let mut plan = lp! { var x; cap: abs(x) <= 2; };
    lp! { in &mut plan.model; let gap = plan.x - 5; minimize abs(gap); };
    assert_eq!(plan.solve().unwrap().objective(), 3.0);
    lp! { in &mut plan.model; none: max(plan.x for _ in [0; 0]) <= 1; };
    assert_eq!(
        mistake(&plan.model),
        "constraint none takes the `max` of an empty set"
    );
}

#[test]
fn helpers_serve_an_integer_model_too() {
    let plan = lp! {
        var 0 <= n <= 9: integer;
        let floor = min(n, 8);
        minimize abs(3 * n - 10);
        floor >= -4;
    };
    let best = plan.solve().unwrap();
    assert_eq!(
        (best[plan.n], best.objective(), best.value(&plan.floor)),
        (3.0, 1.0, 3.0)
    );
}
