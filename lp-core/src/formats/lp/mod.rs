//! CPLEX LP.

mod bounds;
mod doubts;
mod expression;
mod heading;
mod helper;
mod keyword;
mod misfit;
mod read;
mod scanner;
mod write;

pub(super) use read::read;
pub(super) use write::{SPELLING, write};
