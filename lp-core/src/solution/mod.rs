//! What a solve returns: an optimum, or an error with its evidence.

mod basis;
mod error;
mod families;
mod file;
mod limit;
mod optimum;
mod proof;
mod table;

pub use basis::Basis;
pub use error::{Numerical, SolveError};
pub use limit::Limit;
pub use optimum::Solution;
pub(crate) use optimum::slacks;
pub(crate) use proof::free_column_on;
pub use proof::{Infeasible, Unbounded};

use crate::model::{Constraint, Labels, Variable};

/// A variable's entry in a per-column array, or NaN for a handle from another model.
fn of_variable(labels: &Labels, entries: &[f64], variable: Variable) -> f64 {
    labels
        .column(variable)
        .map_or(f64::NAN, |column| entries[column])
}

/// A constraint's entry in a per-row array, or NaN for a handle from another model.
fn of_constraint(labels: &Labels, entries: &[f64], constraint: Constraint) -> f64 {
    labels.row(constraint).map_or(f64::NAN, |row| entries[row])
}
