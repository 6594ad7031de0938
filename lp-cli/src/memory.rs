//! Running out of memory ends a command with a message and an exit status, not with an abort.
//!
//! An allocation that fails can neither return nor unwind. So its thread halts for good, as does
//! any other that allocates later, and one thread ends the process.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use lp_output::discard_unfinished_files;

use crate::exit::Exit;

/// Whether a failed allocation is returned to its caller.
static IS_RETURNED: AtomicBool = AtomicBool::new(false);

/// Whether an allocation has failed that was not returned.
static HAS_RUN_OUT: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// Whether this is the thread that ends the process, which alone may still allocate.
    static IS_LAST: Cell<bool> = const { Cell::new(false) };
}

/// The thread of [`with_rescue`].
#[derive(Clone, Copy, PartialEq)]
enum Rescuer {
    Absent,
    Waiting,
    Called,
}

static RESCUER: Mutex<Rescuer> = Mutex::new(Rescuer::Absent);
static RESCUER_CHANGED: Condvar = Condvar::new();

impl Rescuer {
    fn lock() -> MutexGuard<'static, Self> {
        RESCUER.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Moves on to `next`, if this is still the state. Returns whether it was.
    fn pass_to(self, next: Self) -> bool {
        let mut state = Self::lock();
        let is_current = *state == self;
        if is_current {
            *state = next;
            RESCUER_CHANGED.notify_all();
        }
        is_current
    }

    /// Waits until this is not the state, and returns what is.
    fn outlast(self) -> Self {
        let woken = RESCUER_CHANGED.wait_while(Self::lock(), |state| *state == self);
        *woken.unwrap_or_else(PoisonError::into_inner)
    }
}

/// Sends the rescuer away when it is dropped, even by a panic.
struct Dismissal;

impl Drop for Dismissal {
    fn drop(&mut self) {
        Rescuer::Waiting.pass_to(Rescuer::Absent);
    }
}

/// Under a limit on address space, has all threads share one heap. glibc would set 64 MiB of it
/// aside for each. Call it before any thread starts.
pub(crate) fn suit_limit() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        let mut limit = libc::rlimit {
            rlim_cur: 0,
            rlim_max: 0,
        };
        // SAFETY: `limit` is a valid place to write to, and `mallopt` only changes a setting.
        unsafe {
            if libc::getrlimit(libc::RLIMIT_AS, &mut limit) == 0
                && limit.rlim_cur != libc::RLIM_INFINITY
            {
                libc::mallopt(libc::M_ARENA_MAX, 1);
            }
        }
    }
}

/// Runs `work`, which turns a failed allocation into an error of its own.
pub(crate) fn handled_by<T>(work: impl FnOnce() -> T) -> T {
    IS_RETURNED.store(true, Relaxed);
    let result = work();
    IS_RETURNED.store(false, Relaxed);
    result
}

/// Runs `work`. If memory runs out, `rescue` is run on another thread with the `bytes` that were
/// kept back for it, and the process ends with the status that it gives, if any.
///
/// `rescue` must take no lock under which `work` allocates.
pub(crate) fn with_rescue<T>(
    bytes: usize,
    rescue: impl FnOnce() -> Option<Exit> + Send,
    work: impl FnOnce() -> T,
) -> T {
    let mut reserve = Vec::<u8>::new();
    // Without it, a rescue may still find enough.
    let _ = handled_by(|| reserve.try_reserve_exact(bytes));
    let stand_by = move || {
        Rescuer::Absent.pass_to(Rescuer::Waiting);
        if Rescuer::Waiting.outlast() == Rescuer::Called {
            IS_LAST.set(true);
            drop(std::hint::black_box(reserve));
            match catch_unwind(AssertUnwindSafe(rescue)) {
                Ok(Some(exit)) => std::process::exit(exit as i32),
                _ => give_up(),
            }
        }
    };
    std::thread::scope(|scope| {
        if (std::thread::Builder::new().spawn_scoped(scope, stand_by)).is_ok() {
            Rescuer::Absent.outlast();
        }
        let _dismissal = Dismissal;
        work()
    })
}

struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

#[inline]
fn checked(allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    if HAS_RUN_OUT.load(Relaxed) && !IS_LAST.get() {
        halt();
    }
    let pointer = allocate();
    if pointer.is_null() && !IS_RETURNED.load(Relaxed) {
        run_out();
    }
    pointer
}

#[cold]
fn run_out() -> ! {
    let is_left_to_another = !IS_LAST.get()
        && (HAS_RUN_OUT.swap(true, Relaxed) || Rescuer::Waiting.pass_to(Rescuer::Called));
    if is_left_to_another {
        halt();
    }
    IS_LAST.set(true);
    give_up()
}

#[cold]
fn halt() -> ! {
    loop {
        std::thread::sleep(Duration::from_secs(60));
    }
}

fn give_up() -> ! {
    let _ = io::stderr().write_all(b"error: out of memory\n");
    discard_unfinished_files();
    std::process::exit(Exit::Other as i32)
}

// SAFETY: each method passes its arguments to `System` and returns its result unchanged, or does
// not return. None unwinds.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        checked(|| unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        checked(|| unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        checked(|| unsafe { System.realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}
