//! What the workers of a parallel search share: the open nodes, the best point, the bounds at the
//! root, the pseudocosts and the short nogoods.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::queue::{Order, Queue};
use crate::control::{Monitor, Stats};
use crate::mip::branching::Pseudocosts;
use crate::mip::domain::Bound;
use crate::mip::incumbent::Incumbent;
use crate::mip::search::Search;

/// A slice lasts for this much work, and this much more for each column, since a visit passes over them.
const SLICE_WORK: u64 = 8_000_000;
const COLUMN_WORK: u64 = 1000;

/// Slices are this many times shorter while there are too few nodes to go round.
const HURRY: u64 = 4;

/// Longer nogoods are seldom of use in another part of the tree.
const LONGEST_SHARED: usize = 20;

pub(super) struct Worker<'w, 'a> {
    pub(super) search: &'w mut Search<'a>,
    place: usize,
    /// Whether its last slice met a limit of the solve.
    pub(super) is_stopped: bool,
    /// Its pseudocosts and its counts as its last visit left them.
    pseudocosts: Pseudocosts,
    nogoods: u64,
    nodes: u64,
    plunges: u64,
}

impl<'w, 'a> Worker<'w, 'a> {
    pub(super) fn new(search: &'w mut Search<'a>, place: usize) -> Self {
        if place > 0 {
            search.schedule.diverge(place);
            search.random =
                Xoshiro256PlusPlus::seed_from_u64(search.random.random::<u64>() ^ place as u64);
        }
        Self {
            place,
            is_stopped: false,
            pseudocosts: search.pseudocosts.clone(),
            nogoods: search.domain.nogoods_learnt(),
            nodes: search.tree.nodes,
            plunges: search.tree.plunges,
            search,
        }
    }
}

/// What a worker may do before its next visit.
pub(super) struct Slice {
    pub(super) nodes: u64,
    pub(super) work: u64,
}

/// What the exchange knows of one worker, as of its last visit.
#[derive(Clone, Default)]
struct Account {
    /// The least bound of the nodes that it took away, if it took any.
    held: Option<f64>,
    /// The nodes that it may process in its slice.
    quota: u64,
    stats: Stats,
    /// The nogoods that the others have left for it.
    inbox: Vec<Vec<Bound>>,
}

pub(super) struct Exchange<'a> {
    queue: Queue,
    accounts: Vec<Account>,
    incumbent: Incumbent<'a>,
    /// The limit of each side at the root.
    limits: Vec<f64>,
    pseudocosts: Pseudocosts,
    is_exhausted: bool,
    unresolved_bound: f64,
    lost_by: Option<&'static str>,
    /// The bound that the user may be shown.
    bound: f64,
    /// The nodes of the tree that have been processed.
    nodes: u64,
    /// The count of work and the statistics before the workers began.
    start: (u64, Stats),
    /// Once this is set, each worker leaves at its next visit.
    pub(super) is_closed: bool,
}

impl<'a> Exchange<'a> {
    /// Takes the open nodes of a search.
    pub(super) fn new(search: &mut Search<'a>, workers: usize, monitor: &Monitor<'_>) -> Self {
        search.tree.end_plunge();
        Self {
            queue: std::mem::take(&mut search.tree.queue),
            accounts: vec![Account::default(); workers],
            incumbent: search.incumbent.clone(),
            limits: search.domain.global_limits().to_vec(),
            pseudocosts: search.pseudocosts.clone(),
            is_exhausted: false,
            unresolved_bound: search.unresolved_bound,
            lost_by: None,
            bound: f64::NEG_INFINITY,
            nodes: search.tree.nodes,
            start: (monitor.work, monitor.stats),
            is_closed: false,
        }
    }

    /// Takes what a worker has found, tells it what the others have, and deals it nodes. Returns
    /// `None`, with all of the worker's nodes taken, if it is to leave.
    pub(super) fn visit(
        &mut self,
        worker: &mut Worker<'_, 'a>,
        monitor: &Monitor<'_>,
    ) -> Option<Slice> {
        self.share(worker);
        let (search, place, workers) = (&mut *worker.search, worker.place, self.accounts.len());
        self.nodes += search.tree.nodes - std::mem::replace(&mut worker.nodes, search.tree.nodes);
        let account = &mut self.accounts[place];
        (account.held, account.quota, account.stats) = (None, 0, monitor.stats);
        search.tree.queue.empty_into(&mut self.queue);
        search.tree.trim(&mut self.queue, self.incumbent.cutoff);

        let held = self.accounts.iter().filter_map(|account| account.held);
        let least = held.clone().fold(
            self.queue.least_bound().min(search.tree.least_bound()),
            f64::min,
        );
        self.bound = search.proved_bound(least);
        let reserved: u64 = self.accounts.iter().map(|account| account.quota).sum();
        let nodes = (search.task.node_limit - self.nodes - reserved) / workers as u64;
        let helpers = (monitor.work - self.start.0) * (workers as u64 - 1);
        self.is_closed |= worker.is_stopped
            || self.is_exhausted
            || nodes == 0
            || self.queue.len() + search.tree.len() + held.count() == 0
            || search.tree.is_crowded(&self.queue)
            || place == 0 && search.needs_whole_tree(self.nodes, least, helpers, monitor);
        if self.is_closed {
            search.tree.end_plunge();
            search.tree.queue.empty_into(&mut self.queue);
            return None;
        }

        let is_short = self.deal(worker);
        let search = &*worker.search;
        let account = &mut self.accounts[place];
        account.held = (search.tree.len() > 0).then(|| search.tree.least_bound());
        account.quota = nodes;
        let usual = SLICE_WORK + COLUMN_WORK * search.program.columns() as u64;
        let work = search.task.settings.work_alone.unwrap_or(usual);
        Some(Slice {
            nodes,
            work: if is_short { 1 + work / HURRY } else { work },
        })
    }

    /// Gives a worker the nodes that its next plunges should start from. Returns whether there were
    /// too few to go round.
    fn deal(&mut self, worker: &mut Worker<'_, 'a>) -> bool {
        let (tree, workers) = (&mut worker.search.tree, self.accounts.len());
        // The nodes that a plunge has passed over are spared, the nearest to the root first.
        while self.queue.len() < workers && tree.stack.len() > 1 {
            self.queue.push(tree.stack.remove(0));
        }
        let plunges = tree.plunges - std::mem::replace(&mut worker.plunges, tree.plunges);
        let (wanted, fair) = (4 + 2 * plunges as usize, self.queue.len().div_ceil(workers));
        for order in [Order::Estimate, Order::Bound]
            .into_iter()
            .cycle()
            .take(wanted.min(fair))
        {
            if let Some(node) = self.queue.pop(order) {
                tree.queue.push(node);
            }
        }
        fair < 4
    }

    fn share(&mut self, worker: &mut Worker<'_, 'a>) {
        let search = &mut *worker.search;
        if let Some(best) = &search.incumbent.best {
            self.incumbent.adopt(best);
        }
        self.is_exhausted |= search.domain.is_exhausted;
        self.unresolved_bound = self.unresolved_bound.min(search.unresolved_bound);
        self.lost_by = self
            .lost_by
            .or(search.planted.as_ref().and_then(|planted| planted.lost_by));
        for (limit, &other) in self.limits.iter_mut().zip(search.domain.global_limits()) {
            *limit = limit.max(other);
        }
        self.pseudocosts
            .merge(&search.pseudocosts, &worker.pseudocosts);
        worker.pseudocosts.clone_from(&self.pseudocosts);
        let learnt = (search.domain.nogoods_learnt() - worker.nogoods) as usize;
        for nogood in search.domain.nogoods().rev().take(learnt) {
            if nogood.len() <= LONGEST_SHARED {
                let bounds: Vec<Bound> = nogood.collect();
                for place in (0..self.accounts.len()).filter(|&place| place != worker.place) {
                    self.accounts[place].inbox.push(bounds.clone());
                }
            }
        }
        self.tell(search, worker.place);
        worker.nogoods = search.domain.nogoods_learnt();
    }

    /// Brings the search of the worker in this place up to date.
    fn tell(&mut self, search: &mut Search<'a>, place: usize) {
        if let Some(best) = &self.incumbent.best {
            search.incumbent.adopt(best);
        }
        search.domain.is_exhausted = self.is_exhausted;
        search.unresolved_bound = self.unresolved_bound;
        if let Some(planted) = &mut search.planted {
            planted.lost_by = self.lost_by;
        }
        search.domain.learn_limits(search.program, &self.limits);
        search.pseudocosts.clone_from(&self.pseudocosts);
        for bounds in self.accounts[place].inbox.drain(..) {
            search.domain.learn_nogood(&bounds);
        }
    }

    /// Gives the monitor of the whole solve the workers' progress.
    pub(super) fn show(&self, monitor: &mut Monitor<'_>) {
        monitor.stats = self.start.1;
        for account in &self.accounts {
            monitor.stats.add(&account.stats);
        }
        monitor.show_best(self.incumbent.objective());
        monitor.show_bound(self.bound);
    }

    /// Once every worker has left, gives everything to the search that the first had.
    pub(super) fn hand_back(&mut self, search: &mut Search<'a>, monitor: &mut Monitor<'_>) {
        self.tell(search, 0);
        self.show(monitor);
        (search.tree.queue, search.tree.nodes) = (std::mem::take(&mut self.queue), self.nodes);
    }
}
