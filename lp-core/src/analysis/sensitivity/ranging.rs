//! The ratio tests behind the ranges, in the tableau's own units.
//!
//! A range is given as how far the number may fall and how far it may rise; neither is negative.

use crate::problem::Status;
use crate::problem::tolerance::{RANGING_ROOM, RANGING_ZERO};
use crate::simplex::Tableau;
use crate::sparse::RhsPair;

pub(super) const UNLIMITED: [f64; 2] = [f64::INFINITY; 2];

/// Narrows `changes` so that `margin + rate × change` does not become negative.
pub(super) fn narrow(changes: &mut [f64; 2], margin: f64, rate: f64) {
    let change = &mut changes[usize::from(rate < 0.0)];
    *change = change.min(margin.max(0.0) / rate.abs());
}

/// [`narrow`], for a rate that may be a rounded zero.
fn keep_margin(changes: &mut [f64; 2], margin: f64, rate: f64) {
    if rate.abs() > RANGING_ZERO {
        narrow(changes, margin, rate);
    }
}

/// Narrows `changes` so that a reduced cost, moving at `rate`, keeps a sign that is optimal.
fn keep_sign(changes: &mut [f64; 2], tableau: &Tableau, variable: usize, rate: f64) {
    let (freedom, reduced_cost) = (
        tableau.variables.freedom[variable],
        tableau.reduced_costs[variable],
    );
    if freedom.can_rise() {
        keep_margin(changes, reduced_cost, rate);
    }
    if freedom.can_fall() {
        keep_margin(changes, -reduced_cost, -rate);
    }
}

/// The range of each column's cost, for a tableau that is priced.
pub(super) fn cost_changes(tableau: &mut Tableau) -> Vec<[f64; 2]> {
    let mut ranges = vec![UNLIMITED; tableau.columns()];
    for (column, changes) in ranges.iter_mut().enumerate() {
        keep_sign(changes, tableau, column, 1.0);
    }
    for position in 0..tableau.rows() {
        if let Some(changes) = ranges.get_mut(tableau.basis[position] as usize) {
            tableau.solve_row(position, &[]);
            for (variable, RhsPair([entry, _])) in tableau.pivot_row.entries.iter() {
                keep_sign(changes, tableau, variable, -entry);
            }
        }
    }
    ranges
}

/// The limit that counts as the row's right-hand side, and its range.
pub(super) fn limit_changes(tableau: &mut Tableau, row: usize) -> (f64, [f64; 2]) {
    let logical = tableau.columns() + row;
    let bounds = [
        tableau.variables.lower[logical],
        tableau.variables.upper[logical],
    ];
    tableau.solve_column(logical);
    let mut if_held = UNLIMITED;
    // At a degenerate vertex, a rounded zero would open a range in which the model is infeasible.
    let room = |distance: f64| {
        if distance > RANGING_ROOM {
            distance
        } else {
            0.0
        }
    };
    for (position, entry) in tableau.column.result.iter() {
        let basic = &tableau.basics[position];
        keep_margin(&mut if_held, room(basic.value - basic.lower), -entry);
        keep_margin(&mut if_held, room(basic.upper - basic.value), entry);
    }
    let status = tableau.variables.status(logical);
    right_hand_side(bounds, status, activity(tableau, logical), if_held)
}

/// The same from a row's figures. `if_held` is how far the activity can move before a basic
/// variable meets a bound: it follows a limit that holds it, and stays where it is if none does.
pub(super) fn right_hand_side(
    [lower, upper]: [f64; 2],
    status: Status,
    activity: f64,
    if_held: [f64; 2],
) -> (f64, [f64; 2]) {
    let is_lower = status == Status::Lower || (lower.is_finite() && upper.is_infinite());
    let (limit, side) = if is_lower {
        (lower, -1.0)
    } else {
        (upper, 1.0)
    };
    let mut changes = UNLIMITED;
    if limit.is_infinite() {
        return (limit, changes);
    }
    if matches!(status, Status::Lower | Status::Upper) {
        changes = if_held;
        if lower != upper {
            narrow(&mut changes, upper - lower, side);
        }
    } else if lower == upper {
        changes = [0.0; 2];
    } else {
        narrow(&mut changes, side * (limit - activity), side);
    }
    (limit, changes)
}

/// The value of a logical whose `column` is solved. In the basis, that column is a unit vector.
fn activity(tableau: &Tableau, logical: usize) -> f64 {
    let mut positions = tableau.column.result.iter().map(|(position, _)| position);
    let position = positions.find(|&position| tableau.basis[position] as usize == logical);
    position.map_or(tableau.variables.values[logical], |position| {
        tableau.basics[position].value
    })
}
