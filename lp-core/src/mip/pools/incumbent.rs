//! The best point so far, the cutoff that follows from it, and the bound on what was given up.

use crate::control::{Limited, Monitor};
use crate::mip::census;
use crate::mip::presolve::Postsolve;
use crate::mip::program::Program;
use crate::mip::settings::Feature;
use crate::mip::task::{Point, Task, with_integers_fixed};
use crate::mip::tolerance::{floor, nearest};
use crate::sparse::DATA_ERROR;
use crate::verify::CheckedAnswer;

/// What became of a point that was offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PointStatus {
    /// The best point with these integers is known.
    Feasible,
    Infeasible,
    Undecided,
}

#[derive(Clone)]
pub(crate) struct Incumbent<'a> {
    task: &'a Task<'a>,
    program: &'a Program,
    /// What leads from the program back to the task's problem, first step first.
    postsolves: &'a [Postsolve],
    pub(crate) best: Option<Point>,
    /// The best point in the program's columns. After a restart it may not be feasible there.
    pub(crate) guide: Option<Vec<f64>>,
    /// Points with a higher objective than this may be discarded.
    pub(crate) cutoff: f64,
    /// The same or a little less. A point above this would be a negligible gain.
    pub(crate) worthwhile: f64,
    pub(crate) improvements: u32,
    /// The least bound of a node that was closed although the cutoff did not rule it out.
    pub(crate) unresolved_bound: f64,
    /// No point that was given up before a restart has a lower objective.
    pub(crate) earlier_bound: f64,
}

impl<'a> Incumbent<'a> {
    pub(crate) fn new(task: &'a Task<'a>, program: &'a Program, steps: &'a [Postsolve]) -> Self {
        Self {
            task,
            program,
            postsolves: steps,
            best: None,
            guide: None,
            cutoff: task.cutoff,
            worthwhile: task.cutoff,
            improvements: 0,
            unresolved_bound: f64::INFINITY,
            earlier_bound: f64::INFINITY,
        }
    }

    pub(crate) fn objective(&self) -> f64 {
        self.best
            .as_ref()
            .map_or(f64::INFINITY, |best| best.objective)
    }

    /// A point of the task's problem, in the program's columns.
    pub(crate) fn reduce(&self, values: &[f64]) -> Vec<f64> {
        let steps = self.postsolves.iter();
        steps.fold(values.to_vec(), |values, postsolve| {
            postsolve.reduce(&values)
        })
    }

    /// Takes a point that has been checked elsewhere, if it is better.
    pub(crate) fn adopt(&mut self, point: &Point) {
        if point.objective < self.objective() {
            self.guide = Some(self.reduce(&point.values));
            self.accept(point.clone());
        }
    }

    /// Takes in what another thread has found, and has given up.
    pub(crate) fn merge(&mut self, other: &Incumbent<'_>) {
        other.best.iter().for_each(|best| self.adopt(best));
        self.unresolved_bound = self.unresolved_bound.min(other.unresolved_bound);
    }

    /// Rounds a point of the program's integers, has it checked, and keeps it if it is better.
    pub(crate) fn offer(
        &mut self,
        values: &[f64],
        monitor: &mut Monitor<'_>,
    ) -> Limited<PointStatus> {
        let (program, mut values) = (self.program, values.to_vec());
        program
            .integers()
            .for_each(|column| values[column] = nearest(values[column]));
        monitor.work += 3 * program.size();
        if self.task.referee.is_none() && !program.satisfies_rows(&values) {
            return Ok(PointStatus::Infeasible);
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
                let fixed = with_integers_fixed(self.task.problem, self.task.integer, &restored);
                match fixed.map(|fixed| referee(&fixed, monitor)).transpose()? {
                    Some(CheckedAnswer::Optimal(optimum)) => Point {
                        objective: optimum.objective,
                        values: optimum.vertex.values.clone(),
                        checked: Some(optimum.into()),
                    },
                    Some(answer) if !answer.is_infeasible() => return Ok(PointStatus::Undecided),
                    _ => return Ok(PointStatus::Infeasible),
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
        Ok(PointStatus::Feasible)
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

    /// A bound on the whole problem, given one on the open nodes.
    pub(crate) fn proved_bound(&self, open: f64) -> f64 {
        let least = self.round_up(open.min(self.unresolved_bound).min(self.cutoff));
        least.min(self.earlier_bound).min(self.objective())
    }

    /// The least value that the objective can take, given that it is at least `bound`.
    pub(crate) fn round_up(&self, bound: f64) -> f64 {
        let constant = self.program.problem.constant;
        self.steps_near(bound).map_or(bound, |(step, error)| {
            bound.max(constant - step * floor((constant - bound + error) / step + 1e-4))
        })
    }
}
