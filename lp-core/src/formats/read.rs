//! The public ways to read a model.

use std::io::Read;
use std::path::Path;

use super::draft::size::{Quotas, TEXT_LIMIT};
use super::error::quoted;
use super::file::unpack::{unpack, unpack_file};
use super::format::first_line;
use super::text::decode::{Decoded, decode};
use super::text::parse_error::ParseError;
use super::warning::Topic;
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
    obeys_sense_comment: bool,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            relax: false,
            size_limit: TEXT_LIMIT,
            obeys_sense_comment: true,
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

    /// Whether PuLP's comment `*SENSE:Maximize` may decide the sense of an MPS file that states
    /// none. Default: it may, with a warning.
    pub fn sense_comment(mut self, obeyed: bool) -> Self {
        self.obeys_sense_comment = obeyed;
        self
    }

    /// Refuses a file with more than this many bytes, after decompression. Default: 1 GiB.
    ///
    /// A model may also have at most 10 million rows, 10 million columns and 100 million nonzeros.
    /// A limit above the default raises those three in proportion.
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
        unpack_file(path, options.size_limit)
            .and_then(|bytes| parse(bytes, Some(path), options))
            .map_err(|error| error.in_file(path))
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

/// Text copied from a terminal may carry the codes that coloured it.
fn has_escape(text: &str) -> bool {
    text.contains('\x1b')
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
    let quotas = Quotas::for_text_limit(options.size_limit);
    let draft = match format.or_else(|| path.and_then(Format::of_path)) {
        Some(Format::Mps) => mps::read(&text, options.relax, quotas),
        Some(Format::FixedMps) => mps::read_fixed(&text, options.relax, quotas),
        Some(Format::Lp) => lp::read(&text, options.relax, quotas),
        None => {
            let cause = format!(
                "expected NAME or ROWS for an MPS file, or Minimize or Maximize for an LP file, found {}",
                quoted(first)
            );
            Err(ParseError::malformed(first, cause))
        }
    };
    let finished = draft.and_then(|mut draft| {
        if options.obeys_sense_comment {
            mps::obey_sense_comment(&mut draft, &text);
        }
        if guessed {
            draft.doubt_names(
                Topic::CodePage,
                |name| !name.is_ascii(),
                |name| format!("the file is not UTF-8, so the name {name} is read as Windows-1252"),
            );
        }
        if has_escape(&text) {
            draft.doubt_names(Topic::TerminalCode, has_escape, |name| {
                format!(
                    "the name {name} holds a terminal's control code, which is kept as part of it"
                )
            });
        }
        draft.finish()
    });
    let (model, warnings) = finished.map_err(|error| error.locate(&text))?;
    Ok((model, warnings.locate(&text, path)))
}
