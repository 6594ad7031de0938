//! Getting the results of a solve to where the job wants them.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use lp_core::{Model, Solution, SolveError};
use lp_output::replace_file;

use super::job::Job;
use super::point::Point;
use super::verdict::Verdict;
use super::{log, solution};
use crate::exit::{Exit, Failure};
use crate::{console, output};

fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "stdout"
}

/// Refuses, before a long solve, a file that could not or should not be written.
pub(super) fn check(job: &Job, model_file: &Path) -> Result<(), Failure> {
    let solutions = job
        .solution_files
        .iter()
        .filter(|path| !is_standard_output(path));
    let outputs: Vec<(&Path, &str)> = (solutions.map(|path| (&**path, "solution")))
        .chain(job.basis_out.as_deref().map(|path| (path, "basis")))
        .collect();
    output::check(&outputs, model_file)
}

/// Prints the end of the log and writes each file, even if another of them fails. A solution that
/// cannot reach its file goes to standard output.
pub(super) fn deliver(
    job: &Job,
    model: &Model,
    result: &Result<Solution, SolveError>,
    verdict: Verdict,
    point: Option<&Point>,
) -> Result<(), Failure> {
    let print = |out: &mut dyn Write| solution::write(out, model, verdict, point, job.prints_rows);
    let (mut outcome, mut must_print) = (Ok(()), false);
    for path in &job.solution_files {
        if is_standard_output(path) {
            must_print = true;
        } else if let Err(error) = write_file(path, print) {
            must_print = true;
            outcome = outcome.and(Err(Failure::about(Exit::Other, path, error)));
        }
    }
    if let Some(path) = &job.basis_out {
        outcome = outcome.and(output::write_basis(path, model, result));
    }
    let printed = console::print(|out| {
        if !job.is_quiet {
            log::result(out, result, verdict)?;
        }
        if must_print { print(out) } else { Ok(()) }
    });
    outcome.and(printed.map(drop))
}

fn write_file(path: &Path, print: impl Fn(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    replace_file(path, |file| {
        let mut out = BufWriter::new(file);
        print(&mut out)?;
        out.flush()
    })
}
