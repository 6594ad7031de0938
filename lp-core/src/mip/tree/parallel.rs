//! A search on several threads that gives the same result on every run.
//!
//! Each worker is a copy of the search. In a round, it is dealt some of the best open nodes and
//! works on them alone for a fixed amount of counted work. Between rounds the workers hand back
//! their open nodes and share what they have learnt, always in the same order.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use crate::control::{LimitReason, Stats};
use crate::mip::domain::Bound;
use crate::mip::root::Stage;
use crate::mip::search::Search;
use crate::simplex::{Fork, Monitor};

/// The search runs alone until it has done this much work, some hundredths of a second.
const WORK_ALONE: u64 = 30_000_000;

/// A round lasts for this much work, or for that of so many nodes if that is more.
const ROUND_WORK: u64 = 20_000_000;
const ROUND_NODES: u64 = 25;

/// Longer nogoods are seldom of use in another part of the tree.
const LONGEST_SHARED: usize = 10;

/// How often the calling thread asks the callback whether to stop, while it waits for the others.
const POLL_PERIOD: Duration = Duration::from_millis(10);

struct Worker<'a> {
    search: Search<'a>,
    /// Its own count of work, which its budgets go by.
    work: u64,
    /// How many of its nogoods have been shared.
    shared: u64,
}

/// What a worker's round came to.
struct Report {
    limit: Option<LimitReason>,
    stats: Stats,
    work: u64,
}

impl Worker<'_> {
    fn run(&mut self, nodes: u64, work: u64, fork: Fork<'_>) -> Report {
        let mut monitor = fork.monitor(self.work);
        let node_limit = self.search.tree.nodes.saturating_add(nodes);
        let end = self
            .search
            .explore(node_limit, self.work + work, false, &mut monitor);
        let work = monitor.work - std::mem::replace(&mut self.work, monitor.work);
        Report {
            limit: end.err(),
            stats: monitor.stats,
            work,
        }
    }
}

impl<'a> Search<'a> {
    pub(super) fn solve_in_parallel(
        &mut self,
        threads: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<Stage, LimitReason> {
        let node_limit = self.task.node_limit;
        let mut work = self.task.settings.work_alone.unwrap_or(WORK_ALONE);
        while self.tree.len() < 2 * threads {
            match self.explore(node_limit, monitor.work + work, true, monitor)? {
                Stage::Open if self.tree.nodes < node_limit => work = work.min(WORK_ALONE / 10),
                stage => return Ok(stage),
            }
        }
        self.tree.end_plunge();
        self.return_to_root();
        let open = std::mem::take(&mut self.tree.queue);
        let worker = |turn: usize| {
            let mut search = self.clone();
            search.schedule.set_turn(turn);
            Worker {
                search,
                work: monitor.work,
                shared: self.domain.nogoods_learnt(),
            }
        };
        let mut workers: Vec<Worker<'a>> = (0..threads).map(worker).collect();
        self.tree.queue = open;
        // Depth first, which a full queue calls for, is left to one thread.
        let mut hand = 4;
        while !self.tree.is_full() {
            self.tree.queue.prune(self.incumbent.cutoff);
            self.show_bound(self.tree.least_bound(), monitor);
            if self.tree.len() == 0 || self.domain.is_exhausted {
                return Ok(Stage::Complete);
            } else if self.tree.nodes >= node_limit {
                return Ok(Stage::Open);
            } else if self.tree.nodes < super::RESTART_NODES && self.wants_restart() {
                return Ok(Stage::Restart);
            }
            let ran_dry = self.play_round(&mut workers, hand, monitor)?;
            hand = if ran_dry {
                (2 * hand).min(4096)
            } else {
                (hand * 7 / 8).max(4)
            };
        }
        drop(workers);
        self.explore(node_limit, u64::MAX, true, monitor)
    }

    /// Deals each worker a `hand` of nodes, runs them, and gathers the results. Returns whether
    /// any ran out of nodes.
    fn play_round(
        &mut self,
        workers: &mut [Worker<'a>],
        hand: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, LimitReason> {
        let nodes_left = self.task.node_limit - self.tree.nodes;
        let count = workers
            .len()
            .min(nodes_left.try_into().unwrap_or(usize::MAX));
        for turn in 0..hand * count {
            let open = &mut self.tree.queue;
            let node = if turn / count % 2 == 0 {
                open.pop_best_estimate()
            } else {
                open.pop_best_bound()
            };
            let tree = &mut workers[turn % count].search.tree;
            node.into_iter().for_each(|node| tree.queue.push(node));
            tree.keeps_bases = self.tree.has_room_for_bases();
        }
        let node_work = (self.work(monitor) - self.effort.root) / self.tree.nodes;
        let work = if self.tree.len() == 0 {
            ROUND_WORK / 4
        } else {
            ROUND_WORK.max(ROUND_NODES * node_work)
        };
        let work = self.task.settings.work_alone.unwrap_or(work);
        let reports = run_all(
            &mut workers[..count],
            nodes_left / count as u64,
            work,
            monitor,
        );
        for report in &reports {
            monitor.absorb(&report.stats, report.work);
            self.tree.nodes += report.stats.nodes;
        }
        let ran_dry = workers.iter().any(|worker| worker.search.tree.len() == 0);
        self.share(workers);
        self.incumbent
            .best
            .iter()
            .for_each(|best| monitor.show_best(best.objective));
        monitor.poll()?;
        reports
            .iter()
            .find_map(|report| report.limit)
            .map_or(Ok(ran_dry), Err)
    }

    /// Gathers the workers' open nodes, points, bounds, nogoods and pseudocosts, and hands back
    /// all but the nodes.
    fn share(&mut self, workers: &mut [Worker<'a>]) {
        let base = self.pseudocosts.clone();
        let mut nogoods: Vec<(usize, Vec<Bound>)> = Vec::new();
        for (place, Worker { search, shared, .. }) in workers.iter_mut().enumerate() {
            search.tree.end_plunge();
            std::iter::from_fn(|| search.tree.queue.pop_best_bound())
                .for_each(|node| self.tree.queue.push(node));
            self.learn_from(search);
            self.unresolved_bound = self.unresolved_bound.min(search.unresolved_bound);
            self.pseudocosts.merge(&search.pseudocosts, &base);
            let newest = search
                .domain
                .nogoods()
                .rev()
                .take((search.domain.nogoods_learnt() - *shared) as usize);
            let short = newest.filter(|bounds| bounds.len() <= LONGEST_SHARED);
            nogoods.extend(short.map(|bounds| (place, bounds.to_vec())));
            if let (Some(own), Some(other)) = (&mut self.planted, &search.planted) {
                own.lost_by = own.lost_by.or(other.lost_by);
            }
        }
        self.return_to_root();
        for (place, Worker { search, shared, .. }) in workers.iter_mut().enumerate() {
            search.learn_from(self);
            search.pseudocosts.clone_from(&self.pseudocosts);
            for (_, bounds) in nogoods.iter().filter(|(author, _)| *author != place) {
                search.domain.learn_nogood(bounds);
            }
            *shared = search.domain.nogoods_learnt();
        }
    }

    /// Takes another search's best point and its bounds at the root.
    fn learn_from(&mut self, other: &Self) {
        other
            .incumbent
            .best
            .iter()
            .for_each(|best| self.incumbent.adopt(best));
        self.domain.is_exhausted |= other.domain.is_exhausted;
        for column in self.program.integers() {
            let (lower, upper) = other.domain.global(column);
            self.domain.learn_bound(Bound::lower(column, lower));
            self.domain.learn_bound(Bound::upper(column, upper));
        }
    }
}

/// Lets each worker process up to `nodes` nodes or do `work`, on a thread of its own. One that
/// can be given no thread is run afterwards on the calling thread.
fn run_all(
    workers: &mut [Worker<'_>],
    nodes: u64,
    work: u64,
    monitor: &mut Monitor<'_>,
) -> Vec<Report> {
    let (stop, (sender, finished)) = (AtomicBool::new(false), mpsc::channel::<()>());
    let fork = monitor.fork(workers.len(), &stop);
    let mut reports: Vec<Option<Report>> = workers.iter().map(|_| None).collect();
    std::thread::scope(|scope| {
        for (worker, report) in workers.iter_mut().zip(&mut reports) {
            let sender = sender.clone();
            _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                *report = Some(worker.run(nodes, work, fork));
                drop(sender);
            });
        }
        drop(sender);
        while finished.recv_timeout(POLL_PERIOD) == Err(mpsc::RecvTimeoutError::Timeout) {
            stop.fetch_or(
                monitor.poll() == Err(LimitReason::Cancelled),
                Ordering::Relaxed,
            );
        }
    });
    let reports = workers.iter_mut().zip(reports);
    reports
        .map(|(worker, report)| report.unwrap_or_else(|| worker.run(nodes, work, fork)))
        .collect()
}
