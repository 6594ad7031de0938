//! Branch and bound (Land and Doig, 1960).

mod exchange;
mod node;
mod orbital_fixing;
mod parallel;
mod queue;
mod review;
mod selection;

use std::sync::Arc;

pub(super) use orbital_fixing::Symmetries;
pub(super) use selection::Tree;

use super::branching::Choice;
use super::cutting::NODE_CUT_AGE;
use super::domain::Bound;
use super::heuristics::Moment;
use super::root::Stage;
use super::search::{NodeState, Search};
use super::tolerance::floor;
use crate::control::{LimitReason, Monitor};
use node::{Node, Path};

impl Search<'_> {
    /// Searches the tree below the solved root.
    pub(super) fn solve_tree(&mut self, monitor: &mut Monitor<'_>) -> Result<Stage, LimitReason> {
        self.tree.begin_at(self.bound);
        // Threads meet by counted work, so a search with a limit on that has none.
        let threads = if self.task.depth == 0 && self.task.work_limit == u64::MAX {
            monitor.options.search.thread_count()
        } else {
            1
        };
        if threads > 1 {
            return self.solve_in_parallel(threads, monitor);
        }
        self.explore(self.task.node_limit, self.task.work_limit, true, monitor)
    }

    /// Processes nodes until none is left, or their count or the monitor's work reaches its limit.
    /// Only a search that `has_all_nodes` knows the bound, and may restart.
    fn explore(
        &mut self,
        node_limit: u64,
        work_limit: u64,
        has_all_nodes: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Stage, LimitReason> {
        while !self.domain.is_exhausted {
            if has_all_nodes {
                self.show_bound(self.tree.least_bound(), monitor);
            }
            let is_new_plunge = !self.tree.continues_plunge(self.incumbent.cutoff);
            if self.tree.len() == 0 {
                break;
            } else if self.tree.nodes >= node_limit || monitor.work >= work_limit {
                return Ok(Stage::Open);
            } else if is_new_plunge && has_all_nodes {
                match self.review(monitor)? {
                    Stage::Open => {}
                    stage => return Ok(stage),
                }
            } else if is_new_plunge && self.domain.wants_root() {
                self.return_to_root();
            }
            let Some(node) = self.tree.select() else {
                break;
            };
            if let Err(reason) = monitor
                .poll()
                .and_then(|()| self.process(&node, is_new_plunge, monitor))
            {
                self.tree.queue.push(node);
                return Err(reason);
            }
        }
        Ok(Stage::Complete)
    }

    /// Moves to a node, bounds it, and closes or splits it.
    fn process(
        &mut self,
        node: &Node,
        is_new_plunge: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), LimitReason> {
        self.tree.nodes += 1;
        monitor.stats.nodes += u64::from(self.task.depth == 0 && node.path.is_some());
        let mut state = self.enter(node, is_new_plunge, monitor)?;
        if state == NodeState::Fractional {
            state = self.improve(is_new_plunge, monitor)?;
        }
        loop {
            let choice = match state {
                NodeState::Closed => None,
                NodeState::Fractional => Some(self.choose_branching(monitor)?),
                NodeState::Doubtful(first) => Some(Choice::Branch {
                    first,
                    gains: [0.0; 2],
                }),
                NodeState::Unbounded => unreachable!("only the root says so"),
            };
            match choice {
                None => self.tree.leaves += 1,
                Some(Choice::Branch { first, gains }) => self.branch(first, gains, monitor),
                Some(Choice::Tighten(bound)) => {
                    match self.tree.applied.last() {
                        None => self.domain.assume(bound),
                        last => _ = self.descend(Path::extend(last, bound, false)),
                    }
                    state = self.bound_node(monitor)?;
                    continue;
                }
            }
            return Ok(());
        }
    }

    /// Gives the domain and the LP a node's bounds, bounds it, and notes what its branching did.
    fn enter(
        &mut self,
        node: &Node,
        is_new_plunge: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<NodeState, LimitReason> {
        let applied = &self.tree.applied;
        let is_applied = |path: &Arc<Path>| {
            applied
                .get(path.len as usize - 1)
                .is_some_and(|link| Arc::ptr_eq(link, path))
        };
        let links = std::iter::successors(node.path.as_ref(), |path| path.parent.as_ref());
        let missing: Vec<&Arc<Path>> = links.take_while(|path| !is_applied(path)).collect();
        let level = node.path.as_ref().map_or(0, |path| path.len as usize) - missing.len();
        let is_child = level == applied.len() && missing.len() <= 1;
        self.domain.backtrack(level);
        self.tree.applied.truncate(level);
        self.domain.set_cutoff(self.incumbent.cutoff);
        self.bound = node.bound;
        let held =
            self.holds_planted() && self.planted_satisfies(missing.iter().map(|path| path.bound));
        let feasible = missing
            .into_iter()
            .rev()
            .all(|path| self.descend(Arc::clone(path)));
        let inferences = self.domain.consequences().len();
        self.check_planted("propagation", held, !feasible);
        let state = if feasible {
            self.fix_orbits(monitor);
            if is_new_plunge {
                self.lp
                    .drop_cuts(NODE_CUT_AGE, 1 + self.lp.rows() / 20, monitor);
            }
            if let Some(basis) = node.basis.as_ref().filter(|_| !is_child) {
                self.lp.load_basis(basis, monitor);
            }
            self.bound_node(monitor)?
        } else {
            self.domain.learn_from_conflict();
            NodeState::Closed
        };
        if let Some(path) = &node.path {
            let side = path.bound.side;
            self.pseudocosts
                .note_trial(side, inferences, state == NodeState::Closed);
            if state == NodeState::Fractional {
                let gain = self.lp.objective - node.parent_objective;
                self.pseudocosts
                    .note_gain(side, gain, f64::from(node.distance));
            }
        }
        Ok(state)
    }

    /// Adds one link to the path that the domain stands at. Returns false if no point is left.
    fn descend(&mut self, path: Arc<Path>) -> bool {
        let bound = path.bound;
        self.tree.applied.push(path);
        self.domain.decide(bound)
    }

    /// Applies what has been learnt for the whole tree. Returns false if no point is left.
    fn return_to_root(&mut self) -> bool {
        self.domain.backtrack(0);
        self.tree.applied.clear();
        self.domain.set_cutoff(self.incumbent.cutoff);
        let is_open = self.domain.propagate();
        self.check_planted("global propagation", false, false);
        is_open
    }

    /// Spends on cuts and heuristics what their budgets allow.
    fn improve(
        &mut self,
        is_new_plunge: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<NodeState, LimitReason> {
        self.lp.age_cuts();
        if is_new_plunge
            && let state @ (NodeState::Closed | NodeState::Doubtful(_)) = self.cut_node(monitor)?
        {
            return Ok(state);
        }
        let cutoff = self.incumbent.cutoff;
        self.run_heuristics(
            if is_new_plunge {
                Moment::NewPlunge
            } else {
                Moment::Node
            },
            monitor,
        )?;
        if self.incumbent.cutoff < cutoff || self.domain.level() == 0 {
            return self.bound_node(monitor);
        }
        Ok(NodeState::Fractional)
    }

    /// Opens both children, with `first` to be processed next.
    fn branch(&mut self, first: Bound, gains: [f64; 2], monitor: &mut Monitor<'_>) {
        let least_gain = |&column: &u32| {
            let value = self.lp.values[column as usize];
            let [up, down] = self
                .pseudocosts
                .gains(column as usize, value - floor(value));
            up.min(down)
        };
        let others = self
            .lp
            .fractional
            .iter()
            .filter(|&&column| column as usize != first.column());
        let rest: f64 = others.map(least_gain).sum();
        let basis = Some(self.lp.store_basis());
        monitor.work += 500 + 3 * (self.lp.values.len() + self.lp.rows()) as u64;
        for (bound, gain) in [(first.negated(), gains[1]), (first, gains[0])] {
            self.tree.stack.push(Node {
                path: Some(Path::extend(self.tree.applied.last(), bound, true)),
                bound: self.bound,
                estimate: self.bound + 0.5 * (gain + rest),
                parent_objective: self.lp.objective,
                basis: basis.clone(),
                distance: bound.violation(&self.lp.values) as f32,
            });
        }
    }

    /// Tells the monitor that no open node has an objective below `bound`.
    pub(super) fn show_bound(&self, bound: f64, monitor: &mut Monitor<'_>) {
        if self.task.depth == 0 {
            monitor.show_bound(self.proved_bound(bound));
        }
    }

    /// A bound on the whole problem, given one on the open nodes.
    fn proved_bound(&self, open: f64) -> f64 {
        let least = open.min(self.unresolved_bound).min(self.incumbent.cutoff);
        let bound = self.incumbent.round_up(least).min(self.earlier_bound);
        bound.min(self.incumbent.objective())
    }
}
