//! The visit to a column.

use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{FAR_VALUE, HUGE_TERM};
use crate::reduce::Reducing;
use crate::sparse::Ball;

/// A column is shifted at most this often, since bounds can push each other along for ever.
const MOST_SHIFTS: u8 = 3;

impl Reducer<'_> {
    pub(crate) fn visit_column(&mut self, column: usize) -> Reducing {
        self.spend(2);
        let state = self.columns[column];
        let lower = state.bounds.lower.value();
        // An integer with two values becomes a binary, for probing and cliques.
        if state.is_integral()
            && state.bounds.rough_width() == 1.0
            && lower != 0.0
            && lower.abs() < HUGE_TERM
        {
            return self.rescale(column, 1.0, lower);
        }
        // A time in Unix seconds is measured from its earliest, so that the search sees small numbers.
        let nearest = state.bounds.values().nearest(0.0);
        if (FAR_VALUE..HUGE_TERM).contains(&nearest.abs())
            && state.shifts < MOST_SHIFTS
            && self.allows(Family::Shifts)
        {
            self.columns[column].shifts += 1;
            self.count(Family::Shifts);
            return self.rescale(column, 1.0, nearest.trunc());
        }
        if self.matrix.columns.length(column) == 0 {
            if self.settings.dual_reductions {
                self.fix_empty_column(column);
            }
            return Ok(());
        }
        self.apply_dual_reductions(column);
        if self.matrix.columns.length(column) == 1
            && state.cost.is_zero()
            && self.allows(Family::Slacks)
        {
            self.remove_slack(column);
        }
        Ok(())
    }

    /// A column that could improve the objective without end stays, for the search to find.
    fn fix_empty_column(&mut self, column: usize) {
        let state = self.columns[column];
        let best = if state.cost.is_zero() {
            state.bounds.nearest(Ball::ZERO)
        } else {
            state.bounds.end(-state.cost.value())
        };
        if best.value().is_finite() {
            self.fix(column, best);
        }
    }
}
