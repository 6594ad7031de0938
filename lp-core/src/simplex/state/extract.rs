//! Reading answers out of a tableau, as accurately as its factors allow.

use super::Tableau;
use crate::problem::Vertex;
use crate::problem::tolerance::Tolerances;
use crate::sparse::{dense_dot, dot, larger};

impl Tableau {
    /// The objective at the current point, without the constant.
    pub(crate) fn objective(&self) -> f64 {
        let costs = &self.variables.costs;
        let off_basis = dense_dot(costs, &self.variables.values);
        let basic = self
            .basis
            .iter()
            .zip(&self.basics)
            .map(|(&variable, basic)| costs[variable as usize] * basic.value);
        off_basis + basic.sum::<f64>()
    }

    /// The largest violation of a bound.
    pub(crate) fn primal_infeasibility(&self) -> f64 {
        self.basics
            .iter()
            .fold(0.0, |most, basic| larger(basic.violation(), most))
    }

    /// The sum of the violations of bounds.
    pub(crate) fn total_infeasibility(&self) -> f64 {
        self.basics
            .iter()
            .map(|basic| basic.violation().max(0.0))
            .sum()
    }

    /// The largest reduced cost of the wrong sign.
    pub(crate) fn dual_infeasibility(&self) -> f64 {
        // Four maxima, so that the comparisons overlap.
        let mut most = [0.0; 4];
        let freedom = self.variables.freedom.chunks(4);
        for (freedom, costs) in freedom.zip(self.reduced_costs.chunks(4)) {
            for ((most, freedom), &cost) in most.iter_mut().zip(freedom).zip(costs) {
                *most = larger(freedom.gain(cost), *most);
            }
        }
        most.into_iter().fold(0.0, larger)
    }

    /// Whether an optimum leans on the tolerances, so that tighter ones would move it.
    pub(crate) fn is_rough(&self, tolerances: Tolerances) -> bool {
        let tight = tolerances.tightened();
        self.primal_infeasibility() > tight.primal || self.dual_infeasibility() > tight.dual
    }

    /// The current basis and point. Its duals are the prices of the current phase's costs. Both
    /// have had one step of iterative refinement, unless a factorisation was cut short.
    pub(crate) fn vertex(&mut self) -> Vertex {
        let columns = self.columns();
        let mut duals = vec![0.0; self.rows()];
        if self.factorized {
            self.correct_values();
            self.compute_prices();
            duals.copy_from_slice(&self.dense);
            let basics = self.basis.iter().zip(&self.basics);
            let residuals = basics.map(|(&variable, basic)| {
                basic.cost - dot(self.matrix.line(variable as usize), &self.dense)
            });
            self.factor
                .btran_dense(residuals, &mut self.spare, |row, change| {
                    duals[row] += change
                });
        }
        let mut values = self.variables.values[..columns].to_vec();
        for (&variable, basic) in self.basis.iter().zip(&self.basics) {
            match (variable as usize).checked_sub(columns) {
                None => values[variable as usize] = basic.value,
                Some(row) => duals[row] = -basic.cost,
            }
        }
        Vertex {
            values,
            duals,
            column_status: (0..columns)
                .map(|column| self.variables.status(column))
                .collect(),
            row_status: (columns..self.variables.len())
                .map(|logical| self.variables.status(logical))
                .collect(),
        }
    }

    /// How the columns move as the variable whose `column` is solved moves in `direction`.
    pub(crate) fn ray(&self, entering: usize, direction: f64) -> Vec<f64> {
        let mut ray = vec![0.0; self.variables.len()];
        ray[entering] = direction;
        for (position, entry) in self.column.result.iter() {
            ray[self.basis[position] as usize] = -direction * entry;
        }
        ray.truncate(self.columns());
        ray
    }
}
