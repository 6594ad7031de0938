//! CBC's solution file.
//!
//! ```text
//! Optimal - objective value 2200
//!       0 wood                 400                       1
//!       0 chairs                24                       0
//! ```
//!
//! Rows come first if they are asked for, and each list counts from 0. Numbers are exact.

use std::io::{self, Write};

use lp_core::Model;
use lp_output::printable;

use super::point::{Point, Priced};
use super::verdict::Verdict;

/// What CBC gives as the objective when it has no point.
pub(super) const NO_OBJECTIVE: &str = "1e50";

/// A row of an infeasible model is marked `**` if it misses a limit by more than this, relative to
/// the larger of 1 and its activity.
const MARKED_MISS: f64 = 1e-9;

pub(super) fn write(
    out: &mut dyn Write,
    model: &Model,
    verdict: Verdict,
    point: Option<&Point>,
    prints_rows: bool,
) -> io::Result<()> {
    let objective = point.map_or(NO_OBJECTIVE.into(), |point| positional(point.objective));
    writeln!(out, "{} - objective value {objective}", verdict.heading())?;
    let Some(point) = point else {
        // good_lp would take a stop for a feasible point, and missing values for zeros. A line that
        // is no record makes it fail instead, and PuLP and Pyomo pass over it.
        return writeln!(out, "Note - no feasible point was found");
    };
    if prints_rows {
        for (index, (constraint, &row)) in model.constraints().zip(&point.rows).enumerate() {
            let (lower, upper) = model.constraint_bounds(constraint);
            let miss = (lower - row.0).max(row.0 - upper);
            let is_marked =
                verdict == Verdict::Infeasible && miss > MARKED_MISS * row.0.abs().max(1.0);
            out.write_all(if is_marked { b"** " } else { b"" })?;
            record(out, index, &model.constraint_name(constraint), row)?;
        }
    }
    for (index, (variable, &column)) in model.variables().zip(&point.columns).enumerate() {
        record(out, index, &model.variable_name(variable), column)?;
    }
    Ok(())
}

/// Clients split a record at white space, so a name may hold none.
fn record(out: &mut dyn Write, index: usize, name: &str, (value, price): Priced) -> io::Result<()> {
    let name = printable(name).replace(char::is_whitespace, "_");
    writeln!(
        out,
        "{index:>7} {name:<8} {:>15} {:>23}",
        exact(value),
        exact(price)
    )
}

/// The fewest digits that read back as `number`, with −0 as 0.
fn exact(number: f64) -> String {
    let text = format!("{:?}", number + 0.0);
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

/// The same digits with no exponent, which the patterns of linopy and PuLP do not match.
pub(super) fn positional(number: f64) -> String {
    match number.is_infinite() {
        // PuLP's pattern does match this, and Python reads it as infinity.
        true => format!("{}e999", number.signum()),
        false => (number + 0.0).to_string(),
    }
}
