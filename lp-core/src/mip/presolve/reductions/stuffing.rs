//! Stuffing: the continuous singletons of an inequality fill it like a knapsack, best first.
//!
//! Gamrath, Koch, Martin, Miltenberger and Weninger, "Progress in presolving for mixed integer
//! programming" (2015).

use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::LARGEST_BOUND;
use crate::reduce::Reducing;
use crate::sparse::{Ball, rising, sort_by_rank};

/// A singleton that gains by using up its row.
struct Item {
    column: usize,
    /// In the row written as `≤`.
    coefficient: Ball,
    /// The cost of a unit of the row, which is negative.
    price: f64,
}

impl Reducer<'_> {
    pub(crate) fn stuff_singletons(&mut self) -> Reducing {
        let mut rows = Vec::new();
        self.spend(self.columns.len());
        for (column, state) in self.columns.iter().enumerate() {
            if let [entry] = self.matrix.columns[column]
                && !state.is_integral()
            {
                rows.push(entry.index() as u64);
            }
        }
        rows.sort_unstable();
        rows.dedup();
        let mut items = Vec::new();
        for row in rows.into_iter().map(|row| row as usize) {
            self.poll()?;
            if let Some(sign) = self.rows[row].sides.only_sign() {
                self.stuff_row(row, sign, &mut items);
            }
        }
        Ok(())
    }

    fn stuff_row(&mut self, row: usize, sign: f64, items: &mut Vec<Item>) {
        self.spend(self.matrix.rows.length(row));
        items.clear();
        // The greatest activity with every item empty.
        let mut greatest = self.rows[row].activity.greatest(sign);
        for entry in &self.matrix.rows[row] {
            let (column, coefficient) = (entry.index(), entry.coefficient.signed(sign));
            let state = &self.columns[column];
            if self.matrix.columns.length(column) == 1
                && !state.is_integral()
                && state.cost.value() * coefficient.value() < 0.0
                && state.bounds.end(-coefficient.value()).value().abs() <= LARGEST_BOUND
            {
                greatest.include(state.bounds.greatest(coefficient), -1.0);
                greatest.include(-state.bounds.greatest(-coefficient), 1.0);
                items.push(Item {
                    column,
                    coefficient,
                    price: (state.cost / coefficient).value(),
                });
            }
        }
        sort_by_rank(items, |item| rising(item.price));
        let mut least_room = self.rows[row].sides.limit(sign) - greatest.sum();
        let mut most_room = self.rows[row].slack(sign).value;
        for item in items {
            let bounds = self.columns[item.column].bounds;
            let weight = item.coefficient.abs() * bounds.width();
            if weight.is_at_most(least_room) {
                self.fix(item.column, bounds.end(item.coefficient.value()));
                self.count(Family::Stuffing);
            } else if most_room.is_at_most(Ball::ZERO) {
                self.fix(item.column, bounds.end(-item.coefficient.value()));
                self.count(Family::Stuffing);
            }
            least_room = least_room - weight;
            most_room = if weight.value().is_finite() {
                most_room - weight
            } else {
                Ball::ZERO
            };
        }
    }
}
