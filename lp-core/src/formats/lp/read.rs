//! Reading LP, a section at a time.

use std::collections::HashSet;

use super::bounds::{self, check_direction};
use super::expression::{Target, sum, variable};
use super::keyword::{LpSection, heading};
use super::range::fold_slacks;
use super::scanner::Scanner;
use crate::formats::bound_pair::BoundPair;
use crate::formats::draft::{Draft, DraftRow, within_limit};
use crate::formats::error::quoted;
use crate::formats::format::sense_named;
use crate::formats::text::number::as_bound;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::Topic;
use crate::model::Relation;

pub(in crate::formats) fn read(text: &str, relax: bool) -> Parsed<Draft<'_>> {
    let mut reader = LpReader {
        scanner: Scanner::new(text),
        draft: Draft::new(relax),
        row_names: HashSet::new(),
        binaries: Vec::new(),
    };
    reader.objective()?;
    reader.sections()?;
    let mut draft = reader.draft;
    bounds::settle(&mut draft, &reader.binaries);
    fold_slacks(&mut draft);
    for comment in text
        .lines()
        .filter_map(|line| line.trim_ascii_start().strip_prefix('\\'))
    {
        draft.aliases.read(comment);
    }
    Ok(draft)
}

struct LpReader<'t> {
    scanner: Scanner<'t>,
    draft: Draft<'t>,
    row_names: HashSet<&'t str>,
    /// Each binary column, and its name where it is declared so.
    binaries: Vec<(usize, &'t str)>,
}

impl<'t> LpReader<'t> {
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
        if heading(*scanner).is_none() {
            self.draft.objective_name = scanner.label().map(within_limit).transpose()?;
        }
        let is_empty = matches!(
            heading(*scanner),
            Some((
                LpSection::Constraints | LpSection::Bounds | LpSection::End,
                _
            ))
        );
        if !is_empty {
            self.draft.constant = sum(scanner, &mut self.draft, Target::Objective)?;
        }
        Ok(())
    }

    fn sections(&mut self) -> Parsed<()> {
        let (mut section, mut keyword) = (LpSection::Objective, self.scanner.rest);
        while section != LpSection::End {
            if let Some((next, body)) = self.heading(section) {
                keyword = self.scanner.word();
                if next == LpSection::Objective {
                    return Err(ParseError::unsupported(keyword, "multiple objectives"));
                }
                (section, self.scanner) = (next, body);
                continue;
            }
            match section {
                _ if self.scanner.rest.is_empty() => return Err(self.scanner.expected("End")),
                LpSection::Constraints => self.constraint()?,
                LpSection::Bounds => bounds::statement(&mut self.scanner, &mut self.draft)?,
                LpSection::General | LpSection::Binary => self.integer(section)?,
                LpSection::Unsupported(what) => return Err(ParseError::unsupported(keyword, what)),
                _ => return Err(self.scanner.expected("+, - or `Subject To`")),
            }
        }
        self.trailer()
    }

    /// The heading that comes next. In a list of variables, a variable's name is not one, unless it
    /// is the last word of the file.
    fn heading(&self, within: LpSection) -> Option<(LpSection, Scanner<'t>)> {
        let is_listed = matches!(within, LpSection::General | LpSection::Binary)
            && self.draft.columns.contains_key(self.scanner.word());
        heading(self.scanner).filter(|(_, body)| !is_listed || body.rest.is_empty())
    }

    /// Refuses more of a model after `End`, which may have been meant as a variable.
    fn trailer(&mut self) -> Parsed<()> {
        let rest = self.scanner.rest;
        if rest.contains(['<', '>', '=']) || heading(self.scanner).is_some() {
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
        let column = variable(&mut self.scanner, &mut self.draft)?;
        if section == LpSection::Binary {
            self.binaries.push((column, name));
        }
        self.draft.declare_integer(column, name);
        Ok(())
    }

    /// Reads a sum with a limit on one side or on both.
    fn constraint(&mut self) -> Parsed<()> {
        let name = self.scanner.label().map(within_limit).transpose()?;
        if let Some(name) = name.filter(|name| !self.row_names.insert(name)) {
            let cause = format!("two constraints are called {}", quoted(name));
            return Err(ParseError::malformed(name, cause));
        }
        let start = self.scanner;
        let leading = self.leading_limit();
        let target = Target::Row(self.draft.rows.len());
        let constant = match self.scanner.at_relation() {
            true => 0.0,
            false => sum(&mut self.scanner, &mut self.draft, target)?,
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
        self.draft.rows.push(DraftRow { name, limits });
        self.end_of_constraint()
    }

    /// Takes a limit and the comparison after it, which is returned as seen from the sum.
    fn leading_limit(&mut self) -> Option<(Relation, (f64, &'t str))> {
        let mut ahead = self.scanner;
        let (limit, relation) = (ahead.limit()?, ahead.relation()?);
        self.scanner = ahead;
        Some((relation.mirrored(), limit))
    }

    /// Refuses more terms after the right-hand side, which would pass for the next constraint.
    fn end_of_constraint(&self) -> Parsed<()> {
        let next = self.scanner;
        if next.starts_line || next.at_label() || heading(next).is_some() {
            return Ok(());
        }
        if let Some(arrow) = next.rest.get(..2).filter(|&arrow| arrow == "->") {
            return Err(ParseError::unsupported(arrow, "indicator constraints"));
        }
        Err(next.expected("a new line, since a right-hand side is one number"))
    }
}
