//! Common divisors of coefficients and costs.

use super::tolerance::fractionality;
use crate::sparse::{Ball, DATA_ERROR};

/// Costs that are not decimals have a step only if none is more than this many steps.
const MOST_STEPS: f64 = 1e7;

pub(super) fn gcd(mut first: u64, mut second: u64) -> u64 {
    while first != 0 {
        (first, second) = (second % first, first);
    }
    second
}

/// The largest number of which all `values` are whole multiples, to within a relative `tolerance`,
/// if none is more than `most` times it. The caller answers for what they miss by.
pub(super) fn common_divisor(
    values: impl Iterator<Item = f64> + Clone,
    most: f64,
    tolerance: f64,
) -> Option<f64> {
    let sizes = values.map(f64::abs);
    let (least, largest) = (
        sizes.clone().reduce(f64::min)?,
        sizes.clone().reduce(f64::max)?,
    );
    if largest > most * least {
        return None;
    }
    let fits = |multiple: f64| fractionality(multiple) <= tolerance * multiple;
    let mut parts = 1.0;
    for size in sizes.clone() {
        // The denominators of the continued fraction's convergents.
        let multiple = size / least * parts;
        let (mut rest, mut previous, mut denominator) = (multiple, 0.0, 1.0);
        while !fits(multiple * denominator) {
            rest = 1.0 / rest.fract();
            (previous, denominator) = (denominator, rest.trunc() * denominator + previous);
            if largest / least * parts * denominator > most {
                return None;
            }
        }
        parts *= denominator;
    }
    let divisor = least / parts;
    (largest <= most * divisor && sizes.into_iter().all(|size| fits(size / divisor)))
        .then_some(divisor)
}

/// The step by which an objective moves, if these are its nonzero costs and all are on integers.
pub(super) fn objective_step(costs: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    decimal_step(costs.clone()).or_else(|| common_divisor(costs, MOST_STEPS, 0.5 * DATA_ERROR))
}

/// The exact greatest common divisor of decimals that one power of ten makes whole.
fn decimal_step(values: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let scaled = |value: f64, scale: f64| (Ball::read(value.abs()) * Ball::exact(scale)).whole();
    let mut scale = 1.0;
    for value in values.clone() {
        while scaled(value, scale).is_none() {
            scale *= 10.0;
            if scale > 1e22 || scale * value.abs() > 1e15 {
                return None;
            }
        }
    }
    let mut divisor = 0;
    for value in values {
        divisor = gcd(divisor, scaled(value, scale)? as u64);
    }
    (divisor > 0).then_some(divisor as f64 / scale)
}

#[cfg(test)]
mod tests {
    use super::objective_step;

    #[test]
    fn a_step_is_exact_for_decimals_and_found_for_thirds() {
        let step = |costs: &[f64]| objective_step(costs.iter().copied());
        assert_eq!(step(&[33333.86, -554963.48, 751143.29]), Some(0.01));
        assert_eq!(step(&[1e10, 0.004, 0.006]), Some(0.002));
        assert_eq!(step(&[9999999999.0, 9999999998.0]), Some(1.0));
        assert_eq!(step(&[1.0 / 3.0, 5.0 / 3.0, 2.0]), Some(1.0 / 3.0));
        assert_eq!(step(&[2_f64.sqrt(), 3_f64.sqrt(), 1.0]), None);
    }
}
