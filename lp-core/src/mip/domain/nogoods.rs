//! Learnt sets of bounds that cannot all hold, propagated by two watched literals (Moskewicz,
//! Madigan, Zhao, Zhang and Malik, 2001) with a blocker in each watch (Chu, Harwood and Stuckey, 2009).

use std::ops::Range;

use super::{Bound, Domain, Reason};

/// The pool is thinned each time this many nogoods have been added.
const THINNING_PERIOD: u32 = 500;

/// A nogood of ten bounds is then forgotten if this many have been added since it was last of use.
/// Shorter ones are kept for longer, in proportion.
const LIFETIME: u32 = 2000;

/// No nogood is added to a pool of this many bounds. Thinning leaves at most a quarter as many.
const MOST_BOUNDS: usize = 400_000;

/// A [`Bound`] in half the room. Its value is a whole number that `f32` holds exactly.
#[derive(Clone, Copy, Debug)]
struct PackedBound {
    view: u32,
    value: f32,
}

impl PackedBound {
    #[inline(always)]
    fn bound(self) -> Bound {
        Bound {
            view: self.view,
            value: self.value.into(),
        }
    }

    #[inline(always)]
    fn holds(self, limits: &[f64]) -> bool {
        limits[self.view as usize] >= self.value.into()
    }

    #[inline(always)]
    fn is_impossible(self, limits: &[f64]) -> bool {
        -limits[self.view as usize ^ 1] < self.value.into()
    }
}

#[derive(Clone, Copy, Debug)]
struct Nogood {
    /// Its first two members are watched.
    start: u32,
    len: u32,
    /// The value of `clock` when it was last of use.
    used: u64,
}

impl Nogood {
    fn span(self) -> Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    nogood: u32,
    value: f32,
    /// Another of its members. While that is impossible, the nogood need not be read.
    blocker: PackedBound,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Nogoods {
    nogoods: Vec<Nogood>,
    members: Vec<PackedBound>,
    /// By view. Empty until the first nogood.
    watches: Vec<Vec<Watch>>,
    /// The nogoods before this one are watched.
    examined: usize,
    /// How many nogoods have ever been added, and how many since the last thinning.
    clock: u64,
    recent: u32,
    /// How many times longer than usual it keeps them, less one.
    pub(super) patience: u32,
}

impl Nogoods {
    pub(super) fn needs_thinning(&self) -> bool {
        self.recent >= THINNING_PERIOD * (1 + self.patience) || self.members.len() > MOST_BOUNDS / 2
    }

    pub(super) fn get(&self, nogood: u32) -> impl ExactSizeIterator<Item = Bound> + '_ {
        let members = &self.members[self.nogoods[nogood as usize].span()];
        members.iter().map(|member| member.bound())
    }

    /// Adds a nogood of at least two bounds, all on whole columns.
    fn add(&mut self, bounds: &[Bound]) {
        let fits = |bound: &Bound| f64::from(bound.value as f32) == bound.value;
        // Room is made only at the root, which a search that is depth first may not see for long.
        if self.members.len() > MOST_BOUNDS || !bounds.iter().all(fits) {
            return;
        }
        (self.clock, self.recent) = (self.clock + 1, self.recent + 1);
        self.nogoods.push(Nogood {
            start: self.members.len() as u32,
            len: bounds.len() as u32,
            used: self.clock,
        });
        self.members.extend(bounds.iter().map(|bound| PackedBound {
            view: bound.view,
            value: bound.value as f32,
        }));
    }

    /// At the root, forgets the nogoods that have long been idle. Returns the work done.
    pub(super) fn thin(&mut self, limits: &[f64]) -> u64 {
        if !self.needs_thinning() {
            return 0;
        }
        let (work, mut lifetime) = (
            4 * self.members.len() + 2 * limits.len(),
            10 * u64::from(LIFETIME * (1 + self.patience)),
        );
        while self.recent > 0 || self.members.len() > MOST_BOUNDS / 4 {
            let (members, mut end) = (&mut self.members, 0);
            self.nogoods.retain_mut(|nogood| {
                let span = nogood.span();
                let stays = (self.clock - nogood.used) * u64::from(nogood.len) < lifetime
                    && !members[span.clone()]
                        .iter()
                        .any(|member| member.is_impossible(limits));
                if stays {
                    members.copy_within(span, end as usize);
                    (nogood.start, end) = (end, end + nogood.len);
                }
                stays
            });
            members.truncate(end as usize);
            (self.recent, lifetime) = (0, lifetime / 2);
        }
        self.watches.iter_mut().for_each(Vec::clear);
        self.examined = 0;
        work as u64
    }
}

impl Domain {
    /// Adds a set of bounds on whole columns that no point worth finding satisfies.
    pub(crate) fn learn_nogood(&mut self, bounds: &[Bound]) {
        match bounds {
            [] => self.is_exhausted = true,
            [bound] => self.learn_bound(bound.negated()),
            _ => self.nogoods.add(bounds),
        }
    }

    /// The nogoods that are kept, oldest first.
    pub(crate) fn nogoods(
        &self,
    ) -> impl DoubleEndedIterator<Item = impl ExactSizeIterator<Item = Bound>> {
        (0..self.nogoods.nogoods.len()).map(|nogood| self.nogoods.get(nogood as u32))
    }

    /// How many nogoods have ever been added.
    pub(crate) fn nogoods_learnt(&self) -> u64 {
        self.nogoods.clock
    }

    /// Watches each new nogood at the two bounds that are furthest from holding.
    pub(super) fn examine_new_nogoods(&mut self) {
        while self.conflict.is_none() && self.nogoods.examined < self.nogoods.nogoods.len() {
            let (nogood, pool) = (self.nogoods.examined as u32, &mut self.nogoods);
            pool.examined += 1;
            pool.watches.resize_with(self.limits.len(), Vec::new);
            let recency = |member: PackedBound| {
                let latest = self.latest[member.view as usize];
                (!member.holds(&self.limits), latest.wrapping_add(1))
            };
            let members = &mut pool.members[pool.nogoods[nogood as usize].span()];
            for first in 0..2 {
                let best = (first..members.len()).max_by_key(|&place| recency(members[place]));
                members.swap(first, best.unwrap_or(first));
            }
            let (first, second) = (members[0], members[1]);
            for (PackedBound { view, value }, blocker) in [(first, second), (second, first)] {
                pool.watches[view as usize].push(Watch {
                    nogood,
                    value,
                    blocker,
                });
            }
            if second.holds(&self.limits) {
                self.forbid(first.bound(), nogood);
            }
        }
    }

    /// Visits the nogoods that watch a view which has just been tightened.
    #[inline]
    pub(super) fn propagate_nogoods(&mut self, view: u32) {
        let Some(watches) = self
            .nogoods
            .watches
            .get_mut(view as usize)
            .filter(|list| !list.is_empty())
        else {
            return;
        };
        let mut watches = std::mem::take(watches);
        self.work += 4 * watches.len() as u64;
        watches.retain_mut(|watch| {
            let limits = &self.limits[..];
            if watch.blocker.is_impossible(limits)
                || limits[view as usize] < watch.value.into()
                || self.conflict.is_some()
            {
                return true;
            }
            let span = self.nogoods.nogoods[watch.nogood as usize].span();
            let members = &mut self.nogoods.members[span];
            if members[0].view == view {
                members.swap(0, 1);
            }
            watch.blocker = members[0];
            self.work += 20;
            if watch.blocker.is_impossible(limits) {
                return true;
            }
            let Some(place) = members[2..].iter().position(|member| !member.holds(limits)) else {
                self.forbid(watch.blocker.bound(), watch.nogood);
                return true;
            };
            self.work += 2 * place as u64;
            members.swap(1, place + 2);
            let PackedBound { view, value } = members[1];
            self.nogoods.watches[view as usize].push(Watch { value, ..*watch });
            false
        });
        self.nogoods.watches[view as usize] = watches;
    }

    /// Every other bound of the nogood holds, so this one must not.
    fn forbid(&mut self, bound: Bound, nogood: u32) {
        if self.holds(bound) {
            self.conflict = Some(Reason::Nogood(nogood));
        } else if !self.holds(bound.negated()) {
            self.tighten(bound.negated(), Reason::Nogood(nogood));
        } else {
            return;
        }
        self.nogoods.nogoods[nogood as usize].used = self.nogoods.clock;
    }
}
