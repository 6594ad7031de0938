//! The changes that reductions are made of. Each keeps the activities true, and queues the lines
//! that it affects.

use super::activity::Activity;
use super::postsolve::Step;
use super::range::{Range, floor_within};
use super::reducer::{Kind, Measured, Outcome, Reducer, Row, Stop};
use super::tolerance::{allowance, is_whole, net, same, whole_allowance};

impl Row {
    /// Moves a constant term from the activity into the sides.
    #[inline]
    pub(super) fn take_constant(&mut self, term: f64) {
        if term != 0.0 {
            let is_exact = |side: f64| is_whole(side) || side.is_infinite();
            if !(is_whole(term) && is_exact(self.sides.lower) && is_exact(self.sides.upper)) {
                self.carried += term.abs();
            }
            self.sides = Range::new(net(self.sides.lower, -term), net(self.sides.upper, -term));
        }
        self.edited = true;
    }
}

/// The bound that `coefficient · x ≤ room` puts on x, in the direction of the coefficient.
#[inline]
pub(super) fn bound_from(coefficient: f64, room: Measured, integral: bool) -> f64 {
    let reach = room.cleaned() / coefficient.abs();
    let reach = if integral {
        floor_within(reach, whole_allowance(room.size, coefficient))
    } else {
        reach
    };
    0.0 + coefficient.signum() * reach
}

impl Reducer<'_> {
    #[inline]
    pub(super) fn queue_row(&mut self, row: usize) {
        self.row_queue.push(row, self.matrix.rows.length(row));
    }

    #[inline]
    pub(super) fn queue_column(&mut self, column: usize) {
        self.column_queue
            .push(column, self.matrix.columns.length(column));
    }

    fn queue_columns_of(&mut self, row: usize) {
        self.spend(self.matrix.rows.length(row));
        for entry in &self.matrix.rows[row] {
            let column = entry.index();
            self.column_queue
                .push(column, self.matrix.columns.length(column));
        }
    }

    /// Removes a column at a value. In each of its rows, the last entry takes its place.
    pub(super) fn fix(&mut self, column: usize, value: f64) {
        self.spend(2 * self.matrix.columns.length(column));
        let state = &mut self.columns[column];
        debug_assert!(state.alive);
        for entry in &self.matrix.columns[column] {
            let row = &mut self.rows[entry.index()];
            row.activity.include(entry.value, state.bounds, -1);
            row.take_constant(entry.value * value);
            let length = self.matrix.rows.length(entry.index());
            if length == 1 {
                row.activity = Activity::default();
            }
            self.row_queue.push(entry.index(), length);
        }
        self.matrix.clear_column(column);
        self.constant += state.cost * value;
        self.postsolve.values[column] = value;
        (state.bounds, state.alive) = (Range::point(value), false);
        self.lines -= 1;
    }

    /// Removes a column whose part the others have taken over. Postsolve gives it a value.
    pub(super) fn discard(&mut self, column: usize) {
        let start = self.columns[column].bounds.nearest(0.0);
        self.fix(column, 0.0);
        self.postsolve.values[column] = start;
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
        self.queue_row(row);
        if (old.blocks(1.0), old.blocks(-1.0)) != (sides.blocks(1.0), sides.blocks(-1.0)) {
            self.queue_columns_of(row);
        }
    }

    /// Moves a bound, inwards or outwards.
    pub(super) fn set_bound(&mut self, column: usize, direction: f64, value: f64) {
        self.spend(self.matrix.columns.length(column));
        let bounds = &mut self.columns[column].bounds;
        let old = bounds.end(direction);
        *bounds = bounds.with_end(direction, value);
        for entry in &self.matrix.columns[column] {
            let row = entry.index();
            self.rows[row]
                .activity
                .move_bound(entry.value, direction, old, value);
            self.row_queue.push(row, self.matrix.rows.length(row));
        }
        self.queue_column(column);
    }

    /// Moves a bound inwards to `value`, if that is inwards. A column whose bounds meet is fixed.
    pub(super) fn tighten(&mut self, column: usize, direction: f64, value: f64) {
        let bounds = self.columns[column].bounds;
        let other = bounds.end(-direction);
        if direction * value <= direction * other || (other.is_finite() && same(value, other)) {
            self.fix(column, other);
        } else if direction * value < direction * bounds.end(direction) {
            self.set_bound(column, direction, value);
        }
    }

    /// Makes a column's bound enforce `coefficient · x ≤ room`.
    pub(super) fn enforce(&mut self, column: usize, coefficient: f64, room: Measured) -> Outcome {
        if room.value == f64::INFINITY {
            return Ok(());
        }
        let state = self.columns[column];
        let bound = bound_from(coefficient, room, state.is_integral());
        let overshoot = coefficient * (state.bounds.end(-coefficient) - bound);
        if overshoot > 0.0 && (state.is_integral() || overshoot > allowance(room.size)) {
            return Err(Stop::Infeasible);
        }
        self.tighten(column, coefficient.signum(), bound);
        Ok(())
    }

    /// Changes the entry at a place in a row. Zero removes it, and the last entry takes its place.
    pub(super) fn set_entry(&mut self, row: usize, place: usize, value: f64) {
        let entry = self.matrix.rows[row][place];
        let (state, bounds) = (&mut self.rows[row], self.columns[entry.index()].bounds);
        state.activity.include(entry.value, bounds, -1);
        if value != 0.0 {
            state.activity.include(value, bounds, 1);
        }
        state.edited = true;
        self.matrix.set(row, place, value);
        self.queue_row(row);
        self.queue_column(entry.index());
    }

    /// Adds to a coefficient, which may have been zero and may become zero.
    pub(super) fn add_to_entry(&mut self, row: usize, column: usize, change: f64) {
        self.spend(
            4 + self
                .matrix
                .rows
                .length(row)
                .min(self.matrix.columns.length(column))
                / 2,
        );
        if let Some(place) = self.matrix.find(row, column) {
            self.set_entry(row, place, net(self.matrix.rows[row][place].value, change));
        } else if change != 0.0 {
            self.matrix.insert(row, column, change);
            self.rows[row]
                .activity
                .include(change, self.columns[column].bounds, 1);
            self.rows[row].edited = true;
            self.queue_row(row);
            self.queue_column(column);
        }
    }

    /// Tells postsolve to move `column` until `coefficient · x + terms` is within `sides`, where
    /// the terms are those saved since `first_term`.
    pub(super) fn record(
        &mut self,
        column: usize,
        coefficient: f64,
        sides: Range,
        first_term: usize,
    ) {
        self.postsolve.steps.push(Step::Satisfy {
            column: column as u32,
            coefficient,
            sides,
            bounds: self.columns[column].bounds,
            integer: self.columns[column].kind == Kind::Integer,
            terms: first_term..self.postsolve.terms.len(),
        });
    }

    /// Saves the terms of a row but for one column's, and returns where they start.
    pub(super) fn save_terms(&mut self, row: usize, except: usize) -> usize {
        self.spend(self.matrix.rows.length(row));
        let first_term = self.postsolve.terms.len();
        let others = self.matrix.rows[row]
            .iter()
            .filter(|entry| entry.index() != except);
        self.postsolve
            .terms
            .extend(others.map(|entry| (entry.index() as u32, entry.value)));
        first_term
    }

    /// Eliminates a column by `pivot · x + terms = side`, where the terms are those saved since
    /// `first_term`. The column's bounds must follow from what remains.
    pub(super) fn eliminate(
        &mut self,
        column: usize,
        pivot: f64,
        side: Measured,
        first_term: usize,
    ) {
        self.record(column, pivot, Range::point(side.value), first_term);
        let terms = first_term..self.postsolve.terms.len();
        for place in 0..self.matrix.columns.length(column) {
            let entry = self.matrix.columns[column][place];
            let (row, factor) = (entry.index(), entry.value / pivot);
            for term in terms.clone() {
                let (other, coefficient) = self.postsolve.terms[term];
                self.add_to_entry(row, other as usize, -factor * coefficient);
            }
            self.rows[row].take_constant(factor * side.value);
            self.rows[row].carried += factor.abs() * side.size;
        }
        self.move_cost(column, pivot, side.value, first_term);
        self.discard(column);
    }

    /// Moves a column's cost to the terms saved since `first_term`, by `pivot · x + terms = side`.
    pub(super) fn move_cost(&mut self, column: usize, pivot: f64, side: f64, first_term: usize) {
        let price = std::mem::take(&mut self.columns[column].cost) / pivot;
        if price != 0.0 {
            self.constant += price * side;
            for term in first_term..self.postsolve.terms.len() {
                let (other, coefficient) = self.postsolve.terms[term];
                let cost = &mut self.columns[other as usize].cost;
                *cost = net(*cost, -price * coefficient);
                self.queue_column(other as usize);
            }
        }
    }

    /// Eliminates a column that takes `values[0]` when `binary` is 0, and `values[1]` when it is 1.
    /// Both are within its bounds.
    pub(super) fn tie_to_binary(&mut self, column: usize, binary: usize, values: [f64; 2]) {
        if same(values[0], values[1]) {
            return self.fix(column, values[0]);
        }
        let first_term = self.postsolve.terms.len();
        self.postsolve
            .terms
            .push((binary as u32, values[0] - values[1]));
        self.eliminate(
            column,
            1.0,
            Measured {
                value: values[0],
                size: 0.0,
            },
            first_term,
        );
    }

    /// Whether a column may be tied to a binary: an integer must not rest on an implied one.
    pub(super) fn can_tie(&self, column: usize, binary: usize) -> bool {
        self.columns[binary].is_binary() && self.columns[column].kind <= self.columns[binary].kind
    }

    /// Replaces an integer x by the integer z for which `x = scale · z + offset`.
    pub(super) fn rescale(&mut self, column: usize, scale: f64, offset: f64) -> Outcome {
        self.spend(3 * self.matrix.columns.length(column));
        let state = &mut self.columns[column];
        let old = state.bounds;
        let new = Range::new(
            ((old.lower - offset) / scale).ceil() + 0.0,
            ((old.upper - offset) / scale).floor(),
        );
        if new.lower > new.upper {
            return Err(Stop::Infeasible);
        }
        self.constant += state.cost * offset;
        (state.cost, state.bounds) = (state.cost * scale, new);
        for place in 0..self.matrix.columns.length(column) {
            let entry = self.matrix.columns[column][place];
            let row = &mut self.rows[entry.index()];
            row.activity.include(entry.value, old, -1);
            row.activity.include(entry.value * scale, new, 1);
            row.take_constant(entry.value * offset);
            self.matrix
                .set(entry.index(), entry.twin(), entry.value * scale);
            self.queue_row(entry.index());
        }
        self.postsolve.steps.push(Step::Rescale {
            column: column as u32,
            scale,
            offset,
        });
        if new.is_point() {
            self.fix(column, new.lower);
        } else {
            self.queue_column(column);
        }
        Ok(())
    }
}
