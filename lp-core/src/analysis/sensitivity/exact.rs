//! The ranges from an exact tableau, for a basis that floating point cannot be trusted with.

use super::Changes;
use super::ranging::{UNLIMITED, narrow, right_hand_side};
use crate::control::Deadline;
use crate::exact::{self, Effort};
use crate::problem::{Problem, Status};

/// `None` if the problem is too large for this `effort`.
pub(super) fn changes(problem: &Problem<'_>, basis: &[Status], effort: Effort) -> Option<Changes> {
    let tableau = exact::tableau_at(problem, basis, effort, Deadline::after(None))?;
    let (columns, objective) = (problem.columns(), basis.len());
    let (statuses, values) = (tableau.statuses(), tableau.values());
    let entries: Vec<(usize, usize, f64)> = tableau.entries().collect();
    let mut reduced_costs = vec![0.0; objective];
    for &(_, variable, rate) in entries.iter().filter(|entry| entry.0 == objective) {
        reduced_costs[variable] = rate;
    }
    let keep_sign = |changes: &mut [f64; 2], variable: usize, rate: f64| {
        let [lower, upper] = problem.bounds(variable);
        if values[variable] < upper {
            narrow(changes, reduced_costs[variable], rate);
        }
        if values[variable] > lower {
            narrow(changes, -reduced_costs[variable], -rate);
        }
    };

    let (mut costs, mut limits) = (vec![UNLIMITED; columns], vec![UNLIMITED; problem.rows()]);
    for column in (0..columns).filter(|&column| statuses[column] != Status::Basic) {
        keep_sign(&mut costs[column], column, 1.0);
    }
    for &(basic, variable, rate) in entries.iter().filter(|entry| entry.0 != objective) {
        if basic < columns {
            keep_sign(&mut costs[basic], variable, rate);
        }
        if let Some(row) = variable.checked_sub(columns) {
            let [lower, upper] = problem.bounds(basic);
            narrow(&mut limits[row], values[basic] - lower, rate);
            narrow(&mut limits[row], upper - values[basic], -rate);
        }
    }
    let limits = (columns..objective).zip(limits).map(|(logical, if_held)| {
        let bounds = problem.bounds(logical);
        right_hand_side(bounds, statuses[logical], values[logical], if_held)
    });
    Some(Changes {
        costs,
        limits: limits.collect(),
    })
}
