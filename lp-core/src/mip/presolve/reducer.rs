//! The problem as it stands between reductions, and what can be read from it.

use super::postsolve::Postsolve;
use super::range::Range;
use super::settings::{Family, Settings};
use super::tolerance::Size;
use crate::mip::census;
use crate::mip::domain::Literal;
use crate::reduce::{Activity, EditableMatrix, Effort, Interval, Queue, Reducing, Stop};
use crate::sparse::Ball;

/// Beyond this size, a budget grows only by [`LARGE_PASSES`] for each further entry.
const SMALL_SIZE: u64 = 12_000;

/// The visits to each entry that a search may make however large the problem.
const LARGE_PASSES: u64 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Continuous,
    /// Whole in some optimum. A reduction may cut off its fractional values, but must not rely on
    /// their absence for a point to be feasible: the search does not branch on it.
    ImpliedInteger,
    Integer,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    /// Whole, unless it is continuous.
    pub(super) bounds: Range,
    /// Accurate, so that its sign is certain.
    pub(super) cost: Ball,
    pub(super) kind: Kind,
    pub(super) alive: bool,
    pub(super) probed: bool,
    /// Whether it has come to stand for something else since the `conflicts` were looked over.
    pub(super) is_redefined: bool,
    /// How often it has been shifted towards zero.
    pub(super) shifts: u8,
}

impl Column {
    #[inline]
    pub(super) fn is_integral(&self) -> bool {
        self.kind != Kind::Continuous
    }

    /// Bounds to put in a problem.
    pub(super) fn written_bounds(&self) -> Interval {
        match self.is_integral() {
            true => self.bounds.values(),
            false => self.bounds.written(),
        }
    }

    #[inline]
    pub(super) fn is_binary(&self) -> bool {
        self.is_integral() && self.bounds.lower.value() == 0.0 && self.bounds.upper.value() == 1.0
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) sides: Range,
    pub(super) activity: Activity<Ball>,
    /// The size of the fractional terms that have been moved into the sides.
    pub(super) carried: Size,
    pub(super) alive: bool,
    /// Whether the entries or sides have changed since they were searched for a common divisor.
    pub(super) edited: bool,
}

/// A number with the size of the terms behind it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measured {
    pub(super) value: Ball,
    pub(super) size: Size,
}

/// Each method looks at one side of the row, `sign · a x ≤ limit`, which must be finite.
impl Row {
    /// By how much the side holds at the least activity.
    #[inline]
    pub(super) fn slack(&self, sign: f64) -> Measured {
        self.room(sign, Ball::ZERO)
    }

    /// By how much the side fails at the greatest activity.
    #[inline]
    pub(super) fn excess(&self, sign: f64) -> Measured {
        self.excess_without(sign, Ball::ZERO)
    }

    /// The slack without one column, which gives `term` to the greatest value of `-sign · a x`.
    #[inline(always)]
    pub(super) fn room(&self, sign: f64, term: Ball) -> Measured {
        let (limit, rest) = (
            self.sides.limit(sign),
            self.activity.greatest(-sign).without(term),
        );
        Measured {
            value: rest.sum() + limit,
            size: self.carried.plus(limit.value()).plus(rest.size),
        }
    }

    /// The excess without one column, which gives `term` to the greatest value of `sign · a x`.
    #[inline(always)]
    pub(super) fn excess_without(&self, sign: f64, term: Ball) -> Measured {
        let (limit, rest) = (
            self.sides.limit(sign),
            self.activity.greatest(sign).without(term),
        );
        Measured {
            value: rest.sum() - limit,
            size: self.carried.plus(limit.value()).plus(rest.size),
        }
    }
}

impl Measured {
    /// Whether a side with this excess may be dropped. It errs towards yes, which only adds points.
    #[inline]
    pub(super) fn is_negligible(self) -> bool {
        self.value.least() <= self.size.negligible()
    }

    /// Whether the value is too far below zero for any tolerance to explain.
    #[inline]
    pub(super) fn is_violated(self) -> bool {
        self.value.most() < -self.size.allowance()
    }

    #[inline]
    pub(super) fn plus(self, term: Ball) -> Self {
        Self {
            value: self.value + term,
            size: self.size.plus(term.value()),
        }
    }
}

pub(super) struct Reducer<'a> {
    /// Each coefficient is accurate.
    pub(super) matrix: EditableMatrix<Ball>,
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column>,
    pub(super) constant: Ball,
    pub(super) largest_moved_cost: f64,
    pub(super) row_queue: Queue,
    pub(super) column_queue: Queue,
    pub(super) postsolve: Postsolve,
    /// Pairs of literals that cannot both be true, as probing has found.
    pub(super) conflicts: Vec<[Literal; 2]>,
    pub(super) settings: &'a Settings,
    /// False at first, because a tightened bound hides that a continuous column is implied free.
    pub(super) tightens_all_bounds: bool,
    /// The number of rows and columns that are alive.
    pub(super) lines: usize,
    /// How often each family has changed the problem.
    pub(super) tally: [u32; Family::ALL.len()],
    pub(super) effort: Effort<'a>,
}

impl Reducer<'_> {
    /// Sums a row's activity afresh, because the rounding of its old scale may not suit the new.
    pub(super) fn refresh_activity(&mut self, row: usize) {
        let activity = &mut self.rows[row].activity;
        *activity = Activity::default();
        for entry in &self.matrix.rows[row] {
            activity.include(entry.coefficient, &self.columns[entry.index()].bounds, 1.0);
        }
    }

    #[inline]
    pub(super) fn spend(&mut self, entries: usize) {
        self.effort.work += entries as u64 + 1;
    }

    /// Stops if interrupted or out of work. The problem must be valid when this is called.
    #[inline]
    pub(super) fn poll(&mut self) -> Reducing {
        (!self.effort.is_exhausted())
            .then_some(())
            .ok_or(Stop::Interrupted)?;
        self.effort.poll()
    }

    /// The number of entries, rows and columns.
    pub(super) fn size(&self) -> u64 {
        (self.matrix.nonzeros + self.lines) as u64
    }

    /// The work that a search may do without success: `passes` visits to every entry, but fewer in
    /// a large problem, and when presolve is to be quick.
    pub(super) fn budget(&self, passes: u64) -> u64 {
        let work = passes * self.size().min(SMALL_SIZE) + LARGE_PASSES * self.size();
        work / if self.settings.is_quick { 8 } else { 1 }
    }

    #[inline]
    pub(super) fn allows(&self, family: Family) -> bool {
        self.settings.allows(family)
    }

    #[inline]
    pub(super) fn count(&mut self, family: Family) {
        census::note(family);
        self.tally[family as usize] += 1;
    }

    /// Whether the rows and the other columns' bounds surely keep a column within its bound in
    /// `direction`.
    pub(super) fn is_implied(&mut self, column: usize, direction: f64) -> bool {
        let bounds = self.columns[column].bounds;
        if !bounds.blocks(direction) {
            return true;
        }
        self.spend(self.matrix.columns.length(column));
        self.matrix.columns[column].iter().any(|entry| {
            let (row, sign) = (
                &self.rows[entry.index()],
                (direction * entry.value()).signum(),
            );
            let coefficient = entry.coefficient.signed(sign);
            row.sides.blocks(sign) && {
                let room = row.room(sign, bounds.greatest(-coefficient));
                room.value.is_at_most(bounds.greatest(coefficient))
            }
        })
    }
}
