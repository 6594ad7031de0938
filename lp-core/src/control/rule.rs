//! The rules that choose the entering column, and the paper's variants.

use std::fmt;

/// How the primal simplex chooses the entering column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Dantzig's parametric rule with edge weights, redrawn on progress. It cannot cycle.
    #[default]
    Parametric,
    /// The parametric rule as the 1988 paper prints it: column norms, drawn once for each cost
    /// row. It cannot cycle.
    Parametric1988,
    /// The most negative reduced cost. It has no safeguard: a cycle ends in
    /// [`LimitReason::Stall`](crate::LimitReason::Stall).
    Dantzig,
    /// The steepest edge. It has no safeguard: a cycle ends in
    /// [`LimitReason::Stall`](crate::LimitReason::Stall).
    SteepestEdge,
}

impl Rule {
    /// Every rule, the default first.
    pub const ALL: &'static [Rule] = &[
        Rule::Parametric,
        Rule::Parametric1988,
        Rule::Dantzig,
        Rule::SteepestEdge,
    ];

    /// The rule's name on the command line, such as `parametric-1988`.
    pub const fn name(self) -> &'static str {
        match self {
            Rule::Parametric => "parametric",
            Rule::Parametric1988 => "parametric-1988",
            Rule::Dantzig => "dantzig",
            Rule::SteepestEdge => "steepest-edge",
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Which simplex method a solve starts with, when it has no basis to go on from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Chosen from the model's shape, costs and bounds. Under any rule but [`Rule::Parametric`] it is `Primal`.
    #[default]
    Auto,
    /// The primal simplex, which finds a feasible point and then improves it.
    Primal,
    /// The dual simplex, which keeps the prices optimal and works towards a feasible point.
    Dual,
}

/// The norm ‖Aⱼ‖ that [`Rule::Parametric1988`] draws its second cost row from (the paper's
/// section 4). Where a column's norm is zero, [`ColumnNorm::LargestMagnitude`] stands in for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnNorm {
    /// The square root of the sum of squares.
    #[default]
    Euclidean,
    /// The sum of the positive entries.
    PositiveSum,
    /// The largest positive entry.
    LargestPositive,
    /// The largest absolute value.
    LargestMagnitude,
}

/// How [`Rule::Parametric1988`] updates its second cost row d̄ (the paper's section 3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UpdateScheme {
    /// The first way: from the pivot row.
    #[default]
    PivotRow,
    /// The second way: from the change in freshly priced reduced costs.
    ReducedCosts,
    /// The third way: from multipliers σ that follow the change in the prices π.
    Multipliers,
}
