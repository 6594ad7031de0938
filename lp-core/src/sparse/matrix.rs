//! Compressed sparse storage.

use std::borrow::Cow;

/// A sparse matrix stored line by line. A line is a column, or a row of a transposed copy.
///
/// Within a line the indices rise strictly, and no stored value is zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrix<'a> {
    /// Line `k` is `starts[k]..starts[k + 1]` of the other two arrays.
    pub(crate) starts: Cow<'a, [u32]>,
    pub(crate) indices: Cow<'a, [u32]>,
    pub(crate) values: Cow<'a, [f64]>,
}

impl Matrix<'_> {
    pub(crate) fn lines(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn nonzeros(&self) -> usize {
        self.values.len()
    }

    /// The indices and values of one line.
    #[inline]
    pub(crate) fn line(&self, line: usize) -> (&[u32], &[f64]) {
        let span = self.starts[line] as usize..self.starts[line + 1] as usize;
        (&self.indices[span.clone()], &self.values[span])
    }

    /// Every line in order, which is quicker than asking for each.
    #[inline]
    pub(crate) fn each_line(&self) -> impl Iterator<Item = (&[u32], &[f64])> {
        let (mut indices, mut values) = (&self.indices[..], &self.values[..]);
        self.starts.windows(2).map(move |span| {
            let len = (span[1] - span[0]) as usize;
            let (line_indices, line_values);
            ((line_indices, indices), (line_values, values)) =
                (indices.split_at(len), values.split_at(len));
            (line_indices, line_values)
        })
    }

    /// The (index, value) pairs of one line.
    #[inline]
    pub(crate) fn entries(&self, line: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        let (indices, values) = self.line(line);
        indices
            .iter()
            .zip(values)
            .map(|(&index, &value)| (index as usize, value))
    }

    pub(crate) fn borrowed(&self) -> Matrix<'_> {
        Matrix {
            starts: Cow::Borrowed(&self.starts),
            indices: Cow::Borrowed(&self.indices),
            values: Cow::Borrowed(&self.values),
        }
    }

    /// The matrix of these lines alone.
    pub(crate) fn select(&self, lines: &[u32]) -> Matrix<'static> {
        let mut selected = MatrixBuilder::new();
        for &line in lines {
            selected.push_line(self.line(line as usize));
        }
        selected.finish()
    }

    /// [A −I], for a matrix A of columns over this many rows.
    pub(crate) fn with_logicals(self, rows: usize) -> Matrix<'static> {
        fn extended<T: Copy>(
            items: Cow<'_, [T]>,
            more: impl ExactSizeIterator<Item = T>,
        ) -> Vec<T> {
            let mut all = match items {
                Cow::Owned(all) => all,
                Cow::Borrowed(items) => {
                    let mut all = Vec::with_capacity(items.len() + more.len());
                    all.extend_from_slice(items);
                    all
                }
            };
            all.extend(more);
            all
        }
        let (nonzeros, rows) = (self.nonzeros() as u32, 0..rows as u32);
        Matrix {
            starts: extended(self.starts, rows.clone().map(|row| nonzeros + row + 1)).into(),
            indices: extended(self.indices, rows.clone()).into(),
            values: extended(self.values, rows.map(|_| -1.0)).into(),
        }
    }

    /// The columns of these rows, each of which has `width` entries.
    #[cfg(test)]
    pub(crate) fn from_dense_rows<'r>(
        rows: impl Iterator<Item = &'r Vec<f64>>,
        width: usize,
    ) -> Matrix<'static> {
        let mut by_rows = MatrixBuilder::new();
        for row in rows {
            let nonzeros = row.iter().enumerate().filter(|(_, value)| **value != 0.0);
            nonzeros.for_each(|(column, &value)| by_rows.push(column, value));
            by_rows.end_line();
        }
        by_rows.finish().transposed(width)
    }

    /// The transpose, which has `width` lines.
    pub(crate) fn transposed(&self, width: usize) -> Matrix<'static> {
        let (mut starts, mut indices, mut values) = (Vec::new(), Vec::new(), Vec::new());
        transpose_into(
            (&self.starts, &self.indices, &self.values),
            width,
            (&mut starts, &mut indices, &mut values),
        );
        Matrix {
            starts: starts.into(),
            indices: indices.into(),
            values: values.into(),
        }
    }
}

/// The arrays of a [`Matrix`] while its lines are written.
pub(crate) struct MatrixBuilder {
    pub(crate) starts: Vec<u32>,
    pub(crate) indices: Vec<u32>,
    pub(crate) values: Vec<f64>,
}

impl MatrixBuilder {
    pub(crate) fn new() -> Self {
        Self {
            starts: vec![0],
            indices: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Goes on after the last line of a matrix.
    pub(crate) fn after(matrix: Matrix<'_>) -> Self {
        Self {
            starts: matrix.starts.into_owned(),
            indices: matrix.indices.into_owned(),
            values: matrix.values.into_owned(),
        }
    }

    /// Adds an entry to the line under way.
    pub(crate) fn push(&mut self, index: usize, value: f64) {
        self.indices.push(index as u32);
        self.values.push(value);
    }

    pub(crate) fn end_line(&mut self) {
        self.starts.push(self.indices.len() as u32);
    }

    pub(crate) fn push_line(&mut self, (indices, values): (&[u32], &[f64])) {
        self.indices.extend_from_slice(indices);
        self.values.extend_from_slice(values);
        self.end_line();
    }

    pub(crate) fn finish(self) -> Matrix<'static> {
        Matrix {
            starts: self.starts.into(),
            indices: self.indices.into(),
            values: self.values.into(),
        }
    }
}

/// Writes the transpose of (starts, indices, values), which has `width` lines, over other arrays.
pub(crate) fn transpose_into(
    (starts, indices, values): (&[u32], &[u32], &[f64]),
    width: usize,
    (new_starts, new_indices, new_values): (&mut Vec<u32>, &mut Vec<u32>, &mut Vec<f64>),
) {
    // `new_starts[k + 1]` is line k's cursor while filling, and so ends as the start of line k + 1.
    new_starts.clear();
    new_starts.resize(width + 2, 0);
    for &index in indices {
        new_starts[index as usize + 2] += 1;
    }
    let mut total = 0;
    for start in new_starts.iter_mut() {
        total += *start;
        *start = total;
    }
    new_indices.resize(indices.len(), 0);
    new_values.resize(indices.len(), 0.0);
    let (cursors, new_indices, new_values) = (
        &mut new_starts[1..],
        &mut new_indices[..],
        &mut new_values[..],
    );
    for (line, span) in starts.windows(2).enumerate() {
        let span = span[0] as usize..span[1] as usize;
        for (&index, &value) in indices[span.clone()].iter().zip(&values[span]) {
            let slot = cursors[index as usize] as usize;
            cursors[index as usize] += 1;
            new_indices[slot] = line as u32;
            new_values[slot] = value;
        }
    }
    new_starts.pop();
}
