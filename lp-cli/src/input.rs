//! Reading the models that a command is given.

use std::io;
use std::path::Path;

use lp_core::{Model, ReadError, ReadOptions, Sense, Warning};

use crate::memory;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct Input {
    /// Read integer variables as continuous ones, keeping their bounds
    #[arg(long)]
    relax: bool,
    /// Maximise the objective as it is written, whatever the file says
    #[arg(long, conflicts_with = "minimize")]
    maximize: bool,
    /// Minimise the objective as it is written, whatever the file says
    #[arg(long)]
    minimize: bool,
    /// Refuse a file with more text than this, after decompression. A higher limit also raises those on rows, columns and nonzeros [default: 1024]
    #[arg(long, value_name = "MiB")]
    size_limit: Option<u64>,
}

impl Input {
    pub(crate) fn read(&self, path: &Path) -> Result<(Model, Vec<Warning>), ReadError> {
        let mut options = ReadOptions::default().relax(self.relax);
        if let Some(mebibytes) = self.size_limit {
            options = options.size_limit(mebibytes.saturating_mul(1 << 20));
        }
        let sense = match (self.maximize, self.minimize) {
            (true, _) => Sense::Maximize,
            (_, true) => Sense::Minimize,
            _ => return read_model(path, &options),
        };
        read_with_sense(path, options, Some(sense))
    }
}

/// Reads a model whose sense is `sense`, or else the file's. No comment has a say in it.
pub(crate) fn read_with_sense(
    path: &Path,
    options: ReadOptions,
    sense: Option<Sense>,
) -> Result<(Model, Vec<Warning>), ReadError> {
    let (mut model, warnings) = read_model(path, &options.sense_comment(false))?;
    match sense.filter(|&sense| sense != model.sense()) {
        Some(Sense::Maximize) => model.maximize(model.objective()),
        Some(_) => model.minimize(model.objective()),
        None => {}
    }
    Ok((model, warnings))
}

fn read_model(path: &Path, options: &ReadOptions) -> Result<(Model, Vec<Warning>), ReadError> {
    memory::handled_by(|| match is_standard_stream(path) {
        true => Model::read_from(io::stdin().lock(), options),
        false => Model::read_with(path, options),
    })
}

pub(crate) fn has_integers(model: &Model) -> bool {
    model.variables().any(|variable| model.is_integer(variable))
}

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}
