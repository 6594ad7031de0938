//! Reading the models that a command is given.

use std::io;
use std::path::Path;

use lp_core::{Model, ReadError, ReadOptions, Warning};

use crate::memory;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct Input {
    /// Read integer variables as continuous ones, keeping their bounds
    #[arg(long)]
    relax: bool,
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
        read_model(path, &options)
    }
}

pub(crate) fn read_model(
    path: &Path,
    options: &ReadOptions,
) -> Result<(Model, Vec<Warning>), ReadError> {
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
