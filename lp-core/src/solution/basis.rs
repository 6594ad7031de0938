//! The basis that a later solve can start from.

use std::path::Path;

use crate::formats::{ReadError, WriteError, read_basis, write_basis};
use crate::model::{Labels, Model, RemovedRows};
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

impl Model {
    /// Reads an MPS basis file, plain or gzipped, for [`Model::solve_from`] to start from.
    ///
    /// ```no_run
    /// # use lp_core::{Model, Options};
    /// let model = Model::read("today.mps")?;
    /// let best = model.solve_from(&model.read_basis("yesterday.bas")?, &Options::default())?;
    /// model.write_basis("today.bas", best.basis())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not a basis, or has a name that the model lacks.
    pub fn read_basis(&self, path: impl AsRef<Path>) -> Result<Basis, ReadError> {
        let [column_status, row_status] = read_basis(path.as_ref(), self)?;
        Ok(Basis {
            column_status,
            row_status,
            removed: self.labels().removed.clone(),
            whole_values: Vec::new(),
        })
    }

    /// Writes a basis of this model as an MPS basis file, gzipped if its name ends in `.gz`. The
    /// file has no values, so it is no start for an integer search.
    ///
    /// # Errors
    ///
    /// If the model's data has a mistake, or writing fails. A file that was there is then left as it was.
    pub fn write_basis(&self, path: impl AsRef<Path>, basis: &Basis) -> Result<(), WriteError> {
        let (path, statuses) = (
            path.as_ref(),
            basis.fitted_to(&self.arrays()?, &self.labels()),
        );
        write_basis(path, self, &statuses).map_err(|error| WriteError::Io {
            path: Some(path.to_owned()),
            error,
        })
    }
}
