//! The choice of the next node: a plunge down from the last one while that looks promising, and
//! otherwise the best in the queue (Achterberg, 2007, chapter 6).

use super::node::Node;
use super::queue::{Order, Queue};
use crate::mip::program::Program;
use crate::mip::settings::Settings;

/// Past this many bytes of open nodes the search goes depth first, which adds no more of them.
const NODE_MEMORY: usize = 1 << 30;

/// The bases of open nodes may take this many bytes, and the room of `FEWEST_BASES` besides.
const BASIS_MEMORY: usize = 2_000_000;
const FEWEST_BASES: usize = 2000;

/// A plunge goes on through nodes whose bound is within this share of the gap from the least.
const PLUNGE_SHARE: f64 = 0.3;

/// A plunge ends after this many leaves.
const MOST_LEAVES: u32 = 5;

/// The best point is taken to be optimal once it has stood for this many nodes, and for as many as
/// it took to find. Every open node must then be searched in any case, which is cheapest depth first.
const SETTLING_NODES: u64 = 300;

/// A plunge then ignores the bound, and ends after this many leaves.
const SETTLED_LEAVES: u32 = 50;

/// One node in this many goes to short plunges from the least bound, and the rest to plunges from
/// the best estimate.
const BEST_BOUND_PERIOD: u64 = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct OpenNodes {
    pub(super) queue: Queue,
    /// The children and siblings of the plunge under way, the next one last.
    pub(super) stack: Vec<Node>,
    /// How many have been processed.
    pub(super) nodes: u64,
    pub(super) plunges: u64,
    pub(super) leaves: u32,
    /// Whether this plunge began at the least bound, and how far such plunges are behind their share.
    raises_bound: bool,
    bound_credit: i64,
    /// The last cutoff, and the count of nodes when it was first seen.
    cutoff: (f64, u64),
    memory: usize,
    basis_memory: usize,
}

impl OpenNodes {
    pub(super) fn new(program: &Program, settings: &Settings) -> Self {
        let memory = settings.node_memory.unwrap_or(NODE_MEMORY);
        let basis = (program.columns() + program.problem.rows()) / 4;
        Self {
            cutoff: (f64::INFINITY, 0),
            memory,
            basis_memory: (BASIS_MEMORY + FEWEST_BASES * basis).min(memory / 4),
            ..Self::default()
        }
    }

    /// Makes the root, with this bound, the only open node.
    pub(super) fn begin_at(&mut self, bound: f64) {
        (self.queue, self.stack, self.leaves) = (Queue::default(), vec![Node::root(bound)], 0);
    }

    pub(super) fn len(&self) -> usize {
        self.queue.len() + self.stack.len()
    }

    /// The least bound of the open nodes.
    pub(super) fn least_bound(&self) -> f64 {
        // Bounds only rise along a plunge.
        self.queue
            .least_bound()
            .min(self.stack.first().map_or(f64::INFINITY, |node| node.bound))
    }

    /// Whether a queue's nodes are past their budget.
    pub(super) fn is_crowded(&self, queue: &Queue) -> bool {
        queue.len() * Node::BYTES + queue.basis_bytes > self.memory
    }

    /// Drops what the cutoff rules out from a queue, and the bases that are past their budget.
    pub(super) fn trim(&self, queue: &mut Queue, cutoff: f64) {
        queue.prune(cutoff);
        // Shedding sorts the queue, so a long one is allowed more.
        let budget = self.basis_memory + 16 * queue.len();
        if queue.basis_bytes > budget {
            queue.shed_bases(budget / 2);
        }
    }

    pub(super) fn end_plunge(&mut self) {
        self.stack.drain(..).for_each(|node| self.queue.push(node));
    }

    /// Drops the nodes that the cutoff rules out, and ends the plunge unless it is worth going on with.
    pub(super) fn continues_plunge(&mut self, cutoff: f64) -> bool {
        let mut queue = std::mem::take(&mut self.queue);
        self.trim(&mut queue, cutoff);
        self.queue = queue;
        if cutoff < self.cutoff.0 {
            self.cutoff = (cutoff, self.nodes);
        }
        while self.stack.pop_if(|node| node.bound > cutoff).is_some() {}
        if let Some(next) = self.stack.last() {
            let (least, found) = (self.least_bound(), self.cutoff.1);
            let is_settled = cutoff.is_finite()
                && !self.raises_bound
                && self.nodes > found + found.max(SETTLING_NODES);
            let (share, leaves) = if is_settled {
                (1.0, SETTLED_LEAVES)
            } else {
                (PLUNGE_SHARE, MOST_LEAVES)
            };
            let is_near = cutoff.is_infinite() || next.bound <= least + share * (cutoff - least);
            if is_near && self.leaves < leaves || self.is_crowded(&self.queue) {
                return true;
            }
        }
        self.end_plunge();
        false
    }

    /// The next node of the plunge, or the first of a new one.
    pub(super) fn select(&mut self) -> Option<Node> {
        let node = self.stack.pop().or_else(|| {
            (self.plunges, self.leaves) = (self.plunges + 1, 0);
            self.raises_bound = self.bound_credit > 0;
            self.queue.pop(if self.raises_bound {
                Order::Bound
            } else {
                Order::Estimate
            })
        });
        self.bound_credit += 1 - BEST_BOUND_PERIOD as i64 * i64::from(self.raises_bound);
        node
    }
}
