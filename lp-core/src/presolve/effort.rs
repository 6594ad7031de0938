//! The limits on presolve's own cost: the deadline, and a budget in proportion to the problem.

use crate::control::Deadline;
use crate::problem::Problem;

/// Entries that may be visited for each nonzero, row and column. Real models use up to a quarter of
/// this; the cap keeps the cost linear on any input.
const VISITS_PER_ELEMENT: usize = 100;

/// Entries visited between readings of the clock: a millisecond or two at worst.
const CLOCK_INTERVAL: usize = 1 << 14;

/// Why presolve stops early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Interruption {
    /// The problem is infeasible, or its dual is.
    NoOptimum,
    /// The deadline has passed.
    OutOfTime,
}

/// Counts the entries visited.
pub(super) struct Effort {
    deadline: Deadline,
    spent: usize,
    budget: usize,
    next_reading: usize,
}

impl Effort {
    pub(super) fn new(problem: &Problem, deadline: &Deadline) -> Self {
        let elements = problem.matrix.nonzeros() + problem.rows() + problem.columns();
        Self {
            deadline: *deadline,
            spent: 0,
            budget: elements.saturating_mul(VISITS_PER_ELEMENT),
            next_reading: 0,
        }
    }

    /// Records a visit to a line of this many entries, and now and then reads the clock.
    #[inline]
    pub(super) fn spend(&mut self, entries: usize) -> Result<(), Interruption> {
        self.spent = self.spent.saturating_add(entries + 1);
        if self.spent >= self.next_reading {
            self.next_reading = self.spent.saturating_add(CLOCK_INTERVAL);
            if self.deadline.has_passed() {
                return Err(Interruption::OutOfTime);
            }
        }
        Ok(())
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.spent > self.budget
    }

    /// Collects `count` items, reading the clock as it goes: touching fresh memory takes time too.
    pub(super) fn collect<T>(
        &mut self,
        count: usize,
        mut item: impl FnMut(usize) -> T,
    ) -> Result<Vec<T>, Interruption> {
        let mut items = Vec::with_capacity(count);
        for start in (0..count).step_by(CLOCK_INTERVAL) {
            let chunk = start..count.min(start + CLOCK_INTERVAL);
            self.spend(chunk.len())?;
            items.extend(chunk.map(&mut item));
        }
        Ok(items)
    }
}
