//! The order of the reductions: the cheap ones until nothing changes, between rounds of the dear.

use super::reducer::{Outcome, Reducer};
use super::settings::{Effort, Family};

/// A share of the rows and columns. A round that changes fewer is the last.
const LEAST_PROGRESS: f64 = 0.01;

/// A reduction that looks at the whole problem.
type Pass = fn(&mut Reducer<'_>) -> Outcome;

/// The passes that take about one visit to each entry.
const LINEAR_PASSES: [(Family, Pass); 6] = [
    (Family::Slacks, |reducer| reducer.remove_priced_slacks()),
    (Family::ParallelRows, |reducer| {
        reducer.merge_parallel_rows()
    }),
    (Family::ParallelColumns, |reducer| {
        reducer.merge_parallel_columns()
    }),
    (Family::Stuffing, |reducer| reducer.stuff_singletons()),
    (Family::Substitution, |reducer| {
        reducer.substitute_free_columns()
    }),
    (Family::ImpliedIntegers, |reducer| {
        reducer.find_implied_integers()
    }),
];

/// The passes that search on a budget.
const SEARCHING_PASSES: [(Family, Pass); 5] = [
    (Family::DominatedColumns, |reducer| {
        reducer.fix_dominated_columns()
    }),
    (Family::Probing, |reducer| reducer.probe()),
    (Family::Cliques, |reducer| reducer.merge_cliques()),
    (Family::DominatedRows, |reducer| {
        reducer.remove_dominated_rows()
    }),
    (Family::Sparsification, |reducer| reducer.sparsify()),
];

impl Reducer<'_> {
    pub(super) fn run(&mut self) -> Outcome {
        let rounds = match self.settings.effort {
            Effort::Thorough => 12,
            Effort::Quick => 2,
        };
        self.visit_everything()?;
        for _ in 0..rounds {
            let before = self.mark();
            self.apply(&LINEAR_PASSES, &mut [true; LINEAR_PASSES.len()])?;
            if !self.has_progressed(before) {
                break;
            }
        }
        self.tightens_all_bounds = true;
        self.visit_everything()?;
        let mut promising = [true; SEARCHING_PASSES.len()];
        for _ in 0..rounds {
            let before = self.mark();
            self.apply(&SEARCHING_PASSES, &mut promising)?;
            // Merging columns changes what a literal means.
            self.conflicts.clear();
            if self.mark() == before {
                break;
            }
            self.visit_everything()?;
            self.apply(&LINEAR_PASSES, &mut [true; LINEAR_PASSES.len()])?;
            if !self.has_progressed(before) {
                break;
            }
            // A much smaller problem is a new one, on which every pass deserves another try.
            if 10 * self.lines < 9 * before.0 {
                promising = [true; SEARCHING_PASSES.len()];
            }
        }
        Ok(())
    }

    /// Runs the passes that are `promising`, and notes which of them still are.
    fn apply(&mut self, passes: &[(Family, Pass)], promising: &mut [bool]) -> Outcome {
        for (&(family, pass), promising) in passes.iter().zip(promising) {
            if *promising && self.allows(family) && self.matrix.nonzeros > 0 {
                let before = self.tally;
                pass(self)?;
                *promising = self.tally != before;
                self.empty_queues()?;
            }
        }
        Ok(())
    }

    /// The number of lines, and of changes other than to bounds.
    fn mark(&self) -> (usize, u32) {
        let changes = self.tally.iter().sum::<u32>() - self.tally[Family::BoundTightening as usize];
        (self.lines, changes)
    }

    fn has_progressed(&self, (lines, changes): (usize, u32)) -> bool {
        let progress = (lines - self.lines).max((self.mark().1 - changes) as usize);
        progress as f64 > LEAST_PROGRESS * lines as f64
    }

    fn visit_everything(&mut self) -> Outcome {
        for row in 0..self.rows.len() {
            if self.rows[row].alive {
                self.queue_row(row);
            }
        }
        for column in 0..self.columns.len() {
            if self.columns[column].alive {
                self.queue_column(column);
            }
        }
        self.empty_queues()
    }

    /// Visits each row and column that has changed, until none has.
    fn empty_queues(&mut self) -> Outcome {
        let mut batch = Vec::new();
        let mut all = true;
        while !(self.row_queue.is_empty() && self.column_queue.is_empty()) {
            self.row_queue.take(&mut batch, all);
            for row in batch.iter().map(|&row| row as usize) {
                self.row_queue.release(row);
                if self.rows[row].alive {
                    self.poll()?;
                    self.visit_row(row)?;
                }
            }
            // Rows come first: what they prove is cheap, and makes the columns' work smaller.
            if self.row_queue.has_short() {
                all = false;
                continue;
            }
            self.column_queue.take(&mut batch, true);
            for column in batch.iter().map(|&column| column as usize) {
                self.column_queue.release(column);
                if self.columns[column].alive {
                    self.poll()?;
                    self.visit_column(column)?;
                }
            }
            all = !self.row_queue.has_short();
        }
        Ok(())
    }
}
