//! Seeded random decimals, and the ordinary programs that most families start from.

use std::ops::RangeInclusive;

use num_traits::{Signed, Zero};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::program::{
    Exact, FREE, Limits, Program, at_least, at_most, dot, exactly, ten_to, whole,
};

pub(crate) struct Draw(Xoshiro256PlusPlus);

/// A program, and a point that satisfies it.
pub(super) struct Planted {
    pub(super) program: Program,
    pub(super) point: Vec<Exact>,
}

impl Draw {
    pub(super) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub(super) fn among(&mut self, range: RangeInclusive<i64>) -> i64 {
        self.0.random_range(range)
    }

    pub(super) fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    pub(super) fn chance(&mut self, probability: f64) -> bool {
        self.0.random_bool(probability)
    }

    pub(super) fn whole(&mut self, range: RangeInclusive<i64>) -> Exact {
        whole(self.among(range))
    }

    /// A number in the range, with up to so many decimal places.
    pub(super) fn decimal(&mut self, range: RangeInclusive<i64>, places: i64) -> Exact {
        let unit = 10_i64.pow(places as u32);
        self.whole(range.start() * unit..=range.end() * unit) / whole(unit)
    }

    pub(super) fn power(&mut self, exponents: RangeInclusive<i64>) -> Exact {
        ten_to(self.among(exponents))
    }

    /// Plus or minus a power of ten, or zero.
    pub(super) fn nudge(&mut self, exponents: RangeInclusive<i64>) -> Exact {
        self.power(exponents) * self.whole(-1..=1)
    }

    /// Limits of any kind that hold `value`, and with the chance `tight` pass through it.
    pub(super) fn limits(&mut self, value: Exact, tight: f64) -> Limits {
        let slack = self.whole(1..=20) * whole((!self.chance(tight)).into());
        match self.below(8) {
            0..=2 => at_least(value - slack),
            3..=5 => at_most(value + slack),
            6 => [Some(&value - slack), Some(value + self.whole(1..=9))],
            _ => exactly(value),
        }
    }

    /// A feasible program with numbers below 100. It usually has an optimum, because its costs
    /// are usually built from duals of the right signs.
    pub(super) fn planted(&mut self, tight: f64) -> Planted {
        let (places, most) = (self.among(0..=2), if self.chance(0.1) { 14 } else { 7 });
        let (mut program, mut point) = (Program::default(), Vec::new());
        for _ in 0..self.among(2..=most) {
            let value = self.decimal(0..=30, places) * whole((!self.chance(tight / 2.0)).into());
            let bounds = match self.below(6) {
                0 => FREE,
                1 => [Some(whole(0)), Some(&value + self.whole(0..=30))],
                _ => at_least(whole(0)),
            };
            program.column(whole(0), bounds);
            point.push(value);
        }
        for _ in 0..self.among(2..=most) {
            let terms = (0..point.len())
                .map(|_| self.decimal(-99..=99, places) * whole(self.chance(0.65).into()));
            let terms: Vec<Exact> = terms.collect();
            let limits = self.limits(dot(&terms, &point), tight);
            program.row(terms.into_iter().enumerate(), limits);
        }
        let is_bounded = self.chance(0.75);
        let mut price = |limits: &Limits| match (self.whole(-5..=5), limits) {
            (price, [Some(_), Some(_)]) => price,
            (price, _) if !is_bounded => price,
            (price, [Some(_), None]) => price.abs(),
            (price, [None, Some(_)]) => -price.abs(),
            (_, [None, None]) => Exact::zero(),
        };
        program.costs = program.bounds.iter().map(&mut price).collect();
        for row in &program.rows {
            let dual = price(&row.limits);
            for (cost, a) in program.costs.iter_mut().zip(&row.coefficients) {
                *cost += &dual * a;
            }
        }
        Planted { program, point }
    }
}
