//! Reading MPS, a line at a time.

use super::EXACT_LIMIT;
use super::bounds;
use super::fields::{Layout, MOST_FIELDS, ScannedLine};
use super::records::Records;
use super::section::MpsSection;
use super::sense_comment;
use crate::formats::draft::Draft;
use crate::formats::draft::size::{Quotas, try_with_capacity};
use crate::formats::error::{ReadErrorKind, quoted};
use crate::formats::format::sense_named;
use crate::formats::text::number;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::Topic;
use crate::model::Sense;

/// Reads free MPS, or failing that fixed MPS. The two agree unless a name has a space in it or is
/// left blank, and then the free reading fails. The error is that of the one that got further.
pub(in crate::formats) fn read(text: &str, relax: bool, quotas: Quotas) -> Parsed<Draft<'_>> {
    let (free_reach, free) =
        match MpsReader::new(Layout::Free, Draft::new(relax, quotas)).read(text) {
            Err((reach, error)) if error.kind == ReadErrorKind::Malformed => (reach, error),
            settled => return settled.map_err(|(_, error)| error),
        };
    let fixed = MpsReader::new(Layout::Fixed, Draft::new(relax, quotas)).read(text);
    fixed.map_err(|(reach, fixed)| if reach > free_reach { fixed } else { free })
}

pub(in crate::formats) fn read_fixed(text: &str, relax: bool, quotas: Quotas) -> Parsed<Draft<'_>> {
    let fixed = MpsReader::new(Layout::Fixed, Draft::new(relax, quotas)).read(text);
    fixed.map_err(|(_, error)| error)
}

struct MpsReader<'t> {
    layout: Layout,
    records: Records<'t>,
    section: MpsSection,
    /// Whether the ROWS section has begun.
    has_rows: bool,
    /// An OBJSENSE or OBJNAME heading that still waits for its value.
    waiting: Option<&'t str>,
    /// Whether OBJSENSE has set the sense, which a comment then cannot change.
    has_sense: bool,
    /// The heading of the open section and what it brings in, if that is not supported. Such a
    /// section is harmless until it has a record.
    unsupported: Option<(&'t str, &'static str)>,
}

impl<'t> MpsReader<'t> {
    fn new(layout: Layout, draft: Draft<'t>) -> Self {
        Self {
            layout,
            records: Records::new(draft),
            section: MpsSection::Name,
            has_rows: false,
            waiting: None,
            has_sense: false,
            unsupported: None,
        }
    }

    /// An error comes with the number of lines that were read before it.
    fn read(mut self, text: &'t str) -> Result<Draft<'t>, (usize, ParseError)> {
        let mut fields = Vec::new();
        let mut lines = text.lines().enumerate();
        while let Some((reach, line)) = lines.next() {
            if let Err(error) = self.line(line, &mut fields) {
                // Half a record is a symptom, and the missing end is the cause.
                let is_cut =
                    self.has_rows && self.section != MpsSection::End && lines.next().is_none();
                let is_cut = is_cut && error.kind == ReadErrorKind::Malformed;
                return Err((
                    reach,
                    if is_cut {
                        ParseError::truncated(text, "ENDATA")
                    } else {
                        error
                    },
                ));
            }
        }
        let draft = match self.section {
            MpsSection::End if self.unsupported.is_none() => self.finish(),
            _ => Err(ParseError::truncated(text, "ENDATA")),
        };
        draft.map_err(|error| (usize::MAX, error))
    }

    fn line(&mut self, line: &'t str, fields: &mut Vec<&'t str>) -> Parsed<()> {
        let scanned = ScannedLine::new(line);
        scanned.split_free(fields);
        if fields.is_empty() {
            return Ok(());
        }
        let indented = line.as_bytes()[0].is_ascii_whitespace();
        if fields[0].starts_with('*') && !(indented && self.could_be_record(fields)) {
            return self.comment(line.trim_ascii());
        }
        let in_records =
            self.has_rows && self.section != MpsSection::End || self.unsupported.is_some();
        match MpsSection::opened_by(fields, indented, in_records) {
            Some(section) if indented && self.awaits_name(section) => self.setting(line),
            Some(section) => self.open(section, line, fields),
            None => self.record(scanned, fields),
        }
    }

    fn awaits_name(&self, opened: MpsSection) -> bool {
        self.section == MpsSection::ObjectiveName
            && self.waiting.is_some()
            && opened != MpsSection::Rows
    }

    /// Whether an indented line that starts with `*` starts with a name, and so is no comment.
    fn could_be_record(&self, fields: &[&str]) -> bool {
        let is_entry =
            |pair: &[&str]| self.records.rows.contains(pair[0]) && number::parse(pair[1]).is_some();
        matches!(
            self.section,
            MpsSection::Columns | MpsSection::Rhs | MpsSection::Ranges
        ) && fields.windows(2).take(2).any(is_entry)
    }

    fn comment(&mut self, line: &'t str) -> Parsed<()> {
        if let (Some(limit), Some(row)) = (line.strip_prefix(EXACT_LIMIT), self.records.last_ranged)
        {
            self.records.rows.constraints[row].exact_limit = number::parse(limit.trim_ascii());
        } else if let Some(sense) = sense_comment::named_by(line) {
            self.records.draft.maximizing_comment = (sense == Sense::Maximize).then_some(line);
        } else if let Some(comment) = line.strip_prefix('*') {
            self.records.draft.aliases.read(comment)?;
        }
        Ok(())
    }

    fn open(&mut self, section: MpsSection, line: &'t str, words: &[&'t str]) -> Parsed<()> {
        let keyword = words[0];
        if let Some(heading) = self.waiting {
            let cause = format!("{} has no value", quoted(heading));
            return Err(ParseError::malformed(heading, cause));
        }
        self.unsupported = None;
        let misplaced = match section {
            MpsSection::Unsupported(what) => {
                self.unsupported = Some((keyword, what));
                return Ok(());
            }
            MpsSection::Name | MpsSection::End if self.section == MpsSection::End => return Ok(()),
            _ if self.section == MpsSection::End => Some("before ENDATA: a file holds one model"),
            MpsSection::Name | MpsSection::ObjectiveName => self.has_rows.then_some("before ROWS"),
            MpsSection::Sense | MpsSection::Rows => None,
            _ => (!self.has_rows).then_some("after ROWS"),
        };
        if let Some(place) = misplaced {
            let cause = format!("{} must come {place}", quoted(keyword));
            return Err(ParseError::malformed(keyword, cause));
        }
        self.section = section;
        self.has_rows |= section == MpsSection::Rows;
        if matches!(section, MpsSection::Sense | MpsSection::ObjectiveName) {
            self.waiting = Some(keyword);
            if words.len() > 1 {
                self.setting(&line.trim_ascii_start()[keyword.len()..])?;
            }
        }
        Ok(())
    }

    /// The value of OBJSENSE or OBJNAME.
    fn setting(&mut self, value: &'t str) -> Parsed<()> {
        let value = value.trim_ascii();
        self.waiting = None;
        if self.section == MpsSection::ObjectiveName {
            self.records.rows.objective = Some(value);
            return Ok(());
        }
        self.has_sense = true;
        self.records.draft.sense = sense_named(value).ok_or_else(|| {
            ParseError::malformed(
                value,
                format!("expected MAX or MIN, found {}", quoted(value)),
            )
        })?;
        Ok(())
    }

    /// A line that is neither a comment nor a heading. `fields` comes split by white space.
    fn record(&mut self, scanned: ScannedLine<'t>, fields: &mut Vec<&'t str>) -> Parsed<()> {
        let (line, first) = (scanned.text, fields[0]);
        if let Some((keyword, what)) = self.unsupported {
            return Err(ParseError::unsupported(keyword, what));
        }
        if self.waiting.is_some() {
            return self.setting(line);
        }
        if self.section == MpsSection::End {
            let message = || "the text after ENDATA is ignored".to_owned();
            self.records
                .draft
                .warnings
                .note(Topic::TrailingText, Some(line), message);
            return Ok(());
        }
        if fields.len() == MOST_FIELDS {
            return Err(ParseError::malformed(
                first,
                "this line has too many fields",
            ));
        }
        if fields.len() == 1 && line.starts_with(first) {
            let cause = format!("unknown section {}", quoted(first));
            return Err(ParseError::malformed(first, cause));
        }
        if self.section == MpsSection::Columns && self.records.marker(fields)? {
            return Ok(());
        }
        let unnamed = self.layout == Layout::Fixed && scanned.split_fixed(fields)?;
        match self.section {
            _ if fields.is_empty() => Ok(()),
            MpsSection::Rows => self.records.row(fields),
            MpsSection::Columns => self.records.entries(fields, unnamed),
            MpsSection::Rhs | MpsSection::Ranges => self.records.row_values(self.section, fields),
            MpsSection::Bounds => self.records.bound(fields),
            _ => {
                let cause = format!("expected a section such as ROWS, found {}", quoted(first));
                Err(ParseError::malformed(first, cause))
            }
        }
    }

    fn finish(mut self) -> Parsed<Draft<'t>> {
        self.records.rows.check_objective()?;
        self.records.draft.objective_name = self.records.rows.objective;
        self.records.draft.rows = try_with_capacity(self.records.rows.constraints.len())?;
        for row in &self.records.rows.constraints {
            self.records.draft.rows.push(row.to_row()?);
        }
        self.records
            .draft
            .maximizing_comment
            .take_if(|_| self.has_sense);
        bounds::imply(&mut self.records.draft);
        Ok(self.records.draft)
    }
}
