//! Bound tightening: what a row leaves for one column when the others take the least they can.
//!
//! Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems" (1994).

use crate::mip::presolve::edit::bound_from;
use crate::mip::presolve::reducer::{Measured, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::HUGE_TERM;
use crate::reduce::{Reducing, SIGNS};

impl Reducer<'_> {
    pub(super) fn tighten_bounds(&mut self, row: usize) -> Reducing {
        for sign in SIGNS {
            let state = &self.rows[row];
            if !state.sides.blocks(sign) || state.activity.greatest(-sign).infinite_terms > 1.0 {
                continue;
            }
            let Measured { value: slack, size } = state.slack(sign);
            let slack = slack.value();
            let tightens_all = self.tightens_all_bounds && !size.dwarfs(slack);
            self.spend(self.matrix.rows.length(row));
            // Backwards, because a column that is fixed gives its place to the last.
            for place in (0..self.matrix.rows.length(row)).rev() {
                let entry = self.matrix.rows[row][place];
                let column = &self.columns[entry.index()];
                let (bounds, integral) = (&column.bounds, column.is_integral());
                let reach = entry.value().abs() * bounds.rough_width();
                if (reach <= slack && reach < HUGE_TERM) || !(integral || tightens_all) {
                    continue;
                }
                let coefficient = entry.coefficient.signed(sign);
                let room = self.rows[row].room(sign, bounds.greatest(-coefficient));
                // The bound is implied, so one in doubt can be rounded outwards.
                let room = Measured {
                    value: room.value.raised(),
                    ..room
                };
                let bound = bound_from(coefficient, room, integral).value();
                if bound.is_finite() && bounds.gains(coefficient.value(), bound, integral) {
                    self.enforce(entry.index(), coefficient, room)?;
                    self.count(Family::BoundTightening);
                }
            }
        }
        Ok(())
    }
}
