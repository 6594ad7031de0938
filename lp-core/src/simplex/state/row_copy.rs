//! The matrix by rows, holding the variables that may enter.

use super::Freedom;
use crate::sparse::Matrix;

/// Building the copy costs about this many products by column, so a solve that needs fewer, as a
/// warm start often does, never builds it.
const PRODUCTS_BEFORE_BUILDING: usize = 2;

/// Each row has room for all its entries, and lists those of every variable that can move.
///
/// A variable that a change of bounds has fixed stays listed, since it is often freed again soon.
/// Such stale entries are cleared once they have cost as much as clearing them does.
#[derive(Clone, Debug, Default)]
pub(crate) struct RowCopy {
    /// Where each row begins and ends.
    spans: Vec<[u32; 2]>,
    variables: Vec<u32>,
    values: Vec<f64>,
    /// By variable. Empty until the copy is built.
    listed: Vec<bool>,
    entries: usize,
    stale_entries: usize,
    /// The work that stale entries have wasted.
    waste: usize,
    products: usize,
}

impl RowCopy {
    /// Follows a change of basis that was not reported variable by variable.
    pub(crate) fn forget(&mut self) {
        self.listed.clear();
    }

    /// Gets ready for a product. Returns false if that should go by columns instead.
    pub(super) fn prepare(
        &mut self,
        matrix: &Matrix<'_>,
        rows: usize,
        freedom: &[Freedom],
    ) -> bool {
        self.products += 1;
        if self.products <= PRODUCTS_BEFORE_BUILDING {
            return false;
        }
        if self.spans.is_empty() {
            self.make_room(matrix, rows);
        }
        if self.listed.is_empty() || self.waste > 3 * self.entries + freedom.len() {
            self.spans.iter_mut().for_each(|span| span[1] = span[0]);
            self.listed.clear();
            self.listed.resize(freedom.len(), false);
            (self.entries, self.stale_entries, self.waste) = (0, 0, 0);
            for variable in (0..freedom.len()).filter(|&variable| freedom[variable].can_move()) {
                self.insert(matrix, variable);
            }
        }
        true
    }

    fn make_room(&mut self, matrix: &Matrix<'_>, rows: usize) {
        self.spans = vec![[0; 2]; rows];
        for &row in matrix.indices.iter() {
            self.spans[row as usize][1] += 1;
        }
        let mut start = 0;
        for span in &mut self.spans {
            start += std::mem::replace(span, [start; 2])[1];
        }
        self.variables = vec![0; start as usize];
        self.values = vec![0.0; start as usize];
    }

    /// Counts a product that visited this many entries.
    pub(super) fn charge(&mut self, visited: usize) {
        self.waste += visited * self.stale_entries.min(self.entries) / self.entries.max(1);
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

    /// Follows a variable that could not move and now can.
    #[inline]
    pub(crate) fn release(&mut self, matrix: &Matrix<'_>, variable: usize) {
        match self.listed.get(variable) {
            Some(false) => self.insert(matrix, variable),
            Some(true) => {
                let len = matrix.line(variable).0.len();
                self.stale_entries = self.stale_entries.saturating_sub(len);
            }
            None => {}
        }
    }

    /// Follows a variable that could move and is now fixed.
    #[inline]
    pub(crate) fn fix(&mut self, matrix: &Matrix<'_>, variable: usize) {
        self.stale_entries += matrix.line(variable).0.len();
    }

    #[inline]
    fn insert(&mut self, matrix: &Matrix<'_>, variable: usize) {
        self.listed[variable] = true;
        for (row, value) in matrix.entries(variable) {
            let end = self.spans[row][1] as usize;
            self.spans[row][1] += 1;
            self.entries += 1;
            (self.variables[end], self.values[end]) = (variable as u32, value);
        }
    }

    /// Follows a variable into the basis.
    pub(crate) fn remove(&mut self, matrix: &Matrix<'_>, variable: usize) {
        if !self.listed.get_mut(variable).is_some_and(std::mem::take) {
            return;
        }
        for (row, _) in matrix.entries(variable) {
            let [start, end] = self.spans[row].map(|bound| bound as usize);
            let place = start + find(&self.variables[start..end], variable as u32);
            self.spans[row][1] -= 1;
            self.entries -= 1;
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
            .expect("a listed variable is in each of its rows")
}
