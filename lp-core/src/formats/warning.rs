//! Things in a file that tools take in different ways.

use std::fmt;
use std::path::Path;

use super::error::FileLocation;
use super::text::parse_error::Position;
use crate::sparse::sort_by_rank;

/// Something that was read or written in a way that its author may not expect.
///
/// Each kind of warning is given once for a file, at its first place, with a count of the rest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    place: FileLocation,
    message: String,
    others: usize,
}

impl Warning {
    /// The line it is about, counting from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.place.line
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.place, self.message)?;
        if self.others > 0 {
            write!(f, " (and {} more like it)", self.others)?;
        }
        Ok(())
    }
}

/// The kinds of warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Topic {
    CodePage,
    Exponent,
    ExtraSet(&'static str),
    FreeRow,
    HugeBound,
    Hyphen,
    ImpliedBinary,
    InfeasiblePoint,
    InfeasibleValue,
    JoinedTerm,
    NegativeUpper,
    OddName,
    Relaxed,
    Renamed,
    RepeatedEntry,
    RepeatedName,
    RepeatedValue,
    SenseComment,
    TerminalCode,
    TrailingText,
    UnknownName,
    UnmarkedRemark,
    Unused,
    WideNumber,
}

/// Collects warnings, keeping the first of each topic and counting the rest.
#[derive(Default)]
pub(super) struct Warnings(Vec<(Topic, Option<Position>, Warning)>);

impl Warnings {
    /// Notes a warning about `piece` of the text being read, or about no one place.
    pub(super) fn note(
        &mut self,
        topic: Topic,
        piece: Option<&str>,
        message: impl FnOnce() -> String,
    ) {
        match self.0.iter_mut().find(|(known, ..)| *known == topic) {
            Some((.., first)) => first.others += 1,
            None => self.add_first(topic, piece, message()),
        }
    }

    #[cold]
    fn add_first(&mut self, topic: Topic, piece: Option<&str>, message: String) {
        let warning = Warning {
            place: FileLocation::default(),
            message,
            others: 0,
        };
        self.0.push((topic, piece.map(Position::of), warning));
    }

    /// Takes back a warning that later text has shown to be needless.
    pub(super) fn withdraw(&mut self, topic: Topic) {
        self.0.retain(|(known, ..)| *known != topic);
    }

    /// The warnings, in the order of their places in `text`, which is that of the file at `path`.
    pub(super) fn locate(mut self, text: &str, path: Option<&Path>) -> Vec<Warning> {
        sort_by_rank(&mut self.0, |&(_, position, _)| {
            position.map_or(0, Position::rank)
        });
        let locate = |(_, position, mut warning): (_, Option<Position>, Warning)| {
            warning.place.path = path.map(Path::to_owned);
            warning.place.line = position.map(|position| position.line_in(text));
            warning
        };
        self.0.into_iter().map(locate).collect()
    }
}
