//! A problem as a graph: a vertex for each column and then each row, and an edge for each entry.

use crate::problem::Problem;
use crate::reduce::Firsts;
use crate::sparse::{Lists, mix};

/// Building the graph visits each entry about this many times.
pub(super) const PASSES: u64 = 8;

/// The rounds in which colours pass along the edges before the graph is built. They tell all the
/// columns of most problems apart.
const QUICK_ROUNDS: usize = 2;

/// What a vertex must share with its image.
type Label = [u64; 4];

pub(super) struct Graph {
    pub(super) columns: usize,
    pub(super) integers: usize,
    /// For each vertex, a number that its images share. Integer columns have the least, then
    /// continuous columns, then rows.
    pub(super) colours: Vec<u64>,
    labels: Vec<Label>,
    /// A neighbour, and the bits of the coefficient.
    edges: Lists<(u32, u64)>,
}

/// The bits of a number, the same for both zeros.
#[inline]
fn bits(value: f64) -> u64 {
    (value + 0.0).to_bits()
}

/// For each row, a sign that makes it equal to its negation.
fn row_signs(problem: &Problem<'_>) -> Vec<f64> {
    let mut sums = problem.activities(&vec![1.0; problem.columns()]);
    for (row, sum) in sums.iter_mut().enumerate() {
        let (lower, upper) = (problem.row_lower[row], problem.row_upper[row]);
        *sum = (if lower == -upper { *sum } else { lower + upper }).signum();
    }
    sums
}

impl Graph {
    /// The graph, or nothing if it is plain that no integer column can move.
    pub(super) fn new(problem: &Problem<'_>, integer: &[bool]) -> Option<Self> {
        let (columns, signs) = (problem.columns(), row_signs(problem));
        let column_labels = integer.iter().enumerate().map(|(column, &integer)| {
            let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
            [
                u64::from(!integer),
                bits(lower),
                bits(upper),
                bits(problem.costs[column]),
            ]
        });
        let row_labels = signs.iter().enumerate().map(|(row, sign)| {
            let (first, second) = (sign * problem.row_lower[row], sign * problem.row_upper[row]);
            [2, bits(first.min(second)), bits(first.max(second)), 0]
        });
        let labels: Vec<Label> = column_labels.chain(row_labels).collect();
        let colours = quick_colours(problem, &signs, &labels)?;

        let edges = (0..columns).flat_map(|column| {
            let (entries, signs) = (problem.matrix.entries(column), &signs);
            entries.flat_map(move |(row, value)| {
                let (row, value) = (columns + row, bits(signs[row] * value));
                [(column, (row as u32, value)), (row, (column as u32, value))]
            })
        });
        let integers = integer.iter().filter(|&&integer| integer).count();
        Some(Self {
            columns,
            integers,
            colours,
            edges: Lists::group(labels.len(), edges),
            labels,
        })
    }

    #[inline]
    pub(super) fn edges(&self, vertex: u32) -> &[(u32, u64)] {
        &self.edges[vertex as usize]
    }

    /// Whether a permutation that moves only `moved` is an automorphism. `dense` is all zeros,
    /// before and after.
    pub(super) fn is_automorphism(
        &self,
        moved: &[u32],
        image: &dyn Fn(u32) -> u32,
        dense: &mut [u64],
    ) -> bool {
        moved.iter().all(|&vertex| {
            let target = image(vertex);
            let (own, other) = (self.edges(vertex), self.edges(target));
            other
                .iter()
                .for_each(|&(to, value)| dense[to as usize] = value);
            let is_alike = self.labels[vertex as usize] == self.labels[target as usize]
                && own.len() == other.len()
                && own
                    .iter()
                    .all(|&(to, value)| dense[image(to) as usize] == value);
            other.iter().for_each(|&(to, _)| dense[to as usize] = 0);
            is_alike
        })
    }
}

/// Colours from the labels of each vertex and those near it. Nothing if the integer columns all differ.
fn quick_colours(problem: &Problem<'_>, signs: &[f64], labels: &[Label]) -> Option<Vec<u64>> {
    let mut colours: Vec<u64> = labels
        .iter()
        .map(|label| label.iter().fold(0, |hash, part| mix(hash ^ part)))
        .collect();
    let (of_columns, of_rows) = colours.split_at_mut(problem.columns());
    for round in 0..=QUICK_ROUNDS {
        let mut firsts = Firsts::new(of_columns.len());
        let mut integers = (0..of_columns.len()).filter(|&column| labels[column][0] == 0);
        if integers.all(|column| firsts.earlier(of_columns[column], column).is_none()) {
            return None;
        } else if round == QUICK_ROUNDS {
            break;
        }
        for (column, &colour) in of_columns.iter().enumerate() {
            for (row, value) in problem.matrix.entries(column) {
                of_rows[row] = of_rows[row].wrapping_add(mix(colour ^ bits(signs[row] * value)));
            }
        }
        for (column, colour) in of_columns.iter_mut().enumerate() {
            for (row, value) in problem.matrix.entries(column) {
                *colour = colour.wrapping_add(mix(of_rows[row] ^ bits(signs[row] * value)));
            }
        }
    }
    for (colour, label) in colours.iter_mut().zip(labels) {
        *colour = label[0] << 62 | *colour >> 2;
    }
    Some(colours)
}
