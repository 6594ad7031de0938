//! Ctrl-C, and the signals by which another program asks this one to end.
//!
//! Each asks a running solve to stop. At any other time it ends the process and leaves no
//! half-written file. So does a second Ctrl-C, but not a second signal: `timeout` sends two.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed};

use lp_output::discard_unfinished_files;

/// A shell reports a process that a signal ended as this plus the signal's number.
const SIGNALLED: i32 = 128;

/// The number of the signal that is ending the process. Ctrl-C is 2.
static SIGNAL: AtomicI32 = AtomicI32::new(2);

/// True while a solve runs that has not been asked to stop.
static MAY_GO_ON: AtomicBool = AtomicBool::new(false);

/// True while there is a solve, or a result that has yet to be delivered.
static OWES_RESULT: AtomicBool = AtomicBool::new(false);

/// Takes over Ctrl-C and the signals. Call it before a file is written.
pub(crate) fn catch() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        let handled = ctrlc::set_handler(|| {
            if !MAY_GO_ON.swap(false, Relaxed) {
                discard_unfinished_files();
                std::process::exit(SIGNALLED + SIGNAL.load(Relaxed));
            }
        });
        // Where no handler can be set, each keeps its usual meaning.
        if handled.is_ok() {
            #[cfg(unix)]
            catch_termination();
        }
    });
}

#[cfg(unix)]
fn catch_termination() {
    extern "C" fn handle(signal: libc::c_int) {
        MAY_GO_ON.store(false, Relaxed);
        if !OWES_RESULT.load(Relaxed) {
            SIGNAL.store(signal, Relaxed);
            // SAFETY: `raise` may be called in a handler. That of Ctrl-C cleans up on its own thread.
            unsafe { libc::raise(libc::SIGINT) };
        }
    }
    for signal in [libc::SIGTERM, libc::SIGHUP] {
        // SAFETY: the handler only uses atomics and `raise`.
        unsafe {
            // A signal that is ignored, as under `nohup`, stays so.
            if libc::signal(signal, libc::SIG_IGN) != libc::SIG_IGN {
                libc::signal(signal, handle as *const () as libc::sighandler_t);
            }
        }
    }
}

/// From now on, a signal or the first Ctrl-C only makes [`may_go_on`] false.
pub(crate) fn begin_solve() {
    MAY_GO_ON.store(true, Relaxed);
    OWES_RESULT.store(true, Relaxed);
    catch();
}

pub(crate) fn may_go_on() -> bool {
    MAY_GO_ON.load(Relaxed)
}

/// Lets Ctrl-C end the process again. A signal still waits for the result to be printed.
pub(crate) fn end_solve() {
    MAY_GO_ON.store(false, Relaxed);
}

/// Lets a signal end the process too, before long work that cannot be asked to stop.
pub(crate) fn allow_termination() {
    OWES_RESULT.store(false, Relaxed);
}
