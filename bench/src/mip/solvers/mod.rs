//! The integer solvers behind one interface. Each holds its own model before the clock starts.

mod cbc;
#[cfg(feature = "highs")]
mod highs;
mod microlp;
pub mod ours;

use std::time::Duration;

use inline_lp::Options;

use super::GAP;
use super::program::Program;
use crate::perturbation::Pivots;
use crate::settings::Settings;
use crate::solvers::{MICROLP, OURS};

/// How far from a whole number a peer's integer may be: ten times what any of them promises.
const PEER_INTEGRALITY: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Optimal,
    Infeasible,
    /// At the time limit.
    Stopped,
}

/// What a solver says, not yet checked.
pub struct Claim {
    pub status: Status,
    pub point: Option<Vec<f64>>,
    /// How far the point's integers may be from whole numbers.
    pub integrality: f64,
    /// No point has a lower objective.
    pub bound: f64,
    pub nodes: u64,
    /// Only our own are counted.
    pub pivots: Pivots,
    /// Processor time.
    pub seconds: f64,
}

impl Claim {
    pub fn new(status: Status, seconds: f64) -> Self {
        Self {
            status,
            point: None,
            integrality: PEER_INTEGRALITY,
            bound: f64::NEG_INFINITY,
            nodes: 0,
            pivots: Pivots::default(),
            seconds,
        }
    }
}

pub struct Setup {
    pub limit: Duration,
    /// For our own solves.
    pub options: Options,
}

impl Setup {
    pub fn new(settings: &Settings, seconds: f64) -> Self {
        let limit = Duration::from_secs_f64(seconds);
        let options = settings.options.clone().gap(GAP).time_limit(limit);
        Self { limit, options }
    }
}

/// A claim, or a few words on why there is none.
pub type Attempt = Result<Claim, String>;

/// A solver that holds a model and has yet to solve it.
pub type Loaded = Box<dyn FnOnce() -> Attempt>;

#[derive(Clone, Copy)]
pub struct Solver {
    pub name: &'static str,
    pub load: fn(&Program, &Setup) -> Loaded,
    /// Whether it runs in this process.
    pub is_linked: bool,
}

/// Us, then every peer that is present and wanted.
pub fn lineup(settings: &Settings) -> Vec<Solver> {
    let mut solvers = Vec::new();
    let mut add = |name: &'static str, load: fn(&Program, &Setup) -> Loaded, is_linked: bool| {
        solvers.push(Solver {
            name,
            load,
            is_linked,
        });
    };
    add(OURS.name, ours::load, true);
    #[cfg(feature = "highs")]
    if settings.wants_peer("highs") {
        add(crate::solvers::HIGHS, highs::load, true);
    }
    if settings.wants_peer("cbc") && cbc::is_installed() {
        add("CBC", cbc::load, false);
    }
    if settings.wants_peer("microlp") {
        add(MICROLP, microlp::load, true);
    }
    solvers
}
