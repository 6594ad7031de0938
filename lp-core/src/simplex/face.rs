//! Optimising over a face of the feasible set, on a tableau that lives on afterwards.

use super::state::Freedom;
use super::{Opening, Plan, SimplexHalt, SimplexProof, Tableau};
use crate::control::Monitor;
use crate::problem::tolerance::Tolerances;

/// Minimises the tableau's costs while the `held` variables, all off the basis, stay where they are.
pub(crate) fn solve_on_face(
    tableau: &mut Tableau,
    held: &[usize],
    tolerances: Tolerances,
    monitor: &mut Monitor<'_>,
) -> Result<SimplexProof, SimplexHalt> {
    let variables = &mut tableau.variables;
    let hold = |&variable: &usize| {
        let value = variables.values[variable];
        let lower = std::mem::replace(&mut variables.lower[variable], value);
        let upper = std::mem::replace(&mut variables.upper[variable], value);
        let freedom = std::mem::replace(&mut variables.freedom[variable], Freedom::Fixed);
        (variable, lower, upper, freedom)
    };
    let saved: Vec<_> = held.iter().map(hold).collect();
    tableau.row_copy.forget();

    let ending = Plan::new(Opening::Primal).decide(tableau, tolerances, monitor);

    let variables = &mut tableau.variables;
    for (variable, lower, upper, freedom) in saved {
        (variables.lower[variable], variables.upper[variable]) = (lower, upper);
        variables.freedom[variable] = freedom;
    }
    tableau.row_copy.forget();
    ending
}
