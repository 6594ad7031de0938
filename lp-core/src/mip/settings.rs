//! Which methods a search may use. Tests and benchmarks switch them off one at a time.

use std::sync::{Arc, OnceLock};

macro_rules! features {
    ($($feature:ident $name:literal)*) => {
        /// A family of methods that the search can do without.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Feature { $($feature),* }

        impl Feature {
            pub(crate) const ALL: &[(Self, &str)] = &[$((Self::$feature, $name)),*];
        }
    };
}

features! {
    Presolve "presolve"
    PlainSearch "plain-search"
    Restarts "restarts"
    Components "components"
    WholeObjective "whole-objective"
    Implications "implications"
    Cuts "cuts"
    MirCuts "mir"
    CoverCuts "covers"
    FlowCoverCuts "flow-covers"
    AggregationCuts "aggregation"
    GomoryCuts "gomory"
    CliqueCuts "cliques"
    ImpliedBoundCuts "implied-bounds"
    ZeroHalfCuts "zero-half"
    Heuristics "heuristics"
    FeasibilityJump "jump"
    Rounding "rounding"
    Diving "diving"
    FeasibilityPump "pump"
    Neighbourhoods "rens-rins"
    Mutation "mutation"
    ConflictDriven "conflict-driven"
    ReducedCostFixing "reduced-costs"
    Learning "learning"
    StrongBranching "strong-branching"
    Symmetry "symmetry"
}

/// For tests: a known optimum, which the search must not lose before it has one as good.
#[derive(Debug, Default)]
pub(crate) struct Planted {
    pub(crate) values: Vec<f64>,
    /// The first step that lost it.
    pub(crate) lost_by: OnceLock<&'static str>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    /// A bit for each feature that is switched off.
    pub(crate) disabled: u32,
    /// A bit for each family of reductions that is switched off.
    pub(crate) disabled_reductions: u32,
    pub(crate) planted: Option<Arc<Planted>>,
    /// The bytes that open nodes may take, if not the usual.
    pub(crate) node_memory: Option<usize>,
    /// The work before a search starts its threads and in each of their slices, if not the usual.
    pub(crate) work_alone: Option<u64>,
    /// The work of the search before its tree is first reviewed, if not the usual.
    pub(crate) review_work: Option<u64>,
}

impl Settings {
    pub(super) fn allows(&self, feature: Feature) -> bool {
        self.disabled >> feature as u32 & 1 == 0
    }

    /// Without whatever takes long to pay for itself.
    pub(super) fn plain(self) -> Self {
        use Feature::*;
        let slow = [
            Mutation,
            ConflictDriven,
            Components,
            Cuts,
            Diving,
            FeasibilityJump,
            FeasibilityPump,
            Neighbourhoods,
            Restarts,
            StrongBranching,
            Symmetry,
        ];
        slow.into_iter().fold(self, Self::without)
    }

    pub(crate) fn without(mut self, feature: Feature) -> Self {
        self.disabled |= 1 << feature as u32;
        self
    }
}
