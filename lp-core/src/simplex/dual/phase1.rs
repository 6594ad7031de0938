//! Dual phase 1 by the subproblem method (Fourer, 1994).
//!
//! Every bound is replaced by 0 and every missing bound by ±1. All variables are then boxed, so
//! phase 2 can start, and the optimum of that problem is minus the least sum of dual
//! infeasibilities that any basis has.

use super::{Budget, Dual};
use crate::control::Monitor;
use crate::problem::Status;
use crate::problem::tolerance::{FAR_BOUND, Tolerances};
use crate::simplex::SimplexHalt;
use crate::simplex::state::{Freedom, Tableau};

/// The box of a free variable. It is wide so that free variables enter the basis and stay there.
const FREE_BOX: f64 = 1000.0;

impl Dual {
    /// Moves to a dual feasible basis, if there is one. The reduced costs must be up to date, and
    /// are left so, with the values.
    pub(crate) fn run_phase1(
        &mut self,
        tableau: &mut Tableau,
        monitor: &mut Monitor<'_>,
        tolerances: Tolerances,
        budget: Budget,
    ) -> Result<(), SimplexHalt> {
        let variables = &tableau.variables;
        let boxes = (variables.lower.iter().zip(&variables.upper)).map(|(&lower, &upper)| {
            match (lower > -FAR_BOUND, upper < FAR_BOUND) {
                (true, true) => (0.0, 0.0),
                (true, false) => (0.0, 1.0),
                (false, true) => (-1.0, 0.0),
                (false, false) => (-FREE_BOX, FREE_BOX),
            }
        });
        let mut bounds: (Vec<f64>, Vec<f64>) = boxes.unzip();
        swap_bounds(tableau, &mut bounds);
        let end = self.run(tableau, monitor, tolerances, budget);
        swap_bounds(tableau, &mut bounds);
        tableau.feasible = false;
        end.map(|_| ())
    }
}

/// Exchanges the tableau's bounds for others, and computes what follows from them.
fn swap_bounds(tableau: &mut Tableau, (lower, upper): &mut (Vec<f64>, Vec<f64>)) {
    let variables = &mut tableau.variables;
    std::mem::swap(&mut variables.lower, lower);
    std::mem::swap(&mut variables.upper, upper);
    for variable in 0..variables.len() {
        if variables.freedom[variable] != Freedom::Basic {
            variables.place(variable, Status::Zero);
        }
    }
    for (basic, &variable) in tableau.basics.iter_mut().zip(&tableau.basis) {
        *basic = variables.as_basic(variable as usize, 0.0, basic.cost);
    }
    tableau.row_copy.forget();
    if tableau.factorized {
        tableau.compute_values();
        tableau.price_objective();
    }
}
