//! Telling a run that will never end from one that is only slow.

/// In stall limits. A parametric rule cannot cycle, so only rounding could keep it from ending a stall.
pub(super) const PARAMETRIC_PATIENCE: f64 = 50.0;

/// A run is given up when its factorisations have put it this many pivots in debt.
const MOST_DEBT: u64 = 1000;

/// What a factorisation costs, in pivots.
const DEBT: u64 = 2;

/// What it costs if the run has gained nothing since the last one. A sound basis in a stall lasts
/// for many more pivots than this.
const IDLE_DEBT: u64 = 16;

/// Notices when an objective, computed afresh, has stopped improving. It ends the cycles of rules
/// with no safeguard, and any loop that rounding leads a guarded rule into.
#[derive(Clone, Copy, Debug)]
pub(super) struct StallDetector {
    best: f64,
    improved_at: u64,
    patience: u64,
    /// Each factorisation adds to it, and each pivot pays one back.
    debt: u64,
    factorized_at: u64,
}

impl StallDetector {
    /// Waits for `multiple` times the stall limit, which is far above any stall that a problem with
    /// this many variables has been seen to leave.
    pub(super) fn new(variables: usize, multiple: f64) -> Self {
        let patience = (multiple * (2000 + 5 * variables) as f64) as u64;
        Self {
            best: f64::INFINITY,
            improved_at: 0,
            patience,
            debt: 0,
            factorized_at: 0,
        }
    }

    /// Forgets the best value, because the objective is now another one.
    pub(super) fn restart(&mut self, iterations: u64) {
        (self.best, self.improved_at) = (f64::INFINITY, iterations);
    }

    /// Counts a factorisation. Returns whether the basis is so ill-conditioned that the run has
    /// done little else for a long time.
    pub(super) fn is_thrashing(&mut self, iterations: u64, is_idle: bool) -> bool {
        let pivots = iterations - std::mem::replace(&mut self.factorized_at, iterations);
        self.debt = (self.debt + if is_idle { IDLE_DEBT } else { DEBT }).saturating_sub(pivots);
        self.debt > MOST_DEBT
    }

    /// Whether the objective is no lower than it has been.
    pub(super) fn is_idle(&self, objective: f64) -> bool {
        objective >= self.best
    }

    /// Whether the objective, which should be falling, has gone too long without a new low.
    pub(super) fn is_stalled(&mut self, objective: f64, iterations: u64) -> bool {
        if objective < self.best {
            (self.best, self.improved_at) = (objective, iterations);
        }
        iterations - self.improved_at > self.patience
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_run_of_factorising_at_nearly_every_pivot_is_thrashing() {
        let first_alarm = |pivots_between: u64, is_idle: bool| {
            let mut detector = StallDetector::new(10, 1.0);
            (1..10_000).find(|count| detector.is_thrashing(count * pivots_between, is_idle))
        };
        assert_eq!(
            [1, 2, 50].map(|pivots| first_alarm(pivots, false)),
            [Some(1001), None, None]
        );
        assert_eq!(
            [6, 16, 50].map(|pivots| first_alarm(pivots, true)),
            [Some(101), None, None]
        );
    }
}
