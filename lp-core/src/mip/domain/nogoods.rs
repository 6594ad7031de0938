//! Learnt sets of bounds that cannot all hold, propagated by two watched literals (Moskewicz,
//! Madigan, Zhao, Zhang and Malik, 2001).

use std::ops::Range;

use super::{Bound, Domain, Reason};
use crate::sparse::sort_by_rank;

/// The pool is halved when it reaches this many bounds.
const MOST_BOUNDS: usize = 60_000;

/// Or this many nogoods.
const MOST_NOGOODS: usize = 4000;

#[derive(Clone, Debug)]
struct Nogood {
    /// Its first two bounds are watched.
    bounds: Range<usize>,
    /// The value of `clock` when it was last of use.
    used: u64,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    nogood: u32,
    value: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Nogoods {
    nogoods: Vec<Nogood>,
    bounds: Vec<Bound>,
    sides: usize,
    /// By side. Empty until the first nogood.
    watches: Vec<Vec<Watch>>,
    /// The nogoods before this one are watched.
    examined: usize,
    /// How many nogoods have ever been added.
    clock: u64,
}

impl Nogoods {
    pub(super) fn new(sides: usize) -> Self {
        Self {
            nogoods: Vec::new(),
            bounds: Vec::new(),
            sides,
            watches: Vec::new(),
            examined: 0,
            clock: 0,
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.bounds.len() > MOST_BOUNDS || self.nogoods.len() > MOST_NOGOODS
    }

    pub(super) fn get(&self, nogood: u32) -> &[Bound] {
        &self.bounds[self.nogoods[nogood as usize].bounds.clone()]
    }

    /// Adds a nogood of at least two bounds, all on whole columns.
    pub(super) fn add(&mut self, bounds: &[Bound]) {
        // Room is made only at the root, which a search that is depth first may not see for long.
        if self.bounds.len() > 4 * MOST_BOUNDS || self.nogoods.len() > 4 * MOST_NOGOODS {
            return;
        }
        self.watches.resize_with(self.sides, Vec::new);
        self.clock += 1;
        let start = self.bounds.len();
        self.bounds.extend_from_slice(bounds);
        self.nogoods.push(Nogood {
            bounds: start..self.bounds.len(),
            used: self.clock,
        });
    }

    /// At the root, makes room by keeping those of most recent use. Returns the work done.
    pub(super) fn forget_idle(&mut self, limits: &[f64]) -> u64 {
        if !self.is_full() {
            return 0;
        }
        let (mut old, old_bounds) = (
            std::mem::take(&mut self.nogoods),
            std::mem::take(&mut self.bounds),
        );
        sort_by_rank(&mut old, |nogood| !nogood.used);
        for nogood in old {
            let bounds = &old_bounds[nogood.bounds];
            let is_possible = |bound: &Bound| bound.value <= -limits[bound.side as usize ^ 1];
            let has_room =
                2 * self.bounds.len() < MOST_BOUNDS && 2 * self.nogoods.len() < MOST_NOGOODS;
            if has_room && bounds.iter().all(is_possible) {
                let start = self.bounds.len();
                self.bounds.extend_from_slice(bounds);
                self.nogoods.push(Nogood {
                    bounds: start..self.bounds.len(),
                    ..nogood
                });
            }
        }
        self.watches.iter_mut().for_each(Vec::clear);
        self.examined = 0;
        4 * old_bounds.len() as u64
    }
}

impl Domain {
    /// Adds a set of bounds on whole columns that no point worth finding satisfies.
    pub(in crate::mip) fn learn_nogood(&mut self, bounds: &[Bound]) {
        match bounds {
            [] => self.is_exhausted = true,
            [bound] => self.learn_bound(bound.negated()),
            _ => self.nogoods.add(bounds),
        }
    }

    /// The nogoods that are kept, oldest first.
    pub(in crate::mip) fn nogoods(&self) -> impl DoubleEndedIterator<Item = &[Bound]> {
        (0..self.nogoods.nogoods.len()).map(|nogood| self.nogoods.get(nogood as u32))
    }

    /// How many nogoods have ever been added.
    pub(in crate::mip) fn nogoods_learnt(&self) -> u64 {
        self.nogoods.clock
    }

    /// Watches each new nogood at the two bounds that are furthest from holding.
    pub(super) fn examine_new_nogoods(&mut self) {
        while self.conflict.is_none() && self.nogoods.examined < self.nogoods.nogoods.len() {
            let nogood = self.nogoods.examined as u32;
            self.nogoods.examined += 1;
            let span = self.nogoods.nogoods[nogood as usize].bounds.clone();
            let recency = |bound: &Bound| {
                let side = bound.side as usize;
                (
                    self.limits[side] < bound.value,
                    self.latest[side].wrapping_add(1),
                )
            };
            let bounds = &mut self.nogoods.bounds[span];
            for first in 0..2 {
                let best = (first..bounds.len()).max_by_key(|&place| recency(&bounds[place]));
                bounds.swap(first, best.unwrap_or(first));
                let Bound { side, value } = bounds[first];
                self.nogoods.watches[side as usize].push(Watch { nogood, value });
            }
            let (first, second) = (bounds[0], bounds[1]);
            if self.holds(second) {
                self.forbid(first, nogood);
            }
        }
    }

    /// Visits the nogoods that watch a side which has just been tightened.
    #[inline]
    pub(super) fn propagate_nogoods(&mut self, side: u32) {
        let Some(watches) = self
            .nogoods
            .watches
            .get_mut(side as usize)
            .filter(|list| !list.is_empty())
        else {
            return;
        };
        let mut watches = std::mem::take(watches);
        self.work += 10 * watches.len() as u64;
        watches.retain(|&Watch { nogood, value }| {
            if self.conflict.is_some() || self.limits[side as usize] < value {
                return true;
            }
            let span = self.nogoods.nogoods[nogood as usize].bounds.clone();
            let (bounds, limits) = (&mut self.nogoods.bounds[span], &self.limits);
            if bounds[0].side == side {
                bounds.swap(0, 1);
            }
            let other = bounds[0];
            if other.value > -limits[other.side as usize ^ 1] {
                return true;
            }
            let fails = |bound: &Bound| limits[bound.side as usize] < bound.value;
            let Some(place) = bounds[2..].iter().position(fails) else {
                self.forbid(other, nogood);
                return true;
            };
            bounds.swap(1, place + 2);
            let Bound { side, value } = bounds[1];
            self.nogoods.watches[side as usize].push(Watch { nogood, value });
            false
        });
        self.nogoods.watches[side as usize] = watches;
    }

    /// Every other bound of the nogood holds, so this one must not.
    fn forbid(&mut self, bound: Bound, nogood: u32) {
        self.nogoods.nogoods[nogood as usize].used = self.nogoods.clock;
        if self.holds(bound) {
            self.conflict = Some(Reason::Nogood(nogood));
        } else if !self.holds(bound.negated()) {
            self.tighten(bound.negated(), Reason::Nogood(nogood));
        }
    }
}
