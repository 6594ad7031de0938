//! The visit to a row: empty, singleton, forcing and redundant rows, and then the other families.

use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::reduce::{Entry, Reducing, SIGNS, Stop};
use crate::sparse::Ball;

impl Reducer<'_> {
    pub(crate) fn visit_row(&mut self, row: usize) -> Reducing {
        self.spend(4);
        let length = self.matrix.rows.length(row);
        if length == 1 {
            return self.turn_into_bounds(row);
        }
        let state = &self.rows[row];
        let mut sides = state.sides;
        for sign in SIGNS.into_iter().filter(|&sign| state.sides.blocks(sign)) {
            let slack = state.slack(sign);
            if slack.is_violated() {
                return Err(Stop::Infeasible);
            } else if slack.value.least() <= 0.0 && self.is_forcing(row, slack.value.most()) {
                self.force(row, sign, slack.value.most().max(0.0));
                return Ok(());
            } else if length == 0 || state.excess(sign).is_negligible() && !state.sides.is_point() {
                sides = sides.with_end(sign, Ball::INFINITY.signed(sign));
            }
        }
        if !sides.blocks(1.0) && !sides.blocks(-1.0) {
            self.remove_row(row);
            return Ok(());
        } else if sides != state.sides {
            self.set_sides(row, sides);
            return Ok(());
        }

        if self.allows(Family::Divisors) && self.rows[row].edited {
            self.divide_by_common_divisor(row)?;
            if self.rows[row].edited {
                return Ok(());
            }
        }
        if length == 2 && sides.is_point() && self.allows(Family::DoubletonEquations) {
            self.eliminate_doubleton(row)?;
            if !self.rows[row].alive || self.matrix.rows.length(row) != 2 {
                return Ok(());
            }
        }
        if self.allows(Family::BoundTightening) {
            self.tighten_bounds(row)?;
        }
        if self.allows(Family::CoefficientTightening) {
            self.tighten_coefficients(row);
        }
        Ok(())
    }

    fn turn_into_bounds(&mut self, row: usize) -> Reducing {
        let entry = self.matrix.rows[row][0];
        self.enforce_row(row, entry.index(), entry.coefficient)?;
        // A column that was fixed has left the row empty, to be checked at its next visit.
        if self.columns[entry.index()].alive {
            self.remove_row(row);
        }
        Ok(())
    }

    /// Gives a column the bounds that a row implies, however little they gain.
    pub(super) fn enforce_row(&mut self, row: usize, column: usize, coefficient: Ball) -> Reducing {
        for sign in SIGNS {
            let state = &self.columns[column];
            if state.alive && self.rows[row].sides.blocks(sign) {
                let coefficient = coefficient.signed(sign);
                let room = self.rows[row].room(sign, state.bounds.greatest(-coefficient));
                self.enforce(column, coefficient, room)?;
            }
        }
        Ok(())
    }

    /// Whether a row has columns, and no integer among them could take a step within this slack.
    fn is_forcing(&self, row: usize, slack: f64) -> bool {
        let entries = &self.matrix.rows[row];
        let is_held = |entry: &Entry<Ball>| {
            entry.coefficient.abs().least() > slack || !self.columns[entry.index()].is_integral()
        };
        !entries.is_empty() && (slack <= 0.0 || entries.iter().all(is_held))
    }

    /// Fixes the columns of a row one side of which holds only at the least activity. Any `slack`
    /// that it may have becomes the error of the continuous ones.
    fn force(&mut self, row: usize, sign: f64, slack: f64) {
        while let Some(&entry) = self.matrix.rows[row].last() {
            let state = &self.columns[entry.index()];
            let value = state.bounds.end(-sign * entry.value());
            let doubt = match state.is_integral() {
                true => 0.0,
                false => slack / entry.coefficient.abs().least(),
            };
            self.fix(entry.index(), value.blurred(doubt));
        }
    }
}
