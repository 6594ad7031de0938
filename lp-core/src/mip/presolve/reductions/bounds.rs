//! Bound tightening: what a row leaves for one column when the others take the least they can.
//!
//! Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems" (1994).

use crate::mip::presolve::edit::bound_from;
use crate::mip::presolve::range::SIGNS;
use crate::mip::presolve::reducer::{Measured, Outcome, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{HUGE_TERM, LARGEST_NOISE, noise};

/// Relative. A continuous column takes a derived bound only if it is at least this accurate.
const LEAST_ACCURACY: f64 = 1e-7;

/// Whether the bound that `room` gives a continuous column is more than rounding.
#[inline]
pub(super) fn is_accurate(room: Measured) -> bool {
    let error = noise(room.size);
    (room.cleaned() == 0.0 && error <= LARGEST_NOISE) || error <= LEAST_ACCURACY * room.value.abs()
}

impl Reducer<'_> {
    pub(super) fn tighten_bounds(&mut self, row: usize) -> Outcome {
        for sign in SIGNS {
            let state = &self.rows[row];
            if !state.sides.blocks(sign) || state.activity.greatest(-sign).infinite_terms() > 1 {
                continue;
            }
            let slack = state.slack(sign).value;
            self.spend(self.matrix.rows.length(row));
            // Backwards, because a column that is fixed gives its place to the last.
            for place in (0..self.matrix.rows.length(row)).rev() {
                let entry = self.matrix.rows[row][place];
                let (column, coefficient) = (&self.columns[entry.index()], sign * entry.value);
                let (bounds, integral) = (column.bounds, column.is_integral());
                let reach = coefficient.abs() * bounds.width();
                if (reach <= slack && reach < HUGE_TERM) || !(integral || self.tightens_all_bounds)
                {
                    continue;
                }
                let room = self.rows[row].room(sign, bounds.limit(-coefficient));
                if room.value.is_finite()
                    && (integral || is_accurate(room))
                    && bounds.gains(
                        coefficient,
                        bound_from(coefficient, room, integral),
                        integral,
                    )
                {
                    self.enforce(entry.index(), coefficient, room)?;
                    self.count(Family::BoundTightening);
                }
            }
        }
        Ok(())
    }
}
