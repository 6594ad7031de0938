//! What both presolvers stand on. That of linear programs computes in `f64`, and that of integer
//! programs in [`Ball`]s.

mod activity;
mod effort;
mod fingerprint;
mod interval;
mod matrix;
mod queue;

use std::ops::{Div, Mul, Neg};

pub(crate) use activity::{Activity, Extreme};
pub(crate) use effort::{Effort, Reducing, Stop};
pub(crate) use fingerprint::{Firsts, look_alikes, mix_ratio, ratio};
pub(crate) use interval::{Interval, SIGNS};
pub(crate) use matrix::{EditableMatrix, Entry, Lines};
pub(crate) use queue::Queue;

use crate::sparse::Ball;

pub(crate) trait Number:
    Copy + Default + PartialEq + Neg<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// Absolute. A term of an activity this large counts as infinite: it would swamp the others.
    const HUGE: f64;

    /// What a number in a problem stands for.
    fn read(value: f64) -> Self;

    /// The nearest `f64`.
    fn value(self) -> f64;

    /// Adds a term to a sum `count` times, or takes it out if `count` is −1.
    fn include(&mut self, term: Self, count: f64);
}

impl Number for f64 {
    const HUGE: f64 = f64::INFINITY;

    fn read(value: f64) -> Self {
        value
    }

    fn value(self) -> f64 {
        self
    }

    fn include(&mut self, term: Self, count: f64) {
        *self += count * term;
    }
}

impl Number for Ball {
    const HUGE: f64 = 1e13;

    #[inline]
    fn read(value: f64) -> Self {
        Ball::read(value)
    }

    fn value(self) -> f64 {
        Ball::value(self)
    }

    #[inline(always)]
    fn include(&mut self, term: Self, count: f64) {
        if !term.is_zero() {
            Ball::include(self, term, count);
        }
    }
}
