//! The state of one search, and the bounding of the node that it stands at.

use std::sync::Arc;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::Task;
use super::branching::Pseudocosts;
use super::census;
use super::cuts::Cutter;
use super::domain::{Bound, Domain, Inequality};
use super::doubt::Remedy;
use super::heuristics::Schedule;
use super::incumbent::Incumbent;
use super::planted::Planted;
use super::program::Program;
use super::relaxation::{LpStatus, Purpose, Relaxation, StoredBasis};
use super::settings::Feature;
use super::tree::{Symmetries, Tree};
use crate::control::{LimitReason, Monitor};

/// Where bounding leaves a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum NodeState {
    /// It holds nothing more that is worth finding.
    Closed,
    /// Its LP has an optimum with fractional integers.
    Fractional,
    /// Its LP does not settle it. It must be split into this bound and its negation.
    Doubtful(Bound),
    Unbounded,
}

/// Counted work, by what it went on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effort {
    /// The monitor's count when the search began.
    pub(super) start: u64,
    pub(super) root: u64,
    pub(super) first_lp: u64,
    pub(super) heuristics: u64,
    pub(super) strong_branching: u64,
    pub(super) separation: u64,
    /// The work that other threads have done on the tree, which the monitor does not count.
    pub(super) helpers: u64,
    /// The monitor's count, with that work, when the tree was last reviewed.
    pub(super) reviewed: u64,
    /// Rounds of cuts in the tree, and those of them that were worth keeping.
    pub(super) node_rounds: u32,
    pub(super) useful_rounds: u32,
    /// The LPs of nodes, and their iterations.
    pub(super) node_solves: u64,
    pub(super) node_iterations: u64,
}

#[derive(Clone)]
pub(super) struct Search<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) program: &'a Program,
    pub(super) domain: Domain,
    pub(super) lp: Relaxation<'a>,
    pub(super) incumbent: Incumbent<'a>,
    pub(super) cutter: Cutter,
    pub(super) pseudocosts: Pseudocosts,
    pub(super) schedule: Schedule,
    pub(super) tree: Tree,
    pub(super) symmetries: Symmetries,
    /// A proved lower bound on the objective at the present node.
    pub(super) bound: f64,
    /// The least bound of a node that was closed although the cutoff did not rule it out.
    pub(super) unresolved_bound: f64,
    /// No point that was given up before a restart has a lower objective.
    pub(super) earlier_bound: f64,
    /// The root's LP before its cuts.
    pub(super) first_objective: f64,
    /// Its bound after them.
    pub(super) root_bound: f64,
    /// Its last dual proof, to whose right-hand side the cutoff is to be added.
    pub(super) root_proof: Option<Inequality>,
    /// Its basis, until it has been cut again.
    pub(super) root_basis: Option<Arc<StoredBasis>>,
    pub(super) effort: Effort,
    pub(super) random: Xoshiro256PlusPlus,
    pub(super) planted: Option<Planted>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        program: &'a Program,
        incumbent: Incumbent<'a>,
        pseudocosts: Pseudocosts,
        monitor: &mut Monitor<'_>,
    ) -> Self {
        let effort = Effort {
            start: monitor.work,
            ..Effort::default()
        };
        let mut domain = Domain::new(program);
        if !task.settings.allows(Feature::Learning) {
            domain.disable_learning();
        }
        Self {
            task,
            program,
            domain,
            lp: Relaxation::new(program, monitor),
            incumbent,
            cutter: Cutter::new(program),
            pseudocosts,
            schedule: Schedule::default(),
            tree: Tree::new(program, task.settings),
            symmetries: Symmetries::default(),
            bound: f64::NEG_INFINITY,
            unresolved_bound: f64::INFINITY,
            earlier_bound: f64::INFINITY,
            first_objective: f64::NEG_INFINITY,
            root_bound: f64::NEG_INFINITY,
            root_proof: None,
            root_basis: None,
            effort,
            random: Xoshiro256PlusPlus::seed_from_u64(
                monitor.options.seed ^ monitor.work.rotate_left(32),
            ),
            planted: None,
        }
    }

    pub(super) fn allows(&self, feature: Feature) -> bool {
        self.task.settings.allows(feature)
    }

    /// The work of this search so far, its heuristics included.
    pub(super) fn work(&self, monitor: &Monitor<'_>) -> u64 {
        monitor.work - self.effort.start
    }

    /// Propagates, solves the LP and fixes by reduced costs, until none of them changes the rest.
    pub(super) fn bound_node(
        &mut self,
        monitor: &mut Monitor<'_>,
    ) -> Result<NodeState, LimitReason> {
        let held = self.holds_planted();
        let state = loop {
            self.domain.set_cutoff(self.incumbent.cutoff);
            if self.bound > self.incumbent.cutoff || !self.propagate() {
                self.check_planted("propagation", held, true);
                return Ok(NodeState::Closed);
            }
            let (cutoff, iterations) = (self.incumbent.cutoff, monitor.stats.iterations);
            let status = self
                .lp
                .solve(&mut self.domain, cutoff, Purpose::Node, monitor)?;
            self.effort.node_solves += 1;
            self.effort.node_iterations += monitor.stats.iterations - iterations;
            match status {
                LpStatus::Optimal => {}
                LpStatus::Empty => break NodeState::Closed,
                LpStatus::Unbounded if self.tree.is_at_root() && self.allows(Feature::Presolve) => {
                    break NodeState::Unbounded;
                }
                _ => break self.ask_referee(monitor)?,
            }
            let bound = self.lp.prove_bound(&self.domain, monitor);
            if bound == f64::NEG_INFINITY && self.lp.sharpen() {
                continue;
            }
            self.bound = self.bound.max(bound);
            self.lp.read_solution(&self.domain, monitor);
            if self.lp.fractional.is_empty() {
                break self.with_whole_point(monitor)?;
            } else if self.closes_by_lp(false, monitor) || !self.fix_by_reduced_costs() {
                break NodeState::Closed;
            } else if !self.domain.excludes(&self.lp.values) {
                break NodeState::Fractional;
            }
        };
        self.check_planted("the LP bound", held, state == NodeState::Closed);
        Ok(state)
    }

    /// Propagates, and learns from a failure.
    pub(super) fn propagate(&mut self) -> bool {
        let feasible = self.domain.propagate();
        if !feasible {
            self.domain.learn_from_conflict();
        }
        feasible
    }

    fn fix_by_reduced_costs(&mut self) -> bool {
        let (proof, cutoff) = (&self.lp.proof.row, self.incumbent.cutoff);
        if cutoff.is_infinite() || !self.allows(Feature::ReducedCostFixing) {
            return true;
        }
        let feasible = self.domain.apply_proof(&proof.terms, proof.rhs + cutoff);
        if !feasible {
            self.domain.learn_from_conflict();
        }
        feasible
    }

    /// Whether the bound from the LP's duals closes the node. Where it only just fails to, or the
    /// point `is_whole`, it is worked out again in doubled precision.
    pub(super) fn closes_by_lp(&mut self, is_whole: bool, monitor: &mut Monitor<'_>) -> bool {
        let is_near = self.lp.objective.max(self.bound) > self.incumbent.worthwhile;
        let could_close = is_near || is_whole && self.incumbent.best.is_some();
        if self.bound <= self.incumbent.cutoff && could_close && self.task.referee.is_some() {
            census::note(Remedy::PreciseBound);
            self.bound = self.bound.max(self.lp.precise_bound(&self.domain, monitor));
        }
        self.closes_by_bound()
    }

    /// Whether the node holds no point worth finding. What little it may hold stays in the bound.
    pub(super) fn closes_by_bound(&mut self) -> bool {
        let is_closed = self.bound > self.incumbent.worthwhile;
        if is_closed && self.bound <= self.incumbent.cutoff {
            self.give_up();
        }
        is_closed
    }

    /// Closes a node that may still hold a better point, so that the final bound answers for it.
    pub(super) fn give_up(&mut self) -> NodeState {
        self.unresolved_bound = self.unresolved_bound.min(self.bound);
        NodeState::Closed
    }

    /// The share of the integers that are fixed by these limits of the sides.
    pub(super) fn fixed_share(&self, limits: &[f64]) -> f64 {
        let is_fixed = |&column: &usize| limits[2 * column] == -limits[2 * column + 1];
        let fixed = self.program.integers().filter(is_fixed).count();
        fixed as f64 / self.program.integers.len().max(1) as f64
    }

    /// Runs `trip`, which may decide bounds and solve LPs, and then returns to the node as it was.
    /// The node's LP must be at its optimum.
    pub(super) fn excursion<T: Default>(
        &mut self,
        monitor: &mut Monitor<'_>,
        trip: impl FnOnce(&mut Self, &mut Monitor<'_>) -> Result<T, LimitReason>,
    ) -> Result<T, LimitReason> {
        self.lp.follow(&mut self.domain);
        if self.lp.engine.take_snapshot(monitor).is_err() {
            return monitor.poll().map(|()| T::default());
        }
        let level = self.domain.level();
        let solution = (
            self.lp.values.clone(),
            self.lp.fractional.clone(),
            self.lp.objective,
        );
        let result = trip(self, monitor);
        self.domain.backtrack(level);
        self.lp.engine.restore();
        self.lp.engine.drop_snapshot();
        (self.lp.values, self.lp.fractional, self.lp.objective) = solution;
        monitor.work += 4 * (self.lp.values.len() + self.lp.rows()) as u64
            + std::mem::take(&mut self.domain.work);
        result
    }
}
