//! The command line, run as its users run it.

mod cases;
mod compare;
mod convert;
mod resources;
mod solve;
mod support;
