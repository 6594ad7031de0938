//! The lines that have changed and wait to be looked at again.

/// A line longer than this waits until no short one is left, so that a long chain of small
/// reductions does not scan the same dense line at every link.
const LONG: usize = 64;

/// A set of rows or of columns, taken out in batches.
pub(crate) struct Queue {
    short: Vec<u32>,
    long: Vec<u32>,
    waiting: Vec<bool>,
}

impl Queue {
    pub(crate) fn empty(count: usize) -> Self {
        Self {
            short: Vec::new(),
            long: Vec::new(),
            waiting: vec![false; count],
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, line: usize) {
        if !std::mem::replace(&mut self.waiting[line], true) {
            self.short.push(line as u32);
        }
    }

    pub(crate) fn push_all(&mut self) {
        (0..self.waiting.len()).for_each(|line| self.push(line));
    }

    /// Moves the waiting lines into `batch`: those put off for their length too, if `all`.
    pub(crate) fn take(&mut self, batch: &mut Vec<u32>, all: bool) {
        batch.clear();
        std::mem::swap(batch, &mut self.short);
        if all {
            batch.append(&mut self.long);
        }
    }

    /// Whether a line from a batch is to be looked at now. If not, it is put off.
    #[inline]
    pub(crate) fn admit(&mut self, line: usize, length: usize, all: bool) -> bool {
        let now = all || length <= LONG;
        if now {
            self.waiting[line] = false;
        } else {
            self.long.push(line as u32);
        }
        now
    }

    pub(crate) fn has_short(&self) -> bool {
        !self.short.is_empty()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.short.is_empty() && self.long.is_empty()
    }
}
