//! The limits on presolve's own cost: an interruption, and a budget in proportion to the problem.

use crate::problem::Problem;

/// Entries visited between two looks for an interruption: a millisecond or two at worst.
const POLL_INTERVAL: usize = 1 << 14;

/// Why the reductions end early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The problem has no point. For a linear program it may be its dual that has none.
    Infeasible,
    Interrupted,
}

pub(crate) type Reducing<T = ()> = Result<T, Stop>;

pub(crate) struct Effort<'a> {
    /// The entries visited.
    pub(crate) work: u64,
    pub(crate) budget: u64,
    next_poll: u64,
    interrupted: &'a mut dyn FnMut() -> bool,
}

impl<'a> Effort<'a> {
    /// With a budget of this many visits to each nonzero, row and column.
    pub(crate) fn new(problem: &Problem, passes: u64, stop: &'a mut dyn FnMut() -> bool) -> Self {
        let elements = problem.matrix.nonzeros() + problem.rows() + problem.columns();
        Self {
            work: 0,
            budget: passes * elements as u64,
            next_poll: 0,
            interrupted: stop,
        }
    }

    /// Records a visit to a line of this many entries, and polls.
    #[inline]
    pub(crate) fn spend(&mut self, entries: usize) -> Reducing {
        self.work += entries as u64 + 1;
        self.poll()
    }

    /// Looks for an interruption, if it is time to.
    #[inline]
    pub(crate) fn poll(&mut self) -> Reducing {
        if self.work >= self.next_poll {
            self.next_poll = self.work + POLL_INTERVAL as u64;
            if (self.interrupted)() {
                return Err(Stop::Interrupted);
            }
        }
        Ok(())
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.work > self.budget
    }

    /// Collects `count` items, polling as it goes: touching fresh memory takes time too.
    pub(crate) fn collect<T>(
        &mut self,
        count: usize,
        mut item: impl FnMut(usize) -> T,
    ) -> Reducing<Vec<T>> {
        let mut items = Vec::with_capacity(count);
        for start in (0..count).step_by(POLL_INTERVAL) {
            let chunk = start..count.min(start + POLL_INTERVAL);
            self.spend(chunk.len())?;
            items.extend(chunk.map(&mut item));
        }
        Ok(items)
    }
}
