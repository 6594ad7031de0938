//! The open nodes, ordered both by bound and by estimate.
//!
//! Each order is a heap. A node that leaves through one stays in the other as a stale key, which is
//! dropped when it comes to the top or when the heaps are rebuilt.

use std::collections::BinaryHeap;

use super::node::Node;
use crate::sparse::falling;

/// From the high bits down: a number's rank, a node's serial number, and its slot. Among equal
/// numbers the newest node comes first, which keeps the search near where it was.
type Key = u128;

fn key(value: f64, serial: u32, slot: usize) -> Key {
    Key::from(falling(value)) << 64 | Key::from(serial) << 32 | slot as Key
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Order {
    Bound,
    Estimate,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    slots: Vec<Option<(Node, u32)>>,
    vacant: Vec<u32>,
    /// By [`Order`]. The top of each is never stale.
    heaps: [BinaryHeap<Key>; 2],
    serial: u32,
    /// No node has a higher bound, unless there is none.
    highest_bound: Option<f64>,
    pub(super) basis_bytes: usize,
}

impl Queue {
    pub(super) fn len(&self) -> usize {
        self.slots.len() - self.vacant.len()
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.slots.iter().flatten().map(|(node, _)| node)
    }

    pub(super) fn push(&mut self, node: Node) {
        let slot = self
            .vacant
            .pop()
            .map_or(self.slots.len(), |slot| slot as usize);
        self.serial = self.serial.wrapping_add(1);
        for (heap, value) in self.heaps.iter_mut().zip([node.bound, node.estimate]) {
            heap.push(key(value, self.serial, slot));
        }
        self.highest_bound = Some(node.bound.max(self.highest_bound.unwrap_or(node.bound)));
        self.basis_bytes += node.basis_bytes();
        if slot == self.slots.len() {
            self.slots.push(None);
        }
        self.slots[slot] = Some((node, self.serial));
    }

    pub(super) fn least_bound(&self) -> f64 {
        let top = self.heaps[Order::Bound as usize].peek();
        let node = top.and_then(|&key| node_at(&self.slots, key));
        node.map_or(f64::INFINITY, |node| node.bound)
    }

    /// Takes the node that comes first in this order.
    pub(super) fn pop(&mut self, order: Order) -> Option<Node> {
        let key = self.heaps[order as usize].pop()?;
        let node = self.take(key as u32);
        self.drop_stale_keys();
        node
    }

    /// Moves every node to another queue.
    pub(super) fn empty_into(&mut self, other: &mut Self) {
        for (node, _) in std::mem::take(self).slots.into_iter().flatten() {
            other.push(node);
        }
    }

    /// Drops the nodes whose bound is above the cutoff.
    pub(super) fn prune(&mut self, cutoff: f64) {
        if self.highest_bound.is_some_and(|highest| highest > cutoff) {
            for slot in 0..self.slots.len() {
                if matches!(&self.slots[slot], Some((node, _)) if node.bound > cutoff) {
                    self.take(slot as u32);
                }
            }
            self.highest_bound = Some(cutoff);
            self.drop_stale_keys();
        }
    }

    /// Takes the bases from the nodes with the worst estimates, which will wait longest, until the
    /// rest take about this many bytes.
    pub(super) fn shed_bases(&mut self, bytes: usize) {
        let mut keys = self.heaps[Order::Estimate as usize].clone();
        self.basis_bytes = 0;
        while let Some(key) = keys.pop() {
            if node_at(&self.slots, key).is_some()
                && let Some((node, _)) = &mut self.slots[key as u32 as usize]
            {
                node.basis.take_if(|_| self.basis_bytes >= bytes);
                self.basis_bytes += node.basis_bytes();
            }
        }
    }

    fn take(&mut self, slot: u32) -> Option<Node> {
        let (node, _) = self.slots[slot as usize].take()?;
        self.basis_bytes -= node.basis_bytes();
        self.vacant.push(slot);
        Some(node)
    }

    fn drop_stale_keys(&mut self) {
        let (len, slots) = (self.len(), &self.slots);
        for heap in &mut self.heaps {
            if heap.len() > len + len / 2 + 16 {
                heap.retain(|&key| node_at(slots, key).is_some());
            }
            while heap
                .peek()
                .is_some_and(|&key| node_at(slots, key).is_none())
            {
                heap.pop();
            }
        }
    }
}

/// The node that a key was made for, unless it has left.
fn node_at(slots: &[Option<(Node, u32)>], key: Key) -> Option<&Node> {
    let (node, serial) = slots[key as u32 as usize].as_ref()?;
    (*serial == (key >> 32) as u32).then_some(node)
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn agrees_with_a_plain_list() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let (mut queue, mut list) = (Queue::default(), Vec::<[f64; 2]>::new());
        for _ in 0..5000 {
            match random.random_range(0..200) {
                0 => {
                    let cutoff = random.random_range(0.0..1.0);
                    queue.prune(cutoff);
                    list.retain(|&[bound, _]| bound <= cutoff);
                }
                draw @ 1..90 => {
                    let order = if draw < 10 {
                        Order::Bound
                    } else {
                        Order::Estimate
                    };
                    list.sort_by(|a, b| b[order as usize].total_cmp(&a[order as usize]));
                    let node = queue.pop(order);
                    assert_eq!(node.map(|node| [node.bound, node.estimate]), list.pop());
                }
                _ => {
                    let [bound, estimate] = [(); 2].map(|()| random.random_range(-1.0..1.0));
                    queue.push(Node {
                        estimate,
                        ..Node::root(bound)
                    });
                    list.push([bound, estimate]);
                }
            }
            let least = list
                .iter()
                .fold(f64::INFINITY, |least, node| least.min(node[0]));
            assert_eq!((queue.len(), queue.least_bound()), (list.len(), least));
        }
    }
}
