//! The words that open a section, and telling them from variables of the same name.

use super::scanner::Scanner;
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

/// The section that opens here, and a scanner at its start.
///
/// A keyword is a name if what follows makes it one: a colon or a comparison, or on the same line
/// `free` or a sign that its section could not start with.
pub(super) fn heading(scanner: Scanner<'_>) -> Option<(LpSection, Scanner<'_>)> {
    let word = scanner.word();
    let mut body = scanner.after(word.len());
    let section = if sense_named(word).is_some() {
        LpSection::Objective
    } else {
        let follows = |second: &str| second.is_empty() || is_one_of(body.word(), &[second]);
        let mut keywords = KEYWORDS.iter();
        let &(_, second, section) =
            keywords.find(|(first, second, _)| is_one_of(word, first) && follows(second))?;
        if !second.is_empty() {
            body.take(second.len());
            body.eat(':');
            return Some((section, body));
        }
        section
    };
    const HYPHENATED: &str = "-continuous";
    let ending = body.rest.get(..HYPHENATED.len());
    if section == SEMI && ending.is_some_and(|ending| is_one_of(ending, &[HYPHENATED])) {
        body.take(HYPHENATED.len());
    }
    let may_start_with_sign = matches!(section, LpSection::Constraints | LpSection::Bounds);
    let goes_on = body.rest.starts_with(['+', '-']) && !may_start_with_sign
        || is_one_of(body.word(), &["free"]);
    let is_name = body.rest.starts_with(':') || body.at_relation() || goes_on && !body.starts_line;
    (!is_name).then_some((section, body))
}
