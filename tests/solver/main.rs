//! The solver and its analyses from outside, held against oracles that share no code with them.

mod nasty;
mod oracle;
mod support;

mod assignment;
mod collections;
mod conflict;
mod cycling;
mod edits;
mod extremes;
mod integer;
mod limits;
mod perturbation;
mod random;
mod repeatable;
mod sensitivity;
mod soundness;
mod sweep;
mod units;
