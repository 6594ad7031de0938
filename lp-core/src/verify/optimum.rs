//! Primal feasibility, dual feasibility and the gap.

use super::accuracy::{Accuracy, Grades};
use super::{Fault, row_sums};
use crate::problem::tolerance::{CANCELLATION, PROOF_MARGIN, Tolerances};
use crate::problem::{Problem, Status, Vertex};
use crate::sparse::{Sum, largest_magnitude};

/// An optimum that has passed the check, with what the check computed.
#[derive(Clone, Debug)]
pub(crate) struct Optimum {
    pub(crate) vertex: Vertex,
    pub(crate) objective: f64,
    pub(crate) activities: Vec<f64>,
    pub(crate) reduced_costs: Vec<f64>,
    pub(crate) tolerances: Tolerances,
    /// Whether reduced costs that are wrong within the tolerance, but beyond rounding, would add up
    /// to a real gain on the way to their variables' other bounds.
    pub(crate) is_loose: bool,
    /// About how far the objective may be from the true optimum.
    pub(crate) uncertainty: f64,
    pub(crate) accuracy: Accuracy,
}

impl Optimum {
    /// Whether some row passed only because its terms dwarf every bound in the problem. Such a
    /// point may be what is left of an infeasible problem after its values exploded.
    pub(crate) fn is_strained(&self, problem: &Problem<'_>, tolerance: f64) -> bool {
        let rows = self
            .activities
            .iter()
            .zip(problem.row_lower.iter().zip(problem.row_upper.iter()));
        let violation = rows.fold(0.0, |most: f64, (activity, (lower, upper))| {
            most.max(lower - activity).max(activity - upper)
        });
        let bounds = [
            &problem.row_lower,
            &problem.row_upper,
            &problem.column_lower,
            &problem.column_upper,
        ];
        let explains = |bound: &f64| bound.is_finite() && violation <= tolerance * bound.abs();
        violation > tolerance && !bounds.iter().any(|bounds| bounds.iter().any(explains))
    }
}

/// Moves `values` into their bounds, checks every row there, and returns the activities.
pub(crate) fn check_point(
    problem: &Problem<'_>,
    values: &mut [f64],
    tolerance: f64,
) -> Result<Vec<f64>, Fault> {
    let (sums, _) = feasible_sums(problem, values, tolerance)?;
    Ok(sums.iter().map(|sum| sum.value).collect())
}

/// How well a point within its bounds meets the rows.
pub(crate) fn point_accuracy(problem: &Problem<'_>, values: &[f64], tolerance: f64) -> Accuracy {
    let checked = feasible_sums(problem, &mut values.to_vec(), tolerance);
    checked.map_or(Accuracy::Unproved, |(_, accuracy)| accuracy)
}

fn feasible_sums(
    problem: &Problem<'_>,
    values: &mut [f64],
    tolerance: f64,
) -> Result<(Vec<Sum>, Accuracy), Fault> {
    for ((value, &lower), &upper) in values
        .iter_mut()
        .zip(problem.column_lower.iter())
        .zip(problem.column_upper.iter())
    {
        if !value.is_finite() {
            return Err(Fault::Abandoned("the values overflowed"));
        }
        // Adding zero turns −0 into 0.
        *value = value.max(lower).min(upper) + 0.0;
    }
    let sums = row_sums(problem, values);
    let grades = Grades::new(problem, tolerance);
    let (mut scales, mut accuracy) = (None, Accuracy::Plain);
    for (row, sum) in sums.iter().enumerate() {
        let violation =
            (problem.row_lower[row] - sum.value).max(sum.value - problem.row_upper[row]);
        let scale = || scales.get_or_insert_with(|| row_scales(problem, values))[row];
        let grade = grades.of(violation, sum.size, scale);
        accuracy = accuracy.max(grade.ok_or(Fault::Row(row, violation))?);
        if violation > tolerance {
            accuracy = accuracy.max(grades.at_large_miss());
        }
    }
    Ok((sums, accuracy))
}

/// Each row's largest coefficient times the largest value.
fn row_scales(problem: &Problem<'_>, values: &[f64]) -> Vec<f64> {
    let largest = largest_magnitude(values);
    let mut scales = vec![0.0_f64; problem.rows()];
    for (&row, coefficient) in problem
        .matrix
        .indices
        .iter()
        .zip(problem.matrix.values.iter())
    {
        scales[row as usize] = scales[row as usize].max(coefficient.abs() * largest);
    }
    scales
}

/// Checks that `vertex` is feasible, and that its duals prove it optimal.
pub(crate) fn check_optimum(
    problem: &Problem<'_>,
    mut vertex: Vertex,
    tolerances: Tolerances,
) -> Result<Optimum, (Fault, Vertex)> {
    examine(problem, &mut vertex, tolerances).map_err(|fault| (fault, vertex))
}

/// Takes the vertex if it passes.
fn examine(
    problem: &Problem<'_>,
    vertex: &mut Vertex,
    tolerances: Tolerances,
) -> Result<Optimum, Fault> {
    let (sums, mut accuracy) = feasible_sums(problem, &mut vertex.values, tolerances.primal)?;
    if !vertex.duals.iter().all(|dual| dual.is_finite()) {
        return Err(Fault::Abandoned("the duals overflowed"));
    }

    // The gap is each dual times the distance to the limit that it prices, and each reduced cost
    // that should be zero times its variable's value.
    // `terms` is the size of all that it is computed from.
    let (mut gap, mut terms, mut forgone) = (0.0, 0.0, 0.0);
    for (row, (dual, sum)) in vertex.duals.iter_mut().zip(&sums).enumerate() {
        let (lower, upper) = (problem.row_lower[row], problem.row_upper[row]);
        let status = if *dual > 0.0 {
            Status::Lower
        } else {
            Status::Upper
        };
        if *dual == 0.0 || lower != upper && vertex.row_status[row] != status {
            // A dual of the wrong sign is dropped, and the reduced costs answer for that.
            *dual = 0.0;
        } else {
            gap += (*dual * (sum.value - if *dual > 0.0 { lower } else { upper })).abs();
            terms += dual.abs() * sum.size;
        }
    }

    let largest_dual = largest_magnitude(&vertex.duals);
    let grades = Grades::new(problem, tolerances.dual);
    let mut objective = Sum::default();
    let mut reduced_costs = Vec::with_capacity(problem.columns());
    for (column, (&cost, &value)) in problem.costs.iter().zip(&vertex.values).enumerate() {
        objective.add(cost * value);
        let mut reduced = Sum::of(
            problem
                .matrix
                .entries(column)
                .map(|(row, coefficient)| -coefficient * vertex.duals[row]),
        );
        reduced.add(cost);
        let priced_bound = if reduced.value > 0.0 {
            problem.column_lower[column]
        } else {
            problem.column_upper[column]
        };
        if value != priced_bound {
            let scale = || largest_magnitude(problem.matrix.line(column).1) * largest_dual;
            let grade = grades.of(reduced.value.abs(), reduced.size, scale);
            let grade = grade.ok_or(Fault::Column(column, reduced.value))?;
            gap += (reduced.value * value).abs();
            terms += reduced.size * value.abs();
            if reduced.value.abs() > tolerances.dual && priced_bound.is_infinite() {
                accuracy = accuracy.max(grades.at_large_miss());
            }
            if grade != Accuracy::Plain && priced_bound.is_finite() {
                // The bound limits what the wrong sign can cost.
                forgone += (reduced.value * (value - priced_bound)).abs();
            } else if grade != Accuracy::Plain {
                let is_close =
                    reduced.value.abs() <= CANCELLATION * (reduced.size + scale().min(1.0));
                accuracy = accuracy.max(if is_close { grade } else { Accuracy::Unproved });
            }
        }
        let is_basic = vertex.column_status[column] == Status::Basic && value != priced_bound;
        reduced_costs.push(if is_basic { 0.0 } else { reduced.value });
    }

    let floor = (largest_dual * largest_magnitude(&vertex.values)).min(1.0);
    let tolerance = tolerances.primal.max(tolerances.dual);
    let allowed = tolerance * (objective.size + floor);
    if gap <= allowed + PROOF_MARGIN * terms && objective.size.is_finite() {
        // Huge duals make the proof itself uncertain, however well its sums seem to cancel.
        let uncertainty = gap + forgone + f64::EPSILON * terms;
        let net = objective
            .value
            .abs()
            .min((objective.value + problem.constant).abs());
        if uncertainty > allowed {
            accuracy = Accuracy::Unproved;
        } else if uncertainty > tolerance * (net + floor) {
            accuracy = accuracy.max(Accuracy::Close);
        }
        Ok(Optimum {
            vertex: std::mem::take(vertex),
            objective: objective.value + problem.constant,
            activities: sums.iter().map(|sum| sum.value).collect(),
            reduced_costs,
            tolerances,
            is_loose: forgone > allowed + PROOF_MARGIN * terms,
            uncertainty,
            accuracy,
        })
    } else {
        Err(Fault::Gap(gap))
    }
}
