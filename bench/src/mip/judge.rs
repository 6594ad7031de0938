//! Checks a solver's point, status and bound, with none of the solver's own code.

use super::GAP;
use super::program::{Program, Reference};
use super::solvers::{Claim, Status};
use crate::arrays::agree;
use crate::perturbation::Pivots;
use crate::report::figure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Solved,
    /// It reached the time limit, and all that it claims is true.
    Stopped,
    /// It gave up or crashed.
    Failed,
    Wrong,
}

impl Verdict {
    pub const ALL: [Self; 4] = [Self::Solved, Self::Stopped, Self::Failed, Self::Wrong];
}

/// A judged solve.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub verdict: Verdict,
    /// Processor time, over all threads.
    pub seconds: f64,
    pub wall_seconds: f64,
    pub nodes: u64,
    pub pivots: Pivots,
    /// The objective at the best point, or infinity.
    pub objective: f64,
    /// Peak memory, or NaN for a solver that is another program.
    pub megabytes: f64,
}

impl Record {
    /// The time in seconds, or why there is none.
    pub fn time(&self) -> String {
        match self.verdict {
            Verdict::Solved => figure(Some(self.seconds)),
            Verdict::Stopped => "time limit".to_owned(),
            Verdict::Failed => "FAILED".to_owned(),
            Verdict::Wrong => "WRONG".to_owned(),
        }
    }
}

/// The objective at the claim's point, or infinity if it has none; or else what is wrong with it.
pub fn judge(program: &Program, reference: Reference, claim: &Claim) -> Result<f64, String> {
    let objective = match &claim.point {
        Some(values) => objective_at(program, values, claim.integrality)?,
        None if claim.status == Status::Optimal => return Err("an optimum with no point".into()),
        None => f64::INFINITY,
    };
    let (Reference::Optimal(known) | Reference::BestKnown(known)) = reference else {
        return match claim.point {
            Some(_) => Err("a point of an infeasible problem".into()),
            None => Ok(objective),
        };
    };
    let exceeds = |value: f64, most: f64| value > most && !agree(value, most);
    let gap = GAP * known.abs().max(objective.abs());
    if claim.status == Status::Infeasible {
        Err(format!("infeasible, though a point has objective {known}"))
    } else if exceeds(claim.bound, known.min(objective)) {
        Err(format!(
            "the bound {} is beyond {}",
            claim.bound,
            known.min(objective)
        ))
    } else if claim.status == Status::Optimal && exceeds(objective - gap, known) {
        Err(format!(
            "{objective} is called optimal, but {known} is known"
        ))
    } else if matches!(reference, Reference::Optimal(_)) && exceeds(known - gap, objective) {
        Err(format!("{objective} is below the optimum, {known}"))
    } else {
        Ok(objective)
    }
}

fn objective_at(program: &Program, values: &[f64], integrality: f64) -> Result<f64, String> {
    let mut integers = values.iter().zip(&program.integer).filter(|pair| *pair.1);
    if let Some((value, _)) = integers.find(|(x, _)| (*x - x.round()).abs() > integrality) {
        return Err(format!("an integer is {value}"));
    }
    let objective = program.arrays.feasible_objective(values);
    objective.ok_or_else(|| "the point violates a row or a bound".into())
}

#[cfg(test)]
mod tests {
    use inline_lp::lp;

    use super::*;

    #[test]
    fn each_kind_of_false_claim_is_caught() {
        let trucks = lp! { var x: integer >= 0; minimize x; 12 * x >= 100; };
        let program = Program::of(&trucks.model);
        let is_right = |status: Status, point: Option<f64>, bound: f64| {
            let claim = Claim {
                point: point.map(|value| vec![value]),
                bound,
                ..Claim::new(status, 0.0)
            };
            judge(&program, Reference::Optimal(9.0), &claim).is_ok()
        };
        assert!(is_right(Status::Optimal, Some(9.0), 9.0));
        assert!(is_right(Status::Stopped, Some(10.0), 8.5));
        assert!(is_right(Status::Stopped, None, 8.5));
        assert!(!is_right(Status::Stopped, Some(9.5), 8.5));
        assert!(!is_right(Status::Stopped, Some(8.0), 8.0));
        assert!(!is_right(Status::Stopped, Some(10.0), 9.5));
        assert!(!is_right(Status::Optimal, Some(10.0), 8.5));
        assert!(!is_right(Status::Optimal, None, 8.5));
        assert!(!is_right(Status::Infeasible, None, 8.5));
    }
}
