//! When to leave a tree for its root: to presolve again, to cut again, or to branch afresh.
//!
//! The first branchings matter most and are made knowing least. So a tree that has cost much and
//! gained little is begun again with what it has learnt (Anderson, Hendel, Le Bodic and
//! Viernickel, 2019).

use super::node::Node;
use super::{Stage, Tree};
use crate::mip::settings::Feature;
use crate::mip::subproblem::Context;

/// The search presolves again once this share of the integers is fixed.
const RESTART_SHARE: f64 = 0.2;

/// Fixed integers restart a search only within this many nodes, since that throws the tree away.
const RESTART_NODES: u64 = 2000;

/// The first review comes when the tree has taken this many times the root's work, and
/// `LEAST_TREE_WORK` more.
const FIRST_REVIEW: u64 = 5;
const LEAST_TREE_WORK: u64 = 25_000_000;

/// Each later one comes when the whole solve has taken this many times its work at the one before.
const REVIEW_GROWTH: f64 = 3.0;

/// A tree is slow if it has closed less than this share of the gap.
const SLOW_TREE: f64 = 0.3;

/// A slow tree is kept if its closed nodes make up this share of it, each child being half of its parent.
const WELL_ALONG: f64 = 0.5;

/// A tree that is begun again is presolved again too if this share of the integers is fixed.
const PRESOLVE_SHARE: f64 = 0.05;

#[derive(Clone, Debug, Default)]
pub(super) struct Reviews {
    pub(super) root_bound: f64,
    /// The work that other threads have done on the tree, which the monitor does not count.
    pub(super) helpers: u64,
    /// The monitor's count, with that work, at the last review.
    last: Option<u64>,
}

pub(crate) fn may_restart(cx: &Context) -> bool {
    cx.allows(Feature::Restarts) && cx.allows(Feature::Presolve)
}

pub(crate) fn wants_restart(cx: &Context) -> bool {
    may_restart(cx) && fixed_share(cx) >= RESTART_SHARE
}

fn fixed_share(cx: &Context) -> f64 {
    cx.program.fixed_share(cx.node.domain.global_limits())
}

impl Reviews {
    /// Whether a tree must be reviewed, given its count of nodes, its least bound, and the work
    /// that other threads are doing on it.
    pub(super) fn need_tree(&self, cx: &Context, nodes: u64, least: f64, helpers: u64) -> bool {
        nodes < RESTART_NODES && wants_restart(cx) || self.is_due(cx, least, helpers)
    }

    fn is_due(&self, cx: &Context, least: f64, helpers: u64) -> bool {
        let (effort, helpers) = (cx.pools.effort, helpers + self.helpers);
        let usual = (1 + FIRST_REVIEW) * effort.root + LEAST_TREE_WORK;
        let first = cx.task.settings.review_work.unwrap_or(usual);
        let is_time = match self.last {
            None => cx.work() + helpers - effort.heuristics > first,
            Some(last) => (cx.monitor.work + helpers) as f64 > REVIEW_GROWTH * last as f64,
        };
        let is_slow = least - self.root_bound <= SLOW_TREE * (cx.cutoff() - self.root_bound);
        cx.task.depth == 0 && is_time && is_slow
    }
}

impl Tree {
    /// Between plunges, with every open node in the queue: applies what holds at the root, and
    /// decides whether to go on with the tree.
    pub(super) fn review(&mut self, cx: &mut Context) -> Stage {
        let is_due = self.reviews.is_due(cx, self.open.least_bound(), 0);
        let now = cx.monitor.work + self.reviews.helpers;
        if (is_due || cx.node.domain.wants_root()) && !self.return_to_root(cx) {
            return Stage::Complete;
        } else if self.open.nodes < RESTART_NODES && wants_restart(cx) {
            return Stage::Restart;
        } else if !is_due {
            return Stage::Open;
        } else if self.reviews.last.replace(now).is_none() {
            return Stage::Slow;
        }
        let open: f64 = self.open.queue.nodes().map(Node::share_of_tree).sum();
        if 1.0 - open < WELL_ALONG && cx.allows(Feature::Restarts) {
            if may_restart(cx) && fixed_share(cx) >= PRESOLVE_SHARE {
                return Stage::Restart;
            }
            self.open.begin_at(self.reviews.root_bound);
        }
        Stage::Open
    }
}
