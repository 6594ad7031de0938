//! Tables of numbers.

use std::borrow::Cow;
use std::fmt;

use crate::{printable, rounded};

/// A shortened table shows at most this many lines.
const LINES: usize = 100;

/// A number this much smaller than the largest in its solution is taken for a rounded zero.
const RELATIVE_NOISE: f64 = 1e-12;
/// A number larger than this is printed, however large the others are.
const LARGEST_NOISE: f64 = 1e-9;

/// The size below which a number is printed as zero.
#[derive(Clone, Copy)]
pub struct Noise(f64);

impl Noise {
    /// The noise among numbers that were computed together.
    pub fn among(numbers: &[&[f64]]) -> Self {
        let finite = numbers
            .iter()
            .copied()
            .flatten()
            .filter(|number| number.is_finite());
        let largest = finite.fold(0.0, |largest: f64, number| largest.max(number.abs()));
        Self((RELATIVE_NOISE * largest).min(LARGEST_NOISE))
    }

    /// A number as it is printed.
    pub fn rounded(self, value: f64) -> String {
        rounded(if value.abs() < self.0 { 0.0 } else { value })
    }
}

/// Prints a blank line, then a column of names and the columns of numbers. With no lines it prints
/// nothing. A long table is shortened, and `{:#}` prints all of it.
pub struct Table<'t, 'a> {
    /// For the names, and then for each column of numbers.
    pub headings: &'t [&'t str],
    /// A column at a time.
    pub numbers: &'t [&'t [f64]],
    /// What is printed as zero, if not the noise among these numbers.
    pub noise: Option<Noise>,
    /// A line without a name is left out.
    pub name: &'t dyn Fn(usize) -> Option<Cow<'a, str>>,
}

impl fmt::Display for Table<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (headings, numbers, name) = (self.headings, self.numbers, self.name);
        let noise = self.noise.unwrap_or_else(|| Noise::among(numbers));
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
            let name = printable(&name);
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
}
