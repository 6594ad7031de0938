//! Counts the iterations of a solve, reports them, and enforces its limits.

mod search;

use std::ops::ControlFlow;
use std::time::Duration;

use super::{Deadline, LimitReason, Limited, Options, Phase, Progress, Stats};
use search::{Link, Standing};

/// One iteration, in the units of the problem that the simplex method was given.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Iteration {
    pub(crate) phase: Phase,
    pub(crate) blocked: bool,
    pub(crate) theta: Option<f64>,
    /// Without the constant. It need be right only if the monitor [is watched](Monitor::is_watched).
    pub(crate) objective: f64,
    pub(crate) infeasibility: f64,
}

type Watcher<'a> = &'a mut dyn FnMut(&Progress) -> ControlFlow<()>;

/// Outlives the runs of the simplex method that make up a solve.
pub(crate) struct Monitor<'a> {
    pub(crate) options: &'a Options,
    pub(crate) deadline: Deadline,
    pub(crate) stats: Stats,
    /// The model's objective is `sense` × (the simplex method's ÷ `objective_scale` + `constant`).
    pub(crate) sense: f64,
    pub(crate) objective_scale: f64,
    pub(crate) constant: f64,
    /// About how many multiply-adds the solve has taken. Decisions go by this and never by the
    /// clock, so that they are the same on every run.
    pub(crate) work: u64,
    /// A callback beside the options' own, which may borrow from the caller.
    pub(crate) watcher: Option<Watcher<'a>>,
    /// Set during an integer search.
    standing: Option<Standing>,
    /// Set on a thread of a parallel search, which calls no callback and is cancelled through this.
    link: Option<Link<'a>>,
    iteration_limit: u64,
    /// The `work` at which the present run must stop.
    work_limit: u64,
    stall: u64,
    cancelled: bool,
    last_report: Option<Progress>,
}

impl<'a> Monitor<'a> {
    /// Starts the clock.
    pub(crate) fn new(options: &'a Options) -> Self {
        Self {
            options,
            deadline: Deadline::after(options.time_limit),
            stats: Stats::default(),
            sense: 1.0,
            objective_scale: 1.0,
            constant: 0.0,
            work: 0,
            watcher: None,
            standing: None,
            link: None,
            iteration_limit: options.iteration_limit.unwrap_or(u64::MAX),
            work_limit: u64::MAX,
            stall: 0,
            cancelled: false,
            last_report: None,
        }
    }

    pub(crate) fn is_watched(&self) -> bool {
        self.link.is_none() && (self.options.callback.is_some() || self.watcher.is_some())
    }

    pub(crate) fn has_just_progressed(&self) -> bool {
        self.stall == 0
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled || self.link.is_some_and(|link| link.check_in(self.work))
    }

    /// Allows this much more work, or any amount.
    pub(crate) fn limit_work(&mut self, more: Option<u64>) {
        self.work_limit = more.map_or(u64::MAX, |more| self.work.saturating_add(more));
    }

    pub(crate) fn has_spent_its_work(&self) -> bool {
        self.work > self.work_limit
    }

    /// Whether the solve's limits allow another iteration.
    pub(crate) fn check_limits(&self) -> Limited<()> {
        if self.is_cancelled() {
            Err(LimitReason::Cancelled)
        } else if self.stats.iterations >= self.iteration_limit {
            Err(LimitReason::Iterations)
        } else if self.deadline.has_passed() {
            Err(LimitReason::Time)
        } else {
            Ok(())
        }
    }

    pub(crate) fn record(&mut self, iteration: Iteration) {
        let Iteration {
            phase,
            blocked,
            theta,
            objective,
            infeasibility,
        } = iteration;
        let stats = &mut self.stats;
        stats.iterations += 1;
        *match phase {
            Phase::Feasibility => &mut stats.phase1_iterations,
            Phase::Optimality | Phase::Search => &mut stats.phase2_iterations,
            Phase::Dual => &mut stats.dual_iterations,
        } += 1;
        self.stall = if blocked { self.stall + 1 } else { 0 };
        stats.blocked += u64::from(blocked);
        stats.longest_stall = stats.longest_stall.max(self.stall);
        if self.is_watched() {
            self.last_report = Some(Progress {
                iterations: self.stats.iterations,
                phase,
                objective: self.sense * (objective / self.objective_scale + self.constant),
                infeasibility,
                theta,
                blocked,
                elapsed: Duration::ZERO,
                nodes: 0,
                best: None,
                bound: None,
                gap: None,
            });
            self.report();
        }
    }

    /// Shows the callback the last iteration. Long work between iterations does so again, so that
    /// it can be cancelled.
    pub(crate) fn report(&mut self) {
        if !self.is_watched() {
            return;
        }
        let search = self
            .standing
            .map(|standing| standing.progress(&self.stats, self.sense));
        let Some(mut progress) = search.or(self.last_report) else {
            return;
        };
        progress.elapsed = self.deadline.elapsed();
        if let Some(callback) = &self.options.callback {
            self.cancelled |= (callback.0)(&progress).is_break();
        }
        if let Some(watcher) = &mut self.watcher {
            self.cancelled |= watcher(&progress).is_break();
        }
    }

    /// The statistics, with the time until now.
    pub(crate) fn finished_stats(&self) -> Stats {
        Stats {
            time: self.deadline.elapsed(),
            ..self.stats
        }
    }
}
