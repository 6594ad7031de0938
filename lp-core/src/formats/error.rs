//! Why a file could not be read or written.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use lp_output::printable;

use crate::model::InvalidModel;

/// What sort of thing stopped a file from being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The operating system could not supply the bytes.
    Io(io::ErrorKind),
    /// The file is damaged, cut short or not in the format.
    Malformed,
    /// No error has this kind, since integer variables are read. It is kept for code that names it.
    Integer,
    /// The model is not a linear or integer program: it has quadratic terms, say.
    Unsupported,
    /// The file, a name in it, or its number of rows, columns or coefficients is past its limit.
    TooLarge,
}

/// Why a file could not be read. It prints the file, the line, the cause and the offending text.
#[derive(Clone, PartialEq, Eq)]
pub struct ReadError {
    pub(super) kind: ReadErrorKind,
    pub(super) cause: String,
    pub(super) place: FileLocation,
    /// The text of the line, or of the part around the mistake if it is long.
    pub(super) excerpt: String,
}

impl ReadError {
    /// An error that belongs to no one line.
    pub(super) fn new(kind: ReadErrorKind, cause: impl Into<String>) -> Self {
        Self {
            kind,
            cause: cause.into(),
            place: FileLocation::default(),
            excerpt: String::new(),
        }
    }

    pub(super) fn io(error: io::Error) -> Self {
        Self::new(ReadErrorKind::Io(error.kind()), error.to_string())
    }

    pub(super) fn in_file(mut self, path: &Path) -> Self {
        self.place.path = Some(path.to_owned());
        self
    }

    /// What sort of error this is.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The file, unless the model came from a reader.
    pub fn path(&self) -> Option<&Path> {
        self.place.path.as_deref()
    }

    /// The line at fault, counting from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.place.line
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.place, self.cause)?;
        match self.place.line {
            Some(line) if !self.excerpt.is_empty() => write!(f, "\n{line:>6} | {}", self.excerpt),
            _ => Ok(()),
        }
    }
}

/// `unwrap` and `?` in `main` print this form, so it gives the message.
impl fmt::Debug for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ReadError {}

/// Why a model could not be written.
#[derive(Debug)]
#[non_exhaustive]
pub enum WriteError {
    /// The operating system refused the bytes.
    #[non_exhaustive]
    Io {
        /// The file, unless the model went to a writer.
        path: Option<PathBuf>,
        /// What the operating system said.
        error: io::Error,
    },
    /// The file's name ends in neither `.mps` nor `.lp`.
    #[non_exhaustive]
    UnknownFormat {
        /// The file.
        path: PathBuf,
    },
    /// The format has no way to say something in the model.
    #[non_exhaustive]
    Inexpressible {
        /// What that is.
        cause: String,
    },
    /// The model's data has a mistake.
    InvalidModel(InvalidModel),
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = |path: Option<&PathBuf>| FileLocation {
            path: path.cloned(),
            line: None,
        };
        match self {
            Self::Io { path, error } => write!(f, "{}{error}", place(path.as_ref())),
            Self::UnknownFormat { path } => write!(
                f,
                "{}the name does not tell the format: end it in .mps or .lp, with .gz after that to compress",
                place(Some(path))
            ),
            Self::Inexpressible { cause } => {
                write!(f, "the format cannot hold this model: {cause}")
            }
            Self::InvalidModel(mistake) => write!(f, "{mistake}"),
        }
    }
}

impl std::error::Error for WriteError {}

impl From<InvalidModel> for WriteError {
    fn from(mistake: InvalidModel) -> Self {
        Self::InvalidModel(mistake)
    }
}

/// What a message is about. It prints as the message's prefix.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct FileLocation {
    pub(super) path: Option<PathBuf>,
    pub(super) line: Option<usize>,
}

impl fmt::Display for FileLocation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.path.as_deref().map(Path::to_string_lossy);
        match (path.as_deref().map(printable), self.line) {
            (Some(path), Some(line)) => write!(f, "{path}, line {line}: "),
            (Some(path), None) => write!(f, "{path}: "),
            (None, Some(line)) => write!(f, "line {line}: "),
            (None, None) => Ok(()),
        }
    }
}

/// A name or field as a message quotes it: printable, short and between backticks.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("`{}…`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}
