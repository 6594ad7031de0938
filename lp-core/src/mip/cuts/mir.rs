//! Complemented mixed-integer rounding (Marchand and Wolsey, 2001).

use super::base_row::{Item, Knapsack};
use crate::mip::tolerance::{INTEGRALITY, floor};

/// The right-hand side's fraction must be this far from 0 and from 1, or the cut is too weak or
/// magnifies rounding too much.
const LEAST_FRACTION: f64 = 0.01;

/// How many of the coefficients are tried as divisors.
const MOST_DIVISORS: usize = 8;

/// How many of the integers are tried from their other bound.
const MOST_COMPLEMENTS: usize = 20;

/// The rounding of a row that has been divided by some number.
#[derive(Clone, Copy)]
struct Rounder {
    scale: f64,
    rhs: f64,
    /// 1 / (1 − the right-hand side's fraction).
    stretch: f64,
}

impl Rounder {
    fn new(rhs: f64, divisor: f64) -> Option<Self> {
        let scaled = rhs / divisor;
        let fraction = scaled - floor(scaled);
        let usable =
            (LEAST_FRACTION..=1.0 - LEAST_FRACTION).contains(&fraction) && scaled.abs() < 1e6;
        usable.then(|| Self {
            scale: 1.0 / divisor,
            rhs: floor(scaled),
            stretch: 1.0 / (1.0 - fraction),
        })
    }

    #[inline(always)]
    fn integer(self, coefficient: f64) -> f64 {
        let scaled = coefficient * self.scale;
        let whole = floor(scaled + 1e-14 * scaled.abs());
        // Written so that a coefficient just below a whole number is not lost in cancellation.
        let up = whole + 1.0;
        whole.max(up - (up - scaled) * self.stretch)
    }
}

pub(super) fn round(knapsack: &mut Knapsack) -> bool {
    // Only the items that are off their bounds have a say in the violation, so they go first.
    let mut active = 0;
    for place in 0..knapsack.integers.len() {
        if knapsack.integers[place].value > INTEGRALITY {
            knapsack.integers.swap(active, place);
            active += 1;
        }
    }
    let (continuous, continuous_square) = knapsack.continuous_part();
    let efficacy = |knapsack: &Knapsack, divisor: f64| {
        Rounder::new(knapsack.rhs, divisor).map_or(0.0, |rounder| {
            let factor = rounder.scale * rounder.stretch;
            let (mut activity, mut square) =
                (continuous * factor, continuous_square * factor * factor);
            for item in &knapsack.integers[..active] {
                let coefficient = rounder.integer(item.coefficient);
                activity += coefficient * item.value;
                square += coefficient * coefficient;
            }
            (activity - rounder.rhs) / square.max(1e-6).sqrt()
        })
    };
    let (mut best, mut divisor) = (INTEGRALITY, 0.0);
    for candidate in divisors(&knapsack.integers[..active]) {
        let found = efficacy(knapsack, candidate);
        if found > best {
            (best, divisor) = (found, candidate);
        }
    }
    if divisor == 0.0 {
        return false;
    }
    for candidate in [2.0, 4.0, 8.0].map(|parts| divisor / parts) {
        let found = efficacy(knapsack, candidate);
        if found > best {
            (best, divisor) = (found, candidate);
        }
    }
    for place in 0..active.min(MOST_COMPLEMENTS) {
        if knapsack.integers[place].range < 1e4 {
            let rhs = knapsack.rhs;
            knapsack.complement(place);
            let found = efficacy(knapsack, divisor);
            if found > best {
                best = found;
            } else {
                knapsack.complement(place);
                knapsack.rhs = rhs;
            }
        }
    }
    let Some(rounder) = Rounder::new(knapsack.rhs, divisor) else {
        return false;
    };
    for item in &mut knapsack.integers {
        item.coefficient = rounder.integer(item.coefficient);
    }
    for item in &mut knapsack.continuous {
        item.coefficient *= rounder.scale * rounder.stretch;
    }
    knapsack.rhs = rounder.rhs;
    knapsack.error *= rounder.scale * rounder.stretch;
    true
}

/// 1, which gives Gomory's cut from a tableau row; the items' coefficients; and a number above them.
fn divisors(items: &[Item]) -> Vec<f64> {
    let mut divisors = Vec::with_capacity(MOST_DIVISORS + 2);
    divisors.push(1.0);
    let mut largest: f64 = 0.0;
    for size in items.iter().map(|item| item.coefficient.abs()) {
        largest = largest.max(size);
        let is_new = |divisors: &[f64]| {
            divisors
                .iter()
                .all(|other| (other - size).abs() > 1e-6 * size)
        };
        if divisors.len() <= MOST_DIVISORS && size > 1e-6 && is_new(&divisors) {
            divisors.push(size);
        }
    }
    divisors.push(largest + 1.0);
    divisors
}
