//! Writing LP, in the part of the format that CBC, CPLEX, GLPK and HiGHS share.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use super::helper::{CONSTANT, CONSTANT_COMMENT, SLACK};
use super::keyword::is_keyword;
use crate::formats::bound_pair::BoundPair;
use crate::formats::export::Export;
use crate::formats::format::is_one_of;
use crate::formats::text::escape::Spelling;
use crate::formats::text::number::{NO_LIMIT, Shortest, is_default};
use crate::model::Sense;
use crate::sparse::Matrix;

/// A line is wrapped before the piece that would take it past this width.
const WIDTH: usize = 79;

pub(in crate::formats) const SPELLING: Spelling = Spelling {
    longest: 255,
    allows: |character| {
        character.is_ascii_alphanumeric() || "!\"#$%&(),.?@_'{}~".contains(character)
    },
    reserves,
};

/// Whether some reader would take `name` for a number, an exponent, a keyword or a helper.
fn reserves(name: &str) -> bool {
    let starts_with = |start| {
        name.get(..3)
            .is_some_and(|first| is_one_of(first, &[start]))
    };
    let is_exponent = matches!(
        name.as_bytes(),
        [b'e' | b'E'] | [b'e' | b'E', b'0'..=b'9' | b'e' | b'E', ..]
    );
    name.starts_with(|first: char| first.is_ascii_digit() || ".,(".contains(first))
        || is_exponent
        || starts_with("inf")
        || starts_with("nan")
        || name.starts_with(SLACK)
        || name == CONSTANT
        || is_keyword(name)
        || is_one_of(name, &["free"])
}

pub(in crate::formats) fn write(out: &mut impl Write, export: &Export<'_>) -> io::Result<()> {
    let by_row = export.arrays.matrix.transposed(export.arrays.rows());
    let mut writer = LpWriter {
        out,
        export,
        piece: String::new(),
        width: 0,
        is_first: true,
    };
    writer.objective(&by_row)?;
    writeln!(writer.out, "Subject To")?;
    for row in 0..by_row.lines() {
        writer.constraint(row, by_row.entries(row))?;
    }
    write_bounds(writer.out, export)?;
    writer.list("General", |column| {
        export.is_integer(column) && !export.is_binary(column)
    })?;
    writer.list("Binary", |column| export.is_binary(column))?;
    if export.arrays.constant != 0.0 {
        writeln!(out, "\\ {CONSTANT_COMMENT}")?;
    }
    export.write_aliases(out, '\\')?;
    writeln!(out, "End")
}

/// The name of a row's slack, if it has two different limits.
fn slack(export: &Export<'_>, row: usize) -> Option<String> {
    let limits = export.row_limits(row);
    let is_range = limits.lower.is_finite() && limits.upper.is_finite() && !limits.is_point();
    is_range.then(|| format!("{SLACK}{}", row + 1))
}

struct LpWriter<'w, W> {
    out: &'w mut W,
    export: &'w Export<'w>,
    piece: String,
    /// Of the line so far.
    width: usize,
    /// Whether the sum has no term yet.
    is_first: bool,
}

impl<W: Write> LpWriter<'_, W> {
    fn objective(&mut self, by_row: &Matrix<'_>) -> io::Result<()> {
        let export = self.export;
        let maximizes = export.sense == Sense::Maximize;
        writeln!(
            self.out,
            "{}",
            if maximizes { "Maximize" } else { "Minimize" }
        )?;
        self.start(export.objective_name())?;
        let costs = &export.arrays.costs;
        let lists_all = !keeps_order(costs, by_row);
        for (column, &cost) in costs.iter().enumerate() {
            if lists_all || !is_default(cost) {
                self.term(cost, &export.columns[column])?;
            }
        }
        self.fill_if_empty()?;
        // GLPK refuses a bare constant, and Gurobi and Clp misread it.
        if export.arrays.constant != 0.0 {
            self.term(export.arrays.constant, CONSTANT)?;
        }
        writeln!(self.out)
    }

    fn constraint(
        &mut self,
        row: usize,
        entries: impl Iterator<Item = (usize, f64)>,
    ) -> io::Result<()> {
        let export = self.export;
        self.start(&export.rows[row])?;
        for (column, value) in entries {
            self.term(value, &export.columns[column])?;
        }
        self.fill_if_empty()?;
        let limits @ BoundPair { lower, upper } = export.row_limits(row);
        let (relation, rhs) = match slack(export, row) {
            Some(slack) => {
                self.term(-1.0, &slack)?;
                ("=", 0.0)
            }
            None if limits.is_point() => ("=", lower),
            None if upper.is_finite() => ("<=", upper),
            None if lower.is_finite() => (">=", lower),
            None => (">=", -NO_LIMIT),
        };
        self.put(format_args!(" {relation} {}", Shortest(rhs)))?;
        writeln!(self.out)
    }

    /// A section that names the columns for which `belongs` is true, if there are any.
    fn list(&mut self, heading: &str, belongs: impl Fn(usize) -> bool) -> io::Result<()> {
        let export = self.export;
        let mut members = (0..export.arrays.columns())
            .filter(|&column| belongs(column))
            .peekable();
        if members.peek().is_none() {
            return Ok(());
        }
        writeln!(self.out, "{heading}")?;
        self.width = 0;
        for column in members {
            self.put(format_args!(" {}", &export.columns[column]))?;
        }
        writeln!(self.out)
    }

    fn start(&mut self, label: &str) -> io::Result<()> {
        (self.width, self.is_first) = (label.len() + 2, true);
        write!(self.out, " {label}:")
    }

    /// Some readers refuse a sum of no terms.
    fn fill_if_empty(&mut self) -> io::Result<()> {
        if self.is_first && self.export.arrays.columns() > 0 {
            self.term(0.0, &self.export.columns[0])?;
        }
        Ok(())
    }

    fn term(&mut self, value: f64, name: &str) -> io::Result<()> {
        let sign = match (value.is_sign_negative(), self.is_first) {
            (true, _) => " -",
            (false, true) => "",
            (false, false) => " +",
        };
        self.is_first = false;
        match Shortest(value.abs()) {
            Shortest(1.0) => self.put(format_args!("{sign} {name}")),
            size => self.put(format_args!("{sign} {size} {name}")),
        }
    }

    fn put(&mut self, piece: fmt::Arguments<'_>) -> io::Result<()> {
        self.piece.clear();
        self.piece.write_fmt(piece).map_err(io::Error::other)?;
        if self.width > 0 && self.width + self.piece.len() > WIDTH {
            self.out.write_all(b"\n  ")?;
            self.width = 2;
        }
        self.width += self.piece.len();
        self.out.write_all(self.piece.as_bytes())
    }
}

/// Whether a reader, which numbers variables as it meets them, would meet them all and in order
/// even with the zero costs left out.
fn keeps_order(costs: &[f64], by_row: &Matrix<'_>) -> bool {
    let priced = (0..costs.len()).filter(|&column| !is_default(costs[column]));
    let mut met = 0;
    for column in priced.chain(by_row.indices.iter().map(|&column| column as usize)) {
        if column > met {
            return false;
        }
        met = met.max(column + 1);
    }
    met == costs.len()
}

fn write_bounds(out: &mut impl Write, export: &Export<'_>) -> io::Result<()> {
    let mut heading = Some("Bounds\n");
    let mut bound = |name: &str, bounds: BoundPair| {
        let BoundPair { lower, upper } = bounds;
        if is_default(lower) && upper.is_infinite() {
            return Ok(());
        }
        out.write_all(heading.take().unwrap_or_default().as_bytes())?;
        let (low, high) = (Shortest(lower), Shortest(upper));
        match (lower.is_finite(), upper.is_finite()) {
            _ if bounds.is_point() => writeln!(out, " {name} = {low}"),
            (false, false) => writeln!(out, " {name} free"),
            (true, false) => writeln!(out, " {name} >= {low}"),
            (_, true) => writeln!(out, " {low} <= {name} <= {high}"),
        }
    };
    for column in (0..export.arrays.columns()).filter(|&column| !export.is_binary(column)) {
        bound(&export.columns[column], export.column_bounds(column))?;
    }
    for row in 0..export.arrays.rows() {
        if let Some(slack) = slack(export, row) {
            bound(&slack, export.row_limits(row))?;
        }
    }
    if export.arrays.constant != 0.0 {
        bound(
            CONSTANT,
            BoundPair {
                lower: 1.0,
                upper: 1.0,
            },
        )?;
    }
    Ok(())
}
