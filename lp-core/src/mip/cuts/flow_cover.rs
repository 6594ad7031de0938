//! Lifted covers of a knapsack of binaries with a continuous slack (Marchand and Wolsey, 1999).
//!
//! Once flows are measured from their variable bounds, a single-node flow set is such a knapsack,
//! and these are its lifted flow cover inequalities.

use super::base_row::Knapsack;
use super::cover::find_cover;

pub(super) fn round(knapsack: &mut Knapsack) -> bool {
    let Some((size, excess)) = find_cover(knapsack) else {
        return false;
    };
    // The running sums of the members that the knapsack could not overflow without.
    let (cover, others) = knapsack.integers.split_at_mut(size);
    let mut sum = 0.0;
    let sums: Vec<f64> = (cover.iter().take_while(|item| item.coefficient > excess))
        .map(|item| {
            sum += item.coefficient;
            sum
        })
        .collect();
    if sums.is_empty() {
        return false;
    }
    knapsack.rhs = -excess;
    for item in cover {
        item.coefficient = item.coefficient.min(excess);
        knapsack.rhs += item.coefficient;
    }
    for item in others {
        // The lifting function rises by the excess just before each sum, and after the last.
        let passed = sums
            .partition_point(|&sum| sum <= item.coefficient)
            .min(sums.len() - 1);
        item.coefficient =
            passed as f64 * excess + (item.coefficient - (sums[passed] - excess)).max(0.0);
    }
    true
}
