//! Stronger forms of an inequality of integers that admit the same whole points.

use crate::mip::divisor::gcd;
use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::LARGEST_BOUND;
use crate::reduce::{Entry, Reducing};
use crate::sparse::{Ball, falling, sort_by_rank};

/// The longest row that is tried. Each further coefficient makes success less likely.
const LONGEST: usize = 100;

/// Chvátal-Gomory rounding tries to make the smallest or the largest coefficient at most this.
const MOST_UNITS: i64 = 5;

impl Reducer<'_> {
    pub(crate) fn strengthen_knapsacks(&mut self) -> Reducing {
        let mut largest_first = Vec::new();
        for row in 0..self.rows.len() {
            let (entries, sides) = (&self.matrix.rows[row], self.rows[row].sides);
            let Some(sign) = sides.only_sign().filter(|_| entries.len() <= LONGEST) else {
                continue;
            };
            self.effort.work += entries.len() as u64;
            if entries.len() > 1
                && entries.iter().any(|entry| {
                    entry.value().abs() > 1.0 && self.columns[entry.index()].is_integral()
                })
            {
                largest_first.clear();
                largest_first.extend_from_slice(entries);
                sort_by_rank(&mut largest_first, |entry: &Entry<Ball>| {
                    falling(entry.value().abs())
                });
                self.spend(6 * largest_first.len());
                if self.drop_small_terms(row, sign, &largest_first)
                    || self.round_up_cover(row, sign, &largest_first)
                {
                    self.count(Family::Knapsacks);
                }
                self.poll()?;
            }
        }
        Ok(())
    }

    /// Drops the small terms if together they cannot bridge a step of the large ones: among
    /// binaries, `3 x + 3 y + u + v ≤ 5` is `3 x + 3 y ≤ 3`.
    fn drop_small_terms(&mut self, row: usize, sign: f64, largest_first: &[Entry<Ball>]) -> bool {
        let state = self.rows[row];
        let mut small = state.activity;
        let mut step = 0;
        for (large, entry) in largest_first[..largest_first.len() - 1].iter().enumerate() {
            let column = &self.columns[entry.index()];
            if !(column.is_integral() && entry.coefficient.whole().is_some()) {
                return false;
            }
            step = gcd(step, entry.value().abs() as u64);
            if step == 1 {
                return false;
            }
            small.include(entry.coefficient, &column.bounds, -1.0);
            // What the large terms may use when the small ones take the most, and the least.
            let (limit, step) = (state.sides.limit(sign), Ball::exact(step as f64));
            let (least, most) = (
                limit - small.greatest(sign).sum(),
                limit + small.greatest(-sign).sum(),
            );
            let kept = Ball::exact((least / step).sure_floor()) * step;
            let margin = state
                .carried
                .plus(limit.value())
                .plus(small.greatest(-sign).size)
                .allowance();
            if kept.whole().is_some() && (kept + step - most).least() > margin {
                for entry in &largest_first[large + 1..] {
                    self.add_to_entry(row, entry.index(), -entry.coefficient);
                }
                self.set_sides(row, Range::free().with_end(sign, kept.signed(sign)));
                return true;
            }
        }
        false
    }

    /// Measured from their worst bounds, the columns must cover the row's excess: `a z ≥ b`. Scaling
    /// that and rounding up gives a valid row, which replaces it if no `a / b` grows.
    fn round_up_cover(&mut self, row: usize, sign: f64, largest_first: &[Entry<Ball>]) -> bool {
        let excess = self.rows[row].excess(sign);
        let need = excess.value.whole().unwrap_or(0.0) as i64;
        let is_plain = |entry: &Entry<Ball>| {
            entry.coefficient.whole().is_some() && self.columns[entry.index()].is_integral()
        };
        if !(need > 0
            && excess.size.terms.max(largest_first[0].value().abs()) <= LARGEST_BOUND
            && largest_first.iter().all(is_plain))
        {
            return false;
        }
        let weight = |entry: &Entry<Ball>| entry.value().abs() as i64;
        let (largest, smallest) = (
            weight(&largest_first[0]),
            weight(&largest_first[largest_first.len() - 1]),
        );
        for units in 1..=MOST_UNITS {
            for (times, over) in [
                (units, largest),
                (units, smallest),
                (2 * units - 1, 2 * smallest),
            ] {
                let round = |value: i64| (value * times + over - 1) / over;
                let new_need = round(need);
                let growth =
                    |entry: &Entry<Ball>| round(weight(entry)) * need - weight(entry) * new_need;
                self.effort.work += 2;
                if times < over
                    && largest_first.iter().rev().all(|entry| growth(entry) <= 0)
                    && largest_first.iter().any(|entry| growth(entry) < 0)
                {
                    let mut limit = Ball::exact(-new_need as f64);
                    for place in 0..largest_first.len() {
                        let entry = self.matrix.rows[row][place];
                        let value = Ball::exact(round(weight(&entry)) as f64).signed(entry.value());
                        limit = limit
                            + self.columns[entry.index()]
                                .bounds
                                .greatest(value.signed(sign));
                        self.set_entry(row, place, value);
                    }
                    self.set_sides(row, Range::free().with_end(sign, limit.signed(sign)));
                    return true;
                }
            }
        }
        false
    }
}
