//! What a problem's numbers say about how far floating point can be trusted with them.

use crate::problem::tolerance::{FINE_SPREAD, FINEST_SPREAD, WIDE_SPREAD, rounding_level};
use crate::problem::{Decimal, Problem, is_computed};
use crate::sparse::{Double, WHOLE_RANGE, is_whole, vectorized};

fn arrays<'a>(problem: &'a Problem<'_>) -> [&'a [f64]; 6] {
    [
        &problem.matrix.values,
        &problem.costs,
        &problem.column_lower,
        &problem.column_upper,
        &problem.row_lower,
        &problem.row_upper,
    ]
}

/// How much precision a problem's numbers call for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spread {
    /// All are multiples of a power of ten that is within [`FINE_SPREAD`] of the largest.
    Narrow,
    /// Some have digits further down, so that rows may differ by a hair.
    Fine,
    /// Some are [`WIDE_SPREAD`] below the largest, or have digits [`FINEST_SPREAD`] below it, and
    /// could hide in its rounding.
    Wide,
}

impl Spread {
    /// The largest of `values` counts among the problem's numbers.
    pub(crate) fn of(problem: &Problem<'_>, values: &[f64]) -> Self {
        vectorized(
            #[inline(always)]
            || {
                let (least, most) = extent(problem, values);
                if most > WIDE_SPREAD * least {
                    Self::Wide
                } else if !has_digits_beyond(problem, most, FINE_SPREAD) {
                    Self::Narrow
                } else if has_digits_beyond(problem, most, FINEST_SPREAD)
                    && !has_computed_numbers(problem)
                {
                    Self::Wide
                } else {
                    Self::Fine
                }
            },
        )
    }
}

/// Whether some number has a digit that is more than `spread` times below `most`.
#[inline(always)]
fn has_digits_beyond(problem: &Problem<'_>, most: f64, spread: f64) -> bool {
    let mut scale = 1.0;
    while scale < 1e22 && 10.0 * scale * most <= spread {
        scale *= 10.0;
    }
    let mut has_digits = most > spread;
    for array in arrays(problem) {
        for &value in array {
            has_digits |= has_fraction(value.abs() * scale);
        }
    }
    has_digits
}

/// About the least and the largest magnitude that is neither zero nor infinite.
#[inline(always)]
fn extent(problem: &Problem<'_>, values: &[f64]) -> (f64, f64) {
    // The upper halves of magnitudes are ordered as the magnitudes are, and quicker to compare.
    let upper_half = |value: f64| (value.abs().to_bits() >> 32) as u32;
    let magnitude = |half: u32| f64::from_bits(u64::from(half) << 32);
    let infinite = upper_half(f64::INFINITY);
    let (mut least, mut most) = (infinite, 0);
    for array in arrays(problem) {
        for half in array.iter().map(|&value| upper_half(value)) {
            least = least.min(half.wrapping_sub(1));
            most = most.max(if half < infinite { half } else { 0 });
        }
    }
    most = values.iter().map(|&x| upper_half(x)).fold(most, u32::max);
    (magnitude(least), magnitude(most))
}

/// Whether a magnitude is further from a whole number than rounding would put it.
#[inline(always)]
fn has_fraction(magnitude: f64) -> bool {
    const ROUNDER: f64 = WHOLE_RANGE / 2.0;
    (magnitude + ROUNDER - ROUNDER - magnitude).abs() > 2.0 * f64::EPSILON * magnitude
}

pub(crate) fn has_computed_numbers(problem: &Problem<'_>) -> bool {
    let mut numbers = arrays(problem).into_iter().flatten();
    numbers.any(|&value| is_computed(value))
}

/// What the rows weighted by `multipliers` say at a point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weighted {
    /// By how much the weighted rows are violated, once every column has moved to its best bound.
    pub(crate) margin: f64,
    /// How much of that could come from numbers that look rounded, such as 0.333333333333.
    pub(crate) rounding: f64,
    /// The part of that from numbers so large that an `f64` drops whole units of them.
    pub(crate) lost: f64,
}

impl Weighted {
    /// The `multipliers` are a Farkas certificate, or duals with `costs` the problem's.
    pub(crate) fn new(
        problem: &Problem<'_>,
        multipliers: &[f64],
        costs: Option<&[f64]>,
        values: &[f64],
    ) -> Self {
        let level = rounding_level(problem.rows());
        let (mut margin, mut rounding, mut lost) = (Double::default(), 0.0, 0.0);
        // Someone who writes 1.000000001 means the last digits of the other numbers too.
        let (mut truncation, mut is_deliberate) = (0.0, false);
        let mut note = |datum: f64, weight: f64| {
            if !is_whole(datum) {
                let decimal = Decimal::of(datum);
                if decimal.looks_computed() {
                    let size = (datum * weight).abs();
                    rounding += level * size;
                    lost += f64::from(datum.abs() >= WHOLE_RANGE) * f64::EPSILON * size;
                } else if decimal.looks_truncated() {
                    truncation += (datum * weight).abs() / decimal.digits as f64;
                }
                is_deliberate |= decimal.looks_nudged();
            }
        };
        for (row, &multiplier) in multipliers.iter().enumerate() {
            let limit = [problem.row_upper[row], problem.row_lower[row]];
            let limit = limit[usize::from(multiplier > 0.0)];
            if limit.is_finite() && multiplier != 0.0 {
                margin += Double::as_written(limit) * multiplier.into();
                note(limit, multiplier);
            }
        }
        for (column, &value) in values.iter().enumerate() {
            let cost = costs.map_or(0.0, |costs| costs[column]);
            let (mut combined, mut size) = (-Double::as_written(cost), cost.abs());
            for (row, a) in problem.matrix.entries(column) {
                combined += Double::as_written(a) * multipliers[row].into();
                size += (a * multipliers[row]).abs();
                if multipliers[row] != 0.0 {
                    note(a, multipliers[row] * value);
                }
            }
            let bound = [problem.column_lower[column], problem.column_upper[column]];
            let bound = bound[usize::from(combined.high > 0.0)];
            if bound.is_finite() && combined.high.abs() > level * size {
                margin += -(combined * Double::as_written(bound));
                note(bound, combined.high);
            } else {
                margin += -(combined * value.into());
            }
        }
        Self {
            margin: margin.high,
            rounding: rounding + if is_deliberate { 0.0 } else { truncation },
            lost,
        }
    }
}
