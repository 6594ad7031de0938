//! Reductions that look at one row: empty, singleton, redundant and forcing rows.

use crate::presolve::activity::{Side, activity, sides};
use crate::presolve::interval::oriented;
use crate::presolve::postsolve::stack::Step;
use crate::presolve::reducer::{NONE, Reducer};
use crate::problem::Status;
use crate::reduce::{Reducing, Stop};

impl Reducer<'_> {
    /// Removes a row if it can, and otherwise notes what the row implies about its columns.
    pub(crate) fn examine_row(&mut self, row: usize) -> Reducing {
        let entries = &self.matrix.rows[row];
        self.effort.spend(entries.len())?;
        let length = entries.len();
        let bounds = self.rows[row].bounds;
        let sides = sides(&activity(entries, &self.bounds), bounds);
        let allowance = self.slack * self.rows[row].shifted;
        let violated = |side: &Side| side.least.exceeds(side.bound + allowance, self.slack);
        if sides.iter().any(violated) {
            return Err(Stop::Infeasible);
        }
        let redundant = [sides[0].is_redundant(), sides[1].is_redundant()];
        if length == 0 || redundant == [true; 2] {
            self.remove_row(row);
        } else if sides[0].is_forcing() {
            self.force_row(row, Status::Lower)?;
        } else if sides[1].is_forcing() {
            self.force_row(row, Status::Upper)?;
        } else if length == 1 {
            self.remove_singleton_row(row)?;
        } else if !(length == 2 && bounds.is_point() && self.remove_doubleton(row)?) {
            self.drop_sides(row, redundant)?;
            self.rows[row].limits_columns = false;
            for (side, redundant) in sides.iter().zip(redundant) {
                if !redundant && side.least.limits_terms(side.bound) {
                    self.rows[row].limits_columns = true;
                    self.note_implied_bounds(row, side);
                }
            }
        }
        Ok(())
    }

    /// Drops the lower or the upper bound of a row, which may unlock its columns.
    fn drop_sides(&mut self, row: usize, [lower, upper]: [bool; 2]) -> Reducing {
        let bounds = &mut self.rows[row].bounds;
        if lower && bounds.blocks(-1.0) {
            bounds.lower = f64::NEG_INFINITY;
        } else if upper && bounds.blocks(1.0) {
            bounds.upper = f64::INFINITY;
        } else {
            return Ok(());
        }
        self.queue_columns_of(row)
    }

    fn remove_singleton_row(&mut self, row: usize) -> Reducing {
        let entry = self.matrix.rows[row][0];
        let bounds = self.rows[row].bounds.over(entry.value());
        let tightened = self.tighten_column(entry.index(), bounds)?;
        self.stack.record(Step::SingletonRow {
            row: row as u32,
            column: entry.index() as u32,
            coefficient: entry.value(),
            tightened,
        });
        self.remove_row(row);
        Ok(())
    }

    /// Removes a row that can be met only at `side`, and its columns.
    fn force_row(&mut self, row: usize, side: Status) -> Reducing {
        let mut forced = std::mem::take(&mut self.product.row);
        forced.clear();
        let entries = self.matrix.rows[row].iter();
        forced.extend(entries.map(|entry| (entry.index() as u32, entry.value())));
        self.save_row(row, None)?;
        self.stack.record(Step::ForcingRow {
            row: row as u32,
            side,
        });
        self.remove_row(row);
        for &(column, coefficient) in &forced {
            self.fix_column(column as usize, oriented(side, -coefficient))?;
        }
        self.product.row = forced;
        Ok(())
    }

    /// Makes the row a witness for each bound that one of its sides implies.
    fn note_implied_bounds(&mut self, row: usize, side: &Side) {
        let entries = &self.matrix.rows[row];
        if side.opposite.is_all_unbounded(entries.len()) {
            return;
        }
        for entry in entries {
            let (column, coefficient) = (entry.index(), side.sign * entry.value());
            if (side.least).implies(self.bounds[column].times(coefficient), side.bound) {
                let witness = &mut self.columns[column].witnesses[usize::from(coefficient > 0.0)];
                if *witness == NONE || !self.rows[*witness as usize].alive {
                    *witness = row as u32;
                }
                if self.seems_free(column) {
                    self.free_columns.push(column);
                }
            }
        }
    }
}
