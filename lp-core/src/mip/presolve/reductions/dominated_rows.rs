//! Dominated rows: of two rows, one of which holds all the columns of the other, either may imply
//! the other within the bounds. `x + y ≥ 1` implies `x + y + z ≥ 1`, and `x + y + z ≤ 1` implies
//! `x + y ≤ 1`.

use super::signature_bit;
use crate::mip::presolve::reducer::{Measured, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::is_moderate;
use crate::reduce::{Activity, Reducing};
use crate::sparse::Ball;

/// The search may visit each entry this many times, and more as it succeeds.
const PASSES: u64 = 15;

/// The work that each removed row earns.
const REWARD: u64 = 2_000;

impl Reducer<'_> {
    pub(crate) fn remove_dominated_rows(&mut self) -> Reducing {
        let signatures = self.row_signatures();
        let mut dense = vec![Ball::ZERO; self.columns.len()];
        let mut limit = self.effort.work + self.budget(PASSES);
        for short in 0..self.rows.len() {
            self.poll()?;
            let entries = self.matrix.rows[short].iter();
            let Some(&rarest) =
                entries.min_by_key(|entry| self.matrix.columns.length(entry.index()))
            else {
                continue;
            };
            let column = rarest.index();
            self.spend(self.matrix.rows.length(short) + self.matrix.columns.length(column));
            for place in (0..self.matrix.columns.length(column)).rev() {
                let entry = self.matrix.columns[column][place];
                let long = entry.index();
                if self.effort.work > limit {
                    return Ok(());
                } else if signatures[short] & !signatures[long] == 0
                    && long != short
                    && let Some(row) = self.dominated_of(
                        short,
                        long,
                        entry.coefficient / rarest.coefficient,
                        &mut dense,
                    )
                {
                    self.remove_row(row);
                    self.count(Family::DominatedRows);
                    limit += REWARD;
                    if row == short {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// For each row, the signature of its columns.
    pub(super) fn row_signatures(&mut self) -> Vec<u64> {
        self.spend(self.matrix.nonzeros);
        let signature = |row: usize| {
            self.matrix.rows[row]
                .iter()
                .fold(0, |bits, entry| bits | signature_bit(entry.index()))
        };
        (0..self.rows.len()).map(signature).collect()
    }

    /// The row that the other implies, judged by the activity of `long - ratio · short`.
    fn dominated_of(
        &mut self,
        short: usize,
        long: usize,
        ratio: Ball,
        dense: &mut [Ball],
    ) -> Option<usize> {
        let (short_sides, long_sides) =
            (self.rows[short].sides.times(ratio), self.rows[long].sides);
        let long_sign = long_sides
            .only_sign()
            .filter(|&sign| short_sides.blocks(sign));
        let short_sign = short_sides
            .only_sign()
            .filter(|&sign| long_sides.blocks(sign));
        if long_sign.or(short_sign).is_none() || !is_moderate(ratio.value()) {
            return None;
        }
        let difference = self.difference(short, long, ratio, dense)?;
        let mut carried = self.rows[long].carried;
        carried.terms = (carried.terms).min(self.rows[short].carried.terms * ratio.value().abs());
        let holds = |sign: f64, known: Ball, wanted: Ball| {
            let greatest = difference.greatest(sign);
            let excess = Measured {
                value: greatest.sum(),
                size: carried.plus(greatest.size),
            };
            excess.plus(known).plus(-wanted).is_negligible()
        };
        if long_sign
            .is_some_and(|sign| holds(sign, short_sides.limit(sign), long_sides.limit(sign)))
        {
            Some(long)
        } else if short_sign
            .is_some_and(|sign| holds(-sign, long_sides.limit(sign), short_sides.limit(sign)))
        {
            Some(short)
        } else {
            None
        }
    }

    /// The activity of `long - ratio · short`, if `long` holds all the columns of `short`.
    fn difference(
        &mut self,
        short: usize,
        long: usize,
        ratio: Ball,
        dense: &mut [Ball],
    ) -> Option<Activity<Ball>> {
        let (short_entries, long_entries) = (&self.matrix.rows[short], &self.matrix.rows[long]);
        let mut difference = self.rows[long].activity;
        let mut subtract = |own: Ball, column: usize, taken: Ball| {
            let bounds = &self.columns[column].bounds;
            difference.include(own, bounds, -1.0);
            let rest = own - taken;
            if !rest.may_be_zero() {
                difference.include(rest, bounds, 1.0);
            }
        };
        if long_entries.len() > 8 * short_entries.len() {
            for entry in short_entries {
                self.effort.work += 2 + long_entries
                    .len()
                    .min(self.matrix.columns.length(entry.index()))
                    as u64;
                let place = self.matrix.find(long, entry.index())?;
                subtract(
                    long_entries[place].coefficient,
                    entry.index(),
                    ratio * entry.coefficient,
                );
            }
            return Some(difference);
        }
        self.effort.work += (3 * short_entries.len() + 2 * long_entries.len()) as u64;
        long_entries
            .iter()
            .for_each(|entry| dense[entry.index()] = entry.coefficient);
        let is_within = short_entries
            .iter()
            .all(|entry| !dense[entry.index()].is_zero());
        if is_within {
            for entry in short_entries {
                subtract(
                    dense[entry.index()],
                    entry.index(),
                    ratio * entry.coefficient,
                );
            }
        }
        long_entries
            .iter()
            .for_each(|entry| dense[entry.index()] = Ball::ZERO);
        is_within.then_some(difference)
    }
}
