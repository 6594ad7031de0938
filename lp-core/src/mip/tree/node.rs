//! An open node, which stores only how it differs from its parent.

use std::sync::Arc;

use crate::mip::domain::Bound;
use crate::mip::relaxation::StoredBasis;

/// The bounds that lead from the root to a node, the last first. Nodes share their common part.
#[derive(Debug)]
pub(super) struct Path {
    pub(super) parent: Option<Arc<Path>>,
    pub(super) bound: Bound,
    /// The number of bounds.
    pub(super) len: u32,
    /// Whether the last is a branching, and not a deduction.
    pub(super) is_branching: bool,
}

impl Path {
    pub(super) fn extend(
        parent: Option<&Arc<Self>>,
        bound: Bound,
        is_branching: bool,
    ) -> Arc<Self> {
        let len = parent.map_or(0, |parent| parent.len) + 1;
        Arc::new(Self {
            parent: parent.cloned(),
            bound,
            len,
            is_branching,
        })
    }
}

/// Without recursion, since a path can be longer than the stack allows.
impl Drop for Path {
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut path) = next.and_then(Arc::into_inner) {
            next = path.parent.take();
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    /// `None` for the root.
    pub(super) path: Option<Arc<Path>>,
    /// A proved lower bound on the objective.
    pub(super) bound: f64,
    /// A guess at the best objective in it.
    pub(super) estimate: f64,
    /// The parent's optimum, its basis, and how far the branching moves its column from there.
    pub(super) parent_objective: f64,
    pub(super) basis: Option<Arc<StoredBasis>>,
    pub(super) distance: f32,
}

impl Node {
    /// About what it takes without its basis: itself, its place in the queue, and two links of path.
    pub(super) const BYTES: usize = 320;

    pub(super) fn root(bound: f64) -> Self {
        Self {
            path: None,
            bound,
            estimate: bound,
            parent_objective: bound,
            basis: None,
            distance: 0.0,
        }
    }

    /// The links of its path, the last first.
    pub(super) fn links(&self) -> impl Iterator<Item = &Arc<Path>> {
        std::iter::successors(self.path.as_ref(), |path| path.parent.as_ref())
    }

    /// Each branching halves it.
    pub(super) fn share_of_tree(&self) -> f64 {
        let branchings = self.links().filter(|path| path.is_branching);
        branchings.take(60).fold(1.0, |share, _| 0.5 * share)
    }

    pub(super) fn basis_bytes(&self) -> usize {
        self.basis.as_ref().map_or(0, |basis| basis.bytes())
    }
}
