//! The command line, run as its users run it.

mod cases;
mod cbc;
mod compare;
mod convert;
mod resources;
mod search;
mod solve;
mod support;
