//! Settles a doubt about a small problem in exact arithmetic.

use std::mem::discriminant;

use super::confirm::Graded;
use crate::control::Monitor;
use crate::exact::{self, Effort, ExactAnswer};
use crate::problem::tolerance::Tolerances;
use crate::problem::{Problem, Status};
use crate::sparse::largest_magnitude;
use crate::verify::{
    Accuracy, CheckedAnswer, Fault, Weighted, check_optimum, has_computed_numbers,
};

/// The exact answer, found from the basis in `statuses`. `held` stays if the problem is too large,
/// or if the two differ only by the rounding of the data.
pub(super) fn second_opinion(
    problem: &Problem<'_>,
    held: Graded,
    statuses: &[Status],
    effort: Effort,
    monitor: &mut Monitor<'_>,
) -> Graded {
    let tolerances = monitor.options.tolerances();
    let is_sound = held.accuracy <= Accuracy::Rounding;
    let exact = exact::solve(problem, statuses, effort, monitor.deadline);
    let Some(answer) = exact.and_then(|exact| rounded(problem, exact, tolerances)) else {
        return held;
    };
    let exact = Graded::new(problem, answer, tolerances);
    if held.withstands(problem, &exact.answer) {
        return held;
    }
    if depends_on_lost_digits(problem, &exact.answer, tolerances) {
        let cause = "the optimum depends on digits that numbers above 9e15 have lost";
        return Graded::new(
            problem,
            CheckedAnswer::Numerical(Fault::Abandoned(cause)),
            tolerances,
        );
    }
    let is_same_kind = discriminant(&held.answer) == discriminant(&exact.answer);
    let (is_optimum, is_certain) = match &held.answer {
        CheckedAnswer::Optimal(optimum) => (true, optimum.accuracy <= Accuracy::Coarse),
        _ => (false, true),
    };
    // In computed data, a proof that floating point cannot see rests on the data's rounding.
    let rests_on_rounding = || exact.accuracy > Accuracy::Plain && has_computed_numbers(problem);
    if is_sound && (is_same_kind && !is_optimum || is_certain && rests_on_rounding()) {
        return held;
    }
    monitor.stats.recoveries += u64::from(!is_sound || !is_same_kind);
    let accuracy = Accuracy::Plain;
    Graded { accuracy, ..exact }
}

/// Whether an optimum could be another if its data had kept the units that an `f64` drops.
fn depends_on_lost_digits(
    problem: &Problem<'_>,
    answer: &CheckedAnswer,
    tolerances: Tolerances,
) -> bool {
    let CheckedAnswer::Optimal(optimum) = answer else {
        return false;
    };
    let (duals, values) = (&optimum.vertex.duals, &optimum.vertex.values);
    let lost = || Weighted::new(problem, duals, Some(&problem.costs), values).lost;
    optimum.accuracy > Accuracy::Plain && lost() > tolerances.dual * (1.0 + optimum.objective.abs())
}

/// An exact answer in `f64`, unless it is beyond the range of an `f64`.
fn rounded(
    problem: &Problem<'_>,
    exact: ExactAnswer,
    tolerances: Tolerances,
) -> Option<CheckedAnswer> {
    let normalized = |vector: Vec<f64>| {
        let largest = largest_magnitude(&vector);
        let entries = vector.iter().map(|entry| entry / largest + 0.0);
        largest.is_normal().then(|| entries.collect())
    };
    Some(match exact {
        ExactAnswer::Optimal {
            vertex,
            objective,
            reduced_costs,
        } => {
            let mut optimum = check_optimum(problem, vertex, tolerances).ok()?;
            optimum.objective = objective + 0.0;
            optimum.reduced_costs = reduced_costs;
            CheckedAnswer::Optimal(optimum)
        }
        ExactAnswer::Infeasible { multipliers } => CheckedAnswer::Infeasible {
            multipliers: normalized(multipliers)?,
        },
        ExactAnswer::Unbounded { values, ray } => CheckedAnswer::Unbounded {
            ray: normalized(ray)?,
            values: values.iter().all(|x| x.is_finite()).then_some(values)?,
        },
    })
}
