//! The cost row that the primal method is working on: the sum of infeasibilities, then the objective.

use crate::control::Phase;
use crate::simplex::state::{Basic, Tableau};

/// In phase 1, a basic variable costs −1 below its bounds and +1 above them.
#[derive(Clone, Debug)]
pub(super) struct PhaseCosts {
    /// That cost, by position.
    sides: Vec<i8>,
    infeasible: usize,
    changes: Vec<(u32, f64)>,
}

fn side(basic: &Basic, tolerance: f64) -> i8 {
    i8::from(basic.value > basic.upper + tolerance)
        - i8::from(basic.value < basic.lower - tolerance)
}

impl PhaseCosts {
    pub(super) fn new(rows: usize) -> Self {
        Self {
            sides: vec![0; rows],
            infeasible: 0,

            changes: Vec::new(),
        }
    }

    pub(super) fn phase(&self) -> Phase {
        if self.infeasible > 0 {
            Phase::Feasibility
        } else {
            Phase::Optimality
        }
    }

    pub(super) fn sides(&self) -> &[i8] {
        &self.sides
    }

    /// The factor on the objective in the current cost row.
    pub(super) fn weight(&self) -> f64 {
        if self.infeasible > 0 { 0.0 } else { 1.0 }
    }

    /// The sum of the violations that phase 1 is charging for.
    pub(super) fn infeasibility(&self, basics: &[Basic]) -> f64 {
        basics
            .iter()
            .zip(&self.sides)
            .filter(|&(_, &side)| side != 0)
            .fold(0.0, |sum, (basic, _)| sum + basic.violation())
    }

    /// Judges every basic variable and prices the costs afresh. One that counted as feasible still
    /// does within `lenience`. Returns whether the costs changed.
    pub(super) fn reset(&mut self, tableau: &mut Tableau, tolerance: f64, lenience: f64) -> bool {
        let mut changed = false;
        self.infeasible = 0;
        for (basic, old) in tableau.basics.iter().zip(&mut self.sides) {
            let new = side(basic, if *old == 0 { lenience } else { tolerance });
            changed |= std::mem::replace(old, new) != new;
            self.infeasible += usize::from(new != 0);
        }
        let weight = self.weight();
        for ((basic, &variable), &side) in tableau
            .basics
            .iter_mut()
            .zip(&tableau.basis)
            .zip(&self.sides)
        {
            basic.cost = f64::from(side) + weight * tableau.variables.costs[variable as usize];
        }
        tableau.price(weight);
        changed
    }

    /// Stops charging for the variable that has just left `position`. Returns what it cost.
    pub(super) fn release(&mut self, position: usize) -> f64 {
        let side = std::mem::take(&mut self.sides[position]);
        self.infeasible -= usize::from(side != 0);
        f64::from(side)
    }

    /// Judges the variables that the last step moved.
    pub(super) fn follow_step(&mut self, tableau: &Tableau, tolerance: f64) {
        self.changes.clear();
        for &position in tableau.column.result.indices() {
            let new = side(&tableau.basics[position as usize], tolerance);
            let old = self.sides[position as usize];
            if new != old {
                self.sides[position as usize] = new;
                self.infeasible = self.infeasible + usize::from(new != 0) - usize::from(old != 0);
                self.changes.push((position, f64::from(new - old)));
            }
        }
    }

    /// The changes of cost, by position, that [`Self::follow_step`] found.
    pub(super) fn changes(&self) -> &[(u32, f64)] {
        &self.changes
    }
}
