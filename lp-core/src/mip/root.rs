//! The root node: rounds of cuts, the first heuristics, and the decision to restart.

use super::domain::{Inequality, Term};
use super::heuristics::Moment;
use super::relaxation::Cut;
use super::search::{NodeState, Search};
use super::settings::Feature;
use crate::control::LimitReason;
use crate::problem::Problem;
use crate::simplex::Monitor;
use crate::sparse::Matrix;

/// The search presolves again once this share of the integers is fixed.
const RESTART_SHARE: f64 = 0.2;

/// Cutting stops after this many rounds in a row that each gain little.
const MOST_IDLE_ROUNDS: u32 = 3;

/// A round gains little if it adds less than this share to what cuts have gained so far.
const LITTLE_GAIN: f64 = 0.01;

const MOST_ROUNDS: u32 = 60;

/// A cut leaves the LP when it has been slack for this many rounds.
const CUT_AGE: u32 = 2;

/// A cut with more terms than this is not propagated.
const LONGEST_PROPAGATED: usize = 50;

/// How a search, or its root, ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// Nothing is left that beats the cutoff.
    Complete,
    /// So much is fixed that presolving again will pay.
    Restart,
    /// The relaxation has no optimum.
    Unbounded,
    /// There is more to search.
    Open,
}

impl Search<'_> {
    pub(super) fn solve_root(&mut self, monitor: &mut Monitor<'_>) -> Result<Stage, LimitReason> {
        self.domain.set_cutoff(self.incumbent.cutoff);
        if self.propagate() {
            self.run_heuristics(Moment::BeforeLp, monitor)?;
        }
        let mut state = self.bound_root(monitor)?;
        for moment in [Moment::FirstLp, Moment::AfterCuts] {
            if state == NodeState::Fractional && !self.wants_restart() {
                self.run_heuristics(moment, monitor)?;
                state = self.bound_root(monitor)?;
            }
            if moment == Moment::FirstLp {
                state = self.cut_root(state, monitor)?;
            }
        }
        self.effort.root = self.work(monitor) - self.effort.heuristics;
        (self.effort.node_solves, self.effort.node_iterations) = (0, 0);
        Ok(match state {
            NodeState::Closed => Stage::Complete,
            NodeState::Unbounded => Stage::Unbounded,
            _ if self.wants_restart() => Stage::Restart,
            _ => {
                self.keep_root_rows(state, monitor);
                Stage::Open
            }
        })
    }

    fn bound_root(&mut self, monitor: &mut Monitor<'_>) -> Result<NodeState, LimitReason> {
        let state = self.bound_node(monitor)?;
        self.show_bound(self.bound, monitor);
        Ok(state)
    }

    pub(super) fn wants_restart(&self) -> bool {
        self.allows(Feature::Restarts)
            && self.allows(Feature::Presolve)
            && self.fixed_share() >= RESTART_SHARE
    }

    /// Adds rounds of cuts while they raise the bound.
    fn cut_root(
        &mut self,
        mut state: NodeState,
        monitor: &mut Monitor<'_>,
    ) -> Result<NodeState, LimitReason> {
        let first = self.lp.objective;
        let (mut idle_rounds, mut fewest_fractional) = (0, usize::MAX);
        let most_rounds = if self.task.depth == 0 {
            MOST_ROUNDS
        } else {
            MOST_ROUNDS / 10
        };
        for round in 0..most_rounds {
            if state != NodeState::Fractional
                || idle_rounds == MOST_IDLE_ROUNDS
                || !self.allows(Feature::Cuts)
                || monitor.work > self.task.work_limit
                || self.wants_restart()
            {
                break;
            }
            let before = self.lp.objective;
            fewest_fractional = fewest_fractional.min(self.lp.fractional.len());
            self.lp.age_cuts();
            let effort = 300_000 + 40 * self.program.size();
            let added = self.separate(effort, CUT_AGE, monitor)?;
            state = self.bound_root(monitor)?;
            let gain = self.lp.objective - before;
            let gained = gain > LITTLE_GAIN * (self.lp.objective - first)
                && gain > 1e-7 * before.abs().max(self.task.margin.unit);
            idle_rounds = match gained || 5 * self.lp.fractional.len() < 4 * fewest_fractional {
                _ if !added => MOST_IDLE_ROUNDS,
                true => 0,
                false => idle_rounds + 1,
            };
            if state == NodeState::Fractional && round % 3 == 2 {
                self.run_heuristics(Moment::BetweenCuts, monitor)?;
                state = self.bound_root(monitor)?;
            }
        }
        Ok(state)
    }

    /// One round of separation, with each separator given this `effort`, or of the pool alone if
    /// that is zero. Cuts of the given `age` make room. Returns whether the LP has new cuts.
    pub(super) fn separate(
        &mut self,
        effort: u64,
        age: u32,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, LimitReason> {
        let (start, held) = (monitor.work, self.holds_planted());
        if effort > 0 {
            let context = (self.program, self.task.settings);
            self.cutter
                .separate(context, &mut self.domain, &mut self.lp, effort, monitor)?;
            self.check_planted("separation", held, false);
        }
        let most = 100 + self.program.problem.rows() / 2;
        let cuts = self
            .cutter
            .select(&self.domain, &self.lp.values, most, monitor);
        let added = !cuts.is_empty();
        if added {
            self.lp.drop_cuts(age, 1, monitor);
            self.lp.add_cuts(cuts, monitor);
        }
        self.effort.separation += monitor.work - start;
        Ok(added)
    }

    /// Leaves only the tight cuts in the LP, and lets the tree propagate them and the root's dual
    /// proof, which fixes more columns whenever the cutoff falls.
    fn keep_root_rows(&mut self, state: NodeState, monitor: &mut Monitor<'_>) {
        self.lp.drop_cuts(0, 1, monitor);
        let inequality = |cut: &Cut| Inequality {
            terms: cut
                .line()
                .entries()
                .map(|(column, value)| Term::new(column, value))
                .collect(),
            rhs: cut.rhs,
        };
        let short = self
            .lp
            .cuts()
            .filter(|cut| cut.indices.len() <= LONGEST_PROPAGATED);
        let cuts: Vec<Inequality> = short.map(|cut| inequality(cut)).collect();
        let has_proof = state == NodeState::Fractional && self.allows(Feature::ReducedCostFixing);
        self.domain.add_rows(
            &cuts,
            has_proof.then(|| self.lp.proof.row.clone()).as_slice(),
        );
        self.effort.separation = 0;
    }

    /// The program within the domain's bounds, sharing its matrix.
    pub(super) fn restricted(&self) -> Problem<'_> {
        let mut problem = self.program.problem.borrowed();
        let (lower, upper) = (problem.column_lower.to_mut(), problem.column_upper.to_mut());
        for column in 0..lower.len() {
            if self.program.whole[column] || self.domain.is_fixed(column) {
                (lower[column], upper[column]) =
                    (self.domain.lower(column), self.domain.upper(column));
            }
        }
        problem
    }

    /// [`Self::restricted`], with the cuts that are tight as rows.
    pub(super) fn restricted_with_cuts(&self) -> Problem<'static> {
        let (mut problem, rows) = (self.restricted(), &self.program.rows);
        let (mut starts, mut indices, mut values) = (
            rows.starts.to_vec(),
            rows.indices.to_vec(),
            rows.values.to_vec(),
        );
        let logicals = self.program.columns() + self.program.problem.rows()..;
        for (logical, cut) in logicals.zip(self.lp.cuts()) {
            if self.lp.engine.status(logical) != crate::problem::Status::Basic {
                indices.extend_from_slice(&cut.indices);
                values.extend_from_slice(&cut.values);
                starts.push(indices.len() as u32);
                problem.row_lower.to_mut().push(f64::NEG_INFINITY);
                problem.row_upper.to_mut().push(cut.rhs);
            }
        }
        let rows = Matrix {
            starts: starts.into(),
            indices: indices.into(),
            values: values.into(),
        };
        problem.matrix = rows.transposed(problem.columns());
        problem.into_owned()
    }
}
