//! Programs that tolerances, big numbers or missing bounds make easy to get wrong.

use super::program::{INF, Program};
use crate::mip::presolve::{Family, Presolved, Reduced, Settings, presolve};

const BINARY: (f64, f64) = (0.0, 1.0);
const POSITIVE: (f64, f64) = (0.0, INF);

fn reduced(program: &Program) -> Option<Reduced> {
    match presolve(
        &program.problem(),
        &program.integer,
        &Settings::default(),
        &mut || false,
    ) {
        Presolved::Infeasible => None,
        Presolved::Unchanged => panic!("a number overflowed"),
        Presolved::Reduced(reduced) => Some(*reduced),
    }
}

/// The best point, through presolve and enumeration.
fn solve(program: &Program) -> Vec<f64> {
    let reduced = reduced(program).expect("feasible");
    let small = Program::of(&reduced.problem, &reduced.integer);
    let points = small.points().into_iter();
    let best =
        points.min_by(|first, second| small.objective(first).total_cmp(&small.objective(second)));
    reduced.postsolve.restore(&best.expect("feasible"))
}

#[test]
fn a_big_m_shrinks_to_the_demand() {
    let mut program = Program::default();
    let open = [5000.0, 7000.0].map(|cost| program.column(cost, BINARY, true));
    let ship = [3.0, 3.0, 2.0, 2.0].map(|cost| program.column(cost, POSITIVE, false));
    for (customer, need) in [25.0, 15.0].into_iter().enumerate() {
        let [buy, waste] = [300.0, 0.0].map(|cost| program.column(cost, POSITIVE, false));
        program.row(
            need,
            &[
                (ship[customer], 1.0),
                (ship[2 + customer], 1.0),
                (buy, 1.0),
                (waste, -1.0),
            ],
            need,
        );
    }
    for site in 0..2 {
        program.row(
            -INF,
            &[
                (ship[2 * site], 1.0),
                (ship[2 * site + 1], 1.0),
                (open[site], -1e9),
            ],
            0.0,
        );
    }
    let coefficients = reduced(&program).expect("feasible").problem.matrix.values;
    assert!(coefficients.iter().all(|value| value.abs() <= 40.0));
    assert_eq!(program.objective(&solve(&program)), 5120.0);
}

#[test]
fn a_trickle_opens_its_binary() {
    for big in [1e6, 1e9, 1e12, 1e20] {
        let mut program = Program::default();
        let (open, flow) = (
            program.column(1.0, BINARY, true),
            program.column(1.0, (1e-3, INF), false),
        );
        program.row(-INF, &[(flow, 1.0), (open, -big)], 0.0);
        assert_eq!(solve(&program), [1.0, 1e-3]);
    }
}

#[test]
fn a_big_m_in_the_side_hides_no_trickle() {
    let mut program = Program::default();
    let (closed, flow) = (
        program.column(-1.0, BINARY, true),
        program.column(-1e6, (0.0, 1e-3), false),
    );
    program.row(-INF, &[(flow, 1.0), (closed, 1e12)], 1e12);
    assert_eq!(solve(&program), [0.0, 1e-3]);
}

#[test]
fn an_integer_never_rests_on_an_implied_one() {
    let mut program = Program::default();
    let [first, second, third, charge] =
        [-3.0, -3.0, -3.0, 1.0].map(|cost| program.column(cost, BINARY, true));
    let both = program.column(1.0, BINARY, false);
    for other in [second, third] {
        program.row(-INF, &[(first, 1.0), (other, 1.0), (both, -1.0)], 1.0);
    }
    program.row(-INF, &[(first, 2.0), (second, 2.0), (third, 2.0)], 5.0);
    program.row(-INF, &[(both, 1.0), (charge, -1.0)], 0.0);
    let settings = Settings {
        disabled: Family::ImpliedIntegers.all_others() & Family::DualSubstitution.all_others(),
        ..Settings::default()
    };
    let Presolved::Reduced(reduced) =
        presolve(&program.problem(), &program.integer, &settings, &mut || {
            false
        })
    else {
        panic!("feasible");
    };
    assert_eq!(reduced.integer, [true, true, true, true, false]);
    assert_eq!(reduced.implied_integer, [false, false, false, false, true]);
}

#[test]
fn coefficients_too_far_apart_to_divide_are_left() {
    let mut program = Program::default();
    let terms = [1e300, 1e-300].map(|value| (program.column(1.0, (0.0, 5.0), true), value));
    program.row(1.0, &terms, INF);
    assert!(reduced(&program).is_some());
}

#[test]
fn a_quotient_just_short_of_a_whole_number_admits_it() {
    let mut program = Program::default();
    for (coefficient, side) in [(0.1, 0.3), (0.1, 0.7), (0.1, 4.3), (-0.7, -2.1)] {
        let column = program.column(-coefficient, POSITIVE, true);
        program.row(-INF, &[(column, coefficient)], side);
    }
    assert_eq!(solve(&program), [3.0, 7.0, 43.0, 3.0]);
}

#[test]
fn tiny_costs_are_not_zero() {
    let mut program = Program::default();
    let items = [
        (63.0, 51.0),
        (71.0, 59.0),
        (43.0, 34.0),
        (79.0, 71.0),
        (88.0, 82.0),
    ];
    let terms = items.map(|(worth, weight)| (program.column(-worth * 1e-15, BINARY, true), weight));
    program.row(-INF, &terms, 150.0);
    assert_eq!(solve(&program), [1.0, 1.0, 1.0, 0.0, 0.0]);
}

#[test]
fn integrality_is_absolute_at_huge_values() {
    let mut program = Program::default();
    let pallets = program.column(-1.0, (0.0, 2_147_483_647.0), true);
    let (loose, units) = (
        program.column(0.0, (0.0, 2.0), false),
        program.column(0.0, POSITIVE, true),
    );
    program.row(
        10_500_000_011.0,
        &[(pallets, 7.0), (loose, 3.0)],
        10_500_000_011.0,
    );
    program.row(0.0, &[(units, 1.0), (pallets, -5.0)], 0.0);
    assert_eq!(
        solve(&program),
        [1_500_000_001.0, 4.0 / 3.0, 7_500_000_005.0]
    );
}

#[test]
fn a_far_bound_hides_no_violation() {
    for far in [1e9, 1e12, 1e15, 1e19] {
        let mut program = Program::default();
        let (wide, switch) = (
            program.column(-1.0, (0.0, far), false),
            program.column(3.0, BINARY, true),
        );
        let narrow = program.column(-4.0, (0.0, 6.0), false);
        program.row(4.0, &[(wide, 2.0), (switch, -1.0), (narrow, 3.0)], 4.0);
        assert_eq!(solve(&program), [0.0, 0.0, 4.0 / 3.0]);
    }
}

#[test]
fn an_even_sum_of_free_integers_is_never_odd() {
    for (side, is_feasible) in [(7.0, false), (8.0, true)] {
        let mut program = Program::default();
        let terms = [6.0, -10.0, 14.0].map(|value| (program.column(0.0, (-INF, INF), true), value));
        program.row(side, &terms, side);
        assert_eq!(reduced(&program).is_some(), is_feasible);
    }
}

#[test]
fn fractional_bounds_round_inwards() {
    let mut program = Program::default();
    for (cost, bounds) in [
        (3.0, (1.2, 7.9)),
        (-1.0, (-3.7, -0.4)),
        (-2.0, (0.0, 6.5)),
        (5.0, (-0.6, 0.6)),
    ] {
        program.column(cost, bounds, true);
    }
    program.row(-INF, &[(0, 1.0), (1, 1.0), (3, 1.0)], 9.5);
    assert_eq!(solve(&program), [2.0, -1.0, 6.0, 0.0]);
    for empty in [(0.2, 0.8), (3.0, 2.0), (INF, INF)] {
        program.bounds[2] = empty;
        assert!(reduced(&program).is_none());
    }
}

#[test]
fn a_column_that_improves_without_end_stays() {
    let mut program = Program::default();
    let (endless, other) = (
        program.column(-1.0, POSITIVE, true),
        program.column(1.0, BINARY, true),
    );
    program.row(0.0, &[(endless, 1.0), (other, -1.0)], INF);
    let reduced = reduced(&program).expect("feasible");
    assert_eq!(
        (reduced.postsolve.columns, reduced.problem.column_upper[0]),
        (vec![0], INF)
    );
}

#[test]
fn an_endless_chain_of_bounds_ends() {
    let mut program = Program::default();
    let [x, y, z] = [0; 3].map(|_| program.column(0.0, (0.0, 1e9), true));
    for (larger, smaller) in [(x, y), (y, z), (z, x)] {
        program.row(1.0, &[(larger, 1.0), (smaller, -1.0)], INF);
    }
    assert!(reduced(&program).is_none_or(|reduced| reduced.work < 20_000));
}

#[test]
fn an_overflow_leaves_the_problem_as_it_was() {
    let mut program = Program::default();
    program.column(1e300, (1e300, 2e300), false);
    let (problem, settings) = (program.problem(), Settings::default());
    let presolved = presolve(&problem, &program.integer, &settings, &mut || false);
    assert!(matches!(presolved, Presolved::Unchanged));
}

#[test]
fn an_interruption_is_heeded_at_once() {
    let mut program = Program::default();
    let column = program.column(1.0, BINARY, true);
    program.row(0.0, &[(column, 1.0)], 1.0);
    let presolved = presolve(
        &program.problem(),
        &program.integer,
        &Settings::default(),
        &mut || true,
    );
    assert!(matches!(presolved, Presolved::Unchanged));
}
