//! The search for generators.
//!
//! Integer columns are individualised one after another until all stand alone. Then, from the last
//! back to the first, each is mapped to the other vertices of its cell while the earlier ones stay.

use super::graph::Graph;
use super::partition::{Mark, Partition};

/// A vertex is tried against at most this many images that fail.
const MOST_FAILURES: usize = 32;

struct Search<'a> {
    graph: &'a Graph,
    /// A map takes each cell of `source` to the cell of the same name in `target`.
    source: Partition,
    target: Partition,
    /// The orbits so far, as a forest: each vertex's parent, and each root's number of vertices.
    parents: Vec<u32>,
    orbit_sizes: Vec<usize>,
    dense: Vec<u64>,
    found: Vec<Vec<(u32, u32)>>,
    work_limit: u64,
}

pub(super) fn generators(graph: &Graph, work_limit: u64) -> Vec<Vec<(u32, u32)>> {
    let mut source = Partition::equitable(graph);
    let (mut path, mut cell) = (Vec::new(), 0);
    while (cell as usize) < graph.integers && source.work < work_limit / 2 {
        if let [vertex, _, ..] = *source.members(cell) {
            path.push((vertex, source.mark()));
            source.individualize(graph, vertex, None);
        } else {
            cell += 1;
        }
    }
    if path.is_empty() {
        return Vec::new();
    }
    let mut search = Search {
        graph,
        target: source.clone(),
        source,
        parents: (0..graph.columns as u32).collect(),
        orbit_sizes: vec![1; graph.columns],
        dense: vec![0; graph.colours.len()],
        found: Vec::new(),
        work_limit,
    };
    search.target.work = 0;
    while let Some((vertex, mark)) = path.pop()
        && search.has_work()
    {
        search.source.undo(mark);
        search.target.undo(mark);
        search.complete_orbit(vertex);
    }
    search.found
}

impl Search<'_> {
    fn has_work(&self) -> bool {
        self.source.work + self.target.work < self.work_limit
    }

    fn orbit(&mut self, mut vertex: u32) -> u32 {
        while self.parents[vertex as usize] != vertex {
            let grandparent = self.parents[self.parents[vertex as usize] as usize];
            self.parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
        vertex
    }

    /// Looks for a generator that takes `vertex` to each other orbit of its cell.
    fn complete_orbit(&mut self, vertex: u32) {
        let (cell, start) = (self.source.cell_of(vertex), self.source.mark());
        let size = self.source.members(cell).len();
        self.source.individualize(self.graph, vertex, None);
        let (trace, chosen) = (self.source.trace.clone(), self.source.mark());
        // One image is often enough, so the whole cell is listed only after that.
        let mut images = vec![self.source.members(cell)[0]];
        let (mut failures, mut is_listed) = (Vec::new(), false);
        while let Some(image) = images.pop() {
            let orbit = self.orbit(image);
            if orbit != self.orbit(vertex)
                && failures.iter().all(|&failure| self.orbit(failure) != orbit)
            {
                if !(self.target.individualize(self.graph, image, Some(&trace))
                    && self.extend_map(start))
                {
                    failures.push(image);
                }
                self.source.undo(chosen);
                self.target.undo(start);
            }
            let orbit = self.orbit(vertex);
            if self.orbit_sizes[orbit as usize] == size
                || failures.len() == MOST_FAILURES
                || !self.has_work()
            {
                return;
            } else if !std::mem::replace(&mut is_listed, true) {
                images.extend_from_slice(self.target.members(cell));
                self.target.work += size as u64;
            }
        }
    }

    fn is_moved(&self, vertex: u32) -> bool {
        self.source.cell_of(vertex) != self.target.cell_of(vertex)
    }

    /// Chooses images until every vertex that must move has one, and keeps the map if it is an
    /// automorphism. The two partitions were equal at `start`.
    fn extend_map(&mut self, start: Mark) -> bool {
        // A vertex can come to need an image only by being relabelled in one of the partitions.
        let mut next = start.relabelled;
        while next
            < self
                .source
                .relabelled
                .len()
                .min(self.target.relabelled.len())
        {
            for vertex in [self.source.relabelled[next], self.target.relabelled[next]] {
                let is_open = self.is_moved(vertex)
                    && self.source.members(self.source.cell_of(vertex)).len() > 1;
                if is_open && !(self.has_work() && self.choose_image(vertex)) {
                    return false;
                }
            }
            next += 1;
        }
        self.keep_if_automorphism(start)
    }

    /// Individualises a vertex, and the first image that refines in the same way.
    fn choose_image(&mut self, vertex: u32) -> bool {
        let (cell, mark) = (self.source.cell_of(vertex), self.target.mark());
        let closing = self
            .start_of_chain(vertex)
            .filter(|&first| self.target.cell_of(first) == cell);
        self.source.individualize(self.graph, vertex, None);
        if closing.is_some_and(|image| self.try_image(image, mark)) {
            return true;
        }
        // The vertices that have to move anyway come first, which keeps the generator sparse.
        let members = self.target.members(cell).iter().copied();
        let moved = members.clone().filter(|&image| self.is_moved(image));
        let images: Vec<u32> = moved
            .chain(members.filter(|&image| !self.is_moved(image)))
            .take(MOST_FAILURES)
            .collect();
        self.target.work += self.target.members(cell).len() as u64;
        images
            .into_iter()
            .any(|image| self.has_work() && self.try_image(image, mark))
    }

    fn try_image(&mut self, image: u32, mark: Mark) -> bool {
        let agrees = self
            .target
            .individualize(self.graph, image, Some(&self.source.trace));
        if !agrees {
            self.target.undo(mark);
        }
        agrees
    }

    /// The vertex from which the images so far lead to `vertex`. As its image, it closes a cycle.
    fn start_of_chain(&mut self, vertex: u32) -> Option<u32> {
        let mut first = vertex;
        while let [earlier] = *self.source.members(self.target.cell_of(first)) {
            self.source.work += 1;
            if earlier == vertex || !self.has_work() {
                return None;
            }
            first = earlier;
        }
        Some(first)
    }

    fn keep_if_automorphism(&mut self, start: Mark) -> bool {
        let relabelled = self.source.relabelled[start.relabelled..]
            .iter()
            .chain(&self.target.relabelled[start.relabelled..]);
        let mut moved: Vec<u32> = relabelled
            .copied()
            .filter(|&vertex| self.is_moved(vertex))
            .collect();
        moved.sort_unstable();
        moved.dedup();
        self.source.work += moved
            .iter()
            .map(|&vertex| 8 + 2 * self.graph.edges(vertex).len() as u64)
            .sum::<u64>();
        let (source, target) = (&self.source, &self.target);
        let is_settled = |&vertex: &u32| {
            [source, target]
                .iter()
                .all(|view| view.members(source.cell_of(vertex)).len() == 1)
        };
        let image = |vertex: u32| match source.cell_of(vertex) {
            cell if cell == target.cell_of(vertex) => vertex,
            cell => target.members(cell)[0],
        };
        if !(moved.iter().all(is_settled)
            && self.graph.is_automorphism(&moved, &image, &mut self.dense))
        {
            return false;
        }
        let columns = moved
            .into_iter()
            .take_while(|&vertex| (vertex as usize) < self.graph.columns);
        let generator: Vec<(u32, u32)> = columns.map(|column| (column, image(column))).collect();
        for &(column, image) in &generator {
            let (first, second) = (self.orbit(column) as usize, self.orbit(image) as usize);
            if first != second {
                self.parents[first] = second as u32;
                self.orbit_sizes[second] += self.orbit_sizes[first];
            }
        }
        self.found.push(generator);
        true
    }
}
