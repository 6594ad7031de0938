//! Changes to the costs that last for one run of the dual method.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::control::Options;
use crate::problem::Status;
use crate::problem::tolerance::PERTURBATION;
use crate::simplex::state::Tableau;

/// A source of small random changes to costs.
#[derive(Clone, Debug)]
pub(crate) struct CostPerturbation(Xoshiro256PlusPlus);

impl CostPerturbation {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(!seed))
    }

    /// A change to this cost that holds a variable more firmly to its bound.
    pub(crate) fn draw(&mut self, cost: f64, status: Status) -> f64 {
        let size = PERTURBATION * (1.0 + cost.abs()) * (1.0 + self.0.random::<f64>());
        match status {
            Status::Lower => size,
            Status::Upper => -size,
            _ => 0.0,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct CostShifts {
    /// Empty while no cost is shifted.
    true_costs: Vec<f64>,
    /// What the shifts added to the objective when they were made.
    offset: f64,
    perturbed: bool,
    perturbation: CostPerturbation,
}

impl CostShifts {
    pub(super) fn new(seed: u64) -> Self {
        Self {
            true_costs: Vec::new(),
            offset: 0.0,
            perturbed: false,
            perturbation: CostPerturbation::new(seed),
        }
    }

    pub(super) fn is_perturbed(&self) -> bool {
        self.perturbed
    }

    pub(super) fn offset(&self) -> f64 {
        self.offset
    }

    /// Makes every move off a bound a little dearer, at random, so that few reduced costs tie.
    pub(super) fn perturb(&mut self, tableau: &mut Tableau) {
        self.perturbed = true;
        for variable in 0..tableau.variables.len() {
            if tableau.variables.freedom[variable].can_move() {
                let margin = self.margin(tableau, variable);
                self.shift(tableau, variable, margin);
            }
        }
    }

    /// Shifts a cost until its reduced cost has the right sign, or only until it is zero if the
    /// options forbid perturbation.
    pub(super) fn mend(&mut self, tableau: &mut Tableau, variable: usize, options: &Options) {
        let margin = match options.perturbation {
            true => self.margin(tableau, variable),
            false => 0.0,
        };
        self.shift(tableau, variable, margin - tableau.reduced_costs[variable]);
    }

    fn margin(&mut self, tableau: &Tableau, variable: usize) -> f64 {
        let variables = &tableau.variables;
        (self.perturbation).draw(variables.costs[variable], variables.status(variable))
    }

    fn shift(&mut self, tableau: &mut Tableau, variable: usize, change: f64) {
        if self.true_costs.is_empty() {
            self.true_costs.extend_from_slice(&tableau.variables.costs);
        }
        tableau.variables.costs[variable] += change;
        tableau.reduced_costs[variable] += change;
        self.offset += change * tableau.variables.values[variable];
    }

    /// Puts the true costs back. Returns whether any was shifted.
    pub(super) fn remove(&mut self, costs: &mut Vec<f64>) -> bool {
        let shifted = !self.true_costs.is_empty();
        if shifted {
            std::mem::swap(costs, &mut self.true_costs);
            self.true_costs.clear();
        }
        (self.offset, self.perturbed) = (0.0, false);
        shifted
    }
}
