//! The randomness of the parametric rules, and when they draw afresh.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// ε is below this beside edge weights: enough to break every tie, and little enough to leave
/// the weights their say.
pub(crate) const NARROW_SPREAD: f64 = 0.02;

/// The gap between draws grows by one for every this many pivots of a stall.
const GAP_GROWTH: u64 = 16;

/// The table of (1 + εⱼ)², with each εⱼ uniform between 0 and `spread`.
pub(crate) fn jitters(spread: f64, seed: u64) -> impl Iterator<Item = f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    std::iter::repeat_with(move || 1.0 + spread * random.random::<f64>())
        .map(|factor| factor * factor)
}

/// Says when to redraw: on progress, and inside a stall at gaps that grow without limit.
///
/// Between two draws no basis repeats, so a stall ends once a gap exceeds the number of bases.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Schedule {
    stall: u64,
    next_draw: u64,
}

impl Schedule {
    pub(crate) fn is_due(&mut self, blocked: bool) -> bool {
        if !blocked {
            *self = Self::default();
            return true;
        }
        self.stall += 1;
        let due = self.stall >= self.next_draw;
        if due {
            self.next_draw = self.stall + 1 + self.stall / GAP_GROWTH;
        }
        due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A release of `rand` that changed these would change every solve's pivots.
    #[test]
    fn the_table_of_epsilons_is_pinned() {
        let first = |seed: u64| jitters(NARROW_SPREAD, seed).take(3).collect::<Vec<f64>>();
        assert_eq!(
            first(0),
            [1.0130251503631031, 1.015348014612386, 1.0144364181203087]
        );
        assert_eq!(
            first(7),
            [1.0022156433703042, 1.0068964837248657, 1.0289090113343422]
        );
    }

    #[test]
    fn the_gaps_between_draws_in_a_stall_keep_growing() {
        let mut schedule = Schedule::default();
        let draws: Vec<u64> = (1..100_000).filter(|_| schedule.is_due(true)).collect();
        assert_eq!(draws[..17], (1..=16).chain([18]).collect::<Vec<u64>>());
        assert!(draws[draws.len() - 1] - draws[draws.len() - 2] > 5_000);
        assert!(schedule.is_due(false) && schedule.is_due(true));
    }
}
