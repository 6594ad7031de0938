//! Doubled precision: a number held as the sum of two `f64`, good to about 31 digits.
//!
//! The error-free sum and product are from T. J. Dekker, "A floating-point technique for extending
//! the available precision", Numerische Mathematik 18 (1971).

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

/// Every whole number below this is an `f64`.
pub(crate) const WHOLE_RANGE: f64 = (1_u64 << 53) as f64;

/// The powers of ten that an `f64` holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// `high + low`, where `high` is the nearest `f64`. An overflow gives NaN.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Double {
    pub(crate) high: f64,
    pub(super) low: f64,
}

/// Whether a number is whole, and small enough not to have been rounded.
#[inline]
pub(crate) fn is_whole(value: f64) -> bool {
    value.abs() < WHOLE_RANGE && value as i64 as f64 == value
}

impl Double {
    /// The whole number, or decimal of up to 15 digits and 22 places, that `value` stands for: one
    /// tenth for 0.1. If there is none, `value` itself.
    #[inline]
    pub(crate) fn as_written(value: f64) -> Self {
        if is_whole(value) {
            return value.into();
        }
        Self::short_decimal(value).unwrap_or(value.into())
    }

    /// That decimal, if there is one, for a number that is not [whole](is_whole).
    pub(super) fn short_decimal(value: f64) -> Option<Self> {
        if value.abs() >= 1e15 {
            let power = POWERS_OF_TEN
                .into_iter()
                .find(|power| value.abs() / power < 1e15)?;
            let decimal = Self::product((value / power).round(), power);
            return (decimal.high == value).then_some(decimal);
        }
        let fits = POWERS_OF_TEN.partition_point(|power| value.abs() * power < 1e15);
        let power = POWERS_OF_TEN[fits.saturating_sub(1)];
        let digits = (value * power + 0.5_f64.copysign(value)) as i64 as f64;
        if digits / power != value {
            return None;
        }
        let scaled = Self::product(value, power);
        Some(Self {
            high: value,
            low: ((digits - scaled.high) - scaled.low) / power,
        })
    }

    /// `a + b`, exactly.
    #[inline]
    pub(super) fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let part_of_b = high - a;
        Self {
            high,
            low: (a - (high - part_of_b)) + (b - part_of_b),
        }
    }

    /// `a × b`, exactly.
    #[inline]
    pub(super) fn product(a: f64, b: f64) -> Self {
        let halves = |value: f64| {
            let spread = value * f64::from((1 << 27) + 1);
            let upper = spread - (spread - value);
            (upper, value - upper)
        };
        let (high, (a1, a0), (b1, b0)) = (a * b, halves(a), halves(b));
        Self {
            high,
            low: ((a1 * b1 - high) + a1 * b0 + a0 * b1) + a0 * b0,
        }
    }
}

impl From<f64> for Double {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Neg for Double {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            high: -self.high,
            low: -self.low,
        }
    }
}

impl Add for Double {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let sum = Self::sum(self.high, other.high);
        Self::sum(sum.high, sum.low + (self.low + other.low))
    }
}

impl AddAssign for Double {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Double {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Double {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = Self::product(self.high, other.high);
        let cross = self.high * other.low + self.low * other.high;
        Self::sum(product.high, product.low + cross)
    }
}

impl Div for Double {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        Self::sum(first, (self - other * first.into()).high / other.high)
    }
}

#[cfg(test)]
mod tests {
    use super::Double;

    #[test]
    fn decimals_add_and_multiply_as_written() {
        let written = Double::as_written;
        for [a, b, sum, product] in [
            [0.1, 0.2, 0.3, 0.02],
            [1234567.89, -0.07, 1234567.82, -86419.7523],
            [3e-9, 1.1e-10, 3.11e-9, 3.3e-19],
        ] {
            assert!((written(a) + written(b) - written(sum)).high.abs() < 1e-30 * a);
            assert!(((written(a) * written(b) - written(product)).high / product).abs() < 1e-30);
            assert_eq!((written(product) / written(b)).high, a);
        }
        assert_eq!(written(1.0 / 3.0), Double::from(1.0 / 3.0));
    }
}
