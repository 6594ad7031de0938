//! Dual steepest-edge weights for a basis that came without them.
//!
//! For a vector g of random signs, the mean of (B⁻¹g)ᵢ² is the squared norm of row i of B⁻¹. A few
//! solves thus estimate every weight, where the exact ones take a solve each.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::lu::Solve;
use crate::problem::tolerance::LEAST_ROW_WEIGHT;
use crate::simplex::state::Tableau;
use crate::sparse::RhsPair;

/// Each solve takes two samples. With twelve in all, an estimate is seldom out by a factor of 3.
const SOLVES: usize = 6;

/// A weight that differs from its estimate by more than this factor is taken to be wrong.
const SAMPLING_ERROR: f64 = 4.0;

/// Replaces the squared weights that the samples contradict. Returns how many it replaced.
pub(super) fn correct_weights(tableau: &mut Tableau, squares: &mut [f64], seed: u64) -> usize {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut solve: Solve<RhsPair> = tableau.factor.new_solve(squares.len());
    let mut sums = vec![0.0; squares.len()];
    for _ in 0..SOLVES {
        let signs = (0..squares.len()).map(|row| {
            let bits: u32 = random.random();
            let sign = |bit: u32| f64::from(bits >> bit & 1) * 2.0 - 1.0;
            (row, RhsPair([sign(30), sign(31)]))
        });
        tableau.factor.ftran_aside(signs, &mut solve);
        for (position, RhsPair([first, second])) in solve.result.iter() {
            sums[position] += first * first + second * second;
        }
    }
    let mut replaced = 0;
    for (square, sum) in squares.iter_mut().zip(sums) {
        let estimate = (sum / (2 * SOLVES) as f64).max(LEAST_ROW_WEIGHT);
        if !(estimate / SAMPLING_ERROR..=estimate * SAMPLING_ERROR).contains(square) {
            (*square, replaced) = (estimate, replaced + 1);
        }
    }
    replaced
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Options;
    use crate::simplex::Monitor;
    use crate::simplex::samples::degenerate_cover;
    use crate::simplex::{Start, solve};

    #[test]
    fn wrong_weights_are_brought_near_the_true_norms() {
        let (problem, options) = (degenerate_cover(0), Options::default());
        let mut monitor = Monitor::new(&options);
        let optimum = solve(&problem, Start::Cold, options.tolerances(), &mut monitor).vertex;
        let mut tableau = Tableau::new(&problem, optimum.statuses().into_iter());
        tableau.refactorize(&mut monitor).unwrap();
        let mut squares = vec![1e6; tableau.rows()];
        assert!(correct_weights(&mut tableau, &mut squares, 0) > 0);
        for (position, square) in squares.into_iter().enumerate() {
            let row = tableau.solve_inverse_row(position).values();
            let truth: f64 = row.iter().map(|entry| entry * entry).sum();
            assert!(
                (0.1..10.0).contains(&(square / truth)),
                "{square} for {truth}"
            );
        }
    }
}
