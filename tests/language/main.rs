//! The modelling language and the operator API, as a user meets them.

mod compile_errors;
mod conditions;
mod editing;
mod expansions;
mod families;
mod forms;
mod growing;
mod hygiene;
mod integers;
mod invalid;
mod keys;
mod operators;
mod printing;
mod revising;
mod statics;
mod support;
