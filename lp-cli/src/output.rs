//! What both commands do about the files that a solve writes.

use std::fs;
use std::path::{Path, PathBuf};

use lp_core::{Model, Solution, SolveError};
use lp_output::check_replaceable;

use crate::console;
use crate::exit::{self, Exit, Failure};

/// Refuses, before a long solve, a file that could not be written or would replace the model or
/// another result. Each path comes with a word for what it is to hold.
pub(crate) fn check(outputs: &[(&Path, &str)], model_file: &Path) -> Result<(), Failure> {
    for (place, &(path, holds)) in outputs.iter().enumerate() {
        let mut earlier = outputs[..place]
            .iter()
            .copied()
            .chain([(model_file, "model")]);
        let real = real_file(path);
        let rival = earlier
            .find(|&(other, its)| its != holds && real.is_some() && real_file(other) == real);
        if let Some((_, rival)) = rival {
            let cause = format!("the {holds} would replace the {rival}");
            return Err(Failure::about(Exit::BadInput, path, cause));
        }
        check_replaceable(path).map_err(|error| {
            let cause = format!("the {holds} cannot be written here: {error}");
            Failure::about(Exit::Other, path, cause)
        })?;
    }
    Ok(())
}

/// The one name of the plain file that `path` leads to, or would create.
fn real_file(path: &Path) -> Option<PathBuf> {
    if path.exists() {
        return fs::canonicalize(path).ok().filter(|real| real.is_file());
    }
    let path = std::path::absolute(path).ok()?;
    Some(
        fs::canonicalize(path.parent()?)
            .ok()?
            .join(path.file_name()?),
    )
}

/// Writes the basis at which a solve ended, if it has one.
pub(crate) fn write_basis(
    path: &Path,
    model: &Model,
    result: &Result<Solution, SolveError>,
) -> Result<(), Failure> {
    match exit::basis(result) {
        Some(basis) => model.write_basis(path, basis)?,
        None => warn_of_none("basis"),
    }
    Ok(())
}

pub(crate) fn warn_of_none(what: &str) {
    let message = format!("there is no {what} to write, so the file is left as it was");
    console::remark("warning", message);
}
