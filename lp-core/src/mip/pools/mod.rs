//! What a search has found and learnt that outlives a node.

mod cuts;
mod incumbent;
mod pseudocosts;

pub(super) use cuts::CutPool;
pub(super) use incumbent::{Incumbent, PointStatus};
pub(super) use pseudocosts::Pseudocosts;

use super::domain::{Cliques, Implications};

#[derive(Clone)]
pub(super) struct Pools<'a> {
    pub(super) incumbent: Incumbent<'a>,
    pub(super) cuts: CutPool,
    pub(super) implications: Implications,
    pub(super) pseudocosts: Pseudocosts,
    pub(super) effort: Effort,
}

impl<'a> Pools<'a> {
    pub(super) fn new(
        incumbent: Incumbent<'a>,
        cliques: Cliques,
        pseudocosts: Pseudocosts,
        start: u64,
    ) -> Self {
        Self {
            incumbent,
            cuts: CutPool::default(),
            implications: Implications::new(cliques),
            pseudocosts,
            effort: Effort {
                start,
                ..Effort::default()
            },
        }
    }
}

/// The counts of work that every method's budget is measured against.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effort {
    /// The monitor's count when the search began.
    pub(super) start: u64,
    /// Without its heuristics.
    pub(super) root: u64,
    pub(super) first_lp: u64,
    pub(super) heuristics: u64,
}
