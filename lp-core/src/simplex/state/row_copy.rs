//! The matrix by rows, holding only the variables that may enter.

use super::Freedom;
use crate::sparse::Matrix;

/// Each row has room for all its entries, and lists those of variables that can move.
#[derive(Clone, Debug)]
pub(super) struct RowCopy {
    /// Where each row begins and ends.
    spans: Vec<[u32; 2]>,
    variables: Vec<u32>,
    values: Vec<f64>,
}

impl RowCopy {
    pub(super) fn new(matrix: &Matrix<'_>, rows: usize, freedom: &[Freedom]) -> Self {
        let mut spans = vec![[0; 2]; rows];
        for &row in matrix.indices.iter() {
            spans[row as usize][1] += 1;
        }
        let mut start = 0;
        for span in &mut spans {
            start += std::mem::replace(span, [start; 2])[1];
        }
        let mut copy = Self {
            spans,
            variables: vec![0; start as usize],
            values: vec![0.0; start as usize],
        };
        for variable in (0..freedom.len()).filter(|&variable| freedom[variable].can_move()) {
            copy.insert(matrix, variable);
        }
        copy
    }

    #[inline(always)]
    pub(super) fn len(&self, row: usize) -> usize {
        (self.spans[row][1] - self.spans[row][0]) as usize
    }

    #[inline(always)]
    pub(super) fn entries(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let span = self.spans[row][0] as usize..self.spans[row][1] as usize;
        self.variables[span.clone()]
            .iter()
            .zip(&self.values[span])
            .map(|(&variable, &value)| (variable as usize, value))
    }

    #[inline]
    pub(super) fn insert(&mut self, matrix: &Matrix<'_>, variable: usize) {
        for (row, value) in matrix.entries(variable) {
            let end = self.spans[row][1] as usize;
            self.spans[row][1] += 1;
            (self.variables[end], self.values[end]) = (variable as u32, value);
        }
    }

    pub(super) fn remove(&mut self, matrix: &Matrix<'_>, variable: usize) {
        for (row, _) in matrix.entries(variable) {
            let [start, end] = self.spans[row].map(|bound| bound as usize);
            let place = start + find(&self.variables[start..end], variable as u32);
            self.spans[row][1] -= 1;
            (self.variables[place], self.values[place]) =
                (self.variables[end - 1], self.values[end - 1]);
        }
    }
}

/// Searches sixteen at a time, without a branch for each, since a row can be very long.
fn find(list: &[u32], wanted: u32) -> usize {
    let (chunks, _) = list.as_chunks::<16>();
    let lacks = |chunk: &&[u32; 16]| {
        chunk
            .iter()
            .fold(true, |lacks, &item| lacks & (item != wanted))
    };
    let skipped = 16 * chunks.iter().take_while(lacks).count();
    skipped
        + list[skipped..]
            .iter()
            .position(|&item| item == wanted)
            .expect("a variable that can move is listed")
}
