//! An integer program in decimals.

use std::fmt;

/// A decimal, in billionths.
pub(crate) type Number = i128;

pub(super) const ONE: Number = 1_000_000_000;
pub(super) const CENT: Number = ONE / 100;

/// The lower and the upper limit.
pub(super) type Limits = [Option<Number>; 2];

pub(super) const BINARY: Limits = [Some(0), Some(ONE)];
pub(super) const POSITIVE: Limits = [Some(0), None];

pub(super) fn at_least(limit: Number) -> Limits {
    [Some(limit), None]
}

pub(super) fn at_most(limit: Number) -> Limits {
    [None, Some(limit)]
}

pub(super) fn between(lower: Number, upper: Number) -> Limits {
    [Some(lower), Some(upper)]
}

/// The `f64` that a reader would make of a number.
pub(super) fn nearest(number: Number) -> f64 {
    format!("{number}e-9").parse().unwrap()
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(super) cost: Number,
    pub(super) bounds: Limits,
    pub(crate) integer: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// No column is there twice.
    pub(super) terms: Vec<(usize, Number)>,
    pub(super) limits: Limits,
}

/// A minimisation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
    pub(super) constant: Number,
}

fn range([lower, upper]: Limits) -> (f64, f64) {
    (
        lower.map_or(f64::NEG_INFINITY, nearest),
        upper.map_or(f64::INFINITY, nearest),
    )
}

impl Column {
    pub(crate) fn cost(&self) -> f64 {
        nearest(self.cost)
    }

    pub(crate) fn bounds(&self) -> (f64, f64) {
        range(self.bounds)
    }
}

impl Row {
    pub(crate) fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        (self.terms.iter()).map(|&(column, value)| (column, nearest(value)))
    }

    pub(crate) fn limits(&self) -> (f64, f64) {
        range(self.limits)
    }
}

impl Program {
    pub(crate) fn constant(&self) -> f64 {
        nearest(self.constant)
    }

    pub(super) fn integer(&mut self, cost: Number, bounds: Limits) -> usize {
        let column = self.continuous(cost, bounds);
        self.columns[column].integer = true;
        column
    }

    pub(super) fn continuous(&mut self, cost: Number, bounds: Limits) -> usize {
        self.columns.push(Column {
            cost,
            bounds,
            integer: false,
        });
        self.columns.len() - 1
    }

    pub(super) fn row(&mut self, terms: impl IntoIterator<Item = (usize, Number)>, limits: Limits) {
        let terms = terms.into_iter().filter(|term| term.1 != 0).collect();
        self.rows.push(Row { terms, limits });
    }

    pub(super) fn has_continuous_cost(&self) -> bool {
        (self.columns.iter()).any(|column| !column.integer && column.cost != 0)
    }

    /// Adds a program that shares no column with this one.
    pub(super) fn append(&mut self, other: Self) {
        let first = self.columns.len();
        self.columns.extend(other.columns);
        self.constant += other.constant;
        for Row { terms, limits } in other.rows {
            self.row(terms.into_iter().map(|(j, a)| (first + j, a)), limits);
        }
    }

    /// Cuts every number to the digits that an `f64` keeps, so that the solver and the judge are
    /// given the same program.
    pub(super) fn within_fifteen_digits(mut self) -> Self {
        let rows = self.rows.iter_mut().flat_map(|row| {
            let terms = row.terms.iter_mut().map(|term| &mut term.1);
            terms.chain(row.limits.iter_mut().flatten())
        });
        let columns = self.columns.iter_mut().flat_map(|column| {
            std::iter::once(&mut column.cost).chain(column.bounds.iter_mut().flatten())
        });
        for number in rows.chain(columns).chain([&mut self.constant]) {
            let lost = number.abs().max(1).ilog10().saturating_sub(14);
            *number -= *number % 10_i128.pow(lost);
        }
        self
    }
}

/// As an LP file.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Minimize\n cost:")?;
        for (j, column) in self.columns.iter().enumerate() {
            write!(f, " {:+} x{j}", column.cost())?;
        }
        writeln!(f, " {:+}\nSubject To", self.constant())?;
        for row in &self.rows {
            let sum: String = row.terms().map(|(j, a)| format!(" {a:+} x{j}")).collect();
            let sum = if sum.is_empty() { " 0 x0" } else { &sum };
            match row.limits() {
                (lower, upper) if lower == upper => writeln!(f, "{sum} = {lower}")?,
                (lower, f64::INFINITY) => writeln!(f, "{sum} >= {lower}")?,
                (f64::NEG_INFINITY, upper) => writeln!(f, "{sum} <= {upper}")?,
                (lower, upper) => writeln!(f, "{sum} >= {lower}\n{sum} <= {upper}")?,
            }
        }
        writeln!(f, "Bounds")?;
        for (j, (lower, upper)) in self.columns.iter().map(Column::bounds).enumerate() {
            writeln!(f, " {lower} <= x{j} <= {upper}")?;
        }
        writeln!(f, "General")?;
        for (j, _) in self.columns.iter().enumerate().filter(|(_, x)| x.integer) {
            write!(f, " x{j}")?;
        }
        writeln!(f, "\nEnd")
    }
}
