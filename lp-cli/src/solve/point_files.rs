//! `--start`, `--write-solution`, `--read-basis` and `--write-basis`.

use std::path::{Path, PathBuf};

use lp_core::{Basis, Model, Options, SolveError, Warning};

use super::Answer;
use crate::exit::{self, Exit, Failure};
use crate::input::{has_integers, is_standard_stream};
use crate::{console, output};

#[derive(clap::Args)]
#[command(next_help_heading = "Solution and basis files")]
pub(super) struct PointFiles {
    /// Start the search from the values in this file: lines of a variable's name and its value
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Write the optimum, or the best point at a limit, to this file
    #[arg(long, value_name = "FILE")]
    write_solution: Option<PathBuf>,
    /// Start the simplex method from this MPS basis file, with no presolve
    #[arg(long, value_name = "FILE")]
    read_basis: Option<PathBuf>,
    /// Write the basis at the optimum, or at a limit, to this MPS basis file
    #[arg(long, value_name = "FILE")]
    write_basis: Option<PathBuf>,
}

impl PointFiles {
    /// Refuses, before a long solve, a file that could not or should not be written.
    pub(super) fn check(&self, model_file: &Path) -> Result<(), Failure> {
        let named = [
            (&self.write_solution, "solution"),
            (&self.write_basis, "basis"),
        ];
        let outputs: Vec<(&Path, &str)> = (named.into_iter())
            .filter_map(|(path, holds)| Some((path.as_deref()?, holds)))
            .collect();
        for &(path, holds) in &outputs {
            let folder = path
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty());
            let cause = if is_standard_stream(path) {
                format!("standard output carries the report, so the {holds} needs a file's name")
            } else if path.is_dir() {
                format!("this is a folder, and the {holds} needs a file's name")
            } else if folder.is_some_and(|folder| !folder.is_dir()) {
                format!("the folder for the {holds} does not exist")
            } else {
                continue;
            };
            return Err(Failure::about(Exit::BadInput, path, cause));
        }
        output::check(&outputs, model_file)
    }

    /// The basis to start from, if one is given.
    pub(super) fn basis(&self, model: &Model, quiet: bool) -> Result<Option<Basis>, Failure> {
        let Some(path) = &self.read_basis else {
            return Ok(None);
        };
        let basis = model.read_basis(path)?;
        if !quiet && has_integers(model) {
            let message = "--read-basis is ignored, since the model has integer variables";
            console::remark("warning", message);
        }
        Ok(Some(basis))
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
        let (start, warnings): (_, Vec<Warning>) = model.read_solution(path)?;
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

    /// Each file is written even if the other cannot be.
    pub(super) fn write(&self, answer: &Answer<'_>) -> Result<(), Failure> {
        let solution = self.write_point(answer);
        let basis = self.write_basis.as_ref().map_or(Ok(()), |path| {
            output::write_basis(path, answer.model, &answer.result)
        });
        solution.and(basis)
    }

    fn write_point(&self, answer: &Answer<'_>) -> Result<(), Failure> {
        let Some(path) = &self.write_solution else {
            return Ok(());
        };
        let written = match (&answer.result, exit::solution(&answer.result)) {
            (_, Some(best)) => best.write(path),
            (Err(SolveError::Limit(limit)), _) if limit.is_feasible() => limit.write(path),
            _ => {
                output::warn_of_none("solution");
                Ok(())
            }
        };
        Ok(written?)
    }
}
