//! The root node: its LP, the first heuristics, and the decision to restart.

use super::cutting::Patience;
use super::domain::{Inequality, Term};
use super::heuristics::Moment;
use super::relaxation::Cut;
use super::search::{NodeState, Search};
use super::settings::Feature;
use crate::control::{LimitReason, Monitor};
use crate::problem::{Problem, Status};
use crate::sparse::MatrixBuilder;

/// The search presolves again once this share of the integers is fixed.
const RESTART_SHARE: f64 = 0.2;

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
        let earlier_lp = std::mem::take(&mut self.effort.first_lp);
        // Fixing a component at one optimum may lose the planted one.
        let may_split = self.allows(Feature::Components)
            && self.allows(Feature::Presolve)
            && self.planted.is_none();
        if may_split && self.solve_components(monitor)? && self.propagate() {
            return Ok(Stage::Restart);
        }
        self.domain.set_cutoff(self.incumbent.cutoff);
        if self.propagate() {
            self.run_heuristics(Moment::BeforeLp, monitor)?;
        }
        let start = monitor.work;
        let mut state = self.bound_root(monitor)?;
        self.effort.first_lp = earlier_lp.min(monitor.work - start);
        self.first_objective = self.lp.objective;
        for moment in [Moment::FirstLp, Moment::AfterCuts] {
            let cutoff = self.incumbent.cutoff;
            if state == NodeState::Fractional && !self.wants_restart() {
                self.run_heuristics(moment, monitor)?;
                state = self.bound_root(monitor)?;
            }
            // Rounds that gained little beside the earlier ones may close much of a smaller gap.
            let gap = self.incumbent.cutoff - self.lp.objective;
            let has_narrowed =
                self.incumbent.cutoff < cutoff && gap < self.lp.objective - self.first_objective;
            if moment == Moment::FirstLp || has_narrowed {
                state = self.cut_root(state, Patience::Short, monitor)?;
            }
        }
        self.effort.root = self.work(monitor) - self.effort.heuristics;
        (self.effort.node_solves, self.effort.node_iterations) = (0, 0);
        Ok(match state {
            NodeState::Closed => Stage::Complete,
            NodeState::Unbounded => Stage::Unbounded,
            _ if self.wants_restart() => Stage::Restart,
            _ => {
                self.keep_root_rows(monitor);
                Stage::Open
            }
        })
    }

    pub(super) fn bound_root(
        &mut self,
        monitor: &mut Monitor<'_>,
    ) -> Result<NodeState, LimitReason> {
        let state = self.bound_node(monitor)?;
        self.show_bound(self.bound, monitor);
        if state == NodeState::Fractional && self.allows(Feature::ReducedCostFixing) {
            self.root_proof = Some(self.lp.proof.row.clone());
        }
        Ok(state)
    }

    pub(super) fn may_restart(&self) -> bool {
        self.allows(Feature::Restarts) && self.allows(Feature::Presolve)
    }

    pub(super) fn wants_restart(&self) -> bool {
        self.may_restart() && self.fixed_share(self.domain.global_limits()) >= RESTART_SHARE
    }

    /// Leaves only the tight cuts in the LP, and lets the tree propagate them and the root's dual
    /// proof, which fixes more columns whenever the cutoff falls.
    fn keep_root_rows(&mut self, monitor: &mut Monitor<'_>) {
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
        self.domain.add_rows(&cuts, self.root_proof.as_slice());
        self.effort.separation = 0;
        (self.root_basis, self.root_bound) = (Some(self.lp.store_basis()), self.bound);
        self.thin_root_cuts(monitor);
    }

    /// The program within the bounds at the root, and with the tight cuts as rows if it `keeps_cuts`.
    pub(super) fn problem_to_restart(&self, keeps_cuts: bool) -> Problem<'static> {
        let mut problem = self.program.restricted(self.domain.global_limits());
        let mut rows = MatrixBuilder::after(self.program.rows.borrowed());
        let logicals = self.program.columns() + self.program.problem.rows()..;
        for (logical, cut) in logicals.zip(self.lp.cuts()) {
            if keeps_cuts && self.lp.engine.status(logical) != Status::Basic {
                rows.push_line((&cut.indices, &cut.values));
                problem.row_lower.to_mut().push(f64::NEG_INFINITY);
                problem.row_upper.to_mut().push(cut.rhs);
            }
        }

        problem.matrix = rows.finish().transposed(problem.columns());
        problem.into_owned()
    }
}
