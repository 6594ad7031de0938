//! Whole numbers of any size, with only what integer pivoting needs.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use crate::problem::Decimal;
use crate::sparse::Double;

/// A sign and a magnitude. Zero has no limbs and is not negative.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Integer {
    negative: bool,
    /// Digits in base 2⁶⁴, the least first, with no leading zero.
    limbs: Vec<u64>,
}

impl Integer {
    fn new(negative: bool, mut limbs: Vec<u64>) -> Self {
        while limbs.last() == Some(&0) {
            limbs.pop();
        }
        Self {
            negative: negative && !limbs.is_empty(),
            limbs,
        }
    }

    pub(super) fn one() -> Self {
        Self::new(false, vec![1])
    }

    /// `decimal × 10^shift`, which must be whole.
    pub(super) fn of(decimal: Decimal, shift: i32) -> Self {
        Self::new(decimal.negative, vec![decimal.digits]).times_ten_to(decimal.exponent + shift)
    }

    /// An exponent below 1 changes nothing.
    pub(super) fn times_ten_to(mut self, mut exponent: i32) -> Self {
        while exponent > 0 {
            let step = exponent.min(19);
            self = &self * &Self::new(false, vec![10_u64.pow(step as u32)]);
            exponent -= step;
        }
        self
    }

    pub(super) fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    /// −1, 0 or 1.
    pub(super) fn sign(&self) -> i8 {
        i8::from(!self.is_zero()) - 2 * i8::from(self.negative)
    }

    pub(super) fn abs(&self) -> Self {
        Self::new(false, self.limbs.clone())
    }

    /// The number of limbs, which is what arithmetic costs.
    pub(super) fn size(&self) -> usize {
        self.limbs.len()
    }

    pub(super) fn compare_magnitudes(&self, other: &Self) -> Ordering {
        let by_limbs = || self.limbs.iter().rev().cmp(other.limbs.iter().rev());
        self.size().cmp(&other.size()).then_with(by_limbs)
    }

    /// The quotient by a positive `divisor` that leaves no remainder. It is found from its lowest
    /// limb up: T. Jebelean, "An algorithm for exact division", J. Symbolic Computation 15 (1993).
    pub(super) fn divided_exactly(self, divisor: &Self) -> Self {
        if self.is_zero() {
            return self;
        }
        let empty = divisor.limbs.iter().take_while(|&&limb| limb == 0).count();
        let bits = divisor.limbs[empty].trailing_zeros();
        let odd = shifted_down(divisor.limbs.clone(), empty, bits);
        let mut limbs = shifted_down(self.limbs, empty, bits);
        limbs.truncate(limbs.len() + 1 - odd.len());
        // An odd number is its own inverse to three bits, and each Newton step doubles them.
        let inverse = (0..5).fold(odd[0], |inverse, _| {
            inverse.wrapping_mul(2_u64.wrapping_sub(odd[0].wrapping_mul(inverse)))
        });
        for place in 0..limbs.len() {
            let digit = limbs[place].wrapping_mul(inverse);
            let mut borrow = 0;
            for (index, limb) in limbs[place..].iter_mut().enumerate() {
                let factor = odd.get(index).copied().unwrap_or(0);
                let taken = u128::from(digit) * u128::from(factor) + borrow;
                let (rest, borrowed) = limb.overflowing_sub(taken as u64);
                (*limb, borrow) = (rest, (taken >> 64) + u128::from(borrowed));
            }
            limbs[place] = digit;
        }
        Self::new(self.negative, limbs)
    }

    /// `self ÷ denominator × 10^exponent`, rounded, for a positive denominator.
    pub(super) fn ratio(&self, denominator: &Self, exponent: i32) -> f64 {
        if self.is_zero() {
            return 0.0;
        }
        let (above, above_limbs) = self.clone().times_ten_to(exponent).leading();
        let (below, below_limbs) = denominator.clone().times_ten_to(-exponent).leading();
        let limb = if above_limbs > below_limbs {
            LIMB
        } else {
            LIMB.recip()
        };
        let quotient = f64::from(self.sign()) * (above / below).high;
        (0..above_limbs.abs_diff(below_limbs)).fold(quotient, |value, _| value * limb)
    }

    /// The magnitude's three leading limbs, and how many limbs lie below them.
    fn leading(&self) -> (Double, usize) {
        let below = self.size().saturating_sub(3);
        let mut value = Double::default();
        for &limb in self.limbs[below..].iter().rev() {
            let (upper, lower) = ((limb >> 32 << 32) as f64, f64::from(limb as u32));
            value = value * LIMB.into() + upper.into() + lower.into();
        }
        (value, below)
    }

    /// `self` plus the magnitude of `other` with the given sign.
    fn plus(self, other: &Self, negative: bool) -> Self {
        if self.negative == negative {
            let mut limbs = self.limbs;
            limbs.resize(limbs.len().max(other.size()) + 1, 0);
            ripple(&mut limbs, &other.limbs, u64::overflowing_add);
            return Self::new(negative, limbs);
        }
        let (mut larger, smaller, negative) = match self.compare_magnitudes(other) {
            Ordering::Less => (other.limbs.clone(), &self.limbs, negative),
            _ => (self.limbs, &other.limbs, !negative),
        };
        ripple(&mut larger, smaller, u64::overflowing_sub);
        Self::new(negative, larger)
    }
}

/// 2⁶⁴.
const LIMB: f64 = (1_u128 << 64) as f64;

/// Adds or subtracts `other` in place, carrying from limb to limb.
fn ripple(limbs: &mut [u64], other: &[u64], step: impl Fn(u64, u64) -> (u64, bool)) {
    let mut carry = false;
    for (index, limb) in limbs.iter_mut().enumerate() {
        let (partial, first) = step(*limb, other.get(index).copied().unwrap_or(0));
        let (result, second) = step(partial, u64::from(carry));
        (*limb, carry) = (result, first || second);
    }
}

/// A magnitude without its lowest `whole` limbs and `bits` bits.
fn shifted_down(mut limbs: Vec<u64>, whole: usize, bits: u32) -> Vec<u64> {
    limbs.drain(..whole);
    let mut above = 0_u64;
    for limb in limbs.iter_mut().rev() {
        let pair = u128::from(above) << 64 | u128::from(*limb);
        above = std::mem::replace(limb, (pair >> bits) as u64);
    }
    Integer::new(false, limbs).limbs
}

impl Add<&Integer> for Integer {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        self.plus(other, other.negative)
    }
}

impl Sub<&Integer> for Integer {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        self.plus(other, !other.negative)
    }
}

impl Neg for Integer {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(!self.negative, self.limbs)
    }
}

impl Mul for &Integer {
    type Output = Integer;

    fn mul(self, other: Self) -> Integer {
        if self.is_zero() || other.is_zero() {
            return Integer::default();
        }
        // The spare limb lets a sum be added without moving.
        let mut limbs = vec![0; self.size() + other.size() + 1];
        for (place, &digit) in self.limbs.iter().enumerate() {
            let mut carry = 0;
            for (limb, &factor) in limbs[place..].iter_mut().zip(&other.limbs) {
                let sum = u128::from(digit) * u128::from(factor) + u128::from(*limb) + carry;
                (*limb, carry) = (sum as u64, sum >> 64);
            }
            limbs[place + other.size()] = carry as u64;
        }
        Integer::new(self.negative != other.negative, limbs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn small(value: i128) -> Integer {
        let magnitude = value.unsigned_abs();
        Integer::new(value < 0, vec![magnitude as u64, (magnitude >> 64) as u64])
    }

    const SAMPLES: [i128; 8] = [0, 1, -1, 12, -(1 << 62), (1 << 63) + 5, (1 << 63) - 1, -977];

    #[test]
    fn arithmetic_agrees_with_the_machine() {
        for (a, b) in SAMPLES.into_iter().flat_map(|a| SAMPLES.map(|b| (a, b))) {
            assert_eq!(&small(a) * &small(b), small(a * b));
            assert_eq!(small(a * b) + &small(b), small(a * b + b));
            assert_eq!(small(a) - &small(a * b), small(a - a * b));
        }
    }

    #[test]
    fn division_undoes_multiplication_at_any_length() {
        let long = |seed: i128| (0..seed % 7).fold(small(seed), |n, _| &n * &small(!seed << 40));
        for (a, b) in (1..40).flat_map(|a| (1..40).map(move |b| (long(a), long(b).abs()))) {
            assert_eq!((&a * &b).divided_exactly(&b), a);
        }
    }

    #[test]
    fn a_decimal_comes_back_as_its_number() {
        let denominator = small(3 << 90);
        for value in [0.1, -1e-300, 1.7e308, 6.218657342657343, 50.0] {
            let scaled = &Integer::of(Decimal::of(value), 320) * &denominator;
            assert_eq!(scaled.ratio(&denominator, -320), value);
        }
    }
}
