//! An answer in the user's terms: their sense, their handles and their names.

use lp_output::Escaped;

use crate::control::Stats;
use crate::model::{Labels, Sense};
use crate::problem::{Problem, Vertex};
use crate::solution::{
    Basis, Infeasible, Limit, Numerical, Solution, SolveError, Unbounded, free_column_on, slacks,
};
use crate::verify::{CheckedAnswer, Fault, Optimum};

/// `problem` is the minimisation that was solved for a model of this `sense`.
pub(crate) fn report(
    answer: CheckedAnswer,
    problem: &Problem<'_>,
    sense: Sense,
    labels: Labels,
    stats: Stats,
) -> Result<Solution, SolveError> {
    // Adding zero turns −0 into 0.
    let signed = |value: f64| sense.sign() * value + 0.0;
    let all_signed = |values: Vec<f64>| values.into_iter().map(signed).collect();
    let removed = labels.removed.clone();
    Err(match answer {
        CheckedAnswer::Optimal(Optimum {
            vertex,
            objective,
            mut activities,
            reduced_costs,
            tolerances,
            ..
        }) => {
            let Vertex {
                mut values,
                duals,
                column_status,
                row_status,
            } = vertex;
            labels.settle_helpers(problem, &mut values, &mut activities);
            return Ok(Solution {
                labels,
                objective: signed(objective),
                bound: signed(objective),
                gap: 0.0,
                values,
                reduced_costs: all_signed(reduced_costs),
                slacks: slacks(problem, &activities),
                activities,
                duals: all_signed(duals),
                basis: Basis {
                    column_status,
                    row_status,
                    removed,
                    whole_values: Vec::new(),
                },
                tolerances,
                stats,
            });
        }
        CheckedAnswer::Infeasible { multipliers } => SolveError::Infeasible(Box::new(Infeasible {
            labels,
            has_certificate: !multipliers.is_empty(),
            multipliers: if multipliers.is_empty() {
                vec![0.0; problem.rows()]
            } else {
                multipliers
            },
            crossed: None,
            stats,
        })),
        CheckedAnswer::Crossed(crossed) => {
            let multipliers = vec![0.0; problem.rows()];
            SolveError::Infeasible(Box::new(Infeasible {
                labels,
                multipliers,
                has_certificate: true,
                crossed: Some(crossed),
                stats,
            }))
        }
        CheckedAnswer::Unbounded { values, ray } => SolveError::Unbounded(Box::new(Unbounded {
            free_column: free_column_on(&ray, problem, &labels),
            values: labels.settled(problem, values),
            labels,
            ray,
            stats,
        })),
        CheckedAnswer::Limit {
            reason,
            feasible,
            vertex:
                Vertex {
                    values,
                    column_status,
                    row_status,
                    ..
                },
        } => {
            let values = labels.settled(problem, values);
            SolveError::Limit(Box::new(Limit {
                labels,
                reason,
                feasible,
                bound: signed(f64::NEG_INFINITY),
                best: None,
                objective: signed(problem.objective(&values)),
                activities: problem.activities(&values),
                values,
                basis: Basis {
                    column_status,
                    row_status,
                    removed,
                    whole_values: Vec::new(),
                },
                stats,
            }))
        }
        CheckedAnswer::Numerical(fault) => SolveError::Numerical(Box::new(Numerical {
            cause: describe(fault, &labels),
            stats,
            best: None,
        })),
    })
}

fn describe(fault: Fault, labels: &Labels) -> String {
    match fault {
        Fault::Row(row, by) => format!("{} is violated by {by:e}", Escaped(&labels.row_name(row))),
        Fault::Column(column, by) => format!(
            "{} has a reduced cost of {by:e} with the wrong sign",
            Escaped(&labels.column_name(column))
        ),
        Fault::Blocked(row) => format!(
            "a ray that seemed to have no end is blocked by {}",
            Escaped(&labels.row_name(row))
        ),
        Fault::Gap(by) => format!("the primal and dual objectives differ by {by:e}"),
        Fault::Unconvincing => "the certificate's margin is lost in rounding".to_owned(),
        Fault::Abandoned(cause) => cause.to_owned(),
    }
}
