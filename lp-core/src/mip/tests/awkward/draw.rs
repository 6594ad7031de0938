//! Seeded numbers of the kinds that people have, and changes to a program that keep its answer.

use std::ops::RangeInclusive;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::program::{CENT, Limits, Number, ONE, Program, at_least, at_most, between};

pub(crate) struct Draw {
    random: Xoshiro256PlusPlus,
    /// Multiplies every count of items.
    size: i64,
}

/// How the numbers of one row, or the costs, are drawn.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    /// They are multiples of this.
    pub(super) unit: Number,
    digits: u32,
    /// Whether they have one digit, and then zeros but for a few units either way.
    is_nearly_round: bool,
}

impl Kind {
    pub(super) const SMALL: Self = Self {
        unit: ONE,
        digits: 1,
        is_nearly_round: false,
    };
}

impl Draw {
    pub(super) fn new(name: &str, seed: u64, size: i64) -> Self {
        let salt = (name.bytes()).fold(0, |salt: u64, byte| salt.rotate_left(7) ^ u64::from(byte));
        let random = Xoshiro256PlusPlus::seed_from_u64(salt << 32 ^ seed);
        Self { random, size }
    }

    pub(super) fn among(&mut self, range: RangeInclusive<Number>) -> Number {
        self.random.random_range(range)
    }

    pub(super) fn whole(&mut self, range: RangeInclusive<Number>) -> Number {
        ONE * self.among(range)
    }

    pub(super) fn count(&mut self, range: RangeInclusive<i64>) -> usize {
        (self.size * self.random.random_range(range)) as usize
    }

    pub(super) fn below(&mut self, count: usize) -> usize {
        self.random.random_range(0..count)
    }

    pub(super) fn chance(&mut self, probability: f64) -> bool {
        self.random.random_bool(probability)
    }

    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A power of ten.
    pub(super) fn power(&mut self, exponents: RangeInclusive<i32>) -> Number {
        10_i128.pow((9 + self.random.random_range(exponents)) as u32)
    }

    pub(super) fn kind(&mut self, unit: Number, digits: RangeInclusive<u32>) -> Kind {
        Kind {
            unit,
            digits: self.random.random_range(digits),
            is_nearly_round: self.chance(0.4),
        }
    }

    /// Cents up to ten billion.
    pub(super) fn money(&mut self) -> Kind {
        self.kind(CENT, 4..=12)
    }

    pub(super) fn any_kind(&mut self) -> Kind {
        match self.below(8) {
            0..=2 => Kind::SMALL,
            3 => self.kind(ONE / 10, 1..=4),
            4 => self.money(),
            5 => self.kind(ONE, 2..=10),
            6 => self.kind(ONE / 1000, 1..=3),
            _ => self.kind(ONE / 100_000, 5..=8),
        }
    }

    /// It is positive.
    pub(super) fn number(&mut self, kind: Kind) -> Number {
        let lead = 10_i128.pow(kind.digits - 1);
        kind.unit
            * match kind.is_nearly_round && kind.digits > 2 {
                true => lead * self.among(1..=9) + self.pick(&[0, 0, 0, -2, -1, 1, 2]),
                false => self.among(1..=10 * lead - 1),
            }
    }

    /// A number of either sign, or with the chance `zero` none.
    pub(super) fn signed(&mut self, kind: Kind, zero: f64) -> Number {
        self.number(kind) * self.pick(&[1, 1, -1]) * Number::from(!self.chance(zero))
    }

    /// Limits at a row's `total` at some point, a unit either side of it, or further off.
    pub(super) fn limits(&mut self, total: Number, kind: Kind) -> Limits {
        let near = total + kind.unit * self.pick(&[0, 0, -1, 1]);
        let room = self.number(kind) * Number::from(self.chance(0.3));
        match self.below(12) {
            0..=4 => at_most(near + room),
            5..=8 => at_least(near - room),
            9 => between(near - room, near + kind.unit),
            10 => between(total, total),
            _ => between(near, near),
        }
    }

    /// Adds what changes no answer, but leads the solver another way.
    pub(super) fn disguise(&mut self, program: &mut Program) {
        if self.chance(0.2) {
            let idle: Vec<usize> = (0..self.among(6..=16))
                .map(|_| program.integer(0, between(0, 4 * ONE)))
                .collect();
            for extra in 0..self.pick(&[0, 0, 2, 30]) {
                let limit = at_most(ONE * (4 * idle.len() as Number + extra));
                program.row(idle.iter().map(|&column| (column, ONE)), limit);
            }
        }
        let share = self.pick(&[0.0, 0.0, 0.0, 0.4]);
        for column in 0..program.columns.len() {
            if self.chance(share) && program.columns[column].bounds[1].is_some() {
                let upper = program.columns[column].bounds[1].take();
                program.row([(column, ONE)], [None, upper]);
            }
        }
        for row in &mut program.rows {
            if self.chance(0.2) {
                row.terms.iter_mut().for_each(|term| term.1 = -term.1);
                row.limits = [1, 0].map(|end| row.limits[end].map(|limit| -limit));
            }
        }
        self.permute(program);
    }

    pub(super) fn permute(&mut self, program: &mut Program) {
        let mut places: Vec<usize> = (0..program.columns.len()).collect();
        self.shuffle(&mut places);
        for (column, &place) in program.columns.clone().into_iter().zip(&places) {
            program.columns[place] = column;
        }
        for term in program.rows.iter_mut().flat_map(|row| &mut row.terms) {
            term.0 = places[term.0];
        }
        self.shuffle(&mut program.rows);
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }
}
