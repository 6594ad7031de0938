//! Getting bytes from a file and into one, whatever the format.

pub(super) mod pack;
pub(super) mod unpack;
