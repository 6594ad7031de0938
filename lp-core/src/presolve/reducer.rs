//! The problem while it is being reduced, and the edits that all reductions are made of.

use super::interval::Tightened;
use super::postsolve::stack::{PostsolveStack, Step};
use super::product::Product;
use super::tolerance::{COST_SWAMPING, FEASIBILITY_SHARE, LOST_COST, net, without_rounding};
use crate::control::Options;
use crate::problem::{Problem, Status};
use crate::reduce::{EditableMatrix, Effort, Interval, Queue, Reducing, Stop};

/// No row, or the end of a list.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) bounds: Interval,
    /// The largest term moved into the bounds, which says how much rounding they hold.
    pub(super) shifted: f64,
    pub(super) alive: bool,
    /// When last examined, the row implied a finite bound on some column.
    pub(super) limits_columns: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub(super) cost: f64,
    /// The largest term moved into the cost.
    shifted: f64,
    /// Rows last seen to imply the lower and the upper bound. They are checked again before use.
    pub(super) witnesses: [u32; 2],
    pub(super) alive: bool,
    /// The bounds have changed since the column's rows were last queued.
    pub(super) moved: bool,
    /// A witness has failed its check.
    pub(super) doubted: bool,
    /// Postsolve will need the reduced cost.
    pub(super) priced: bool,
}

impl Column {
    #[inline]
    pub(super) fn add_cost(&mut self, term: f64) {
        self.shifted = self.shifted.max(term.abs());
        self.cost = without_rounding(net(self.cost, term), self.shifted);
    }
}

/// Rows and columns keep their numbers throughout; a removed one is empty and not `alive`.
pub(super) struct Reducer<'a> {
    pub(super) matrix: EditableMatrix,
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column>,
    /// The columns' bounds, which are apart from the rest because every scan of a row reads them.
    pub(super) bounds: Vec<Interval>,
    pub(super) constant: f64,
    pub(super) changed_rows: Queue,
    pub(super) changed_columns: Queue,
    /// Columns whose bounds all seem to be implied.
    pub(super) free_columns: Queue,
    /// Rows and columns removed so far.
    pub(super) removed: usize,
    /// The violation, relative to the size of the terms, that is not yet called infeasible.
    pub(super) slack: f64,
    /// The update of the pivot under consideration.
    pub(super) product: Product,
    pub(super) effort: Effort<'a>,
    pub(super) stack: PostsolveStack,
}

impl<'a> Reducer<'a> {
    pub(super) fn new(
        problem: &Problem,
        options: &Options,
        mut effort: Effort<'a>,
    ) -> Reducing<Self> {
        let (height, width) = (problem.rows(), problem.columns());
        Ok(Self {
            matrix: EditableMatrix::new(problem, |_| true, &mut effort)?,
            rows: effort.collect(height, |row| Row {
                bounds: Interval::of_row(problem, row),
                shifted: 0.0,
                alive: true,
                limits_columns: false,
            })?,
            columns: effort.collect(width, |column| Column {
                cost: problem.costs[column],
                shifted: 0.0,
                witnesses: [NONE; 2],
                alive: true,
                moved: false,
                doubted: false,
                priced: false,
            })?,
            bounds: effort.collect(width, |column| Interval::of_column(problem, column))?,
            constant: problem.constant,
            changed_rows: Queue::empty(height),
            changed_columns: Queue::empty(width),
            free_columns: Queue::empty(width),
            removed: 0,
            slack: FEASIBILITY_SHARE * options.feasibility_tolerance,
            product: Product::default(),
            effort,
            stack: PostsolveStack::default(),
        })
    }

    /// Removes a row. Unless a step says otherwise, it comes back basic with a dual of zero.
    pub(super) fn remove_row(&mut self, row: usize) {
        (self.matrix.rows[row].iter()).for_each(|entry| self.changed_columns.push(entry.index()));
        self.matrix.clear_row(row);
        self.rows[row].alive = false;
        self.removed += 1;
    }

    /// Removes a column and leaves its rows' bounds alone.
    pub(super) fn remove_column(&mut self, column: usize) {
        (self.matrix.columns[column].iter())
            .for_each(|entry| self.changed_rows.push(entry.index()));
        self.matrix.clear_column(column);
        self.columns[column].alive = false;
        self.removed += 1;
    }

    /// Removes a column at the bound that `status` names, which proves the dual infeasible if
    /// there is no such bound.
    pub(super) fn fix_column(&mut self, column: usize, status: Status) -> Reducing {
        let value = self.bounds[column].at(status);
        if value.is_infinite() {
            return Err(Stop::Infeasible);
        }
        let entries = &self.matrix.columns[column];
        self.effort.spend(entries.len())?;
        for entry in entries {
            self.stack.save(entry.index(), entry.value());
            if value != 0.0 {
                let (row, term) = (&mut self.rows[entry.index()], entry.value() * value);
                row.shifted = row.shifted.max(term.abs());
                let Interval { lower, upper } = row.bounds.plus(Interval::point(-term));
                row.bounds.lower = without_rounding(lower, row.shifted);
                row.bounds.upper = without_rounding(upper, row.shifted);
            }
        }
        let cost = self.columns[column].cost;
        self.constant += cost * value;
        self.stack.record(Step::FixedColumn {
            column: column as u32,
            status,
            value,
            cost,
        });
        self.remove_column(column);
        Ok(())
    }

    /// Narrows a column's bounds to those it shares with `bounds`.
    pub(super) fn tighten_column(
        &mut self,
        column: usize,
        bounds: Interval,
    ) -> Reducing<Tightened> {
        let tightened = self.bounds[column].intersect(bounds, self.slack);
        let tightened = tightened.ok_or(Stop::Infeasible)?;
        if tightened.any() {
            self.columns[column].priced = true;
            self.note_new_bounds(column);
        }
        Ok(tightened)
    }

    pub(super) fn note_new_bounds(&mut self, column: usize) {
        self.columns[column].moved = true;
        self.changed_columns.push(column);
    }

    /// Queues a row whose bounds have changed, and its columns.
    pub(super) fn note_new_row_bounds(&mut self, row: usize) -> Reducing {
        self.changed_rows.push(row);
        self.queue_columns_of(row)
    }

    pub(super) fn queue_columns_of(&mut self, row: usize) -> Reducing {
        let entries = &self.matrix.rows[row];
        for entry in entries {
            self.changed_columns.push(entry.index());
        }
        self.effort.spend(entries.len())
    }

    /// Whether taking `dual` times a row from the costs would swamp any of them, or be lost in the
    /// rounding of a larger one.
    pub(super) fn swamps_costs(&mut self, row: usize, dual: f64) -> Reducing<bool> {
        if dual == 0.0 {
            return Ok(false);
        }
        let entries = &self.matrix.rows[row];
        self.effort.spend(entries.len())?;
        Ok(entries.iter().any(|entry| {
            let Column { cost, shifted, .. } = self.columns[entry.index()];
            let moved = (dual * entry.value()).abs();
            cost != 0.0 && moved > COST_SWAMPING * cost.abs()
                || moved < LOST_COST * cost.abs().max(shifted)
        }))
    }

    /// Saves a row for the next step, without its entry in the column `except`.
    pub(super) fn save_row(&mut self, row: usize, except: Option<usize>) -> Reducing {
        let entries = &self.matrix.rows[row];
        for entry in entries {
            if Some(entry.index()) != except {
                self.stack.save(entry.index(), entry.value());
            }
        }
        self.effort.spend(entries.len())
    }
}
