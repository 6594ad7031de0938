//! Dual reductions of one column: it moves in a direction that costs nothing until a row stops it.
//!
//! A row *locks* a direction if moving that way can violate it. These reductions remove feasible
//! points, so the point that each moves to must be feasible beyond doubt.

use crate::mip::presolve::edit::bound_from;
use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{FAR_VALUE, HUGE_TERM, LARGEST_BOUND};
use crate::reduce::{Entry, SIGNS};
use crate::sparse::Ball;

/// The longest row that is searched for a binary that decides a column.
const LONGEST_DECIDING_ROW: usize = 32;

/// How far a column can surely go, in the direction of its coefficient, under `coefficient · x ≤ room`.
fn sure_reach(coefficient: Ball, room: Ball, integral: bool) -> Ball {
    let reach = room / coefficient.abs();
    match integral {
        true => Ball::exact(reach.sure_floor()),
        false => -(-reach).raised(),
    }
}

impl Reducer<'_> {
    pub(super) fn apply_dual_reductions(&mut self, column: usize) {
        let cost = self.columns[column].cost.value();
        for direction in SIGNS
            .into_iter()
            .filter(|direction| direction * cost <= 0.0)
        {
            let (first, second) = self.first_locks(column, direction);
            self.effort.work += 2;
            if self.allows(Family::DualFixing) {
                if first.is_none() {
                    return self.fix_unlocked(column, direction);
                } else if self.tightens_all_bounds {
                    self.tighten_to_need(column, direction);
                }
            }
            if let Some(lock) = first
                && !second
                && self.columns[column].alive
                && self.allows(Family::DualSubstitution)
            {
                self.follow_only_lock(column, direction, lock);
            }
            if !self.columns[column].alive {
                return;
            }
        }
    }

    /// The first entry that locks a direction, and whether there is a second.
    fn first_locks(&self, column: usize, direction: f64) -> (Option<Entry<Ball>>, bool) {
        let entries = self.matrix.columns[column].iter();
        let mut locks = entries.filter(|entry| {
            self.rows[entry.index()]
                .sides
                .blocks(direction * entry.value())
        });
        (locks.next().copied(), locks.next().is_some())
    }

    fn fix_unlocked(&mut self, column: usize, direction: f64) {
        let state = self.columns[column];
        let bound = state.bounds.end(direction);
        let size = bound.value().abs();
        if size < HUGE_TERM && (!state.cost.is_zero() || size <= FAR_VALUE) {
            self.fix(column, bound);
        } else if state.cost.is_zero() && size.is_infinite() {
            // The column can satisfy each of its rows, whatever the others do.
            while let Some(&entry) = self.matrix.columns[column].last() {
                let terms = self.other_terms(entry.index(), column);
                let sides = self.rows[entry.index()].sides;
                self.record(column, entry.coefficient, sides, &terms);
                self.remove_row(entry.index());
            }
            self.discard(column);
        } else {
            return;
        }
        self.count(Family::DualFixing);
    }

    /// Beyond the value at which every lock is redundant, a column need not go against `direction`.
    fn tighten_to_need(&mut self, column: usize, direction: f64) {
        let state = self.columns[column];
        let (bounds, integral) = (state.bounds, state.is_integral());
        let mut safe = Ball::INFINITY;
        for entry in &self.matrix.columns[column] {
            self.effort.work += 1;
            let (row, sign) = (
                &self.rows[entry.index()],
                (direction * entry.value()).signum(),
            );
            if row.sides.blocks(sign) {
                let coefficient = entry.coefficient.signed(sign);
                let excess = row.excess_without(sign, bounds.greatest(coefficient));
                safe = safe.min(sure_reach(coefficient, -excess.value, integral));
                if safe.value() <= direction * bounds.end(-direction).value() {
                    return;
                }
            }
        }
        let need = safe.signed(direction);
        if need.value().abs() < HUGE_TERM && bounds.gains(-direction, need.value(), integral) {
            self.tighten(column, -direction, need);
            self.count(Family::DualFixing);
        }
    }

    /// A column with one lock goes as far as that row and its own bound allow.
    fn follow_only_lock(&mut self, column: usize, direction: f64, lock: Entry<Ball>) {
        let (row, sign) = (lock.index(), (direction * lock.value()).signum());
        let state = self.columns[column];
        if self.rows[row].sides.is_point() {
            return;
        }
        if self.matrix.rows.length(row) <= LONGEST_DECIDING_ROW {
            self.spend(self.matrix.rows.length(row));
            // To decide the column, a binary must outweigh all the other terms together.
            let activity = &self.rows[row].activity;
            let reach = |sign: f64| {
                activity
                    .greatest(sign)
                    .without(state.bounds.greatest(lock.coefficient.signed(sign)))
                    .sum()
                    .value()
            };
            let least_weight = 0.5 * (reach(1.0) + reach(-1.0));
            for place in 0..self.matrix.rows.length(row) {
                let other = self.matrix.rows[row][place];
                if other.value().abs() >= least_weight
                    && other.index() != column
                    && self.can_tie(column, other.index())
                    && let Some(values) = self.decided_values(column, lock, sign, other.coefficient)
                    && self.tie_to_binary(column, other.index(), values)
                {
                    return self.count(Family::DualSubstitution);
                }
            }
        }
        if let Some(twin) = self.find_twin(column, direction, lock)
            && self.tie_to_binary(column, twin, [Ball::ZERO, Ball::ONE])
        {
            return self.count(Family::DualSubstitution);
        }
        // If the bound never stops the column first, the row is tight. Without a cost, an equation
        // is a gain only where it removes the column.
        let is_useful = !state.cost.is_zero() || self.matrix.rows.length(row) == 2;
        if is_useful
            && self.is_implied(column, direction)
            && (!state.is_integral() || self.steps_evenly(row, lock.coefficient))
        {
            self.set_sides(row, Range::point(self.rows[row].sides.end(sign)));
            self.count(Family::DualSubstitution);
        }
    }

    /// Another binary that is held back in just the same way, by a bound on the same column: the
    /// fixed charges of two arcs in series are paid together or not at all.
    fn find_twin(&mut self, column: usize, direction: f64, lock: Entry<Ball>) -> Option<usize> {
        let partner = |row: usize, place: usize| {
            (self.matrix.rows.length(row) == 2).then(|| self.matrix.rows[row][1 - place])
        };
        let shared = partner(lock.index(), lock.twin())?;
        let rows = &self.matrix.columns[shared.index()];
        if !self.columns[column].is_binary() || rows.len() > LONGEST_DECIDING_ROW {
            return None;
        }
        self.effort.work += rows.len() as u64;
        let sides = self.rows[lock.index()].sides;
        rows.iter().find_map(|entry| {
            let twin = partner(entry.index(), entry.twin())?;
            let is_twin = entry.coefficient.is(shared.coefficient)
                && twin.coefficient.is(lock.coefficient)
                && self.rows[entry.index()].sides.is(&sides)
                && twin.index() != column
                && self.can_tie(column, twin.index())
                && direction * self.columns[twin.index()].cost.value() <= 0.0
                && !self.first_locks(twin.index(), direction).1;
            is_twin.then_some(twin.index())
        })
    }

    /// The values that a column with one lock takes when a binary of that row is 0 and 1, if they
    /// do not depend on the rest of the row.
    fn decided_values(
        &self,
        column: usize,
        lock: Entry<Ball>,
        sign: f64,
        binary_coefficient: Ball,
    ) -> Option<[Ball; 2]> {
        let (state, row) = (&self.columns[column], &self.rows[lock.index()]);
        let (coefficient, switch) = (
            lock.coefficient.signed(sign),
            binary_coefficient.signed(sign),
        );
        // The room that the rest of the row leaves to the column and the binary.
        let excess = row.excess_without(sign, state.bounds.greatest(coefficient));
        let least_room = switch.max(Ball::ZERO) - excess.value;
        let most_room = row
            .room(sign, state.bounds.greatest(-coefficient))
            .plus(switch.min(Ball::ZERO));
        let value_at = |term: Ball| {
            let least = sure_reach(coefficient, least_room - term, state.is_integral());
            let least = state.bounds.nearest(least.signed(coefficient.value()));
            let most = bound_from(coefficient, most_room.plus(-term), state.is_integral());
            (least.value().abs() <= LARGEST_BOUND && least.is(state.bounds.nearest(most)))
                .then_some(least)
        };
        Some([value_at(Ball::ZERO)?, value_at(switch)?])
    }
}
