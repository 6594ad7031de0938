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

/// Spreads a key over all 64 bits.
#[inline]
fn mix(key: u64) -> u64 {
    let spread = (key ^ (key >> 32) ^ 0x2545_f491_4f6c_dd1d).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let spread = (spread ^ (spread >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    spread ^ (spread >> 32)
}
