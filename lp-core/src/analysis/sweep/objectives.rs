//! A problem under the objective c + θd.

use crate::control::Monitor;
use crate::problem::Problem;
use crate::problem::tolerance::CANCELLATION;
use crate::solve::answer;
use crate::sparse::{Sum, largest_magnitude};
use crate::verify::{CheckedAnswer, Fault, check_ray};

/// Beyond this size of θ the objective is divided by |θ|, so that it cannot overflow.
const HUGE_THETA: f64 = 1e100;

/// Both objectives are to be minimised.
#[derive(Debug)]
pub(super) struct Objectives<'a> {
    /// With the first objective, c.
    pub(super) problem: Problem<'a>,
    /// d.
    pub(super) second: Vec<f64>,
    pub(super) second_constant: f64,
}

/// The weights of c and d at θ. At an infinite θ only d is left.
pub(super) fn weights(theta: f64) -> (f64, f64) {
    match theta.abs() {
        ..HUGE_THETA => (1.0, theta),
        size => (1.0 / size, theta.signum()),
    }
}

impl Objectives<'_> {
    pub(super) fn at(&self, theta: f64) -> Problem<'_> {
        let weights = weights(theta);
        // At a breakpoint costs cancel, and what rounding leaves of them must not pass for a cost.
        let combined = |first: f64, second: f64| total([weights.0 * first, weights.1 * second]);
        let costs = self.problem.costs.iter().zip(&self.second);
        Problem {
            costs: costs
                .map(|(&first, &second)| combined(first, second))
                .collect(),
            constant: combined(self.problem.constant, self.second_constant),
            ..self.problem.borrowed()
        }
    }

    /// [`Self::at`], with no cost above 1. Far out in θ the costs are huge, and the check of an
    /// optimum would hold their rounding against the few that are not.
    pub(super) fn normalized_at(&self, theta: f64) -> Problem<'_> {
        let mut problem = self.at(theta);
        let largest = largest_magnitude(&problem.costs).max(1.0);
        problem
            .costs
            .to_mut()
            .iter_mut()
            .for_each(|cost| *cost /= largest);
        problem.constant /= largest;
        problem
    }

    /// Whether going from one point to another improves the second objective, as θ goes on in `direction`.
    pub(super) fn gains(&self, from: &[f64], to: &[f64], direction: f64) -> bool {
        let steps = self.second.iter().zip(from.iter().zip(to));
        direction * total(steps.map(|(cost, (from, to))| cost * (to - from))) < 0.0
    }

    /// Whether two points are equally good at θ.
    pub(super) fn ties(&self, one: &[f64], other: &[f64], theta: f64, tolerance: f64) -> bool {
        let problem = self.at(theta);
        let size: f64 = problem
            .costs
            .iter()
            .zip(one)
            .map(|(cost, value)| (cost * value).abs())
            .sum();
        (problem.objective(one) - problem.objective(other)).abs() <= tolerance * size
    }

    /// The rates at which the first and the second objective change along a ray.
    fn slopes(&self, ray: &[f64]) -> (f64, f64) {
        let slope = |costs: &[f64]| total(costs.iter().zip(ray).map(|(cost, step)| cost * step));
        (slope(&self.problem.costs), slope(&self.second))
    }

    /// A θ between `low` and `high` with its answer, which is unbounded only if all of them are.
    ///
    /// A ray rules out every θ on one side of the θ at which it is level, so the next try is there.
    pub(super) fn first_answer(
        &self,
        (mut low, mut high): (f64, f64),
        monitor: &mut Monitor<'_>,
    ) -> (f64, CheckedAnswer) {
        let mut theta = 0.0_f64.clamp(low, high);
        loop {
            let found = answer(&self.at(theta), None, monitor);
            let CheckedAnswer::Unbounded { ray, .. } = &found else {
                return (theta, found);
            };
            let (first, second) = self.slopes(ray);
            let next = (-first / second).clamp(low, high);
            if second > 0.0 && next > theta && next.is_finite() {
                (low, theta) = (next, next);
            } else if second < 0.0 && next < theta && next.is_finite() {
                (high, theta) = (next, next);
            } else {
                return (theta, found);
            }
        }
    }

    /// Checks that a ray is level at θ, and improves the objective as θ goes on in `direction`.
    pub(super) fn check_turn(
        &self,
        (theta, direction): (f64, f64),
        ray: &[f64],
        unscale: impl Fn(&mut [f64]),
        tolerance: f64,
    ) -> Result<(), Fault> {
        let ray = check_ray(&self.at(direction * f64::INFINITY), ray, unscale)?;
        let (first, second) = self.slopes(&ray);
        let costs = self.problem.costs.iter().zip(&self.second).zip(&ray);
        let size: f64 = costs
            .map(|((c, d), step)| (c.abs() + (theta * d).abs()) * step.abs())
            .sum();
        let is_level = (first + theta * second).abs() <= tolerance * size;
        is_level.then_some(()).ok_or(Fault::Unconvincing)
    }
}

/// A sum, or zero if its terms cancel.
fn total(terms: impl IntoIterator<Item = f64>) -> f64 {
    let sum = Sum::of(terms.into_iter());
    if sum.value.abs() <= CANCELLATION * sum.size {
        0.0
    } else {
        sum.value
    }
}
