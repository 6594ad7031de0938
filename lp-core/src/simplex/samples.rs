//! Problems for the tests of both methods.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::Tableau;
use crate::control::Monitor;
use crate::problem::{Problem, Status};
use crate::sparse::Matrix;

/// Minimise `costs` over 0 ≤ x ≤ `upper`, with each row at most its limit.
pub(super) fn problem(
    costs: Vec<f64>,
    upper: Vec<f64>,
    rows: &[Vec<f64>],
    limits: Vec<f64>,
) -> Problem<'static> {
    Problem {
        matrix: Matrix::from_dense_rows(rows.iter(), costs.len()),
        constant: 0.0,
        column_lower: vec![0.0; costs.len()].into(),
        column_upper: upper.into(),
        costs: costs.into(),
        row_lower: vec![f64::NEG_INFINITY; rows.len()].into(),
        row_upper: limits.into(),
    }
}

/// A bounded problem that is feasible at zero, where `degenerate` of its rows are tight.
pub(super) fn random_problem(seed: u64, degenerate: f64) -> Problem<'static> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let (height, width) = (random.random_range(5..20), random.random_range(10..30));
    let mut draw =
        |len: usize, share: f64, otherwise: f64, range: std::ops::Range<f64>| -> Vec<f64> {
            (0..len)
                .map(|_| {
                    if random.random_bool(share) {
                        random.random_range(range.clone())
                    } else {
                        otherwise
                    }
                })
                .collect()
        };
    let mut rows: Vec<_> = (0..height)
        .map(|_| draw(width, 0.5, 0.0, -2.0..2.0))
        .collect();
    let mut limits = draw(height, 1.0 - degenerate, 0.0, 1.0..3.0);
    rows.push(draw(width, 1.0, 0.0, 0.5..1.0));
    limits.push(20.0);
    problem(
        draw(width, 1.0, 0.0, -2.0..1.0),
        draw(width, 0.4, f64::INFINITY, 0.2..2.0),
        &rows,
        limits,
    )
}

/// Sparse rows of random entries, each with at least one below zero.
fn sparse_rows(seed: u64, height: usize, width: usize) -> Vec<Vec<f64>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let row = |_| {
        let mut entries = vec![0.0; width];
        for _ in 0..8 {
            entries[random.random_range(0..width)] = random.random_range(-2.0..2.0);
        }
        entries[random.random_range(0..width)] = -1.0;
        entries
    };
    (0..height).map(row).collect()
}

/// Every row is tight at the start, so the primal method stalls for long.
pub(super) fn degenerate_cone(seed: u64) -> Problem<'static> {
    let (height, width) = (220, 120);
    let costs = (0..width)
        .map(|column| -1.0 - (column % 7) as f64)
        .collect();
    problem(
        costs,
        vec![1.0; width],
        &sparse_rows(seed, height, width),
        vec![0.0; height],
    )
}

/// No column has a cost, so every pivot of the dual method is blocked.
pub(super) fn degenerate_cover(seed: u64) -> Problem<'static> {
    let (height, width) = (200, 130);
    let rows = sparse_rows(seed, height, width);
    // Feasible, but only near the point of all ones.
    let limits = rows
        .iter()
        .map(|row| row.iter().sum::<f64>() + 0.01)
        .collect();
    problem(vec![0.0; width], vec![f64::INFINITY; width], &rows, limits)
}

/// The factorised basis of logicals.
pub(super) fn slack_tableau(problem: &Problem<'_>, monitor: &mut Monitor<'_>) -> Tableau {
    let statuses = std::iter::repeat_n(Status::Lower, problem.columns())
        .chain(std::iter::repeat_n(Status::Basic, problem.rows()));
    let mut tableau = Tableau::new(problem, statuses);
    tableau.refactorize(monitor).unwrap();
    tableau
}
