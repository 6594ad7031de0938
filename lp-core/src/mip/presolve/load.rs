//! Copies a problem into a reducer.

use super::postsolve::Postsolve;
use super::range::Range;
use super::reducer::{Column, Kind, Reducer, Row};
use super::settings::{Family, Settings};
use super::tolerance::{
    LARGEST_MOVED_COST, LARGEST_RATIO, LEAST_SIZE, SMALL_ROW, Size, TRUNCATION,
};
use crate::problem::{Problem, is_rounded};
use crate::reduce::{Activity, EditableMatrix, Effort, Queue, Reducing, Stop};
use crate::sparse::{Ball, largest_magnitude};

/// All of presolve may visit each entry this many times. Only endless chains of tiny gains get here.
const MOST_PASSES: u64 = 5_000;

impl<'a> Reducer<'a> {
    /// A copy of the problem without its fixed columns, unless some bounds or sides cross.
    pub(super) fn new(
        problem: &Problem<'_>,
        integer: &[bool],
        settings: &'a Settings,
        interrupted: &'a mut dyn FnMut() -> bool,
    ) -> Reducing<Self> {
        let mut effort = Effort::new(problem, MOST_PASSES, interrupted);
        let mut columns = Vec::with_capacity(problem.columns());
        for (column, &integer) in integer.iter().enumerate() {
            let mut bounds = Range::of_column(problem, column);
            if integer && !bounds.is_round() {
                bounds = bounds.in_whole_steps(Size::AS_WRITTEN, Ball::ONE);
            }
            let bounds = uncrossed(bounds, integer)?;
            columns.push(Column {
                bounds,
                cost: Ball::read(problem.costs[column]),
                kind: if integer {
                    Kind::Integer
                } else {
                    Kind::Continuous
                },
                alive: !bounds.is_point(),
                probed: false,
                is_redefined: false,
                shifts: 0,
            });
        }
        let is_lenient = settings.is_loosened || problem.constraint_numbers().any(is_rounded);
        let no_size = if is_lenient {
            Size::ROUNDED
        } else {
            Size::AS_WRITTEN
        };
        let mut rows = Vec::with_capacity(problem.rows());
        for (&lower, &upper) in problem.row_lower.iter().zip(&*problem.row_upper) {
            rows.push(Row {
                sides: uncrossed(Range::read([lower, upper]), false)?,
                activity: Activity::default(),
                carried: no_size.plus(f64::MAX),
                alive: true,
                edited: true,
            });
        }
        let costs = problem.costs.iter().map(|cost| cost.abs());
        let least_cost = costs.filter(|&cost| cost > 0.0).fold(f64::MAX, f64::min);
        let mut reducer = Self {
            matrix: EditableMatrix::new(problem, |column| columns[column].alive, &mut effort)?,
            constant: Ball::read(problem.constant),
            largest_moved_cost: LARGEST_MOVED_COST * least_cost,
            row_queue: Queue::empty(rows.len()),
            column_queue: Queue::empty(columns.len()),
            postsolve: Postsolve {
                values: vec![0.0; columns.len()],
                ..Postsolve::default()
            },
            conflicts: Vec::new(),
            settings,
            tightens_all_bounds: false,
            lines: rows.len() + columns.iter().filter(|column| column.alive).count(),
            tally: [0; Family::ALL.len()],
            effort,
            rows,
            columns,
        };
        reducer.measure_rows(problem);
        reducer.scale_up_small_rows();
        Ok(reducer)
    }

    /// Finds the activities, and moves the fixed columns into the sides.
    fn measure_rows(&mut self, problem: &Problem<'_>) {
        for (state, (rows, values)) in self.columns.iter().zip(problem.matrix.each_line()) {
            let reach = state.bounds.upper.value().max(-state.bounds.lower.value());
            let mut share = LEAST_SIZE * if reach > 0.0 { reach.min(1.0) } else { 1.0 };
            // Small bounds, or a huge coefficient, show that a column's values are small.
            if !state.is_integral() {
                share = share.min(LARGEST_RATIO / largest_magnitude(values));
            }
            for (&row, value) in rows.iter().zip(values) {
                let carried = &mut self.rows[row as usize].carried.terms;
                *carried = carried.min(share * value.abs());
            }
        }
        for row in self
            .rows
            .iter_mut()
            .filter(|row| row.carried.terms == f64::MAX)
        {
            row.carried.terms = LEAST_SIZE;
        }
        for (column, state) in self.columns.iter().enumerate() {
            let value = state.bounds.lower;
            if state.alive {
                for entry in &self.matrix.columns[column] {
                    self.rows[entry.index()].activity.include(
                        entry.coefficient,
                        &state.bounds,
                        1.0,
                    );
                }
            } else if !value.is_zero() {
                self.postsolve.values[column] = value.value();
                self.constant = self.constant + state.cost * value;
                for (row, coefficient) in problem.matrix.entries(column) {
                    self.rows[row].take_constant(Ball::read(coefficient) * value);
                }
            }
        }
    }

    /// Multiplies each small row by the power of two that brings its largest coefficient near 1.
    fn scale_up_small_rows(&mut self) {
        for row in 0..self.rows.len() {
            let sizes = self.matrix.rows[row]
                .iter()
                .map(|entry| entry.value().abs());
            if sizes.len() == 0 || sizes.clone().any(|size| size >= SMALL_ROW) {
                continue;
            }
            let largest = sizes.fold(f64::MIN_POSITIVE, f64::max);
            let scale = 1.0 / f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits());
            let sides = self.rows[row].sides.times(Ball::exact(scale));
            if sides.lower.value() < f64::INFINITY && sides.upper.value() > f64::NEG_INFINITY {
                for place in 0..self.matrix.rows.length(row) {
                    let scaled = self.matrix.rows[row][place].coefficient * Ball::exact(scale);
                    self.matrix.set(row, place, scaled);
                }
                self.rows[row].sides = sides;
                self.rows[row].carried.terms *= scale;
                self.refresh_activity(row);
            }
        }
    }
}

/// The range, mended if its ends cross only by rounding.
fn uncrossed(range: Range, whole: bool) -> Reducing<Range> {
    let (lower, upper) = (range.lower.value(), range.upper.value());
    if lower == f64::INFINITY || upper == f64::NEG_INFINITY {
        Err(Stop::Infeasible)
    } else if lower <= upper {
        Ok(range)
    } else {
        let is_near = !whole && lower - upper <= TRUNCATION * lower.abs();
        (is_near.then(|| Range::point(range.upper.covering(range.lower)))).ok_or(Stop::Infeasible)
    }
}
