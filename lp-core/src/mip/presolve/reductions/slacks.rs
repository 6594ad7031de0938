//! Singleton columns that only take up the slack of their row.

use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::{Kind, Outcome, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{LARGEST_BOUND, LEAST_PIVOT, net};

/// Each slack costs a copy of its row, so a row longer than this gives up only a limited number.
const LONG_ROW: usize = 200;

/// That limit, in copies of the whole matrix.
const MOST_COPIES: u64 = 10;

impl Reducer<'_> {
    /// Removes the slacks that have a cost. Of those in one row the cheapest goes, since a penalty
    /// that passed to the other columns would swamp their own costs.
    pub(in crate::mip::presolve) fn remove_priced_slacks(&mut self) -> Outcome {
        let mut cheapest_first = Vec::new();
        self.spend(self.columns.len());
        for (column, state) in self.columns.iter().enumerate() {
            if let [entry] = self.matrix.columns[column]
                && self.rows[entry.index()].sides.is_point()
            {
                let price = (state.cost / entry.value).abs() as f32;
                cheapest_first.push(u64::from(price.to_bits()) << 32 | column as u64);
            }
        }
        cheapest_first.sort_unstable();
        let limit = self.work + MOST_COPIES * self.size();
        for key in cheapest_first {
            self.poll()?;
            if self.work <= limit {
                self.remove_slack(key as u32 as usize);
            }
        }
        Ok(())
    }

    /// Removes a singleton by widening its row's sides. Its cost, if any, passes along an equation
    /// to the other columns.
    pub(super) fn remove_slack(&mut self, column: usize) {
        let (entry, state) = (self.matrix.columns[column][0], self.columns[column]);
        let (row, sides) = (entry.index(), self.rows[entry.index()].sides);
        let length = self.matrix.rows.length(row);
        let reach = state.bounds.scaled(entry.value);
        let is_far = |end: f64| end.is_finite() && end.abs() > LARGEST_BOUND;
        if (state.cost != 0.0 && !sides.is_point())
            || length == 1
            || (length > LONG_ROW && self.postsolve.terms.len() as u64 > MOST_COPIES * self.size())
            || is_far(reach.lower)
            || is_far(reach.upper)
        {
            return;
        }
        if state.kind == Kind::Integer {
            let is_useful = state.cost == 0.0 || self.is_implied_free(column);
            if !(is_useful && self.keeps_whole(row, entry.value)) {
                return;
            }
        } else if state.cost != 0.0 && !self.is_stable_pivot(row, entry.value, LEAST_PIVOT) {
            return;
        }
        let first_term = self.save_terms(row, column);
        self.record(column, entry.value, sides, first_term);
        self.move_cost(column, entry.value, sides.lower, first_term);
        self.discard(column);
        self.set_sides(
            row,
            Range::new(
                net(sides.lower, -reach.upper),
                net(sides.upper, -reach.lower),
            ),
        );
        self.count(Family::Slacks);
    }
}
