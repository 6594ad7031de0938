//! Live progress and Ctrl-C, for as long as a solve runs.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use lp_core::{Options, Phase, Progress};
use lp_output::rounded;

use crate::console::percent;
use crate::interrupt;

/// A solve shorter than this shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

pub(crate) struct Watch(Option<Arc<Display>>);

impl Watch {
    /// Takes over Ctrl-C. Progress is drawn only if it is `wanted` and standard error is a terminal.
    pub(crate) fn start(wanted: bool) -> Self {
        interrupt::begin_solve();
        let style = ProgressStyle::with_template("{wide_msg}").expect("a valid template");
        let line = ProgressBar::no_length().with_style(style);
        let is_shown = wanted && !line.is_hidden();
        Self(is_shown.then(|| {
            let due = AtomicU64::new(DELAY.as_millis() as u64);
            Arc::new(Display {
                line,
                start: Instant::now(),
                due,
            })
        }))
    }

    /// Makes solves with `options` obey Ctrl-C, and show what `describe` says of their progress.
    pub(crate) fn attach(&self, options: Options, describe: fn(&Progress) -> String) -> Options {
        let display = self.0.clone();
        options.on_progress(move |progress| {
            if let Some(display) = &display {
                display.refresh(|| describe(progress));
            }
            match interrupt::may_go_on() {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            }
        })
    }

    /// Clears the display. Until the watch is dropped, one Ctrl-C still cannot end the process.
    pub(crate) fn clear(&self) {
        if let Some(display) = &self.0 {
            display.line.finish_and_clear();
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        interrupt::end_solve();
        self.clear();
    }
}

struct Display {
    line: ProgressBar,
    start: Instant,
    /// When to draw next, in milliseconds from the start.
    due: AtomicU64,
}

impl Display {
    fn refresh(&self, describe: impl FnOnce() -> String) {
        let elapsed = self.start.elapsed();
        if elapsed >= Duration::from_millis(self.due.load(Relaxed)) {
            self.due
                .store((elapsed + REFRESH).as_millis() as u64, Relaxed);
            let seconds = elapsed.as_secs_f64();
            self.line
                .set_message(format!("{seconds:.1} s  {}  (Ctrl-C stops)", describe()));
        }
    }
}

pub(crate) fn describe_solve(progress: &Progress) -> String {
    let state = match progress.phase {
        Phase::Search => return describe_search(progress),
        Phase::Feasibility => format!("infeasibility {:.6e}", progress.infeasibility),
        _ => format!("objective {:.9e}", progress.objective),
    };
    format!("iteration {}  {state}", progress.iterations)
}

fn describe_search(progress: &Progress) -> String {
    let shown = |number: Option<f64>, print: fn(f64) -> String| number.map_or("none".into(), print);
    format!(
        "nodes {}  best {}  bound {}  gap {}",
        progress.nodes,
        shown(progress.best, rounded),
        shown(progress.bound, rounded),
        shown(progress.gap, percent)
    )
}
