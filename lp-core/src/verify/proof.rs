//! Certificates of infeasibility and unboundedness.

use super::{Accuracy, Fault, row_sums};
use crate::problem::Problem;
use crate::problem::tolerance::{CANCELLATION, CLOSE, PROOF_MARGIN, PROOF_NOISE, rounding_level};
use crate::sparse::{Sum, kept_if, largest_magnitude};

/// Returns `vector` with its noise dropped and a largest entry of 1, if `check` then passes. Less
/// is dropped until the result is plainly right, and otherwise the best is returned. `unscale`
/// takes the vector from the units in which noise can be judged to the problem's.
fn cleaned(
    vector: &[f64],
    unscale: &dyn Fn(&mut [f64]),
    check: &dyn Fn(&mut [f64]) -> Result<Accuracy, Fault>,
) -> Result<Vec<f64>, Fault> {
    let largest = largest_magnitude(vector);
    let mut best: Result<(Accuracy, Vec<f64>), Fault> = Err(Fault::Unconvincing);
    let mut last_count = None;
    for level in PROOF_NOISE {
        let is_kept = |entry: f64| entry.abs() > level * largest;
        let count = vector.iter().filter(|&&entry| is_kept(entry)).count();
        if last_count.replace(count) == Some(count) {
            continue;
        }
        let entries = vector.iter().map(|&entry| kept_if(is_kept(entry), entry));
        let mut kept: Vec<f64> = entries.collect();
        unscale(&mut kept);
        let norm = largest_magnitude(&kept);
        if !norm.is_normal() {
            break;
        }
        kept.iter_mut().for_each(|entry| *entry /= norm);
        match (check(&mut kept), &best) {
            (Ok(Accuracy::Plain), _) => return Ok(kept),
            (Ok(accuracy), Ok((held, _))) if accuracy >= *held => {}
            (Err(_), Ok(_)) => {}
            (checked, _) => best = checked.map(|accuracy| (accuracy, kept)),
        }
    }
    best.map(|(_, kept)| kept)
}

/// Grades a sum that should be zero. `None` if it is not.
fn cancellation(problem: &Problem<'_>, sum: Sum) -> Option<Accuracy> {
    let grades = [
        (rounding_level(problem.rows()), Accuracy::Plain),
        (CLOSE, Accuracy::Close),
        (CANCELLATION, Accuracy::Unproved),
    ];
    let is_within = |&(share, _): &(f64, Accuracy)| sum.value.abs() <= share * sum.size;
    grades.into_iter().find(is_within).map(|(_, grade)| grade)
}

/// Checks that (yA)x cannot reach, within the bounds of x, the least value that the rows allow it.
pub(crate) fn check_farkas(
    problem: &Problem<'_>,
    multipliers: &[f64],
    unscale: impl Fn(&mut [f64]),
) -> Result<Vec<f64>, Fault> {
    cleaned(multipliers, &unscale, &|kept| examine_farkas(problem, kept))
}

/// How well multipliers prove a problem infeasible.
pub(crate) fn farkas_accuracy(problem: &Problem<'_>, multipliers: &[f64]) -> Accuracy {
    examine_farkas(problem, &mut multipliers.to_vec()).unwrap_or(Accuracy::Unproved)
}

/// A multiplier that has no limit to price is set to zero.
fn examine_farkas(problem: &Problem<'_>, multipliers: &mut [f64]) -> Result<Accuracy, Fault> {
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
    // Columns that nearly cancel are left out of the margin. Those with a bound could take this
    // much from it, and need cancel no better if that is too little to matter.
    let mut neglected = 0.0;
    let (mut unbounded, mut bounded) = (Accuracy::Plain, Accuracy::Plain);
    for column in 0..problem.columns() {
        let terms = problem.matrix.entries(column);
        let combined = Sum::of(terms.map(|(row, coefficient)| coefficient * multipliers[row]));
        let bound = if combined.value > 0.0 {
            problem.column_upper[column]
        } else {
            problem.column_lower[column]
        };
        let grade = cancellation(problem, combined);
        if !bound.is_finite() {
            unbounded = unbounded.max(grade.ok_or(Fault::Column(column, combined.value))?);
        } else if let Some(grade @ (Accuracy::Plain | Accuracy::Close)) = grade {
            neglected += (combined.value * bound).abs();
            bounded = bounded.max(grade);
        } else {
            margin.value -= combined.value * bound;
            margin.size += combined.size * bound.abs();
        }
    }
    let excess = margin.value - PROOF_MARGIN * margin.size;
    if excess > neglected {
        Ok(unbounded)
    } else if excess > 0.0 {
        Ok(unbounded.max(bounded).max(Accuracy::Rounding))
    } else {
        Err(Fault::Unconvincing)
    }
}

/// Checks that a ray improves the objective and leaves no bound.
pub(crate) fn check_ray(
    problem: &Problem<'_>,
    ray: &[f64],
    unscale: impl Fn(&mut [f64]),
) -> Result<Vec<f64>, Fault> {
    cleaned(ray, &unscale, &|kept| examine_ray(problem, kept))
}

/// How well a ray proves that the objective has no bound.
pub(crate) fn ray_accuracy(problem: &Problem<'_>, ray: &[f64]) -> Accuracy {
    examine_ray(problem, &mut ray.to_vec()).unwrap_or(Accuracy::Unproved)
}

/// A component that heads for a bound is set to zero.
fn examine_ray(problem: &Problem<'_>, ray: &mut [f64]) -> Result<Accuracy, Fault> {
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
    let mut accuracy = Accuracy::Plain;
    for (row, &change) in row_sums(problem, ray).iter().enumerate() {
        let bound = if change.value > 0.0 {
            problem.row_upper[row]
        } else {
            problem.row_lower[row]
        };
        if bound.is_finite() {
            accuracy = accuracy.max(cancellation(problem, change).ok_or(Fault::Blocked(row))?);
        }
    }
    let terms = problem.costs.iter().zip(&*ray);
    let slope = Sum::of(terms.map(|(cost, component)| cost * component));
    if -slope.value > CANCELLATION * slope.size {
        Ok(accuracy)
    } else if -slope.value > PROOF_MARGIN * slope.size && accuracy == Accuracy::Plain {
        Ok(Accuracy::Rounding)
    } else {
        Err(Fault::Unconvincing)
    }
}
