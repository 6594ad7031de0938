//! A model printed as algebra.

use std::fmt;

use lp_output::{Decimal, Escaped};

use super::{Model, Sense};
use crate::sparse::Matrix;

/// A shortened model shows at most this many constraints, and as many variables.
const LINES: usize = 100;
/// A shortened model shows at most this many terms of a sum.
const TERMS: usize = 40;

/// Prints the parts of a model. Making one costs O(nonzeros).
pub(crate) struct Algebra<'a> {
    model: &'a Model,
    rows: Matrix<'static>,
    /// The most terms of a sum to show.
    terms: usize,
}

impl Model {
    /// A printer for single rows and bounds, which shortens very long sums unless `whole`.
    pub(crate) fn algebra(&self, whole: bool) -> Algebra<'_> {
        let arrays = self.unchecked_arrays();
        Algebra {
            model: self,
            rows: arrays.matrix.transposed(arrays.rows()),
            terms: if whole { usize::MAX } else { TERMS },
        }
    }
}

impl Algebra<'_> {
    /// `wood: 5 chairs + 20 tables <= 400`
    pub(crate) fn row(&self, row: usize) -> String {
        let Model { arrays, labels, .. } = self.model;
        let sum = self.sum(self.rows.entries(row), 0.0);
        let id = labels.row_id(row);
        let limits = bounded(&sum, arrays.row_lower[id], arrays.row_upper[id]);
        format!("{}: {limits}", Escaped(&labels.row_name(row)))
    }

    /// `0 <= tables <= 40`, `chairs >= 0` or `x free`
    pub(crate) fn bounds(&self, column: usize) -> String {
        let Model { arrays, labels, .. } = self.model;
        let name = Escaped(&labels.column_name(column)).to_string();
        bounded(
            &name,
            arrays.column_lower[column],
            arrays.column_upper[column],
        )
    }

    fn objective(&self) -> String {
        let arrays = &self.model.arrays;
        let costs = arrays.costs.iter().copied().enumerate();
        self.sum(costs.filter(|&(_, cost)| cost != 0.0), arrays.constant)
    }

    fn sum(&self, mut terms: impl Iterator<Item = (usize, f64)>, constant: f64) -> String {
        let sign = |text: &str, value: f64| match (text.is_empty(), value < 0.0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let mut text = String::new();
        for (column, coefficient) in terms.by_ref().take(self.terms) {
            text += sign(&text, coefficient);
            if coefficient.abs() != 1.0 {
                text += &format!("{} ", Decimal(coefficient.abs()));
            }
            text += &Escaped(&self.model.labels.column_name(column)).to_string();
        }
        match terms.count() {
            0 => {}
            hidden => text += &format!(" + … ({hidden} more)"),
        }
        if constant != 0.0 || text.is_empty() {
            text += &format!("{}{}", sign(&text, constant), Decimal(constant.abs()));
        }
        text
    }
}

fn bounded(what: &str, lower: f64, upper: f64) -> String {
    match (lower == f64::NEG_INFINITY, upper == f64::INFINITY) {
        (true, true) => format!("{what} free"),
        (true, false) => format!("{what} <= {}", Decimal(upper)),
        (false, true) => format!("{what} >= {}", Decimal(lower)),
        _ if lower == upper => format!("{what} == {}", Decimal(lower)),
        _ => format!("{} <= {what} <= {}", Decimal(lower), Decimal(upper)),
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let algebra = self.algebra(f.alternate());
        let verb = match self.sense {
            Sense::Minimize => "minimize",
            Sense::Maximize => "maximize",
        };
        write!(f, "{verb} {}", algebra.objective())?;
        section(f, "subject to", self.labels.rows(), |row| algebra.row(row))?;
        section(f, "bounds", self.arrays.columns(), |column| {
            algebra.bounds(column)
        })?;
        let flags = self.integrality().unwrap_or_default();
        let integers: Vec<usize> = (0..flags.len()).filter(|&column| flags[column]).collect();
        section(f, "integer", integers.len(), |place| {
            Escaped(&self.labels.column_name(integers[place])).to_string()
        })
    }
}

fn section(
    f: &mut fmt::Formatter<'_>,
    heading: &str,
    count: usize,
    line: impl Fn(usize) -> String,
) -> fmt::Result {
    if count > 0 {
        write!(f, "\n{heading}")?;
    }
    let shown = if f.alternate() {
        count
    } else {
        count.min(LINES)
    };
    for index in 0..shown {
        write!(f, "\n  {}", line(index))?;
    }
    if shown < count {
        write!(f, "\n  … ({} more)", count - shown)?;
    }
    Ok(())
}
