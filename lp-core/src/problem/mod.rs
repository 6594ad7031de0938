//! A linear program as bare arrays: what every stage between a model and its solution exchanges.

mod decimal;
pub(crate) mod tolerance;
mod vertex;

use std::borrow::Cow;

use crate::sparse::Matrix;

pub(crate) use decimal::{Decimal, is_computed, is_rounded};
pub(crate) use vertex::{Status, Vertex};

/// Minimise `costs · x + constant` subject to `row_lower ≤ A x ≤ row_upper` and
/// `column_lower ≤ x ≤ column_upper`.
///
/// Costs and coefficients are finite, and no bound is NaN. A missing bound is an infinity of the
/// right sign. Bounds may cross.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Problem<'a> {
    /// A, with one line for each column.
    pub(crate) matrix: Matrix<'a>,
    pub(crate) costs: Cow<'a, [f64]>,
    pub(crate) constant: f64,
    pub(crate) column_lower: Cow<'a, [f64]>,
    pub(crate) column_upper: Cow<'a, [f64]>,
    pub(crate) row_lower: Cow<'a, [f64]>,
    pub(crate) row_upper: Cow<'a, [f64]>,
}

impl Problem<'_> {
    pub(crate) fn columns(&self) -> usize {
        self.costs.len()
    }

    pub(crate) fn rows(&self) -> usize {
        self.row_lower.len()
    }

    /// The bounds of a variable: a column or, numbered after the columns, a row's activity.
    pub(crate) fn bounds(&self, variable: usize) -> [f64; 2] {
        match variable.checked_sub(self.columns()) {
            None => [self.column_lower[variable], self.column_upper[variable]],
            Some(row) => [self.row_lower[row], self.row_upper[row]],
        }
    }

    /// Every coefficient and bound.
    pub(crate) fn constraint_numbers(&self) -> impl Iterator<Item = f64> {
        let arrays = [
            &self.matrix.values,
            &self.column_lower,
            &self.column_upper,
            &self.row_lower,
            &self.row_upper,
        ];
        arrays.into_iter().flat_map(|array| array.iter().copied())
    }

    /// The same problem, sharing this one's arrays until one of them is changed.
    pub(crate) fn borrowed(&self) -> Problem<'_> {
        Problem {
            matrix: self.matrix.borrowed(),
            costs: Cow::Borrowed(&self.costs),
            constant: self.constant,
            column_lower: Cow::Borrowed(&self.column_lower),
            column_upper: Cow::Borrowed(&self.column_upper),
            row_lower: Cow::Borrowed(&self.row_lower),
            row_upper: Cow::Borrowed(&self.row_upper),
        }
    }

    pub(crate) fn into_owned(self) -> Problem<'static> {
        let Matrix {
            starts,
            indices,
            values,
        } = self.matrix;
        Problem {
            matrix: Matrix {
                starts: starts.into_owned().into(),
                indices: indices.into_owned().into(),
                values: values.into_owned().into(),
            },
            costs: self.costs.into_owned().into(),
            constant: self.constant,
            column_lower: self.column_lower.into_owned().into(),
            column_upper: self.column_upper.into_owned().into(),
            row_lower: self.row_lower.into_owned().into(),
            row_upper: self.row_upper.into_owned().into(),
        }
    }

    /// The objective at `values`.
    pub(crate) fn objective(&self, values: &[f64]) -> f64 {
        let terms = self
            .costs
            .iter()
            .zip(values)
            .map(|(cost, value)| cost * value);
        self.constant + terms.sum::<f64>()
    }

    /// A x.
    pub(crate) fn activities(&self, values: &[f64]) -> Vec<f64> {
        let mut activities = vec![0.0; self.rows()];
        for (column, &value) in values.iter().enumerate() {
            if value != 0.0 {
                for (row, coefficient) in self.matrix.entries(column) {
                    activities[row] += coefficient * value;
                }
            }
        }
        activities
    }
}
