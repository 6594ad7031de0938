//! The symmetries of a formulation: permutations of the columns that, with a permutation of the
//! rows, leave the problem as it is.
//!
//! They are the automorphisms of a coloured `graph`. The `search` individualises vertices and
//! refines a `partition`, as in McKay, "Practical graph isomorphism" (1981), and stops as soon as the
//! rest can stay in place, as in Darga, Sakallah and Markov, "Faster symmetry discovery using
//! sparsity of symmetries" (2008).

mod conjugates;
mod graph;
mod orbital_fixing;
mod partition;
mod search;

#[cfg(test)]
mod tests;

use conjugates::add_conjugates;
pub(super) use orbital_fixing::Symmetries;

use crate::problem::Problem;
use graph::Graph;

/// The columns that it moves, in rising order, with their images.
pub(crate) type Permutation = Vec<(u32, u32)>;

/// Permutations that generate a group of symmetries. Every one has been checked against the
/// problem's exact numbers.
///
/// The group is often smaller than the whole if `work_limit` entry visits do not suffice, and seldom
/// otherwise. Symmetries that move only continuous columns are not looked for.
pub(crate) fn generators(
    problem: &Problem<'_>,
    integer: &[bool],
    work_limit: u64,
) -> Vec<Permutation> {
    let size = (problem.matrix.nonzeros() + problem.columns() + problem.rows()) as u64;
    let Some(work) = work_limit.checked_sub(graph::PASSES * size) else {
        return Vec::new();
    };
    Graph::new(problem, integer).map_or_else(Vec::new, |graph| search::generators(&graph, work))
}
