//! The inverse of each reduction.

use crate::presolve::{Saved, Step, Tightened, net, net_sum, oriented};
use crate::problem::{Status, Vertex};
use crate::reduce::Interval;

/// A vertex of the problem as it stood after the step that is next to be undone. Rows that are
/// still missing are basic, with a dual of zero.
pub(super) struct Restorer<'a> {
    pub(super) vertex: Vertex,
    /// Right for every column that some step reads.
    reduced_costs: Vec<f64>,
    /// The saved bounds not yet used.
    bounds: std::iter::Rev<std::slice::Iter<'a, Interval>>,
    /// The covered row that holds the column last restored in the basis.
    holder: Option<usize>,
}

/// The side at which a variable off the basis is held by a tightened bound, if it is. Where the
/// bounds had closed, its status is first set from the sign of its reduced cost.
fn held_side(status: &mut Status, reduced_cost: f64, tightened: Tightened) -> Option<Status> {
    if tightened.closed && *status != Status::Basic {
        let lower = reduced_cost > 0.0 || (reduced_cost == 0.0 && !tightened.lower);
        *status = if lower { Status::Lower } else { Status::Upper };
    }
    let held = match status {
        Status::Lower => tightened.lower,
        Status::Upper => tightened.upper,
        Status::Basic | Status::Zero => false,
    };
    held.then_some(*status)
}

/// The bound that `value` is beyond, if any.
fn violated_side(value: f64, bounds: Interval) -> Option<Status> {
    if value < bounds.lower {
        Some(Status::Lower)
    } else if value > bounds.upper {
        Some(Status::Upper)
    } else {
        None
    }
}

impl<'a> Restorer<'a> {
    pub(super) fn new(vertex: Vertex, bounds: &'a [Interval]) -> Self {
        Self {
            reduced_costs: vec![0.0; vertex.values.len()],
            vertex,
            bounds: bounds.iter().rev(),
            holder: None,
        }
    }

    pub(super) fn undo(&mut self, step: Step, saved: Saved) {
        match step {
            Step::KeptColumn { column, cost } => self.price(column as usize, cost, saved),
            Step::FixedColumn {
                column,
                status,
                value,
                cost,
            } => {
                self.place(column as usize, status, value);
                self.price(column as usize, cost, saved);
                self.holder = None;
            }
            Step::SingletonRow {
                row,
                column,
                coefficient,
                tightened,
            } => {
                if let Some((side, reduced_cost)) = self.release(column as usize, tightened) {
                    self.vertex.row_status[row as usize] = oriented(side, coefficient);
                    self.vertex.duals[row as usize] = reduced_cost / coefficient;
                }
            }
            Step::ForcingRow { row, side } => self.forcing_row(row as usize, side, saved),
            Step::CoveredRow {
                row,
                column,
                side,
                coefficient,
                bound,
            } => {
                let needed = self.remainder(bound, saved) / coefficient;
                self.covered_row(row as usize, column as usize, side, coefficient, needed);
            }
            Step::TightRow { row, side } => {
                let status = &mut self.vertex.row_status[row as usize];
                if *status != Status::Basic {
                    *status = side;
                }
            }
            Step::ParallelRow {
                row,
                kept,
                ratio,
                tightened,
            } => {
                self.parallel_row(row as usize, kept as usize, ratio, tightened);
            }
            Step::ParallelColumn {
                column,
                kept,
                ratio,
            } => {
                self.parallel_column(column as usize, kept as usize, ratio);
            }
            Step::MovedBounds {
                row,
                column,
                kept,
                tightened,
                coefficient,
                kept_coefficient,
            } => {
                let bounds = self.saved_bounds();
                if let Some((side, reduced_cost)) = self.release(kept as usize, tightened) {
                    let change = reduced_cost / kept_coefficient;
                    let side = oriented(oriented(side, kept_coefficient), -coefficient);
                    self.add_dual(row as usize, change);
                    self.place(column as usize, side, bounds.at(side));
                    self.reduced_costs[column as usize] = -coefficient * change;
                }
            }
            Step::Pivot { row, column, pivot } => {
                self.pivot(row as usize, column as usize, pivot, saved);
            }
            Step::Slack {
                row,
                column,
                coefficient,
                dual,
            } => {
                self.slack(row as usize, column as usize, coefficient, saved);
                self.add_dual(row as usize, dual);
            }
        }
    }

    fn saved_bounds(&mut self) -> Interval {
        *self.bounds.next().expect("the step saved its bounds")
    }

    fn place(&mut self, column: usize, status: Status, value: f64) {
        self.vertex.column_status[column] = status;
        self.vertex.values[column] = value;
    }

    fn add_dual(&mut self, row: usize, change: f64) {
        self.vertex.duals[row] = net(self.vertex.duals[row], change);
    }

    /// Computes the reduced cost of a column from its saved entries.
    fn price(&mut self, column: usize, cost: f64, saved: Saved) {
        if self.vertex.column_status[column] != Status::Basic {
            let terms = saved.entries();
            let terms = terms.map(|(row, value)| -value * self.vertex.duals[row]);
            self.reduced_costs[column] = net_sum(cost, terms);
        }
    }

    /// What is left of `total` after the saved entries of a row.
    fn remainder(&self, total: f64, saved: Saved) -> f64 {
        let terms = saved.entries();
        net_sum(
            total,
            terms.map(|(column, value)| -value * self.vertex.values[column]),
        )
    }

    /// Makes a column basic if it stands at a bound that is about to be taken away, and returns
    /// the side and the reduced cost that the bound's source must take over.
    fn release(&mut self, column: usize, tightened: Tightened) -> Option<(Status, f64)> {
        let status = &mut self.vertex.column_status[column];
        let side = held_side(status, self.reduced_costs[column], tightened)?;
        *status = Status::Basic;
        Some((side, std::mem::take(&mut self.reduced_costs[column])))
    }

    /// Gives the row the least dual that makes all its columns dual feasible.
    fn forcing_row(&mut self, row: usize, side: Status, saved: Saved) {
        let sign = if side == Status::Lower { 1.0 } else { -1.0 };
        let (mut dual, mut entering) = (0.0, None);
        for (column, coefficient) in saved.entries() {
            let needed = self.reduced_costs[column] / coefficient;
            if sign * needed > sign * dual {
                (dual, entering) = (needed, Some(column));
            }
        }
        let Some(entering) = entering else { return };
        for (column, coefficient) in saved.entries() {
            self.reduced_costs[column] = net(self.reduced_costs[column], -coefficient * dual);
        }
        self.vertex.column_status[entering] = Status::Basic;
        self.vertex.row_status[row] = side;
        self.vertex.duals[row] = dual;
    }

    /// Moves the column to the value `needed` by the row, unless it is already past it.
    fn covered_row(
        &mut self,
        row: usize,
        column: usize,
        side: Status,
        coefficient: f64,
        needed: f64,
    ) {
        let value = self.vertex.values[column];
        let short = match oriented(side, coefficient) {
            Status::Lower => value < needed,
            _ => value > needed,
        };
        if short {
            if let Some(holder) = self.holder.replace(row) {
                self.vertex.row_status[holder] = Status::Basic;
            }
            self.vertex.row_status[row] = side;
            self.place(column, Status::Basic, needed);
        }
    }

    fn parallel_row(&mut self, row: usize, kept: usize, ratio: f64, tightened: Tightened) {
        let Vertex {
            duals, row_status, ..
        } = &mut self.vertex;
        if let Some(side) = held_side(&mut row_status[kept], duals[kept], tightened) {
            row_status[kept] = Status::Basic;
            row_status[row] = oriented(side, ratio);
            duals[row] = std::mem::take(&mut duals[kept]) / ratio;
        }
    }

    /// Splits a merged column, so that at most one part is basic.
    fn parallel_column(&mut self, column: usize, kept: usize, ratio: f64) {
        let (own, other) = (self.saved_bounds(), self.saved_bounds());
        let (status, total) = (self.vertex.column_status[kept], self.vertex.values[kept]);
        self.reduced_costs[column] = ratio * self.reduced_costs[kept];
        let (own_status, kept_status) = match status {
            Status::Lower | Status::Upper => (oriented(status, ratio), status),
            Status::Zero => (own.rest(), other.rest()),
            Status::Basic => {
                let left = net(total, -ratio * own.at(own.rest()));
                self.vertex.values[kept] = left;
                match violated_side(left, other) {
                    None => (own.rest(), Status::Basic),
                    Some(side) => (Status::Basic, side),
                }
            }
        };
        if kept_status != Status::Basic {
            self.place(kept, kept_status, other.at(kept_status));
        }
        let value = match own_status {
            Status::Basic => net(total, -self.vertex.values[kept]) / ratio,
            _ => own.at(own_status),
        };
        self.place(column, own_status, value);
    }

    /// Hands the column's status and reduced cost to the row it stood for, and makes it basic.
    fn pivot(&mut self, row: usize, column: usize, pivot: f64, saved: Saved) {
        self.vertex.row_status[row] = oriented(self.vertex.column_status[column], pivot);
        self.vertex.duals[row] = std::mem::take(&mut self.reduced_costs[column]) / pivot;
        let value = self.remainder(pivot * self.vertex.values[column], saved) / pivot;
        self.place(column, Status::Basic, value);
    }

    /// Splits a row's slack between the row and the column, so that at most one is basic.
    fn slack(&mut self, row: usize, column: usize, coefficient: f64, saved: Saved) {
        let (own, bounds) = (self.saved_bounds(), self.saved_bounds());
        let status = self.vertex.row_status[row];
        if matches!(status, Status::Lower | Status::Upper) {
            let side = oriented(status, -coefficient);
            self.place(column, side, own.at(side));
            self.reduced_costs[column] = -coefficient * self.vertex.duals[row];
            return;
        }
        let side = if bounds.is_point() {
            Some(Status::Lower)
        } else {
            let activity = -self.remainder(-coefficient * own.at(own.rest()), saved);
            violated_side(activity, bounds)
        };
        match side {
            None => self.place(column, own.rest(), own.at(own.rest())),
            Some(side) => {
                let value = self.remainder(bounds.at(side), saved) / coefficient;
                self.vertex.row_status[row] = side;
                self.place(column, status, value);
            }
        }
    }
}
