//! Counts of the work a solve did.

use std::time::Duration;

/// The work that a solve did.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// All iterations: basis changes and bound flips, in every phase.
    pub iterations: u64,
    /// Iterations of primal phase 1.
    pub phase1_iterations: u64,
    /// Iterations of primal phase 2.
    pub phase2_iterations: u64,
    /// Iterations of the dual simplex.
    pub dual_iterations: u64,
    /// Iterations that left the phase's objective where it was.
    pub blocked: u64,
    /// The longest run of blocked iterations.
    pub longest_stall: u64,
    /// Iterations chosen by the parametric rule proper: from a second cost row that was carried
    /// through the pivot before, and not drawn afresh from the weights.
    pub parametric_pivots: u64,
    /// Times the parametric rule drew its second cost row.
    pub redraws: u64,
    /// Entries of that row drawn again because rounding, or a free variable that changed direction,
    /// had broken the rule's invariant.
    pub repairs: u64,
    /// Factorisations of the basis.
    pub factorizations: u64,
    /// Times a singular or inaccurate basis, or an answer that failed its check, was mended.
    pub recoveries: u64,
    /// Nodes of the branch-and-bound tree, the root included. Zero for a continuous model.
    pub nodes: u64,
    /// Time from the model to the verified answer.
    pub time: Duration,
}

impl Stats {
    /// Adds the counts of work that was done beside this.
    pub(crate) fn add(&mut self, other: &Self) {
        self.iterations += other.iterations;
        self.phase1_iterations += other.phase1_iterations;
        self.phase2_iterations += other.phase2_iterations;
        self.dual_iterations += other.dual_iterations;
        self.blocked += other.blocked;
        self.longest_stall = self.longest_stall.max(other.longest_stall);
        self.parametric_pivots += other.parametric_pivots;
        self.redraws += other.redraws;
        self.repairs += other.repairs;
        self.factorizations += other.factorizations;
        self.recoveries += other.recoveries;
        self.nodes += other.nodes;
    }
}
