//! Reductions that look at one column: fixed, empty and one-sided columns, and slack singletons.

use crate::presolve::interval::oriented;
use crate::presolve::postsolve::stack::Step;
use crate::presolve::reducer::{NONE, Reducer};
use crate::problem::Status;
use crate::reduce::{Interval, Reducing};

/// Whether some row stands in the way of a column's moving down, and of its moving up.
#[derive(Clone, Copy, Default)]
pub(crate) struct Locks {
    down: bool,
    up: bool,
}

impl Locks {
    /// Reads (row bounds, coefficient) pairs until they leave the column no way to go that
    /// does not raise the cost.
    #[inline]
    pub(crate) fn of(cost: f64, entries: impl Iterator<Item = (Interval, f64)>) -> Self {
        let mut locks = Self {
            down: cost < 0.0,
            up: cost > 0.0,
        };
        for (bounds, coefficient) in entries {
            let (below, above) = (bounds.blocks(-1.0), bounds.blocks(1.0));
            locks.down |= if coefficient > 0.0 { below } else { above };
            locks.up |= if coefficient > 0.0 { above } else { below };
            if locks.down && locks.up {
                break;
            }
        }
        locks
    }

    /// The bound that the column can be moved to at no loss, if any.
    #[inline]
    pub(crate) fn way_out(self, bounds: Interval) -> Option<Status> {
        match (self.down, self.up) {
            (true, true) => None,
            (false, true) => Some(Status::Lower),
            (true, false) => Some(Status::Upper),
            (false, false) => Some(bounds.rest()),
        }
    }
}

impl Reducer<'_> {
    /// Removes a column if it can, and otherwise passes on what has changed about it.
    pub(crate) fn examine_column(&mut self, column: usize) -> Reducing {
        let bounds = self.bounds[column];
        if bounds.is_point() {
            return self.fix_column(column, Status::Lower);
        }
        let entries = &self.matrix.columns[column];
        self.effort.spend(entries.len())?;
        let cost = self.columns[column].cost;
        let rows = entries.iter();
        let rows = rows.map(|entry| (self.rows[entry.index()].bounds, entry.value()));
        if let Some(side) = Locks::of(cost, rows).way_out(bounds) {
            if cost != 0.0 || bounds.is_near(side) {
                return self.fix_column(column, side);
            } else if bounds.at(side).is_infinite() {
                return self.remove_covered_rows(column, side);
            }
        }
        if std::mem::take(&mut self.columns[column].moved) {
            for entry in entries {
                self.changed_rows.push(entry.index());
            }
        }
        if self.seems_free(column) {
            self.free_columns.push(column);
        }
        Ok(())
    }

    /// Whether each bound that the column has, has a witness.
    #[inline]
    pub(crate) fn seems_free(&self, column: usize) -> bool {
        let (bounds, [lower, upper]) = (self.bounds[column], self.columns[column].witnesses);
        (lower != NONE || !bounds.blocks(-1.0)) && (upper != NONE || !bounds.blocks(1.0))
    }

    /// Removes a column without cost that can go towards `side` for ever, and its rows, which it
    /// can always meet.
    fn remove_covered_rows(&mut self, column: usize, side: Status) -> Reducing {
        while let Some(&entry) = self.matrix.columns[column].last() {
            let row = entry.index();
            let side = oriented(side, -entry.value());
            let bound = self.rows[row].bounds.at(side);
            if bound.is_finite() {
                self.save_row(row, Some(column))?;
                self.stack.record(Step::CoveredRow {
                    row: row as u32,
                    column: column as u32,
                    side,
                    coefficient: entry.value(),
                    bound,
                });
            }
            self.remove_row(row);
        }
        self.fix_column(column, self.bounds[column].rest())
    }

    /// Makes columns with one entry part of their rows' slacks, where that leaves the objective
    /// linear: the column has no cost, or the row is an equation.
    pub(crate) fn remove_slack_columns(&mut self) -> Reducing {
        for column in 0..self.columns.len() {
            self.effort.spend(0)?;
            let &[entry] = &self.matrix.columns[column] else {
                continue;
            };
            let (row, cost) = (entry.index(), self.columns[column].cost);
            let old = self.rows[row].bounds;
            let dual = cost / entry.value();
            if self.effort.is_exhausted() {
                break;
            } else if cost != 0.0 && (!old.is_point() || self.swamps_costs(row, dual)?) {
                continue;
            }
            let new = old.plus(self.bounds[column].times(-entry.value()));
            if new.is_point() {
                continue;
            }
            self.remove_column(column);
            if cost != 0.0 {
                self.constant += dual * old.lower;
                for other in &self.matrix.rows[row] {
                    self.columns[other.index()].add_cost(-dual * other.value());
                }
            }
            self.save_row(row, None)?;
            self.stack.bounds.extend([old, self.bounds[column]]);
            self.stack.record(Step::Slack {
                row: row as u32,
                column: column as u32,
                coefficient: entry.value(),
                dual,
            });
            self.rows[row].bounds = new;
            self.note_new_row_bounds(row)?;
        }
        Ok(())
    }
}
