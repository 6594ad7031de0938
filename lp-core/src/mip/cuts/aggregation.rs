//! Cuts from single rows, and from short sums of rows in which the continuous columns that are far
//! from their bounds cancel (Marchand and Wolsey, 2001).

use super::Round;
use crate::mip::domain::signed;
use crate::mip::tolerance::{INTEGRALITY, fractionality};

/// The most rows in one sum.
const LONGEST_PATH: usize = 6;

/// No multiplier is larger than this, or smaller than its inverse.
const WIDEST_MULTIPLIER: f64 = 1e4;

pub(super) fn separate(round: &mut Round<'_, '_>) {
    let columns = Columns::new(round);
    let rows = round.program.problem.rows();
    let is_tight: Vec<bool> = (0..round.lp.rows())
        .map(|row| is_tight(round, row))
        .collect();
    // Rounds that run out of work start at different rows.
    let first = round.lp.objective.to_bits() as usize % round.lp.rows().max(1);
    let mut path = Vec::new();
    for row in (first..round.lp.rows()).chain(0..first) {
        if round.is_spent() {
            break;
        }
        let line = round.lp.row(row);
        round.work += line.indices.len() as u64;
        let is_bound = row < rows && round.variable_bounds.is_row[row];
        if !is_tight[row] || is_bound || !line.indices.iter().any(|&j| columns.matters[j as usize])
        {
            continue;
        }
        let activity = round.lp.activity(row);
        let sign = if line.upper - activity <= activity - line.lower {
            1.0
        } else {
            -1.0
        };
        path.clear();
        path.push((row, sign));
        loop {
            round.combine(&path);
            let found = round.cut_base_row(1.0) | round.cut_base_row(-1.0);
            if found || path.len() == LONGEST_PATH {
                break;
            }
            let Some(next) = next_row(round, &columns, &is_tight, &path) else {
                break;
            };
            path.push(next);
        }
    }
}

fn is_tight(round: &Round<'_, '_>, row: usize) -> bool {
    let (line, activity) = (round.lp.row(row), round.lp.activity(row));
    (line.upper - activity).min(activity - line.lower) <= INTEGRALITY
}

/// What the LP's point says of each column.
struct Columns {
    /// For a continuous column, the distance to its nearest bound, simple or variable.
    distances: Vec<f64>,
    /// Whether a row without such a column is of no use.
    matters: Vec<bool>,
}

impl Columns {
    fn new(round: &mut Round<'_, '_>) -> Self {
        let (values, limits) = (&round.lp.values, round.domain.global_limits());
        let mut columns = Self {
            distances: vec![0.0; values.len()],
            matters: vec![false; values.len()],
        };
        for (column, &value) in values.iter().enumerate() {
            if round.program.integer_or_implied[column] {
                columns.matters[column] = fractionality(value) > INTEGRALITY;
                continue;
            }
            let mut distance = f64::INFINITY;
            for view in [2 * column, 2 * column + 1] {
                distance = distance.min(signed(view as u32, value) - limits[view]);
                if let Some((bound, own)) = round.variable_bounds.nearest(view) {
                    distance = distance.min(own);
                    columns.matters[column] |=
                        fractionality(values[bound.integer as usize]) > INTEGRALITY;
                }
            }
            columns.distances[column] = distance;
            columns.matters[column] |= distance > INTEGRALITY;
        }
        round.work += 5 * values.len() as u64;
        columns
    }
}

/// The tight row, with its multiplier, that cancels the column furthest from its bounds.
fn next_row(
    round: &mut Round<'_, '_>,
    columns: &Columns,
    is_tight: &[bool],
    path: &[(usize, f64)],
) -> Option<(usize, f64)> {
    let (program, mut best) = (round.program, None);
    let mut best_merit = (INTEGRALITY, 0);
    for &(column, coefficient) in &round.base.terms {
        let distance = columns.distances[column as usize];
        if distance < best_merit.0 {
            continue;
        }
        for (row, value) in program.problem.matrix.entries(column as usize) {
            round.work += 4;
            let (multiplier, line) = (-coefficient / value, program.row(row));
            // An equation adds no slack, and a short row adds few columns.
            let rank = usize::from(line.lower == line.upper) * program.columns()
                + program.columns()
                - line.indices.len();
            if is_tight[row]
                && (distance, rank) > best_merit
                && !round.variable_bounds.is_row[row]
                && (1.0 / WIDEST_MULTIPLIER..WIDEST_MULTIPLIER).contains(&multiplier.abs())
                && path.iter().all(|&(used, _)| used != row)
            {
                (best, best_merit) = (Some((row, multiplier)), (distance, rank));
            }
        }
    }
    best
}
