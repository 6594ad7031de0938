//! A rough estimate of the optimum, from a few hundred passes of a first-order method.
//!
//! The method is the primal-dual hybrid gradient with diagonal steps (Pock and Chambolle), with
//! reflected Halpern restarts (Lu and Yang). It only advises the working set, so nothing depends on
//! its accuracy.

use crate::problem::Problem;
use crate::sparse::{dot, larger};

/// A PDHG estimate is sharp enough when its error is below this times the passes it has taken, so one
/// that converges quickly is taken further.
const SHARP_PER_PASS: f64 = 4e-7;

/// The passes before the first restart. Each later period is a quarter longer.
const FIRST_PERIOD: usize = 16;

/// With a larger error than this, a PDHG estimate misleads.
const USABLE: f64 = 0.05;

/// A PDHG estimate whose error is still this large after this many passes is given up.
const HOPELESS: f64 = 1.0;
const HOPELESS_AFTER: usize = 200;

pub(crate) struct Estimate {
    pub(crate) values: Vec<f64>,
    pub(crate) duals: Vec<f64>,
    pub(crate) reduced_costs: Vec<f64>,
    /// The relative error in the conditions of optimality.
    error: f64,
}

impl Estimate {
    /// Whether it is likely to give a better start than the basis that the solve has reached.
    pub(crate) fn is_usable(&self) -> bool {
        self.error < USABLE
    }
}

/// One side of the saddle point.
struct Side {
    current: Vec<f64>,
    /// The last restart.
    anchor: Vec<f64>,
    /// The last step's result, which is within the bounds.
    projected: Vec<f64>,
    steps: Vec<f64>,
}

impl Side {
    fn new(start: Vec<f64>, norms: Vec<f64>) -> Self {
        let steps = norms
            .iter()
            .map(|&norm| if norm > 0.0 { 1.0 / norm } else { 1.0 })
            .collect();
        Self {
            current: start.clone(),
            anchor: start.clone(),
            projected: start,
            steps,
        }
    }

    /// Restarts from the last step's result, and returns how far that is from the last restart.
    fn restart(&mut self) -> f64 {
        let moves = self.projected.iter().zip(&self.anchor).zip(&self.steps);
        let distance = moves
            .map(|((new, old), step)| (new - old) * (new - old) / step)
            .sum::<f64>()
            .sqrt();
        self.anchor.copy_from_slice(&self.projected);
        self.current.copy_from_slice(&self.projected);
        distance
    }
}

fn within(value: f64, lower: f64, upper: f64) -> f64 {
    -larger(-upper, -larger(lower, value))
}

/// Makes up to `passes` passes, asking before each whether it `may_go_on`.
pub(crate) fn estimate(
    problem: &Problem<'_>,
    passes: usize,
    mut may_go_on: impl FnMut() -> bool,
) -> Estimate {
    let Problem {
        matrix,
        costs,
        column_lower,
        column_upper,
        row_lower,
        row_upper,
        ..
    } = problem;
    let columns = problem.columns();
    let (costs, column_lower, column_upper) = (
        &costs[..columns],
        &column_lower[..columns],
        &column_upper[..columns],
    );
    let mut row_norms = vec![0.0; problem.rows()];
    matrix
        .indices
        .iter()
        .zip(matrix.values.iter())
        .for_each(|(&row, value)| row_norms[row as usize] += value.abs());
    let column_norms = (0..problem.columns())
        .map(|column| matrix.line(column).1.iter().map(|value| value.abs()).sum());
    let start = column_lower
        .iter()
        .zip(column_upper.iter())
        .map(|(&lower, &upper)| within(0.0, lower, upper));
    let mut primal = Side::new(start.collect(), column_norms.collect());
    let mut dual = Side::new(vec![0.0; problem.rows()], row_norms);
    let mut activities = vec![0.0; problem.rows()];
    let (mut balance, mut error) = (1.0, f64::INFINITY);
    let (mut since_restart, mut period) = (0, FIRST_PERIOD);
    for pass in (0..passes).take_while(|_| may_go_on()) {
        since_restart += 1;
        let pull = 1.0 / (since_restart + 1) as f64;
        let shrink = 1.0 / balance;
        let Side {
            current,
            anchor,
            projected,
            steps,
        } = &mut primal;
        let (current, projected) = (&mut current[..columns], &mut projected[..columns]);
        let (anchor, steps, prices) = (&anchor[..columns], &steps[..columns], &dual.current[..]);
        for (column, line) in (0..columns).zip(matrix.each_line()) {
            let reduced_cost = costs[column] - dot(line, prices);
            let old = current[column];
            let new = within(
                old - shrink * steps[column] * reduced_cost,
                column_lower[column],
                column_upper[column],
            );
            let reflected = 2.0 * new - old;
            projected[column] = new;
            current[column] = reflected + pull * (anchor[column] - reflected);
            if reflected != 0.0 {
                for (&row, value) in line.0.iter().zip(line.1) {
                    activities[row as usize] += value * reflected;
                }
            }
        }
        for row in 0..problem.rows() {
            let (old, step) = (dual.current[row], balance * dual.steps[row]);
            let aim = std::mem::take(&mut activities[row]) - old / step;
            let new = step * (within(aim, row_lower[row], row_upper[row]) - aim);
            let reflected = 2.0 * new - old;
            dual.projected[row] = new;
            dual.current[row] = reflected + pull * (dual.anchor[row] - reflected);
        }
        if since_restart == period {
            error = relative_error(problem, &primal.projected, &dual.projected);

            if error < SHARP_PER_PASS * pass as f64 || error > HOPELESS && pass > HOPELESS_AFTER {
                break;
            }
            let ratio = dual.restart() / primal.restart();
            if ratio.is_normal() {
                balance = (balance * ratio).sqrt();
            }
            (since_restart, period) = (0, period + period / 4);
        }
    }
    let reduced_costs = (0..problem.columns())
        .map(|column| costs[column] - dot(matrix.line(column), &dual.projected));
    Estimate {
        reduced_costs: reduced_costs.collect(),
        values: primal.projected,
        duals: dual.projected,
        error,
    }
}

/// The largest of the primal residual, the dual residual and the gap, each beside the size of its terms.
fn relative_error(problem: &Problem<'_>, values: &[f64], duals: &[f64]) -> f64 {
    let [mut primal, mut dual, mut gap] = [[0.0, f64::MIN_POSITIVE]; 3];
    let mut activities = vec![[0.0; 2]; problem.rows()];
    for (column, (&value, &cost)) in values.iter().zip(problem.costs.iter()).enumerate() {
        let mut reduced_cost = cost;
        for (row, coefficient) in problem.matrix.entries(column) {
            reduced_cost -= coefficient * duals[row];
            activities[row] = [
                activities[row][0] + coefficient * value,
                activities[row][1] + (coefficient * value).abs(),
            ];
        }
        let bound = if reduced_cost > 0.0 {
            problem.column_lower[column]
        } else {
            problem.column_upper[column]
        };
        if bound.is_finite() {
            gap[0] += (reduced_cost * (value - bound)).abs()
        } else {
            dual[0] += reduced_cost.abs()
        }
        dual[1] += cost.abs() + (cost - reduced_cost).abs();
        gap[1] += (cost * value).abs();
    }
    for (row, [activity, size]) in activities.into_iter().enumerate() {
        primal[0] +=
            (activity - within(activity, problem.row_lower[row], problem.row_upper[row])).abs();
        primal[1] += size;
    }
    [primal, dual, gap]
        .into_iter()
        .fold(0.0, |most, [error, size]| larger(error / size, most))
}
