//! What the primal and the dual method share in choosing a variable.

mod candidates;
mod draw;
mod shortlist;

pub(super) use candidates::Candidates;
pub(super) use draw::{NARROW_SPREAD, Schedule, jitters};
pub(super) use shortlist::Shortlist;
