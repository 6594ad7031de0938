//! Writing a point to a solution file.

use std::path::Path;

use super::{Limit, Solution};
use crate::formats::{WriteError, write_solution};

impl Solution {
    /// Writes the objective and the value of every variable, each exact to the last bit, for
    /// [`Model::read_solution`](crate::Model::read_solution) or another solver to read. The file is
    /// gzipped if its name ends in `.gz`.
    ///
    /// # Errors
    ///
    /// If writing fails. A file that was there is then left as it was.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        write_solution(path.as_ref(), &self.labels, (self.objective, &self.values))
    }
}

impl Limit {
    /// [`Solution::write`] for the current point, [feasible](Self::is_feasible) or not.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        write_solution(path.as_ref(), &self.labels, (self.objective, &self.values))
    }
}
