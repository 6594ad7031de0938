//! The reductions, one family to a file. Each is a set of methods of the reducer.

pub(super) mod columns;
mod dominated;
mod parallel;
mod propagate;
mod rows;
mod substitute;
