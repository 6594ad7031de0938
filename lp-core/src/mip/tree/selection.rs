//! The choice of the next node: a plunge down from the last one while that looks promising, and
//! otherwise the best in the queue (Achterberg, 2007, chapter 6).

use std::sync::Arc;

use super::node::{Node, Path};
use super::queue::Queue;
use crate::mip::settings::Settings;

/// Past this many bytes of open nodes the search goes depth first, which adds no more of them.
const NODE_MEMORY: usize = 1 << 30;

/// Bases may take one part in this many of that. New nodes then keep none.
const BASIS_SHARE: usize = 32;

/// A plunge goes on through nodes whose bound is within this share of the gap from the least.
const PLUNGE_SHARE: f64 = 0.3;

/// A plunge ends after this many leaves.
const MOST_LEAVES: u32 = 5;

/// One plunge in this many starts from the least bound, and the rest from the best estimate.
const BEST_BOUND_PERIOD: u64 = 4;

#[derive(Clone, Debug)]
pub(in crate::mip) struct Tree {
    pub(super) queue: Queue,
    /// The children and siblings of the plunge under way, the next one last.
    pub(super) stack: Vec<Node>,
    /// The links of the path that the domain stands at, one for each level.
    pub(super) applied: Vec<Arc<Path>>,
    pub(in crate::mip) nodes: u64,
    plunges: u64,
    pub(super) leaves: u32,
    memory: usize,
    /// Whether new nodes may keep their parent's basis, as far as other queues go.
    pub(super) keeps_bases: bool,
}

impl Tree {
    pub(in crate::mip) fn new(settings: &Settings) -> Self {
        Self {
            queue: Queue::default(),
            stack: Vec::new(),
            applied: Vec::new(),
            nodes: 0,
            plunges: 0,
            leaves: 0,
            memory: settings.node_memory.unwrap_or(NODE_MEMORY),
            keeps_bases: true,
        }
    }

    pub(in crate::mip) fn is_at_root(&self) -> bool {
        self.nodes == 0
    }

    pub(super) fn len(&self) -> usize {
        self.queue.len() + self.stack.len()
    }

    /// The least bound of the open nodes.
    pub(in crate::mip) fn least_bound(&self) -> f64 {
        // Bounds only rise along a plunge.
        self.queue
            .least_bound()
            .min(self.stack.first().map_or(f64::INFINITY, |node| node.bound))
    }

    pub(super) fn has_room_for_bases(&self) -> bool {
        self.keeps_bases && self.queue.basis_bytes < self.memory / BASIS_SHARE
    }

    pub(super) fn is_full(&self) -> bool {
        self.queue.len() * Node::BYTES + self.queue.basis_bytes > self.memory
    }

    pub(super) fn end_plunge(&mut self) {
        self.stack.drain(..).for_each(|node| self.queue.push(node));
    }

    /// The next node, and whether it begins a plunge.
    pub(super) fn select(&mut self, cutoff: f64) -> Option<(Node, bool)> {
        self.queue.prune(cutoff);
        while self.stack.pop_if(|node| node.bound > cutoff).is_some() {}
        if let Some(next) = self.stack.last() {
            let least = self.least_bound();
            let is_near =
                cutoff.is_infinite() || next.bound <= least + PLUNGE_SHARE * (cutoff - least);
            if is_near && self.leaves < MOST_LEAVES || self.is_full() {
                return self.stack.pop().map(|node| (node, false));
            }
        }
        self.end_plunge();
        (self.plunges, self.leaves) = (self.plunges + 1, 0);
        let node = match self.plunges % BEST_BOUND_PERIOD {
            0 => self.queue.pop_best_bound(),
            _ => self.queue.pop_best_estimate(),
        };
        node.map(|node| (node, true))
    }
}
