//! The parametric method of Gass and Saaty: every optimum of c + θd as θ runs over an interval.

mod curve;
mod objectives;
mod rates;
mod walk;

pub use curve::{Segment, Sweep};

use crate::control::{Monitor, Options};
use crate::model::{Bounds, Evaluate, Expression, InvalidModel, Model};
use crate::solution::SolveError;
use crate::solve::minimizing;
use crate::verify::CheckedAnswer;
use objectives::Objectives;
use walk::{Path, Walk};

impl Model {
    /// Optimises `objective + θ × second`, in the model's own sense, for every θ in `interval`,
    /// which may be unlimited on either side. One pass finds each breakpoint and its vertex.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let mut model = Model::new();
    /// let [coal, gas, wind] = [(); 3].map(|()| model.add_variable(0..=60));
    /// model.add_constraint((coal + gas + wind).geq(100));
    /// model.minimize(30 * coal + 50 * gas + 90 * wind);
    ///
    /// // θ is a price on emissions.
    /// let sweep = model.sweep(coal + 0.5 * gas, 0..)?;
    /// assert_eq!(sweep.breakpoints().collect::<Vec<_>>(), [40.0, 60.0, 80.0]);
    /// assert_eq!(sweep.at(70.0).unwrap().value(wind), 40.0);
    /// # Ok::<(), lp_core::SolveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Model::solve`]. The error is [`SolveError::Unbounded`] only if the objective is
    /// unbounded for every θ in the interval; otherwise the [`Sweep`] says where it turns so. An
    /// empty interval, or a mistake in `second`, is a [`SolveError::InvalidModel`].
    pub fn sweep(
        &self,
        second: impl Into<Expression>,
        interval: impl Bounds,
    ) -> Result<Sweep, SolveError> {
        self.sweep_with(second, interval, &Options::default())
    }

    /// [`Model::sweep`] with options. Their limits apply to the whole sweep. After the first
    /// solve, a progress callback sees the second objective.
    ///
    /// # Errors
    ///
    /// As [`Model::sweep`], and [`SolveError::Limit`] with the point that the sweep had reached.
    pub fn sweep_with(
        &self,
        second: impl Into<Expression>,
        interval: impl Bounds,
        options: &Options,
    ) -> Result<Sweep, SolveError> {
        let interval = interval.definition();
        self.sweep_between(&second.into(), (interval.lower, interval.upper), options)
    }

    fn sweep_between(
        &self,
        second: &Expression,
        (low, high): (f64, f64),
        options: &Options,
    ) -> Result<Sweep, SolveError> {
        let (mut monitor, sign) = (Monitor::new(options), self.sense().sign());
        monitor.sense = sign;
        let problem = minimizing(self.arrays()?, self.sense());
        if self.integrality().is_some() {
            let message = "`sweep` needs a continuous model, and this one has integer variables: \
                           sweep `model.relaxed()` instead";
            return Err(InvalidModel::new(message.to_owned()).into());
        }
        let (costs, constant) = self.dense_costs(second, "sweep")?;
        if !(low <= high && low < f64::INFINITY && high > f64::NEG_INFINITY) {
            let message = format!("`sweep` was given an interval with no θ in it: {low} to {high}");
            return Err(InvalidModel::new(message).into());
        }
        let objectives = Objectives {
            problem,
            second: costs.iter().map(|cost| sign * cost).collect(),
            second_constant: sign * constant,
        };

        let labels = self.labels();
        for theta in [low, high] {
            labels.check_helper_costs(|column| match objectives.second[column] {
                0.0 => 0.0,
                second => objectives.problem.costs[column] + theta * second,
            })?;
        }

        let (theta, start) = match objectives.first_answer((low, high), &mut monitor) {
            (theta, CheckedAnswer::Optimal(optimum)) => (theta + 0.0, optimum.vertex),
            (_, other) => return Err(self.failure(other, &objectives.problem, &monitor)),
        };
        let mut walk = |goal: f64| {
            if goal == theta {
                return Ok(Path {
                    ends: vec![theta],
                    ..Path::default()
                });
            }
            let path = Walk::new(&objectives, theta, &start.statuses(), &mut monitor).to(goal);
            path.map_err(|answer| self.failure(*answer, &objectives.problem, &monitor))
        };
        let (down, up) = (walk(low)?, walk(high)?);

        let turn = |path: &Path| path.ends.last().copied().filter(|_| path.unbounded);
        let (unbounded_below, unbounded_above) = (turn(&down), turn(&up));
        let ends: Vec<f64> = down.ends.into_iter().rev().chain(up.ends).collect();
        let points = (down.points.into_iter().rev())
            .chain([start.values])
            .chain(up.points)
            .map(|values| labels.settled(&objectives.problem, values));
        let segment = |(values, ends): (Vec<f64>, &[f64])| Segment {
            labels: labels.clone(),
            from: ends[0],
            to: ends[1],
            first_objective: sign * objectives.problem.objective(&values) + 0.0,
            second_objective: second.evaluate(&labels, &values) + 0.0,
            values,
        };
        let mut segments: Vec<Segment> = points.zip(ends.windows(2)).map(segment).collect();
        // A vertex that is optimal at one θ alone adds nothing to its neighbours.
        if ends.first() == ends.last() {
            segments.truncate(1);
        } else {
            segments.retain(|segment| segment.from < segment.to);
        }
        Ok(Sweep {
            segments,
            unbounded_below,
            unbounded_above,
            stats: monitor.finished_stats(),
        })
    }
}
