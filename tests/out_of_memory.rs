//! Reading a file when memory runs out gives an error, and never ends the process.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt::Write;
use std::io::ErrorKind::OutOfMemory;

use inline_lp::{Format, Model, ReadErrorKind, ReadOptions};

/// Smaller requests always succeed: the reader makes a few that do not grow with the file.
const LARGE: usize = 1024;

thread_local! {
    /// How many more large requests this thread is granted.
    static GRANTS: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Scarce;

// SAFETY: every request is passed to the system's allocator as it is, or refused with null.
unsafe impl GlobalAlloc for Scarce {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= LARGE {
            let Some(left) = GRANTS.get().checked_sub(1) else {
                return std::ptr::null_mut();
            };
            GRANTS.set(left);
        }
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the pointer came from `System`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

/// An LP file in which each list that the readers keep grows large.
fn large_lp() -> String {
    let each = |line: fn(usize) -> String| (0..1100).map(line).collect::<String>();
    let mut text = String::from("min\n 7");
    writeln!(text, "{}st", each(|n| format!(" + 2é{n} + 3 {n}x\n"))).unwrap();
    text += &each(|n| format!(" r{n}: 1 <= é{n} + {n}x <= 4\n é{n} >= 0\n"));
    write!(text, "bin\n{}end\n", each(|n| format!(" é{n}\n"))).unwrap();
    text
}

#[test]
fn every_large_allocation_may_fail() {
    let options = ReadOptions::default();
    let text = large_lp();
    let (model, _) = Model::read_from(text.as_bytes(), &options).unwrap();
    let mut files = vec![
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.replace('\n', "\r").chars().map(|c| c as u8).collect(),
    ];
    for format in [Format::Lp, Format::Mps] {
        files.push(Vec::new());
        model.write_to(files.last_mut().unwrap(), format).unwrap();
    }
    for bytes in files {
        for grants in 0.. {
            GRANTS.set(grants);
            let result = Model::read_from(&bytes[..], &options);
            GRANTS.set(usize::MAX);
            match result {
                Err(error) => assert_eq!(error.kind(), ReadErrorKind::Io(OutOfMemory)),
                Ok((back, _)) => {
                    assert!(back == model && grants > 20);
                    break;
                }
            }
        }
    }
}
