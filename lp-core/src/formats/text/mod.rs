//! What the formats share as text: encodings, numbers, names, and the place of an error.

pub(super) mod alias;
pub(super) mod decode;
pub(super) mod escape;
pub(super) mod number;
pub(super) mod parse_error;
