//! The walk from breakpoint to breakpoint, in one direction of θ.
//!
//! The reduced costs c̄ + θd̄ say how far θ can go before one of them changes sign. There, the
//! variables whose reduced costs are zero span the optimal face, and the best vertex of that face
//! for d is the optimum just beyond. Finding it is an ordinary run of the simplex method, so ties
//! and degenerate pivots are met by the column rule, and θ moves on strictly.

use super::objectives::Objectives;
use super::rates::{CostRow, Rates};
use crate::control::Monitor;
use crate::problem::tolerance::{SWEEP_LEAPS, Tolerances};
use crate::problem::{Status, Vertex};
use crate::scale::Scaling;
use crate::simplex::{SimplexHalt, SimplexProof, Tableau, solve_on_face};
use crate::solve::{answer, confirm};
use crate::sparse::Sum;
use crate::verify::{Accuracy, CheckedAnswer, Fault, Optimum, check_optimum, check_point};

/// One face is enough at each θ, unless rounding leaves the next basis a little short of optimal.
const MOST_FACES_AT_ONE_THETA: u32 = 20;

/// Where a walk went.
#[derive(Debug, Default)]
pub(super) struct Path {
    /// The θ up to which each vertex is optimal, beginning with the one that the walk began at.
    pub(super) ends: Vec<f64>,
    /// The vertices after that first one.
    pub(super) points: Vec<Vec<f64>>,
    /// Whether the objective is unbounded beyond the last end.
    pub(super) unbounded: bool,
}

pub(super) struct Walk<'a, 'options> {
    objectives: &'a Objectives<'a>,
    monitor: &'a mut Monitor<'options>,
    /// Its objective factor is that of the costs last loaded.
    scaling: Scaling,
    tableau: Tableau,
    /// The checks use these, and the walk itself tighter ones.
    asked: Tolerances,
    theta: f64,
    /// Multiplies the leaps. It grows while they find no new vertex, so that θ cannot creep for ever.
    stride: f64,
}

type Step<T> = Result<T, Box<CheckedAnswer>>;

impl<'a, 'options> Walk<'a, 'options> {
    /// Stands at `theta`, where these statuses are optimal.
    pub(super) fn new(
        objectives: &'a Objectives<'a>,
        theta: f64,
        statuses: &[Status],
        monitor: &'a mut Monitor<'options>,
    ) -> Self {
        let problem = &objectives.problem;
        let scaling = if monitor.options.scaling {
            Scaling::choose(problem, &monitor.deadline)
        } else {
            Scaling::none(problem)
        };
        Self {
            tableau: Tableau::new(&scaling.apply(problem), statuses.iter().copied()),
            asked: monitor.options.tolerances(),
            objectives,
            monitor,
            scaling,
            theta,
            stride: 1.0,
        }
    }

    /// Walks until θ reaches `goal` or the objective turns unbounded. Every vertex is verified at
    /// both ends of its range, which by convexity vouches for all that lies between.
    pub(super) fn to(mut self, goal: f64) -> Step<Path> {
        let direction = (goal - self.theta).signum();
        self.tableau
            .refactorize(self.monitor)
            .map_err(|halt| self.halted(halt))?;
        let mut point = self.verified_point()?;
        let (mut path, mut faces) = (Path::default(), 0);
        loop {
            let (theta, rates) = (self.theta, self.rates());
            let next = rates.next_breakpoint(theta, goal, direction);
            let held = next.map(|next| rates.off_face(next));
            self.theta = next.unwrap_or(goal);
            if self.theta != theta {
                self.verified_point()?;
                faces = 0;
            }
            let Some(held) = held else { break };
            faces += 1;
            if faces > MOST_FACES_AT_ONE_THETA {
                return Err(abandoned(
                    "rounding kept the sweep from passing a breakpoint",
                ));
            }
            let breakpoint = self.theta;
            let Some(reached) = self.pass_breakpoint(&held, &point, goal, direction)? else {
                path.unbounded = true;
                break;
            };
            if self.theta != breakpoint {
                faces = 0;
                self.stride *= 4.0;
            }
            if self.differ(&point, &reached) && self.objectives.gains(&point, &reached, direction) {
                path.ends.push(breakpoint);
                path.points.push(reached.clone());
                (point, self.stride) = (reached, 1.0);
            }
        }
        path.ends.push(self.theta);
        Ok(path)
    }

    /// Goes from `point` to the vertex that is optimal just beyond the current θ, if there is one.
    fn pass_breakpoint(
        &mut self,
        held: &[usize],
        point: &[f64],
        goal: f64,
        direction: f64,
    ) -> Step<Option<Vec<f64>>> {
        let variables = &self.tableau.variables;
        let before: Vec<Status> = (0..variables.len())
            .map(|variable| variables.status(variable))
            .collect();
        let failure = match self.cross_face(held, direction) {
            Err(failure) if matches!(*failure, CheckedAnswer::Numerical(_)) => failure,
            result => return result,
        };

        // Breakpoints that all but coincide have ill-conditioned bases between them. A full solve
        // a little further on steps over those, and its vertex will do if it is optimal here too.
        self.monitor.stats.recoveries += 1;
        let (objectives, tolerance) = (self.objectives, self.asked.dual);
        let size = |costs: &[f64]| typical_size(costs.iter().copied()).unwrap_or(1.0);
        let unit = self.stride
            * (self.theta.abs() + size(&objectives.problem.costs) / size(&objectives.second));
        for share in SWEEP_LEAPS {
            let further =
                self.theta + direction * (share * tolerance * unit).min((goal - self.theta).abs());
            match answer(
                &objectives.normalized_at(further),
                Some(before.clone()),
                self.monitor,
            ) {
                CheckedAnswer::Optimal(Optimum { vertex, .. })
                    if objectives.ties(point, &vertex.values, self.theta, tolerance) =>
                {
                    self.tableau = Tableau::new(
                        &self.scaling.apply(&objectives.problem),
                        vertex.statuses().into_iter(),
                    );
                    self.tableau
                        .refactorize(self.monitor)
                        .map_err(|halt| self.halted(halt))?;
                    self.theta = further;
                    return Ok(Some(vertex.values));
                }
                CheckedAnswer::Unbounded { ray, .. }
                    if objectives
                        .check_turn((self.theta, direction), &ray, |_| {}, tolerance)
                        .is_ok() =>
                {
                    return Ok(None);
                }
                limit @ CheckedAnswer::Limit { .. } => return Err(Box::new(limit)),
                _ => {}
            }
        }
        Err(failure)
    }

    fn cross_face(&mut self, held: &[usize], direction: f64) -> Step<Option<Vec<f64>>> {
        self.load(&self.objectives.at(direction * f64::INFINITY).costs);
        self.monitor.objective_scale = direction * self.scaling.objective;
        self.monitor.constant = self.objectives.second_constant;
        match solve_on_face(
            &mut self.tableau,
            held,
            self.asked.tightened(),
            self.monitor,
        ) {
            Ok(SimplexProof::Optimal) => self.verified_point().map(Some),
            Ok(SimplexProof::Unbounded(ray)) => {
                let unscale = |ray: &mut [f64]| self.scaling.unscale_columns(ray);
                let checked = self.objectives.check_turn(
                    (self.theta, direction),
                    &ray,
                    unscale,
                    self.asked.dual,
                );
                checked.map(|()| None).map_err(numerical)
            }
            Ok(SimplexProof::Infeasible(_)) => {
                Err(abandoned("the sweep lost feasibility to rounding"))
            }
            Err(halt) => Err(self.halted(halt)),
        }
    }

    /// Gives the tableau these costs, divided by their typical size, which it returns.
    fn load(&mut self, costs: &[f64]) -> f64 {
        let scaled = costs
            .iter()
            .zip(&self.scaling.columns)
            .map(|(cost, factor)| cost * factor);
        let unit = typical_size(scaled.clone());
        self.scaling.objective = unit.map_or(1.0, f64::recip);
        for (slot, cost) in self.tableau.variables.costs.iter_mut().zip(scaled) {
            *slot = cost * self.scaling.objective;
        }
        unit.unwrap_or(0.0)
    }

    fn rates(&mut self) -> Rates<'_> {
        let objectives = self.objectives;
        let [first, second] = [&objectives.problem.costs[..], &objectives.second].map(|costs| {
            let unit = self.load(costs);
            CostRow::price(&mut self.tableau, unit)
        });
        Rates {
            tableau: &self.tableau,
            first,
            second,
            tolerance: self.asked.tightened().dual,
        }
    }

    fn vertex(&mut self) -> Vertex {
        let mut vertex = self.tableau.vertex();
        self.scaling.unscale(&mut vertex);
        vertex
    }

    /// The current point, once it has passed as an optimum at the current θ.
    fn verified_point(&mut self) -> Step<Vec<f64>> {
        let problem = self.objectives.normalized_at(self.theta);
        self.load(&problem.costs);
        self.tableau.price_objective();
        match check_optimum(&problem, self.vertex(), self.asked) {
            Ok(optimum) if optimum.accuracy == Accuracy::Unproved => {
                // The point stands if the proved optimum is no better and no worse.
                let (values, found) = (optimum.vertex.values.clone(), optimum.objective);
                let terms = problem
                    .costs
                    .iter()
                    .zip(&values)
                    .map(|(cost, value)| cost * value);
                let allowed = self.asked.dual * Sum::of(terms).size;
                match confirm(
                    &problem,
                    CheckedAnswer::Optimal(optimum),
                    Vec::new(),
                    self.monitor,
                ) {
                    CheckedAnswer::Optimal(proved)
                        if (proved.objective - found).abs() <= allowed =>
                    {
                        Ok(values)
                    }
                    limit @ CheckedAnswer::Limit { .. } => Err(Box::new(limit)),
                    _ => Err(numerical(Fault::Unconvincing)),
                }
            }
            Ok(optimum) => Ok(optimum.vertex.values),
            Err((fault, _)) => Err(numerical(fault)),
        }
    }

    fn differ(&self, old: &[f64], new: &[f64]) -> bool {
        let tolerance = self.asked.tightened().primal;
        let mut columns = old.iter().zip(new).zip(&self.scaling.columns);
        columns.any(|((old, new), unit)| (old - new).abs() > tolerance * (unit + old.abs()))
    }

    fn halted(&mut self, halt: SimplexHalt) -> Box<CheckedAnswer> {
        let SimplexHalt::Limit(reason) = halt else {
            return abandoned("the sweep's basis lost its accuracy");
        };
        let (problem, mut vertex) = (&self.objectives.problem, self.vertex());
        Box::new(CheckedAnswer::Limit {
            reason,
            feasible: check_point(problem, &mut vertex.values, self.asked.primal).is_ok(),
            vertex,
        })
    }
}

fn numerical(fault: Fault) -> Box<CheckedAnswer> {
    Box::new(CheckedAnswer::Numerical(fault))
}

fn abandoned(cause: &'static str) -> Box<CheckedAnswer> {
    numerical(Fault::Abandoned(cause))
}

/// A power of two near the geometric mean of the numbers that are not zero.
fn typical_size(numbers: impl Iterator<Item = f64>) -> Option<f64> {
    let exponents = numbers
        .filter(|number| number.is_normal())
        .map(|number| number.abs().to_bits() >> 52);
    let (sum, count) = exponents.fold((0_u64, 0), |(sum, count), exponent| {
        (sum + exponent, count + 1)
    });
    sum.checked_div(count)
        .map(|exponent| f64::from_bits(exponent << 52))
}
