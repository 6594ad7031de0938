//! The node that a search stands at: a domain with its LP.

mod bounding;
mod doubt;
mod planted;

pub(super) use bounding::NodeState;
#[cfg(test)]
pub(super) use doubt::Remedy;

use super::domain::Domain;
use super::pools::Pools;
use super::program::Program;
use super::relaxation::Relaxation;
use super::settings::Feature;
use super::task::Task;
use crate::control::{Limited, Monitor};

#[derive(Clone)]
pub(super) struct Subproblem<'a> {
    pub(super) domain: Domain,
    pub(super) lp: Relaxation<'a>,
    /// A proved lower bound on its objective.
    pub(super) bound: f64,
    /// False while the root is worked on for the first time.
    pub(super) is_in_tree: bool,
    /// How many LPs of nodes have been solved, and in how many iterations.
    pub(super) solves: (u64, u64),
}

/// A subproblem with the pools and the monitor. No cut, branching rule or heuristic is handed more.
pub(super) struct Context<'c, 'a, 'm> {
    pub(super) task: &'a Task<'a>,
    pub(super) program: &'a Program,
    pub(super) node: &'c mut Subproblem<'a>,
    pub(super) pools: &'c mut Pools<'a>,
    pub(super) monitor: &'c mut Monitor<'m>,
}

/// What a subproblem returns to after an excursion: its level and its LP's solution.
pub(super) struct Mark(usize, (Vec<f64>, Vec<u32>, f64));

impl<'a> Subproblem<'a> {
    pub(super) fn root(task: &Task<'_>, program: &'a Program, monitor: &mut Monitor<'_>) -> Self {
        let mut domain = Domain::new(program);
        if !task.settings.allows(Feature::Learning) {
            domain.disable_learning();
        }
        Self {
            domain,
            lp: Relaxation::new(program, monitor),
            bound: f64::NEG_INFINITY,
            is_in_tree: false,
            solves: (0, 0),
        }
    }

    /// Begins an excursion, which may decide bounds and solve LPs. The LP must be at its optimum.
    /// `None` if it could not be returned to.
    pub(super) fn mark(&mut self, monitor: &mut Monitor<'_>) -> Limited<Option<Mark>> {
        let lp = &mut self.lp;
        lp.follow(&mut self.domain);
        if lp.engine.take_snapshot(monitor).is_err() {
            return monitor.poll().map(|()| None);
        }
        let solution = (lp.values.clone(), lp.fractional.clone(), lp.objective);
        Ok(Some(Mark(self.domain.level(), solution)))
    }

    /// Ends an excursion.
    pub(super) fn return_to(&mut self, Mark(level, solution): Mark, monitor: &mut Monitor<'_>) {
        self.domain.backtrack(level);
        self.lp.engine.restore();
        self.lp.engine.drop_snapshot();
        (self.lp.values, self.lp.fractional, self.lp.objective) = solution;
        monitor.work += 4 * (self.lp.values.len() + self.lp.rows()) as u64
            + std::mem::take(&mut self.domain.work);
    }
}

impl Context<'_, '_, '_> {
    pub(super) fn allows(&self, feature: Feature) -> bool {
        self.task.settings.allows(feature)
    }

    /// Points with a higher objective than this may be discarded.
    pub(super) fn cutoff(&self) -> f64 {
        self.pools.incumbent.cutoff
    }

    /// The work of this search so far, its heuristics included.
    pub(super) fn work(&self) -> u64 {
        self.monitor.work - self.pools.effort.start
    }

    /// The same without the root and the heuristics.
    pub(super) fn tree_work(&self) -> u64 {
        let effort = self.pools.effort;
        self.work().saturating_sub(effort.root + effort.heuristics)
    }

    /// Tells the monitor that no open node has an objective below `bound`.
    pub(super) fn show_bound(&mut self, bound: f64) {
        if self.task.depth == 0 {
            let proved = self.pools.incumbent.proved_bound(bound);
            self.monitor.show_bound(proved);
        }
    }
}
