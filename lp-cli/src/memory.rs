//! Running out of memory ends a command with a message and an exit status, not with an abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use lp_core::__cli::discard_unfinished_files;

use crate::exit::Exit;

/// Whether a failed allocation is returned to its caller.
static IS_RETURNED: AtomicBool = AtomicBool::new(false);

/// Runs `work`, which turns a failed allocation into an error of its own.
pub(crate) fn handled_by<T>(work: impl FnOnce() -> T) -> T {
    IS_RETURNED.store(true, Relaxed);
    let result = work();
    IS_RETURNED.store(false, Relaxed);
    result
}

struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

#[inline]
fn checked(pointer: *mut u8) -> *mut u8 {
    if pointer.is_null() {
        exit_unless_handled();
    }
    pointer
}

#[cold]
fn exit_unless_handled() {
    // The swap keeps a failure on the way out from coming here again.
    if !IS_RETURNED.swap(true, Relaxed) {
        let _ = io::stderr().write_all(b"error: out of memory\n");
        discard_unfinished_files();
        std::process::exit(Exit::Other as i32);
    }
}

// SAFETY: each method passes its arguments to `System` and returns its result unchanged, or does
// not return. None unwinds.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        checked(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        checked(unsafe { System.realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}
