//! An error in a piece of the text, and how it finds its line.
//!
//! Readers work on slices of one string, so a slice's address is its position, and no line is
//! counted until something goes wrong.

use std::borrow::Cow;
use std::collections::TryReserveError;
use std::io;

use lp_output::printable;

use crate::formats::error::{FileLocation, ReadError, ReadErrorKind, quoted};

pub(in crate::formats) type Parsed<T> = Result<T, ParseError>;

/// Where a slice of the text starts. Later in the text compares greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::formats) struct Position(usize);

impl Position {
    /// Rises along the text, and is never 0.
    pub(in crate::formats) fn rank(self) -> u64 {
        self.0 as u64
    }

    pub(in crate::formats) fn of(piece: &str) -> Self {
        Self(piece.as_ptr().addr())
    }

    pub(in crate::formats) fn offset_in(self, text: &str) -> usize {
        let offset = self.0.wrapping_sub(text.as_ptr().addr());
        debug_assert!(text.is_char_boundary(offset), "not a slice of this text");
        offset.min(text.len())
    }

    pub(in crate::formats) fn line_in(self, text: &str) -> usize {
        let before = &text.as_bytes()[..self.offset_in(text)];
        1 + before.iter().filter(|&&byte| byte == b'\n').count()
    }
}

#[derive(Debug)]
pub(in crate::formats) struct ParseError {
    position: Option<Position>,
    pub(in crate::formats) kind: ReadErrorKind,
    cause: Cow<'static, str>,
}

impl ParseError {
    #[cold]
    pub(in crate::formats) fn new(
        kind: ReadErrorKind,
        piece: &str,
        cause: impl Into<String>,
    ) -> Self {
        Self {
            position: Some(Position::of(piece)),
            kind,
            cause: Cow::Owned(cause.into()),
        }
    }

    pub(in crate::formats) fn malformed(piece: &str, cause: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Malformed, piece, cause)
    }

    /// `piece` brings in `what`, which no linear program has.
    pub(in crate::formats) fn unsupported(piece: &str, what: &str) -> Self {
        let cause = format!(
            "{what} ({}) are not supported: only linear and integer programs can be read",
            quoted(piece)
        );
        Self::new(ReadErrorKind::Unsupported, piece, cause)
    }

    /// Making this error allocates nothing.
    const OUT_OF_MEMORY: Self = Self {
        position: None,
        kind: ReadErrorKind::Io(io::ErrorKind::OutOfMemory),
        cause: Cow::Borrowed("out of memory: the model is too large to read on this machine"),
    };

    /// The text ends without its closing keyword.
    pub(in crate::formats) fn truncated(text: &str, keyword: &str) -> Self {
        let end = text.trim_end().len();
        let cause = format!("the file ends before {keyword}, so it may have been truncated");
        Self::malformed(&text[end..], cause)
    }

    pub(in crate::formats) fn locate(self, text: &str) -> ReadError {
        ReadError {
            kind: self.kind,
            cause: self.cause.into_owned(),
            place: FileLocation {
                path: None,
                line: self.position.map(|position| position.line_in(text)),
            },
            excerpt: self
                .position
                .map_or_else(String::new, |at| excerpt(text, at.offset_in(text))),
        }
    }
}

impl From<TryReserveError> for ParseError {
    fn from(_: TryReserveError) -> Self {
        Self::OUT_OF_MEMORY
    }
}

impl From<indexmap::TryReserveError> for ParseError {
    fn from(_: indexmap::TryReserveError) -> Self {
        Self::OUT_OF_MEMORY
    }
}

/// The line around `offset`, cut down if it is long.
fn excerpt(text: &str, offset: usize) -> String {
    const REACH: usize = 64;
    let (before, after) = text.split_at(offset);
    let before = before.rsplit('\n').next().unwrap_or_default();
    let after = after.lines().next().unwrap_or_default().trim_end();
    let before = match before.char_indices().nth_back(REACH) {
        Some((start, _)) => format!("…{}", &before[start..]),
        None => before.to_owned(),
    };
    let after = match after.char_indices().nth(REACH) {
        Some((end, _)) => format!("{}…", &after[..end]),
        None => after.to_owned(),
    };
    printable(&(before + &after).replace('\t', " "))
}
