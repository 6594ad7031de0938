//! The order in which reductions are tried.

use super::reducer::Reducer;
use crate::reduce::Reducing;
use crate::sparse::sort_by_rank;

/// A pass over the whole matrix is repeated once one line in this many has gone since it began.
const WORTHWHILE_CHANGE: usize = 5;

/// A longer sort would keep the deadline waiting.
const SORTED_AT_ONCE: usize = 1 << 15;

type Pass = fn(&mut Reducer) -> Reducing;

/// The reductions that look at the whole matrix at once.
const PASSES: [Pass; 5] = [
    |reducer| reducer.merge_parallel_rows(),
    |reducer| reducer.merge_parallel_columns(),
    |reducer| reducer.remove_dominated_columns(),
    |reducer| reducer.remove_slack_columns(),
    |reducer| reducer.remove_loose_rows(),
];

impl Reducer<'_> {
    /// Applies the reductions until they stop paying or the budget is spent.
    pub(super) fn run(&mut self) -> Reducing {
        let lines = self.rows.len() + self.columns.len();
        self.changed_rows.push_all();
        self.changed_columns.push_all();
        self.follow_changes()?;
        // How many lines had been removed when each pass last began.
        let mut marks = [None; PASSES.len()];
        let mut idle = false;
        while !std::mem::replace(&mut idle, true) {
            for (pass, mark) in PASSES.into_iter().zip(&mut marks) {
                let left = lines - self.removed;
                let due = mark.is_none_or(|mark| self.removed - mark > left / WORTHWHILE_CHANGE);
                if due && left > 0 && !self.effort.is_exhausted() {
                    (*mark, idle) = (Some(self.removed), false);
                    pass(self)?;
                    self.follow_changes()?;
                }
            }
        }
        Ok(())
    }

    fn has_changes(&self) -> bool {
        !(self.changed_rows.is_empty() && self.changed_columns.is_empty())
    }

    /// Looks at every row and column that has changed, until none has.
    fn settle(&mut self) -> Reducing {
        let mut batch = Vec::new();
        let mut all = true;
        while self.has_changes() && !self.effort.is_exhausted() {
            self.changed_columns.take(&mut batch, all);
            for column in batch.iter().map(|&column| column as usize) {
                let length = self.matrix.columns.length(column);
                if self.changed_columns.admit(column, length, all) && self.columns[column].alive {
                    self.examine_column(column)?;
                }
            }
            self.changed_rows.take(&mut batch, all);
            for row in batch.iter().map(|&row| row as usize) {
                let length = self.matrix.rows.length(row);
                if self.changed_rows.admit(row, length, all) && self.rows[row].alive {
                    self.examine_row(row)?;
                }
            }
            all = !self.changed_rows.has_short() && !self.changed_columns.has_short();
        }
        Ok(())
    }

    /// Settles, and eliminates columns whose bounds are implied, short ones first, until neither
    /// finds more to do.
    fn follow_changes(&mut self) -> Reducing {
        self.settle()?;
        let mut batch = Vec::new();
        while !self.free_columns.is_empty() && !self.effort.is_exhausted() {
            self.free_columns.take(&mut batch, true);
            for chunk in batch.chunks_mut(SORTED_AT_ONCE) {
                self.effort.spend(chunk.len())?;
                sort_by_rank(chunk, |&column| {
                    self.matrix.columns.length(column as usize) as u64
                });
            }
            for column in batch.iter().map(|&column| column as usize) {
                self.free_columns.admit(column, 0, true);
                if self.columns[column].alive && !self.effort.is_exhausted() {
                    self.substitute(column)?;
                }
            }
            self.settle()?;
        }
        Ok(())
    }
}
