//! Problems of particular shapes: those with nothing to remove, and those that tempt quadratic work.

use std::time::Duration;

use super::generate::{INF, Row, problem, transportation};
use super::*;
use crate::presolve::screen::is_promising;
use crate::reduce::Effort;

fn passes_screen(problem: &Problem) -> bool {
    is_promising(problem, &mut Effort::new(problem, 100, &mut || false)).unwrap()
}

fn shape(problem: &Problem) -> Option<(usize, usize)> {
    reduced(problem).map(|(smaller, _)| (smaller.rows(), smaller.columns()))
}

#[test]
fn assignment_and_transportation_are_never_copied() {
    for (sources, sinks, equations) in [(10, 10, true), (200, 200, true), (30, 900, false)] {
        assert!(!passes_screen(&transportation(sources, sinks, equations)));
    }
}

#[test]
fn the_screen_finds_parallel_columns_in_a_wide_model() {
    let single = transportation(100, 100, false);
    let by_rows = single.matrix.transposed(single.rows());
    let doubled = |row| {
        let entries = by_rows.entries(row);
        let entries = entries
            .flat_map(|(column, value)| [(2 * column, value), (2 * column + 1, 3.0 * value)]);
        (
            single.row_lower[row],
            entries.collect(),
            single.row_upper[row],
        )
    };
    let rows: Vec<Row> = (0..single.rows()).map(doubled).collect();
    let columns = vec![(1.0, 0.0, INF); 2 * single.columns()];
    assert_eq!(shape(&problem(&columns, &rows)), Some((200, 10_000)));
}

#[test]
fn a_passed_deadline_leaves_the_problem_unchanged() {
    let problem = chain(10, 1.0);
    assert!(shape(&problem).is_some());
    let deadline = Deadline::after(Some(Duration::ZERO));
    assert!(matches!(
        presolve(&problem, &Options::default(), &deadline),
        Presolved::Unchanged
    ));
}

/// Doubleton equations that tie each column to the next, beside a row that holds them all.
fn chain(length: usize, ratio: f64) -> Problem<'static> {
    let link = |column| (0.0, vec![(column, 1.0), (column + 1, -ratio)], 0.0);
    let mut rows: Vec<Row> = (0..length - 1).map(link).collect();
    rows.push((-INF, (0..length).map(|column| (column, 1.0)).collect(), 1.0));
    problem(&vec![(-1.0, 0.0, INF); length], &rows)
}

#[test]
fn a_long_chain_beside_a_dense_row_goes_within_the_budget() {
    let problem = chain(50_000, 1.0);
    assert_eq!(shape(&problem), Some((0, 0)));
    assert_close(
        verified_objective(&problem, restored_optimum(&problem).unwrap()),
        -1.0,
    );
}

#[test]
fn a_chain_whose_values_span_more_than_floating_point_does_not_overflow() {
    for ratio in [0.1, 10.0] {
        let problem = chain(1000, ratio);
        assert_close(
            verified_objective(&problem, restored_optimum(&problem).unwrap()),
            -1.0,
        );
    }
}

#[test]
fn a_cascade_of_forcing_rows_beside_a_dense_row_and_column_goes_within_the_budget() {
    // Each row forces its own two columns to zero, but only once the row before it has gone.
    let length = 20_000;
    let mut rows: Vec<Row> = vec![(0.0, vec![(0, 1.0), (1, 1.0)], 0.0)];
    for link in (1..length).rev() {
        let entries = vec![(2 * link - 1, -1.0), (2 * link, 1.0), (2 * link + 1, 1.0)];
        rows.push((-INF, entries, 0.0));
        rows.push((
            -INF,
            vec![(2 * link, 1.0), (2 * length, 1.0)],
            (link + 1) as f64,
        ));
    }
    rows.push((
        -INF,
        (0..=2 * length).map(|column| (column, 1.0)).collect(),
        9.0,
    ));
    let problem = problem(&vec![(-1.0, 0.0, INF); 2 * length + 1], &rows);
    assert_eq!(shape(&problem), Some((0, 0)));
    assert_close(
        verified_objective(&problem, restored_optimum(&problem).unwrap()),
        -2.0,
    );
}

#[test]
fn rounding_left_by_fixed_columns_is_not_infeasibility() {
    let columns = [
        (0.0, 999_999.9, 999_999.9),
        (0.0, 0.1, 0.1),
        (1.0, 0.0, INF),
    ];
    let row = (1e6, vec![(0, 1.0), (1, 1.0), (2, -1.0)], 1e6);
    assert_eq!(
        restored_optimum(&problem(&columns, &[row])).unwrap().values[2],
        0.0
    );
}

#[test]
fn a_tiny_violation_is_infeasibility_in_a_model_of_tiny_numbers() {
    let row = (3e-12, vec![(0, 1.0), (1, 1.0)], INF);
    let problem = problem(&[(1.0, 0.0, 1e-12); 2], &[row]);
    assert!(matches!(presolved(&problem), Presolved::NoOptimum));
}

#[test]
fn bounds_that_overflow_leave_no_malformed_problem() {
    let columns = [(0.0, 1e300, 1e300), (1.0, -INF, INF), (2.0, 0.0, INF)];
    let rows = [(0.0, vec![(0, 1e300), (1, 1.0), (2, 1.0)], 0.0)];
    let presolved = presolved(&problem(&columns, &rows));
    assert!(!matches!(presolved, Presolved::Reduced { .. }));
}

#[test]
fn a_lopsided_sum_of_rows_is_not_cancelled_into_a_pivot() {
    // The third row is 1e7 times the first plus the second.
    let equation = |entries: &[(usize, f64)], limit: f64| (limit, entries.to_vec(), limit);
    let redundant = problem(
        &[(0.0, 0.0, INF), (0.0, 0.0, INF), (-1.0, 0.0, 50.0)],
        &[
            equation(&[(0, 85.0), (2, -46.0)], 964.0),
            equation(&[(1, 5.0), (2, -3.0)], 42.0),
            equation(&[(0, 85e7), (1, 5.0), (2, -460_000_003.0)], 9_640_000_042.0),
        ],
    );
    let vertex = restored_optimum(&redundant).unwrap_or_else(|| optimal_vertex(&redundant));
    assert_close(vertex.values[2], 50.0);
}

/// A shortfall's penalty moves onto the stocks, where the cost of making them would be lost.
#[test]
fn a_small_cost_is_not_moved_onto_a_penalty() {
    let [short, make, sold, stock, bought] = [0, 1, 2, 3, 4];
    let columns = [1e10, 1e-7, 0.0, 0.0, 2e-7].map(|cost| (cost, 0.0, 1e6));
    let rows: [Row; 3] = [
        (5e5, vec![(short, 1.0), (stock, 1.0), (sold, 1.0)], 5e5),
        (0.0, vec![(make, 1.0), (stock, -1.0), (sold, 1.0)], 0.0),
        (0.0, vec![(bought, 1.0), (sold, -3.0), (stock, 2.0)], 0.0),
    ];
    let problem = problem(&columns, &rows);
    let (smaller, _) = reduced(&problem).expect("the penalty moves");
    let cheap = smaller
        .costs
        .iter()
        .filter(|cost| (1e-9..1e-6).contains(*cost));
    assert_eq!(cheap.copied().collect::<Vec<f64>>(), [1e-7, 2e-7]);
}
