//! The rows or columns that have changed, and wait to be looked at again.

/// A line longer than this waits until no short one is left, so that a long chain of small
/// reductions does not scan the same dense line at every link.
const LONG: usize = 100;

pub(super) struct Queue {
    short: Vec<u32>,
    long: Vec<u32>,
    waiting: Vec<bool>,
}

impl Queue {
    pub(super) fn new(lines: usize) -> Self {
        Self {
            short: Vec::with_capacity(lines),
            long: Vec::new(),
            waiting: vec![false; lines],
        }
    }

    #[inline]
    pub(super) fn push(&mut self, line: usize, length: usize) {
        if !std::mem::replace(&mut self.waiting[line], true) {
            let list = if length > LONG {
                &mut self.long
            } else {
                &mut self.short
            };
            list.push(line as u32);
        }
    }

    /// Moves the short lines into `batch`, and the long ones too if `all`. Each stays marked as
    /// waiting until it is `released`.
    pub(super) fn take(&mut self, batch: &mut Vec<u32>, all: bool) {
        batch.clear();
        batch.append(&mut self.short);
        if all {
            batch.append(&mut self.long);
        }
    }

    #[inline]
    pub(super) fn release(&mut self, line: usize) {
        self.waiting[line] = false;
    }

    pub(super) fn has_short(&self) -> bool {
        !self.short.is_empty()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.short.is_empty() && self.long.is_empty()
    }
}
