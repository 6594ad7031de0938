//! The problem as it stands between reductions, and what can be read from it.

use super::activity::Activity;
use super::matrix::EditableMatrix;
use super::postsolve::Postsolve;
use super::queue::Queue;
use super::range::Range;
use super::reductions::Literal;
use super::settings::{Effort, Family, Settings};
use super::tolerance::{
    LARGEST_NOISE, LARGEST_RATIO, LEAST_SIZE, SMALL_ROW, allowance, noise, same,
};
use crate::problem::Problem;
use crate::sparse::largest_magnitude;

/// The work between two calls of `interrupted`: well under a millisecond.
const POLL_INTERVAL: u64 = 30_000;

/// All of presolve may visit each entry this many times. Only endless chains of tiny gains get here.
const MOST_PASSES: u64 = 5_000;

/// Beyond this size, a budget grows only by [`LARGE_PASSES`] for each further entry.
const SMALL_SIZE: u64 = 12_000;

/// The visits to each entry that a search may make however large the problem.
const LARGE_PASSES: u64 = 3;

/// Why the reductions end early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    Infeasible,
    /// Interrupted or out of work, between two reductions. The problem is valid as it stands.
    Interrupted,
}

pub(super) type Outcome = Result<(), Stop>;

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
    pub(super) bounds: Range,
    pub(super) cost: f64,
    pub(super) kind: Kind,
    pub(super) alive: bool,
    pub(super) probed: bool,
}

impl Column {
    #[inline]
    pub(super) fn is_integral(&self) -> bool {
        self.kind != Kind::Continuous
    }

    #[inline]
    pub(super) fn is_binary(&self) -> bool {
        self.is_integral() && self.bounds == Range::BINARY
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) sides: Range,
    pub(super) activity: Activity,
    /// The size of the inexact terms that have been moved into the sides.
    pub(super) carried: f64,
    pub(super) alive: bool,
    /// Whether the entries or sides have changed since they were searched for a common divisor.
    pub(super) edited: bool,
}

/// A number with the size of the terms behind it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measured {
    pub(super) value: f64,
    pub(super) size: f64,
}

/// Each method looks at one side of the row, `sign · a x ≤ limit`, which must be finite.
impl Row {
    /// By how much the side holds at the least activity.
    #[inline]
    pub(super) fn slack(&self, sign: f64) -> Measured {
        self.room(sign, 0.0)
    }

    /// By how much the side fails at the greatest activity.
    #[inline]
    pub(super) fn excess(&self, sign: f64) -> Measured {
        self.excess_without(sign, 0.0)
    }

    /// The slack without one column, which gives `term` to the greatest value of `-sign · a x`.
    #[inline]
    pub(super) fn room(&self, sign: f64, term: f64) -> Measured {
        let (limit, rest) = (
            self.sides.limit(sign),
            self.activity.greatest(-sign).without(term),
        );
        Measured {
            value: rest.plus(limit),
            size: limit.abs() + rest.size() + self.carried,
        }
    }

    /// The excess without one column, which gives `term` to the greatest value of `sign · a x`.
    #[inline]
    pub(super) fn excess_without(&self, sign: f64, term: f64) -> Measured {
        let (limit, rest) = (
            self.sides.limit(sign),
            self.activity.greatest(sign).without(term),
        );
        Measured {
            value: rest.plus(-limit),
            size: limit.abs() + rest.size() + self.carried,
        }
    }
}

impl Measured {
    /// The value, or zero if it is only rounding.
    #[inline]
    pub(super) fn cleaned(self) -> f64 {
        if self.value.abs() <= noise(self.size).min(LARGEST_NOISE) {
            0.0
        } else {
            self.value
        }
    }

    /// Whether the value is too far below zero for any tolerance to explain.
    #[inline]
    pub(super) fn is_violated(self) -> bool {
        self.value < -allowance(self.size)
    }

    #[inline]
    pub(super) fn plus(self, term: f64) -> Self {
        let size = if term.is_finite() { term.abs() } else { 0.0 };
        Self {
            value: self.value + term,
            size: self.size + size,
        }
    }
}

pub(super) struct Reducer<'a> {
    pub(super) matrix: EditableMatrix,
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column>,
    pub(super) constant: f64,
    pub(super) row_queue: Queue,
    pub(super) column_queue: Queue,
    pub(super) postsolve: Postsolve,
    /// Pairs of literals that cannot both be true, on their way from probing to clique merging.
    pub(super) conflicts: Vec<[Literal; 2]>,
    pub(super) settings: &'a Settings,
    /// False at first, because a tightened bound hides that a continuous column is implied free.
    pub(super) tightens_all_bounds: bool,
    /// The number of rows and columns that are alive.
    pub(super) lines: usize,
    /// How often each family has changed the problem.
    pub(super) tally: [u32; Family::ALL.len()],
    pub(super) work: u64,
    next_poll: u64,
    pub(super) work_limit: u64,
    interrupted: &'a mut dyn FnMut() -> bool,
}

impl<'a> Reducer<'a> {
    /// A copy of the problem without its fixed columns, or nothing if any bounds or sides cross.
    pub(super) fn new(
        problem: &Problem<'_>,
        integer: &[bool],
        settings: &'a Settings,
        interrupted: &'a mut dyn FnMut() -> bool,
    ) -> Option<Self> {
        let mut columns = Vec::with_capacity(problem.columns());
        for (column, &integer) in integer.iter().enumerate() {
            let mut bounds = Range::new(problem.column_lower[column], problem.column_upper[column]);
            if integer && bounds != Range::BINARY {
                bounds = bounds.rounded_inwards(LEAST_SIZE);
            }
            let bounds = uncrossed(bounds, integer)?;
            columns.push(Column {
                bounds,
                cost: problem.costs[column],
                kind: if integer {
                    Kind::Integer
                } else {
                    Kind::Continuous
                },
                alive: !bounds.is_point(),
                probed: false,
            });
        }
        let mut rows = Vec::with_capacity(problem.rows());
        for (&lower, &upper) in problem.row_lower.iter().zip(&*problem.row_upper) {
            rows.push(Row {
                sides: uncrossed(Range::new(lower, upper), false)?,
                activity: Activity::default(),
                carried: f64::MAX,
                alive: true,
                edited: true,
            });
        }
        let size = (problem.matrix.nonzeros() + rows.len() + columns.len()) as u64;
        let mut reducer = Self {
            matrix: EditableMatrix::new(&problem.matrix, rows.len(), &|column| {
                columns[column].alive
            }),
            constant: problem.constant,
            row_queue: Queue::new(rows.len()),
            column_queue: Queue::new(columns.len()),
            postsolve: Postsolve {
                values: vec![0.0; columns.len()],
                ..Postsolve::default()
            },
            conflicts: Vec::new(),
            settings,
            tightens_all_bounds: false,
            lines: rows.len() + columns.iter().filter(|column| column.alive).count(),
            tally: [0; Family::ALL.len()],
            work: 2 * size,
            next_poll: 0,
            work_limit: MOST_PASSES * size,
            interrupted,
            rows,
            columns,
        };
        reducer.measure_rows(problem);
        reducer.scale_up_small_rows();
        Some(reducer)
    }

    /// Finds the activities, and moves the fixed columns into the sides.
    fn measure_rows(&mut self, problem: &Problem<'_>) {
        for (state, (rows, values)) in self.columns.iter().zip(problem.matrix.each_line()) {
            let reach = state.bounds.upper.max(-state.bounds.lower);
            let mut share = LEAST_SIZE * if reach > 0.0 { reach.min(1.0) } else { 1.0 };
            // Small bounds, or a huge coefficient, show that a column's values are small.
            if !state.is_integral() {
                share = share.min(LARGEST_RATIO / largest_magnitude(values));
            }
            for (&row, value) in rows.iter().zip(values) {
                let carried = &mut self.rows[row as usize].carried;
                *carried = carried.min(share * value.abs());
            }
        }
        for row in self.rows.iter_mut().filter(|row| row.carried == f64::MAX) {
            row.carried = LEAST_SIZE;
        }
        for (column, state) in self.columns.iter().enumerate() {
            let value = state.bounds.lower;
            if state.alive {
                for entry in &self.matrix.columns[column] {
                    self.rows[entry.index()]
                        .activity
                        .include(entry.value, state.bounds, 1);
                }
            } else if value != 0.0 {
                self.postsolve.values[column] = value;
                self.constant += state.cost * value;
                for (row, coefficient) in problem.matrix.entries(column) {
                    self.rows[row].take_constant(coefficient * value);
                }
            }
        }
    }

    /// Multiplies each small row by the power of two that brings its largest coefficient near 1.
    fn scale_up_small_rows(&mut self) {
        for row in 0..self.rows.len() {
            let sizes = self.matrix.rows[row].iter().map(|entry| entry.value.abs());
            if sizes.len() == 0 || sizes.clone().any(|size| size >= SMALL_ROW) {
                continue;
            }
            let largest = sizes.fold(f64::MIN_POSITIVE, f64::max);
            let scale = 1.0 / f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits());
            let sides = self.rows[row].sides.scaled(scale);
            if sides.lower < f64::INFINITY && sides.upper > f64::NEG_INFINITY {
                for place in 0..self.matrix.rows.length(row) {
                    self.matrix
                        .set(row, place, scale * self.matrix.rows[row][place].value);
                }
                self.rows[row].sides = sides;
                self.rows[row].carried *= scale;
                self.refresh_activity(row);
            }
        }
    }

    /// Sums a row's activity afresh, because the rounding of its old scale may not suit the new.
    pub(super) fn refresh_activity(&mut self, row: usize) {
        let activity = &mut self.rows[row].activity;
        *activity = Activity::default();
        for entry in &self.matrix.rows[row] {
            activity.include(entry.value, self.columns[entry.index()].bounds, 1);
        }
    }

    #[inline]
    pub(super) fn spend(&mut self, entries: usize) {
        self.work += entries as u64 + 1;
    }

    /// Stops if it is time to. The problem must be valid when this is called.
    #[inline]
    pub(super) fn poll(&mut self) -> Outcome {
        if self.work >= self.next_poll {
            if self.work > self.work_limit || (self.interrupted)() {
                return Err(Stop::Interrupted);
            }
            self.next_poll = (self.work + POLL_INTERVAL).min(self.work_limit);
        }
        Ok(())
    }

    /// The number of entries, rows and columns.
    pub(super) fn size(&self) -> u64 {
        (self.matrix.nonzeros + self.lines) as u64
    }

    /// The work that a search may do without success: `passes` visits to every entry, but fewer in
    /// a large problem, and when presolve is to be quick.
    pub(super) fn budget(&self, passes: u64) -> u64 {
        let work = passes * self.size().min(SMALL_SIZE) + LARGE_PASSES * self.size();
        match self.settings.effort {
            Effort::Thorough => work,
            Effort::Quick => work / 8,
        }
    }

    #[inline]
    pub(super) fn allows(&self, family: Family) -> bool {
        self.settings.allows(family)
    }

    #[inline]
    pub(super) fn count(&mut self, family: Family) {
        self.tally[family as usize] += 1;
    }

    /// Whether the rows and the other columns' bounds keep a column within its bound in `direction`.
    pub(super) fn is_implied(&mut self, column: usize, direction: f64) -> bool {
        let bounds = self.columns[column].bounds;
        if !bounds.blocks(direction) {
            return true;
        }
        self.spend(self.matrix.columns.length(column));
        self.matrix.columns[column].iter().any(|entry| {
            let (row, sign) = (
                &self.rows[entry.index()],
                (direction * entry.value).signum(),
            );
            let coefficient = sign * entry.value;
            row.sides.blocks(sign) && {
                let room = row.room(sign, bounds.limit(-coefficient));
                room.plus(-bounds.limit(coefficient)).cleaned() <= 0.0
            }
        })
    }
}

/// The range, mended if its ends cross only by rounding. Nothing if it is empty.
fn uncrossed(range: Range, whole: bool) -> Option<Range> {
    if range.lower == f64::INFINITY || range.upper == f64::NEG_INFINITY {
        None
    } else if range.lower <= range.upper {
        Some(range)
    } else {
        (!whole && same(range.lower, range.upper)).then_some(Range::point(range.upper))
    }
}
