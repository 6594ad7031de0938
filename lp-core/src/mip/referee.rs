//! The solver of linear programs that has the last word, since it checks and proves its answers.

use super::tolerance::whole_bounds;
use crate::control::{LimitReason, Monitor};
use crate::problem::Problem;
use crate::verify::Optimum;

/// What the referee says of a linear program.
#[derive(Debug)]
pub(crate) enum Ruling {
    Optimal(Box<Optimum>),
    Infeasible,
    Unbounded,
    Undecided,
}

pub(crate) type Referee<'a> =
    &'a (dyn Fn(&Problem<'_>, &mut Monitor<'_>) -> Result<Ruling, LimitReason> + Sync);

/// The problem with its integers fixed at the whole numbers nearest to `values`, if those are
/// within their bounds.
pub(crate) fn with_integers_fixed<'a>(
    problem: &'a Problem<'_>,
    integer: &[bool],
    values: &[f64],
) -> Option<Problem<'a>> {
    let mut fixed = problem.borrowed();
    let (lower, upper) = (fixed.column_lower.to_mut(), fixed.column_upper.to_mut());
    for column in (0..values.len()).filter(|&column| integer[column]) {
        // Adding zero turns −0 into 0.
        let whole = values[column].round() + 0.0;
        let (least, most) = whole_bounds(lower[column], upper[column]);
        if !(least <= whole && whole <= most && whole.is_finite()) {
            return None;
        }
        (lower[column], upper[column]) = (whole, whole);
    }
    Some(fixed)
}
