//! The certificate with the widest margin for its weight, which tends to have few members.
//!
//! It is the dual of the least t for which every row can be met once its limits are eased by t
//! times its largest coefficient. That dual minimises a weighted 1-norm, which favours zeros.

use crate::control::Monitor;
use crate::problem::Problem;
use crate::solve::answer;
use crate::sparse::Matrix;
use crate::verify::{CheckedAnswer, check_farkas};

/// Checked multipliers for an infeasible problem, unless a limit or rounding gets in the way.
pub(super) fn certificate(problem: &Problem<'_>, monitor: &mut Monitor<'_>) -> Option<Vec<f64>> {
    let (eased, origins) = eased(problem)?;
    let CheckedAnswer::Optimal(optimum) = answer(&eased, None, monitor) else {
        return None;
    };
    let mut multipliers = vec![0.0; problem.rows()];
    for (&row, dual) in origins.iter().zip(optimum.vertex.duals) {
        multipliers[row] += dual;
    }
    check_farkas(problem, &multipliers, |_| {}).ok()
}

/// The problem of minimising t, which has a row for each finite limit, and the row that each of
/// those came from. `None` if it would have too many entries to index.
fn eased(problem: &Problem<'_>) -> Option<(Problem<'static>, Vec<usize>)> {
    let (rows, t) = (problem.matrix.transposed(problem.rows()), problem.columns());
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    let (mut lower, mut upper, mut origins) = (Vec::new(), Vec::new(), Vec::new());
    for row in 0..problem.rows() {
        let (columns, coefficients) = rows.line(row);
        let largest = coefficients
            .iter()
            .map(|value| value.abs())
            .reduce(f64::max)
            .unwrap_or(1.0);
        let at_least = (problem.row_lower[row], f64::INFINITY, largest);
        let at_most = (f64::NEG_INFINITY, problem.row_upper[row], -largest);
        for (from, to, easing) in [at_least, at_most] {
            if from.is_finite() || to.is_finite() {
                indices.extend(columns.iter().chain([&(t as u32)]));
                values.extend(coefficients.iter().chain([&easing]));
                starts.push(u32::try_from(indices.len()).ok()?);
                lower.push(from);
                upper.push(to);
                origins.push(row);
            }
        }
    }
    let by_rows = Matrix {
        starts: starts.into(),
        indices: indices.into(),
        values: values.into(),
    };
    let with = |columns: &[f64], for_t: f64| [columns, &[for_t]].concat().into();
    let eased = Problem {
        matrix: by_rows.transposed(t + 1),
        costs: with(&vec![0.0; t], 1.0),
        constant: 0.0,
        column_lower: with(&problem.column_lower, 0.0),
        column_upper: with(&problem.column_upper, f64::INFINITY),
        row_lower: lower.into(),
        row_upper: upper.into(),
    };
    Some((eased, origins))
}
