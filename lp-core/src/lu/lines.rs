//! Growable compressed storage, reused from one factorisation to the next.

/// Sparse lines, appended one after another.
#[derive(Clone, Debug, Default)]
pub(super) struct PackedLines {
    starts: Vec<u32>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl PackedLines {
    pub(super) fn clear(&mut self) {
        self.starts.clear();
        self.starts.push(0);
        self.indices.clear();
        self.values.clear();
    }

    /// [`Self::clear`], with room made at once for a sparse factor of this size and its updates.
    pub(super) fn clear_for(&mut self, lines: usize) {
        self.starts.clear();
        self.starts.reserve(2 * lines);
        self.clear();
        self.indices.reserve(4 * lines);
        self.values.reserve(4 * lines);
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn nonzeros(&self) -> usize {
        self.indices.len()
    }

    /// Adds an entry to the line being written.
    #[inline(always)]
    pub(super) fn push(&mut self, index: u32, value: f64) {
        self.indices.push(index);
        self.values.push(value);
    }

    #[inline(always)]
    pub(super) fn end_line(&mut self) {
        self.starts.push(self.indices.len() as u32);
    }

    /// Removes the last line.
    pub(super) fn pop(&mut self) {
        self.starts.pop();
        let end = self.starts[self.len()] as usize;
        self.indices.truncate(end);
        self.values.truncate(end);
    }

    /// Adds empty lines until there are `lines` in all.
    pub(super) fn pad_to(&mut self, lines: usize) {
        self.starts.resize(lines + 1, self.indices.len() as u32);
    }

    #[inline(always)]
    pub(super) fn line(&self, line: usize) -> (&[u32], &[f64]) {
        let span = self.starts[line] as usize..self.starts[line + 1] as usize;
        (&self.indices[span.clone()], &self.values[span])
    }

    #[inline(always)]
    pub(super) fn entries(&self, line: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let (indices, values) = self.line(line);
        indices
            .iter()
            .zip(values)
            .map(|(&index, &value)| (index as usize, value))
    }

    /// The lines from the first to the last that has entries.
    pub(super) fn occupied(&self) -> std::ops::Range<usize> {
        let total = self.indices.len() as u32;
        let first = self.starts.partition_point(|&start| start == 0) - 1;
        first
            ..self
                .starts
                .partition_point(|&start| start < total)
                .max(first)
    }

    pub(super) fn renumber(&mut self, new_index: &[u32]) {
        for index in &mut self.indices {
            *index = new_index[*index as usize];
        }
    }

    /// Becomes the transpose of a square matrix.
    pub(super) fn transpose_from(&mut self, source: &PackedLines) {
        crate::sparse::transpose_into(
            (&source.starts, &source.indices, &source.values),
            source.len(),
            (&mut self.starts, &mut self.indices, &mut self.values),
        );
    }
}
