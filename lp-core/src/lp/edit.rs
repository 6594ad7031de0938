//! Changes of bounds and costs, which keep the factors.

use super::Engine;
use crate::problem::Status;
use crate::problem::tolerance::FAR_BOUND;
use crate::simplex::{Freedom, Variables};
use crate::sparse::dot;

impl Engine {
    /// Sets the bounds of a variable. They must not cross.
    #[inline]
    pub(crate) fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        let unit = self.units[variable];
        let (lower, upper) = (lower / unit, upper / unit);
        let variables = &mut self.tableau.variables;
        let old = (variables.lower[variable], variables.upper[variable]);
        if old == (lower, upper) {
            return;
        }
        self.snapshot.note_bounds(variable, old);
        (variables.lower[variable], variables.upper[variable]) = (lower, upper);
        if variables.freedom[variable] == Freedom::Basic {
            let basic = &mut self.tableau.basics[self.tableau.positions[variable] as usize];
            (basic.lower, basic.upper) = (lower, upper);
        } else {
            self.displaced.push(variable as u32);
        }
    }

    pub(crate) fn set_cost(&mut self, column: usize, cost: f64) {
        let cost = cost * self.units[column] * self.objective_scale;
        if std::mem::replace(&mut self.tableau.variables.costs[column], cost) != cost {
            (self.priced, self.costs_changed) = (false, true);
        }
    }

    pub(crate) fn set_constant(&mut self, constant: f64) {
        self.constant = constant;
    }

    /// Puts each displaced variable on a bound, when everything else is about to be computed afresh.
    pub(super) fn place_displaced(&mut self) {
        let tableau = &mut self.tableau;
        for variable in self.displaced.drain(..).map(|variable| variable as usize) {
            let variables = &mut tableau.variables;
            let status = nearer_bound(variables, variable);
            variables.place(variable, status);
            tableau.row_copy.forget();
        }
    }

    /// Puts each displaced variable on the bound that its reduced cost asks for, and moves the
    /// basic values with them. The basis must be factorised.
    pub(super) fn settle_displaced(&mut self) {
        self.price_released();
        let tableau = &mut self.tableau;
        let mut moves = Vec::new();
        for variable in self.displaced.drain(..).map(|variable| variable as usize) {
            let variables = &mut tableau.variables;
            let (lower, upper) = (variables.lower[variable], variables.upper[variable]);
            let (value, reduced_cost) =
                (variables.values[variable], tableau.reduced_costs[variable]);
            let could_move = variables.freedom[variable].can_move();
            let decided = self.priced && reduced_cost.abs() > self.tolerances.dual;
            let status = match () {
                () if decided && reduced_cost > 0.0 && lower > -FAR_BOUND => Status::Lower,
                () if decided && reduced_cost < 0.0 && upper < FAR_BOUND => Status::Upper,
                () => nearer_bound(variables, variable),
            };
            variables.place(variable, status);
            if std::mem::replace(&mut variables.values[variable], value) != value {
                moves.push((variable as u32, status));
            }
            match (could_move, lower < upper) {
                (false, true) => tableau.row_copy.release(&tableau.matrix, variable),
                (true, false) => tableau.row_copy.fix(&tableau.matrix, variable),
                _ => {}
            }
        }
        if !moves.is_empty() {
            tableau.flip_all(&moves);
        }
    }

    /// Computes the reduced costs of the variables that were fixed, since pivots pass those over.
    fn price_released(&mut self) {
        let tableau = &mut self.tableau;
        let mut has_prices = false;
        for variable in self.displaced.iter().map(|&variable| variable as usize) {
            let variables = &tableau.variables;
            let released = variables.freedom[variable] == Freedom::Fixed
                && variables.lower[variable] < variables.upper[variable];
            if released && self.priced {
                if !std::mem::replace(&mut has_prices, true) {
                    tableau.objective_prices();
                }
                tableau.reduced_costs[variable] = tableau.variables.costs[variable]
                    - dot(tableau.matrix.line(variable), tableau.prices());
            }
        }
    }
}

/// The bound that is nearer to a variable's value, unless it is too far out to rest on.
fn nearer_bound(variables: &Variables, variable: usize) -> Status {
    let (lower, upper) = (variables.lower[variable], variables.upper[variable]);
    let value = variables.values[variable];
    if value - lower <= upper - value && lower > -FAR_BOUND {
        Status::Lower
    } else if upper - value < value - lower && upper < FAR_BOUND {
        Status::Upper
    } else {
        Status::Zero
    }
}
