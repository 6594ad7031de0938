//! Cuts from the tableau rows of fractional integers (Gomory, 1960).
//!
//! The row of B⁻¹ only supplies multipliers. The rows are summed again from the original data, so
//! an inaccurate tableau gives a weaker cut and never a wrong one.

use super::Round;
use crate::mip::tolerance::fractionality;
use crate::sparse::{falling, largest_magnitude, sort_by_rank};

/// A value nearer than this to a whole number gives an unsafe cut.
const LEAST_FRACTIONALITY: f64 = 0.01;

/// The most tableau rows in one round.
const MOST_ROWS: usize = 200;

/// A row whose multipliers are further apart than this gives cuts that make the LP ill-conditioned.
const WIDEST_SPREAD: f64 = 1e5;

pub(super) fn separate(round: &mut Round<'_, '_>) {
    let columns = round.program.columns();
    let mut candidates = Vec::new();
    for position in 0..round.lp.rows() {
        let variable = round.lp.engine.basis()[position] as usize;
        let is_whole = match variable.checked_sub(columns) {
            None => round.program.integer_or_implied[variable],
            Some(row) => round.lp.is_whole_row(row),
        };
        let fraction = fractionality(round.lp.engine.value(variable));
        if is_whole && fraction > LEAST_FRACTIONALITY {
            // A short row of B⁻¹ promises a sparse and deep cut.
            candidates.push((
                fraction * (1.0 - fraction) / round.lp.engine.weight(position),
                position,
            ));
        }
    }
    sort_by_rank(&mut candidates, |&(merit, _)| falling(merit));
    let mut multipliers = Vec::new();
    for (_, position) in candidates.into_iter().take(MOST_ROWS) {
        if round.is_spent() {
            break;
        }
        multipliers.clear();
        multipliers.extend(round.lp.engine.tableau_row(position));
        round.work += 200 + 40 * multipliers.len() as u64;
        let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
        multipliers.retain(|&(row, multiplier)| {
            let size = multiplier.abs() * largest_magnitude(round.lp.row(row).values);
            let counts = size > 1e-10;
            if counts {
                (least, most) = (least.min(size), most.max(size));
            }
            counts
        });
        if most <= WIDEST_SPREAD * least {
            round.combine(&multipliers);
            round.cut_base_row(1.0);
            round.cut_base_row(-1.0);
        }
    }
}
