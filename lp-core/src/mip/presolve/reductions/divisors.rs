//! Rows of integers: dividing by the coefficients' greatest common divisor, rounding the sides,
//! and the congruences that an equation implies.

use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::{Kind, Outcome, Reducer, Stop};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{LARGEST_RATIO, as_whole, is_whole};

/// Fractional coefficients are scaled to whole ones only if none becomes larger than this.
const LARGEST_SCALED: f64 = 1e6;

/// The longest equation that is searched for a congruence.
const LONGEST_CONGRUENCE: usize = 32;

pub(super) fn gcd(mut first: u64, mut second: u64) -> u64 {
    while first != 0 {
        (first, second) = (second % first, first);
    }
    second
}

/// The least whole number that makes `value` whole, found by continued fractions, if it is at most
/// `limit`.
fn denominator(value: f64, limit: f64) -> Option<f64> {
    let (mut previous, mut current, mut rest) = (0.0, 1.0, value);
    while as_whole(value * current).is_none() {
        rest = 1.0 / (rest - rest.floor());
        (previous, current) = (current, rest.floor() * current + previous);
        if current > limit {
            return None;
        }
    }
    Some(current)
}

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
    pub(super) fn divide_by_common_divisor(&mut self, row: usize) -> Outcome {
        self.rows[row].edited = false;
        let Some((divisor, exact)) = self.common_divisor(row) else {
            return Ok(());
        };
        let state = &mut self.rows[row];
        let is_round = |side: f64| is_whole(side) || side.is_infinite();
        if !(divisor == 1.0 && exact && is_round(state.sides.lower) && is_round(state.sides.upper))
        {
            let divided = Range::new(state.sides.lower / divisor, state.sides.upper / divisor);
            let sides = divided.rounded_inwards(state.carried / divisor);
            if sides.lower > sides.upper {
                return Err(Stop::Infeasible);
            } else if !(is_round(sides.lower) && is_round(sides.upper)) {
                return Ok(());
            }
            state.carried = 0.0;
            self.spend(4 * self.matrix.rows.length(row));
            for place in 0..self.matrix.rows.length(row) {
                let whole = (self.matrix.rows[row][place].value / divisor).round();
                self.set_entry(row, place, whole);
            }
            self.refresh_activity(row);
            self.set_sides(row, sides);
            self.count(Family::Divisors);
        } else if state.sides.is_point() && self.allows(Family::Congruences) {
            self.apply_congruence(row)?;
        }
        Ok(())
    }

    /// The greatest number of which each coefficient of a row of integers is a multiple, and
    /// whether the coefficients are exactly whole.
    fn common_divisor(&mut self, row: usize) -> Option<(f64, bool)> {
        let entries = &self.matrix.rows[row];
        let (mut divisor, mut exact) = (0, true);
        for entry in entries {
            self.work += 1;
            if !self.columns[entry.index()].is_integral() {
                return None;
            }
            exact &= is_whole(entry.value);
            if exact && divisor != 1 {
                divisor = gcd(divisor, entry.value.abs() as u64);
            }
        }
        if exact {
            return Some((divisor as f64, true));
        }
        self.work += 3 * entries.len() as u64;
        let sizes = entries.iter().map(|entry| entry.value.abs());
        let least = sizes.clone().fold(f64::INFINITY, f64::min);
        let limit = LARGEST_SCALED * least / sizes.clone().fold(0.0, f64::max);
        if limit < 1.0 {
            return None;
        }
        let mut parts = 1.0;
        for size in sizes {
            parts *= denominator(size / least * parts, limit / parts)?;
        }
        Some((least / parts, false))
    }

    /// If all coefficients of an equation but one share a divisor d, that one's column is known
    /// modulo d: `2 x + 3 y + 6 z = 7` makes x equal to `3 w + 2`.
    fn apply_congruence(&mut self, row: usize) -> Outcome {
        let entries = &self.matrix.rows[row];
        let units = entries.iter().filter(|entry| entry.value.abs() == 1.0);
        if entries.len() > LONGEST_CONGRUENCE || units.take(2).count() == 2 {
            return Ok(());
        }
        let mut later = [0; LONGEST_CONGRUENCE + 1];
        for (place, entry) in entries.iter().enumerate().rev() {
            later[place] = gcd(later[place + 1], entry.value.abs() as u64);
        }
        let mut earlier = 0;
        for (place, entry) in entries.iter().enumerate() {
            let modulus = gcd(earlier, later[place + 1]) as i64;
            earlier = gcd(earlier, entry.value.abs() as u64);
            // A doubleton with a unit coefficient is eliminated outright.
            let is_plain = entries.len() == 2 && entry.value.abs() == 1.0;
            if (2..=LARGEST_RATIO as i64).contains(&modulus)
                && !is_plain
                && self.columns[entry.index()].kind == Kind::Integer
            {
                let side = (self.rows[row].sides.lower as i64).rem_euclid(modulus);
                let remainder = side * inverse(entry.value as i64, modulus) % modulus;
                let column = entry.index();
                self.count(Family::Congruences);
                return self.rescale(column, modulus as f64, remainder as f64);
            }
        }
        Ok(())
    }
}
