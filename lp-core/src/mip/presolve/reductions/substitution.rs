//! Eliminating a column through an equation: doubleton equations, and implied free columns.

use crate::mip::presolve::reducer::{Kind, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{
    LARGEST_RATIO, LEAST_COLUMN_PIVOT, LEAST_PIVOT, is_moderate,
};
use crate::reduce::{Entry, Reducing};
use crate::sparse::Ball;

/// One round of substitutions may visit each entry this many times.
const PASSES: u64 = 100;

/// The most entries by which one substitution may enlarge the matrix.
const MOST_FILL: usize = 4;

/// The most entries that one substitution may touch, unless it cannot enlarge the matrix.
const MOST_UPDATES: usize = 400;

impl Reducer<'_> {
    /// Eliminates one column of `a x + b y = c`, whose bounds pass to the other.
    pub(super) fn eliminate_doubleton(&mut self, row: usize) -> Reducing {
        let (first, second) = (self.matrix.rows[row][0], self.matrix.rows[row][1]);
        let rank = |entry: Entry<Ball>| {
            let column = &self.columns[entry.index()];
            (
                column.kind,
                column.is_binary(),
                self.matrix.columns.length(entry.index()),
            )
        };
        let mut orders = [(first, second), (second, first)];
        if rank(second) < rank(first) {
            orders.reverse();
        }
        for (removed, kept) in orders {
            let kinds = (
                self.columns[removed.index()].kind,
                self.columns[kept.index()].kind,
            );
            let ratio = kept.value() / removed.value();
            let is_allowed = match kinds {
                (Kind::Integer, _) => self.keeps_whole(row, removed.coefficient),
                (_, Kind::Integer) => true,
                (own, other) => own <= other && ratio.abs() * LEAST_PIVOT <= 1.0,
            };
            if is_allowed && is_moderate(ratio) {
                let equation = self.equation(row, removed.index(), removed.coefficient);
                if !self.can_eliminate(&equation) {
                    continue;
                }
                self.enforce_row(row, kept.index(), kept.coefficient)?;
                if self.columns[kept.index()].alive {
                    self.remove_row(row);
                    self.eliminate(&equation);
                    self.count(Family::DoubletonEquations);
                }
                break;
            }
        }
        Ok(())
    }

    /// Eliminates columns whose bounds the rows imply, the cheapest first.
    pub(crate) fn substitute_free_columns(&mut self) -> Reducing {
        let mut candidates = Vec::new();
        for column in 0..self.columns.len() {
            self.poll()?;
            if let Some(length) = self.shortest_equation(column)
                && self.is_implied_free(column)
            {
                let updates = (length - 1) * (self.matrix.columns.length(column) - 1);
                candidates.push((updates.min(u32::MAX as usize) as u64) << 32 | column as u64);
            }
        }
        candidates.sort_unstable();
        let limit = self.effort.work + PASSES * self.size();
        for column in candidates.into_iter().map(|key| key as u32 as usize) {
            self.poll()?;
            if self.effort.work > limit {
                break;
            }
            if let Some(pivot) = self.choose_pivot(column)
                && self.is_implied_free(column)
                && let equation = self.equation(pivot.index(), column, pivot.coefficient)
                && self.can_eliminate(&equation)
            {
                self.remove_row(pivot.index());
                self.eliminate(&equation);
                self.count(Family::Substitution);
            }
        }
        Ok(())
    }

    pub(super) fn is_implied_free(&mut self, column: usize) -> bool {
        self.is_implied(column, 1.0) && self.is_implied(column, -1.0)
    }

    fn shortest_equation(&mut self, column: usize) -> Option<usize> {
        self.spend(self.matrix.columns.length(column));
        let rows = self.matrix.columns[column]
            .iter()
            .map(|entry| entry.index());
        rows.filter(|&row| self.rows[row].sides.is_point())
            .map(|row| self.matrix.rows.length(row))
            .min()
    }

    /// The column's entry in the shortest equation that can eliminate it.
    fn choose_pivot(&mut self, column: usize) -> Option<Entry<Ball>> {
        let (mut best, mut best_length) = (None, usize::MAX);
        let height = self.matrix.columns.length(column);
        let largest = self.matrix.columns[column]
            .iter()
            .fold(0.0, |most: f64, entry| most.max(entry.value().abs()));
        for place in 0..height {
            let entry = self.matrix.columns[column][place];
            let (row, length) = (entry.index(), self.matrix.rows.length(entry.index()));
            if self.rows[row].sides.is_point()
                && (2..best_length).contains(&length)
                && (height <= 2 || length == 2 || (height - 1) * (length - 1) <= MOST_UPDATES)
                && (self.columns[column].kind != Kind::Integer
                    || self.keeps_whole(row, entry.coefficient))
                && self.is_stable_pivot(
                    row,
                    entry.value(),
                    if entry.value().abs() >= LEAST_COLUMN_PIVOT * largest {
                        1.0 / LARGEST_RATIO
                    } else {
                        LEAST_PIVOT
                    },
                )
                && self.fills_little(row, column)
            {
                (best, best_length) = (Some(entry), length);
            }
        }
        best
    }

    fn fills_little(&mut self, row: usize, column: usize) -> bool {
        let (along_row, along_column) = (&self.matrix.rows[row], &self.matrix.columns[column]);
        let allowed = along_row.len() + along_column.len() - 1 + MOST_FILL;
        if (along_row.len() - 1) * (along_column.len() - 1) <= allowed {
            return true;
        }
        let mut fill = 0;
        for target in along_column.iter().filter(|entry| entry.index() != row) {
            self.effort.work += 4 * along_row.len() as u64;
            let is_new =
                |term: &&Entry<Ball>| self.matrix.find(target.index(), term.index()).is_none();
            fill += along_row.iter().filter(is_new).count();
            if fill > allowed {
                return false;
            }
        }
        true
    }

    /// Whether a pivot is at least this share of every entry of its row.
    pub(super) fn is_stable_pivot(&mut self, row: usize, pivot: f64, share: f64) -> bool {
        self.spend(self.matrix.rows.length(row));
        self.matrix.rows[row]
            .iter()
            .all(|entry| share * entry.value().abs() <= pivot.abs())
    }

    /// Whether a row's columns are integers, and its coefficients and sides multiples of `step`.
    pub(super) fn keeps_whole(&mut self, row: usize, step: Ball) -> bool {
        self.has_multiples(row, step, Kind::Integer)
    }

    /// The same, where implied integers will do.
    pub(super) fn steps_evenly(&mut self, row: usize, step: Ball) -> bool {
        self.has_multiples(row, step, Kind::ImpliedInteger)
    }

    fn has_multiples(&mut self, row: usize, step: Ball, least_kind: Kind) -> bool {
        let is_multiple =
            |value: Ball| value.value().is_infinite() || (value / step).whole().is_some();
        let sides = self.rows[row].sides;
        is_multiple(sides.lower)
            && is_multiple(sides.upper)
            && self.matrix.rows[row].iter().all(|entry| {
                self.effort.work += 1;
                self.columns[entry.index()].kind >= least_kind && is_multiple(entry.coefficient)
            })
    }
}
