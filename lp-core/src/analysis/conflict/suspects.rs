//! An infeasible part of a problem, which shrinks to each new certificate.

use crate::problem::tolerance::PROOF_MARGIN;
use crate::problem::{Problem, Status};
use crate::sparse::Matrix;

const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// What is known of one column or row of the part.
#[derive(Clone, Copy, Debug)]
struct Item {
    /// Its index among the columns, or the rows, of the whole problem.
    origin: usize,
    /// At most one is finite. If one is, it is a member of the set.
    bounds: (f64, f64),
    /// Whether its member has been tried and stays. One that a set needs, every infeasible subset needs.
    tried: bool,
    /// Where the next solve starts.
    status: Status,
}

/// The rows in a Farkas certificate, the columns they touch, and only the bounds that it uses.
/// An *item* is an index into those columns and then those rows.
#[derive(Debug)]
pub(super) struct Suspects {
    matrix: Matrix<'static>,
    items: Vec<Item>,
    /// Whether the statuses come from a solve.
    warm: bool,
}

impl Suspects {
    /// The part of `problem` that a checked certificate uses. The certificate holds for it too.
    pub(super) fn named_by(multipliers: &[f64], problem: &Problem<'_>) -> Self {
        let item = |origin, bounds| Item {
            origin,
            bounds,
            tried: false,
            status: Status::Basic,
        };
        // The side that holds up a quantity with this weight in the certificate.
        let side = |weight: f64, lower, upper| {
            if weight > 0.0 {
                (lower, FREE.1)
            } else {
                (FREE.0, upper)
            }
        };

        let (mut rows, mut renumbered) = (Vec::new(), vec![0; problem.rows()]);
        for (row, &multiplier) in multipliers.iter().enumerate() {
            if multiplier != 0.0 {
                renumbered[row] = rows.len() as u32;
                rows.push(item(
                    row,
                    side(multiplier, problem.row_lower[row], problem.row_upper[row]),
                ));
            }
        }
        let (mut items, mut starts, mut indices, mut values) =
            (Vec::new(), vec![0], Vec::new(), Vec::new());
        for column in 0..problem.columns() {
            let (mut weight, mut size) = (0.0, 0.0);
            for (row, value) in problem.matrix.entries(column) {
                if multipliers[row] != 0.0 {
                    weight -= multipliers[row] * value;
                    size += (multipliers[row] * value).abs();
                    indices.push(renumbered[row]);
                    values.push(value);
                }
            }
            if starts.last() != Some(&(indices.len() as u32)) {
                starts.push(indices.len() as u32);
                let bounds = side(
                    weight,
                    problem.column_lower[column],
                    problem.column_upper[column],
                );
                items.push(item(
                    column,
                    if weight.abs() > PROOF_MARGIN * size {
                        bounds
                    } else {
                        FREE
                    },
                ));
            }
        }
        items.append(&mut rows);
        Self {
            matrix: Matrix {
                starts: starts.into(),
                indices: indices.into(),
                values: values.into(),
            },
            items,
            warm: false,
        }
    }

    /// Shrinks to a certificate for [`Self::without`] these items.
    pub(super) fn shrink(&mut self, dropped: &[usize], multipliers: &[f64]) {
        let mut part = Self::named_by(multipliers, &self.without(dropped));
        let columns = part.matrix.lines();
        for (place, item) in part.items.iter_mut().enumerate() {
            let first = if place < columns {
                0
            } else {
                self.matrix.lines()
            };
            *item = Item {
                bounds: item.bounds,
                ..self.items[first + item.origin]
            };
        }
        (self.matrix, self.items) = (part.matrix, part.items);
    }

    /// The feasibility problem of all the members but these.
    pub(super) fn without(&self, dropped: &[usize]) -> Problem<'_> {
        let (mut lower, mut upper): (Vec<f64>, Vec<f64>) =
            self.items.iter().map(|item| item.bounds).unzip();
        for &item in dropped {
            (lower[item], upper[item]) = FREE;
        }
        let columns = self.matrix.lines();
        Problem {
            matrix: self.matrix.borrowed(),
            costs: vec![0.0; columns].into(),
            constant: 0.0,
            row_lower: lower.split_off(columns).into(),
            row_upper: upper.split_off(columns).into(),
            column_lower: lower.into(),
            column_upper: upper.into(),
        }
    }

    /// The members that are still to be tried. Rows come first, since a reader minds them more.
    pub(super) fn untried(&self) -> impl Iterator<Item = usize> {
        let items = self.items.iter().enumerate().rev();
        items.filter_map(|(place, item)| (item.bounds != FREE && !item.tried).then_some(place))
    }

    pub(super) fn keep(&mut self, item: usize) {
        self.items[item].tried = true;
    }

    /// The last basis that was remembered, as far as it is left.
    pub(super) fn start(&self) -> Option<Vec<Status>> {
        self.warm
            .then(|| self.items.iter().map(|item| item.status).collect())
    }

    pub(super) fn remember(&mut self, statuses: &[Status]) {
        for (item, &status) in self.items.iter_mut().zip(statuses) {
            item.status = status;
        }
        self.warm = true;
    }

    /// The member rows of the whole problem, in rising order.
    pub(super) fn rows(&self) -> Vec<usize> {
        let rows = &self.items[self.matrix.lines()..];
        rows.iter().map(|item| item.origin).collect()
    }

    /// The columns of the whole problem whose lower bound is a member, and those whose upper is.
    pub(super) fn bounded_columns(&self) -> (Vec<usize>, Vec<usize>) {
        let having = |bound: fn(&Item) -> f64| {
            let columns = self.items[..self.matrix.lines()].iter();
            columns
                .filter(|item| bound(item).is_finite())
                .map(|item| item.origin)
                .collect()
        };
        (having(|item| item.bounds.0), having(|item| item.bounds.1))
    }
}
