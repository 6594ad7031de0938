//! A sequence of random changes, each of which cuts off the optimum before it.

use inline_lp::{Expression, Model, Options, Solution, SolveError, Solver, Variable};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// How many changes are drawn in search of each one that leaves the problem feasible.
const DRAWS: usize = 50;
/// How many variables an added row holds.
const ROW_LENGTH: usize = 10;
/// How far a change pushes its variables, as a share of the room they have.
const PUSH: f64 = 0.1;

pub enum Change {
    UpperBound(Variable, f64),
    AtMost(Vec<(Variable, f64)>, f64),
}

impl Change {
    pub fn apply(&self, model: &mut Model) {
        match self {
            Self::UpperBound(variable, upper) => {
                model.set_bounds(*variable, model.bounds(*variable).0..=*upper);
            }
            Self::AtMost(terms, limit) => {
                let sum: Expression = terms.iter().map(|&(variable, a)| a * variable).sum();
                model.add_constraint(sum.leq(limit));
            }
        }
    }
}

/// A variable strictly between its bounds at the optimum.
#[derive(Clone, Copy)]
pub struct Interior {
    variable: Variable,
    value: f64,
    /// How far it is above its lower bound, or from zero if that is nearer.
    room: f64,
}

/// Makes a change from a source of interior variables.
pub type Draw = fn(&mut dyn FnMut() -> Interior) -> Change;

pub fn lower_a_bound(next: &mut dyn FnMut() -> Interior) -> Change {
    let chosen = next();
    Change::UpperBound(chosen.variable, chosen.value - PUSH * chosen.room)
}

pub fn cut(next: &mut dyn FnMut() -> Interior) -> Change {
    let mut chosen: Vec<Interior> = (0..ROW_LENGTH).map(|_| next()).collect();
    chosen.sort_by_key(|interior| interior.variable.index());
    chosen.dedup_by_key(|interior| interior.variable);
    let limit = chosen.iter().map(|one| one.value - PUSH * one.room).sum();
    let terms = chosen.iter().map(|one| (one.variable, 1.0));
    Change::AtMost(terms.collect(), limit)
}

fn interior(model: &Model, solution: &Solution) -> Vec<Interior> {
    let interior = model.variables().filter_map(|variable| {
        let ((lower, upper), value) = (model.bounds(variable), solution.value(variable));
        let room = (value - lower).min(value.abs());
        (room > 1e-4 && value < upper).then_some(Interior {
            variable,
            value,
            room,
        })
    });
    interior.collect()
}

/// Up to `count` changes, each with the optimum after it.
///
/// A change is passed over only if it is proved to make the problem infeasible. One on which
/// inline-lp fails is an error, so that the failure counts.
pub fn sequence(
    model: &Model,
    draw: Draw,
    count: usize,
    options: &Options,
) -> Result<Vec<(Change, f64)>, SolveError> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let (mut model, mut solver) = (model.clone(), Solver::new(options.clone()));
    let mut candidates = interior(&model, &solver.solve(&model)?);
    let (mut changes, mut misses) = (Vec::new(), 0);
    while changes.len() < count && misses < DRAWS && !candidates.is_empty() {
        let change = draw(&mut || candidates[random.random_range(0..candidates.len())]);
        let (mut changed, mut trial) = (model.clone(), solver.clone());
        change.apply(&mut changed);
        match trial.solve(&changed) {
            Ok(solution) => {
                candidates = interior(&changed, &solution);
                changes.push((change, solution.objective()));
                (model, solver, misses) = (changed, trial, 0);
            }
            Err(SolveError::Infeasible(_)) => misses += 1,
            Err(error) => return Err(error),
        }
    }
    Ok(changes)
}
