use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::control::{Method, Options};
use crate::simplex::SimplexProof;
use crate::sparse::MatrixBuilder;
use crate::verify::check_optimum;

/// Minimise a positive cost of columns in [0, ∞), with each row's few columns adding up to 1 or more.
fn cover(rows: usize, columns: usize, seed: u64) -> Problem<'static> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut by_row = MatrixBuilder::new();
    for _ in 0..rows {
        let length = 4 + 4 * columns / rows;
        let mut row: Vec<u32> = (0..length)
            .map(|_| random.random_range(0..columns as u32))
            .collect();
        row.sort_unstable();
        row.dedup();
        by_row.push_line((&row, &vec![1.0; row.len()]));
    }

    Problem {
        matrix: by_row.finish().transposed(columns),
        costs: (0..columns)
            .map(|_| f64::from(random.random_range(4..9)) / 4.0)
            .collect(),
        constant: 0.0,
        column_lower: vec![0.0; columns].into(),
        column_upper: vec![f64::INFINITY; columns].into(),
        row_lower: vec![1.0; rows].into(),
        row_upper: vec![f64::INFINITY; rows].into(),
    }
}

/// Runs a course to its end, and checks that its duals prove the optimum.
fn assert_solves(problem: &Problem<'_>, course: &mut Course<'_>, monitor: &mut Monitor<'_>) {
    let tolerances = monitor.options.tolerances();
    let outcome = course.run(tolerances, monitor).unwrap();
    assert_eq!(outcome.ending, Ok(SimplexProof::Optimal));
    assert!(check_optimum(problem, outcome.vertex, tolerances).is_ok());
}

#[test]
fn the_first_course_follows_the_shape_and_the_options() {
    let (tall, square, wide) = (cover(900, 60, 0), cover(80, 80, 0), cover(20, 3000, 0));
    let options = Options::default();
    assert!(matches!(Course::first(&tall, &options), Course::Rows(_)));
    assert!(matches!(Course::first(&square, &options), Course::Whole(_)));
    assert!(matches!(Course::first(&wide, &options), Course::Columns(_)));
    for plain in [
        options.clone().partial_pricing(false),
        options.method(Method::Primal),
    ] {
        assert!(matches!(Course::first(&tall, &plain), Course::Whole(_)));
    }
}

#[test]
fn every_course_can_be_stopped_and_taken_up_again() {
    for (rows, columns) in [(900, 60), (120, 120), (30, 3000)] {
        let (problem, options) = (cover(rows, columns, 1), Options::default());
        let mut monitor = Monitor::new(&options);
        let mut course = Course::first(&problem, &options);
        for _ in 0..3 {
            monitor.limit_work(Some(5000));
            let outcome = course.run(options.tolerances(), &mut monitor);
            assert!(outcome.is_none_or(|outcome| outcome.ending == Err(SimplexHalt::OutOfWork)));
        }
        monitor.limit_work(None);
        assert_solves(&problem, &mut course, &mut monitor);
    }
}

#[test]
fn row_sifting_finds_the_rows_that_end_a_ray() {
    // As a packing problem, it is unbounded until enough rows are in the set.
    let mut problem = cover(900, 60, 2);
    problem
        .costs
        .to_mut()
        .iter_mut()
        .for_each(|cost| *cost = -*cost);
    problem.row_lower.to_mut().fill(f64::NEG_INFINITY);
    problem.row_upper.to_mut().fill(1.0);
    let options = Options::default().method(Method::Dual);
    let mut monitor = Monitor::new(&options);
    let Course::Rows(mut sifting) = Course::first(&problem, &options) else {
        panic!("the problem is tall");
    };
    sifting.run(options.tolerances(), &mut monitor).unwrap();
    let sifted = monitor.stats.iterations;
    let mut whole = Course::whole(
        sifting.whole_tableau(),
        crate::simplex::Opening::ShiftedDual,
    );
    assert_solves(&problem, &mut whole, &mut monitor);
    assert_eq!(monitor.stats.iterations, sifted);
}

#[test]
fn a_sharp_estimate_leaves_the_simplex_method_almost_nothing_to_do() {
    for (rows, columns) in [(400, 100), (200, 200), (60, 3000)] {
        let (problem, options) = (cover(rows, columns, 3), Options::default());
        let mut monitor = Monitor::new(&options);
        let mut pdhg = Pdhg::new(&problem);
        while pdhg.error > 1e-5 && pdhg.passes < 50_000 {
            pdhg.advance(50_000, || true);
        }
        assert!(pdhg.error <= 1e-5, "{rows} rows: {}", pdhg.error);
        let mut course =
            crossover::course(&problem, pdhg.estimate(&problem), &mut monitor).unwrap();
        let pushes = monitor.stats.iterations;
        assert_solves(&problem, &mut course, &mut monitor);
        let rest = monitor.stats.iterations - pushes;
        assert!(rest <= 10, "{rows} rows: {rest} pivots");
    }
}
