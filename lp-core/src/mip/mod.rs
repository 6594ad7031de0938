//! Integer programs, by branch and cut.
//!
//! A solve presolves, works on the root, and searches the tree; it starts over whenever much has
//! been fixed. The search proposes points and never accepts one: a *referee*, which knows the
//! user's model, has the last word. The methods follow Achterberg, *Constraint Integer
//! Programming* (2007), unless their files say otherwise.

mod branching;
mod census;
mod cuts;
mod divisor;
mod domain;
mod driver;
mod heuristics;
mod margin;
mod pools;
mod presolve;
mod program;
mod relaxation;
mod settings;
mod subproblem;
mod symmetry;
mod task;
#[cfg(test)]
mod tests;
mod tolerance;
mod tree;

pub(crate) use driver::solve;
pub(crate) use settings::{Feature, Settings};
pub(crate) use task::{SearchResult, SearchStatus, with_integers_fixed};
