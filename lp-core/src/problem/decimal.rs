//! The decimal that a model's number stands for.

use std::io::Write;

use crate::sparse::is_whole;

/// `± digits × 10^exponent`: the shortest decimal that reads as a given `f64`. Any number that was
/// written with up to 15 digits comes back as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub(crate) negative: bool,
    pub(crate) digits: u64,
    pub(crate) exponent: i32,
}

impl Decimal {
    /// `value` must be finite.
    pub(crate) fn of(value: f64) -> Self {
        let mut buffer = [0_u8; 32];
        let mut unused = &mut buffer[..];
        // The longest text has 23 characters, so this cannot fail.
        let _ = write!(unused, "{:e}", value.abs());
        let length = 32 - unused.len();
        let text = std::str::from_utf8(&buffer[..length]).unwrap_or_default();
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        let figures = mantissa.bytes().filter(u8::is_ascii_digit);
        let places = figures.clone().count() as i32 - 1;
        Self {
            negative: value < 0.0,
            digits: figures.fold(0, |digits, figure| 10 * digits + u64::from(figure - b'0')),
            exponent: exponent.parse().unwrap_or(0) - places,
        }
    }

    /// Whether there are more digits than an `f64` is sure to keep, as in `0.1 + 0.2`.
    pub(crate) fn looks_computed(self) -> bool {
        self.digits >= 10_u64.pow(15)
    }

    /// Whether this could be a longer fraction cut short, as 0.333333333333 is.
    pub(crate) fn looks_truncated(self) -> bool {
        let is_long_fraction = self.digits >= 10_u64.pow(8) && self.exponent <= -8;
        is_long_fraction && (self.is_full() || !self.has_run(1000))
    }

    /// Whether this is a round number moved by a hair on purpose, as 1.000000001 is.
    pub(crate) fn looks_nudged(self) -> bool {
        self.exponent <= -5 && !self.is_full() && self.has_run(10_000)
    }

    /// Whether it has 15 digits or more, as the long sum 9234.56000000001 is.
    fn is_full(self) -> bool {
        self.digits >= 10_u64.pow(14)
    }

    /// Whether the digits hold as many zeros in a row as `power` has, or as many nines.
    fn has_run(self, power: u64) -> bool {
        std::iter::successors(Some(self.digits), |digits| Some(digits / 10))
            .take_while(|&digits| digits >= power - 1)
            .any(|digits| digits % power == 0 || digits % power == power - 1)
    }
}

/// Whether a number was computed or cut short, so that the check may forgive a miss that it causes.
pub(crate) fn is_rounded(value: f64) -> bool {
    // Writing out the digits is slow, and no number of up to seven places needs it.
    let is_short = || (value * 1e7).round() / 1e7 == value && value.abs() < 1e8;
    !is_whole(value) && value.is_finite() && !is_short() && {
        let decimal = Decimal::of(value);
        decimal.looks_computed() || decimal.looks_truncated()
    }
}

/// Whether a number was computed rather than written, and so holds rounding.
pub(crate) fn is_computed(value: f64) -> bool {
    value.is_finite() && !is_whole(value) && Decimal::of(value).looks_computed()
}
