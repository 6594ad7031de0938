//! Reading LP, a section at a time.

use std::collections::HashSet;

use super::bounds::{self, check_direction};
use super::doubts::Doubts;
use super::expression::SumOf;
use super::heading::{Outline, heading, heading_after_objective};
use super::helper::{self, CONSTANT_COMMENT};
use super::keyword::LpSection;
use super::scanner::Scanner;
use crate::formats::bound_pair::BoundPair;
use crate::formats::draft::size::{Quotas, try_push};
use crate::formats::draft::{Draft, DraftRow, within_limit};
use crate::formats::error::quoted;
use crate::formats::format::sense_named;
use crate::formats::text::number::as_bound;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::Topic;
use crate::model::Relation;

pub(in crate::formats) fn read(text: &str, relax: bool, quotas: Quotas) -> Parsed<Draft<'_>> {
    let reading = |doubts| LpReader::read(text, Draft::new(relax, quotas), doubts);
    let mut reader = reading(Doubts::default())?;
    if let Some(doubts) = reader.doubts.for_second_reading(&reader.draft)? {
        drop(reader);
        reader = reading(doubts)?;
    }
    let mut draft = reader.draft;
    reader.doubts.report(&mut draft);
    bounds::settle(&mut draft, &reader.binaries);
    let mut has_constant = false;
    for comment in text
        .lines()
        .filter_map(|line| line.trim_ascii_start().strip_prefix('\\'))
    {
        has_constant |= comment.trim_ascii() == CONSTANT_COMMENT;
        draft.aliases.read(comment)?;
    }
    helper::fold(&mut draft, has_constant)?;
    Ok(draft)
}

pub(super) struct LpReader<'t> {
    pub(super) scanner: Scanner<'t>,
    pub(super) draft: Draft<'t>,
    pub(super) doubts: Doubts<'t>,
    row_names: HashSet<&'t str>,
    /// Each binary column, and its name where it is declared so.
    binaries: Vec<(usize, &'t str)>,
}

impl<'t> LpReader<'t> {
    fn read(text: &'t str, draft: Draft<'t>, doubts: Doubts<'t>) -> Parsed<Self> {
        let mut reader = Self {
            scanner: Scanner::new(text),
            draft,
            doubts,
            row_names: HashSet::new(),
            binaries: Vec::new(),
        };
        let outline = Outline::new(reader.scanner.word());
        reader.objective()?;
        reader.sections(outline)?;
        reader.trailer()?;
        Ok(reader)
    }

    fn objective(&mut self) -> Parsed<()> {
        let scanner = &mut self.scanner;
        let keyword = scanner.word();
        let sense = sense_named(keyword);
        let unknown = || {
            ParseError::malformed(
                keyword,
                "an LP file starts with Minimize or Maximize, and a comment with \\",
            )
        };
        self.draft.sense = sense.ok_or_else(unknown)?;
        scanner.take(keyword.len());
        if scanner.rest.starts_with(':') {
            let cause = "a colon here is the style of lp_solve, whose LP format is not read: \
                         remove it if the rest is CPLEX LP";
            return Err(ParseError::malformed(scanner.rest, cause));
        }
        if let Some(words) = scanner.rest.get(.."multi-objectives".len())
            && words.eq_ignore_ascii_case("multi-objectives")
        {
            return Err(ParseError::unsupported(words, "multiple objectives"));
        }
        self.draft.objective_name = scanner.label().map(within_limit).transpose()?;
        let is_empty = matches!(
            heading_after_objective(*scanner, &self.draft),
            Some(LpSection::Constraints | LpSection::Bounds | LpSection::End)
        );
        if !is_empty {
            self.draft.constant = self.sum(SumOf::Objective)?;
        }
        Ok(())
    }

    fn sections(&mut self, mut outline: Outline<'t>) -> Parsed<()> {
        while outline.section != LpSection::End {
            if let Some(next) = outline.next_heading(self.scanner, &self.draft)? {
                outline.open(next.section, self.scanner);
                if next.section == LpSection::Objective {
                    return Err(ParseError::unsupported(outline.word, "multiple objectives"));
                }
                self.scanner = next.body;
                continue;
            }
            outline.note_statement(self.scanner);
            match outline.section {
                _ if self.scanner.rest.is_empty() => return Err(self.scanner.expected("End")),
                LpSection::Constraints => self.constraint()?,
                LpSection::Bounds => bounds::statement(self)?,
                LpSection::General | LpSection::Binary => self.integer(outline.section)?,
                LpSection::Unsupported(what) => {
                    return Err(ParseError::unsupported(outline.word, what));
                }
                _ => return Err(self.scanner.expected("+, - or `Subject To`")),
            }
        }
        Ok(())
    }

    /// Refuses more of a model after `End`, which may have been meant as a variable.
    fn trailer(&mut self) -> Parsed<()> {
        let rest = self.scanner.rest;
        if rest.contains(['<', '>', '='])
            || heading(self.scanner, LpSection::End, &self.draft).is_some()
        {
            return Err(ParseError::malformed(rest, "the model goes on after End"));
        }
        if !rest.is_empty() {
            let message = || "the text after End is ignored".to_owned();
            self.draft
                .warnings
                .note(Topic::TrailingText, Some(rest), message);
        }
        Ok(())
    }

    fn integer(&mut self, section: LpSection) -> Parsed<()> {
        let name = self.scanner.word();
        let column = self.described_variable("is listed as an integer")?;
        if section == LpSection::Binary {
            try_push(&mut self.binaries, (column, name))?;
        }
        self.draft.declare_integer(column, name);
        Ok(())
    }

    /// Reads a sum with a limit on one side or on both.
    fn constraint(&mut self) -> Parsed<()> {
        self.draft
            .quotas
            .rows
            .admit(self.draft.rows.len(), self.scanner.rest)?;
        let name = self.row_name()?;
        let start = self.scanner;
        let leading = self.leading_limit();
        let constant = match self.scanner.at_relation() {
            true => 0.0,
            false => self.sum(SumOf::Row(self.draft.rows.len()))?,
        };
        let comparison = self.scanner.rest;
        let trailing = match (self.scanner.relation(), leading) {
            (Some(second), _) => {
                if let Some((first, _)) = leading {
                    check_direction(first.mirrored(), second, comparison)?;
                }
                Some((second, self.scanner.expect_limit()?))
            }
            (None, Some(_)) => None,
            (None, None)
                if name.is_none()
                    && start.after(start.word().len()).rest.len() == comparison.len()
                    && self.scanner.starts_line =>
            {
                return Err(ParseError::malformed(
                    start.word(),
                    "this word is neither a section's keyword nor a whole constraint",
                ));
            }
            (None, None) => return Err(self.scanner.expected("+, -, <=, >= or =")),
        };
        let mut limits = BoundPair {
            lower: f64::NEG_INFINITY,
            upper: f64::INFINITY,
        };
        for (relation, (value, piece)) in leading.into_iter().chain(trailing) {
            let value = if constant == 0.0 {
                value
            } else {
                as_bound(value) - constant
            };
            let (lower, upper) = relation.sides(as_bound(value));
            limits.lower = lower.unwrap_or(limits.lower);
            limits.upper = upper.unwrap_or(limits.upper);
            limits.attainable(piece)?;
        }
        try_push(&mut self.draft.rows, DraftRow { name, limits })?;
        self.end_of_constraint()
    }

    /// Takes a constraint's label, if it has one.
    fn row_name(&mut self) -> Parsed<Option<&'t str>> {
        let Some(name) = self.scanner.label() else {
            return Ok(None);
        };
        self.row_names.try_reserve(1)?;
        if !self.row_names.insert(within_limit(name)?) {
            self.draft
                .warnings
                .note(Topic::RepeatedName, Some(name), || {
                    format!(
                        "two constraints are called {}, and both are kept",
                        quoted(name)
                    )
                });
        }
        Ok(Some(name))
    }

    /// Takes a limit and the comparison after it, which is returned as seen from the sum.
    fn leading_limit(&mut self) -> Option<(Relation, (f64, &'t str))> {
        let mut ahead = self.scanner;
        let (limit, relation) = (ahead.limit()?, ahead.relation()?);
        // In `7 >= 4`, the 7 may be a variable's name.
        let mut end = ahead;
        if end.limit().is_some() && end.starts_line && self.doubts.is_variable(limit.1, &self.draft)
        {
            return None;
        }
        self.doubts.took_number = true;
        self.scanner = ahead;
        Some((relation.mirrored(), limit))
    }

    /// Refuses more terms after the right-hand side, which would pass for the next constraint.
    fn end_of_constraint(&self) -> Parsed<()> {
        let next = self.scanner;
        if next.starts_line
            || next.at_label()
            || heading(next, LpSection::Constraints, &self.draft).is_some()
        {
            return Ok(());
        }
        if let Some(arrow) = next.rest.get(..2).filter(|&arrow| arrow == "->") {
            return Err(ParseError::unsupported(arrow, "indicator constraints"));
        }
        Err(next.expected("a new line, since a right-hand side is one number"))
    }
}
