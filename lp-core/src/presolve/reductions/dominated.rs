//! Reductions from bounds on the duals, which the rows' sides and the singleton columns give.

use crate::presolve::activity::Least;
use crate::presolve::postsolve::stack::Step;
use crate::presolve::reducer::Reducer;
use crate::presolve::tolerance::STRICT_MARGIN;
use crate::problem::Status;
use crate::reduce::{Interval, Reducing, Stop};

/// The values that dual feasibility allows a column's πA.
fn dual_constraint(cost: f64, bounds: Interval) -> Interval {
    let mut allowed = Interval::point(cost);
    if bounds.blocks(-1.0) {
        allowed.lower = f64::NEG_INFINITY;
    }
    if bounds.blocks(1.0) {
        allowed.upper = f64::INFINITY;
    }
    allowed
}

impl Reducer<'_> {
    /// Fixes columns whose reduced cost has one sign for all feasible duals, and makes equations
    /// of rows whose dual is never zero.
    pub(crate) fn remove_dominated_columns(&mut self) -> Reducing {
        // A row's activity is a column with no cost and the coefficient −1.
        let mut duals = self.effort.collect(self.rows.len(), |row| {
            dual_constraint(0.0, self.rows[row].bounds).times(-1.0)
        })?;
        let mut narrowed = false;
        for column in 0..self.columns.len() {
            self.effort.spend(0)?;
            if let &[entry] = &self.matrix.columns[column] {
                let allowed = dual_constraint(self.columns[column].cost, self.bounds[column]);
                let allowed = allowed.over(entry.value());
                let tightened = duals[entry.index()].intersect(allowed, self.slack);
                narrowed |= tightened.ok_or(Stop::Infeasible)?.any();
            }
        }
        // What the rows' sides alone show has been found from the columns' locks.
        if narrowed {
            for column in 0..self.columns.len() {
                self.fix_if_dominated(column, &duals)?;
            }
            for (row, &dual) in duals.iter().enumerate() {
                self.close_if_tight(row, dual)?;
            }
        }
        Ok(())
    }

    fn fix_if_dominated(&mut self, column: usize, duals: &[Interval]) -> Reducing {
        let entries = &self.matrix.columns[column];
        self.effort.spend(entries.len())?;
        if entries.is_empty() {
            return Ok(());
        }
        let (cost, bounds) = (self.columns[column].cost, self.bounds[column]);
        for (sign, side) in [(-1.0, Status::Lower), (1.0, Status::Upper)] {
            // A tie will do for a column that played no part in bounding the duals.
            let may_tie = entries.len() > 1 && bounds.is_near(side);
            if let Some(least) = Least::of(entries, sign, duals)
                && (least.exceeds(sign * cost, STRICT_MARGIN)
                    || (may_tie && least.reaches(sign * cost)))
            {
                return self.fix_column(column, side);
            }
        }
        Ok(())
    }

    fn close_if_tight(&mut self, row: usize, dual: Interval) -> Reducing {
        let bounds = self.rows[row].bounds;
        if bounds.is_point() || (dual.lower <= 0.0 && dual.upper >= 0.0) {
            return self.effort.spend(0);
        }
        let side = if dual.lower > 0.0 {
            Status::Lower
        } else {
            Status::Upper
        };
        self.rows[row].bounds = Interval::point(bounds.at(side));
        self.stack.record(Step::TightRow {
            row: row as u32,
            side,
        });
        self.note_new_row_bounds(row)
    }
}
