//! An ordered partition of the vertices into cells, with colour refinement that can be undone.
//!
//! A cell is named by its first position. What refinement does depends only on positions and
//! coefficients, so that partitions which an automorphism relates stay related.

use super::graph::Graph;
use crate::sparse::{mix, sort_by_rank};

/// A state to return to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    splits: usize,
    pub(super) relabelled: usize,
}

#[derive(Clone)]
pub(super) struct Partition {
    /// The vertices, cell by cell.
    vertices: Vec<u32>,
    positions: Vec<u32>,
    cells: Vec<u32>,
    /// For each cell, its size.
    sizes: Vec<u32>,
    /// The cells that were split off, each from the one before it.
    splits: Vec<u32>,
    /// The vertices that those splits moved to a new cell.
    pub(super) relabelled: Vec<u32>,
    /// A fingerprint of each split of the last refinement.
    pub(super) trace: Vec<u64>,
    pub(super) work: u64,
    /// The cells whose edges have yet to split others.
    queue: Vec<u32>,
    is_queued: Vec<bool>,
    /// For each vertex, a fingerprint of its edges into the splitting cell. Zero if it has none.
    sums: Vec<u64>,
    /// For each cell, how many of its vertices have such edges. They stand at its end.
    hit_counts: Vec<u32>,
    hit_cells: Vec<u32>,
    hit_vertices: Vec<u32>,
}

impl Partition {
    /// The coarsest partition in which the vertices of a cell have the same colour, and the same
    /// edges into every cell.
    pub(super) fn equitable(graph: &Graph) -> Self {
        let count = graph.colours.len();
        let mut this = Self {
            vertices: (0..count as u32).collect(),
            positions: (0..count as u32).collect(),
            cells: vec![0; count],
            sizes: vec![0; count],
            splits: Vec::new(),
            relabelled: Vec::new(),
            trace: Vec::new(),
            work: 0,
            queue: vec![0],
            is_queued: vec![false; count],
            sums: graph.colours.clone(),
            hit_counts: vec![0; count],
            hit_cells: Vec::new(),
            hit_vertices: Vec::new(),
        };
        (this.sizes[0], this.is_queued[0]) = (count as u32, true);
        this.split(0, count as u32);
        this.sums.fill(0);
        this.refine(graph, None);
        this.splits.clear();
        this.relabelled.clear();
        this
    }

    #[inline]
    pub(super) fn cell_of(&self, vertex: u32) -> u32 {
        self.cells[vertex as usize]
    }

    #[inline]
    pub(super) fn members(&self, cell: u32) -> &[u32] {
        &self.vertices[cell as usize..][..self.sizes[cell as usize] as usize]
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            splits: self.splits.len(),
            relabelled: self.relabelled.len(),
        }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        for cell in self
            .splits
            .drain(mark.splits..)
            .rev()
            .map(|cell| cell as usize)
        {
            let (parent, size) = (
                self.cells[self.vertices[cell - 1] as usize],
                self.sizes[cell],
            );
            self.sizes[parent as usize] += size;
            for &vertex in &self.vertices[cell..][..size as usize] {
                self.cells[vertex as usize] = parent;
            }
        }
        self.relabelled.truncate(mark.relabelled);
    }

    /// Gives a vertex a cell of its own, and refines. Returns false, with the refinement unfinished,
    /// as soon as the trace departs from `expected`.
    pub(super) fn individualize(
        &mut self,
        graph: &Graph,
        vertex: u32,
        expected: Option<&[u64]>,
    ) -> bool {
        self.trace.clear();
        self.hit_vertices.push(vertex);
        self.sums[vertex as usize] = 1;
        self.split_hit_cells();
        self.refine(graph, expected)
    }

    fn refine(&mut self, graph: &Graph, expected: Option<&[u64]>) -> bool {
        let (mut next, mut checked, mut agrees) = (0, 0, true);
        while agrees && next < self.queue.len() {
            let cell = self.queue[next] as usize;
            next += 1;
            self.is_queued[cell] = false;
            for &vertex in &self.vertices[cell..][..self.sizes[cell] as usize] {
                let edges = graph.edges(vertex);
                self.work += 2 + edges.len() as u64;
                for &(to, value) in edges {
                    if self.sizes[self.cells[to as usize] as usize] > 1 {
                        let sum = &mut self.sums[to as usize];
                        if *sum == 0 {
                            self.hit_vertices.push(to);
                        }
                        // Terms of 32 bits cannot wrap round to zero.
                        *sum += (mix(value) >> 32).max(1);
                    }
                }
            }
            self.split_hit_cells();
            agrees = expected.is_none_or(|expected| {
                expected.get(checked..self.trace.len()) == Some(&self.trace[checked..])
            });
            checked = self.trace.len();
        }
        for cell in self.queue.drain(..) {
            self.is_queued[cell as usize] = false;
        }
        agrees && expected.is_none_or(|expected| expected.len() == checked)
    }

    fn split_hit_cells(&mut self) {
        self.work += 3 * self.hit_vertices.len() as u64;
        for &vertex in &self.hit_vertices {
            let cell = self.cells[vertex as usize] as usize;
            if self.hit_counts[cell] == 0 {
                self.hit_cells.push(cell as u32);
            }
            self.hit_counts[cell] += 1;
            let (from, to) = (
                self.positions[vertex as usize],
                cell as u32 + self.sizes[cell] - self.hit_counts[cell],
            );
            self.positions[self.vertices[to as usize] as usize] = from;
            self.positions[vertex as usize] = to;
            self.vertices.swap(from as usize, to as usize);
        }
        self.hit_cells.sort_unstable();
        for index in 0..self.hit_cells.len() {
            let cell = self.hit_cells[index];
            let hits = std::mem::take(&mut self.hit_counts[cell as usize]);
            self.split(cell, hits);
        }
        self.hit_cells.clear();
        for vertex in self.hit_vertices.drain(..) {
            self.sums[vertex as usize] = 0;
        }
    }

    /// Splits a cell by the sums of its last `hits` vertices.
    fn split(&mut self, cell: u32, hits: u32) {
        let end = cell + self.sizes[cell as usize];
        let first_hit = end - hits;
        let hit = &mut self.vertices[first_hit as usize..end as usize];
        sort_by_rank(hit, |&vertex| self.sums[vertex as usize]);
        let (first_split, mut current) = (self.splits.len(), cell);
        for position in first_hit..end {
            let vertex = self.vertices[position as usize];
            let sum = self.sums[vertex as usize];
            if position > cell && sum != self.sums[self.vertices[position as usize - 1] as usize] {
                self.sizes[current as usize] = position - current;
                current = position;
                self.splits.push(current);
                self.trace.push(mix(u64::from(position)) ^ sum);
            }
            self.positions[vertex as usize] = position;
            if current != cell {
                self.cells[vertex as usize] = current;
                self.relabelled.push(vertex);
            }
        }
        self.sizes[current as usize] = end - current;

        // The edges of the largest part follow from those of the whole and of the other parts.
        let parts = self.splits[first_split..].iter().copied().chain([cell]);
        let spared = if self.is_queued[cell as usize] {
            Some(cell)
        } else {
            parts.clone().max_by_key(|&part| self.sizes[part as usize])
        };
        for part in parts.filter(|&part| Some(part) != spared) {
            self.is_queued[part as usize] = true;
            self.queue.push(part);
        }
    }
}
