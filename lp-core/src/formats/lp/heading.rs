//! Telling a section's heading from a variable of the same name.
//!
//! LP reserves no word in practice: tools write variables called `bound`, `gen` or `end`. What
//! follows the word settles most cases. In a list of integers, only the layout can.

use super::keyword::{Keyword, LpSection};
use super::scanner::Scanner;
use crate::formats::draft::Draft;
use crate::formats::error::quoted;
use crate::formats::format::is_one_of;
use crate::formats::text::parse_error::{ParseError, Parsed};

/// The heading that stands here, where a statement of the section `within` could start instead.
pub(super) fn heading<'t>(
    scanner: Scanner<'t>,
    within: LpSection,
    draft: &Draft<'t>,
) -> Option<Keyword<'t>> {
    let keyword = Keyword::at(scanner, draft)?;
    let body = keyword.body;
    let could_go_on = || !body.starts_line || draft.has_column(scanner.word());
    let is_name = if keyword.has_two_words {
        false
    } else if body.at_sign() {
        match keyword.section {
            LpSection::Constraints => within == LpSection::Constraints,
            LpSection::Bounds => !starts_with_limit(body) && could_go_on(),
            LpSection::General | LpSection::Binary => true,
            _ => could_go_on(),
        }
    } else if within == LpSection::Bounds && is_one_of(body.word(), &["free"]) {
        !body.starts_line || !draft.has_column(body.word())
    } else {
        body.at_relation() || body.at_product()
    };
    (!is_name).then_some(keyword)
}

/// The heading that stands here, where a variable of the objective could stand instead.
pub(super) fn heading_after_objective<'t>(
    scanner: Scanner<'t>,
    draft: &Draft<'t>,
) -> Option<LpSection> {
    let keyword = Keyword::at(scanner, draft)?;
    let (section, body) = (keyword.section, keyword.body);
    let is_name = if keyword.has_two_words {
        false
    } else if body.at_sign() {
        match section {
            LpSection::Constraints => !is_compared(body),
            LpSection::Bounds => !starts_with_limit(body),
            _ => true,
        }
    } else if let Some(next) = heading(body, LpSection::Objective, draft) {
        // In `obj: bound` and then `Subject To`, the second word is what ends the objective.
        let starts_sum = next.body.at_sign() && !next.body.starts_line;
        let is_sure = next.has_two_words || !starts_sum && !draft.has_column(body.word());
        is_sure
            && (next.section == LpSection::Constraints
                || next.section == section
                || body.starts_line && scanner.indent() > body.indent())
    } else {
        body.at_product()
    };
    (!is_name).then_some(section)
}

/// Whether a bound such as `-1 <= x` starts here, and not the rest of `bound - 1 <= 3`.
fn starts_with_limit(mut scanner: Scanner<'_>) -> bool {
    let starts_line = scanner.starts_line;
    scanner.limit().is_some()
        && scanner.relation().is_some()
        && (starts_line || scanner.limit().is_none())
}

/// Whether the signed terms that start here end in a comparison.
fn is_compared(mut scanner: Scanner<'_>) -> bool {
    while scanner.sign().is_some() {
        scanner.take(scanner.numeral(b"eEdD").len());
        scanner.eat('*');
        scanner.take(scanner.word().len());
    }
    scanner.at_relation()
}

/// The section being read, and how the file has laid out its headings so far.
pub(super) struct Outline<'t> {
    pub(super) section: LpSection,
    /// The first word of its heading.
    pub(super) word: &'t str,
    /// That of the heading, if it starts a line.
    indent: Option<usize>,
    seen: Vec<LpSection>,
    /// Whether the last constraint or listed name was indented further than its heading.
    indents_statements: bool,
}

impl<'t> Outline<'t> {
    pub(super) fn new(word: &'t str) -> Self {
        Self {
            section: LpSection::Objective,
            word,
            indent: None,
            seen: vec![LpSection::Objective],
            indents_statements: false,
        }
    }

    /// Enters the section whose heading `scanner` is at.
    pub(super) fn open(&mut self, section: LpSection, scanner: Scanner<'t>) {
        (self.section, self.word) = (section, scanner.word());
        self.indent = scanner.starts_line.then(|| scanner.indent());
        if !self.seen.contains(&section) {
            self.seen.push(section);
        }
    }

    /// Learns from the statement that `scanner` is at. Bounds tell nothing about lists, since PuLP
    /// indents only them.
    pub(super) fn note_statement(&mut self, scanner: Scanner<'t>) {
        if scanner.starts_line && self.section != LpSection::Bounds {
            self.indents_statements = self.indent.is_some_and(|own| scanner.indent() > own);
        }
    }

    /// The heading that `scanner` is at, if it is not at one more statement of this section.
    pub(super) fn next_heading(
        &self,
        scanner: Scanner<'t>,
        draft: &Draft<'t>,
    ) -> Parsed<Option<Keyword<'t>>> {
        let is_list = matches!(self.section, LpSection::General | LpSection::Binary);
        match heading(scanner, self.section, draft) {
            Some(keyword) if is_list && draft.has_column(scanner.word()) => {
                Ok(self.ends_list(scanner, keyword, draft)?.then_some(keyword))
            }
            found => Ok(found),
        }
    }

    /// Whether a word in a list of integers is a heading, though a variable has the same name.
    fn ends_list(
        &self,
        scanner: Scanner<'t>,
        keyword: Keyword<'t>,
        draft: &Draft<'t>,
    ) -> Parsed<bool> {
        let (word, section, body) = (scanner.word(), keyword.section, keyword.body);
        if section == LpSection::End && body.rest.is_empty() {
            return Ok(true);
        }
        if let Some(indent) = self.indent {
            if !scanner.starts_line || scanner.indent() != indent {
                return Ok(false);
            }
            if body.starts_line && body.indent() > indent {
                return Ok(true);
            }
        }
        let is_capitalised = |word: &str| word.starts_with(char::is_uppercase);
        if section == self.section || is_capitalised(word) != is_capitalised(self.word) {
            return Ok(false);
        }
        let unindented_name_follows = body.starts_line && Keyword::at(body, draft).is_none();
        if self.indents_statements && !unindented_name_follows {
            return Ok(true);
        }
        if section == LpSection::Bounds {
            let after_name = body.after(body.word().len());
            let is_bounded = after_name.at_relation() || is_one_of(after_name.word(), &["free"]);
            return Ok(is_bounded || starts_with_limit(body));
        }
        if self.seen.contains(&section) || section == LpSection::End {
            return Ok(false);
        }
        let cause = format!(
            "{} could be the variable or a section's heading: start each heading's line with it, \
             and indent the names below",
            quoted(word)
        );
        Err(ParseError::malformed(word, cause))
    }
}
