//! Lifted cover inequalities for a knapsack of binaries (Letchford and Souli, 2019).

use super::base_row::Knapsack;
use crate::mip::tolerance::INTEGRALITY;
use crate::sparse::{falling, sort_by_rank};

/// Relative to the capacity. A cover must exceed it by this much, so that rounding cannot make one.
const LEAST_EXCESS: f64 = 1e-6;

/// Complements the binaries until all weigh something, and moves a cover to the front, heaviest
/// first. Returns its size and what it weighs beyond the capacity.
pub(super) fn find_cover(knapsack: &mut Knapsack) -> Option<(usize, f64)> {
    debug_assert!(knapsack.integers.iter().all(|item| item.range == 1.0));
    let mut active = 0;
    for place in 0..knapsack.integers.len() {
        if knapsack.integers[place].coefficient < 0.0 {
            knapsack.complement(place);
        }
        if knapsack.integers[place].value > INTEGRALITY {
            knapsack.integers.swap(active, place);
            active += 1;
        }
    }
    let items = &mut knapsack.integers[..active];
    // Those at 1 come first, and then those that fill most of the knapsack at the LP's point.
    sort_by_rank(items, |item| {
        u64::from(item.value < 1.0 - INTEGRALITY) << 63
            | falling((item.value * item.coefficient).abs())
    });
    let (mut excess, least) = (-knapsack.rhs, LEAST_EXCESS * knapsack.rhs.max(1.0));
    let last = items.iter().position(|item| {
        excess += item.coefficient;
        excess > least
    })?;
    sort_by_rank(&mut items[..=last], |item| falling(item.coefficient));
    (knapsack.rhs > least).then_some((last + 1, excess))
}

pub(super) fn round(knapsack: &mut Knapsack) -> bool {
    debug_assert!(knapsack.continuous.is_empty());
    // The cut has no slack to carry the error, so the knapsack grows by it.
    let error = std::mem::take(&mut knapsack.error);
    knapsack.rhs += error;
    let Some((size, excess)) = find_cover(knapsack) else {
        return false;
    };
    // The heaviest members are cut down to one level, at which the cover just fits.
    let cover = &knapsack.integers[..size];
    let (mut total, mut level) = (0.0, 0.0);
    for (place, item) in cover.iter().enumerate() {
        total += item.coefficient;
        level = (total - excess) / (place + 1) as f64;
        if cover
            .get(place + 1)
            .is_none_or(|next| next.coefficient <= level)
        {
            break;
        }
    }
    let mut sum = 0.0;
    let sums: Vec<f64> = (cover.iter())
        .map(|item| {
            sum += item.coefficient.min(level);
            sum
        })
        .collect();
    let margin = 1e-9 * knapsack.rhs + error;
    for (place, item) in knapsack.integers.iter_mut().enumerate() {
        let lifted = sums.partition_point(|&sum| sum + margin < item.coefficient);
        item.coefficient = lifted.max(usize::from(place < size)) as f64;
    }
    knapsack.rhs = (size - 1) as f64;
    true
}
