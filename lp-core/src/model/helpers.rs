//! The variables and rows that stand for `abs`, `max` and `min`.
//!
//! `max(a, b)` becomes a variable t with the rows `t >= a` and `t >= b`. Those let t be larger than
//! the maximum, which is harmless as long as the model never gains by it. Whether it could depends
//! on the signs of coefficients, which data and later edits decide, so every solve checks.

use std::ops::Range;

use super::mistake::Place;
use super::{InvalidModel, Labels, Sense};
use crate::problem::Problem;

/// A function that needs a helper variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extremum {
    /// `abs`, the larger of a value and its negative.
    Abs,
    /// `max`
    Max,
    /// `min`
    Min,
}

impl Extremum {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Abs => "abs",
            Self::Max => "max",
            Self::Min => "min",
        }
    }

    /// The direction in which the helper variable can stray from the function's value.
    pub(super) fn sign(self) -> f64 {
        if self == Self::Min { -1.0 } else { 1.0 }
    }

    /// The function of two numbers. A NaN stays, so that it is reported.
    #[inline]
    pub fn of(self, a: f64, b: f64) -> f64 {
        if a.is_nan() || self.sign() * a > self.sign() * b {
            a
        } else {
            b
        }
    }

    /// The value that [`of`](Self::of) starts from.
    #[inline]
    pub fn of_nothing(self) -> f64 {
        self.sign() * f64::NEG_INFINITY
    }
}

/// One helper variable.
#[derive(Clone, Debug)]
pub(crate) struct Helper {
    pub(crate) function: Extremum,
    pub(crate) column: usize,
    /// The ids of the rows that define it, in each of which its coefficient is 1.
    pub(crate) rows: Range<usize>,
}

impl Labels {
    /// In the order of both their columns and their rows, so an inner one precedes an outer.
    pub(crate) fn helpers(&self) -> &[Helper] {
        self.helpers.as_deref().map_or(&[], Vec::as_slice)
    }

    /// Whether `lp!` made this column for `abs`, `max` or `min`.
    pub(crate) fn is_helper_column(&self, column: usize) -> bool {
        let helpers = self.helpers();
        helpers
            .binary_search_by_key(&column, |helper| helper.column)
            .is_ok()
    }

    /// Whether this row defines a helper variable.
    pub(crate) fn is_helper_row(&self, row: usize) -> bool {
        let (helpers, id) = (self.helpers(), self.row_id(row));
        let next = helpers.partition_point(|helper| helper.rows.end <= id);
        helpers
            .get(next)
            .is_some_and(|helper| helper.rows.contains(&id))
    }

    /// Finds the first row or cost that would gain from a helper variable's straying.
    pub(super) fn check_helpers(
        &self,
        arrays: &Problem<'_>,
        sense: Sense,
    ) -> Result<(), InvalidModel> {
        for helper in self.helpers() {
            for (row, coefficient) in arrays.matrix.entries(helper.column) {
                let limit_eased = if helper.function.sign() * coefficient > 0.0 {
                    arrays.row_lower[row]
                } else {
                    arrays.row_upper[row]
                };
                let id = self.row_id(row);
                if limit_eased.is_finite() && !helper.rows.contains(&id) {
                    return Err(self.misuse(helper, Place::Row(id)));
                }
            }
        }
        self.check_helper_costs(|column| sense.sign() * arrays.costs[column])
    }

    /// The same check for any costs that are to be minimised.
    pub(crate) fn check_helper_costs(
        &self,
        cost: impl Fn(usize) -> f64,
    ) -> Result<(), InvalidModel> {
        let gains = |helper: &&Helper| helper.function.sign() * cost(helper.column) < 0.0;
        match self.helpers().iter().find(gains) {
            Some(helper) => Err(self.misuse(helper, Place::Objective)),
            None => Ok(()),
        }
    }

    fn misuse(&self, helper: &Helper, place: Place) -> InvalidModel {
        let (gain, verb, side) = match helper.function {
            Extremum::Min => ("smaller", "maximised", "large"),
            _ => ("larger", "minimised", "small"),
        };
        let fault = format!(
            "favours a {gain} {}, which is not linear: `{}` can only be {verb}, or stand on the \
             {side} side of an inequality",
            self.columns.describe(helper.column),
            helper.function.name(),
        );
        InvalidModel::at(place, &fault, self)
    }

    /// Moves each helper variable to the value of its function, where nothing held it there. The
    /// point stays feasible and its objective gets no worse.
    pub(crate) fn settle_helpers(
        &self,
        problem: &Problem<'_>,
        values: &mut [f64],
        activities: &mut [f64],
    ) {
        for helper in self.helpers() {
            let entries = problem.matrix.entries(helper.column);
            let own = entries
                .clone()
                .filter(|&(row, _)| helper.rows.contains(&self.row_id(row)));
            let rooms = own.map(|(row, _)| match helper.function {
                Extremum::Min => problem.row_upper[row] - activities[row],
                _ => activities[row] - problem.row_lower[row],
            });
            let room = rooms.fold(f64::INFINITY, f64::min);
            if room > 0.0 && room.is_finite() {
                let step = -helper.function.sign() * room;
                values[helper.column] += step;
                entries.for_each(|(row, coefficient)| activities[row] += coefficient * step);
            }
        }
    }

    /// [`settle_helpers`](Self::settle_helpers) for a point whose activities are not at hand.
    pub(crate) fn settled(&self, problem: &Problem<'_>, mut values: Vec<f64>) -> Vec<f64> {
        if !self.helpers().is_empty() {
            let mut activities = problem.activities(&values);
            self.settle_helpers(problem, &mut values, &mut activities);
        }
        values
    }
}
