//! The modelling language and the operator API, as a user meets them.

mod additions;
mod chosen_keys;
mod compile_errors;
mod conditions;
mod editing;
mod everyday;
mod expansions;
mod extrema;
mod families;
mod forms;
mod growing;
mod hygiene;
mod integers;
mod invalid;
mod keys;
mod named_types;
mod operators;
mod optional;
mod printing;
mod revising;
mod statics;
mod support;
