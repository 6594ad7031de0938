//! Which reductions run, and how hard they try.

/// A family of reductions. Fixed and empty columns, and empty, singleton, forcing and redundant
/// rows, are always removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    BoundTightening,
    CoefficientTightening,
    Divisors,
    Congruences,
    Knapsacks,
    DoubletonEquations,
    Substitution,
    Slacks,
    Shifts,
    ParallelRows,
    ParallelColumns,
    DominatedRows,
    Sparsification,
    ImpliedIntegers,
    Probing,
    Cliques,
    DualFixing,
    DualSubstitution,
    Stuffing,
    DominatedColumns,
}

impl Family {
    pub(crate) const ALL: [Self; 20] = [
        Self::BoundTightening,
        Self::CoefficientTightening,
        Self::Divisors,
        Self::Congruences,
        Self::Knapsacks,
        Self::DoubletonEquations,
        Self::Substitution,
        Self::Slacks,
        Self::Shifts,
        Self::ParallelRows,
        Self::ParallelColumns,
        Self::DominatedRows,
        Self::Sparsification,
        Self::ImpliedIntegers,
        Self::Probing,
        Self::Cliques,
        Self::DualFixing,
        Self::DualSubstitution,
        Self::Stuffing,
        Self::DominatedColumns,
    ];

    /// Whether every reduction of the family may lose feasible points.
    fn is_dual(self) -> bool {
        matches!(
            self,
            Self::DualFixing | Self::DualSubstitution | Self::Stuffing | Self::DominatedColumns
        )
    }
}

/// By default everything is on, and thorough.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// For a search within another: fewer rounds, and smaller budgets.
    pub(crate) is_quick: bool,
    /// Whether feasible points may be lost as long as one optimum stays. If not, `reduce` maps
    /// every feasible point to a feasible point of the same cost.
    pub(crate) dual_reductions: bool,
    /// Whether the user's tolerance lets the final check forgive misses in any data.
    pub(crate) is_loosened: bool,
    /// A bit for each family that is switched off.
    pub(crate) disabled: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            is_quick: false,
            dual_reductions: true,
            is_loosened: false,
            disabled: 0,
        }
    }
}

impl Settings {
    pub(super) fn allows(&self, family: Family) -> bool {
        self.disabled >> family as u32 & 1 == 0 && (self.dual_reductions || !family.is_dual())
    }
}
