//! The visit to a column.

use crate::mip::presolve::reducer::{Outcome, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::LARGEST_BOUND;

impl Reducer<'_> {
    pub(in crate::mip::presolve) fn visit_column(&mut self, column: usize) -> Outcome {
        self.spend(2);
        let state = self.columns[column];
        let lower = state.bounds.lower;
        // An integer with two values becomes a binary, for probing and cliques.
        if state.is_integral()
            && state.bounds.width() == 1.0
            && lower != 0.0
            && lower.abs() <= LARGEST_BOUND
        {
            return self.rescale(column, 1.0, lower);
        }
        if self.matrix.columns.length(column) == 0 {
            if self.settings.dual_reductions {
                self.fix_empty_column(column);
            }
            return Ok(());
        }
        self.apply_dual_reductions(column);
        if self.matrix.columns.length(column) == 1
            && state.cost == 0.0
            && self.allows(Family::Slacks)
        {
            self.remove_slack(column);
        }
        Ok(())
    }

    /// A column that could improve the objective without end stays, for the search to find.
    fn fix_empty_column(&mut self, column: usize) {
        let state = self.columns[column];
        let best = if state.cost == 0.0 {
            state.bounds.nearest(0.0)
        } else {
            state.bounds.end(-state.cost)
        };
        if best.is_finite() {
            self.fix(column, best);
        }
    }
}
