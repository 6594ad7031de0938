//! The steps of one pivot, each of which updates only what it touches.

use super::pivot_row::PivotRow;
use super::{Freedom, Tableau};
use crate::problem::Status;
use crate::problem::tolerance::NOISE;
use crate::sparse::{Packed, Rhs, RhsPair};

/// A change of basis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pivot {
    /// The variable that enters (s).
    pub(crate) entering: usize,
    /// The basis position that it takes (r).
    pub(crate) position: usize,
    /// The entering column's entry there (ā_rs).
    pub(crate) element: f64,
    /// The bound at which the variable now in that position leaves.
    pub(crate) leaves_at: Status,
}

impl Tableau {
    /// Adds to the costs at some basis positions. Afterwards `pivot_row` lists the variables whose
    /// reduced costs changed.
    pub(crate) fn change_basic_costs(&mut self, changes: &[(u32, f64)]) {
        for &(position, change) in changes {
            self.basics[position as usize].cost += change;
        }
        let changes = changes
            .iter()
            .map(|&(position, change)| (position as usize, RhsPair([change, 0.0])));
        self.factor.btran(changes, &mut self.spare_row);
        self.pivot_row.compute(
            &self.matrix,
            &mut self.row_copy,
            &self.variables.freedom,
            &self.spare_row.result,
        );
        for (variable, RhsPair([change, _])) in self.pivot_row.entries.iter() {
            self.reduced_costs[variable] -= change;
        }
    }

    /// Computes `column`: the variable's column of the tableau.
    pub(crate) fn solve_column(&mut self, variable: usize) {
        self.factor
            .ftran(self.matrix.entries(variable), &mut self.column);
    }

    /// Computes `inverse_row` and `pivot_row` for a position, with `beside`, given by position, as
    /// the second right-hand side's right-hand side.
    pub(crate) fn solve_row(&mut self, position: usize, beside: &[(u32, f64)]) {
        let beside = beside
            .iter()
            .map(|&(position, value)| (position as usize, RhsPair([0.0, value])));
        self.factor.btran(
            beside.chain([(position, RhsPair([1.0, 0.0]))]),
            &mut self.inverse_row,
        );
        self.pivot_row.compute(
            &self.matrix,
            &mut self.row_copy,
            &self.variables.freedom,
            &self.inverse_row.result,
        );
    }

    /// A position's row of B⁻¹.
    pub(crate) fn solve_inverse_row(&mut self, position: usize) -> &Packed {
        (self.factor).btran_aside(std::iter::once((position, 1.0)), &mut self.spare);
        &self.spare.result
    }

    /// Computes the product of some multipliers, by row, with the columns that may enter.
    pub(crate) fn multiply(&mut self, multipliers: &Packed, product: &mut PivotRow<f64>) {
        let freedom = &self.variables.freedom;
        product.compute(&self.matrix, &mut self.row_copy, freedom, multipliers);
    }

    /// The relative difference between the pivot as its column and as its row give it.
    pub(crate) fn mismatch(&self, pivot: &Pivot) -> f64 {
        let from_row = self.pivot_row.entry(pivot.entering);
        ((from_row - pivot.element) / pivot.element).abs()
    }

    /// Changes the variable whose `column` is solved by `change`, and the basic values with it.
    pub(crate) fn shift(&mut self, variable: usize, change: f64) {
        if change != 0.0 {
            self.variables.values[variable] += change;
            for (position, entry) in self.column.result.iter() {
                self.basics[position].value -= change * entry;
            }
        }
    }

    /// Moves variables off the basis to the given bounds, and the basic values with them. Returns
    /// the positions that changed.
    pub(crate) fn flip_all(&mut self, flips: &[(u32, Status)]) -> &[u32] {
        let (variables, matrix) = (&mut self.variables, &self.matrix);
        let movement = flips.iter().flat_map(|&(variable, status)| {
            let variable = variable as usize;
            let before = variables.values[variable];
            variables.place(variable, status);
            let change = variables.values[variable] - before;
            matrix
                .entries(variable)
                .map(move |(row, value)| (row, value * change))
        });
        self.factor.ftran(movement, &mut self.spare);
        for (position, change) in self.spare.result.iter() {
            self.basics[position].value -= change;
        }
        self.spare.result.indices()
    }

    /// Changes the basis, once `column` and `pivot_row` are solved and the step is taken. `cost`
    /// is the entering variable's in the current phase.
    pub(crate) fn exchange(&mut self, pivot: &Pivot, cost: f64) {
        let row = std::mem::take(&mut self.pivot_row.entries);
        self.update_reduced_costs(pivot, &row);
        self.pivot_row.entries = row;
        self.swap_basic(pivot, cost);
        (self.factor).update(
            pivot.position,
            pivot.element,
            &self.column,
            &self.inverse_row,
        );
    }

    /// The first part of [`Self::exchange`], from the given pivot row.
    pub(crate) fn update_reduced_costs<T: Rhs>(&mut self, pivot: &Pivot, row: &Packed<T>) {
        let reduced_costs = &mut self.reduced_costs[..];
        let dual_step = reduced_costs[pivot.entering] / pivot.element;
        if dual_step != 0.0 {
            for (variable, entry) in row.iter() {
                reduced_costs[variable] -= dual_step * entry.first();
            }
        }
        reduced_costs[pivot.entering] = 0.0;
        reduced_costs[self.basis[pivot.position] as usize] = -dual_step;
    }

    /// The second part of [`Self::exchange`], which leaves only the factors to update.
    pub(crate) fn swap_basic(&mut self, pivot: &Pivot, cost: f64) {
        let &Pivot {
            entering,
            position,
            leaves_at,
            ..
        } = pivot;
        let leaving = self.basis[position] as usize;
        let variables = &mut self.variables;
        variables.place(leaving, leaves_at);
        let old = self.basics[position];
        if old.violation() > 100.0 * NOISE * (1.0 + old.value.abs()) {
            variables.values[leaving] = old.value;
        }
        let value = std::mem::take(&mut variables.values[entering]);
        variables.freedom[entering] = Freedom::Basic;
        self.basics[position] = variables.as_basic(entering, value, cost);
        self.basis[position] = entering as u32;
        self.positions[entering] = position as u32;

        self.row_copy.remove(&self.matrix, entering);
        if variables.freedom[leaving].can_move() {
            self.row_copy.release(&self.matrix, leaving);
        }
    }

    /// About what the last pivot cost in multiply-adds, and what it would have without a second right-hand side.
    pub(crate) fn pivot_work(&self) -> [u64; 2] {
        let PivotRow {
            entries,
            work,
            first_rhs_work,
            first_rhs_rows,
            ..
        } = &self.pivot_row;
        let per_nonzero = self.factor.work_per_nonzero();
        let common = 500 + self.column.result.len() * per_nonzero + 10 * entries.len();
        [
            self.inverse_row.result.len() * per_nonzero + work,
            first_rhs_rows * per_nonzero + first_rhs_work,
        ]
        .map(|row| (common + row) as u64)
    }
}
