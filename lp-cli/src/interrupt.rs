//! Ctrl-C. It asks a running solve to stop. At any other time, or pressed again, it ends the
//! process and leaves no half-written file.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use lp_core::__cli::discard_unfinished_files;

/// What a shell reports for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// True while a solve runs that has not been asked to stop.
static MAY_GO_ON: AtomicBool = AtomicBool::new(false);

/// Takes over Ctrl-C. Call it before a file is written.
pub(crate) fn catch() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Where no handler can be set, Ctrl-C keeps its usual meaning.
        let _ = ctrlc::set_handler(|| {
            if !MAY_GO_ON.swap(false, Relaxed) {
                discard_unfinished_files();
                std::process::exit(INTERRUPTED);
            }
        });
    });
}

/// From now until [`end_solve`], the first Ctrl-C only makes [`may_go_on`] false.
pub(crate) fn begin_solve() {
    MAY_GO_ON.store(true, Relaxed);
    catch();
}

pub(crate) fn may_go_on() -> bool {
    MAY_GO_ON.load(Relaxed)
}

pub(crate) fn end_solve() {
    MAY_GO_ON.store(false, Relaxed);
}
