//! From an answer that passed its check to one that is proved.
//!
//! Most answers are plainly right and go straight through. The others are refined in doubled
//! precision and, if the problem is small, settled in exact arithmetic.

use super::attempts::stopped;
use super::second_opinion::second_opinion;
use crate::control::{LimitReason, Monitor};
use crate::exact::Effort;
use crate::problem::tolerance::{CLOSE, TIGHTEST, Tolerances, USUAL};
use crate::problem::{Problem, Status, Vertex};
use crate::refine::{Refinement, Refiner};
use crate::simplex::{SimplexHalt, resting_vertex};
use crate::verify::{
    Accuracy, CheckedAnswer, Fault, Spread, Weighted, check_farkas, check_optimum, check_point,
    check_ray, farkas_accuracy, has_computed_numbers, point_accuracy, ray_accuracy,
};

/// An answer, with how well it is proved.
#[derive(Clone, Debug)]
pub(super) struct Graded {
    pub(super) answer: CheckedAnswer,
    pub(super) accuracy: Accuracy,
}

impl Graded {
    pub(super) fn new(
        problem: &Problem<'_>,
        answer: CheckedAnswer,
        tolerances: Tolerances,
    ) -> Self {
        let accuracy = match &answer {
            CheckedAnswer::Optimal(optimum) => optimum.accuracy,
            CheckedAnswer::Infeasible { multipliers } => farkas_accuracy(problem, multipliers),
            CheckedAnswer::Unbounded { values, ray } => {
                point_accuracy(problem, values, tolerances.primal).max(ray_accuracy(problem, ray))
            }
            CheckedAnswer::Crossed(_) => Accuracy::Plain,
            CheckedAnswer::Limit { .. } | CheckedAnswer::Numerical(_) => Accuracy::Unproved,
        };
        Self { answer, accuracy }
    }

    /// The point that the answer holds to be feasible.
    fn point(&self) -> Option<&[f64]> {
        match &self.answer {
            CheckedAnswer::Optimal(optimum) => Some(&optimum.vertex.values),
            CheckedAnswer::Unbounded { values, .. } => Some(values),
            _ => None,
        }
    }

    /// Whether `other` overturns this answer's point only by taking rounded numbers at their word.
    /// Three shares of 0.333333333333 are meant to add up to 1.
    pub(super) fn withstands(&self, problem: &Problem<'_>, other: &CheckedAnswer) -> bool {
        let Some(point) = self.point().filter(|_| self.accuracy <= Accuracy::Coarse) else {
            return false;
        };
        match (&self.answer, other) {
            (_, CheckedAnswer::Infeasible { multipliers }) => {
                let rows = Weighted::new(problem, multipliers, None, point);
                rows.rounding > 0.0 && rows.margin <= rows.rounding
            }
            (CheckedAnswer::Optimal(own), CheckedAnswer::Optimal(other)) => {
                let (loss, duals) = (other.objective - own.objective, &other.vertex.duals);
                loss > USUAL * own.objective.abs()
                    && loss <= Weighted::new(problem, duals, Some(&problem.costs), point).rounding
            }
            _ => false,
        }
    }
}

/// Proves `answer`, replaces it with one that is proved, or gives `Numerical`. `statuses` are those
/// of the last basis; an optimum has its own, so there they may be empty.
pub(crate) fn confirm(
    problem: &Problem<'_>,
    answer: CheckedAnswer,
    statuses: Vec<Status>,
    monitor: &mut Monitor<'_>,
) -> CheckedAnswer {
    if matches!(
        answer,
        CheckedAnswer::Limit { .. } | CheckedAnswer::Crossed(_)
    ) {
        return answer;
    }
    let tolerances = monitor.options.tolerances();
    let first = Graded::new(problem, answer, tolerances);
    let is_loosened = tolerances.primal.max(tolerances.dual) > USUAL;
    let is_small = !is_loosened && Effort::SECOND_OPINION.admits(problem);
    // In an integer search, a miss of any size decides whether a whole choice of integers is feasible.
    let is_exacting = is_small || !is_loosened && monitor.is_searching();
    let spread = |graded: &Graded| match is_exacting {
        true => Spread::of(problem, graded.point().unwrap_or(&[])),
        false => Spread::Narrow,
    };
    // The low digits of computed numbers are rounding, so they call for no more precision.
    let is_ordinary = |graded: &Graded| match spread(graded) {
        Spread::Narrow => true,
        Spread::Fine => has_computed_numbers(problem),
        Spread::Wide => false,
    };
    // The search compares such objectives far more finely than the tolerance.
    let is_blurred = monitor.is_searching()
        && !is_loosened
        && matches!(&first.answer, CheckedAnswer::Optimal(optimum)
            if optimum.uncertainty > TIGHTEST * optimum.objective.abs().max(1.0));
    if first.accuracy == Accuracy::Plain && is_ordinary(&first) && !is_blurred {
        return first.answer;
    }
    let mut statuses = match &first.answer {
        CheckedAnswer::Optimal(optimum) => optimum.vertex.statuses(),
        _ => statuses,
    };
    let refined = refined(problem, &first.answer, &mut statuses, monitor);
    let is_refined = refined.accuracy <= Accuracy::Rounding;
    let best = better(problem, refined, first);
    let is_settled = match best.accuracy {
        Accuracy::Plain => spread(&best) != Spread::Wide,
        Accuracy::Rounding => !is_small,
        _ => matches!(best.answer, CheckedAnswer::Limit { .. }),
    };
    if is_settled {
        return best.answer;
    }
    let effort = if is_refined {
        Effort::SECOND_OPINION
    } else {
        Effort::LAST_RESORT
    };
    let best = second_opinion(problem, best, &statuses, effort, monitor);
    match best.answer {
        answer if best.accuracy <= Accuracy::Rounding => answer,
        answer if monitor.deadline.has_passed() => {
            let vertex = last_vertex(problem, &answer, &statuses);
            stopped(problem, LimitReason::Time, vertex, false, tolerances)
        }
        answer if best.accuracy == Accuracy::Close => answer,
        answer @ CheckedAnswer::Numerical(_) => answer,
        _ => CheckedAnswer::Numerical(Fault::Abandoned(
            "the answer misses by more than rounding, and could be neither repaired nor refuted",
        )),
    }
}

/// The better of an answer and what refinement made of it.
fn better(problem: &Problem<'_>, refined: Graded, first: Graded) -> Graded {
    let is_stopped = matches!(refined.answer, CheckedAnswer::Limit { .. });
    let accuracy = if first.withstands(problem, &refined.answer) {
        Accuracy::Rounding
    } else if refined.accuracy <= Accuracy::Rounding
        || refined.accuracy < first.accuracy
        || is_stopped && first.accuracy > Accuracy::Plain
    {
        return refined;
    } else {
        // What refinement could not bear out is no longer plain.
        first.accuracy.max(Accuracy::Rounding)
    };
    Graded { accuracy, ..first }
}

/// Refines an answer from its basis, and checks the result.
fn refined(
    problem: &Problem<'_>,
    answer: &CheckedAnswer,
    statuses: &mut [Status],
    monitor: &mut Monitor<'_>,
) -> Graded {
    let tolerances = monitor.options.tolerances();
    let refiner = Refiner::new(problem, monitor);
    let refinement = match answer {
        CheckedAnswer::Infeasible { multipliers } => {
            refiner.infeasible(multipliers, statuses, monitor)
        }
        _ => refiner.optimize(statuses, monitor),
    };
    let check = |refinement: Refinement| check(problem, refinement, tolerances);
    let is_borne_out = match (answer, &refinement) {
        (CheckedAnswer::Optimal(own), Ok(Refinement::Optimal { objective, .. })) => {
            own.accuracy <= Accuracy::Coarse
                && (own.objective - objective).abs() <= CLOSE * objective.abs()
        }
        _ => false,
    };
    let mut checked = refinement.map(check);
    if is_borne_out && matches!(checked, Ok(Err(Fault::Column(..)))) {
        // The exact duals show the data's own rounding, which the first ones had as zeros.
        let (answer, accuracy) = (answer.clone(), Accuracy::Rounding);
        return Graded { answer, accuracy };
    }
    if matches!(checked, Ok(Err(Fault::Row(..)))) {
        checked = refiner.optimize_eased(statuses, monitor).map(check);
    }
    let checked = checked.unwrap_or_else(|halt| match halt {
        SimplexHalt::Limit(reason) => {
            let vertex = last_vertex(problem, answer, statuses);
            let answer = stopped(problem, reason, vertex, false, tolerances);
            Ok(Graded::new(problem, answer, tolerances))
        }
        _ => Err(Fault::Unconvincing),
    });
    checked
        .unwrap_or_else(|fault| Graded::new(problem, CheckedAnswer::Numerical(fault), tolerances))
}

fn check(
    problem: &Problem<'_>,
    refinement: Refinement,
    tolerances: Tolerances,
) -> Result<Graded, Fault> {
    let (answer, accuracy) = match refinement {
        Refinement::Optimal {
            vertex,
            objective,
            leans_on_rounding,
        } => {
            let checked = check_optimum(problem, vertex, tolerances);
            let mut optimum = checked.map_err(|(fault, _)| fault)?;
            // Adding zero turns −0 into 0.
            optimum.objective = objective + 0.0;
            let is_plain = optimum.accuracy == Accuracy::Plain && !leans_on_rounding;
            let accuracy = if is_plain {
                Accuracy::Plain
            } else {
                Accuracy::Rounding
            };
            (CheckedAnswer::Optimal(optimum), accuracy)
        }
        Refinement::Infeasible(certificate) if certificate.is_proof => {
            let multipliers = certificate.vector;
            (CheckedAnswer::Infeasible { multipliers }, Accuracy::Plain)
        }
        Refinement::Infeasible(certificate) => {
            let multipliers = check_farkas(problem, &certificate.vector, |_| {})?;
            let accuracy = farkas_accuracy(problem, &multipliers).max(Accuracy::Rounding);
            (CheckedAnswer::Infeasible { multipliers }, accuracy)
        }
        Refinement::Unbounded { mut values, ray } => {
            check_point(problem, &mut values, tolerances.primal)?;
            let of_point = point_accuracy(problem, &values, tolerances.primal);
            let (ray, accuracy) = if ray.is_proof {
                (ray.vector, of_point.min(Accuracy::Rounding))
            } else {
                let ray = check_ray(problem, &ray.vector, |_| {})?;
                let accuracy = ray_accuracy(problem, &ray).max(Accuracy::Rounding);
                (ray, accuracy)
            };
            (CheckedAnswer::Unbounded { values, ray }, accuracy)
        }
    };
    Ok(Graded { answer, accuracy })
}

/// The point of an answer, if it has one, with the basis that refinement has reached.
fn last_vertex(problem: &Problem<'_>, answer: &CheckedAnswer, statuses: &[Status]) -> Vertex {
    let mut vertex = resting_vertex(problem);
    match answer {
        CheckedAnswer::Optimal(optimum) => vertex.values.clone_from(&optimum.vertex.values),
        CheckedAnswer::Unbounded { values, .. } => vertex.values.clone_from(values),
        _ => {}
    }
    let (columns, rows) = statuses.split_at(problem.columns());
    (vertex.column_status, vertex.row_status) = (columns.to_vec(), rows.to_vec());
    vertex
}
