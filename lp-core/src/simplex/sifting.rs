//! Sifting (Bixby, Gregory, Lustig, Marsten and Shanno, 1992): the partial pricing of the 1988
//! paper's section 5.
//!
//! The simplex method runs on a compact problem made of a working set of columns, with the others
//! held at their bounds. Between rounds every column is priced and the most promising join. Columns
//! are dropped only after the objective has strictly improved, so in a stall the set only grows,
//! and the rounds must end.

use std::borrow::Cow;

use crate::control::Monitor;
use crate::problem::tolerance::Tolerances;
use crate::problem::{Problem, Status, Vertex};
use crate::simplex::crash::resting_statuses;
use crate::simplex::plan::{Opening, Plan};
use crate::simplex::pricing::{Shortlist, jitters};
use crate::simplex::state::{Tableau, value_at};
use crate::simplex::{SimplexHalt, SimplexProof, SimplexRun};
use crate::sparse::dot;

/// With no PDHG estimate, the costs break the many ties of phase 1.
const COST_WEIGHTS: [f64; 2] = [0.01, 0.0];

/// A PDHG estimate is a better guide than the prices of a degenerate basis, which swing wildly.
const ESTIMATE_WEIGHTS: [f64; 2] = [10.0; 2];

/// How much the norms are varied, so that ties do not all go to neighbouring columns.
const NORM_SPREAD: f64 = 0.01;

/// Lets that variation order the columns whose merit is zero.
const IDLE_MERIT: f32 = 1e-6;

/// How many columns off the basis a round takes. An iteration costs in proportion to this, and
/// pricing between rounds in proportion to the columns over this, whence the square root.
pub(super) fn batch_size(problem: &Problem<'_>) -> usize {
    problem.rows() / 2 + 3 * problem.columns().isqrt()
}

/// Whether a working set would be a small enough part of the problem to pay.
pub(super) fn is_wide(problem: &Problem<'_>) -> bool {
    problem.columns() > 6 * (problem.rows() + batch_size(problem))
}

pub(super) struct Sifting<'a> {
    problem: &'a Problem<'a>,
    /// The whole problem's vertex.
    vertex: Vertex,
    /// The columns in the set, in order.
    members: Vec<u32>,
    /// The members that are never dropped, in order.
    permanent: Vec<u32>,
    /// A guess at the optimal reduced costs, and its weight beside the current ones in phase 1
    /// and in phase 2. It orders the columns that gain.
    guide: Cow<'a, [f64]>,
    guide_weights: [f64; 2],
    /// One over each column's norm, varied a little.
    inverse_norms: Vec<f32>,
    shortlist: Shortlist,
    /// How the next round begins.
    opening: Opening,
    /// The least infeasibility and objective that a round has ended with.
    best: (f64, f64),
}

impl<'a> Sifting<'a> {
    /// A set of the cheapest columns, each on the bound where it rests.
    pub(super) fn cheapest(problem: &'a Problem<'a>, seed: u64) -> Self {
        let mut set = Self::new(problem, resting_statuses(problem), seed);
        let first = Shortlist::new(2 * batch_size(problem));
        let later = std::mem::replace(&mut set.shortlist, first);
        set.price(true, true, 0.0);
        set.renew(true);
        set.shortlist = later;
        set
    }

    /// A set of the given columns, for good, with every column on the given bound.
    pub(super) fn guided(
        problem: &'a Problem<'a>,
        statuses: Vec<Status>,
        members: Vec<u32>,
        guide: Vec<f64>,
        seed: u64,
    ) -> Self {
        Self {
            permanent: members.clone(),
            members,
            guide: guide.into(),
            guide_weights: ESTIMATE_WEIGHTS,
            ..Self::new(problem, statuses, seed)
        }
    }

    fn new(problem: &'a Problem<'a>, column_status: Vec<Status>, seed: u64) -> Self {
        let bounds = problem.column_lower.iter().zip(problem.column_upper.iter());
        let values = bounds
            .zip(&column_status)
            .map(|((&lower, &upper), &status)| value_at(status, lower, upper))
            .collect();
        let inverse_norms = problem
            .matrix
            .each_line()
            .zip(jitters(NORM_SPREAD, seed))
            .map(|((_, entries), jitter)| {
                let square: f64 = entries.iter().map(|entry| entry * entry).sum();
                1.0 / (((1.0 + square) * jitter) as f32).sqrt()
            });
        Self {
            problem,
            vertex: Vertex {
                values,
                duals: vec![0.0; problem.rows()],
                column_status,
                row_status: vec![Status::Basic; problem.rows()],
            },
            members: Vec::new(),
            permanent: Vec::new(),
            guide: Cow::Borrowed(&problem.costs),
            guide_weights: COST_WEIGHTS,
            inverse_norms: inverse_norms.collect(),
            shortlist: Shortlist::new(batch_size(problem)),
            opening: Opening::Primal,
            best: (f64::INFINITY, f64::INFINITY),
        }
    }

    /// Takes its first basis from a tableau for [`Self::part`].
    pub(super) fn start(&mut self, mut tableau: Tableau, opening: Opening) {
        self.absorb(&tableau.vertex());
        self.opening = opening;
    }

    /// Runs rounds until the whole problem is decided or the run is halted.
    pub(super) fn solve(
        &mut self,
        tolerances: Tolerances,
        monitor: &mut Monitor<'_>,
    ) -> SimplexRun {
        let constant = monitor.constant;
        // A round stops early, to take in better columns, only while rounds are making progress.
        let mut improved = self.permanent.is_empty();
        let mut outcome = loop {
            let part = self.part();
            monitor.constant = constant + part.constant / monitor.objective_scale;
            let mut tableau = Tableau::new(&part, self.statuses());
            let mut plan = Plan::new(std::mem::replace(&mut self.opening, Opening::Primal));
            plan.pause_after =
                improved.then(|| monitor.stats.iterations + batch_size(self.problem) as u64);
            let mut outcome = plan.solve(&mut tableau, tolerances, monitor);
            self.absorb(&outcome.vertex);
            if let Ok(SimplexProof::Infeasible(multipliers)) = &outcome.ending {
                self.vertex.duals.clone_from(multipliers);
            }
            if !matches!(
                outcome.ending,
                Ok(SimplexProof::Optimal | SimplexProof::Infeasible(_)) | Err(SimplexHalt::Paused)
            ) {
                break outcome;
            }
            let standing = if outcome.feasible {
                (0.0, tableau.objective() + part.constant)
            } else {
                (tableau.total_infeasibility(), f64::INFINITY)
            };
            improved = standing < self.best;
            self.best = if improved { standing } else { self.best };
            let largest_gain = self.price(outcome.feasible, improved, tolerances.dual);
            monitor.work += (self.problem.matrix.nonzeros() + 5 * self.problem.columns()) as u64;
            if outcome.ending.is_ok() && largest_gain <= tolerances.dual {
                outcome.rough |= largest_gain > tolerances.tightened().dual;
                break outcome;
            }
            self.renew(improved);
            if let Err(halt) = monitor.permit() {
                outcome.ending = Err(halt);
                break outcome;
            }
        };
        monitor.constant = constant;
        if let Ok(SimplexProof::Unbounded(ray)) = &mut outcome.ending {
            let components = std::mem::replace(ray, vec![0.0; self.problem.columns()]);
            self.members
                .iter()
                .zip(components)
                .for_each(|(&column, component)| ray[column as usize] = component);
        }
        SimplexRun {
            vertex: self.vertex.clone(),
            ..outcome
        }
    }

    /// The problem in the members alone. Its constant is what the other columns cost.
    pub(super) fn part(&self) -> Problem<'static> {
        let problem = self.problem;
        let (mut row_lower, mut row_upper) =
            (problem.row_lower.to_vec(), problem.row_upper.to_vec());
        let mut constant = 0.0;
        for (column, &value) in self.vertex.values.iter().enumerate() {
            if value != 0.0 && self.members.binary_search(&(column as u32)).is_err() {
                constant += problem.costs[column] * value;
                for (row, coefficient) in problem.matrix.entries(column) {
                    row_lower[row] -= coefficient * value;
                    row_upper[row] -= coefficient * value;
                }
            }
        }
        let of_members = |all: &[f64]| {
            self.members
                .iter()
                .map(|&column| all[column as usize])
                .collect()
        };
        Problem {
            matrix: problem.matrix.select(&self.members),
            costs: of_members(&problem.costs),
            constant,
            column_lower: of_members(&problem.column_lower),
            column_upper: of_members(&problem.column_upper),
            row_lower: row_lower.into(),
            row_upper: row_upper.into(),
        }
    }

    fn statuses(&self) -> impl Iterator<Item = Status> {
        let columns = self
            .members
            .iter()
            .map(|&column| self.vertex.column_status[column as usize]);
        columns.chain(self.vertex.row_status.iter().copied())
    }

    /// Takes in the vertex of the members' problem.
    fn absorb(&mut self, part: &Vertex) {
        for (place, &column) in self.members.iter().enumerate() {
            let (column, status) = (column as usize, part.column_status[place]);
            let on_bound = value_at(
                status,
                self.problem.column_lower[column],
                self.problem.column_upper[column],
            );
            self.vertex.values[column] = if status == Status::Basic {
                part.values[place]
            } else {
                on_bound
            };
            self.vertex.column_status[column] = status;
        }
        self.vertex.duals.clone_from(&part.duals);
        self.vertex.row_status.clone_from(&part.row_status);
    }

    /// Shortlists the most promising columns, members among them only if they `may_drop`. Returns
    /// the largest gain of a column outside the set.
    fn price(&mut self, feasible: bool, may_drop: bool, tolerance: f64) -> f64 {
        let Problem {
            matrix,
            costs,
            column_lower,
            column_upper,
            ..
        } = self.problem;
        let (duals, statuses) = (&self.vertex.duals[..], &self.vertex.column_status[..]);
        let (costs, lower, upper) = (&costs[..], &column_lower[..], &column_upper[..]);
        let (weight, guide_weight) = (
            f64::from(u8::from(feasible)),
            self.guide_weights[usize::from(feasible)],
        );
        let guide = &self.guide[..];
        let mut members = self.members.iter().copied().peekable();
        let mut largest_gain = 0.0;
        for (column, line) in matrix.each_line().enumerate() {
            let reduced_cost = weight * costs[column] - dot(line, duals);
            let is_member = members.next_if_eq(&(column as u32)).is_some();
            let direction = match statuses[column] {
                Status::Basic => continue,
                Status::Lower => 1.0,
                Status::Upper => -1.0,
                Status::Zero => -reduced_cost.signum(),
            };
            let gain = -direction * reduced_cost;
            let merit = (gain - guide_weight * direction * guide[column]) as f32
                * self.inverse_norms[column];
            // A column that gains ranks above every column that does not, even if its merit overflowed.
            let merit = match gain > tolerance {
                true if merit > 0.0 => 1.0 + merit,
                true => (1.0 / (1.0 - merit)).max(f32::MIN_POSITIVE),
                false => merit.min(0.0) - IDLE_MERIT * self.inverse_norms[column],
            };
            if (merit > self.shortlist.threshold || gain > largest_gain)
                && lower[column] < upper[column]
            {
                if !is_member && gain > largest_gain {
                    largest_gain = gain;
                }
                if !is_member || may_drop && self.permanent.binary_search(&(column as u32)).is_err()
                {
                    self.shortlist.offer(column, merit);
                }
            }
        }
        largest_gain
    }

    /// Makes the shortlisted columns members, in place of those off the basis if they `may_drop`.
    fn renew(&mut self, may_drop: bool) {
        if may_drop {
            self.members
                .retain(|&column| self.vertex.column_status[column as usize] == Status::Basic);
        }
        self.members
            .extend(self.shortlist.take().chain(self.permanent.iter().copied()));
        self.members.sort_unstable();
        self.members.dedup();
    }
}
