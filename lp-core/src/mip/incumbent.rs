//! The best point so far, and the cutoff that follows from it.

use std::sync::Arc;

use super::presolve::Postsolve;
use super::program::Program;
use super::settings::Feature;
use super::tolerance::{IMPROVEMENT, RELATIVE_IMPROVEMENT, floor, nearest};
use super::{Ruling, Task};
use crate::control::LimitReason;
use crate::problem::Problem;
use crate::simplex::Monitor;
use crate::sparse::{rising, sort_by_rank};
use crate::verify::Optimum;

/// A feasible point of the problem that a search was given.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub(crate) objective: f64,
    pub(crate) values: Vec<f64>,
    /// What the referee made of it, if the search has one.
    pub(crate) checked: Option<Arc<Optimum>>,
}

/// How much better than the best point another must be, to be worth finding.
#[derive(Clone, Copy, Debug)]
pub(super) struct Margin {
    /// A share of the objective without its `constant`.
    pub(super) gap: f64,
    constant: f64,
    /// A typical cost, or 1 if that is less.
    pub(super) unit: f64,
}

impl Margin {
    pub(super) fn new(problem: &Problem<'_>, gap: f64) -> Self {
        let mut sizes: Vec<f64> = problem
            .costs
            .iter()
            .map(|cost| cost.abs())
            .filter(|&size| size > 0.0)
            .collect();
        sort_by_rank(&mut sizes, |&size| rising(size));
        let unit = sizes.get(sizes.len() / 4).map_or(1.0, |size| size.min(1.0));
        Self {
            gap,
            constant: problem.constant,
            unit,
        }
    }

    pub(super) fn no_coarser_than(self, other: Self) -> Self {
        Self {
            unit: self.unit.min(other.unit),
            ..self
        }
    }

    /// The part that the gap accepts. It is a hair short, so that rounding cannot exceed the gap.
    pub(super) fn accepted(self, objective: f64) -> f64 {
        (1.0 - 1e-10) * self.gap.min(1.0) * (objective - self.constant).abs()
    }

    pub(super) fn at(self, objective: f64) -> f64 {
        let noise =
            RELATIVE_IMPROVEMENT * (objective - self.constant).abs() + 1e-15 * objective.abs();
        // A bound that meets the gap exactly must close its node.
        ((1.0 + 1e-9) * self.accepted(objective))
            .max(noise)
            .max(IMPROVEMENT * self.unit)
    }
}

/// What became of a point that was offered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verdict {
    /// With these integers, this is the best objective.
    Feasible(f64),
    Infeasible,
    Undecided,
}

#[derive(Clone)]
pub(super) struct Incumbent<'a> {
    task: &'a Task<'a>,
    program: &'a Program,
    /// What leads from the program back to the task's problem, first step first.
    postsolves: &'a [Postsolve],
    pub(super) best: Option<Point>,
    /// The best point in the program's columns. After a restart it may not be feasible there.
    pub(super) guide: Option<Vec<f64>>,
    /// Only points with an objective up to this are worth finding.
    pub(super) cutoff: f64,
    pub(super) improvements: u32,
}

impl<'a> Incumbent<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        program: &'a Program,
        postsolves: &'a [Postsolve],
    ) -> Self {
        Self {
            task,
            program,
            postsolves,
            best: None,
            guide: None,
            cutoff: task.cutoff,
            improvements: 0,
        }
    }

    pub(super) fn objective(&self) -> f64 {
        self.best
            .as_ref()
            .map_or(f64::INFINITY, |best| best.objective)
    }

    /// A point of the task's problem, in the program's columns.
    pub(super) fn reduce(&self, values: &[f64]) -> Vec<f64> {
        let steps = self.postsolves.iter();
        steps.fold(values.to_vec(), |values, postsolve| {
            postsolve.reduce(&values)
        })
    }

    /// Takes a point that has been checked elsewhere, if it is better.
    pub(super) fn adopt(&mut self, point: &Point) {
        if point.objective < self.objective() {
            self.guide = Some(self.reduce(&point.values));
            self.accept(point.clone());
        }
    }

    /// Rounds a point of the program's integers, has it checked, and keeps it if it is better.
    pub(super) fn offer(
        &mut self,
        values: &[f64],
        monitor: &mut Monitor<'_>,
    ) -> Result<Verdict, LimitReason> {
        let (program, mut values) = (self.program, values.to_vec());
        program
            .integers()
            .for_each(|column| values[column] = nearest(values[column]));
        monitor.work += 3 * program.size();
        if self.task.referee.is_none() && !program.satisfies_rows(&values) {
            return Ok(Verdict::Infeasible);
        }
        let steps = self.postsolves.iter().rev();
        let restored = steps.fold(values.clone(), |values, postsolve| {
            postsolve.restore(&values)
        });
        let point = match self
            .task
            .referee
            .map(|referee| referee(&restored, monitor))
            .transpose()?
        {
            None => Point {
                objective: program.problem.objective(&values),
                values: restored,
                checked: None,
            },
            Some(Ruling::Feasible(optimum)) => Point::checked(optimum),
            Some(Ruling::Infeasible) => return Ok(Verdict::Infeasible),
            Some(Ruling::Undecided) => return Ok(Verdict::Undecided),
        };
        let objective = point.objective;
        if objective < self.objective() {
            if self.task.depth == 0 {
                monitor.show_best(objective);
            }
            self.improvements += u32::from(objective <= self.cutoff);
            self.guide = Some(values);
            self.accept(point);
        }
        Ok(Verdict::Feasible(objective))
    }

    fn accept(&mut self, point: Point) {
        let (objective, margin) = (point.objective, self.task.margin.at(point.objective));
        let cutoff = match self.step() {
            // The next value that the objective can take, and a little for the LP's tolerance.
            Some(step) => {
                let constant = self.program.problem.constant;
                constant + step * (floor((objective - margin - constant) / step) + 5e-4)
            }
            _ => objective - margin,
        };
        self.cutoff = self.cutoff.min(cutoff);
        self.best = Some(point);
    }

    fn step(&self) -> Option<f64> {
        self.program
            .objective_step
            .filter(|_| self.task.settings.allows(Feature::WholeObjective))
    }

    /// The least value that the objective can take, given that it is at least `bound`.
    pub(super) fn round_up(&self, bound: f64) -> f64 {
        let constant = self.program.problem.constant;
        match self.step() {
            Some(step) if bound.is_finite() => {
                bound.max(constant - step * floor((constant - bound) / step + 1e-4))
            }
            _ => bound,
        }
    }
}

impl Point {
    pub(super) fn checked(optimum: Box<Optimum>) -> Self {
        Self {
            objective: optimum.objective,
            values: optimum.vertex.values.clone(),
            checked: Some(optimum.into()),
        }
    }
}
