//! A solution as a table.

use std::fmt;

use lp_output::{Noise, Table};

use super::Solution;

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
        let variables = Table {
            headings: &["variable", "value", "reduced cost"],
            numbers: &columns,
            noise: Some(noise),
            name: &|column| (!labels.is_helper_column(column)).then(|| labels.column_name(column)),
        };
        let constraints = Table {
            headings: &["constraint", "activity", "dual"],
            numbers: &rows,
            noise: Some(noise),
            name: &|row| (!labels.is_helper_row(row)).then(|| labels.row_name(row)),
        };
        variables.fmt(f).and_then(|()| constraints.fmt(f))
    }
}
