//! Ball arithmetic (van der Hoeven, 2009): a number in doubled precision, with a bound on its error.
//!
//! Whole numbers are exact, and short decimals are good to 31 digits, so 0.1 + 0.2 − 0.3 is zero
//! and a cent still shows beside 1e15. Any other number is taken to have been rounded before it was
//! read. That doubt follows it through every operation, and a test that it could overturn fails.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Double, is_whole};

/// Relative. A number that is not a short decimal is within this of the one that was meant.
pub(crate) const DATA_ERROR: f64 = 8.0 * f64::EPSILON;

/// Relative to the operands. The most that one operation in doubled precision adds to the error.
const OPERATION_ERROR: f64 = 4.0 * f64::EPSILON * f64::EPSILON;

/// Relative. An error this small is the arithmetic's own and not the data's, so a number that is
/// within it of zero, or of a whole number, is that number.
const EXACT: f64 = 1e-18;

/// The numbers within `error` of `centre`. An infinite centre has no error.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Ball {
    centre: Double,
    error: f64,
}

impl Ball {
    pub(crate) const ZERO: Self = Self::exact(0.0);
    pub(crate) const ONE: Self = Self::exact(1.0);
    pub(crate) const INFINITY: Self = Self::exact(f64::INFINITY);

    /// The binary number `value` itself.
    #[inline]
    pub(crate) const fn exact(value: f64) -> Self {
        Self {
            centre: Double {
                high: value,
                low: 0.0,
            },
            error: 0.0,
        }
    }

    /// What a number in a problem stands for.
    #[inline]
    pub(crate) fn read(value: f64) -> Self {
        if is_whole(value) || value.is_infinite() {
            return Self::exact(value);
        }
        match Double::short_decimal(value) {
            Some(centre) => Self {
                centre,
                error: 4.0 * f64::EPSILON * centre.low.abs(),
            },
            None => Self::exact(value).blurred(DATA_ERROR * value.abs()),
        }
    }

    /// The number to put in a problem, so that [`Self::read`] claims no more of it than is known.
    /// It must be [accurate](Self::is_accurate). Between 2⁵² and 2⁵³ every `f64` reads as exact.
    #[inline]
    pub(crate) fn written(self) -> f64 {
        let value = self.value();
        if self.is_plain() && is_whole(value) {
            return value + 0.0;
        }
        // One rounded number in ten happens to look like a decimal of 15 digits.
        let reading = Self::read(value);
        let is_that_decimal =
            (self.is_exact() || is_whole(value)) && (self - reading).may_be_zero();
        if reading.is_exact() && !is_that_decimal {
            value.next_up()
        } else {
            value + 0.0
        }
    }

    /// The nearest `f64` to the centre.
    #[inline]
    pub(crate) fn value(self) -> f64 {
        self.centre.high
    }

    /// The same, with this much more error.
    #[inline]
    pub(crate) fn blurred(self, error: f64) -> Self {
        match self.value().is_finite() {
            true => Self {
                error: self.error + error,
                ..self
            },
            false => self,
        }
    }

    /// Whether it is exactly its [`Self::value`], as most numbers are.
    #[inline]
    pub(crate) fn is_plain(self) -> bool {
        (self.centre.low.to_bits() | self.error.to_bits()) << 1 == 0
    }

    #[inline]
    pub(crate) fn is_exact(self) -> bool {
        self.error <= EXACT * self.value().abs()
    }

    /// Whether it is known as well as any number that is read. Its sign is then certain.
    #[inline]
    pub(crate) fn is_accurate(self) -> bool {
        self.error <= 1.01 * DATA_ERROR * self.value().abs()
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.value() == 0.0 && self.error == 0.0
    }

    #[inline]
    pub(crate) fn may_be_zero(self) -> bool {
        self.value().abs() <= self.error
    }

    /// Whether the two are surely equal.
    #[inline]
    pub(crate) fn is(self, other: Self) -> bool {
        self.value() == other.value() && (self.value().is_infinite() || (self - other).is_zero())
    }

    /// Whether it is surely no greater than `other`.
    #[inline]
    pub(crate) fn is_at_most(self, other: Self) -> bool {
        if self.is_plain() & other.is_plain()
            || self.value().is_infinite()
            || other.value().is_infinite()
        {
            return self.value() <= other.value();
        }
        let excess = self - other;
        excess.value() + excess.error <= 0.0
    }

    /// The whole number that it surely is.
    #[inline]
    pub(crate) fn whole(self) -> Option<f64> {
        (self.is_plain() && is_whole(self.value())).then_some(self.value())
    }

    /// An `f64` that is surely no less.
    #[inline]
    pub(crate) fn most(self) -> f64 {
        let rest = self.centre.low + self.error;
        if rest <= 0.0 {
            self.value()
        } else {
            (self.value() + rest).next_up()
        }
    }

    /// An `f64` that is surely no greater.
    #[inline]
    pub(crate) fn least(self) -> f64 {
        -(-self).most()
    }

    /// An exact number that is surely no less: itself, if it is exact.
    #[inline]
    pub(crate) fn raised(self) -> Self {
        if self.is_exact() {
            self
        } else {
            Self::exact(self.most())
        }
    }

    /// The greatest whole number that it may reach.
    #[inline]
    pub(crate) fn floor(self) -> f64 {
        if self.centre.low == 0.0 && self.error < 1.0 && is_whole(self.value()) {
            return self.value() + 0.0;
        }
        // The sum may have been rounded to either side of a whole number.
        let floor = (self.value() + self.error).floor();
        let reaches = |whole: f64| (self - Self::exact(whole)).most() >= 0.0;
        if reaches(floor + 1.0) {
            floor + 1.0
        } else if reaches(floor) {
            floor + 0.0
        } else {
            floor - 1.0
        }
    }

    /// The greatest whole number that it surely reaches.
    #[inline]
    pub(crate) fn sure_floor(self) -> f64 {
        (-(-self).raised()).floor()
    }

    #[inline]
    pub(crate) fn abs(self) -> Self {
        self.signed(self.value())
    }

    /// Negated if `sign` is negative.
    #[inline]
    pub(crate) fn signed(self, sign: f64) -> Self {
        if sign < 0.0 { -self } else { self }
    }

    #[inline]
    pub(crate) fn min(self, other: Self) -> Self {
        if self.is_at_most(other) {
            self
        } else if other.is_at_most(self) {
            other
        } else {
            self.covering(other)
        }
    }

    #[inline]
    pub(crate) fn max(self, other: Self) -> Self {
        -(-self).min(-other)
    }

    /// The same centre, with an error that takes in all of `other`.
    pub(crate) fn covering(self, other: Self) -> Self {
        self.blurred((other - self).abs().most())
    }

    /// Adds a term to a sum if `count` is 1. If it is −1, takes out one that was added, and its
    /// error with it.
    #[inline(always)]
    pub(crate) fn include(&mut self, term: Self, count: f64) {
        let centre = Double::sum(self.value(), count * term.value());
        *self = if self.is_plain() & term.is_plain() & (centre.low == 0.0) {
            Self::exact(centre.high)
        } else {
            let error = (self.error + count * term.error).abs();
            Self::of_sum(self.centre, term.signed(count).centre, error)
        };
    }

    #[inline(never)]
    fn of_sum(first: Double, second: Double, error: f64) -> Self {
        if first.low == 0.0 && second.low == 0.0 && error == 0.0 {
            let centre = Double::sum(first.high, second.high);
            return Self { centre, error };
        }
        let size = first.high.abs() + second.high.abs();
        let sum = Self {
            centre: first + second,
            error: error + OPERATION_ERROR * size,
        };
        if sum.may_be_zero() && sum.error <= EXACT * size {
            Self::ZERO
        } else {
            sum.settled()
        }
    }

    /// Makes it the whole number that it misses only by the arithmetic's error.
    #[inline]
    fn settled(self) -> Self {
        if self.centre.low.abs() <= self.error && self.is_exact() && is_whole(self.value()) {
            Self::exact(self.value())
        } else {
            self
        }
    }

    /// Whether both are one number of the data, which is equal to itself however it was rounded.
    #[inline]
    fn is_twin(self, other: Self) -> bool {
        self == other && self.is_accurate()
    }

    /// The result of an operation whose centre overflowed, or was infinite, and is roughly this.
    fn beyond_range(value: f64) -> Self {
        Self::exact(value).blurred(value.abs())
    }
}

impl Neg for Ball {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            centre: -self.centre,
            ..self
        }
    }
}

impl Add for Ball {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let centre = Double::sum(self.value(), other.value());
        if self.is_plain() & other.is_plain() & (centre.low == 0.0) {
            Self::exact(centre.high)
        } else {
            sum(self, other)
        }
    }
}

#[inline(never)]
fn sum(first: Ball, second: Ball) -> Ball {
    let rough = first.value() + second.value();
    if !rough.is_finite() {
        Ball::exact(rough)
    } else if rough == 0.0 && first.is_twin(-second) {
        Ball::ZERO
    } else if second.is_zero() {
        first
    } else if first.is_zero() {
        second
    } else {
        Ball::of_sum(first.centre, second.centre, first.error + second.error)
    }
}

impl Sub for Ball {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Ball {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        // Factors of up to 26 bits have an exact product.
        let last_bits = (self.value().to_bits() | other.value().to_bits()) & ((1 << 27) - 1);
        let rough = self.value() * other.value();
        if self.is_plain()
            & other.is_plain()
            & (last_bits == 0)
            & (rough.abs() >= f64::MIN_POSITIVE)
        {
            Self::exact(rough)
        } else if other.is_zero() || self.is_zero() {
            Self::ZERO
        } else {
            product(self, other)
        }
    }
}

#[inline(never)]
fn product(first: Ball, second: Ball) -> Ball {
    if second.abs() == Ball::ONE {
        return first.signed(second.value());
    } else if first.abs() == Ball::ONE {
        return second.signed(first.value());
    }
    let centre = first.centre * second.centre;
    if !centre.high.is_finite() {
        return Ball::beyond_range(first.value() * second.value());
    }
    let mut error =
        first.error * (second.value().abs() + second.error) + second.error * first.value().abs();
    if first.centre.low != 0.0 || second.centre.low != 0.0 || !centre.high.is_normal() {
        error += OPERATION_ERROR * centre.high.abs() + f64::MIN_POSITIVE;
    }
    Ball { centre, error }.settled()
}

impl Div for Ball {
    type Output = Self;

    /// The divisor must be accurate, and not zero.
    #[inline]
    fn div(self, other: Self) -> Self {
        if other.abs() == Self::ONE || self.is_zero() {
            self.signed(other.value())
        } else if self.abs().is_twin(other.abs()) {
            Self::ONE.signed(self.value() / other.value())
        } else {
            quotient(self, other)
        }
    }
}

fn quotient(dividend: Ball, divisor: Ball) -> Ball {
    let centre = dividend.centre / divisor.centre;
    if !centre.high.is_finite() {
        return Ball::beyond_range(dividend.value() / divisor.value());
    }
    let size = centre.high.abs();
    let mut error = (dividend.error + size * divisor.error) / divisor.value().abs();
    if [centre, dividend.centre, divisor.centre].map(|part| part.low) != [0.0; 3] {
        error += 2.0 * OPERATION_ERROR * size;
    }
    if !size.is_normal() {
        error += f64::MIN_POSITIVE;
    }
    Ball { centre, error }.settled()
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_rational::BigRational;
    use num_traits::{Signed, ToPrimitive, Zero};
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::Ball;

    #[test]
    fn decimals_cancel_as_written_and_a_cent_stays() {
        let read = Ball::read;
        assert!((read(0.1) + read(0.2) - read(0.3)).is_zero());
        assert_eq!((read(0.3) / read(0.1)).whole(), Some(3.0));
        let rest = read(170640146865.61) - read(482889.69) * read(353369.0);
        assert_eq!(rest.whole(), Some(1900000.0));
        let cent = read(9999999999.99) * read(1e6) + read(0.01) - read(9999999999.99) * read(1e6);
        assert_eq!(cent.value(), 0.01);
    }

    #[test]
    fn a_rounded_number_settles_no_tie() {
        let (third, one) = (Ball::read(1.0 / 3.0), Ball::ONE);
        let thrice = third * Ball::exact(3.0);
        assert!(!thrice.is_at_most(one) && !one.is_at_most(thrice));
        assert_eq!((thrice.sure_floor(), thrice.floor()), (0.0, 1.0));
        assert!(third.is(third) && !(thrice - one).is_accurate());
    }

    /// Chains of operations on cents, timestamps and thousandths, against rational numbers.
    #[test]
    fn the_true_result_is_in_the_ball_and_in_what_is_written() {
        let exactly = |value: f64| BigRational::from_float(value).unwrap();
        let holds = |ball: Ball, truth: &BigRational| {
            let miss = exactly(ball.centre.high) + exactly(ball.centre.low) - truth;
            miss.abs() <= exactly(ball.error)
        };
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..2000 {
            let (mut ball, mut truth) = (Ball::ZERO, BigRational::zero());
            for _ in 0..6 {
                let most = 10_i64.pow(random.random_range(1..=12));
                let digits = random.random_range(1..=most);
                let unit = BigInt::from(10).pow(random.random_range(0..=4));
                let number = BigRational::new(digits.into(), unit);
                let read = Ball::read(number.to_f64().unwrap());
                (ball, truth) = match random.random_range(0..4) {
                    0 => (ball + read, truth + number),
                    1 => (ball - read, truth - number),
                    2 => (ball * read, truth * number),
                    _ => (ball / read, truth / number),
                };
                assert!(holds(ball, &truth), "{ball:?} is not {truth}");
                if ball.value().abs() < 1e15 {
                    assert!(holds(Ball::read(ball.written()), &truth), "{ball:?}");
                    assert_eq!(exactly(ball.floor()), truth.floor());
                }
            }
        }
    }
}
