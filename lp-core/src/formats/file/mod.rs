//! Getting bytes from a file and into one, whatever the format.

pub(super) mod replace;
pub(super) mod unpack;
