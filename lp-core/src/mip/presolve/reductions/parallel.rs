//! Parallel rows and parallel columns, found by their fingerprints.

use super::dominated_columns::Move;
use super::mix;
use crate::mip::presolve::matrix::{Entry, LinePool};
use crate::mip::presolve::postsolve::Step;
use crate::mip::presolve::range::{Range, SIGNS};
use crate::mip::presolve::reducer::{Kind, Outcome, Reducer, Stop};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::is_moderate;
use crate::sparse::Ball;

/// Low bits of a ratio that a fingerprint ignores, so that rounding seldom changes it.
const IGNORED_BITS: u32 = 28;

/// A line is compared with at most this many earlier ones that share its fingerprint.
const MOST_COMPARISONS: usize = 8;

const NONE: u32 = u32::MAX;

/// A number that parallel lines share.
fn fingerprint(entries: &[Entry]) -> u64 {
    let first = entries.iter().min_by_key(|entry| entry.index());
    let scale = first.map_or(1.0, |entry| 1.0 / entry.value());
    entries.iter().fold(0, |sum: u64, entry| {
        let ratio = (entry.value() * scale)
            .to_bits()
            .wrapping_add(1 << (IGNORED_BITS - 1));
        sum.wrapping_add(mix(
            (ratio >> IGNORED_BITS << IGNORED_BITS) ^ entry.index() as u64
        ))
    })
}

/// The r for which `second` is surely `r · first`. `dense` is all zeros, before and after.
fn ratio(first: &[Entry], second: &[Entry], dense: &mut [Ball]) -> Option<Ball> {
    if first.len() != second.len() || first.is_empty() {
        return None;
    }
    first
        .iter()
        .for_each(|entry| dense[entry.index()] = entry.coefficient);
    let ratio = second[0].coefficient / dense[second[0].index()];
    let is_parallel = is_moderate(ratio.value())
        && ratio.is_exact()
        && second
            .iter()
            .all(|entry| entry.coefficient.is(ratio * dense[entry.index()]));
    first
        .iter()
        .for_each(|entry| dense[entry.index()] = Ball::ZERO);
    is_parallel.then_some(ratio)
}

impl Reducer<'_> {
    pub(in crate::mip::presolve) fn merge_parallel_rows(&mut self) -> Outcome {
        self.pair_parallel_lines(
            |reducer| &reducer.matrix.rows,
            self.rows.len(),
            Self::merge_rows,
        )
    }

    pub(in crate::mip::presolve) fn merge_parallel_columns(&mut self) -> Outcome {
        self.pair_parallel_lines(
            |reducer| &reducer.matrix.columns,
            self.columns.len(),
            Self::merge_columns,
        )
    }

    /// Calls `merge(earlier, later, ratio)` on pairs for which `later = ratio · earlier`.
    fn pair_parallel_lines(
        &mut self,
        pool: fn(&Self) -> &LinePool,
        lines: usize,
        merge: fn(&mut Self, usize, usize, Ball) -> Outcome,
    ) -> Outcome {
        if lines < 2 {
            return Ok(());
        }
        // A hash table: each bucket chains its lines, the latest first.
        let mut latest = vec![NONE; (2 * lines.min(self.lines + 1)).next_power_of_two()];
        let shift = u64::BITS - latest.len().trailing_zeros();
        let mut chain = vec![(NONE, 0_u32); lines];
        let mut dense = Vec::new();
        for line in 0..lines {
            let length = pool(self).length(line);
            if length == 0 {
                continue;
            }
            self.poll()?;
            self.spend(2 * length);
            let print = fingerprint(&pool(self)[line]);
            let (bucket, check) = ((print >> shift) as usize, (print >> 16) as u32);
            let mut earlier = latest[bucket];
            for _ in 0..MOST_COMPARISONS {
                let Some(&(next, its_check)) = chain.get(earlier as usize) else {
                    break;
                };
                if its_check == check {
                    self.spend(3 * length);
                    dense.resize(self.rows.len().max(self.columns.len()), Ball::ZERO);
                    if let Some(ratio) =
                        ratio(&pool(self)[earlier as usize], &pool(self)[line], &mut dense)
                    {
                        merge(self, earlier as usize, line, ratio)?;
                    }
                }
                earlier = next;
            }
            if pool(self).length(line) > 0 {
                chain[line] = (std::mem::replace(&mut latest[bucket], line as u32), check);
            }
        }
        Ok(())
    }

    fn merge_rows(&mut self, kept: usize, removed: usize, ratio: Ball) -> Outcome {
        let (own, other) = (self.rows[kept].sides, self.rows[removed].sides.over(ratio));
        let mut sides = Range::new(own.lower.max(other.lower), own.upper.min(other.upper));
        let mut carried = self.rows[kept].carried;
        carried.terms = (carried.terms).max(self.rows[removed].carried.terms / ratio.value().abs());
        let width = sides.width();
        if width.least() <= 0.0 {
            let size = carried.plus(sides.lower.value()).plus(sides.upper.value());
            if width.most() < -size.allowance() {
                return Err(Stop::Infeasible);
            }
            sides = Range::point(sides.lower.covering(sides.upper));
        }
        self.rows[kept].carried = carried;
        self.set_sides(kept, sides);
        self.remove_row(removed);
        self.count(Family::ParallelRows);
        Ok(())
    }

    fn merge_columns(&mut self, first: usize, second: usize, ratio: Ball) -> Outcome {
        // The cost of a step of `second`, less that of the steps of `first` that do the same.
        let surplus = self.columns[second].cost - ratio * self.columns[first].cost;
        if self.allows(Family::DominatedColumns) {
            for direction in SIGNS
                .into_iter()
                .filter(|&direction| Ball::ZERO.is_at_most(surplus.signed(direction)))
            {
                let better = Move {
                    column: first,
                    direction: direction * ratio.value().signum(),
                };
                if self.exploit_dominance(
                    better,
                    Move {
                        column: second,
                        direction,
                    },
                    ratio.abs(),
                ) {
                    return Ok(());
                }
            }
        }
        if surplus.is_zero() && !self.absorb(first, second, ratio) {
            self.absorb(second, first, Ball::ONE / ratio);
        }
        Ok(())
    }

    /// Lets `kept` stand for `kept + ratio · removed`, if that sum has no gaps among its values.
    fn absorb(&mut self, kept: usize, removed: usize, ratio: Ball) -> bool {
        let (own, other) = (self.columns[kept], self.columns[removed]);
        let has_no_gaps = match (own.kind, other.kind, ratio.whole()) {
            (Kind::Continuous, Kind::Continuous, _) => true,
            (Kind::Continuous, Kind::Integer, _) => ratio.abs().is_at_most(own.bounds.width()),
            (Kind::Integer, Kind::Integer, Some(whole)) => {
                own.bounds.rough_width() + 1.0 >= whole.abs()
            }
            _ => false,
        };
        let sum = own.bounds.plus(other.bounds.times(ratio));
        if !has_no_gaps || sum.has_far_end() {
            return false;
        }
        self.postsolve.steps.push(Step::Merge {
            kept: kept as u32,
            removed: removed as u32,
            ratio: ratio.value(),
            kept_bounds: own.bounds.values(),
            removed_bounds: other.bounds.values(),
            kept_integer: own.kind == Kind::Integer,
            removed_integer: other.kind == Kind::Integer,
        });
        self.discard(removed);
        self.set_bound(kept, -1.0, sum.lower);
        self.set_bound(kept, 1.0, sum.upper);
        self.count(Family::ParallelColumns);
        true
    }
}
