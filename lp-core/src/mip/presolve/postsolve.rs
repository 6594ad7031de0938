//! The way from a point of the reduced problem to a point of the input, and back.

use super::tolerance::INTEGRALITY;
use crate::reduce::Interval;

/// A reduction that must be undone.
#[derive(Clone, Debug)]
pub(super) enum Step {
    /// `column` moves as little as it can to bring `coefficient · x + terms` within `sides`.
    Satisfy {
        column: u32,
        coefficient: f64,
        sides: Interval,
        bounds: Interval,
        integer: bool,
        /// A span of [`Postsolve::terms`].
        terms: std::ops::Range<usize>,
    },
    /// `kept` came to stand for `kept + ratio · removed`.
    Merge {
        kept: u32,
        removed: u32,
        ratio: f64,
        kept_bounds: Interval,
        removed_bounds: Interval,
        kept_integer: bool,
        removed_integer: bool,
    },
    /// The column was `scale · new + offset`.
    Rescale {
        column: u32,
        scale: f64,
        offset: f64,
    },
}

/// The postsolve stack.
#[derive(Clone, Debug, Default)]
pub(crate) struct Postsolve {
    /// For each input column, the value that it had when it was removed.
    pub(super) values: Vec<f64>,
    /// The input column behind each reduced one. It may have been shifted, scaled or merged.
    pub(crate) columns: Vec<u32>,
    pub(super) steps: Vec<Step>,
    pub(super) terms: Vec<(u32, f64)>,
}

impl Postsolve {
    /// The point of the input behind a point of the reduced problem. If that is feasible, so is
    /// this, at the same cost.
    pub(crate) fn restore(&self, reduced_values: &[f64]) -> Vec<f64> {
        let mut values = self.values.clone();
        for (&column, &value) in self.columns.iter().zip(reduced_values) {
            values[column as usize] = value;
        }
        for step in self.steps.iter().rev() {
            self.undo(step, &mut values);
        }
        values
    }

    /// The point of the reduced problem that stands for a point of the input. A dual reduction may
    /// have cut it off, so the caller checks that it is feasible.
    pub(crate) fn reduce(&self, values: &[f64]) -> Vec<f64> {
        let mut values = values.to_vec();
        for step in &self.steps {
            match *step {
                Step::Satisfy { .. } => {}
                Step::Merge {
                    kept,
                    removed,
                    ratio,
                    ..
                } => {
                    values[kept as usize] += ratio * values[removed as usize];
                }
                Step::Rescale {
                    column,
                    scale,
                    offset,
                } => {
                    values[column as usize] = (values[column as usize] - offset) / scale;
                }
            }
        }
        self.columns
            .iter()
            .map(|&column| values[column as usize])
            .collect()
    }

    fn undo(&self, step: &Step, values: &mut [f64]) {
        match *step {
            Step::Satisfy {
                column,
                coefficient,
                sides,
                bounds,
                integer,
                ref terms,
            } => {
                let terms = self.terms[terms.clone()].iter();
                let rest: f64 = terms
                    .map(|&(other, factor)| factor * values[other as usize])
                    .sum();
                let allowed =
                    Interval::new(sides.lower - rest, sides.upper - rest).over(coefficient);
                let value = &mut values[column as usize];
                *value = bounds.nearest(nearest(allowed, *value, integer));
            }
            Step::Merge {
                kept,
                removed,
                ratio,
                kept_bounds,
                removed_bounds,
                kept_integer,
                removed_integer,
            } => {
                let sum = values[kept as usize];
                let allowed =
                    Interval::new(sum - kept_bounds.upper, sum - kept_bounds.lower).over(ratio);
                let start = removed_bounds.nearest(0.0);
                let part = removed_bounds.nearest(nearest(allowed, start, removed_integer));
                let rest = sum - ratio * part;
                values[removed as usize] = part;
                values[kept as usize] =
                    kept_bounds.nearest(if kept_integer { rest.round() } else { rest });
            }
            Step::Rescale {
                column,
                scale,
                offset,
            } => {
                values[column as usize] = scale * values[column as usize] + offset;
            }
        }
    }
}

/// The value in `allowed` that is nearest to `start`, and whole if `integer`.
fn nearest(allowed: Interval, start: f64, integer: bool) -> f64 {
    let value = allowed.nearest(start);
    if !integer || value == start {
        return value;
    }
    let sign = (start - value).signum();
    let allowance = (INTEGRALITY + 4e-15 * value.abs()).min(0.5);
    let inwards = sign * (sign * value + allowance).floor();
    // A range that holds no whole number has only just missed one.
    0.0 + if allowed.nearest(inwards) == inwards {
        inwards
    } else {
        value.round()
    }
}
