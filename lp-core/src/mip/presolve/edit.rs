//! The changes that reductions are made of. Each keeps the activities true, and queues the lines
//! that it affects.

use super::postsolve::Step;
use super::range::Range;
use super::reducer::{Kind, Measured, Reducer, Row};
use super::tolerance::whole_steps;
use crate::reduce::{Activity, Reducing, Stop};
use crate::sparse::Ball;

impl Row {
    /// Moves a constant term from the activity into the sides.
    #[inline]
    pub(super) fn take_constant(&mut self, term: Ball) {
        if !term.is_zero() {
            if term.whole().is_none() || !self.sides.is_round() {
                self.carried = self.carried.plus(term.value());
            }
            self.sides = self.sides.shifted(-term);
        }
        self.edited = true;
    }
}

/// The bound that `coefficient · x ≤ room` puts on x, in the direction of the coefficient. That of
/// an integer errs outwards.
#[inline]
pub(super) fn bound_from(coefficient: Ball, room: Measured, integral: bool) -> Ball {
    let reach = if integral {
        Ball::exact(whole_steps(room.value, room.size, coefficient.abs()))
    } else {
        room.value / coefficient.abs()
    };
    reach.signed(coefficient.value())
}

impl Reducer<'_> {
    fn queue_columns_of(&mut self, row: usize) {
        self.spend(self.matrix.rows.length(row));
        for entry in &self.matrix.rows[row] {
            self.column_queue.push(entry.index());
        }
    }

    /// Removes a column at a value. In each of its rows, the last entry takes its place.
    pub(super) fn fix(&mut self, column: usize, value: Ball) {
        self.spend(2 * self.matrix.columns.length(column));
        let state = &mut self.columns[column];
        debug_assert!(state.alive);
        for entry in &self.matrix.columns[column] {
            let row = &mut self.rows[entry.index()];
            row.activity.include(entry.coefficient, &state.bounds, -1.0);
            row.take_constant(entry.coefficient * value);
            if self.matrix.rows.length(entry.index()) == 1 {
                row.activity = Activity::default();
            }
            self.row_queue.push(entry.index());
        }
        self.matrix.clear_column(column);
        self.constant = self.constant + state.cost * value;
        self.postsolve.values[column] = value.value() + 0.0;
        (state.bounds, state.alive) = (Range::point(value), false);
        self.lines -= 1;
    }

    /// Removes a column whose part the others have taken over. Postsolve gives it a value.
    pub(super) fn discard(&mut self, column: usize) {
        let start = self.columns[column].bounds.nearest(Ball::ZERO);
        self.fix(column, Ball::ZERO);
        self.postsolve.values[column] = start.value() + 0.0;
    }

    pub(super) fn remove_row(&mut self, row: usize) {
        debug_assert!(self.rows[row].alive);
        self.queue_columns_of(row);
        self.matrix.clear_row(row);
        self.rows[row].alive = false;
        self.lines -= 1;
    }

    pub(super) fn set_sides(&mut self, row: usize, sides: Range) {
        let state = &mut self.rows[row];
        let old = std::mem::replace(&mut state.sides, sides);
        state.edited = true;
        self.row_queue.push(row);
        if (old.blocks(1.0), old.blocks(-1.0)) != (sides.blocks(1.0), sides.blocks(-1.0)) {
            self.queue_columns_of(row);
        }
    }

    /// Moves a bound, inwards or outwards.
    pub(super) fn set_bound(&mut self, column: usize, direction: f64, value: Ball) {
        self.spend(self.matrix.columns.length(column));
        let bounds = &mut self.columns[column].bounds;
        let old = bounds.end(direction);
        *bounds = bounds.with_end(direction, value);
        for entry in &self.matrix.columns[column] {
            let row = entry.index();
            self.rows[row]
                .activity
                .move_bound(entry.coefficient, direction, old, value);
            self.row_queue.push(row);
        }
        self.column_queue.push(column);
    }

    /// Moves a bound to `value`, if that is surely inwards. A column whose bounds may then meet is
    /// fixed, with any range that may be left as the error of its value.
    pub(super) fn tighten(&mut self, column: usize, direction: f64, value: Ball) {
        let bounds = self.columns[column].bounds;
        let (old, other) = (bounds.end(direction), bounds.end(-direction));
        let left = (value - other).signed(direction);
        if left.least() <= 0.0 && (left.most() < 1.0 || !self.columns[column].is_integral()) {
            let doubt = if self.columns[column].is_integral() {
                0.0
            } else {
                left.most().max(0.0)
            };
            self.fix(column, other.blurred(doubt));
        } else if left.value() > 0.0 && (old - value).signed(direction).least() > 0.0 {
            self.set_bound(column, direction, value);
        }
    }

    /// Makes a column's bound enforce `coefficient · x ≤ room`.
    pub(super) fn enforce(&mut self, column: usize, coefficient: Ball, room: Measured) -> Reducing {
        let state = &self.columns[column];
        let bound = bound_from(coefficient, room, state.is_integral());
        if !bound.value().is_finite() {
            return Ok(());
        }
        let overshoot = (coefficient * (state.bounds.end(-coefficient.value()) - bound)).least();
        if overshoot > 0.0 && (state.is_integral() || overshoot > room.size.allowance()) {
            return Err(Stop::Infeasible);
        }
        self.tighten(column, coefficient.value().signum(), bound);
        Ok(())
    }

    /// Changes the entry at a place in a row. Zero removes it, and the last entry takes its place.
    pub(super) fn set_entry(&mut self, row: usize, place: usize, value: Ball) {
        let entry = self.matrix.rows[row][place];
        let (state, bounds) = (&mut self.rows[row], &self.columns[entry.index()].bounds);
        state.activity.include(entry.coefficient, bounds, -1.0);
        if !value.is_zero() {
            state.activity.include(value, bounds, 1.0);
        }
        state.edited = true;
        self.matrix.set(row, place, value);
        self.row_queue.push(row);
        self.column_queue.push(entry.index());
    }

    /// Adds to a coefficient, which may have been zero and may become zero. The sum must be one
    /// that [`may_change`](super::tolerance::may_change) allows.
    pub(super) fn add_to_entry(&mut self, row: usize, column: usize, change: Ball) {
        self.spend(
            4 + self
                .matrix
                .rows
                .length(row)
                .min(self.matrix.columns.length(column))
                / 2,
        );
        if let Some(place) = self.matrix.find(row, column) {
            self.set_entry(
                row,
                place,
                self.matrix.rows[row][place].coefficient + change,
            );
        } else if !change.is_zero() {
            self.matrix.insert(row, column, change);
            self.rows[row]
                .activity
                .include(change, &self.columns[column].bounds, 1.0);
            self.rows[row].edited = true;
            self.row_queue.push(row);
            self.column_queue.push(column);
        }
    }

    /// Tells postsolve to move `column` until `coefficient · x + terms` is within `sides`.
    pub(super) fn record(
        &mut self,
        column: usize,
        coefficient: Ball,
        sides: Range,
        terms: &[(usize, Ball)],
    ) {
        let saved = &mut self.postsolve.terms;
        let first_term = saved.len();
        saved.extend(
            terms
                .iter()
                .map(|&(other, factor)| (other as u32, factor.value())),
        );
        self.postsolve.steps.push(Step::Satisfy {
            column: column as u32,
            coefficient: coefficient.value(),
            sides: sides.values(),
            bounds: self.columns[column].bounds.values(),
            integer: self.columns[column].kind == Kind::Integer,
            terms: first_term..saved.len(),
        });
    }

    /// The terms of a row but for one column's.
    pub(super) fn other_terms(&mut self, row: usize, except: usize) -> Vec<(usize, Ball)> {
        self.spend(self.matrix.rows.length(row));
        let entries = self.matrix.rows[row].iter();
        let others = entries.filter(|entry| entry.index() != except);
        others
            .map(|entry| (entry.index(), entry.coefficient))
            .collect()
    }

    /// Replaces x by the z for which `x = scale · z + offset`. Both numbers are whole.
    pub(super) fn rescale(&mut self, column: usize, scale: f64, offset: f64) -> Reducing {
        self.spend(3 * self.matrix.columns.length(column));
        self.postsolve.steps.push(Step::Rescale {
            column: column as u32,
            scale,
            offset,
        });
        let (state, scale, offset) = (
            &mut self.columns[column],
            Ball::exact(scale),
            Ball::exact(offset),
        );
        let old = state.bounds;
        let mut new = old.shifted(-offset).over(scale);
        if state.is_integral() {
            new = Range::new(
                Ball::exact(-(-new.lower).floor()),
                Ball::exact(new.upper.floor()),
            );
        }
        if new.rough_width() < 0.0 {
            return Err(Stop::Infeasible);
        }
        self.constant = self.constant + state.cost * offset;
        (state.cost, state.bounds, state.is_redefined) = (state.cost * scale, new, true);
        for place in 0..self.matrix.columns.length(column) {
            let entry = self.matrix.columns[column][place];
            let (row, scaled) = (&mut self.rows[entry.index()], entry.coefficient * scale);
            row.activity.include(entry.coefficient, &old, -1.0);
            row.activity.include(scaled, &new, 1.0);
            row.take_constant(entry.coefficient * offset);
            self.matrix.set(entry.index(), entry.twin(), scaled);
            self.row_queue.push(entry.index());
        }
        if new.is_point() {
            self.fix(column, new.lower);
        } else {
            self.column_queue.push(column);
        }
        Ok(())
    }
}
