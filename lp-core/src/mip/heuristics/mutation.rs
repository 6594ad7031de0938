//! Neighbourhoods of the best point, anywhere in the tree: most integers keep their values there,
//! and the rest are searched (Rothberg, 2007).
//!
//! The free integers are grown along the rows from those on which the LP disagrees, so that they
//! can make up for one another.

use rand::RngExt;

use super::call::Call;
use super::neighbourhood::{DEEPEST, FixedShare};
use crate::control::Limited;
use crate::mip::tolerance::{INTEGRALITY, nearest};
use crate::sparse::{rising, sort_by_rank};

/// The first neighbourhood has this share of the integers fixed.
const FIRST_SHARE: f64 = 0.75;

/// A column's random rank is multiplied by this if the LP disagrees with the point on it.
const DIFFERING: f64 = 0.2;

/// And by this if the point has it above its lower bound, since it may then make room for others.
const RAISED: f64 = 0.5;

#[derive(Clone, Debug, Default)]
pub(super) struct Mutations {
    /// Connected and scattered neighbourhoods take turns, each kind with its own share.
    pub(super) count: usize,
    shares: [FixedShare; 2],
}

impl Mutations {
    pub(super) fn run(&mut self, call: &mut Call) -> Limited<()> {
        let may_nest = call.task.depth + 1 < DEEPEST;
        let Some(guide) = call.incumbent.guide.clone().filter(|_| may_nest) else {
            return Ok(());
        };
        self.count += 1;
        let next = &mut self.shares[self.count % 2];
        let share = next.0.unwrap_or(FIRST_SHARE);
        let mut limits = call.node.domain.global_limits().to_vec();
        let is_open = |&column: &usize| limits[2 * column] < -limits[2 * column + 1];
        let mut columns: Vec<usize> = call.program.integers().filter(is_open).collect();
        let ranks = match self.count % 2 {
            0 => ranks_along_rows(call, &guide, &columns),
            _ => ranks_by_lp(call, &guide),
        };
        sort_by_rank(&mut columns, |&column| rising(ranks[column]));
        call.monitor.work += 3 * call.program.size() + 40 * columns.len() as u64;
        let free = ((1.0 - share) * columns.len() as f64).ceil() as usize;
        for &column in &columns[free..] {
            let value = nearest(guide[column]);
            if (limits[2 * column]..=-limits[2 * column + 1]).contains(&value) {
                (limits[2 * column], limits[2 * column + 1]) = (value, -value);
            }
        }
        next.search(call, &limits, share)
    }
}

/// By column: a random rank, which is low where the LP disagrees with the point or nearly could.
fn ranks_by_lp(call: &mut Call, guide: &[f64]) -> Vec<f64> {
    let columns = 0..guide.len();
    let price = |column: usize| call.node.lp.engine.reduced_cost(column).abs();
    let mean = columns.clone().map(price).sum::<f64>() / guide.len() as f64 + 1e-9;
    let rank = |column: usize| {
        let differs = (call.node.lp.values[column] - guide[column]).abs() > INTEGRALITY;
        let is_raised = guide[column] > call.node.domain.global(column).0;
        let weight = if differs {
            DIFFERING
        } else if is_raised {
            RAISED
        } else {
            1.0 + price(column) / mean
        };
        weight * call.random.random_range(0.0..1.0)
    };
    columns.map(rank).collect()
}

/// By column: when a random walk over the rows reaches it.
fn ranks_along_rows(call: &mut Call, guide: &[f64], columns: &[usize]) -> Vec<f64> {
    let (program, noise) = (call.program, ranks_by_lp(call, guide));
    let mut ranks = vec![f64::INFINITY; program.columns()];
    let mut is_listed = vec![false; program.problem.rows()];
    let (mut seeds, mut frontier, mut reached) = (columns.to_vec(), Vec::new(), 0.0);
    sort_by_rank(&mut seeds, |&column| rising(noise[column]));
    for seed in seeds {
        let seed = [seed as u32];
        let mut line = &seed[..];
        loop {
            for column in line.iter().map(|&column| column as usize) {
                if ranks[column].is_infinite() {
                    ranks[column] = reached + noise[column].min(1.0);
                    // Only the columns that are in use lead on to other rows.
                    if line.len() == 1 || guide[column] != 0.0 || call.node.lp.values[column] != 0.0
                    {
                        let rows = program.problem.matrix.line(column).0.iter();
                        frontier.extend(rows.filter(|&&row| {
                            !std::mem::replace(&mut is_listed[row as usize], true)
                        }));
                    }
                }
            }
            reached += 1.0;
            if frontier.is_empty() {
                break;
            }
            // Of two rows the shorter is taken, since a long one ties its columns only loosely.
            let [first, second] = [(); 2].map(|()| call.random.random_range(0..frontier.len()));
            let row_at = |place: usize| {
                let row: u32 = frontier[place];
                program.rows.line(row as usize).0
            };
            let place = if row_at(first).len() <= row_at(second).len() {
                first
            } else {
                second
            };
            line = row_at(place);
            frontier.swap_remove(place);
        }
    }
    ranks
}
