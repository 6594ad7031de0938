//! Reductions that eliminate: doubleton equations, and columns whose bounds are implied.
//!
//! Both pivot a free column into the basis for good. Its place is taken by the pivot row's
//! activity, which for an equation is fixed and goes too.

use crate::presolve::activity::Least;
use crate::presolve::postsolve::stack::Step;
use crate::presolve::reducer::{NONE, Reducer};
use crate::presolve::tolerance::{COEFFICIENT_RANGE, PIVOT_THRESHOLD, net};
use crate::problem::Status;
use crate::reduce::{Entry, Reducing};

/// The most nonzeros that one pivot may add to the matrix, net of those it removes.
const MOST_FILL: usize = 10;

/// A pivot may search this many entries for each that it changes or removes. Without a limit, a
/// chain of pivots beside a dense row would search that row at every link.
const SEARCH_RATIO: usize = 100;

/// A pivot whose update has more than this many entries for each that it removes is not worth
/// counting the fill of.
const HOPELESS_RATIO: usize = 4;

fn largest(line: &[Entry]) -> f64 {
    let sizes = line.iter().map(|entry| entry.value().abs());
    sizes.fold(0.0, |most, size| if size > most { size } else { most })
}

/// The least and the greatest magnitude in a vector.
fn extent(vector: &[(u32, f64)]) -> (f64, f64) {
    let sizes = vector.iter().map(|(_, value)| value.abs());
    sizes.fold((f64::INFINITY, 0.0), |(least, most), size| {
        (size.min(least), size.max(most))
    })
}

impl Reducer<'_> {
    /// Eliminates one column of an equation with two entries, if that is safe and cheap.
    pub(crate) fn remove_doubleton(&mut self, row: usize) -> Reducing<bool> {
        let entries = &self.matrix.rows[row];
        let (mut gone, mut kept) = (entries[0], entries[1]);
        let length = |entry: Entry| self.matrix.columns.length(entry.index());
        if (length(gone), kept.value().abs()) > (length(kept), gone.value().abs()) {
            (gone, kept) = (kept, gone);
        }
        let unstable =
            length(gone) > 1 && gone.value().abs() < PIVOT_THRESHOLD * kept.value().abs();
        if unstable || self.swamps_costs(row, self.columns[gone.index()].cost / gone.value())? {
            (gone, kept) = (kept, gone);
        }
        let column = gone.index();
        // Bounds that a division would merge or turn infinite cannot be moved.
        let own = self.bounds[column];
        let moved = self.rows[row].bounds.plus(own.times(-gone.value()));
        let moved = moved.over(kept.value());
        if moved.is_point()
            || !self.prepare_pivot(row, column, gone.value())?
            || self.product.overlap(&self.matrix).is_none()
        {
            return Ok(false);
        }
        let tightened = self.tighten_column(kept.index(), moved)?;
        if tightened.any() {
            self.stack.bounds.push(own);
            self.stack.record(Step::MovedBounds {
                row: row as u32,
                column: column as u32,
                kept: kept.index() as u32,
                tightened,
                coefficient: gone.value(),
                kept_coefficient: kept.value(),
            });
        }
        self.pivot(row, column, gone.value())?;
        Ok(true)
    }

    /// Eliminates a column whose bounds seem implied, if they are and it has a good pivot.
    pub(crate) fn substitute(&mut self, column: usize) -> Reducing {
        if !self.seems_free(column) {
            return Ok(());
        }
        let Some(entry) = self.choose_pivot(column)? else {
            return Ok(());
        };
        let row = entry.index();
        let (height, width) = (
            self.matrix.columns.length(column),
            self.matrix.rows.length(row),
        );
        let freed = if self.rows[row].bounds.is_point() {
            width + height - 1
        } else {
            width
        };
        let allowed = freed + MOST_FILL;
        let update = (height - 1).saturating_mul(width - 1);
        if update > HOPELESS_RATIO * allowed || !self.prepare_pivot(row, column, entry.value())? {
            return Ok(());
        }
        let overlap = self.product.overlap(&self.matrix);
        if overlap.is_some_and(|overlap| update - overlap <= allowed) && self.is_free(column)? {
            self.pivot(row, column, entry.value())?;
        }
        Ok(())
    }

    /// The stable entry of a column in the shortest equation, or else in the shortest row.
    fn choose_pivot(&mut self, column: usize) -> Reducing<Option<Entry>> {
        let entries = &self.matrix.columns[column];
        self.effort.spend(entries.len())?;
        let threshold = PIVOT_THRESHOLD * largest(entries);
        let mut best = None;
        let mut best_rank = (true, usize::MAX);
        for &entry in entries {
            let bounds = self.rows[entry.index()].bounds;
            let row = &self.matrix.rows[entry.index()];
            let rank = (!bounds.is_point(), row.len());
            // An activity that came to rest at zero would be at none of the row's bounds.
            let restless = bounds.over(entry.value()).rest() == Status::Zero;
            if rank >= best_rank || restless {
                continue;
            }
            if entry.value().abs() < threshold {
                self.effort.spend(row.len())?;
                if entry.value().abs() < PIVOT_THRESHOLD * largest(row) {
                    continue;
                }
            }
            (best, best_rank) = (Some(entry), rank);
        }
        Ok(best)
    }

    /// Whether the rows imply all of a column's bounds. A witness that fails is forgotten, and the
    /// column's rows are asked again: once only, since they may give the same false hint.
    fn is_free(&mut self, column: usize) -> Reducing<bool> {
        let own = self.bounds[column];
        for (side, sign, bound) in [(0, -1.0, own.lower), (1, 1.0, own.upper)] {
            let row = self.columns[column].witnesses[side] as usize;
            if bound.is_finite() && !self.implies(row, column, sign, bound)? {
                self.columns[column].witnesses[side] = NONE;
                if !std::mem::replace(&mut self.columns[column].doubted, true) {
                    self.note_new_bounds(column);
                }
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a row keeps `sign` times a column from rising above `sign` times `bound`.
    fn implies(&mut self, row: usize, column: usize, sign: f64, bound: f64) -> Reducing<bool> {
        let entries = &self.matrix.rows[row];
        self.effort.spend(entries.len())?;
        let Some(place) = entries.iter().position(|entry| entry.index() == column) else {
            return Ok(false);
        };
        // Turned this way, the row's upper bound is the one that holds the column back.
        let turn = sign * entries[place].value().signum();
        let limit = self.rows[row].bounds.times(turn).upper;
        let others = entries[..place].iter().chain(&entries[place + 1..]);
        let left = net(limit, -turn * entries[place].value() * bound);
        Ok(Least::of(others, turn, &self.bounds).is_some_and(|least| least.reaches(left)))
    }

    /// Gathers the update of a pivot into `self.product`, and says whether it can be afforded.
    fn prepare_pivot(&mut self, row: usize, column: usize, pivot: f64) -> Reducing<bool> {
        if self.swamps_costs(row, self.columns[column].cost / pivot)? {
            return Ok(false);
        }
        let gather = |vector: &mut Vec<(u32, f64)>, line: &[Entry], except: usize, over: f64| {
            let others = line.iter().filter(|entry| entry.index() != except);
            vector.clear();
            vector.extend(others.map(|entry| (entry.index() as u32, entry.value() / over)));
        };
        let (matrix, product) = (&self.matrix, &mut self.product);
        gather(&mut product.row, &matrix.rows[row], column, pivot);
        gather(&mut product.column, &matrix.columns[column], row, 1.0);
        let touched = (product.row.len() + 1) * (product.column.len() + 1);
        let (along, down) = product.search_lengths(matrix);
        let searched = along.min(down);
        let affordable = searched <= SEARCH_RATIO * touched && !self.effort.is_exhausted();
        let (along, down) = (extent(&product.row), extent(&product.column));
        let in_range = |(least, most): (f64, f64)| {
            least >= COEFFICIENT_RANGE.recip() && most <= COEFFICIENT_RANGE
        };
        self.effort
            .spend(touched + if affordable { searched } else { 0 })?;
        Ok(affordable && in_range(along) && in_range((along.0 * down.0, along.1 * down.1)))
    }

    /// Carries out the prepared pivot on a column whose bounds are no longer needed.
    fn pivot(&mut self, row: usize, column: usize, pivot: f64) -> Reducing {
        self.save_row(row, Some(column))?;
        self.stack.record(Step::Pivot {
            row: row as u32,
            column: column as u32,
            pivot,
        });
        self.remove_row(row);
        self.product.subtract_from(&mut self.matrix);
        let cost = self.columns[column].cost;
        if cost != 0.0 {
            for &(other, ratio) in &self.product.row {
                self.columns[other as usize].add_cost(-cost * ratio);
            }
        }
        let bounds = self.rows[row].bounds.over(pivot);
        self.bounds[column] = bounds;
        let state = &mut self.columns[column];
        (state.witnesses, state.priced, state.moved) = ([NONE; 2], true, true);
        self.examine_column(column)
    }
}
