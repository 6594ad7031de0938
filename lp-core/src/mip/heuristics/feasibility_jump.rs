//! Feasibility jump (Luteberget and Sartor, 2023): a local search that needs no LP.
//!
//! It moves one column at a time to the value that least violates the rows, each row having a
//! weight. Where no move helps, the weights of the violated rows rise.

use rand::RngExt;

use crate::control::LimitReason;
use crate::mip::domain::Domain;
use crate::mip::program::Program;
use crate::mip::search::Search;
use crate::mip::tolerance::floor;
use crate::simplex::Monitor;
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
    fn violation(&self, change: f64) -> f64 {
        let activity = self.activity + change;
        (self.lower - activity).max(activity - self.upper).max(0.0)
    }
}

struct Walk<'a> {
    program: &'a Program,
    domain: &'a Domain,
    values: Vec<f64>,
    rows: Vec<Row>,
    violated: Vec<u32>,
    /// Where the weighted violation bends along one column, and by how much.
    bends: Vec<(f64, f64)>,
    work: u64,
}

pub(super) fn run(
    search: &mut Search<'_>,
    work_limit: u64,
    monitor: &mut Monitor<'_>,
) -> Result<(), LimitReason> {
    let mut walk = Walk::new(search.program, &search.domain);
    while !walk.violated.is_empty() {
        monitor.work += std::mem::take(&mut walk.work);
        monitor.poll()?;
        if monitor.work > work_limit {
            return Ok(());
        }
        let mut best = (0.0, 0, 0.0);
        for _ in 0..SAMPLES {
            let row = walk.violated[search.random.random_range(0..walk.violated.len())];
            let columns = walk.program.rows.line(row as usize).0;
            let Some(&column) = columns.get(search.random.random_range(0..columns.len().max(1)))
            else {
                return Ok(());
            };
            let value = walk.jump_value(column as usize);
            let gain = walk.gain(column as usize, value);
            if gain > best.0 {
                best = (gain, column as usize, value);
            }
        }
        if best.0 > TOLERANCE {
            walk.jump(best.1, best.2);
        } else {
            walk.raise_weights();
        }
    }
    let values = walk.values;
    search.offer_if_better(&values, monitor)
}

impl<'a> Walk<'a> {
    fn new(program: &'a Program, domain: &'a Domain) -> Self {
        let values: Vec<f64> = (0..program.columns())
            .map(|column| domain.clamp(column, 0.0))
            .collect();
        let rows = program
            .problem
            .activities(&values)
            .into_iter()
            .enumerate()
            .map(|(row, activity)| {
                let line = program.row(row);
                let scale = 1.0 / largest_magnitude(line.values).max(1e-30);
                Row {
                    activity,
                    lower: line.lower,
                    upper: line.upper,
                    weight: scale,
                    scale,
                    place: None,
                }
            });
        let rows = rows.collect();
        let mut walk = Self {
            program,
            domain,
            values,
            rows,
            violated: Vec::new(),
            bends: Vec::new(),
            work: program.size(),
        };
        (0..walk.rows.len()).for_each(|row| walk.judge(row));
        walk
    }

    /// The best value for a column. A binary can only flip.
    fn jump_value(&mut self, column: usize) -> f64 {
        let (lower, upper, value) = (
            self.domain.lower(column),
            self.domain.upper(column),
            self.values[column],
        );
        let whole = self.program.whole[column];
        if whole && upper - lower <= 1.0 {
            return lower + upper - value;
        }
        let mut slope = 0.0;
        self.bends.clear();
        for (row, coefficient) in self.program.problem.matrix.entries(column) {
            let row = &self.rows[row];
            let [a, b] =
                [row.lower, row.upper].map(|limit| value + (limit - row.activity) / coefficient);
            let (mut least, mut most, bend) = (a.min(b), a.max(b), row.weight * coefficient.abs());
            if whole {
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
        self.domain.clamp(column, turn.map_or(value, |&(at, _)| at))
    }

    /// How much a move lessens the weighted violation.
    fn gain(&mut self, column: usize, value: f64) -> f64 {
        let (entries, change) = (
            self.program.problem.matrix.entries(column),
            value - self.values[column],
        );
        self.work += 20 + 4 * self.program.problem.matrix.line(column).0.len() as u64;
        let rows = entries.map(|(row, coefficient)| (&self.rows[row], coefficient * change));
        rows.map(|(row, change)| row.weight * (row.violation(0.0) - row.violation(change)))
            .sum()
    }

    fn jump(&mut self, column: usize, value: f64) {
        let change = value - std::mem::replace(&mut self.values[column], value);
        for (row, coefficient) in self.program.problem.matrix.entries(column) {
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
