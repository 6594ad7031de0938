//! MPS basis files, which say how a basis differs from that of the rows' own slack variables.
//!
//! ```text
//! NAME
//!  XU chairs    wood
//!  UL tables    _dummy_
//! ENDATA
//! ```
//!
//! `XU` and `XL` make a column basic, and put a row's activity at its upper or lower limit. `UL` and
//! `LL` put a column at a bound. A column that is not named is at its lower bound.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::fields::{Layout, ScannedLine};
use super::remark::starts_remark;
use super::spelling;
use crate::formats::draft::size::TEXT_LIMIT;
use crate::formats::error::{ReadError, quoted};
use crate::formats::file::pack::write_text;
use crate::formats::file::unpack::unpack_file;
use crate::formats::text::decode::decode;
use crate::formats::text::number;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::model::Model;
use crate::problem::Status;

/// What Clp has in place of a row's name in a record that needs none.
const NO_ROW: &str = "_dummy_";

/// The names of the columns, and of the rows.
fn names(model: &Model) -> [Vec<Cow<'_, str>>; 2] {
    [
        model.variables().map(|v| model.variable_name(v)).collect(),
        (model.constraints().map(|c| model.constraint_name(c))).collect(),
    ]
}

/// Writes the statuses of the columns and then the rows, under the names that a free MPS file of
/// the model has.
pub(crate) fn write_basis(path: &Path, model: &Model, statuses: &[Status]) -> io::Result<()> {
    let names = names(model);
    let [columns, rows] = (names.each_ref()).map(|names| spelling(Layout::Free).escape(names));
    let (column_status, row_status) = statuses.split_at(columns.len());
    let mut held_rows = (rows.iter().zip(row_status)).filter(|row| *row.1 != Status::Basic);
    write_text(path, |sink| {
        let mut out = BufWriter::new(sink);
        writeln!(out, "NAME")?;
        for (column, status) in columns.iter().zip(column_status) {
            let (key, row): (&str, &str) = match status {
                Status::Basic => match held_rows.next() {
                    Some((row, Status::Upper)) => ("XU", row),
                    Some((row, _)) => ("XL", row),
                    // The model has lost rows since, which leaves too many columns basic.
                    None => continue,
                },
                Status::Upper => ("UL", NO_ROW),
                Status::Lower | Status::Zero => continue,
            };
            writeln!(out, " {key} {column:<8}  {row}")?;
        }
        writeln!(out, "ENDATA")?;
        out.flush()
    })
}

/// The statuses of the columns, and of the rows.
pub(crate) fn read_basis(path: &Path, model: &Model) -> Result<[Vec<Status>; 2], ReadError> {
    let read = || {
        let (text, [columns, rows]) = (decode(unpack_file(path, TEXT_LIMIT)?)?.text, names(model));
        let reader = BasisReader {
            columns: Members::new("variable", &columns),
            rows: Members::new("constraint", &rows),
        };
        reader.read(&text).map_err(|error| error.locate(&text))
    };
    read().map_err(|error: ReadError| error.in_file(path))
}

/// The columns or the rows, with the statuses that they have been given.
struct Members<'m> {
    noun: &'static str,
    /// By the name in the model, by that without its spaces, as Clp has it, and by the one that a
    /// free MPS file has for it.
    indices: HashMap<Cow<'m, str>, usize>,
    statuses: Vec<Option<Status>>,
}

impl<'m> Members<'m> {
    fn new(noun: &'static str, names: &'m [Cow<'m, str>]) -> Self {
        let original = names.iter().map(|name| Cow::Borrowed(&**name)).zip(0..);
        let spaced = names.iter().zip(0..).filter(|(name, _)| name.contains(' '));
        let joined = spaced.map(|(name, index)| (name.replace(' ', "").into(), index));
        let legal = spelling(Layout::Free).escape(names).into_iter().zip(0..);
        Self {
            noun,
            indices: joined.chain(original).chain(legal).collect(),
            statuses: vec![None; names.len()],
        }
    }

    fn index(&self, name: &str) -> Parsed<usize> {
        self.indices.get(name).copied().ok_or_else(|| {
            let cause = format!("the model has no {} {}", self.noun, quoted(name));
            ParseError::malformed(name, cause)
        })
    }

    fn set(&mut self, name: &str, status: Status) -> Parsed<()> {
        let index = self.index(name)?;
        if self.statuses[index].replace(status).is_some() {
            let cause = format!("the {} {} is listed twice", self.noun, quoted(name));
            return Err(ParseError::malformed(name, cause));
        }
        Ok(())
    }

    fn or_else(self, unlisted: Status) -> Vec<Status> {
        let statuses = self.statuses.into_iter();
        statuses.map(|status| status.unwrap_or(unlisted)).collect()
    }
}

struct Record<'t> {
    column: (&'t str, Status),
    row: Option<(&'t str, Status)>,
}

struct BasisReader<'m> {
    columns: Members<'m>,
    rows: Members<'m>,
}

impl BasisReader<'_> {
    fn read(mut self, text: &str) -> Parsed<[Vec<Status>; 2]> {
        let (mut fields, mut has_ended) = (Vec::new(), false);
        for line in text.lines().map(ScannedLine::new) {
            line.split_free(&mut fields);
            let Some(&first) = fields.first().filter(|first| !first.starts_with('*')) else {
                continue;
            };
            if has_ended {
                let cause = "nothing may follow ENDATA: a file holds one basis";
                return Err(ParseError::malformed(first, cause));
            } else if first.eq_ignore_ascii_case("ENDATA") {
                has_ended = true;
            } else if !first.eq_ignore_ascii_case("NAME") {
                // Only in the fixed layout may a name hold a space.
                let Record { column, row } = self.record(&fields).or_else(|error| {
                    let fixed = line.split_fixed(&mut fields);
                    fixed.and_then(|_| self.record(&fields)).or(Err(error))
                })?;
                self.columns.set(column.0, column.1)?;
                row.map_or(Ok(()), |(name, status)| self.rows.set(name, status))?;
            }
        }
        if !has_ended {
            return Err(ParseError::truncated(text, "ENDATA"));
        }
        Ok([
            self.columns.or_else(Status::Lower),
            self.rows.or_else(Status::Basic),
        ])
    }

    /// What a line says, if the model has its names.
    fn record<'t>(&self, fields: &[&'t str]) -> Parsed<Record<'t>> {
        let (key, rest) = (fields.first().copied().unwrap_or_default(), fields.get(1..));
        let (column_status, row_status) = match &*key.to_ascii_uppercase() {
            "XU" => (Status::Basic, Some(Status::Upper)),
            "XL" => (Status::Basic, Some(Status::Lower)),
            "UL" => (Status::Upper, None),
            "LL" => (Status::Lower, None),
            // Clp's mark for a column off the basis that is at neither bound.
            "BS" => (Status::Zero, None),
            _ => {
                let cause = format!("expected XU, XL, UL or LL, found {}", quoted(key));
                return Err(ParseError::malformed(key, cause));
            }
        };
        let (column, row, tail) = match (rest.unwrap_or_default(), row_status) {
            ([column, row, tail @ ..], Some(status)) => (*column, Some((*row, status)), tail),
            ([column, NO_ROW, tail @ ..] | [column, tail @ ..], None) => (*column, None, tail),
            _ => {
                let lack = row_status.map_or("", |_| " and a constraint");
                let cause = format!("{} needs the name of a variable{lack}", quoted(key));
                return Err(ParseError::malformed(key, cause));
            }
        };
        self.columns.index(column)?;
        row.map(|(name, _)| self.rows.index(name)).transpose()?;
        // Clp adds the column's value, which follows from the basis.
        let has_value = tail
            .first()
            .is_some_and(|field| number::parse(field).is_some());
        match tail.get(usize::from(has_value)) {
            Some(extra) if !starts_remark(extra) => {
                let cause = format!("expected the end of the line, found {}", quoted(extra));
                Err(ParseError::malformed(extra, cause))
            }
            _ => Ok(Record {
                column: (column, column_status),
                row,
            }),
        }
    }
}
