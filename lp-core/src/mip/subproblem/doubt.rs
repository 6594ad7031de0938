//! A node that its LP does not settle: the LP failed, or gave a whole point that the check did not
//! bear out.
//!
//! Branching on just any integer would settle it in the end, but only after every choice of those
//! that play no part. So the node's own relaxation goes to the referee, whose answer either closes
//! it or shows which integer is not quite whole.

use super::{Context, NodeState};
use crate::control::Limited;
use crate::mip::census;
use crate::mip::domain::Bound;
use crate::mip::pools::PointStatus;
use crate::mip::settings::Feature;
use crate::mip::tolerance::{INTEGRALITY, floor, fractionality};
use crate::problem::tolerance::USUAL;
use crate::problem::{Problem, Status};
use crate::sparse::{Ball, largest_magnitude};
use crate::verify::{CheckedAnswer, Optimum};

/// The ways in which a doubt is met.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Remedy {
    PreciseBound,
    NearlyWhole,
    Referee,
}

impl Context<'_, '_, '_> {
    /// Offers the LP's point, and closes the node if its bound then allows.
    pub(super) fn with_whole_point(&mut self) -> Limited<NodeState> {
        let status = self.offer_lp_point()?;
        // A search without a referee only looks for points.
        if status == PointStatus::Feasible && self.task.referee.is_none() || self.closes_by_lp(true)
        {
            return Ok(NodeState::Closed);
        }
        // 0.0000001 of a big M is no rounding.
        match self.least_whole().filter(|&(_, effect)| effect > USUAL) {
            Some((column, _)) => {
                census::note(Remedy::NearlyWhole);
                Ok(self.split_at(column))
            }
            None => self.ask_referee(),
        }
    }

    /// Has the node's relaxation, without its cuts, solved and checked as any linear program is.
    pub(super) fn ask_referee(&mut self) -> Limited<NodeState> {
        self.node.lp.fractional.clear();
        let Some(referee) = self.task.referee else {
            return Ok(self.give_up());
        };
        census::note(Remedy::Referee);
        let problem = self.program.restricted(self.node.domain.limits());
        let optimum = match referee(&problem, self.monitor)? {
            CheckedAnswer::Optimal(optimum) => optimum,
            answer if answer.is_infeasible() && (self.is_users_own() || is_exact(&problem)) => {
                return Ok(NodeState::Closed);
            }
            CheckedAnswer::Unbounded { .. } => {
                (self.node.bound, self.node.domain.is_exhausted) = (f64::NEG_INFINITY, true);
                return Ok(self.give_up());
            }
            answer if answer.is_infeasible() => return Ok(self.give_up()),
            _ => return self.undecided(),
        };
        let forgone = forgone(&problem, &optimum);
        let objective = objective_of_basis(&problem, &optimum);
        let objective = match self.is_users_own() {
            true => objective.value(),
            false => objective.least(),
        };
        self.node.bound = self.node.bound.max(objective - forgone.iter().sum::<f64>());
        self.node.lp.values.clone_from(&optimum.vertex.values);
        let is_whole = |column: usize| fractionality(self.node.lp.values[column]) <= INTEGRALITY;
        let status = match self.program.integers().all(is_whole) {
            true => self.offer_lp_point()?,
            false => PointStatus::Undecided,
        };
        if self.closes_by_bound() {
            return Ok(NodeState::Closed);
        }
        let is_basic = |column: usize| optimum.vertex.column_status[column] == Status::Basic;
        let suspect = (self.least_whole())
            .or_else(|| self.free_integer(|column| forgone[column]))
            .or_else(|| self.free_integer(|column| f64::from(is_basic(column))));
        Ok(match suspect {
            Some((column, _)) => self.split_at(column),
            // The relaxation's optimum is this very point.
            None if self.is_users_own() && status == PointStatus::Feasible => NodeState::Closed,
            None => self.undecided()?,
        })
    }

    /// With nothing to go by, fixes the integers one by one, and lets the check decide each choice.
    fn undecided(&mut self) -> Limited<NodeState> {
        // The check speaks for one choice of the user's integers. Presolve may have let that choice
        // stand for others.
        if !self.is_users_own() {
            return Ok(self.give_up());
        }
        for (column, value) in self.node.lp.values.iter_mut().enumerate() {
            *value = self.node.domain.clamp(column, *value);
        }
        if let Some((column, _)) = self.free_integer(|column| self.weight(column)) {
            return Ok(self.split_at(column));
        }
        Ok(match self.offer_lp_point()? {
            PointStatus::Undecided => self.give_up(),
            _ => NodeState::Closed,
        })
    }

    /// Whether the program is the problem that the user wrote.
    fn is_users_own(&self) -> bool {
        !self.allows(Feature::Presolve)
    }

    /// The most that one unit of a column adds to a row or to the objective.
    fn weight(&self, column: usize) -> f64 {
        let problem = &self.program.problem;
        largest_magnitude(problem.matrix.line(column).1).max(problem.costs[column].abs())
    }

    /// The integer whose rounding changes a row or the objective most, with that change.
    fn least_whole(&self) -> Option<(usize, f64)> {
        self.free_integer(|column| match fractionality(self.node.lp.values[column]) {
            0.0 => 0.0,
            fraction => fraction * self.weight(column),
        })
    }

    /// The integer with the highest positive score among those that are not fixed, and its score.
    fn free_integer(&self, score: impl Fn(usize) -> f64) -> Option<(usize, f64)> {
        let free = self.program.integers();
        free.filter(|&column| !self.node.domain.is_fixed(column))
            .map(|column| (column, score(column)))
            .filter(|&(_, score)| score > 0.0)
            .max_by_key(|&(_, score)| score.to_bits())
    }

    /// Splits the node at a free integer's value. The child that is nearer to it goes first.
    fn split_at(&mut self, column: usize) -> NodeState {
        let value = self.node.domain.clamp(column, self.node.lp.values[column]);
        let below = floor(value).min(self.node.domain.upper(column) - 1.0);
        let down = Bound::upper(column, below);
        if below + 1.0 == below {
            // An `f64` has no next whole number here.
            return self.give_up();
        }
        NodeState::Doubtful(if value - below < 0.5 {
            down
        } else {
            down.negated()
        })
    }
}

/// Whether none of a problem's numbers was rounded.
fn is_exact(problem: &Problem<'_>) -> bool {
    let mut numbers = problem.constraint_numbers();
    numbers.all(|number| Ball::read(number).is_exact())
}

/// By column: what a reduced cost of the wrong sign, which the check tolerates, could still gain.
fn forgone(problem: &Problem<'_>, optimum: &Optimum) -> Vec<f64> {
    let gain = |(column, &reduced_cost): (usize, &f64)| {
        let best = problem.bounds(column)[usize::from(reduced_cost < 0.0)];
        let distance = optimum.vertex.values[column] - best;
        if distance.is_finite() {
            reduced_cost * distance
        } else {
            0.0
        }
    };
    optimum.reduced_costs.iter().enumerate().map(gain).collect()
}

/// The objective at an optimum's basis. Each row's miss is priced at its dual, so that the rounding
/// of the values cancels, however large the terms.
fn objective_of_basis(problem: &Problem<'_>, optimum: &Optimum) -> Ball {
    let (values, duals) = (&optimum.vertex.values, &optimum.vertex.duals);
    let mut objective = Ball::read(problem.constant);
    for (row, &dual) in duals.iter().enumerate().filter(|(_, dual)| **dual != 0.0) {
        let limit = problem.bounds(problem.columns() + row)[usize::from(dual < 0.0)];
        objective = objective + Ball::exact(dual) * Ball::read(limit);
    }
    for (column, &value) in values
        .iter()
        .enumerate()
        .filter(|(_, value)| **value != 0.0)
    {
        let priced = |sum: Ball, (row, coefficient): (usize, f64)| {
            sum - Ball::exact(duals[row]) * Ball::read(coefficient)
        };
        let cost = Ball::read(problem.costs[column]);
        let value = match problem.bounds(column).contains(&value) {
            true => Ball::read(value),
            false => Ball::exact(value),
        };
        objective = objective + problem.matrix.entries(column).fold(cost, priced) * value;
    }
    objective
}
