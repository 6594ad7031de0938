//! Computing the factors, the basic values and the reduced costs afresh.

use super::{Basic, Freedom, Tableau, Variables};
use crate::control::{LimitReason, Monitor};
use crate::lu::FactorError;
use crate::problem::Status;
use crate::problem::tolerance::LU_DOUBTFUL;
use crate::simplex::SimplexHalt;
use crate::sparse::dot;

impl Tableau {
    /// Whether the updates have made the solves slow enough to factorise again.
    pub(crate) fn needs_refactorization(&self) -> bool {
        self.factor
            .needs_refactorization(2 * self.matrix.nonzeros() + 10 * self.variables.len())
    }

    /// Factorises the basis unless its factors are fresh, and computes the basic values. Returns
    /// whether the basis was singular and had columns replaced by logicals.
    pub(crate) fn refactorize(&mut self, monitor: &mut Monitor<'_>) -> Result<bool, SimplexHalt> {
        let repaired = self.factorize(monitor)?;
        self.compute_values();
        monitor.work += self.matrix.nonzeros() as u64;
        Ok(repaired)
    }

    /// [`Self::refactorize`], but for the values.
    pub(crate) fn factorize(&mut self, monitor: &mut Monitor<'_>) -> Result<bool, SimplexHalt> {
        /// One replacement nearly always suffices; more can follow when pivots are marginal.
        const MOST_REPAIRS: usize = 20;
        let mut repairs = 0;
        while !self.factorized || self.factor.updates() > 0 {
            self.factorized = false;
            monitor.stats.factorizations += 1;
            match self
                .factor
                .factorize(&self.matrix, &self.basis, &monitor.deadline)
            {
                Ok(()) => {
                    self.factorized = true;
                    monitor.work += self.factor.build_work() as u64;
                }
                Err(FactorError::Interrupted) => return Err(SimplexHalt::Limit(LimitReason::Time)),
                Err(FactorError::Singular(_)) if repairs == MOST_REPAIRS => {
                    return Err(SimplexHalt::Trouble("the basis stayed singular"));
                }
                Err(FactorError::Singular(pairs)) => {
                    self.replace_with_logicals(&pairs);
                    monitor.stats.recoveries += 1;
                    repairs += 1;
                }
            }
        }
        Ok(repairs > 0)
    }

    /// Factorises a guessed basis, replacing columns that are even close to dependent.
    pub(crate) fn condition(&mut self, monitor: &mut Monitor<'_>) -> Result<bool, SimplexHalt> {
        let recoveries = monitor.stats.recoveries;
        let least = std::mem::replace(&mut self.factor.pivoting.least, LU_DOUBTFUL);
        let result = self.refactorize(monitor);
        (self.factor.pivoting.least, monitor.stats.recoveries) = (least, recoveries);
        result
    }

    fn replace_with_logicals(&mut self, pairs: &[(usize, usize)]) {
        for &(position, _) in pairs {
            let Basic {
                value,
                lower,
                upper,
                ..
            } = self.basics[position];
            let nearer = if value - lower <= upper - value {
                Status::Lower
            } else {
                Status::Upper
            };
            self.variables.place(self.basis[position] as usize, nearer);
        }
        for &(position, row) in pairs {
            let logical = self.columns() + row;
            (
                self.variables.freedom[logical],
                self.variables.values[logical],
            ) = (Freedom::Basic, 0.0);
            self.basis[position] = logical as u32;
            self.positions[logical] = position as u32;
            self.basics[position] = self.variables.as_basic(logical, 0.0, 0.0);
        }
        self.row_copy.forget();
    }

    /// Computes the basic values from the others.
    pub(crate) fn compute_values(&mut self) {
        self.basics.iter_mut().for_each(|basic| basic.value = 0.0);
        self.correct_values();
    }

    /// Adds to the basic values whatever the equations still lack.
    pub(super) fn correct_values(&mut self) {
        self.dense.fill(0.0);
        let off_basis = self.variables.values.iter().copied().enumerate();
        let basic = self
            .basis
            .iter()
            .zip(&self.basics)
            .map(|(&variable, basic)| (variable as usize, basic.value));
        for (variable, value) in off_basis.chain(basic).filter(|&(_, value)| value != 0.0) {
            for (row, coefficient) in self.matrix.entries(variable) {
                self.dense[row] -= coefficient * value;
            }
        }
        self.factor
            .ftran_dense(&self.dense, &mut self.spare, |position, change| {
                self.basics[position].value += change
            });
    }

    /// Computes the reduced costs, when those in the basis are as `basics` has them and those off
    /// it are `weight` times the objective's.
    pub(crate) fn price(&mut self, weight: f64) {
        self.compute_prices();
        let Variables { costs, freedom, .. } = &self.variables;
        let variables = self.matrix.each_line().zip(costs).zip(freedom);
        for (reduced_cost, ((line, cost), freedom)) in self.reduced_costs.iter_mut().zip(variables)
        {
            *reduced_cost = if freedom.can_move() {
                weight * cost - dot(line, &self.dense)
            } else {
                0.0
            };
        }
    }

    /// Computes the reduced costs of the objective itself.
    pub(crate) fn price_objective(&mut self) {
        self.take_basic_costs();
        self.price(1.0);
    }

    /// Computes the objective's prices, and no reduced cost.
    pub(crate) fn objective_prices(&mut self) -> &[f64] {
        self.take_basic_costs();
        self.compute_prices();
        &self.dense
    }

    fn take_basic_costs(&mut self) {
        for (basic, &variable) in self.basics.iter_mut().zip(&self.basis) {
            basic.cost = self.variables.costs[variable as usize];
        }
    }

    pub(super) fn compute_prices(&mut self) {
        self.dense.fill(0.0);
        let costs = self.basics.iter().map(|basic| basic.cost);
        self.factor
            .btran_dense(costs, &mut self.spare, |row, price| self.dense[row] = price);
    }

    /// The prices π, by row, just after [`Self::price`].
    pub(crate) fn prices(&self) -> &[f64] {
        &self.dense
    }
}
