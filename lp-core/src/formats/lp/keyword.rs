//! The words that open a section.

use super::scanner::Scanner;
use crate::formats::draft::Draft;
use crate::formats::format::{is_one_of, sense_named};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LpSection {
    Objective,
    Constraints,
    Bounds,
    General,
    Binary,
    End,
    /// A section for these things, which no linear program has. Some tools write it empty.
    Unsupported(&'static str),
}

const SEMI: LpSection = LpSection::Unsupported("semi-continuous variables");

/// Spellings of the first word, the word that must follow if any, and the section.
#[rustfmt::skip]
const KEYWORDS: [(&[&str], &str, LpSection); 13] = [
    (&["subject"], "to", LpSection::Constraints),
    (&["such"], "that", LpSection::Constraints),
    (&["st", "s.t.", "st.", "s.t"], "", LpSection::Constraints),
    (&["bounds", "bound"], "", LpSection::Bounds),
    (&["general"], "constraints", LpSection::Unsupported("general constraints")),
    (&["general", "generals", "gen", "integer", "integers", "int"], "", LpSection::General),
    (&["binary", "binaries", "bin"], "", LpSection::Binary),
    (&["end"], "", LpSection::End),
    (&["semi", "semis"], "", SEMI),
    (&["sos"], "", LpSection::Unsupported("special ordered sets")),
    (&["pwl", "pwlobj"], "", LpSection::Unsupported("piecewise-linear terms")),
    (&["lazy"], "constraints", LpSection::Unsupported("lazy constraints")),
    (&["user"], "cuts", LpSection::Unsupported("user cuts")),
];

/// Whether `word` is, or starts, a keyword.
pub(super) fn is_keyword(word: &str) -> bool {
    sense_named(word).is_some() || KEYWORDS.iter().any(|(first, ..)| is_one_of(word, first))
}

/// Words that spell a heading. [`heading`](super::heading) decides whether they are one.
#[derive(Clone, Copy)]
pub(super) struct Keyword<'t> {
    pub(super) section: LpSection,
    /// Just past the words.
    pub(super) body: Scanner<'t>,
    pub(super) has_two_words: bool,
}

impl<'t> Keyword<'t> {
    /// The keyword that `scanner` is at, unless a colon makes it a label.
    pub(super) fn at(scanner: Scanner<'t>, draft: &Draft<'t>) -> Option<Self> {
        let word = scanner.word();
        if !is_keyword(word) || scanner.at_label() {
            return None;
        }
        let mut body = scanner.after(word.len());
        // `General` may go on to list a variable called `constraints`.
        let follows = |second: &str| {
            let is_listed =
                body.starts_line && second == "constraints" && draft.has_column(body.word());
            second.is_empty() || is_one_of(body.word(), &[second]) && !is_listed
        };
        let mut keywords = KEYWORDS.iter();
        let (second, section) =
            match keywords.find(|(first, second, _)| is_one_of(word, first) && follows(second)) {
                Some(&(_, second, section)) => (second, section),
                None => sense_named(word).map(|_| ("", LpSection::Objective))?,
            };
        const HYPHENATED: &str = "-continuous";
        let ending = body.rest.get(..HYPHENATED.len());
        if !second.is_empty() {
            body.take(second.len());
            body.eat(':');
        } else if section == SEMI && ending.is_some_and(|ending| is_one_of(ending, &[HYPHENATED])) {
            body.take(HYPHENATED.len());
        }
        Some(Self {
            section,
            body,
            has_two_words: !second.is_empty(),
        })
    }
}
