//! Coefficient tightening. If an inequality can fail by at most g, then one step of an integer away
//! from its worst bound need only be worth g: `x ≤ 1000000 y` with `x ≤ 40` becomes `x ≤ 40 y`.

use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{as_whole, noise};

/// A share of a coefficient. A smaller change is not worth making.
pub(super) const LEAST_CHANGE: f64 = 1e-4;

/// A multiple of a row's rounding. No coefficient is made smaller than this.
pub(super) const LEAST_COEFFICIENT: f64 = 1e4;

impl Reducer<'_> {
    pub(super) fn tighten_coefficients(&mut self, row: usize) {
        let Some(sign) = self.rows[row].sides.only_sign() else {
            return;
        };
        let excess = self.rows[row].excess(sign);
        if excess.value.is_infinite() || excess.cleaned() <= 0.0 {
            return;
        }
        let enough = as_whole(excess.value).unwrap_or(excess.value);
        let enough = enough.max(LEAST_COEFFICIENT * noise(excess.size));
        self.spend(self.matrix.rows.length(row));
        for place in 0..self.matrix.rows.length(row) {
            let entry = self.matrix.rows[row][place];
            let column = &self.columns[entry.index()];
            if (1.0 - LEAST_CHANGE) * entry.value.abs() > enough && column.is_integral() {
                let worst = column.bounds.end(sign * entry.value);
                self.pivot_coefficient(row, place, enough.copysign(entry.value), worst);
                self.count(Family::CoefficientTightening);
            }
        }
    }

    /// Changes a coefficient, and the sides so that the row is the same with the column at `anchor`.
    pub(super) fn pivot_coefficient(&mut self, row: usize, place: usize, value: f64, anchor: f64) {
        let old = self.matrix.rows[row][place].value;
        self.rows[row].take_constant(old * anchor);
        self.rows[row].take_constant(-value * anchor);
        self.set_entry(row, place, value);
    }
}
