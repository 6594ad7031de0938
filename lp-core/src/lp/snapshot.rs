//! Trying a change of bounds and taking it back, as strong branching does.

use super::Engine;
use crate::control::Monitor;
use crate::simplex::{Basic, Freedom, SimplexHalt};

/// The engine as it stood, but for its factors, which keep a checkpoint of their own.
#[derive(Clone, Debug, Default)]
pub(super) struct Snapshot {
    is_held: bool,
    /// Each change of bounds since, with the old bounds.
    bounds: Vec<(u32, (f64, f64))>,
    values: Vec<f64>,
    freedom: Vec<Freedom>,
    reduced_costs: Vec<f64>,
    basis: Vec<u32>,
    basics: Vec<Basic>,
    weights: Vec<f64>,
}

impl Snapshot {
    #[inline]
    pub(super) fn note_bounds(&mut self, variable: usize, old: (f64, f64)) {
        if self.is_held {
            self.bounds.push((variable as u32, old));
        }
    }
}

impl Engine {
    /// Remembers the present state. Until [`Self::drop_snapshot`], only bounds may be changed.
    pub(crate) fn take_snapshot(&mut self, monitor: &mut Monitor<'_>) -> Result<(), SimplexHalt> {
        self.refresh(monitor)?;
        let (saved, tableau) = (&mut self.snapshot, &mut self.tableau);
        saved.is_held = true;
        saved.bounds.clear();
        saved.values.clone_from(&tableau.variables.values);
        saved.freedom.clone_from(&tableau.variables.freedom);
        saved.reduced_costs.clone_from(&tableau.reduced_costs);
        saved.basis.clone_from(&tableau.basis);
        saved.basics.clone_from(&tableau.basics);
        saved.weights.clear();
        saved.weights.extend_from_slice(self.dual.weights());
        tableau.factor.set_checkpoint();
        Ok(())
    }

    /// Returns to the snapshot, which is kept.
    pub(crate) fn restore(&mut self) {
        let (saved, tableau) = (&mut self.snapshot, &mut self.tableau);
        debug_assert!(saved.is_held);
        let (variables, matrix) = (&mut tableau.variables, &tableau.matrix);
        for (variable, old) in saved.bounds.drain(..).rev() {
            let variable = variable as usize;
            (variables.lower[variable], variables.upper[variable]) = old;
            if saved.freedom[variable].can_move() && !variables.freedom[variable].can_move() {
                tableau.row_copy.release(matrix, variable);
            }
        }
        for (position, (&now, &then)) in tableau.basis.iter().zip(&saved.basis).enumerate() {
            if now != then {
                if saved.freedom[now as usize].can_move() {
                    tableau.row_copy.release(matrix, now as usize);
                }
                tableau.row_copy.remove(matrix, then as usize);
                tableau.positions[then as usize] = position as u32;
            }
        }
        variables.values.copy_from_slice(&saved.values);
        variables.freedom.copy_from_slice(&saved.freedom);
        tableau.reduced_costs.copy_from_slice(&saved.reduced_costs);
        tableau.basis.copy_from_slice(&saved.basis);
        tableau.basics.copy_from_slice(&saved.basics);
        self.dual.weights().copy_from_slice(&saved.weights);
        tableau.factor.roll_back();
        (tableau.factorized, self.priced) = (true, true);
        self.displaced.clear();
    }

    pub(crate) fn drop_snapshot(&mut self) {
        self.snapshot.is_held = false;
        self.tableau.factor.drop_checkpoint();
    }
}
