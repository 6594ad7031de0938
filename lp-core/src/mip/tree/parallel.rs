//! A search on several threads that gives the same result on every run.
//!
//! Each worker is a copy of the search. It works alone on a few nodes for a slice of counted work,
//! and then visits the [`Exchange`]. The visits are made in the order of the workers' counts of work,
//! not in the order of their arrival, so the threads' timing has no effect (Olszewski, Ansel and
//! Amarasinghe, 2009). A worker waits only for another whose count is still behind its own.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::exchange::{Exchange, Slice, Worker};
use super::{Stage, Tree};
use crate::control::{LimitReason, Limited, Monitor};
use crate::mip::subproblem::Context;

/// The search runs alone until it has done this much work, a hundredth of a second or so.
const WORK_ALONE: u64 = 10_000_000;

/// How often the calling thread asks the callback whether to stop.
const POLL_PERIOD: Duration = Duration::from_millis(10);

/// How often a waiting worker looks at the others' counts.
const WAIT_PERIOD: Duration = Duration::from_micros(200);

/// The standard library's stack for a thread.
const STACK_BYTES: usize = 2 << 20;

/// Memory that must be free beside the workers' stacks. It is above the 32 MiB up to which glibc
/// may keep a freed block for itself, where no stack could use it.
const SPARE_BYTES: usize = 40 << 20;

/// A worker's count of work as its monitor last gave it, on a cache line of its own.
#[repr(align(64))]
struct Count(AtomicU64);

/// A worker's place in the order of visits. Its *time* is its count of work plus its `idle` time.
#[derive(Clone, Copy, Default)]
struct Turn {
    /// Its next visit is at this time or later; `u64::MAX` once it has left.
    due: u64,
    /// The parts of its slices for which it had no node.
    idle: u64,
}

struct Shared<'a> {
    exchange: Exchange<'a>,
    turns: Vec<Turn>,
}

struct Team<'a> {
    shared: Mutex<Shared<'a>>,
    turn_changed: Condvar,
    worker_left: Condvar,
    counts: Vec<Count>,
    stop: AtomicBool,
}

/// A worker's membership of the team. Dropping it, even in a panic, lets the others go on.
struct Seat<'t, 'a> {
    team: &'t Team<'a>,
    place: usize,
}

impl Drop for Seat<'_, '_> {
    fn drop(&mut self) {
        let mut shared = self.team.lock();
        shared.turns[self.place].due = u64::MAX;
        shared.exchange.is_closed |= std::thread::panicking();
        self.team.turn_changed.notify_all();
        self.team.worker_left.notify_one();
    }
}

impl<'a> Team<'a> {
    fn lock(&self) -> MutexGuard<'_, Shared<'a>> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Shows the callback the progress until every worker has left.
    fn watch(&self, monitor: &mut Monitor<'_>) {
        loop {
            let mut shared = self.lock();
            if shared.turns.iter().all(|turn| turn.due == u64::MAX) {
                return;
            }
            shared = wait(&self.worker_left, shared, POLL_PERIOD);
            shared.exchange.show(monitor);
            drop(shared);
            let is_cancelled = monitor.poll() == Err(LimitReason::Cancelled);
            self.stop.fetch_or(is_cancelled, Ordering::Relaxed);
        }
    }
}

/// Whether there is memory to start this many threads. One that gets its stack, but not the little
/// more that it needs to set itself up, aborts the process.
fn has_room_for(threads: usize) -> bool {
    let Ok(layout) = Layout::array::<u8>(threads * STACK_BYTES + SPARE_BYTES) else {
        return false;
    };
    // The system is asked, since a program's own allocator may take a refusal for the end.
    // SAFETY: the size is not zero, and a block that is granted is freed with its own layout.
    unsafe {
        let block = std::hint::black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
        !block.is_null()
    }
}

fn wait<'t, T>(signal: &Condvar, guard: MutexGuard<'t, T>, period: Duration) -> MutexGuard<'t, T> {
    let woken = signal.wait_timeout(guard, period);
    woken.unwrap_or_else(PoisonError::into_inner).0
}

impl<'t, 'a> Seat<'t, 'a> {
    /// Visits and searches in turn until the exchange closes.
    fn run(self, mut worker: Worker<'_, 'a, '_>) {
        loop {
            let mut shared = self.wait_for_turn(worker.cx.monitor.work);
            let Some(Slice { nodes, work }) = shared.exchange.visit(&mut worker) else {
                shared.turns[self.place].due = u64::MAX;
                return;
            };
            shared.turns[self.place].due += work;
            drop(shared);
            self.team.turn_changed.notify_all();
            let Worker { cx, tree, .. } = &mut worker;
            let limits = (
                tree.open.nodes.saturating_add(nodes),
                cx.monitor.work + work,
            );
            worker.is_stopped = tree.explore(cx, limits, false).is_err();
        }
    }

    /// Waits until no other worker can still make an earlier visit.
    fn wait_for_turn(&self, work: u64) -> MutexGuard<'t, Shared<'a>> {
        let (team, mut shared) = (self.team, self.team.lock());
        let turn = &mut shared.turns[self.place];
        turn.due = turn.due.max(work + turn.idle);
        turn.idle = turn.due - work;
        let own = (turn.due, self.place);
        team.turn_changed.notify_all();
        let earliest = |place: usize, turn: &Turn| {
            let count = team.counts[place].0.load(Ordering::Relaxed);
            (turn.due.max(count + turn.idle), place)
        };
        while (shared.turns.iter().enumerate()).any(|(place, turn)| earliest(place, turn) < own) {
            shared = wait(&team.turn_changed, shared, WAIT_PERIOD);
        }
        shared
    }
}

impl Tree {
    /// Searches alone while there are few nodes, and whenever the whole tree must be seen.
    pub(super) fn search_in_parallel(&mut self, cx: &mut Context, count: usize) -> Limited<Stage> {
        let node_limit = cx.task.node_limit;
        let mut work = cx.task.settings.work_alone.unwrap_or(WORK_ALONE);
        loop {
            match self.explore(cx, (node_limit, cx.monitor.work.saturating_add(work)), true)? {
                Stage::Open if self.open.nodes < node_limit => work = work.min(WORK_ALONE / 10),
                stage => return Ok(stage),
            }
            // Depth first, which a crowded queue calls for, is left to one thread.
            let is_ready = self.open.len() > 2 && !self.open.is_crowded(&self.open.queue);
            if is_ready && !self.work_as_team(cx, count)? {
                work = u64::MAX;
            }
        }
    }

    /// Searches on this many threads until the exchange closes, and takes back what is left.
    /// Returns false if the system lacks the memory for them, or would not start them all.
    fn work_as_team(&mut self, cx: &mut Context, threads: usize) -> Limited<bool> {
        let mut exchange = Exchange::new(cx, self, threads);
        let copy = || (cx.node.clone(), cx.pools.clone(), self.clone());
        let copies = (1..threads).map_while(|_| has_room_for(threads).then(copy));
        let mut copies: Vec<_> = copies.collect();
        if copies.len() + 1 < threads || !has_room_for(threads) {
            exchange.hand_back(cx, self);
            return Ok(false);
        }
        let (task, program, due) = (cx.task, cx.program, cx.monitor.work);
        let team = Team {
            shared: Mutex::new(Shared {
                exchange,
                turns: vec![Turn { due, idle: 0 }; threads],
            }),
            turn_changed: Condvar::new(),
            worker_left: Condvar::new(),
            counts: (0..threads).map(|_| Count(AtomicU64::new(0))).collect(),
            stop: AtomicBool::new(false),
        };
        let (fork, mut works, mut all_started) =
            (cx.monitor.fork(threads), vec![due; threads], true);
        std::thread::scope(|scope| {
            let copies = copies.iter_mut().map(|(a, b, c)| (a, b, c));
            let parts = std::iter::once((&mut *cx.node, &mut *cx.pools, &mut *self)).chain(copies);
            for (place, ((node, pools, tree), work)) in parts.zip(&mut works).enumerate() {
                let (team, seat) = (&team, Seat { team: &team, place });
                let run = move || {
                    let monitor = &mut fork.monitor(&team.stop, &team.counts[place].0);
                    let cx = Context {
                        task,
                        program,
                        node,
                        pools,
                        monitor,
                    };
                    seat.run(Worker::new(cx, tree, place));
                    *work = monitor.work;
                };
                all_started &= std::thread::Builder::new().spawn_scoped(scope, run).is_ok();
            }
            team.watch(cx.monitor);
        });
        // The monitor goes on with the count of this tree, whose budgets go by it.
        self.reviews.helpers += works[1..].iter().map(|work| work - due).sum::<u64>();
        cx.monitor.work = works[0];
        team.lock().exchange.hand_back(cx, self);
        cx.monitor.poll().map(|()| all_started)
    }
}
