//! `--start` and `--write-solution`.

use std::fs;
use std::path::{Path, PathBuf};

use lp_core::__cli::{read_solution, write_solution};
use lp_core::{Model, Options, SolveError, Warning};

use super::Answer;
use crate::console;
use crate::exit::{self, Exit, Failure};
use crate::input::{has_integers, is_standard_stream};

#[derive(clap::Args)]
#[command(next_help_heading = "Solution files")]
pub(super) struct PointFiles {
    /// Start the search from the values in this file: lines of a variable's name and its value
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Write the optimum, or the best point at a limit, to this file
    #[arg(long, value_name = "FILE")]
    write_solution: Option<PathBuf>,
}

impl PointFiles {
    /// Refuses, before a long solve, a solution file that could not or should not be written.
    pub(super) fn check(&self, model_file: &Path) -> Result<(), Failure> {
        let Some(path) = &self.write_solution else {
            return Ok(());
        };
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let is_model = |real: PathBuf| {
            real.is_file() && fs::canonicalize(model_file).is_ok_and(|model| model == real)
        };
        let cause = if is_standard_stream(path) {
            "standard output carries the report, so the solution needs a file's name"
        } else if path.is_dir() {
            "this is a folder, and the solution needs a file's name"
        } else if folder.is_some_and(|folder| !folder.is_dir()) {
            "the folder for the solution does not exist"
        } else if fs::canonicalize(path).is_ok_and(is_model) {
            "the solution would replace the model"
        } else {
            return Ok(());
        };
        Err(Failure::about(Exit::BadInput, path, cause))
    }

    /// `options` with any start, whose warnings are printed unless the command is `quiet`.
    pub(super) fn with_start(
        &self,
        options: Options,
        model: &Model,
        quiet: bool,
    ) -> Result<Options, Failure> {
        let Some(path) = &self.start else {
            return Ok(options);
        };
        let (start, warnings): (_, Vec<Warning>) = read_solution(path, model)?;
        if !quiet {
            console::warn_of(warnings);
            if !has_integers(model) {
                console::remark(
                    "warning",
                    "--start is ignored, since no variable is an integer",
                );
            } else if start.is_empty() {
                console::remark("warning", "the start gives no variable a value");
            }
        }
        Ok(options.start(start))
    }

    pub(super) fn write(&self, answer: &Answer<'_>) -> Result<(), Failure> {
        let Some(path) = &self.write_solution else {
            return Ok(());
        };
        let written = match (&answer.result, exit::objective(&answer.result)) {
            (Ok(solution), Some(objective)) => {
                write_solution(path, answer.model, objective, |v| solution.value(v))
            }
            (Err(SolveError::Limit(limit)), Some(objective)) => {
                write_solution(path, answer.model, objective, |v| limit.value(v))
            }
            _ => {
                console::remark(
                    "warning",
                    "there is no solution to write, so the file is left as it was",
                );
                Ok(())
            }
        };
        written.map_err(|error| Failure::about(Exit::Other, path, error))
    }
}
