//! What the workers of a parallel search share: the open nodes, the best point, the bounds at the
//! root, the pseudocosts and the short nogoods.

use super::Tree;
use super::queue::{Order, Queue};
use crate::control::{Monitor, Stats};
use crate::mip::domain::Bound;
use crate::mip::pools::{Incumbent, Pseudocosts};
use crate::mip::subproblem::Context;

/// A slice lasts for this much work, and this much more for each column, since a visit passes over them.
const SLICE_WORK: u64 = 8_000_000;
const COLUMN_WORK: u64 = 1000;

/// Slices are this many times shorter while there are too few nodes to go round.
const HURRY: u64 = 4;

/// Longer nogoods are seldom of use in another part of the tree.
const LONGEST_SHARED: usize = 20;

pub(super) struct Worker<'w, 'a, 'm> {
    pub(super) cx: Context<'w, 'a, 'm>,
    pub(super) tree: &'w mut Tree,
    place: usize,
    /// Whether its last slice met a limit of the solve.
    pub(super) is_stopped: bool,
    /// Its pseudocosts and its counts as its last visit left them.
    pseudocosts: Pseudocosts,
    nogoods: u64,
    nodes: u64,
    plunges: u64,
}

impl<'w, 'a, 'm> Worker<'w, 'a, 'm> {
    pub(super) fn new(cx: Context<'w, 'a, 'm>, tree: &'w mut Tree, place: usize) -> Self {
        if place > 0 {
            tree.methods.heuristics.diverge(place);
        }
        Self {
            place,
            is_stopped: false,
            pseudocosts: cx.pools.pseudocosts.clone(),
            nogoods: cx.node.domain.nogoods_learnt(),
            nodes: tree.open.nodes,
            plunges: tree.open.plunges,
            cx,
            tree,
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
    /// The limit of each view at the root.
    limits: Vec<f64>,
    pseudocosts: Pseudocosts,
    is_exhausted: bool,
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
    /// Takes the open nodes of a tree.
    pub(super) fn new(cx: &Context<'_, 'a, '_>, tree: &mut Tree, workers: usize) -> Self {
        tree.open.end_plunge();
        Self {
            queue: std::mem::take(&mut tree.open.queue),
            accounts: vec![Account::default(); workers],
            incumbent: cx.pools.incumbent.clone(),
            limits: cx.node.domain.global_limits().to_vec(),
            pseudocosts: cx.pools.pseudocosts.clone(),
            is_exhausted: false,
            bound: f64::NEG_INFINITY,
            nodes: tree.open.nodes,
            start: (cx.monitor.work, cx.monitor.stats),
            is_closed: false,
        }
    }

    /// Takes what a worker has found, tells it what the others have, and deals it nodes. Returns
    /// `None`, with all of the worker's nodes taken, if it is to leave.
    pub(super) fn visit(&mut self, worker: &mut Worker<'_, 'a, '_>) -> Option<Slice> {
        self.share(worker);
        let (cx, Tree { open, reviews, .. }) = (&worker.cx, &mut *worker.tree);
        let (place, workers) = (worker.place, self.accounts.len());
        self.nodes += open.nodes - std::mem::replace(&mut worker.nodes, open.nodes);
        let account = &mut self.accounts[place];
        (account.held, account.quota, account.stats) = (None, 0, cx.monitor.stats);
        open.queue.empty_into(&mut self.queue);
        open.trim(&mut self.queue, self.incumbent.cutoff);

        let held = self.accounts.iter().filter_map(|account| account.held);
        let least = self.queue.least_bound().min(open.least_bound());
        let least = held.clone().fold(least, f64::min);
        self.bound = self.incumbent.proved_bound(least);
        let reserved: u64 = self.accounts.iter().map(|account| account.quota).sum();
        let nodes = (cx.task.node_limit - self.nodes - reserved) / workers as u64;
        let helpers = (cx.monitor.work - self.start.0) * (workers as u64 - 1);
        self.is_closed |= worker.is_stopped
            || self.is_exhausted
            || nodes == 0
            || self.queue.len() + open.len() + held.count() == 0
            || open.is_crowded(&self.queue)
            || place == 0 && reviews.need_tree(cx, self.nodes, least, helpers);
        if self.is_closed {
            open.end_plunge();
            open.queue.empty_into(&mut self.queue);
            return None;
        }

        let usual = SLICE_WORK + COLUMN_WORK * cx.program.columns() as u64;
        let work = cx.task.settings.work_alone.unwrap_or(usual);
        let is_short = self.deal(worker);
        let (open, account) = (&worker.tree.open, &mut self.accounts[place]);
        account.held = (open.len() > 0).then(|| open.least_bound());
        account.quota = nodes;
        Some(Slice {
            nodes,
            work: if is_short { 1 + work / HURRY } else { work },
        })
    }

    /// Gives a worker the nodes that its next plunges should start from. Returns whether there were
    /// too few to go round.
    fn deal(&mut self, worker: &mut Worker) -> bool {
        let (tree, workers) = (&mut worker.tree.open, self.accounts.len());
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

    fn share(&mut self, worker: &mut Worker<'_, 'a, '_>) {
        let (domain, pools) = (&worker.cx.node.domain, &worker.cx.pools);
        self.incumbent.merge(&pools.incumbent);
        self.is_exhausted |= domain.is_exhausted;
        for (limit, &other) in self.limits.iter_mut().zip(domain.global_limits()) {
            *limit = limit.max(other);
        }
        (self.pseudocosts).merge(&pools.pseudocosts, &worker.pseudocosts);
        worker.pseudocosts.clone_from(&self.pseudocosts);
        let learnt = (domain.nogoods_learnt() - worker.nogoods) as usize;
        for nogood in domain.nogoods().rev().take(learnt) {
            if nogood.len() <= LONGEST_SHARED {
                let bounds: Vec<Bound> = nogood.collect();
                for place in (0..self.accounts.len()).filter(|&place| place != worker.place) {
                    self.accounts[place].inbox.push(bounds.clone());
                }
            }
        }
        self.tell(&mut worker.cx, worker.place);
        worker.nogoods = worker.cx.node.domain.nogoods_learnt();
    }

    /// Brings the worker in this place up to date.
    fn tell(&mut self, cx: &mut Context, place: usize) {
        cx.pools.incumbent.merge(&self.incumbent);
        cx.pools.pseudocosts.clone_from(&self.pseudocosts);
        cx.node.domain.is_exhausted = self.is_exhausted;
        cx.node.domain.learn_limits(cx.program, &self.limits);
        for bounds in self.accounts[place].inbox.drain(..) {
            cx.node.domain.learn_nogood(&bounds);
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

    /// Once every worker has left, gives everything to the first one's tree.
    pub(super) fn hand_back(&mut self, cx: &mut Context, tree: &mut Tree) {
        self.tell(cx, 0);
        self.show(cx.monitor);
        (tree.open.queue, tree.open.nodes) = (std::mem::take(&mut self.queue), self.nodes);
    }
}
