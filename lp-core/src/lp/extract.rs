//! Reading the last solve's results, in the problem's units.

use super::{Engine, Termination};
use crate::problem::Status;
use crate::scale::Scaling;
use crate::simplex::{Freedom, SimplexHalt, SimplexProof, SimplexRun};

impl Engine {
    /// The objective at the present basis, constant included.
    pub(crate) fn objective(&self) -> f64 {
        self.tableau.objective() / self.objective_scale + self.constant
    }

    /// The value of a variable.
    #[inline]
    pub(crate) fn value(&self, variable: usize) -> f64 {
        let tableau = &self.tableau;
        let scaled = match tableau.variables.freedom[variable] {
            Freedom::Basic => tableau.basics[tableau.positions[variable] as usize].value,
            _ => tableau.variables.values[variable],
        };
        scaled * self.units[variable]
    }

    /// Writes the value of every column.
    pub(crate) fn write_values(&self, values: &mut [f64]) {
        let scaled = self.tableau.variables.values.iter().zip(&self.units);
        for (value, (scaled, unit)) in values.iter_mut().zip(scaled) {
            *value = scaled * unit;
        }
        for (&variable, basic) in self.tableau.basis.iter().zip(&self.tableau.basics) {
            if let Some(value) = values.get_mut(variable as usize) {
                *value = basic.value * self.units[variable as usize];
            }
        }
    }

    #[inline]
    pub(crate) fn status(&self, variable: usize) -> Status {
        self.tableau.variables.status(variable)
    }

    /// The variable at each position of the basis.
    pub(crate) fn basis(&self) -> &[u32] {
        &self.tableau.basis
    }

    /// The reduced cost at an optimum; zero for a variable that is basic or fixed.
    #[inline]
    pub(crate) fn reduced_cost(&self, variable: usize) -> f64 {
        if self.tableau.variables.freedom[variable].can_move() {
            self.tableau.reduced_costs[variable] / (self.units[variable] * self.objective_scale)
        } else {
            0.0
        }
    }

    /// The nonzero duals of the present basis, by row. The reduced costs are c − πA.
    pub(crate) fn duals(&mut self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let columns = self.columns();
        self.tableau.objective_prices();
        let logicals = self.units[columns..]
            .iter()
            .zip(&self.tableau.variables.freedom[columns..]);
        let prices = self.tableau.prices().iter().zip(logicals).enumerate();
        let scale = self.objective_scale;
        prices
            .filter(|&(_, (&price, (_, &freedom)))| price != 0.0 && freedom != Freedom::Basic)
            .map(move |(row, (price, (unit, _)))| (row, price / (unit * scale)))
    }

    /// The multipliers, by row, that prove infeasibility. A positive one weighs its row's lower
    /// limit.
    pub(crate) fn farkas(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let units = &self.units[self.columns()..];
        let multipliers = self
            .farkas
            .iter()
            .map(|&(row, entry)| (row as usize, entry));
        multipliers.map(|(row, entry)| (row, entry / units[row]))
    }

    /// The multipliers, by row, of the tableau row for a basis position. Their combination of the
    /// equations A x − r = 0 has 1 for that position's variable and 0 for the other basic ones.
    pub(crate) fn tableau_row(
        &mut self,
        position: usize,
    ) -> impl Iterator<Item = (usize, f64)> + '_ {
        let basic_unit = self.units[self.tableau.basis[position] as usize];
        let units = &self.units[self.tableau.columns()..];
        let entries = self.tableau.solve_inverse_row(position).iter();
        entries.map(move |(row, entry)| (row, entry * basic_unit / units[row]))
    }

    /// About the squared length of a position's row of B⁻¹, in scaled units.
    pub(crate) fn weight(&mut self, position: usize) -> f64 {
        self.dual.weights()[position]
    }

    /// Whether the optimum leans on the tolerances, so that tighter ones would move it.
    pub(crate) fn is_rough(&self) -> bool {
        self.tableau.is_rough(self.tolerances)
    }

    /// The last solve as a cold one reports it: in scaled units, with the scaling.
    pub(crate) fn outcome(&mut self, termination: Termination) -> (SimplexRun, Scaling) {
        let ending = match termination {
            Termination::Optimal => Ok(SimplexProof::Optimal),
            Termination::Unbounded => Ok(SimplexProof::Unbounded(self.ray.clone())),
            Termination::Infeasible => {
                let mut multipliers = vec![0.0; self.rows()];
                for &(row, entry) in &self.farkas {
                    multipliers[row as usize] = entry;
                }
                Ok(SimplexProof::Infeasible(multipliers))
            }
            Termination::Limit(reason) => Err(SimplexHalt::Limit(reason)),
            _ => Err(SimplexHalt::Trouble("the run was left unfinished")),
        };
        let (columns, rows) = self.units.split_at(self.columns());
        let scaling = Scaling {
            rows: rows.iter().map(|unit| 1.0 / unit).collect(),
            columns: columns.to_vec(),
            objective: self.objective_scale,
        };
        let outcome = SimplexRun {
            ending,
            vertex: self.tableau.vertex(),
            rough: false,
            feasible: self.tableau.feasible,
        };
        (outcome, scaling)
    }
}
