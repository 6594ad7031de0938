//! `inline-lp convert`.

use std::io;
use std::path::PathBuf;

use lp_core::{Format, WriteError};

use crate::console;
use crate::exit::{Exit, Failure};
use crate::input::{Input, is_standard_stream};
use crate::interrupt;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// An MPS or LP file, plain or gzipped, or - for standard input
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// A name ending in .mps or .lp, with .gz after that to compress, or - for standard output
    #[arg(value_name = "OUT")]
    target: PathBuf,
    /// Write this format, whatever OUT is called
    #[arg(long)]
    format: Option<FormatName>,
    /// Print no warnings
    #[arg(long, short)]
    quiet: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatName {
    Mps,
    FixedMps,
    Lp,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let target = &arguments.target;
    let format = arguments.format.map(|name| match name {
        FormatName::Mps => Format::Mps,
        FormatName::FixedMps => Format::FixedMps,
        FormatName::Lp => Format::Lp,
    });
    if format.is_none() && is_standard_stream(target) {
        let message =
            "standard output has no name to tell the format: add --format mps or --format lp";
        return Err(Failure::new(Exit::BadInput, message));
    }
    let (model, mut warnings) = arguments.input.read(&arguments.source)?;
    interrupt::catch();
    let written = match format {
        Some(format) if is_standard_stream(target) => model.write_to(io::stdout().lock(), format),
        Some(format) => model.write_as(target, format),
        None => model.write(target),
    };
    match written {
        Err(WriteError::Io { error, .. }) if error.kind() == io::ErrorKind::BrokenPipe => {}
        written => warnings.extend(written?),
    }
    if !arguments.quiet {
        console::warn_of(warnings);
    }
    Ok(Exit::Success)
}
