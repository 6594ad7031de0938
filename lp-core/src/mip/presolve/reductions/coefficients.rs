//! Coefficient tightening. If an inequality can fail by at most g, then one step of an integer away
//! from its worst bound need only be worth g: `x ≤ 1000000 y` with `x ≤ 40` becomes `x ≤ 40 y`.

use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::sparse::Ball;

/// A share of a coefficient. A smaller change is not worth making.
pub(super) const LEAST_CHANGE: f64 = 1e-4;

/// Relative to a coefficient, and absolute. It is not made smaller than the lesser of these.
const LEAST_COEFFICIENT: [f64; 2] = [1e-8, 1e-5];

/// A coefficient in place of `old` that is surely as large as is `needed`.
pub(super) fn sufficient(needed: Ball, old: f64) -> Ball {
    let least = (LEAST_COEFFICIENT[0] * old.abs()).min(LEAST_COEFFICIENT[1]);
    needed.raised().max(Ball::exact(least))
}

impl Reducer<'_> {
    pub(super) fn tighten_coefficients(&mut self, row: usize) {
        let Some(sign) = self.rows[row].sides.only_sign() else {
            return;
        };
        let excess = self.rows[row].excess(sign);
        if excess.value.value().is_infinite() || excess.is_negligible() {
            return;
        }
        self.spend(self.matrix.rows.length(row));
        for place in 0..self.matrix.rows.length(row) {
            let entry = self.matrix.rows[row][place];
            let column = &self.columns[entry.index()];
            let is_gain = |new: Ball| new.value() < (1.0 - LEAST_CHANGE) * entry.value().abs();
            if is_gain(excess.value)
                && column.is_integral()
                && let enough = sufficient(excess.value, entry.value())
                && is_gain(enough)
            {
                let worst = column.bounds.end(sign * entry.value());
                self.pivot_coefficient(row, place, enough.signed(entry.value()), worst);
                self.count(Family::CoefficientTightening);
            }
        }
    }

    /// Changes a coefficient, and the sides so that the row is the same with the column at `anchor`.
    pub(super) fn pivot_coefficient(
        &mut self,
        row: usize,
        place: usize,
        value: Ball,
        anchor: Ball,
    ) {
        let old = self.matrix.rows[row][place].coefficient;
        self.rows[row].take_constant(old * anchor);
        self.rows[row].take_constant(-value * anchor);
        self.set_entry(row, place, value);
    }
}
