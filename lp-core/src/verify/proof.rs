//! Certificates of infeasibility and unboundedness.

use super::{Fault, row_sums};
use crate::problem::Problem;
use crate::problem::tolerance::{CANCELLATION, PROOF_MARGIN, PROOF_NOISE};
use crate::sparse::{Sum, largest_magnitude};

/// Returns `vector` with its noise dropped and a largest entry of 1, if `check` then passes.
/// `unscale` takes it from the units in which noise can be judged to the problem's.
fn cleaned(
    vector: &[f64],
    unscale: impl Fn(&mut [f64]),
    check: impl Fn(&mut [f64]) -> Result<(), Fault>,
) -> Result<Vec<f64>, Fault> {
    let largest = largest_magnitude(vector);
    let mut fault = Fault::Unconvincing;
    for level in PROOF_NOISE {
        let mut kept: Vec<f64> = vector
            .iter()
            .map(|&entry| {
                if entry.abs() > level * largest {
                    entry
                } else {
                    0.0
                }
            })
            .collect();
        unscale(&mut kept);
        let norm = largest_magnitude(&kept);
        if !norm.is_normal() {
            break;
        }
        kept.iter_mut().for_each(|entry| *entry /= norm);
        match check(&mut kept) {
            Ok(()) => return Ok(kept),
            Err(found) => fault = found,
        }
    }
    Err(fault)
}

/// Checks that (yA)x cannot reach, within the bounds of x, the least value that the rows allow it.
pub(crate) fn check_farkas(
    problem: &Problem<'_>,
    multipliers: &[f64],
    unscale: impl Fn(&mut [f64]),
) -> Result<Vec<f64>, Fault> {
    cleaned(multipliers, unscale, |multipliers| {
        let mut margin = Sum::default();
        for (row, multiplier) in multipliers.iter_mut().enumerate() {
            let bound = if *multiplier > 0.0 {
                problem.row_lower[row]
            } else {
                problem.row_upper[row]
            };
            if bound.is_finite() {
                margin.add(*multiplier * bound);
            } else {
                *multiplier = 0.0;
            }
        }
        for column in 0..problem.columns() {
            let combined = Sum::of(
                problem
                    .matrix
                    .entries(column)
                    .map(|(row, coefficient)| coefficient * multipliers[row]),
            );
            let bound = if combined.value > 0.0 {
                problem.column_upper[column]
            } else {
                problem.column_lower[column]
            };
            let share = if bound.is_finite() {
                PROOF_MARGIN
            } else {
                CANCELLATION
            };
            if combined.value.abs() <= share * combined.size {
                continue;
            } else if !bound.is_finite() {
                return Err(Fault::Column(column, combined.value));
            }
            margin.value -= combined.value * bound;
            margin.size += combined.size * bound.abs();
        }
        if margin.value > PROOF_MARGIN * margin.size {
            Ok(())
        } else {
            Err(Fault::Unconvincing)
        }
    })
}

/// Checks that a ray improves the objective and leaves no bound.
pub(crate) fn check_ray(
    problem: &Problem<'_>,
    ray: &[f64],
    unscale: impl Fn(&mut [f64]),
) -> Result<Vec<f64>, Fault> {
    cleaned(ray, unscale, |ray| {
        for (column, component) in ray.iter_mut().enumerate() {
            let bound = if *component > 0.0 {
                problem.column_upper[column]
            } else {
                problem.column_lower[column]
            };
            if bound.is_finite() {
                *component = 0.0;
            }
        }
        for (row, change) in row_sums(problem, ray).iter().enumerate() {
            let bound = if change.value > 0.0 {
                problem.row_upper[row]
            } else {
                problem.row_lower[row]
            };
            if bound.is_finite() && change.value.abs() > CANCELLATION * change.size {
                return Err(Fault::Blocked(row));
            }
        }
        let slope = Sum::of(
            problem
                .costs
                .iter()
                .zip(&*ray)
                .map(|(cost, component)| cost * component),
        );
        if -slope.value > CANCELLATION * slope.size {
            Ok(())
        } else {
            Err(Fault::Unconvincing)
        }
    })
}
