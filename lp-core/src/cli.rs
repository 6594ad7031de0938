//! What the library lends to the benchmarks, and to a command that has run out of memory. It is no
//! part of the public API.

use crate::control::Options;
pub use crate::control::Witness;
use crate::mip::Feature;
pub use crate::solve::salvage;

/// The names of the families of methods that [`without`] can switch off.
pub fn search_features() -> impl Iterator<Item = &'static str> {
    Feature::ALL.iter().map(|&(_, name)| name)
}

/// Options whose integer search does without one family of methods, to measure what that is worth.
pub fn without(mut options: Options, name: &str) -> Option<Options> {
    let &(feature, _) = Feature::ALL.iter().find(|&&(_, known)| known == name)?;
    options.search.disabled |= 1 << feature as u32;
    Some(options)
}
