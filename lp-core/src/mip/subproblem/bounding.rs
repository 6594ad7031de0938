//! Bounding a node: propagation, its LP, and reduced-cost fixing.

use super::Context;
use super::doubt::Remedy;
use crate::control::Limited;
use crate::mip::census;
use crate::mip::domain::Bound;
use crate::mip::pools::PointStatus;
use crate::mip::relaxation::{LpStatus, Purpose};
use crate::mip::settings::Feature;

/// Where bounding leaves a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NodeState {
    /// It holds nothing more that is worth finding.
    Closed,
    /// Its LP has an optimum with fractional integers.
    Fractional,
    /// Its LP does not settle it. It must be split into this bound and its negation.
    Doubtful(Bound),
    Unbounded,
}

impl Context<'_, '_, '_> {
    /// Propagates, solves the LP and fixes by reduced costs, until none of them changes the rest.
    pub(crate) fn bound_node(&mut self) -> Limited<NodeState> {
        let held = self.holds_planted();
        let state = loop {
            if self.node.bound > self.cutoff() || !self.propagate() {
                self.check_planted("propagation", held, true);
                return Ok(NodeState::Closed);
            }
            let iterations = self.monitor.stats.iterations;
            let status = self.solve_lp(Purpose::Node)?;
            self.node.solves.0 += 1;
            self.node.solves.1 += self.monitor.stats.iterations - iterations;
            match status {
                LpStatus::Optimal => {}
                LpStatus::Empty => break NodeState::Closed,
                LpStatus::Unbounded if !self.node.is_in_tree && self.allows(Feature::Presolve) => {
                    break NodeState::Unbounded;
                }
                _ => break self.ask_referee()?,
            }
            let node = &mut *self.node;
            let bound = node.lp.prove_bound(&node.domain, self.monitor);
            if bound == f64::NEG_INFINITY && node.lp.sharpen() {
                continue;
            }
            node.bound = node.bound.max(bound);
            if node.lp.fractional.is_empty() {
                break self.with_whole_point()?;
            } else if self.closes_by_lp(false) || !self.fix_by_reduced_costs() {
                break NodeState::Closed;
            } else if !self.node.domain.excludes(&self.node.lp.values) {
                break NodeState::Fractional;
            }
        };
        self.check_planted("the LP bound", held, state == NodeState::Closed);
        Ok(state)
    }

    /// Propagates with the present cutoff, and learns from a failure.
    pub(crate) fn propagate(&mut self) -> bool {
        self.node.domain.set_cutoff(self.cutoff());
        self.node.domain.propagate() || self.node.domain.learn_from_conflict()
    }

    pub(crate) fn solve_lp(&mut self, purpose: Purpose) -> Limited<LpStatus> {
        let (cutoff, node) = (self.cutoff(), &mut *self.node);
        (node.lp).solve(&mut node.domain, cutoff, purpose, self.monitor)
    }

    pub(crate) fn offer_lp_point(&mut self) -> Limited<PointStatus> {
        (self.pools.incumbent).offer(&self.node.lp.values, self.monitor)
    }

    fn fix_by_reduced_costs(&mut self) -> bool {
        let (cutoff, proof) = (self.cutoff(), &self.node.lp.proof.row);
        cutoff.is_infinite()
            || !self.allows(Feature::ReducedCostFixing)
            || (self.node.domain).apply_proof(&proof.terms, proof.rhs + cutoff)
            || self.node.domain.learn_from_conflict()
    }

    /// Whether the bound from the LP's duals closes the node. Where it only just fails to, or the
    /// point `is_whole`, it is worked out again in doubled precision.
    pub(super) fn closes_by_lp(&mut self, is_whole: bool) -> bool {
        let (node, incumbent) = (&mut *self.node, &self.pools.incumbent);
        let is_near = node.lp.objective.max(node.bound) > incumbent.worthwhile;
        let could_close = is_near || is_whole && incumbent.best.is_some();
        if node.bound <= incumbent.cutoff && could_close && self.task.referee.is_some() {
            census::note(Remedy::PreciseBound);
            node.bound = (node.bound).max(node.lp.precise_bound(&node.domain, self.monitor));
        }
        self.closes_by_bound()
    }

    /// Whether the node holds no point worth finding. What little it may hold stays in the bound.
    pub(super) fn closes_by_bound(&mut self) -> bool {
        let is_closed = self.node.bound > self.pools.incumbent.worthwhile;
        if is_closed && self.node.bound <= self.cutoff() {
            self.give_up();
        }
        is_closed
    }

    /// Closes a node that may still hold a better point, so that the final bound answers for it.
    pub(super) fn give_up(&mut self) -> NodeState {
        let incumbent = &mut self.pools.incumbent;
        incumbent.unresolved_bound = incumbent.unresolved_bound.min(self.node.bound);
        NodeState::Closed
    }
}
