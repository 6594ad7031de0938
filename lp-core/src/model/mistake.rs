//! Mistakes in a model's data, and the messages that name them.

use std::fmt;

use lp_output::Escaped;

use super::pending::PendingRows;
use super::{Constraint, Labels};
use crate::problem::Problem;

/// A mistake in a model's data. The message names the constraint or variable, with its key.
#[derive(Clone, Debug)]
pub struct InvalidModel(String);

impl fmt::Display for InvalidModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for InvalidModel {}

impl InvalidModel {
    pub(crate) fn new(message: String) -> Self {
        Self(message)
    }

    /// `fault` goes on from the name of the place: "has a NaN bound".
    pub(super) fn at(place: Place, fault: &str, labels: &Labels) -> Self {
        let subject = match place {
            Place::Objective => "the objective".to_owned(),
            Place::Column(column) => format!("variable {}", labels.columns.describe(column)),
            Place::Row(row) => format!("constraint {}", labels.rows.describe(row)),
            Place::Named(name) => format!("`{name}`"),
        };
        Self(format!("{subject} {fault}"))
    }
}

/// The part of a model that a mistake is in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Objective,
    Column(usize),
    /// By id.
    Row(usize),
    /// A method of `Model`, or a statement of `lp!` that makes no single row or column.
    Named(&'static str),
}

pub(crate) const FOREIGN_VARIABLE: &str = "uses a variable from another model";

/// What is wrong with a handle that names no row of the model.
pub(crate) fn stray_constraint(constraint: Constraint, labels: &Labels) -> &'static str {
    let id = constraint.index();
    if labels.removed.contains(id) && labels.constraint_with_id(id) == constraint {
        "uses a constraint that has been removed"
    } else {
        "uses a constraint from another model"
    }
}

/// The mistakes that leave no trace in the arrays. Only the first is reported.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mistakes {
    /// Kept apart, because a new objective mends it.
    in_objective: Option<(Place, String)>,
    elsewhere: Option<(Place, String)>,
}

impl Mistakes {
    pub(crate) const NONE: Self = Self {
        in_objective: None,
        elsewhere: None,
    };

    #[cold]
    pub(crate) fn record(&mut self, place: Place, fault: &str) {
        let first = match place {
            Place::Objective => &mut self.in_objective,
            _ => &mut self.elsewhere,
        };
        first.get_or_insert_with(|| (place, fault.to_owned()));
    }

    pub(crate) fn extend(&mut self, later: Self) {
        for (place, fault) in [later.elsewhere, later.in_objective].into_iter().flatten() {
            self.record(place, &fault);
        }
    }

    pub(crate) fn forget_objective(&mut self) {
        self.in_objective = None;
    }

    pub(super) fn report(&self, labels: &Labels) -> Result<(), InvalidModel> {
        match self.elsewhere.as_ref().or(self.in_objective.as_ref()) {
            Some((place, fault)) => Err(InvalidModel::at(*place, fault, labels)),
            None => Ok(()),
        }
    }
}

/// The most columns and rows together, and the most coefficients, that 32-bit indices allow.
pub(crate) const MAX_SIZE: usize = u32::MAX as usize - 2;

pub(super) fn check_size(
    arrays: &Problem,
    pending: Option<&PendingRows>,
) -> Result<(), InvalidModel> {
    let coefficients = arrays.matrix.nonzeros() + pending.map_or(0, PendingRows::len);
    let what = if arrays.columns() + arrays.rows() > MAX_SIZE {
        "variables and constraints"
    } else if coefficients > MAX_SIZE {
        "coefficients"
    } else {
        return Ok(());
    };
    Err(InvalidModel(format!(
        "the model has more than {MAX_SIZE} {what}"
    )))
}

/// Finds the first number that breaks the promises of a [`Problem`].
pub(super) fn check_numbers(arrays: &Problem, labels: &Labels) -> Result<(), InvalidModel> {
    let matrix = &arrays.matrix;
    if let Some(slot) = first_not_finite(&matrix.values) {
        let column = matrix
            .starts
            .partition_point(|&start| start as usize <= slot)
            - 1;
        let place = Place::Row(labels.row_id(matrix.indices[slot] as usize));
        return Err(bad_coefficient(place, column, matrix.values[slot], labels));
    }
    check_objective(&arrays.costs, arrays.constant, Place::Objective, labels)?;
    check_bounds(
        &arrays.column_lower,
        &arrays.column_upper,
        Place::Column,
        labels,
    )?;
    let row = |row| Place::Row(labels.row_id(row));
    check_bounds(&arrays.row_lower, &arrays.row_upper, row, labels)
}

pub(super) fn check_objective(
    costs: &[f64],
    constant: f64,
    place: Place,
    labels: &Labels,
) -> Result<(), InvalidModel> {
    if let Some(column) = first_not_finite(costs) {
        Err(bad_coefficient(place, column, costs[column], labels))
    } else if !constant.is_finite() {
        let fault = format!("has a constant term of {constant}");
        Err(InvalidModel::at(place, &fault, labels))
    } else {
        Ok(())
    }
}

fn check_bounds(
    lower: &[f64],
    upper: &[f64],
    place: impl Fn(usize) -> Place,
    labels: &Labels,
) -> Result<(), InvalidModel> {
    let (side, bounds, index) = if let Some(index) = first_failing(lower, |v| v < f64::INFINITY) {
        ("a lower", lower, index)
    } else if let Some(index) = first_failing(upper, |v| v > f64::NEG_INFINITY) {
        ("an upper", upper, index)
    } else {
        return Ok(());
    };
    let fault = format!("has {side} bound of {}", bounds[index]);
    Err(InvalidModel::at(place(index), &fault, labels))
}

fn bad_coefficient(place: Place, column: usize, value: f64, labels: &Labels) -> InvalidModel {
    let name = labels.column_name(column);
    let kind = if value.is_nan() {
        "a NaN"
    } else {
        "an infinite"
    };
    let fault = format!("has {kind} coefficient on {}", Escaped(&name));
    InvalidModel::at(place, &fault, labels)
}

fn first_not_finite(values: &[f64]) -> Option<usize> {
    first_failing(values, |value| value.abs() < f64::INFINITY)
}

/// Every solve pays for this scan, so the first pass has no early exit and is vectorised.
fn first_failing(values: &[f64], passes: impl Fn(f64) -> bool) -> Option<usize> {
    if values.iter().fold(true, |all, &value| all & passes(value)) {
        return None;
    }
    values.iter().position(|&value| !passes(value))
}
