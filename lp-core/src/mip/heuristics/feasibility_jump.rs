//! Feasibility jump (Luteberget and Sartor, 2023): a local search that needs no LP.
//!
//! It moves one column at a time to the value that least violates the rows, each row having a
//! weight. Where no move helps, the weights of the violated rows rise. Once there is a point it
//! starts from there, with the cutoff as one more row (Davies, Didier and Perron, 2024).

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::call::Call;
use crate::control::{Limited, Monitor};
use crate::mip::domain::Domain;
use crate::mip::program::Program;
use crate::mip::tolerance::{floor, nearest};
use crate::sparse::{largest_magnitude, rising, sort_by_rank};

/// How many columns of violated rows are tried for each move.
const SAMPLES: usize = 12;

/// Absolute, in a row whose largest coefficient is 1.
const TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy)]
struct Row {
    activity: f64,
    lower: f64,
    upper: f64,
    weight: f64,
    /// One over the largest coefficient, which is what the weight starts at and rises by.
    scale: f64,
    /// Its place among the violated rows.
    place: Option<u32>,
}

impl Row {
    fn new(activity: f64, lower: f64, upper: f64, coefficients: &[f64]) -> Self {
        let scale = 1.0 / largest_magnitude(coefficients).max(1e-30);
        Self {
            activity,
            lower,
            upper,
            weight: scale,
            scale,
            place: None,
        }
    }

    fn violation(&self, change: f64) -> f64 {
        let activity = self.activity + change;
        (self.lower - activity).max(activity - self.upper).max(0.0)
    }
}

struct Walk<'a> {
    program: &'a Program,
    domain: &'a Domain,
    values: Vec<f64>,
    /// The objective is the last, and `priced` its columns.
    rows: Vec<Row>,
    priced: Vec<u32>,
    violated: Vec<u32>,
    /// Where the weighted violation bends along one column, and by how much.
    bends: Vec<(f64, f64)>,
    work: u64,
}

pub(super) fn run(call: &mut Call) -> Limited<()> {
    // Continuous columns make too many small moves for it to improve a point.
    let may_improve = call.node.is_in_tree && !call.program.integer_or_implied.contains(&false);
    while call.incumbent.cutoff.is_infinite() || may_improve {
        let (cutoff, guide) = (call.incumbent.cutoff, call.incumbent.guide.as_deref());
        let lp = &call.node.lp;
        let start = guide.or(lp.objective.is_finite().then_some(&lp.values));
        let walk = Walk::new(call.program, &call.node.domain, start, cutoff);
        if let Some(values) = walk.run(call.random, call.work_limit, call.monitor)? {
            call.offer_if_better(values)?;
        }
        if call.incumbent.cutoff == cutoff {
            break;
        }
    }
    Ok(())
}

impl<'a> Walk<'a> {
    fn new(program: &'a Program, domain: &'a Domain, start: Option<&[f64]>, cutoff: f64) -> Self {
        let value = |column: usize| {
            let ((lower, upper), value) = (
                domain.global(column),
                start.map_or(0.0, |values| values[column]),
            );
            let value = if program.integer_or_implied[column] {
                nearest(value)
            } else {
                value
            };
            value.max(lower).min(upper)
        };
        let (problem, values): (_, Vec<f64>) = (
            &program.problem,
            (0..program.columns()).map(value).collect(),
        );
        let mut rows = Vec::with_capacity(problem.rows() + 1);
        for (row, activity) in problem.activities(&values).into_iter().enumerate() {
            let line = program.row(row);
            rows.push(Row::new(activity, line.lower, line.upper, line.values));
        }
        rows.push(Row::new(
            problem.objective(&values),
            f64::NEG_INFINITY,
            cutoff,
            &problem.costs,
        ));
        let mut priced = program.integers.clone();
        priced.retain(|&column| problem.costs[column as usize] != 0.0);
        let mut walk = Self {
            program,
            domain,
            values,
            rows,
            priced,
            violated: Vec::new(),
            bends: Vec::new(),
            work: 3 * program.size(),
        };
        (0..walk.rows.len()).for_each(|row| walk.judge(row));
        walk
    }

    /// A point that violates no row, if one is reached in time.
    fn run(
        mut self,
        random: &mut Xoshiro256PlusPlus,
        work_limit: u64,
        monitor: &mut Monitor<'_>,
    ) -> Limited<Option<Vec<f64>>> {
        while !self.violated.is_empty() {
            monitor.work += std::mem::take(&mut self.work);
            monitor.poll()?;
            if monitor.work > work_limit {
                return Ok(None);
            }
            let mut best = (0.0, 0, 0.0);
            for _ in 0..SAMPLES {
                let row = self.violated[random.random_range(0..self.violated.len())] as usize;
                let columns = if row + 1 == self.rows.len() {
                    &self.priced
                } else {
                    self.program.rows.line(row).0
                };
                let Some(&column) = columns.get(random.random_range(0..columns.len().max(1)))
                else {
                    return Ok(None);
                };
                let value = self.jump_value(column as usize);
                let gain = self.gain(column as usize, value);
                if gain > best.0 {
                    best = (gain, column as usize, value);
                }
            }
            if best.0 > TOLERANCE {
                self.jump(best.1, best.2);
            } else {
                self.raise_weights();
            }
        }
        Ok(Some(self.values))
    }

    /// A column's rows and coefficients, the objective's included.
    fn entries(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + use<'a> {
        let problem = &self.program.problem;
        let cost = Some((problem.rows(), problem.costs[column])).filter(|entry| entry.1 != 0.0);
        problem.matrix.entries(column).chain(cost)
    }

    /// The best value for a column. A binary can only flip.
    fn jump_value(&mut self, column: usize) -> f64 {
        let ((lower, upper), value) = (self.domain.global(column), self.values[column]);
        let is_integral = self.program.integer_or_implied[column];
        if is_integral && upper - lower <= 1.0 {
            return lower + upper - value;
        }
        let mut slope = 0.0;
        self.bends.clear();
        for (row, coefficient) in self.entries(column) {
            let row = &self.rows[row];
            let [a, b] =
                [row.lower, row.upper].map(|limit| value + (limit - row.activity) / coefficient);
            let (mut least, mut most, bend) = (a.min(b), a.max(b), row.weight * coefficient.abs());
            if is_integral {
                (least, most) = (-floor(TOLERANCE - least), floor(most + TOLERANCE));
            }
            slope -= if least.is_finite() { bend } else { 0.0 };
            self.bends.extend(
                [least, most]
                    .into_iter()
                    .filter(|at| at.is_finite())
                    .map(|at| (at, bend)),
            );
        }
        self.work += 20 * self.bends.len() as u64;
        sort_by_rank(&mut self.bends, |&(at, _)| rising(at));
        let turn = self.bends.iter().find(|&&(_, bend)| {
            slope += bend;
            slope >= -TOLERANCE * bend
        });
        turn.map_or(value, |&(at, _)| at).max(lower).min(upper)
    }

    /// How much a move lessens the weighted violation.
    fn gain(&mut self, column: usize, value: f64) -> f64 {
        let (entries, change) = (self.entries(column), value - self.values[column]);
        self.work += 20 + 4 * self.program.problem.matrix.line(column).0.len() as u64;
        let rows = entries.map(|(row, coefficient)| (&self.rows[row], coefficient * change));
        rows.map(|(row, change)| row.weight * (row.violation(0.0) - row.violation(change)))
            .sum()
    }

    fn jump(&mut self, column: usize, value: f64) {
        let change = value - std::mem::replace(&mut self.values[column], value);
        for (row, coefficient) in self.entries(column) {
            self.rows[row].activity += coefficient * change;
            self.judge(row);
            self.work += 6;
        }
    }

    fn raise_weights(&mut self) {
        self.work += 2 * self.violated.len() as u64;
        for &row in &self.violated {
            let row = &mut self.rows[row as usize];
            row.weight += row.scale;
        }
    }

    /// Keeps the list of violated rows true for one row.
    fn judge(&mut self, index: usize) {
        let row = &mut self.rows[index];
        match (row.violation(0.0) * row.scale > TOLERANCE, row.place) {
            (true, None) => {
                row.place = Some(self.violated.len() as u32);
                self.violated.push(index as u32);
            }
            (false, Some(place)) => {
                row.place = None;
                self.violated.swap_remove(place as usize);
                if let Some(&moved) = self.violated.get(place as usize) {
                    self.rows[moved as usize].place = Some(place);
                }
            }
            _ => {}
        }
    }
}
