//! The point that a solution file shows, however the solve ended.

use std::collections::HashMap;

use lp_core::{Constraint, Expression, Model, Options, Solution, SolveError, Variable};

use crate::exit;

/// A value and its price: an activity and a dual, or a variable's value and its reduced cost.
pub(super) type Priced = (f64, f64);

/// Its lists run parallel to the model's constraints and variables.
pub(super) struct Point {
    pub(super) objective: f64,
    pub(super) rows: Vec<Priced>,
    pub(super) columns: Vec<Priced>,
}

impl Point {
    /// The point that goes with `result`, if there is one. `options` limit any further solve.
    pub(super) fn of(
        model: &Model,
        result: &Result<Solution, SolveError>,
        options: &Options,
    ) -> Option<Self> {
        match result {
            Err(SolveError::Limit(limit)) if limit.is_feasible() => {
                Some(match limit.clone().into_solution() {
                    Some(solution) => Self::priced(model, &solution),
                    None => Self::unpriced(model, |v| limit.value(v)),
                })
            }
            Err(SolveError::Unbounded(proof)) => Some(Self::unpriced(model, |v| proof.value(v))),
            Err(SolveError::Infeasible(_)) => {
                let nearest = least_infeasible(model, options)?;
                Some(Self::unpriced(model, |v| nearest.value(v)))
            }
            _ => exit::solution(result).map(|solution| Self::priced(model, solution)),
        }
    }

    fn priced(model: &Model, solution: &Solution) -> Self {
        let row = |c: Constraint| (solution.activity(c), solution.dual(c));
        let column = |v: Variable| (solution.value(v), solution.reduced_cost(v));
        Self {
            objective: solution.objective(),
            rows: model.constraints().map(row).collect(),
            columns: model.variables().map(column).collect(),
        }
    }

    fn unpriced(model: &Model, value: impl Fn(Variable) -> f64) -> Self {
        let mut activities: HashMap<Constraint, f64> = HashMap::new();
        for (constraint, variable, coefficient) in model.coefficients() {
            *activities.entry(constraint).or_default() += coefficient * value(variable);
        }
        let row = |c: Constraint| (activities.get(&c).copied().unwrap_or(0.0), 0.0);
        let cost: f64 = model.variables().map(|v| model.cost(v) * value(v)).sum();
        Self {
            objective: cost + model.objective_constant(),
            rows: model.constraints().map(row).collect(),
            columns: model.variables().map(|v| (value(v), 0.0)).collect(),
        }
    }
}

/// A point, not always in whole numbers, that breaks the constraints by the least total amount,
/// and has the best objective of those that break them in the same way.
///
/// CBC gives values even for an infeasible model, and its users read them to find the cause.
fn least_infeasible(model: &Model, options: &Options) -> Option<Solution> {
    let mut elastic = model.relaxed();
    let mut stretches = Vec::new();
    for constraint in model.constraints() {
        let (lower, upper) = model.constraint_bounds(constraint);
        for (limit, direction) in [(lower, 1.0), (upper, -1.0)] {
            if limit.is_finite() {
                stretches.push(elastic.add_column(0.0.., 0.0, [(constraint, direction)]));
            }
        }
    }
    let mut narrowed = elastic.clone();
    elastic.minimize(stretches.iter().copied().sum::<Expression>());
    let nearest = elastic.solve_with(options).ok()?;
    for &stretch in &stretches {
        narrowed.set_bounds(stretch, 0.0..=nearest.value(stretch).max(0.0));
    }
    Some(narrowed.solve_with(options).unwrap_or(nearest))
}
