//! Rounding within the rows' slacks (Wallace's ZI round, 2010): each fractional integer moves to a
//! whole number if no row is then violated.

use super::call::Call;
use crate::control::Limited;
use crate::mip::tolerance::floor;

/// Absolute. What a row may be violated by, for the LP's own rounding.
const SLACK: f64 = 1e-9;

pub(super) fn run(call: &mut Call) -> Limited<()> {
    let (problem, lp) = (&call.program.problem, &call.node.lp);
    // Most tries fail at the first column, so the activities are copied only after that.
    let mut activities: Vec<f64> = Vec::new();
    let (mut objective, mut rounded) = (lp.objective, Vec::new());
    for column in lp.fractional.iter().map(|&column| column as usize) {
        let (value, cost) = (lp.values[column], problem.costs[column]);
        let fits = |&target: &f64| {
            problem.matrix.entries(column).all(|(row, coefficient)| {
                let activity = activities
                    .get(row)
                    .copied()
                    .unwrap_or_else(|| lp.activity(row));
                let moved = activity + coefficient * (target - value);
                (problem.row_lower[row] - SLACK..=problem.row_upper[row] + SLACK).contains(&moved)
            })
        };
        let cheaper_first = if cost > 0.0 { [0.0, 1.0] } else { [1.0, 0.0] };
        call.monitor.work += 20 + 4 * problem.matrix.line(column).0.len() as u64;
        let Some(target) = cheaper_first
            .map(|up| floor(value) + up)
            .into_iter()
            .find(fits)
        else {
            return Ok(());
        };
        if activities.is_empty() {
            activities.extend((0..problem.rows()).map(|row| lp.activity(row)));
            call.monitor.work += 2 * problem.rows() as u64;
        }
        problem
            .matrix
            .entries(column)
            .for_each(|(row, coefficient)| activities[row] += coefficient * (target - value));
        objective += cost * (target - value);
        rounded.push((column, target));
    }
    if objective > call.incumbent.cutoff {
        return Ok(());
    }
    let mut values = lp.values.clone();
    rounded
        .into_iter()
        .for_each(|(column, target)| values[column] = target);
    call.offer_if_better(values)
}
