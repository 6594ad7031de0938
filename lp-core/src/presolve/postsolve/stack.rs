//! The record of a presolve, which postsolve reads backwards.

use crate::presolve::interval::Tightened;
use crate::problem::Status;
use crate::reduce::Interval;

/// One reduction. Rows and columns have their original numbers; costs, bounds and coefficients are
/// those of the moment. A row that was simply dropped needs no step.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// A column was removed at `value`. Saves the column.
    FixedColumn {
        column: u32,
        status: Status,
        value: f64,
        cost: f64,
    },
    /// A column reached the reduced problem, and an earlier step needs its reduced cost. Saves
    /// the column.
    KeptColumn { column: u32, cost: f64 },
    /// A row with one entry became bounds on its column.
    SingletonRow {
        row: u32,
        column: u32,
        coefficient: f64,
        tightened: Tightened,
    },
    /// A row could be met only at its `side`, with every column at a bound. Saves the row.
    ForcingRow { row: u32, side: Status },
    /// A row was dropped because a column without cost can always meet its one `bound`, which is
    /// at `side`. The column is fixed straight after its last such row. Saves the rest of the row.
    CoveredRow {
        row: u32,
        column: u32,
        side: Status,
        coefficient: f64,
        bound: f64,
    },
    /// A row that every optimum holds at `side` became an equation.
    TightRow { row: u32, side: Status },
    /// The bounds of `row`, which is `ratio` times the row `kept`, were moved to that row.
    ParallelRow {
        row: u32,
        kept: u32,
        ratio: f64,
        tightened: Tightened,
    },
    /// `kept` now stands for itself plus `ratio` times `column`. Saves the bounds of `kept` and
    /// then of `column`.
    ParallelColumn { column: u32, kept: u32, ratio: f64 },
    /// The bounds of `column` were moved to `kept`, its partner in the equation `row`. Saves them.
    MovedBounds {
        row: u32,
        column: u32,
        kept: u32,
        tightened: Tightened,
        coefficient: f64,
        kept_coefficient: f64,
    },
    /// A row was removed, and a free column now stands for the row's activity over `pivot`. Saves
    /// the rest of the row.
    Pivot { row: u32, column: u32, pivot: f64 },
    /// A column with one entry became part of its row's slack, and `dual` times the row was taken
    /// from the costs. Saves the rest of the row, and the bounds of the row and then of the column.
    Slack {
        row: u32,
        column: u32,
        coefficient: f64,
        dual: f64,
    },
}

/// The reductions made, in order, with what each saved.
#[derive(Debug, Default)]
pub(crate) struct PostsolveStack {
    /// Each step, with the number of entries that it saved.
    steps: Vec<(Step, u32)>,
    indices: Vec<u32>,
    values: Vec<f64>,
    /// How many entries belong to the steps recorded so far.
    claimed: usize,
    /// The bounds that steps saved, in order.
    pub(crate) bounds: Vec<Interval>,
    /// The original number of each row of the reduced problem.
    pub(crate) rows: Vec<u32>,
    /// The original number of each column of the reduced problem.
    pub(crate) columns: Vec<u32>,
}

/// The entries that a step saved.
#[derive(Clone, Copy)]
pub(crate) struct Saved<'a> {
    indices: &'a [u32],
    values: &'a [f64],
}

impl Saved<'_> {
    pub(crate) fn entries(self) -> impl Iterator<Item = (usize, f64)> {
        let indices = self.indices.iter().map(|&index| index as usize);
        indices.zip(self.values.iter().copied())
    }
}

impl PostsolveStack {
    /// Saves an entry for the next step.
    #[inline]
    pub(crate) fn save(&mut self, index: usize, value: f64) {
        self.indices.push(index as u32);
        self.values.push(value);
    }

    #[inline]
    pub(crate) fn record(&mut self, step: Step) {
        let saved = self.indices.len() - self.claimed;
        self.claimed = self.indices.len();
        self.steps.push((step, saved as u32));
    }

    /// The steps from last to first.
    pub(crate) fn backwards(&self) -> impl Iterator<Item = (Step, Saved<'_>)> {
        let mut end = self.claimed;
        self.steps.iter().rev().map(move |&(step, saved)| {
            let span = end - saved as usize..end;
            end = span.start;
            let saved = Saved {
                indices: &self.indices[span.clone()],
                values: &self.values[span],
            };
            (step, saved)
        })
    }
}
