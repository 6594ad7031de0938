//! For tests: how often each method has had an effect on this thread.

use std::fmt::Debug;

#[cfg(test)]
thread_local! {
    static COUNTS: std::cell::RefCell<std::collections::BTreeMap<String, u64>> = Default::default();
}

/// Does nothing outside a test.
#[inline(always)]
#[cfg_attr(not(test), expect(unused_variables))]
pub(super) fn note(method: impl Debug) {
    #[cfg(test)]
    COUNTS.with_borrow_mut(|counts| *counts.entry(format!("{method:?}")).or_default() += 1);
}

#[cfg(test)]
pub(super) fn count(method: impl Debug) -> u64 {
    COUNTS.with_borrow(|counts| counts.get(&format!("{method:?}")).copied().unwrap_or(0))
}
