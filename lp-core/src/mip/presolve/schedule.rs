//! The order of the reductions: the cheap ones until nothing changes, between rounds of the dear.

use super::reducer::Reducer;
use super::settings::Family;
use crate::reduce::Reducing;

/// A reduction that looks at the whole problem.
struct Pass {
    family: Family,
    run: fn(&mut Reducer<'_>) -> Reducing,
    /// Whether what it finds can lead it to more.
    feeds_itself: bool,
}

const fn pass(family: Family, feeds_itself: bool, run: fn(&mut Reducer<'_>) -> Reducing) -> Pass {
    Pass {
        family,
        run,
        feeds_itself,
    }
}

/// Passes that run together, and the changes to the problem after which each runs again, as a share
/// of the rows and columns.
struct Stage {
    passes: &'static [Pass],
    after_success: f64,
    after_failure: f64,
}

/// The passes that take about one visit to each entry.
const LINEAR: Stage = Stage {
    passes: &[
        pass(Family::ParallelRows, false, |reducer| {
            reducer.merge_parallel_rows()
        }),
        pass(Family::ParallelColumns, false, |reducer| {
            reducer.merge_parallel_columns()
        }),
        pass(Family::Stuffing, false, |reducer| {
            reducer.stuff_singletons()
        }),
        pass(Family::Substitution, true, |reducer| {
            reducer.substitute_free_columns()
        }),
        pass(Family::Slacks, true, |reducer| {
            reducer.remove_priced_slacks()
        }),
        pass(Family::ImpliedIntegers, false, |reducer| {
            reducer.find_implied_integers()
        }),
    ],
    after_success: 0.001,
    after_failure: 0.003,
};

/// The passes that search on a budget.
const SEARCHING: Stage = Stage {
    passes: &[
        pass(Family::DominatedColumns, true, |reducer| {
            reducer.fix_dominated_columns()
        }),
        pass(Family::Knapsacks, true, |reducer| {
            reducer.strengthen_knapsacks()
        }),
        pass(Family::Probing, true, |reducer| reducer.probe()),
        pass(Family::Cliques, false, |reducer| reducer.merge_cliques()),
        pass(Family::DominatedRows, false, |reducer| {
            reducer.remove_dominated_rows()
        }),
        pass(Family::Sparsification, true, |reducer| reducer.sparsify()),
    ],
    after_success: 0.02,
    after_failure: 0.1,
};

/// For each family, the count of changes at which its pass is due.
type Due = [usize; Family::ALL.len()];

impl Reducer<'_> {
    pub(super) fn run(&mut self) -> Reducing {
        let rounds = if self.settings.is_quick { 1 } else { 12 };
        let mut due = Due::default();
        self.visit_everything()?;
        for _ in 0..=rounds {
            if !self.apply(&LINEAR, &mut due)? {
                break;
            }
        }
        self.tightens_all_bounds = true;
        self.visit_everything()?;
        for _ in 0..rounds {
            let searched = self.apply(&SEARCHING, &mut due)?;
            if searched {
                self.visit_everything()?;
            }
            if !self.apply(&LINEAR, &mut due)? && !searched {
                break;
            }
        }
        Ok(())
    }

    /// Runs the passes that are due, and returns whether they changed anything.
    fn apply(&mut self, stage: &Stage, due: &mut Due) -> Reducing<bool> {
        let start = self.changes();
        for pass in stage.passes {
            let (before, due) = (self.changes(), &mut due[pass.family as usize]);
            if before >= *due && self.allows(pass.family) && self.matrix.nonzeros > 0 {
                (pass.run)(self)?;
                let after = self.changes();
                self.empty_queues()?;
                let share = if after > before {
                    stage.after_success
                } else {
                    stage.after_failure
                };
                let seen = if pass.feeds_itself { before } else { after };
                *due = seen + 1 + (share * self.lines as f64) as usize;
            }
        }
        Ok(self.changes() > start)
    }

    /// A count that grows with each line removed, and with each reduction that removes none but
    /// does more than move a bound.
    fn changes(&self) -> usize {
        let edits = [
            Family::CoefficientTightening,
            Family::Congruences,
            Family::Knapsacks,
            Family::Sparsification,
            Family::ImpliedIntegers,
            Family::Probing,
        ];
        let removed = self.rows.len() + self.columns.len() - self.lines;
        removed
            + edits
                .map(|family| self.tally[family as usize] as usize)
                .iter()
                .sum::<usize>()
    }

    fn visit_everything(&mut self) -> Reducing {
        self.row_queue.push_all();
        self.column_queue.push_all();
        self.empty_queues()
    }

    /// Visits each row and column that has changed, until none has.
    fn empty_queues(&mut self) -> Reducing {
        let mut batch = Vec::new();
        let mut all = true;
        while !(self.row_queue.is_empty() && self.column_queue.is_empty()) {
            self.row_queue.take(&mut batch, all);
            for row in batch.iter().map(|&row| row as usize) {
                let length = self.matrix.rows.length(row);
                if self.row_queue.admit(row, length, all) && self.rows[row].alive {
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
                if self.column_queue.admit(column, 0, true) && self.columns[column].alive {
                    self.poll()?;
                    self.visit_column(column)?;
                }
            }
            all = !self.row_queue.has_short();
        }
        Ok(())
    }
}
