//! A solution as a table.

use std::borrow::Cow;
use std::fmt;

use super::Solution;
use crate::model::{Decimal, Escaped};

/// A shortened table shows at most this many variables, and as many constraints.
const LINES: usize = 100;

/// A number this much smaller than the largest in its solution is taken for a rounded zero.
const RELATIVE_NOISE: f64 = 1e-12;
/// A number larger than this is printed, however large the others are.
const LARGEST_NOISE: f64 = 1e-9;

/// The size below which a number is printed as zero.
#[derive(Clone, Copy)]
pub(crate) struct Noise(f64);

impl Noise {
    /// The noise among numbers that were computed together.
    pub(crate) fn among(numbers: &[&[f64]]) -> Self {
        let finite = numbers
            .iter()
            .copied()
            .flatten()
            .filter(|number| number.is_finite());
        let largest = finite.fold(0.0, |largest: f64, number| largest.max(number.abs()));
        Self((RELATIVE_NOISE * largest).min(LARGEST_NOISE))
    }

    pub(crate) fn rounded(self, value: f64) -> String {
        rounded(if value.abs() < self.0 { 0.0 } else { value })
    }
}

/// The objective, the variables and the constraints, to ten significant digits. What is only
/// rounding error prints as 0, and the helpers of `abs`, `max` and `min` are left out. A huge
/// solution is shortened, and `{:#}` prints all of it.
impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels = &self.labels;
        let columns = [&self.values[..], &self.reduced_costs];
        let rows = [&self.activities[..], &self.duals];
        let noise = Noise::among(&[columns, rows].concat());
        write!(f, "objective {}", noise.rounded(self.objective))?;
        let headings = ["variable", "value", "reduced cost"];
        table_of(f, &headings, &columns, noise, &|column| {
            (!labels.is_helper_column(column)).then(|| labels.column_name(column))
        })?;
        let headings = ["constraint", "activity", "dual"];
        table_of(f, &headings, &rows, noise, &|row| {
            (!labels.is_helper_row(row)).then(|| labels.row_name(row))
        })
    }
}

/// A blank line, then a column of names and the columns of `numbers`, with a heading for each.
pub(crate) fn table<'a>(
    f: &mut fmt::Formatter<'_>,
    headings: &[&str],
    numbers: &[&[f64]],
    name: impl Fn(usize) -> Cow<'a, str>,
) -> fmt::Result {
    table_of(f, headings, numbers, Noise::among(numbers), &|index| {
        Some(name(index))
    })
}

/// A [`table`] of the lines that have a name.
pub(crate) fn table_of<'a>(
    f: &mut fmt::Formatter<'_>,
    headings: &[&str],
    numbers: &[&[f64]],
    noise: Noise,
    name: &dyn Fn(usize) -> Option<Cow<'a, str>>,
) -> fmt::Result {
    let named = || (0..numbers[0].len()).filter_map(|index| Some((index, name(index)?)));
    let count = named().count();
    if count == 0 {
        return Ok(());
    }
    let shown = if f.alternate() {
        count
    } else {
        count.min(LINES)
    };
    let mut lines: Vec<Vec<String>> = vec![headings.iter().map(|&text| text.into()).collect()];
    lines.extend(named().take(shown).map(|(index, name)| {
        let figures = numbers.iter().map(|column| noise.rounded(column[index]));
        let name = Escaped(&name).to_string();
        [name].into_iter().chain(figures).collect()
    }));
    let width = |column: usize| {
        let widths = lines.iter().map(|line| line[column].chars().count());
        // Padding has a limit of its own, and one freak name should not widen every line.
        widths.max().unwrap_or(0).min(80)
    };
    let widths: Vec<usize> = (0..headings.len()).map(width).collect();
    writeln!(f)?;
    for line in &lines {
        write!(f, "\n{:<1$}", line[0], widths[0])?;
        for (figure, width) in line.iter().zip(&widths).skip(1) {
            write!(f, "  {figure:>width$}")?;
        }
    }
    if shown < count {
        write!(f, "\n… ({} more)", count - shown)?;
    }
    Ok(())
}

/// Ten significant digits, which hide rounding but nothing that the tolerances vouch for.
pub(crate) fn rounded(value: f64) -> String {
    let value = format!("{value:.9e}").parse().unwrap_or(value);
    Decimal(value).to_string()
}
