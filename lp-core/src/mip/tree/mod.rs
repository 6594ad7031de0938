//! Branch and bound (Land and Doig, 1960).

mod exchange;
mod node;
mod open_nodes;
mod parallel;
mod queue;
mod review;

use std::sync::Arc;

pub(super) use review::{may_restart, wants_restart};

use super::branching::{Brancher, Choice};
use super::cuts::{Cutter, NODE_CUT_AGE};
use super::domain::Bound;
use super::heuristics::{Heuristics, Moment, SubSearch};
use super::subproblem::{Context, NodeState};
use super::symmetry::Symmetries;
use super::tolerance::floor;
use crate::control::Limited;
use node::{Node, Path};
use open_nodes::OpenNodes;
use review::Reviews;

/// Symmetry is sought when the tree has this many nodes, so that a small one never pays for it.
const NODES_BEFORE_SYMMETRY: u64 = 10;

/// Where the work on a root or a tree stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// Nothing is left that beats the cutoff.
    Complete,
    /// So much is fixed that presolving again will pay.
    Restart,
    /// The relaxation has no optimum.
    Unbounded,
    /// The tree gains so little that more cuts at the root may do better. It says so only once.
    Slow,
    /// There is more to search.
    Open,
}

/// The methods that the root and the tree call on, each with its own record.
#[derive(Clone)]
pub(super) struct Methods {
    pub(super) cutter: Cutter,
    pub(super) heuristics: Heuristics,
    pub(super) brancher: Brancher,
    pub(super) symmetries: Symmetries,
}

#[derive(Clone)]
pub(super) struct Tree {
    pub(super) methods: Methods,
    open: OpenNodes,
    /// The links of the path that the domain stands at, one for each level.
    applied: Vec<Arc<Path>>,
    reviews: Reviews,
}

impl Tree {
    pub(super) fn new(cx: &Context, sub_search: SubSearch) -> Self {
        Self {
            methods: Methods {
                cutter: Cutter::new(cx.program),
                heuristics: Heuristics::new(sub_search, cx.monitor),
                brancher: Brancher::default(),
                symmetries: Symmetries::default(),
            },
            open: OpenNodes::new(cx.program, cx.task.settings),
            applied: Vec::new(),
            reviews: Reviews::default(),
        }
    }

    /// Makes the root, with this bound, the only open node.
    pub(super) fn begin_at(&mut self, bound: f64) {
        self.reviews.root_bound = bound;
        self.open.begin_at(bound);
    }

    /// How many nodes have been processed.
    pub(super) fn nodes(&self) -> u64 {
        self.open.nodes
    }

    /// The least bound of the open nodes.
    pub(super) fn least_bound(&self) -> f64 {
        self.open.least_bound()
    }

    pub(super) fn search(&mut self, cx: &mut Context) -> Limited<Stage> {
        // Threads meet by counted work, so a search with a limit on that has none.
        let may_share = cx.task.depth == 0 && cx.task.work_limit == u64::MAX;
        cx.node.is_in_tree = true;
        match may_share.then(|| cx.monitor.options.search.thread_count()) {
            Some(threads @ 2..) => self.search_in_parallel(cx, threads),
            _ => self.explore(cx, (cx.task.node_limit, cx.task.work_limit), true),
        }
    }

    /// Processes nodes until none is left, or their count or the monitor's work reaches its limit.
    /// Only a tree that `is_whole` knows the bound, and may be reviewed.
    fn explore(&mut self, cx: &mut Context, limits: (u64, u64), is_whole: bool) -> Limited<Stage> {
        while !cx.node.domain.is_exhausted {
            if is_whole {
                cx.show_bound(self.open.least_bound());
            }
            let is_new_plunge = !self.open.continues_plunge(cx.cutoff());
            if self.open.len() == 0 {
                break;
            } else if self.open.nodes >= limits.0 || cx.monitor.work >= limits.1 {
                return Ok(Stage::Open);
            } else if is_new_plunge && is_whole {
                match self.review(cx) {
                    Stage::Open => {}
                    stage => return Ok(stage),
                }
            } else if is_new_plunge && cx.node.domain.wants_root() {
                self.return_to_root(cx);
            }
            let Some(node) = self.open.select() else {
                break;
            };
            let result = (cx.monitor.poll()).and_then(|()| self.process(cx, &node, is_new_plunge));
            result.inspect_err(|_| self.open.queue.push(node))?;
        }
        Ok(Stage::Complete)
    }

    /// Moves to a node, bounds it, and closes or splits it.
    fn process(&mut self, cx: &mut Context, node: &Node, is_new_plunge: bool) -> Limited<()> {
        self.open.nodes += 1;
        cx.monitor.stats.nodes += u64::from(cx.task.depth == 0 && node.path.is_some());
        let mut state = self.enter(cx, node, is_new_plunge)?;
        if state == NodeState::Fractional {
            state = self.improve(cx, is_new_plunge)?;
        }
        loop {
            match state {
                NodeState::Closed => self.open.leaves += 1,
                NodeState::Doubtful(first) => self.branch(cx, first, [0.0; 2]),
                NodeState::Unbounded => unreachable!("only the root says so"),
                NodeState::Fractional => match self.methods.brancher.choose(cx)? {
                    Choice::Branch { first, gains } => self.branch(cx, first, gains),
                    Choice::Tighten(bound) => {
                        match self.applied.last() {
                            None => cx.node.domain.assume(bound),
                            last => _ = self.descend(cx, Path::extend(last, bound, false)),
                        }
                        state = cx.bound_node()?;
                        continue;
                    }
                },
            }
            return Ok(());
        }
    }

    /// Gives the domain and the LP a node's bounds, bounds it, and notes what its branching did.
    fn enter(&mut self, cx: &mut Context, node: &Node, is_new_plunge: bool) -> Limited<NodeState> {
        let is_applied = |path: &Arc<Path>| {
            let link = self.applied.get(path.len as usize - 1);
            link.is_some_and(|link| Arc::ptr_eq(link, path))
        };
        let missing: Vec<&Arc<Path>> = node.links().take_while(|path| !is_applied(path)).collect();
        let level = node.path.as_ref().map_or(0, |path| path.len as usize) - missing.len();
        let is_child = level == self.applied.len() && missing.len() <= 1;
        self.ascend(cx, level);
        cx.node.bound = node.bound;
        let held = cx.holds_planted() && cx.planted_satisfies(missing.iter().map(|p| p.bound));
        let feasible = (missing.into_iter().rev()).all(|path| self.descend(cx, Arc::clone(path)));
        let (inferences, mut state) = (cx.node.domain.consequences().len(), NodeState::Closed);
        cx.check_planted("propagation", held, !feasible);
        if feasible || cx.node.domain.learn_from_conflict() {
            if self.open.nodes >= NODES_BEFORE_SYMMETRY && self.methods.symmetries.exist(cx) {
                let branchings = self.applied.iter().filter(|path| path.is_branching);
                let branchings: Vec<Bound> = branchings.map(|path| path.bound).collect();
                self.methods.symmetries.fix_orbits(cx, &branchings);
            }
            let lp = &mut cx.node.lp;
            if is_new_plunge {
                lp.drop_cuts(NODE_CUT_AGE, 1 + lp.rows() / 20, cx.monitor);
            }
            if let Some(basis) = node.basis.as_ref().filter(|_| !is_child) {
                lp.load_basis(basis, cx.monitor);
            }
            state = cx.bound_node()?;
        }
        if let Some(path) = &node.path {
            let (pseudocosts, view) = (&mut cx.pools.pseudocosts, path.bound.view);
            pseudocosts.note_trial(view, inferences, state == NodeState::Closed);
            if state == NodeState::Fractional {
                let gain = cx.node.lp.objective - node.parent_objective;
                pseudocosts.note_gain(view, gain, f64::from(node.distance));
            }
        }
        Ok(state)
    }

    /// Keeps only this many links of the path that the domain stands at.
    fn ascend(&mut self, cx: &mut Context, level: usize) {
        cx.node.domain.backtrack(level);
        self.applied.truncate(level);
        cx.node.domain.set_cutoff(cx.cutoff());
    }

    /// Adds one link to it. Returns false if no point is left.
    fn descend(&mut self, cx: &mut Context, path: Arc<Path>) -> bool {
        let bound = path.bound;
        self.applied.push(path);
        cx.node.domain.decide(bound)
    }

    /// Applies what has been learnt for the whole tree. Returns false if no point is left.
    fn return_to_root(&mut self, cx: &mut Context) -> bool {
        self.ascend(cx, 0);
        let is_open = cx.node.domain.propagate();
        cx.check_planted("global propagation", false, false);
        is_open
    }

    /// Spends on cuts and heuristics what their budgets allow.
    fn improve(&mut self, cx: &mut Context, is_new_plunge: bool) -> Limited<NodeState> {
        cx.node.lp.age_cuts();
        let moment = match is_new_plunge {
            false => Moment::Node,
            true => match self.methods.cutter.cut_node(cx)? {
                NodeState::Fractional => Moment::NewPlunge,
                state => return Ok(state),
            },
        };
        let cutoff = cx.cutoff();
        self.methods.heuristics.run(cx, moment)?;
        if cx.cutoff() < cutoff || cx.node.domain.level() == 0 {
            return cx.bound_node();
        }
        Ok(NodeState::Fractional)
    }

    /// Opens both children, with `first` to be processed next.
    fn branch(&mut self, cx: &mut Context, first: Bound, gains: [f64; 2]) {
        let lp = &cx.node.lp;
        let least_gain = |column: usize| {
            let fraction = lp.values[column] - floor(lp.values[column]);
            let [up, down] = cx.pools.pseudocosts.gains(column, fraction);
            up.min(down)
        };
        let columns = lp.fractional.iter().map(|&column| column as usize);
        let others = columns.filter(|&column| column != first.column());
        let (rest, basis): (f64, _) = (others.map(least_gain).sum(), Some(lp.store_basis()));
        cx.monitor.work += 500 + 3 * (lp.values.len() + lp.rows()) as u64;
        for (bound, gain) in [(first.negated(), gains[1]), (first, gains[0])] {
            self.open.stack.push(Node {
                path: Some(Path::extend(self.applied.last(), bound, true)),
                bound: cx.node.bound,
                estimate: cx.node.bound + 0.5 * (gain + rest),
                parent_objective: lp.objective,
                basis: basis.clone(),
                distance: bound.violation(&lp.values) as f32,
            });
        }
    }
}
