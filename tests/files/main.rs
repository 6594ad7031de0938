//! Reading and writing model files.

mod basis;
mod limits;
mod lp;
mod mps;
mod mutated;
mod names;
mod netlib;
mod released;
mod round_trip;
mod saved;
mod solution;
mod support;
mod writing;
