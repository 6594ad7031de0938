//! A triangular factor that grows by one line at each update, and its two solves.
//!
//! Everything here is indexed by slot: a pivot's place in the order of elimination. A hypersparse
//! solve marks the slots it reaches in a bitmap and visits them in order, so it needs no search.

use std::ops::Range;

use super::lines::PackedLines;
use crate::sparse::{Filler, Packed, Rhs, long_dot};

const NO_LINK: u32 = u32::MAX;

/// An entry of an appended line, chained to the others that share its slot.
#[derive(Clone, Copy, Debug)]
struct Link {
    next: u32,
    line: u32,
    value: f64,
}

/// The vector being solved for. Between solves it is all zero and unmarked.
#[derive(Clone, Debug)]
pub(super) struct Work<T> {
    values: Vec<T>,
    marks: Vec<u64>,
}

impl<T: Rhs> Work<T> {
    pub(super) fn new(slots: usize) -> Self {
        Self {
            values: vec![T::default(); slots],
            marks: vec![0; slots.div_ceil(64)],
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, slot: usize, value: T) {
        self.values[slot] = self.values[slot].plus(value);
        self.marks[slot / 64] |= 1 << (slot % 64);
    }
}

/// L by rows or U by columns: line k has entries only in slots before k.
///
/// With `UNIT`, the diagonal is all ones.
#[derive(Clone, Debug, Default)]
pub(super) struct Triangle<const UNIT: bool> {
    /// The factorisation's lines, then those appended by updates.
    pub(super) lines: PackedLines,
    /// The transpose of the factorisation's lines.
    pub(super) across: PackedLines,
    /// One over each diagonal entry, or zero for a slot that an update has retired. Its entries
    /// stay where they are, and whatever they put in that slot is multiplied away.
    pub(super) inverse_diagonal: Vec<f64>,
    /// How many lines the factorisation made.
    base: usize,
    /// Those of them outside this range are empty.
    occupied: Range<usize>,
    /// The same for `across`.
    occupied_across: Range<usize>,
    /// The transpose of the appended lines, as a chain for each slot.
    first_link: Vec<u32>,
    links: Vec<Link>,
}

impl<const UNIT: bool> Triangle<UNIT> {
    /// Makes the triangle ready to use, once `lines` and `across` are written.
    pub(super) fn seal(&mut self) {
        self.base = self.lines.len();
        self.occupied = self.lines.occupied();
        self.occupied_across = self.across.occupied();
        self.first_link.clear();
        self.first_link.reserve(2 * self.base);
        self.first_link.resize(self.base, NO_LINK);
        self.links.clear();
        self.links.reserve(4 * self.base);
    }

    pub(super) fn append(&mut self, entries: impl Iterator<Item = (usize, f64)>) {
        let line = self.lines.len() as u32;
        for (slot, value) in entries {
            self.lines.push(slot as u32, value);
            let next = std::mem::replace(&mut self.first_link[slot], self.links.len() as u32);
            self.links.push(Link { next, line, value });
        }
        self.lines.end_line();
        self.across.end_line();
        self.first_link.push(NO_LINK);
    }

    /// Undoes the last [`Self::append`].
    pub(super) fn pop(&mut self) {
        let slots = self.lines.line(self.lines.len() - 1).0;
        let kept = self.links.len() - slots.len();
        for (&slot, link) in slots.iter().zip(self.links.drain(kept..)) {
            self.first_link[slot as usize] = link.next;
        }
        self.lines.pop();
        self.across.pop();
        self.first_link.pop();
    }

    #[inline(always)]
    fn divided<T: Rhs>(&self, slot: usize, value: T) -> T {
        if UNIT {
            value
        } else {
            value.times(self.inverse_diagonal[slot])
        }
    }

    /// Solves from the first slot to the last, in place, visiting only marked slots. Lists the
    /// result in `found`, and returns the work spent on appended lines.
    #[inline(always)]
    pub(super) fn ascend_marked<T: Rhs>(&self, work: &mut Work<T>, found: &mut Packed<T>) -> usize {
        let (values, marks) = (&mut work.values[..], &mut work.marks[..]);
        let mut found = found.refill();
        let mut followed = 0;
        for word in 0..self.lines.len().div_ceil(64) {
            let mut pending = marks[word];
            while pending != 0 {
                let bit = pending.trailing_zeros() as usize;
                let slot = word * 64 + bit;
                let x = self.divided(slot, values[slot]);
                if x.matters() {
                    values[slot] = x;
                    found.push(slot, x);
                    for (target, value) in self.across.entries(slot) {
                        values[target] = values[target].minus(x.times(value));
                        marks[target / 64] |= 1 << (target % 64);
                    }
                    let mut next = self.first_link[slot];
                    while let Some(link) = self.links.get(next as usize) {
                        let target = link.line as usize;
                        values[target] = values[target].minus(x.times(link.value));
                        marks[target / 64] |= 1 << (target % 64);
                        next = link.next;
                        followed += 1;
                    }
                } else {
                    values[slot] = T::default();
                }
                pending = marks[word] & (!1 << bit);
            }
        }
        3 * followed
    }

    /// [`Self::ascend_marked`] for a vector expected to fill: it visits every slot and marks none.
    #[inline(always)]
    pub(super) fn ascend_all<T: Rhs>(&self, work: &mut Work<T>, found: &mut Packed<T>) -> usize {
        let values = &mut work.values[..];
        let mut found = found.refill();
        let settle = std::convert::identity(
            #[inline(always)]
            |slot: usize, values: &mut [T], found: &mut Filler<'_, T>| {
                let x = self.divided(slot, values[slot]);
                values[slot] = x;
                found.push_if(x.matters(), slot, x);
            },
        );
        for slot in 0..self.occupied_across.start {
            settle(slot, values, &mut found);
        }
        for slot in self.occupied_across.clone() {
            let x = self.divided(slot, values[slot]);
            values[slot] = x;
            if x.matters() {
                found.push(slot, x);
                for (target, value) in self.across.entries(slot) {
                    values[target] = values[target].minus(x.times(value));
                }
            }
        }
        for slot in self.occupied_across.end..self.base {
            settle(slot, values, &mut found);
        }
        for slot in self.base..self.lines.len() {
            if UNIT || self.inverse_diagonal[slot] != 0.0 {
                values[slot] = values[slot].minus(long_dot(self.lines.line(slot), values));
            }
            settle(slot, values, &mut found);
        }
        self.links.len()
    }

    /// Solves from the last slot to the first, visiting only marked slots. Moves the result to
    /// `result` under the indices in `names`, leaving out slots that have no name. Returns the
    /// work spent on appended lines.
    #[inline(always)]
    pub(super) fn descend_marked<T: Rhs>(
        &self,
        work: &mut Work<T>,
        names: &[u32],
        result: &mut Packed<T>,
    ) -> usize {
        let (values, marks) = (&mut work.values[..], &mut work.marks[..]);
        let mut result = result.refill();
        let mut appended = 0;
        for word in (0..self.lines.len().div_ceil(64)).rev() {
            let mut pending = marks[word];
            while pending != 0 {
                let bit = pending.ilog2() as usize;
                let slot = word * 64 + bit;
                let x = self.divided(slot, std::mem::take(&mut values[slot]));
                if x.matters() {
                    if let Some(&name) = names.get(slot) {
                        result.push(name as usize, x);
                    }
                    let (targets, entries) = self.lines.line(slot);
                    appended += if slot >= self.base { targets.len() } else { 0 };
                    for (&target, &value) in targets.iter().zip(entries) {
                        let target = target as usize;
                        values[target] = values[target].minus(x.times(value));
                        marks[target / 64] |= 1 << (target % 64);
                    }
                }
                pending = marks[word] & ((1 << bit) - 1);
            }
            marks[word] = 0;
        }
        2 * appended
    }

    /// [`Self::descend_marked`] for a vector expected to fill: it visits every slot.
    #[inline(always)]
    pub(super) fn descend_all<T: Rhs>(
        &self,
        work: &mut Work<T>,
        names: &[u32],
        result: &mut Packed<T>,
    ) -> usize {
        work.marks.fill(0);
        let values = &mut work.values[..];
        let mut result = result.refill();
        let mut appended = 0;
        let eliminate = std::convert::identity(
            #[inline(always)]
            |slot: usize, values: &mut [T], result: &mut Filler<'_, T>| {
                let x = self.divided(slot, std::mem::take(&mut values[slot]));
                if !x.matters() {
                    return 0;
                }
                if let Some(&name) = names.get(slot) {
                    result.push(name as usize, x);
                }
                let (targets, entries) = self.lines.line(slot);
                for (&target, &value) in targets.iter().zip(entries) {
                    values[target as usize] = values[target as usize].minus(x.times(value));
                }
                targets.len()
            },
        );
        let collect = std::convert::identity(
            #[inline(always)]
            |slots: Range<usize>, values: &mut [T], result: &mut Filler<'_, T>| {
                for slot in slots {
                    let x = self.divided(slot, std::mem::take(&mut values[slot]));
                    result.push_if(x.matters(), names[slot] as usize, x);
                }
            },
        );
        for slot in (self.base..self.lines.len()).rev() {
            appended += eliminate(slot, values, &mut result);
        }
        collect(self.occupied.end..self.base, values, &mut result);
        for slot in self.occupied.clone().rev() {
            eliminate(slot, values, &mut result);
        }
        collect(0..self.occupied.start, values, &mut result);
        appended
    }
}
