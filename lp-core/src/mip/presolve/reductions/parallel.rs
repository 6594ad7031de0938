//! Parallel rows and parallel columns, found by their fingerprints.

use super::dominated_columns::Move;
use crate::mip::presolve::postsolve::Step;
use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::{Kind, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::is_moderate;
use crate::reduce::{EditableMatrix, Lines, Reducing, SIGNS, Stop, look_alikes, ratio};
use crate::sparse::{Ball, sort_by_rank};

/// A line is compared with at most this many earlier ones that share its fingerprint.
const MOST_COMPARISONS: usize = 8;

impl Reducer<'_> {
    pub(crate) fn merge_parallel_rows(&mut self) -> Reducing {
        let alikes = look_alikes(&self.matrix.rows, &mut self.effort)?;
        self.merge_pairs(alikes, |matrix| &matrix.rows, Self::merge_rows)
    }

    pub(crate) fn merge_parallel_columns(&mut self) -> Reducing {
        let alikes = look_alikes(&self.matrix.columns, &mut self.effort)?;
        self.merge_pairs(alikes, |matrix| &matrix.columns, Self::merge_columns)
    }

    /// Calls `merge(earlier, later, ratio)` on pairs for which `later` is surely `ratio · earlier`.
    fn merge_pairs(
        &mut self,
        mut alikes: Vec<[u32; 2]>,
        view: fn(&EditableMatrix<Ball>) -> &Lines<Ball>,
        merge: fn(&mut Self, usize, usize, Ball) -> Reducing,
    ) -> Reducing {
        sort_by_rank(&mut alikes, |&[first, _]| first.into());
        let (mut dense, mut left) = (Vec::new(), Vec::new());
        for family in alikes.chunk_by(|one, other| one[0] == other[0]) {
            dense.resize(self.rows.len().max(self.columns.len()), Ball::ZERO);
            left.clear();
            left.push(family[0][0] as usize);
            for line in family.iter().map(|&[_, line]| line as usize) {
                self.poll()?;
                for &earlier in left.iter().rev().take(MOST_COMPARISONS) {
                    self.spend(3 * view(&self.matrix).length(line));
                    let lines = view(&self.matrix);
                    let ratio = ratio([&lines[earlier], &lines[line]], &mut dense, Ball::is);
                    if let Some(ratio) = ratio.filter(|r| r.is_exact() && is_moderate(r.value())) {
                        merge(self, earlier, line, ratio)?;
                    }
                }
                left.extend((view(&self.matrix).length(line) > 0).then_some(line));
            }
        }
        Ok(())
    }

    fn merge_rows(&mut self, kept: usize, removed: usize, ratio: Ball) -> Reducing {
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

    fn merge_columns(&mut self, first: usize, second: usize, ratio: Ball) -> Reducing {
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
        self.columns[kept].is_redefined = true;
        self.set_bound(kept, -1.0, sum.lower);
        self.set_bound(kept, 1.0, sum.upper);
        self.count(Family::ParallelColumns);
        true
    }
}
