//! The suites of integer programs. Every solve has a process of its own, and is judged there.

mod child;
pub mod comparison;
pub mod features;
mod judge;
mod program;
mod solvers;
pub mod soundness;
pub mod tiny;
pub mod variations;

use std::sync::Mutex;

pub use child::serve_parent;

use crate::Result;
use crate::settings::Settings;
use judge::{Record, Verdict};

/// The relative gap at which every solver stops.
const GAP: f64 = 1e-4;

/// The time limit, unless the command line gives one.
const SECONDS: f64 = 30.0;

/// Added to each time in a geometric mean, so that the quickest problems do not decide it.
const SHIFT_SECONDS: f64 = 0.1;

/// The shifted geometric mean of the times, with the unsolved counted at the limit.
fn shifted_mean<'a>(records: impl IntoIterator<Item = &'a Record>, limit: f64) -> Option<f64> {
    let seconds = records.into_iter().map(|record| match record.verdict {
        Verdict::Solved => record.seconds.min(limit),
        _ => limit,
    });
    let mean = crate::report::geometric_mean(seconds.map(|seconds| seconds + SHIFT_SECONDS))?;
    Some(mean - SHIFT_SECONDS)
}

fn count<'a>(records: impl IntoIterator<Item = &'a Record>, verdict: Verdict) -> usize {
    let records = records.into_iter();
    records.filter(|record| record.verdict == verdict).count()
}

/// Does `work` on each item, `--jobs` at a time, and shows each result as soon as it is there.
fn each<T: Sync, R: Send>(
    settings: &Settings,
    items: &[T],
    work: impl Fn(&T) -> std::io::Result<R> + Sync,
    show: impl Fn(&T, &R) + Sync,
) -> Result<Vec<R>> {
    let (waiting, done) = (Mutex::new(items.iter().enumerate()), Mutex::new(Vec::new()));
    let next = || waiting.lock().expect("no job panics").next();
    let job = || {
        while let Some((place, item)) = next() {
            let result = work(item);
            let mut done = done.lock().expect("no job panics");
            result.iter().for_each(|result| show(item, result));
            done.push((place, result));
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..settings.jobs {
            scope.spawn(job);
        }
    });
    let mut done = done.into_inner().expect("no job panics");
    done.sort_by_key(|&(place, _)| place);
    done.into_iter().map(|(_, result)| Ok(result?)).collect()
}
