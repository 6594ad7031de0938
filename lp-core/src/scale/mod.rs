//! Scaling, so that one set of tolerances suits a problem in any units.
//!
//! Every factor is a power of two, so scaling and unscaling round nothing.

mod factors;

use std::borrow::Cow;

use crate::problem::{Problem, Vertex};
use crate::sparse::Matrix;

/// The scaled problem has coefficients rᵢ aᵢⱼ cⱼ and variables xⱼ / cⱼ, and its objective is the
/// original's times `objective`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scaling {
    /// r.
    pub(crate) rows: Vec<f64>,
    /// c.
    pub(crate) columns: Vec<f64>,
    pub(crate) objective: f64,
}

impl Scaling {
    /// The scaling that changes nothing.
    pub(crate) fn none(problem: &Problem<'_>) -> Self {
        Self {
            rows: vec![1.0; problem.rows()],
            columns: vec![1.0; problem.columns()],
            objective: 1.0,
        }
    }

    /// The scaled problem. It borrows whatever arrays the scaling leaves as they are.
    pub(crate) fn apply<'a>(&self, problem: &'a Problem<'_>) -> Problem<'a> {
        let mut scaled = problem.borrowed();
        let changes = |factors: &[f64]| factors.iter().any(|&factor| factor != 1.0);
        let (rows, columns) = (changes(&self.rows), changes(&self.columns));
        if rows || columns {
            scaled.matrix.values = self.scaled_coefficients(&problem.matrix).into();
        }
        if rows {
            scaled.row_lower = combined(&problem.row_lower, &self.rows, |bound, factor| {
                bound * factor
            });
            scaled.row_upper = combined(&problem.row_upper, &self.rows, |bound, factor| {
                bound * factor
            });
        }
        if columns {
            scaled.column_lower =
                combined(&problem.column_lower, &self.columns, |bound, factor| {
                    bound / factor
                });
            scaled.column_upper =
                combined(&problem.column_upper, &self.columns, |bound, factor| {
                    bound / factor
                });
        }
        if columns || self.objective != 1.0 {
            scaled.costs = combined(&problem.costs, &self.columns, |cost, factor| {
                cost * factor * self.objective
            });
            scaled.constant *= self.objective;
        }
        scaled
    }

    fn scaled_coefficients(&self, matrix: &Matrix<'_>) -> Vec<f64> {
        let mut values = Vec::with_capacity(matrix.nonzeros());
        for (column, factor) in self.columns.iter().enumerate() {
            values.extend(
                matrix
                    .entries(column)
                    .map(|(row, value)| value * self.rows[row] * factor),
            );
        }
        values
    }

    /// Takes a point or a ray, by column, back to the original units.
    pub(crate) fn unscale_columns(&self, values: &mut [f64]) {
        values
            .iter_mut()
            .zip(&self.columns)
            .for_each(|(value, factor)| *value *= factor);
    }

    /// Takes duals or Farkas multipliers back to the original units.
    pub(crate) fn unscale_duals(&self, duals: &mut [f64]) {
        duals
            .iter_mut()
            .zip(&self.rows)
            .for_each(|(dual, factor)| *dual *= factor / self.objective);
    }

    pub(crate) fn unscale(&self, vertex: &mut Vertex) {
        self.unscale_columns(&mut vertex.values);
        self.unscale_duals(&mut vertex.duals);
    }
}

fn combined(
    values: &[f64],
    factors: &[f64],
    combine: impl Fn(f64, f64) -> f64,
) -> Cow<'static, [f64]> {
    values
        .iter()
        .zip(factors)
        .map(|(&value, &factor)| combine(value, factor))
        .collect()
}
