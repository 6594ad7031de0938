//! The best point so far, and the cutoff that follows from it.

use std::sync::Arc;

use super::Task;
use super::census;
use super::presolve::Postsolve;
use super::program::Program;
use super::referee::{Ruling, with_integers_fixed};
use super::settings::Feature;
use super::tolerance::{floor, nearest};
use crate::control::{LimitReason, Monitor};
use crate::problem::Problem;
use crate::sparse::DATA_ERROR;
use crate::verify::Optimum;

/// A feasible point of the problem that a search was given.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub(crate) objective: f64,
    pub(crate) values: Vec<f64>,
    /// What the referee made of it, if the search has one.
    pub(crate) checked: Option<Arc<Optimum>>,
}

/// What became of a point that was offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The best point with these integers is known.
    Feasible,
    Infeasible,
    Undecided,
}

#[derive(Clone)]
pub(super) struct Incumbent<'a> {
    task: &'a Task<'a>,
    /// The task's problem, and which of its columns are integers.
    original: (&'a Problem<'a>, &'a [bool]),
    program: &'a Program,
    /// What leads from the program back to the task's problem, first step first.
    postsolves: &'a [Postsolve],
    pub(super) best: Option<Point>,
    /// The best point in the program's columns. After a restart it may not be feasible there.
    pub(super) guide: Option<Vec<f64>>,
    /// Points with a higher objective than this may be discarded.
    pub(super) cutoff: f64,
    /// The same or a little less. A point above this would be a negligible gain.
    pub(super) worthwhile: f64,
    pub(super) improvements: u32,
}

impl<'a> Incumbent<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        original: (&'a Problem<'a>, &'a [bool]),
        program: &'a Program,
        postsolves: &'a [Postsolve],
    ) -> Self {
        Self {
            task,
            original,
            program,
            postsolves,
            best: None,
            guide: None,
            cutoff: task.cutoff,
            worthwhile: task.cutoff,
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
        let point = match self.task.referee {
            None => Point {
                objective: program.problem.objective(&values),
                values: restored,
                checked: None,
            },
            Some(referee) => {
                let (problem, integer) = self.original;
                let fixed = with_integers_fixed(problem, integer, &restored);
                match fixed.map(|fixed| referee(&fixed, monitor)).transpose()? {
                    Some(Ruling::Optimal(optimum)) => Point::checked(optimum),
                    Some(Ruling::Infeasible) | None => return Ok(Verdict::Infeasible),
                    Some(Ruling::Unbounded | Ruling::Undecided) => return Ok(Verdict::Undecided),
                }
            }
        };
        let objective = point.objective;
        if objective < self.objective() {
            if self.task.depth == 0 {
                monitor.show_point(objective, &point.values);
            }
            self.improvements += u32::from(objective <= self.worthwhile);
            self.guide = Some(values);
            self.accept(point);
        }
        Ok(Verdict::Feasible)
    }

    fn accept(&mut self, point: Point) {
        let (objective, margin) = (point.objective, self.task.margin);
        let negligible = margin.negligible(objective);
        let cutoff = match self.steps_near(objective) {
            // The next value that the objective can take, and more than rounding could add to that.
            Some((step, error)) => {
                census::note(Feature::WholeObjective);
                let constant = self.program.problem.constant;
                let wanted = margin.below(objective, negligible.max(2.0 * error).min(0.5 * step));
                constant + step * (floor((wanted - constant) / step) + 5e-4) + 2.0 * error
            }
            None => margin.below(objective, margin.resolution(objective)),
        };
        self.cutoff = self.cutoff.min(cutoff);
        self.worthwhile = match self.steps_near(objective) {
            Some(_) => self.cutoff,
            None => self.cutoff.min(objective - negligible),
        };
        self.best = Some(point);
    }

    /// The step between the values that the objective can take, and the error of such a value near
    /// `objective`. `None` if there is no step, or the error would hide it.
    fn steps_near(&self, objective: f64) -> Option<(f64, f64)> {
        let error = DATA_ERROR * (objective.abs() + self.program.problem.constant.abs());
        let is_usable =
            |&step: &f64| step > 8.0 * error && self.task.settings.allows(Feature::WholeObjective);
        let step = self.program.objective_step.filter(is_usable)?;
        Some((step, error))
    }

    /// The least value that the objective can take, given that it is at least `bound`.
    pub(super) fn round_up(&self, bound: f64) -> f64 {
        let constant = self.program.problem.constant;
        self.steps_near(bound).map_or(bound, |(step, error)| {
            bound.max(constant - step * floor((constant - bound + error) / step + 1e-4))
        })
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
