//! The basis that a later solve can start from.

use crate::model::{Labels, RemovedRows};
use crate::problem::{Problem, Status};

/// Which variables and constraints were basic when a solve ended. Pass it to
/// [`Model::solve_from`](crate::Model::solve_from) to go on from there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Basis {
    pub(crate) column_status: Vec<Status>,
    pub(crate) row_status: Vec<Status>,
    /// The rows that the model had lost by then, which tells the id of each row it had.
    pub(crate) removed: RemovedRows,
    /// The integer columns with their values, which a later search starts from.
    pub(crate) whole_values: Vec<(usize, i64)>,
}

impl Basis {
    /// The statuses of a problem's columns and then its rows. Columns added since rest off the
    /// basis, and added rows have their logicals in it. Rows removed since are left out, so there
    /// may be more basic variables than rows.
    pub(crate) fn fitted_to(&self, problem: &Problem<'_>, labels: &Labels) -> Vec<Status> {
        let mut statuses = Vec::with_capacity(problem.columns() + problem.rows());
        statuses.extend_from_slice(&self.column_status);
        statuses.resize(problem.columns(), Status::Zero);
        statuses.extend((0..problem.rows()).map(|row| {
            let former = self.removed.position(labels.row_id(row));
            let status = former.and_then(|former| self.row_status.get(former));
            status.copied().unwrap_or(Status::Basic)
        }));
        statuses
    }
}
