//! When to leave a tree for its root: to presolve again, to cut again, or to branch afresh.
//!
//! The first branchings matter most and are made knowing least. So a tree that has cost much and
//! gained little is begun again with what it has learnt (Anderson, Hendel, Le Bodic and
//! Viernickel, 2019).

use super::node::Node;
use crate::control::{LimitReason, Monitor};
use crate::mip::root::Stage;
use crate::mip::search::Search;
use crate::mip::settings::Feature;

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

impl Search<'_> {
    /// Whether the tree must be reviewed, given its count of nodes, its least bound, and the work
    /// that other threads are doing on it.
    pub(super) fn needs_whole_tree(
        &self,
        nodes: u64,
        least: f64,
        helpers: u64,
        monitor: &Monitor<'_>,
    ) -> bool {
        nodes < RESTART_NODES && self.wants_restart() || self.is_review_due(least, helpers, monitor)
    }

    fn is_review_due(&self, least: f64, helpers: u64, monitor: &Monitor<'_>) -> bool {
        let (effort, helpers) = (&self.effort, helpers + self.effort.helpers);
        let is_time = match self.root_basis {
            Some(_) => {
                let usual = (1 + FIRST_REVIEW) * effort.root + LEAST_TREE_WORK;
                self.work(monitor) + helpers - effort.heuristics
                    > self.task.settings.review_work.unwrap_or(usual)
            }
            None => (monitor.work + helpers) as f64 > REVIEW_GROWTH * effort.reviewed as f64,
        };
        self.task.depth == 0
            && is_time
            && least - self.root_bound <= SLOW_TREE * (self.incumbent.cutoff - self.root_bound)
    }

    /// Between plunges, with every open node in the queue: applies what holds at the root, and
    /// decides whether to go on with the tree.
    pub(super) fn review(&mut self, monitor: &mut Monitor<'_>) -> Result<Stage, LimitReason> {
        let is_due = self.is_review_due(self.tree.least_bound(), 0, monitor);
        if (is_due || self.domain.wants_root()) && !self.return_to_root() {
            return Ok(Stage::Complete);
        } else if self.tree.nodes < RESTART_NODES && self.wants_restart() {
            return Ok(Stage::Restart);
        } else if !is_due {
            return Ok(Stage::Open);
        }
        self.effort.reviewed = monitor.work + self.effort.helpers;
        if let Some(basis) = self.root_basis.take() {
            return self.cut_root_again(&basis, monitor);
        }
        let open: f64 = self.tree.queue.nodes().map(Node::share_of_tree).sum();
        if 1.0 - open < WELL_ALONG && self.allows(Feature::Restarts) {
            if self.may_restart() && self.fixed_share(self.domain.global_limits()) >= PRESOLVE_SHARE
            {
                return Ok(Stage::Restart);
            }
            self.tree.begin_at(self.root_bound);
        }
        Ok(Stage::Open)
    }
}
