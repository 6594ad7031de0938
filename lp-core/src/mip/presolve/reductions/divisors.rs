//! Rows of integers: dividing by the coefficients' greatest common divisor, rounding the sides,
//! and the congruences that an equation implies.

use crate::mip::divisor::{common_divisor, gcd};
use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::{Kind, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{INTEGRALITY, LARGEST_RATIO, TRUNCATION};
use crate::reduce::{Entry, Reducing, Stop};
use crate::sparse::Ball;

/// Fractional coefficients are scaled to whole ones only if none becomes larger than this.
const LARGEST_SCALED: f64 = 1e6;

/// The longest equation that is searched for a congruence.
const LONGEST_CONGRUENCE: usize = 32;

/// The x in `0..modulus` for which `factor · x` is 1 modulo `modulus`. The two are coprime.
fn inverse(factor: i64, modulus: i64) -> i64 {
    let (mut old, mut new) = ((modulus, 0), (factor.rem_euclid(modulus), 1));
    while new.0 != 0 {
        let quotient = old.0 / new.0;
        (old, new) = (new, (old.0 - quotient * new.0, old.1 - quotient * new.1));
    }
    old.1.rem_euclid(modulus)
}

impl Reducer<'_> {
    /// Leaves the row marked as edited only if it has changed.
    pub(super) fn divide_by_common_divisor(&mut self, row: usize) -> Reducing {
        self.rows[row].edited = false;
        let Some((divisor, miss)) = self.row_divisor(row) else {
            return Ok(());
        };
        let state = &mut self.rows[row];
        if divisor != Ball::ONE || miss != 0.0 || !state.sides.is_round() {
            let widened = Range::new(
                state.sides.lower.blurred(miss),
                state.sides.upper.blurred(miss),
            );
            let sides = widened.in_whole_steps(state.carried, divisor);
            if sides.rough_width() < 0.0 {
                return Err(Stop::Infeasible);
            } else if !sides.is_round() {
                return Ok(());
            }
            state.carried.terms = 0.0;
            self.spend(4 * self.matrix.rows.length(row));
            for place in 0..self.matrix.rows.length(row) {
                let whole = (self.matrix.rows[row][place].value() / divisor.value()).round();
                self.set_entry(row, place, Ball::exact(whole));
            }
            self.refresh_activity(row);
            self.set_sides(row, sides);
            self.count(Family::Divisors);
        } else if state.sides.is_point() && self.allows(Family::Congruences) {
            self.apply_congruence(row)?;
        }
        Ok(())
    }

    /// The greatest number of which each coefficient of a row of integers is a multiple, or very
    /// nearly. With it comes the most by which the nearest multiples can change the row's activity.
    fn row_divisor(&mut self, row: usize) -> Option<(Ball, f64)> {
        let entries = &self.matrix.rows[row];
        let mut divisor = Some(0);
        for entry in entries {
            self.effort.work += 1;
            if !self.columns[entry.index()].is_integral() {
                return None;
            }
            let whole = divisor.zip(entry.coefficient.whole());
            divisor = whole.map(|(divisor, whole)| gcd(divisor, whole.abs() as u64));
        }
        if let Some(divisor) = divisor {
            return Some((Ball::exact(divisor as f64), 0.0));
        }
        self.effort.work += 3 * entries.len() as u64;
        let values = entries.iter().map(|entry| entry.value());
        let rough = common_divisor(values, LARGEST_SCALED, TRUNCATION)?;
        let multiple = |entry: &Entry<Ball>| Ball::exact((entry.value() / rough).round());
        let divisor = entries[0].coefficient / multiple(&entries[0]);
        let mut miss = 0.0;
        for entry in entries {
            let change = entry.coefficient - divisor * multiple(entry);
            let bounds = self.columns[entry.index()].bounds.values();
            if !change.is_zero() {
                miss += change.abs().most() * bounds.upper.max(-bounds.lower);
            }
        }
        (miss <= INTEGRALITY * rough).then_some((divisor, miss))
    }

    /// If all coefficients of an equation but one share a divisor d, that one's column is known
    /// modulo d: `2 x + 3 y + 6 z = 7` makes x equal to `3 w + 2`.
    fn apply_congruence(&mut self, row: usize) -> Reducing {
        let entries = &self.matrix.rows[row];
        let units = entries.iter().filter(|entry| entry.value().abs() == 1.0);
        if entries.len() > LONGEST_CONGRUENCE || units.take(2).count() == 2 {
            return Ok(());
        }
        let mut later = [0; LONGEST_CONGRUENCE + 1];
        for (place, entry) in entries.iter().enumerate().rev() {
            later[place] = gcd(later[place + 1], entry.value().abs() as u64);
        }
        let mut earlier = 0;
        for (place, entry) in entries.iter().enumerate() {
            let modulus = gcd(earlier, later[place + 1]) as i64;
            earlier = gcd(earlier, entry.value().abs() as u64);
            // A doubleton with a unit coefficient is eliminated outright.
            let is_plain = entries.len() == 2 && entry.value().abs() == 1.0;
            if (2..=LARGEST_RATIO as i64).contains(&modulus)
                && !is_plain
                && self.columns[entry.index()].kind == Kind::Integer
            {
                let side = (self.rows[row].sides.lower.value() as i64).rem_euclid(modulus);
                let remainder = side * inverse(entry.value() as i64, modulus) % modulus;
                let column = entry.index();
                self.count(Family::Congruences);
                return self.rescale(column, modulus as f64, remainder as f64);
            }
        }
        Ok(())
    }
}
