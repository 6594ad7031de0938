//! The simplex engine that lives between solves.
//!
//! It keeps its scaling, factors, reduced costs and dual steepest-edge weights across changes to
//! the problem. Everything that goes in or comes out is in the problem's own units, and nothing
//! that comes out is verified.
//!
//! A *variable* is a column, or the logical of row i, which is variable `columns + i`.

mod edit;
mod extract;
mod reshape;
mod snapshot;
mod solve;
#[cfg(test)]
mod tests;

pub(crate) use crate::simplex::Termination;
pub(crate) use reshape::Line;

use crate::problem::tolerance::Tolerances;
use crate::problem::{Problem, Status};
use crate::scale::Scaling;
use crate::simplex::{Dual, Tableau};
use snapshot::Snapshot;

#[derive(Clone, Debug)]
pub(crate) struct Engine {
    tableau: Tableau,
    dual: Dual,
    /// By variable: its value in the problem's units is this times its value in the tableau.
    units: Vec<f64>,
    /// The tableau's objective is this times the problem's, without the `constant`.
    objective_scale: f64,
    constant: f64,
    pub(crate) tolerances: Tolerances,
    seed: u64,
    /// Whether the reduced costs are those of the present costs and basis.
    priced: bool,
    /// Whether a cost has changed since the last solve.
    costs_changed: bool,
    /// The variables off the basis whose bounds have changed since the last solve. They still
    /// have their old values and freedom.
    displaced: Vec<u32>,
    /// By variable: the steepest-edge weight that it had when it was last seen in the basis.
    known_weights: Vec<f32>,
    snapshot: Snapshot,
    /// The direction, by column, in which the last solve found no end.
    ray: Vec<f64>,
    /// The multipliers, by row, that prove the last solve's infeasibility.
    farkas: Vec<(u32, f64)>,
}

impl Engine {
    /// An engine at the basis of logicals, for a problem whose bounds do not cross.
    pub(crate) fn new(
        problem: &Problem<'_>,
        scaling: &Scaling,
        tolerances: Tolerances,
        seed: u64,
    ) -> Self {
        let statuses = std::iter::repeat_n(Status::Zero, problem.columns())
            .chain(std::iter::repeat_n(Status::Basic, problem.rows()));
        let tableau = Tableau::new(&scaling.apply(problem), statuses);
        let row_units = scaling.rows.iter().map(|factor| 1.0 / factor);
        let mut dual = Dual::new(&tableau, seed);
        dual.trust_weights(true);
        Self {
            dual,
            units: scaling.columns.iter().copied().chain(row_units).collect(),
            objective_scale: scaling.objective,
            constant: problem.constant,
            tolerances,
            seed,
            priced: false,
            costs_changed: false,
            displaced: Vec::new(),
            known_weights: vec![1.0; tableau.variables.len()],
            snapshot: Snapshot::default(),
            ray: Vec::new(),
            farkas: Vec::new(),
            tableau,
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.tableau.rows()
    }

    pub(crate) fn columns(&self) -> usize {
        self.tableau.columns()
    }

    /// Moves to the basis with these statuses of the variables. Any will do: a surplus of basic
    /// variables is put on bounds, and logicals make up for a shortage or a singularity.
    pub(crate) fn load_basis(&mut self, statuses: impl Iterator<Item = Status>) {
        self.remember_weights();
        self.tableau.load(statuses);
        self.after_new_basis();
    }

    /// [`Self::load_basis`] for a basis that was found elsewhere, whose weights are unknown.
    pub(crate) fn start_from(&mut self, statuses: impl Iterator<Item = Status>) {
        self.load_basis(statuses);
        self.tableau.variables.leave_far_bounds();
        self.dual.trust_weights(false);
        // The basis may be feasible and not optimal, which suits the primal method.
        self.costs_changed = true;
    }

    fn remember_weights(&mut self) {
        for (&variable, &weight) in self.tableau.basis.iter().zip(&*self.dual.weights()) {
            self.known_weights[variable as usize] = weight as f32;
        }
    }

    fn after_new_basis(&mut self) {
        for (&variable, weight) in self.tableau.basis.iter().zip(self.dual.weights()) {
            *weight = f64::from(self.known_weights[variable as usize]);
        }
        self.displaced.clear();
        self.priced = false;
    }
}
