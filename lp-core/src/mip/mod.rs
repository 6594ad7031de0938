//! Integer programs.
#![allow(dead_code, unused_imports)]

pub(crate) mod presolve;
pub(crate) mod symmetry;
