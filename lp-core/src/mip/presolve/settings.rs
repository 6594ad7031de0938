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

/// How much work presolve is worth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Effort {
    /// For the root of a search, and its restarts.
    #[default]
    Thorough,
    /// For a sub-MIP: fewer rounds, and smaller budgets.
    Quick,
}

/// By default everything is on, and thorough.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) effort: Effort,
    /// Whether feasible points may be lost as long as one optimum stays. If not, `reduce` maps
    /// every feasible point to a feasible point of the same cost.
    pub(crate) dual_reductions: bool,
    /// Whether the user's tolerance lets the final check forgive misses in any data.
    pub(crate) is_loosened: bool,
    /// A switch for each family, indexed by `family as usize`.
    pub(crate) families: [bool; Family::ALL.len()],
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            effort: Effort::Thorough,
            dual_reductions: true,
            is_loosened: false,
            families: [true; Family::ALL.len()],
        }
    }
}

impl Settings {
    pub(super) fn allows(&self, family: Family) -> bool {
        self.families[family as usize] && (self.dual_reductions || !family.is_dual())
    }
}
