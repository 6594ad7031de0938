//! Writing MPS.
//!
//! Fields stand in their fixed columns wherever they fit, so a free file with short names and
//! numbers is a fixed file too.

use std::io::{self, Write};

use super::EXACT_LIMIT;
use super::fields::{Layout, SPANS};
use super::rows::limits_of;
use super::section::MpsSection;
use crate::formats::bound_pair::BoundPair;
use crate::formats::error::WriteError;
use crate::formats::export::Export;
use crate::formats::format::is_one_of;
use crate::formats::text::escape::Spelling;
use crate::formats::text::number::{self, NO_LIMIT, as_bound, is_default};
use crate::formats::warning::{Topic, Warnings};
use crate::model::Relation;
use crate::model::Sense;

const RANGE_SET: &str = "RNG";
const BOUND_SET: &str = "BND";

const NUMBER_WIDTH: usize = SPANS[3].1 - SPANS[3].0;

pub(in crate::formats) fn spelling(layout: Layout) -> &'static Spelling {
    match layout {
        Layout::Free => &Spelling {
            longest: 255,
            allows: |character| character.is_ascii_graphic() || character.is_alphanumeric(),
            reserves,
        },
        Layout::Fixed => &Spelling {
            longest: SPANS[1].1 - SPANS[1].0,
            allows: |character| character.is_ascii_graphic() || character == ' ',
            reserves: |name| name.split(' ').any(reserves),
        },
    }
}

/// Whether some reader would take `name` for a comment, a heading, a marker or a set.
fn reserves(name: &str) -> bool {
    name.starts_with(['$', '*'])
        || MpsSection::named(name).is_some()
        || is_one_of(name.trim_matches(['\'', '"', '`']), &["MARKER"])
        || [RANGE_SET, BOUND_SET].contains(&name)
}

/// Refuses the rows that no range can describe.
pub(in crate::formats) fn check(export: &Export<'_>) -> Result<(), WriteError> {
    for row in 0..export.arrays.rows() {
        let BoundPair { lower, upper } = export.row_limits(row);
        if lower > upper {
            let name = export.rows.describe(row);
            let cause = format!("the limits of {name} cross, which LP can say and MPS cannot");
            return Err(WriteError::Inexpressible { cause });
        }
    }
    Ok(())
}

/// A row's limits in the terms of MPS.
struct RowRecord {
    relation: Relation,
    rhs: f64,
    range: Option<f64>,
    /// The far limit, if the range misses it by rounding.
    exact_limit: Option<f64>,
}

impl RowRecord {
    fn new(limits: BoundPair) -> Self {
        let BoundPair { lower, upper } = limits;
        let plain = |relation, rhs| Self {
            relation,
            rhs,
            range: None,
            exact_limit: None,
        };
        match (as_bound(lower).is_finite(), as_bound(upper).is_finite()) {
            // An N row would be dropped on reading.
            (false, false) => return plain(Relation::AtLeast, -NO_LIMIT),
            (false, true) => return plain(Relation::AtMost, upper),
            (true, false) => return plain(Relation::AtLeast, lower),
            (true, true) if limits.is_point() => return plain(Relation::Equal, lower),
            (true, true) => {}
        }
        // The difference has the noise of rounding in its last digits. Try it without them first.
        let width = (upper - lower).abs();
        let short = number::parse(&format!("{width:.11e}")).unwrap_or(width);
        for range in [short, width, width.next_down(), width.next_up()] {
            for (relation, rhs) in [(Relation::AtLeast, lower), (Relation::AtMost, upper)] {
                if limits_of(relation, rhs, Some(range)).is_identical_to(limits) {
                    return Self {
                        range: Some(range),
                        ..plain(relation, rhs)
                    };
                }
            }
        }
        Self {
            range: Some(width),
            exact_limit: Some(upper),
            ..plain(Relation::AtLeast, lower)
        }
    }
}

struct MpsWriter<'w, W> {
    out: &'w mut W,
    layout: Layout,
    warnings: &'w mut Warnings,
    /// A heading that waits for its section's first record, so that no section is empty.
    heading: Option<&'static str>,
    number: String,
}

pub(in crate::formats) fn write(
    out: &mut impl Write,
    export: &Export<'_>,
    layout: Layout,
    warnings: &mut Warnings,
) -> io::Result<()> {
    writeln!(out, "NAME          model")?;
    if export.sense == Sense::Maximize {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    let rows = (0..export.arrays.rows()).map(|row| RowRecord::new(export.row_limits(row)));
    let rows: Vec<_> = rows.collect();
    let mut writer = MpsWriter {
        out,
        layout,
        warnings,
        heading: None,
        number: String::new(),
    };
    writer.rows(export, &rows)?;
    writer.columns(export)?;
    writer.limits(export, &rows)?;
    writer.bounds(export)?;
    export.write_aliases(out, '*')?;
    writeln!(out, "ENDATA")
}

impl<W: Write> MpsWriter<'_, W> {
    fn rows(&mut self, export: &Export<'_>, rows: &[RowRecord]) -> io::Result<()> {
        writeln!(self.out, "ROWS\n N  {}", export.objective_name())?;
        for (row, record) in rows.iter().enumerate() {
            let code = match record.relation {
                Relation::AtMost => 'L',
                Relation::AtLeast => 'G',
                Relation::Equal => 'E',
            };
            writeln!(self.out, " {code}  {}", &export.rows[row])?;
        }
        Ok(())
    }

    fn columns(&mut self, export: &Export<'_>) -> io::Result<()> {
        writeln!(self.out, "COLUMNS")?;
        let mut in_integers = false;
        for (column, &cost) in export.arrays.costs.iter().enumerate() {
            if export.is_integer(column) != in_integers {
                in_integers = !in_integers;
                self.marker(if in_integers { "INTORG" } else { "INTEND" })?;
            }
            let name = &export.columns[column];
            let mut entries = export.arrays.matrix.entries(column).peekable();
            // A column exists only by having a record.
            if !is_default(cost) || entries.peek().is_none() {
                self.record("", name, export.objective_name(), Some(cost))?;
            }
            for (row, value) in entries {
                self.record("", name, &export.rows[row], Some(value))?;
            }
        }
        if in_integers {
            self.marker("INTEND")?;
        }
        Ok(())
    }

    fn marker(&mut self, kind: &str) -> io::Result<()> {
        writeln!(self.out, "    MARKER    'MARKER'                 '{kind}'")
    }

    fn limits(&mut self, export: &Export<'_>, rows: &[RowRecord]) -> io::Result<()> {
        writeln!(self.out, "RHS")?;
        if export.arrays.constant != 0.0 {
            let rhs = -export.arrays.constant;
            self.record("", "RHS", export.objective_name(), Some(rhs))?;
        }
        for (row, record) in rows.iter().enumerate() {
            if !is_default(record.rhs) {
                self.record("", "RHS", &export.rows[row], Some(record.rhs))?;
            }
        }
        self.heading = Some("RANGES");
        for (row, record) in rows.iter().enumerate() {
            if record.range.is_some() {
                self.record("", RANGE_SET, &export.rows[row], record.range)?;
            }
            if let Some(limit) = record.exact_limit {
                writeln!(self.out, "{EXACT_LIMIT} {}", number::Shortest(limit))?;
            }
        }
        Ok(())
    }

    fn bounds(&mut self, export: &Export<'_>) -> io::Result<()> {
        self.heading = Some("BOUNDS");
        for column in 0..export.arrays.columns() {
            let bounds @ BoundPair { lower, upper } = export.column_bounds(column);
            let mut bound =
                |code, value| self.record(code, BOUND_SET, &export.columns[column], value);
            // Tools disagree on the bounds that an integer has by default, so both are stated.
            let is_integer = export.is_integer(column);
            if export.is_binary(column) {
                bound("BV", None)?;
            } else if bounds.is_point() {
                bound("FX", Some(lower))?;
            } else if lower.is_infinite() && upper.is_infinite() {
                bound("FR", None)?;
            } else {
                if lower.is_infinite() {
                    bound("MI", None)?;
                }
                if upper.is_finite() {
                    bound("UP", Some(upper))?;
                } else if is_integer {
                    bound("PL", None)?;
                }
                // A negative UP lifts a lower bound of 0, so that one is stated, and after it.
                if lower.is_finite() && (!is_default(lower) || upper < 0.0 || is_integer) {
                    bound("LO", Some(lower))?;
                }
            }
        }
        Ok(())
    }

    fn record(
        &mut self,
        code: &str,
        first: &str,
        second: &str,
        value: Option<f64>,
    ) -> io::Result<()> {
        if let Some(heading) = self.heading.take() {
            writeln!(self.out, "{heading}")?;
        }
        let Some(value) = value else {
            return writeln!(self.out, " {code:2} {first:8}  {second}");
        };
        number::spell_within(NUMBER_WIDTH, value, &mut self.number);
        let number = &self.number;
        if self.layout == Layout::Fixed && number.len() > NUMBER_WIDTH {
            self.warnings.note(Topic::WideNumber, None, || {
                format!(
                    "to stay exact, {number} overruns its {NUMBER_WIDTH} columns, \
                     which strict readers of fixed MPS refuse"
                )
            });
        }
        writeln!(self.out, " {code:2} {first:8}  {second:8}  {number}")
    }
}
