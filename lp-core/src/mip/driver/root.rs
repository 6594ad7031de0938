//! The root node: its LP, the first heuristics, and the decision to restart.

use std::sync::Arc;

use super::components::solve_components;
use super::root_cuts::Patience;
use crate::control::Limited;
use crate::mip::domain::{Inequality, Term};
use crate::mip::heuristics::Moment;
use crate::mip::relaxation::StoredBasis;
use crate::mip::settings::Feature;
use crate::mip::subproblem::{Context, NodeState};
use crate::mip::tree::{Stage, Tree, wants_restart};
use crate::problem::{Problem, Status};
use crate::sparse::MatrixBuilder;

/// A cut with more terms than this is not propagated.
const LONGEST_PROPAGATED: usize = 50;

#[derive(Default)]
pub(crate) struct Root {
    /// The objective of its LP before any cuts.
    pub(super) first_objective: f64,
    /// Its last dual proof, to whose right-hand side the cutoff is to be added.
    proof: Option<Inequality>,
    /// Its basis and its bound when the tree began.
    pub(super) left_at: Option<(Arc<StoredBasis>, f64)>,
}

impl Root {
    /// Works on the root, and opens the tree if that is not enough.
    pub(crate) fn solve(
        &mut self,
        cx: &mut Context,
        tree: &mut Tree,
        earlier_lp: u64,
    ) -> Limited<Stage> {
        // Fixing a component at one optimum may lose the planted one.
        let may_split = cx.allows(Feature::Components)
            && cx.allows(Feature::Presolve)
            && cx.task.settings.planted.is_none();
        if may_split && solve_components(cx)? && cx.propagate() {
            return Ok(Stage::Restart);
        } else if cx.propagate() {
            tree.methods.heuristics.run(cx, Moment::BeforeLp)?;
        }
        let start = cx.monitor.work;
        let mut state = self.bound(cx)?;
        cx.pools.effort.first_lp = earlier_lp.min(cx.monitor.work - start);
        self.first_objective = cx.node.lp.objective;
        for moment in [Moment::FirstLp, Moment::AfterCuts] {
            let cutoff = cx.cutoff();
            if state == NodeState::Fractional && !wants_restart(cx) {
                tree.methods.heuristics.run(cx, moment)?;
                state = self.bound(cx)?;
            }
            // Rounds that gained little beside the earlier ones may close much of a smaller gap.
            let (gap, gain) = (cx.cutoff() - cx.node.lp.objective, self.gain(cx));
            let is_worth_cutting = moment == Moment::FirstLp || cx.cutoff() < cutoff && gap < gain;
            if state == NodeState::Fractional && is_worth_cutting {
                state = self.cut(cx, &mut tree.methods, Patience::Short)?;
            }
        }
        cx.pools.effort.root = cx.work() - cx.pools.effort.heuristics;
        cx.node.solves = (0, 0);
        Ok(match state {
            NodeState::Closed => Stage::Complete,
            NodeState::Unbounded => Stage::Unbounded,
            _ if wants_restart(cx) => Stage::Restart,
            _ => {
                self.keep_rows(cx);
                tree.begin_at(cx.node.bound);
                Stage::Open
            }
        })
    }

    pub(super) fn bound(&mut self, cx: &mut Context) -> Limited<NodeState> {
        let state = cx.bound_node()?;
        cx.show_bound(cx.node.bound);
        if state == NodeState::Fractional && cx.allows(Feature::ReducedCostFixing) {
            self.proof = Some(cx.node.lp.proof.row.clone());
        }
        Ok(state)
    }

    /// How far cuts have raised the LP's objective.
    pub(super) fn gain(&self, cx: &Context) -> f64 {
        cx.node.lp.objective - self.first_objective
    }

    /// Leaves only the tight cuts in the LP, and lets the tree propagate them and the root's dual
    /// proof, which fixes more columns whenever the cutoff falls.
    fn keep_rows(&mut self, cx: &mut Context) {
        let lp = &mut cx.node.lp;
        lp.drop_cuts(0, 1, cx.monitor);
        let short = (lp.cuts()).filter(|cut| cut.indices.len() <= LONGEST_PROPAGATED);
        let cuts = short.map(|cut| Inequality {
            terms: (cut.line().entries().map(|(j, value)| Term::new(j, value))).collect(),
            rhs: cut.rhs,
        });
        (cx.node.domain).add_rows(&cuts.collect::<Vec<_>>(), self.proof.as_slice());
        self.left_at = Some((lp.store_basis(), cx.node.bound));
        self.thin_cuts(cx);
    }
}

/// The program within the bounds at the root, and with the tight cuts as rows if it `keeps_cuts`.
pub(crate) fn problem_to_restart(cx: &Context, keeps_cuts: bool) -> Problem<'static> {
    let mut problem = cx.program.restricted(cx.node.domain.global_limits());
    let mut rows = MatrixBuilder::after(cx.program.rows.borrowed());
    for (logical, cut) in (problem.columns() + problem.rows()..).zip(cx.node.lp.cuts()) {
        if keeps_cuts && cx.node.lp.engine.status(logical) != Status::Basic {
            rows.push_line((&cut.indices, &cut.values));
            problem.row_lower.to_mut().push(f64::NEG_INFINITY);
            problem.row_upper.to_mut().push(cut.rhs);
        }
    }
    problem.matrix = rows.finish().transposed(problem.columns());
    problem.into_owned()
}
