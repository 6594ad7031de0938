//! The public ways to read a model.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::error::quoted;
use super::file::unpack::unpack;
use super::format::first_line;
use super::text::decode::{Decoded, decode};
use super::text::parse_error::ParseError;
use super::{Format, ReadError, ReadErrorKind, Warning, lp, mps};
use crate::model::Model;

/// The settings for reading a model. Start from `ReadOptions::default()` and chain what differs.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub struct ReadOptions {
    format: Option<Format>,
    relax: bool,
    size_limit: u64,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            relax: false,
            size_limit: 1 << 30,
        }
    }
}

impl ReadOptions {
    /// Reads this format only. Default: the content tells, or failing that the file's name.
    pub fn format(self, format: Format) -> Self {
        Self {
            format: Some(format),
            ..self
        }
    }

    /// Whether to read integer variables as continuous ones with the same bounds. Default: they
    /// stay integers.
    pub fn relax(self, relax: bool) -> Self {
        Self { relax, ..self }
    }

    /// Refuses a file with more than this many bytes, after decompression. Default: 1 GiB.
    pub fn size_limit(self, bytes: u64) -> Self {
        Self {
            size_limit: bytes,
            ..self
        }
    }
}

impl Model {
    /// Reads an MPS or CPLEX LP file, plain or gzipped.
    ///
    /// [`Model::read_with`] takes options, and returns the warnings that this drops.
    ///
    /// ```no_run
    /// # use lp_core::Model;
    /// let model = Model::read("afiro.mps.gz")?;
    /// # Ok::<(), lp_core::ReadError>(())
    /// ```
    pub fn read(path: impl AsRef<Path>) -> Result<Model, ReadError> {
        Self::read_with(path, &ReadOptions::default()).map(|(model, _)| model)
    }

    /// Reads a file with options, and returns the model with any warnings about it.
    ///
    /// ```no_run
    /// # use lp_core::{Model, ReadOptions};
    /// let (model, warnings) = Model::read_with("crew.lp", &ReadOptions::default().relax(true))?;
    /// for warning in warnings {
    ///     eprintln!("warning: {warning}");
    /// }
    /// # Ok::<(), lp_core::ReadError>(())
    /// ```
    pub fn read_with(
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<(Model, Vec<Warning>), ReadError> {
        let path = path.as_ref();
        let read = || {
            let file = File::open(path).map_err(ReadError::io)?;
            let length = file.metadata().map_or(0, |metadata| metadata.len());
            parse(
                unpack(file, length, options.size_limit)?,
                Some(path),
                options,
            )
        };
        read().map_err(|mut error| {
            error.place.path = Some(path.to_owned());
            error
        })
    }

    /// Reads a model from bytes, standard input or any other reader, plain or gzipped.
    ///
    /// ```
    /// # use lp_core::{Model, ReadOptions};
    /// let text = "Minimize\n x\nSubject To\n x >= 1,5\nEnd";
    /// let error = Model::read_from(text.as_bytes(), &ReadOptions::default()).unwrap_err();
    /// assert_eq!(error.line(), Some(4));
    /// ```
    pub fn read_from(
        reader: impl Read,
        options: &ReadOptions,
    ) -> Result<(Model, Vec<Warning>), ReadError> {
        parse(unpack(reader, 0, options.size_limit)?, None, options)
    }
}

fn parse(
    bytes: Vec<u8>,
    path: Option<&Path>,
    options: &ReadOptions,
) -> Result<(Model, Vec<Warning>), ReadError> {
    let Decoded { text, guessed } = decode(bytes)?;
    let Some(first) = first_line(&text) else {
        return Err(ReadError::new(
            ReadErrorKind::Malformed,
            "the file is empty, or holds only comments",
        ));
    };
    let format = options.format.or_else(|| Format::of_first_line(first));
    let draft = match format.or_else(|| path.and_then(Format::of_path)) {
        Some(Format::Mps) => mps::read(&text, options.relax),
        Some(Format::FixedMps) => mps::read_fixed(&text, options.relax),
        Some(Format::Lp) => lp::read(&text, options.relax),
        None => {
            let cause = format!(
                "expected NAME or ROWS for an MPS file, or Minimize or Maximize for an LP file, found {}",
                quoted(first)
            );
            Err(ParseError::malformed(first, cause))
        }
    };
    let finished = draft.and_then(|mut draft| {
        if guessed {
            draft.doubt_spelling();
        }
        draft.finish(&text)
    });
    let (model, warnings) = finished.map_err(|error| error.locate(&text))?;
    Ok((model, warnings.locate(&text, path)))
}
