//! Solves held against their residuals, fresh and after many updates.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::sparse::{MatrixBuilder, RhsPair, dot};

/// `size` unit columns, then `extra` random ones with about `per_column` entries each.
fn random_matrix(
    random: &mut Xoshiro256PlusPlus,
    size: usize,
    extra: usize,
    per_column: usize,
) -> Matrix<'static> {
    let mut matrix = MatrixBuilder::after(MatrixBuilder::new().finish().with_logicals(size));
    for _ in 0..extra {
        for row in 0..size {
            if random.random_range(0..size) < per_column {
                // Entries of ±1 cancel exactly, which exercises the dropping of zeros.
                matrix.push(
                    row,
                    [1.0, -1.0, random.random_range(0.1..4.0)][random.random_range(0..3)],
                );
            }
        }
        matrix.end_line();
    }
    matrix.finish()
}

fn assert_solves(factor: &mut Factor, matrix: &Matrix<'_>, basis: &[u32], rhs: &[(usize, f64)]) {
    let size = basis.len();
    let mut dense = vec![0.0; size];
    rhs.iter().for_each(|&(index, value)| dense[index] += value);
    for density in [0.0, 1.0] {
        let mut solve = Solve {
            halfway_density: density,
            result_density: density,
            ..factor.new_solve(size)
        };
        factor.ftran(rhs.iter().copied(), &mut solve);
        let scale = solve
            .result
            .iter()
            .fold(1.0, |most: f64, (_, x)| most.max(x.abs()));
        let mut residual = dense.clone();
        for (position, x) in solve.result.iter() {
            matrix
                .entries(basis[position] as usize)
                .for_each(|(row, value)| residual[row] -= value * x);
        }
        assert!(
            residual.iter().all(|r| r.abs() < 1e-8 * scale),
            "ftran left {residual:?}"
        );

        factor.btran(rhs.iter().copied(), &mut solve);
        let mut prices = vec![0.0; size];
        solve.result.iter().for_each(|(row, y)| prices[row] = y);
        let scale = prices.iter().fold(1.0, |most: f64, y| most.max(y.abs()));
        for (position, &column) in basis.iter().enumerate() {
            let residual = dense[position] - dot(matrix.line(column as usize), &prices);
            assert!(
                residual.abs() < 1e-8 * scale,
                "btran left {residual} at {position}"
            );
        }
    }
}

#[test]
fn solves_keep_small_residuals_through_many_updates() {
    let never = Deadline::after(None);
    for seed in 0..24 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let size = [1, 7, 40, 150][seed as usize % 4];
        let matrix = random_matrix(&mut random, size, 4 * size, [2, 4, 25][seed as usize % 3]);
        let mut basis: Vec<u32> = (0..size as u32).collect();
        let mut factor = Factor::new(size);
        let (mut column, mut row) = (factor.new_solve(size), factor.new_solve(size));
        factor.factorize(&matrix, &basis, &never).unwrap();
        for _ in 0..400 {
            let entering = random.random_range(0..matrix.lines());
            factor.ftran(matrix.entries(entering), &mut column);
            let largest = column
                .result
                .iter()
                .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            let Some((position, pivot)) = largest else {
                continue;
            };
            // The second right-hand side must not leak into the update.
            let both = [
                (position, RhsPair([1.0, 0.0])),
                (random.random_range(0..size), RhsPair([0.0, 3.0])),
            ];
            factor.btran(both.into_iter(), &mut row);
            factor.update(position, pivot, &column, &row);
            basis[position] = entering as u32;
            if factor.updates() == factor.most_updates {
                factor.factorize(&matrix, &basis, &never).unwrap();
            }
            let rhs: Vec<_> = (0..2)
                .map(|_| (random.random_range(0..size), random.random_range(-2.0..2.0)))
                .collect();
            assert_solves(&mut factor, &matrix, &basis, &rhs);
        }
    }
}

#[test]
fn a_singular_basis_is_mended_by_the_unit_columns_it_names() {
    let never = Deadline::after(None);
    for seed in 0..60 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let size = 30;
        let matrix = random_matrix(&mut random, size, size, [1, 3, 25][seed as usize % 3]);
        let mut basis: Vec<u32> = (size as u32..2 * size as u32).collect();
        basis[3] = basis[17];
        let mut factor = Factor::new(size);
        let Err(FactorError::Singular(pairs)) = factor.factorize(&matrix, &basis, &never) else {
            panic!("a repeated column went unnoticed");
        };
        pairs
            .into_iter()
            .for_each(|(position, row)| basis[position] = row as u32);
        factor.factorize(&matrix, &basis, &never).unwrap();
        assert_solves(&mut factor, &matrix, &basis, &[(0, 1.0), (11, -2.0)]);
    }
}

#[test]
fn a_passed_deadline_interrupts_the_kernel() {
    let matrix = random_matrix(&mut Xoshiro256PlusPlus::seed_from_u64(0), 60, 60, 8);
    let basis: Vec<u32> = (60..120).collect();
    let passed = Deadline::after(Some(std::time::Duration::ZERO));
    assert_eq!(
        Factor::new(60).factorize(&matrix, &basis, &passed),
        Err(FactorError::Interrupted)
    );
}
