//! Small linear programs that are built to defeat floating point, judged in exact arithmetic on
//! their decimals as written. The tests make a short run, and the benchmarks a long one.

mod draw;
mod families;
mod judge;
mod program;

use inline_lp::{Model, Options, Solution, SolveError};
use num_traits::ToPrimitive;

use draw::Draw;
pub(crate) use families::{FAMILIES, Family};
use judge::Truth;

/// An optimum is right if it is within this share of the true one, or of 1.
const AGREEMENT: f64 = 1e-7;

/// A model, and what is true of it.
pub(crate) struct Case {
    pub(crate) model: Model,
    /// The truth as written and, if the numbers were rounded on the way, the truth as meant.
    pub(crate) truths: Vec<Truth>,
}

/// How a solve fared.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Mark {
    Right,
    /// No answer: `Numerical`, or a limit.
    Numerical,
    /// The optimum is right, but `sensitivity` failed on it.
    NoRanges,
    Wrong(String),
}

impl Case {
    pub(crate) fn new(family: &Family, seed: u64) -> Self {
        let programs = (family.build)(&mut Draw::new(seed));
        Self {
            model: programs[0].model(),
            truths: programs.iter().map(judge::truth).collect(),
        }
    }

    /// Adds a harmless block of rows and columns, so that the model is too large for the solver's
    /// exact arithmetic.
    pub(crate) fn padded(mut self) -> Self {
        let extra: Vec<_> = (0..520).map(|_| self.model.add_variable(0..)).collect();
        for pair in extra.windows(2) {
            self.model.add_constraint((pair[0] - pair[1]).leq(1));
        }
        self
    }

    pub(crate) fn mark(&self, options: &Options) -> Mark {
        let result = self.model.solve_with(options);
        let agrees = |truth: &Truth| match (truth, &result) {
            (Truth::Optimal(optimum), Ok(found)) => {
                let optimum = optimum.to_f64().unwrap_or(f64::NAN);
                (found.objective() - optimum).abs() <= AGREEMENT * optimum.abs().max(1.0)
                    && is_feasible(&self.model, found)
            }
            (Truth::Infeasible, Err(SolveError::Infeasible(_)))
            | (Truth::Unbounded, Err(SolveError::Unbounded(_))) => true,
            _ => false,
        };
        match &result {
            Err(SolveError::Numerical(_) | SolveError::Limit(_)) => Mark::Numerical,
            _ if !self.truths.iter().any(agrees) => {
                let found = result.as_ref().map(Solution::objective);
                let found = found.map_err(|error| error.to_string());
                Mark::Wrong(format!("{found:?}, not {}", self.truths[0]))
            }
            Ok(found) if self.model.sensitivity(found).is_err() => Mark::NoRanges,
            _ => Mark::Right,
        }
    }
}

/// Whether every row holds to within the tolerance, and the rounding of its terms.
fn is_feasible(model: &Model, solution: &Solution) -> bool {
    let mut sums = std::collections::HashMap::new();
    for (row, variable, coefficient) in model.coefficients() {
        let term = coefficient * solution.value(variable);
        let (value, size) = sums.entry(row).or_insert((0.0, 0.0));
        (*value, *size) = (*value + term, *size + term.abs());
    }
    sums.into_iter()
        .all(|(row, (value, size)): (_, (f64, f64))| {
            let (lower, upper) = model.constraint_bounds(row);
            (lower - value).max(value - upper) <= 1e-7 + 1e-12 * size
        })
}
