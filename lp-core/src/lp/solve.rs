//! Solving, from nothing or from where the engine stands.

use std::borrow::Cow;

use super::Engine;
use crate::control::Monitor;
use crate::problem::Problem;
use crate::simplex::{self, Budget, SimplexHalt, SimplexProof, Start, Termination};
use crate::sparse::Matrix;

impl Engine {
    /// Solves from the present basis. The budget's cutoff includes the objective's constant.
    pub(crate) fn solve(&mut self, budget: Budget, monitor: &mut Monitor<'_>) -> Termination {
        self.optimize(budget, true, monitor)
            .unwrap_or_else(Termination::from)
    }

    /// [`Self::solve`] for an estimate: what tolerance-sized shifts of the costs leave is not
    /// cleaned up, so `Optimal` may be a little short of it.
    pub(crate) fn probe(&mut self, budget: Budget, monitor: &mut Monitor<'_>) -> Termination {
        self.optimize(budget, false, monitor)
            .unwrap_or_else(Termination::from)
    }

    /// Solves as if there were no basis, by whichever method suits the problem.
    pub(crate) fn solve_cold(&mut self, monitor: &mut Monitor<'_>) -> Termination {
        (monitor.objective_scale, monitor.constant) = (self.objective_scale, self.constant);
        let outcome = simplex::solve(&self.scaled(), Start::Cold, self.tolerances, monitor);
        self.load_basis(outcome.vertex.statuses().into_iter());
        self.dual.trust_weights(false);
        match outcome.ending {
            Err(SimplexHalt::Limit(reason)) => Termination::Limit(reason),
            _ => self.solve(Budget::UNLIMITED, monitor),
        }
    }

    /// Makes the next solve compute its factors and values afresh, with care for stability.
    pub(crate) fn distrust(&mut self) {
        self.tableau.factor.become_strict();
        (self.tableau.factorized, self.priced) = (false, false);
    }

    /// The problem as the tableau has it.
    fn scaled(&self) -> Problem<'_> {
        let (columns, matrix) = (self.columns(), &self.tableau.matrix);
        let (variables, end) = (&self.tableau.variables, matrix.starts[columns] as usize);
        Problem {
            matrix: Matrix {
                starts: Cow::Borrowed(&matrix.starts[..=columns]),
                indices: Cow::Borrowed(&matrix.indices[..end]),
                values: Cow::Borrowed(&matrix.values[..end]),
            },
            costs: Cow::Borrowed(&variables.costs[..columns]),
            constant: 0.0,
            column_lower: Cow::Borrowed(&variables.lower[..columns]),
            column_upper: Cow::Borrowed(&variables.upper[..columns]),
            row_lower: Cow::Borrowed(&variables.lower[columns..]),
            row_upper: Cow::Borrowed(&variables.upper[columns..]),
        }
    }

    /// Brings the factors and the values up to date.
    pub(super) fn refresh(&mut self, monitor: &mut Monitor<'_>) -> Result<(), SimplexHalt> {
        if !self.tableau.factorized || self.tableau.needs_refactorization() {
            self.place_displaced();
            self.priced = false;
            self.tableau.refactorize(monitor)?;
        }
        self.settle_displaced();
        self.price(monitor);
        Ok(())
    }

    fn price(&mut self, monitor: &mut Monitor<'_>) {
        if !std::mem::replace(&mut self.priced, true) {
            self.tableau.price_objective();
            monitor.work += self.tableau.matrix.nonzeros() as u64;
        }
    }

    /// The dual method, and then the primal method if that leaves anything to do.
    fn optimize(
        &mut self,
        mut budget: Budget,
        clean_up: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Termination, SimplexHalt> {
        const MOST_ROUNDS: usize = 4;
        (monitor.objective_scale, monitor.constant) = (self.objective_scale, self.constant);
        budget.cutoff = (budget.cutoff - self.constant) * self.objective_scale;
        self.refresh(monitor)?;
        let mut primal_first = std::mem::take(&mut self.costs_changed)
            && self.tableau.primal_infeasibility() <= self.tolerances.primal;
        for _ in 0..MOST_ROUNDS {
            if !std::mem::take(&mut primal_first) {
                match self.run_dual(budget, monitor) {
                    Ok(Termination::Optimal) if clean_up => self.price(monitor),
                    Err(SimplexHalt::Trouble(_)) if clean_up => {
                        self.distrust();
                        self.refresh(monitor)?;
                    }
                    end => return end,
                }
                if self.tableau.feasible
                    && self.tableau.dual_infeasibility() <= self.tolerances.dual
                {
                    return Ok(Termination::Optimal);
                }
            }
            match self.run_primal(monitor)? {
                Termination::Optimal
                    if self.tableau.primal_infeasibility() > self.tolerances.primal => {}
                end => return Ok(end),
            }
        }
        Ok(Termination::Trouble)
    }

    fn run_dual(
        &mut self,
        budget: Budget,
        monitor: &mut Monitor<'_>,
    ) -> Result<Termination, SimplexHalt> {
        let end = (self.dual).run(&mut self.tableau, monitor, self.tolerances, budget);
        self.priced = !self.dual.was_shifted && end.is_ok();
        if end == Ok(Termination::Infeasible) {
            self.farkas.clear();
            let multipliers = self.dual.farkas().map(|(row, entry)| (row as u32, entry));
            self.farkas.extend(multipliers);
        }
        end
    }

    fn run_primal(&mut self, monitor: &mut Monitor<'_>) -> Result<Termination, SimplexHalt> {
        self.priced = false;
        let ending = simplex::run_primal(&mut self.tableau, monitor, self.tolerances, None);
        monitor.work += (self.tableau.matrix.nonzeros() + 8 * self.units.len()) as u64;
        if self.tableau.factorized && self.tableau.variables.settle() {
            self.tableau.compute_values();
        }
        Ok(match ending? {
            SimplexProof::Optimal => {
                self.priced = true;
                Termination::Optimal
            }
            SimplexProof::Unbounded(ray) => {
                self.ray = ray;
                Termination::Unbounded
            }
            SimplexProof::Infeasible(multipliers) => {
                self.farkas.clear();
                let nonzeros = (0..).zip(multipliers).filter(|&(_, entry)| entry != 0.0);
                self.farkas.extend(nonzeros);
                Termination::Infeasible
            }
        })
    }
}
