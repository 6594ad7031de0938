//! Singleton columns that only take up the slack of their row.

use crate::mip::presolve::reducer::{Kind, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::LEAST_PIVOT;
use crate::reduce::Reducing;

/// Each slack costs a copy of its row, so a row longer than this gives up only a limited number.
const LONG_ROW: usize = 200;

/// That limit, in copies of the whole matrix.
const MOST_COPIES: u64 = 10;

impl Reducer<'_> {
    /// Removes the slacks that have a cost. Of those in one row the cheapest goes, since a penalty
    /// that passed to the other columns would swamp their own costs.
    pub(crate) fn remove_priced_slacks(&mut self) -> Reducing {
        let mut cheapest_first = Vec::new();
        self.spend(self.columns.len());
        for (column, state) in self.columns.iter().enumerate() {
            if let [entry] = self.matrix.columns[column]
                && self.rows[entry.index()].sides.is_point()
            {
                let price = (state.cost.value() / entry.value()).abs() as f32;
                cheapest_first.push(u64::from(price.to_bits()) << 32 | column as u64);
            }
        }
        cheapest_first.sort_unstable();
        let limit = self.effort.work + MOST_COPIES * self.size();
        for key in cheapest_first {
            self.poll()?;
            if self.effort.work <= limit {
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
        let reach = state.bounds.times(-entry.coefficient);
        let is_priced = !state.cost.is_zero();
        if (is_priced && !sides.is_point())
            || length == 1
            || (length > LONG_ROW && self.postsolve.terms.len() as u64 > MOST_COPIES * self.size())
            || reach.has_far_end()
        {
            return;
        }
        if state.kind == Kind::Integer {
            let is_useful = !is_priced || self.is_implied_free(column);
            if !(is_useful && self.keeps_whole(row, entry.coefficient)) {
                return;
            }
        } else if is_priced && !self.is_stable_pivot(row, entry.value(), LEAST_PIVOT) {
            return;
        }
        let equation = self.equation(row, column, entry.coefficient);
        if !self.can_move_cost(&equation) {
            return;
        }
        self.record(column, entry.coefficient, sides, &equation.terms);
        self.move_cost(&equation);
        self.discard(column);
        self.set_sides(row, sides.plus(reach));
        self.count(Family::Slacks);
    }
}
