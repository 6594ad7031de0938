//! The open nodes, ordered both by bound and by estimate.

use std::collections::BTreeSet;

use super::node::Node;

/// A number's place in the order of all numbers, and then a node's age and slot.
type Key = (i64, u32, u32);

fn key(value: f64, serial: u32, slot: usize) -> Key {
    let bits = value.to_bits() as i64;
    // Among equals the newest comes first, which keeps the search near where it was.
    (
        if bits < 0 { bits ^ i64::MAX } else { bits },
        !serial,
        slot as u32,
    )
}

#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    slots: Vec<Option<(Node, u32)>>,
    vacant: Vec<usize>,
    by_bound: BTreeSet<Key>,
    by_estimate: BTreeSet<Key>,
    serial: u32,
    pub(super) basis_bytes: usize,
}

impl Queue {
    pub(super) fn len(&self) -> usize {
        self.by_bound.len()
    }

    pub(super) fn push(&mut self, node: Node) {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        self.serial = self.serial.wrapping_add(1);
        self.by_bound.insert(key(node.bound, self.serial, slot));
        self.by_estimate
            .insert(key(node.estimate, self.serial, slot));
        self.basis_bytes += node.basis_bytes();
        self.slots[slot] = Some((node, self.serial));
    }

    fn node(&self, key: Option<&Key>) -> Option<&Node> {
        self.slots[key?.2 as usize].as_ref().map(|(node, _)| node)
    }

    fn take(&mut self, slot: u32) -> Option<Node> {
        let slot = slot as usize;
        let (node, serial) = self.slots[slot].take()?;
        self.by_bound.remove(&key(node.bound, serial, slot));
        self.by_estimate.remove(&key(node.estimate, serial, slot));
        self.basis_bytes -= node.basis_bytes();
        self.vacant.push(slot);
        Some(node)
    }

    pub(super) fn least_bound(&self) -> f64 {
        self.node(self.by_bound.first())
            .map_or(f64::INFINITY, |node| node.bound)
    }

    pub(super) fn pop_best_bound(&mut self) -> Option<Node> {
        self.take(self.by_bound.first()?.2)
    }

    pub(super) fn pop_best_estimate(&mut self) -> Option<Node> {
        self.take(self.by_estimate.first()?.2)
    }

    /// Drops the nodes whose bound is above the cutoff.
    pub(super) fn prune(&mut self, cutoff: f64) {
        while self
            .node(self.by_bound.last())
            .is_some_and(|node| node.bound > cutoff)
        {
            self.by_bound
                .last()
                .copied()
                .and_then(|key| self.take(key.2));
        }
    }
}
