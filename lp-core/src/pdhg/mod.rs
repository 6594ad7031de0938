//! An estimate of the optimum by a first-order method, for the simplex method to start from.
//!
//! The method is the primal-dual hybrid gradient (PDHG) with diagonal steps (Pock and Chambolle,
//! 2011) and reflected Halpern restarts (Lu and Yang, 2024). It works in single precision, since
//! no answer depends on its accuracy.

mod side;
mod sliced;

use crate::problem::Problem;
use crate::problem::tolerance::FAR_BOUND;
use side::{Side, sum, within};
use sliced::{Order, Sliced};

/// The passes between looks at whether to restart.
const PASSES_PER_LOOK: usize = 16;

/// The method restarts once its steps have shrunk to this share of the first since the last restart.
const SUFFICIENT_FALL: f32 = 0.2;

/// It also restarts if they have shrunk to this share and begun to grow again.
const NECESSARY_FALL: f32 = 0.5;

/// No period between restarts lasts for more than this share of all the passes so far.
const LONGEST_PERIOD: f64 = 0.2;

/// A point and its duals, in the problem's order. A value that the method holds at a bound is
/// exactly on it.
pub(crate) struct Estimate {
    pub(crate) values: Vec<f64>,
    pub(crate) duals: Vec<f64>,
    pub(crate) reduced_costs: Vec<f64>,
}

/// About what one pass costs, in the simplex method's units of work.
pub(crate) fn pass_work(problem: &Problem<'_>) -> u64 {
    (problem.matrix.nonzeros() + problem.rows() + problem.columns()) as u64
}

pub(crate) struct Pdhg {
    by_column: Sliced,
    by_row: Sliced,
    columns: Side,
    rows: Side,
    costs: Vec<f32>,
    /// At the last restart.
    reduced_costs: Vec<f32>,
    /// The primal weight: the rows' steps are multiplied by it, and the columns' divided.
    weight: f32,
    pub(crate) passes: usize,
    /// The relative error in the conditions of optimality, at the last restart.
    pub(crate) error: f64,
}

impl Pdhg {
    pub(crate) fn new(problem: &Problem<'_>) -> Self {
        let matrix = &problem.matrix;
        let (mut lengths, mut norms) = (vec![0; problem.rows()], vec![0.0; problem.rows()]);
        for (&row, value) in matrix.indices.iter().zip(matrix.values.iter()) {
            lengths[row as usize] += 1;
            norms[row as usize] += value.abs();
        }
        let limits = (&problem.row_lower[..], &problem.row_upper[..]);
        let rows = Side::new(Order::new(&lengths), limits, &norms);
        let norm = |values: &[f64]| values.iter().map(|value| value.abs()).sum::<f64>();
        let lines = matrix.each_line();
        (lengths, norms) = lines
            .map(|line| (line.0.len() as u32, norm(line.1)))
            .unzip();
        let bounds = (&problem.column_lower[..], &problem.column_upper[..]);
        let columns = Side::new(Order::new(&lengths), bounds, &norms);

        let row_places = &rows.order.places[..];
        let entries = || {
            let lines = matrix.each_line().zip(&columns.order.places);
            lines.flat_map(|((indices, values), &column)| {
                let entries = indices.iter().zip(values);
                entries.map(move |(&row, &value)| (column, row_places[row as usize], value as f32))
            })
        };
        let transposed = entries().map(|(column, row, value)| (row, column, value));
        let costs = columns.order.arranged(&problem.costs);
        let mut pdhg = Self {
            by_column: Sliced::new(&columns.order, entries()),
            by_row: Sliced::new(&rows.order, transposed),
            reduced_costs: costs.clone(),
            costs,
            columns,
            rows,
            weight: 1.0,
            passes: 0,
            error: f64::INFINITY,
        };
        let start = &mut pdhg.columns;
        for k in 0..start.len() {
            start.projected[k] = within(0.0, start.lower[k], start.upper[k]);
        }
        pdhg.restart();
        pdhg
    }

    /// Runs to the next restart. That comes early at `most_passes` in all, or unless it `may_go_on`.
    pub(crate) fn advance(&mut self, most_passes: usize, mut may_go_on: impl FnMut() -> bool) {
        let (mut first, mut last) = (0.0, f32::INFINITY);
        for pass in 1.. {
            let keep = pass as f32 / (pass + 1) as f32;
            self.pass(keep);
            if pass == 1 {
                first = self.residual(keep);
            } else if pass % PASSES_PER_LOOK == 0 {
                let residual = self.residual(keep);
                let has_fallen = residual <= SUFFICIENT_FALL * first
                    || residual <= NECESSARY_FALL * first && residual > last;
                if has_fallen
                    || pass as f64 >= LONGEST_PERIOD * self.passes as f64
                    || self.passes >= most_passes
                    || !may_go_on()
                {
                    break;
                }
                last = residual;
            }
        }
        self.restart();
        self.error = f64::from(self.relative_error());
    }

    fn pass(&mut self, keep: f32) {
        let (columns, rows) = (&mut self.columns, &mut self.rows);
        self.by_column
            .multiply(&rows.current, &mut columns.products);
        columns.step_columns(&self.reduced_costs, 1.0 / self.weight, keep);
        self.by_row.multiply(&columns.products, &mut rows.products);
        rows.step_rows(self.weight, keep);
        self.passes += 1;
    }

    fn residual(&self, keep: f32) -> f32 {
        (self.columns.residual(keep) * self.weight + self.rows.residual(keep) / self.weight).sqrt()
    }

    /// Moves the origin to the last step's result, and balances the steps by how far each side went.
    fn restart(&mut self) {
        fn subtract(numbers: &mut [f32], changes: &[f32]) {
            for (number, change) in numbers.iter_mut().zip(changes) {
                *number -= change;
            }
        }
        let (columns, rows) = (&mut self.columns, &mut self.rows);
        self.by_column
            .multiply(&rows.projected, &mut columns.products);
        self.by_row.multiply(&columns.projected, &mut rows.products);
        subtract(&mut self.reduced_costs, &columns.products);
        subtract(&mut columns.lower, &columns.projected);
        subtract(&mut columns.upper, &columns.projected);
        subtract(&mut rows.lower, &rows.products);
        subtract(&mut rows.upper, &rows.products);
        let ratio = rows.restart() / columns.restart();
        if ratio.is_normal() {
            self.weight = (self.weight * ratio).sqrt();
        }
    }

    /// The largest of the primal residual, the dual residual and the gap, each beside the size of
    /// its terms.
    fn relative_error(&self) -> f32 {
        let (columns, rows) = (&self.columns, &self.rows);
        let (costs, reduced_costs) = (&self.costs[..], &self.reduced_costs[..]);
        // The distance to the bound that a price of this sign belongs at.
        let slack = |side: &Side, k: usize, price: f32| match price > 0.0 {
            true => side.lower[k].abs(),
            false => side.upper[k].abs(),
        };
        let (mut unpriced, mut gap) = (0.0, 0.0);
        for (side, prices) in [(columns, reduced_costs), (rows, &rows.origin[..])] {
            for (k, &price) in prices.iter().enumerate() {
                let slack = slack(side, k, price);
                let is_bounded = slack < FAR_BOUND as f32;
                gap += if is_bounded { price.abs() * slack } else { 0.0 };
                unpriced += if is_bounded { 0.0 } else { price.abs() };
            }
        }
        let violation = sum(rows.len(), |k| {
            within(0.0, rows.lower[k], rows.upper[k]).abs()
        });
        let size = |term: &dyn Fn(usize) -> f32| 1.0 + sum(columns.len(), term);
        let errors = [
            violation / size(&|k| columns.norms[k] * columns.origin[k].abs()),
            unpriced / size(&|k| costs[k].abs() + (costs[k] - reduced_costs[k]).abs()),
            gap / size(&|k| (costs[k] * columns.origin[k]).abs()),
        ];
        if errors.iter().all(|error| error.is_finite()) {
            errors.into_iter().fold(0.0, f32::max)
        } else {
            f32::INFINITY
        }
    }

    /// The point of the last restart.
    pub(crate) fn estimate(&self, problem: &Problem<'_>) -> Estimate {
        let by_line = |side: &Side, numbers: &[f32]| {
            let at = |&place: &u32| f64::from(numbers[place as usize]);
            side.order.places.iter().map(at).collect::<Vec<f64>>()
        };
        let columns = &self.columns;
        let mut values = by_line(columns, &columns.origin);
        for (column, &place) in columns.order.places.iter().enumerate() {
            let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
            values[column] = match place as usize {
                place if columns.lower[place] >= 0.0 => lower,
                place if columns.upper[place] <= 0.0 => upper,
                _ => values[column].max(lower).min(upper),
            };
        }
        Estimate {
            values,
            duals: by_line(&self.rows, &self.rows.origin),
            reduced_costs: by_line(columns, &self.reduced_costs),
        }
    }
}
