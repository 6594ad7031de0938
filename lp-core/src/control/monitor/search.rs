//! What the monitor does for an integer search.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use super::Monitor;
use crate::control::{
    Deadline, LimitReason, Limited, Options, Phase, Progress, Stats, relative_gap,
};

/// The best objective and the bound, as a minimisation. Each is infinite until it is known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Standing {
    best: f64,
    bound: f64,
    constant: f64,
    /// Whether they are not those of the model, so that progress leaves them out.
    is_hidden: bool,
}

impl Standing {
    pub(super) fn progress(self, stats: &Stats, sense: f64) -> Progress {
        let known =
            |value: f64| (value.is_finite() && !self.is_hidden).then_some(sense * value + 0.0);
        let bound = if self.is_hidden {
            f64::NEG_INFINITY
        } else {
            self.bound.min(self.best)
        };
        Progress {
            iterations: stats.iterations,
            phase: Phase::Search,
            objective: known(self.best).unwrap_or(sense * bound),
            infeasibility: 0.0,
            theta: None,
            blocked: false,
            elapsed: Duration::ZERO,
            nodes: stats.nodes,
            best: known(self.best),
            bound: known(bound),
            gap: known(self.best - bound).map(|_| relative_gap(self.best, bound, self.constant)),
        }
    }
}

/// What another thread needs to make a monitor of its own.
#[derive(Clone, Copy)]
pub(crate) struct Fork<'a> {
    options: &'a Options,
    deadline: Deadline,
    iteration_limit: u64,
    work: u64,
}

/// How the thread of a parallel search keeps in touch with the others.
#[derive(Clone, Copy)]
pub(super) struct Link<'a> {
    stop: &'a AtomicBool,
    work: &'a AtomicU64,
}

impl Link<'_> {
    /// Lets the others see this count of work, and returns whether to stop.
    pub(super) fn check_in(self, work: u64) -> bool {
        self.work.store(work, Ordering::Relaxed);
        self.stop.load(Ordering::Relaxed)
    }
}

impl<'a> Fork<'a> {
    /// Its statistics start at zero. It heeds `stop`, and copies its count of work to `work` as it goes.
    pub(crate) fn monitor(self, stop: &'a AtomicBool, work: &'a AtomicU64) -> Monitor<'a> {
        Monitor {
            deadline: self.deadline,
            iteration_limit: self.iteration_limit,
            link: Some(Link { stop, work }),
            work: self.work,
            ..Monitor::new(self.options)
        }
    }
}

impl<'a> Monitor<'a> {
    /// From now on, progress is that of a search of an objective with this constant.
    pub(crate) fn begin_search(&mut self, constant: f64) {
        self.standing = Some(Standing {
            best: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            constant,
            is_hidden: self.standing.is_some_and(|standing| standing.is_hidden),
        });
    }

    pub(crate) fn is_searching(&self) -> bool {
        self.standing.is_some() || self.link.is_some()
    }

    /// After a search, says that any later one is only for a point, and has no bound to show.
    pub(crate) fn hide_objective(&mut self) {
        if let Some(standing) = &mut self.standing {
            standing.is_hidden = true;
        }
    }

    /// Shows a point of the whole problem that has passed the check.
    pub(crate) fn show_point(&mut self, objective: f64, values: &[f64]) {
        self.show_best(objective);
        if let Some(witness) = &self.options.search.witness {
            witness.see(objective, values);
        }
    }

    pub(crate) fn show_best(&mut self, objective: f64) {
        if let Some(standing) = &mut self.standing {
            standing.best = standing.best.min(objective);
        }
    }

    pub(crate) fn show_bound(&mut self, bound: f64) {
        if let Some(standing) = &mut self.standing {
            standing.bound = standing.bound.max(bound);
        }
    }

    /// The highest bound that has been shown.
    pub(crate) fn search_bound(&self) -> f64 {
        self.standing
            .map_or(f64::NEG_INFINITY, |standing| standing.bound)
    }

    /// Between iterations: shows the callback the progress, and says whether to stop.
    pub(crate) fn poll(&mut self) -> Limited<()> {
        self.report();
        if self.is_cancelled() {
            Err(LimitReason::Cancelled)
        } else if self.deadline.has_passed() {
            Err(LimitReason::Time)
        } else {
            Ok(())
        }
    }

    /// For one of `count` threads, which share the iterations that are left.
    pub(crate) fn fork(&self, count: usize) -> Fork<'a> {
        let iteration_limit =
            self.iteration_limit.saturating_sub(self.stats.iterations) / count as u64;
        Fork {
            options: self.options,
            deadline: self.deadline,
            iteration_limit,
            work: self.work,
        }
    }
}
