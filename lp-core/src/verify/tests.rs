//! The checks refuse wrong answers.

use super::*;
use crate::problem::tolerance::Tolerances;
use crate::problem::{Problem, Status, Vertex};
use crate::sparse::Matrix;

const TOLERANCES: Tolerances = Tolerances {
    primal: 1e-7,
    dual: 1e-7,
};
const NONE: f64 = f64::INFINITY;

/// Minimise −x − y over x, y ≥ 0, with x + 2y and 3x + y between the given bounds.
fn problem(lower: [f64; 2], upper: [f64; 2]) -> Problem<'static> {
    Problem {
        matrix: Matrix {
            starts: vec![0, 2, 4].into(),
            indices: vec![0, 1, 0, 1].into(),
            values: vec![1.0, 3.0, 2.0, 1.0].into(),
        },
        costs: vec![-1.0; 2].into(),
        constant: 0.0,
        column_lower: vec![0.0; 2].into(),
        column_upper: vec![NONE; 2].into(),
        row_lower: lower.to_vec().into(),
        row_upper: upper.to_vec().into(),
    }
}

#[test]
fn only_the_optimum_passes_in_any_units() {
    for unit in [1e-9, 1.0, 1e9] {
        let problem = problem([-NONE; 2], [5.0 * unit; 2]);
        let check = |values: [f64; 2], duals: [f64; 2]| {
            let values = values.map(|value| value * unit).to_vec();
            let vertex = Vertex {
                values,
                duals: duals.to_vec(),
                column_status: vec![Status::Basic; 2],
                row_status: vec![Status::Upper; 2],
            };
            check_optimum(&problem, vertex, TOLERANCES)
                .map(|optimum| (optimum.objective / unit).round())
                .map_err(|(fault, _)| fault)
        };
        assert_eq!(check([1.0, 2.0], [-0.4, -0.2]), Ok(-3.0));
        assert!(matches!(
            check([1.0, 2.0001], [-0.4, -0.2]),
            Err(Fault::Row(0, _))
        ));
        assert!(matches!(
            check([1.0, 2.0], [-0.4, -0.1999]),
            Err(Fault::Column(0, _))
        ));
        assert!(matches!(
            check([1.0, 1.9999], [-0.4, -0.2]),
            Err(Fault::Gap(_))
        ));
        assert!(
            check([f64::NAN, 2.0], [-0.4, -0.2]).is_err()
                && check([1.0, 2.0], [f64::NAN, -0.2]).is_err()
        );
    }
}

#[test]
fn a_farkas_certificate_must_prove_infeasibility() {
    let check = |least: f64, multipliers: [f64; 2]| {
        check_farkas(&problem([least, -NONE], [NONE, 1.0]), &multipliers, |_| {})
    };
    assert_eq!(check(3.0, [1.0, -2.0]), Ok(vec![0.5, -1.0]));
    assert_eq!(check(2.0, [1.0, -2.0]), Err(Fault::Unconvincing));
    assert!(matches!(check(3.0, [1.0, -1.9]), Err(Fault::Column(1, _))));
    assert!(check(3.0, [-1.0, 2.0]).is_err() && check(3.0, [0.0; 2]).is_err());
}

#[test]
fn a_ray_must_improve_and_meet_no_bound() {
    let check =
        |upper: f64, ray: [f64; 2]| check_ray(&problem([0.0; 2], [NONE, upper]), &ray, |_| {});
    assert_eq!(check(NONE, [2.0, 1.0]), Ok(vec![1.0, 0.5]));
    assert!(matches!(check(9.0, [2.0, 1.0]), Err(Fault::Blocked(1))));
    assert!(check(9.0, [-1.0, 3.0]).is_err() && check(NONE, [0.0; 2]).is_err());
}

#[test]
fn large_terms_do_not_make_a_miss_plain() {
    let accuracy = |limit: f64, miss: f64| {
        point_accuracy(
            &problem([-NONE; 2], [limit, NONE]),
            &[limit + miss, 0.0],
            1e-7,
        )
    };
    assert_eq!(accuracy(4e9, 0.0), Accuracy::Plain);
    assert_eq!(accuracy(4.0, 1e-15), Accuracy::Plain);
    assert_eq!(accuracy(4.0, 1e-9), Accuracy::Close);
    assert_eq!(accuracy(4e15, 1.0), Accuracy::Coarse);
    assert_eq!(accuracy(4e9, 1.0), Accuracy::Unproved);
}

#[test]
fn huge_duals_leave_an_optimum_unproved() {
    // Both rows say x + y = 1, so any duals that add up to −1 cancel the costs.
    let mut problem = problem([1.0; 2], [1.0; 2]);
    problem.matrix.values = vec![1.0; 4].into();
    let accuracy = |dual: f64| {
        let vertex = Vertex {
            values: vec![0.5; 2],
            duals: vec![dual, -1.0 - dual],
            column_status: vec![Status::Basic; 2],
            row_status: vec![Status::Lower; 2],
        };
        check_optimum(&problem, vertex, TOLERANCES)
            .unwrap()
            .accuracy
    };
    assert_eq!(accuracy(3.0), Accuracy::Plain);
    assert_eq!(accuracy(1e14), Accuracy::Unproved);
}
