//! The search against enumeration and planted optima.

mod awkward;
mod cuts;
mod doubt;
mod enumeration;
mod generate;
mod heuristics;
mod numbers;
mod planted;
mod tree;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use super::domain::Cliques;
use super::driver::{restarts, root};
use super::margin::Margin;
use super::pools::{Incumbent, Pools, Pseudocosts};
use super::presolve::tests::program::{INF, Program};
use super::subproblem::{Context, Subproblem};
use super::task::Task;
use super::tree::Tree;
use super::{Feature, SearchResult, SearchStatus, Settings};
use crate::control::{Monitor, Options, Stats};

/// A program, with the best point for each feasible choice of its integers.
struct Case {
    program: Program,
    points: Vec<Vec<f64>>,
}

impl Case {
    fn new(program: Program) -> Self {
        let points = program.points();
        Self { program, points }
    }

    /// Infinite if there is no point.
    fn optimum(&self) -> f64 {
        let objectives = self
            .points
            .iter()
            .map(|point| self.program.objective(point));
        objectives.fold(INF, f64::min)
    }
}

const SEEDS: Range<u64> = 0..180;

/// One for each of `SEEDS`, shared by the tests since enumeration is most of their work.
fn case(seed: u64) -> &'static Case {
    static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
        SEEDS
            .map(|seed| Case::new(generate::any(1, seed)))
            .collect()
    });
    &CASES[seed as usize]
}

/// Tries every seed, and then names all that failed. `CASE=17 cargo test …` tries one.
fn for_each(seeds: Range<u64>, mut check: impl FnMut(u64)) {
    let only = std::env::var("CASE")
        .ok()
        .and_then(|seed| seed.parse::<u64>().ok());
    let seeds = seeds.filter(|&seed| only.is_none_or(|only| only == seed));
    let failed = seeds.filter(|&seed| catch_unwind(AssertUnwindSafe(|| check(seed))).is_err());
    let failed: Vec<u64> = failed.inspect(|seed| eprintln!("CASE={seed}")).collect();
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}

fn without(features: &[Feature]) -> Settings {
    features
        .iter()
        .fold(Settings::default(), |settings, &feature| {
            settings.without(feature)
        })
}

/// Leaves the work to the cuts and the tree.
fn bare() -> Settings {
    without(&[Feature::PlainSearch, Feature::Presolve, Feature::Heuristics])
}

/// Leaves it to the tree.
fn tree_only() -> Settings {
    bare().without(Feature::Cuts)
}

/// Plain branch and bound, which shares little with the methods under test.
fn plain() -> Settings {
    Settings {
        disabled: u32::MAX,
        ..Settings::default()
    }
}

/// Only one method, with those that it cannot run without.
fn alone(feature: Feature) -> Settings {
    use Feature::*;
    let needs: &[Feature] = match feature {
        Restarts => &[Presolve, ReducedCostFixing, Heuristics, Rounding],
        Components | PlainSearch => &[Presolve],
        Cuts | MirCuts | AggregationCuts => &[Cuts, AggregationCuts, MirCuts],
        CoverCuts | FlowCoverCuts => &[Cuts, AggregationCuts],
        GomoryCuts | ZeroHalfCuts => &[Cuts, MirCuts],
        Implications | CliqueCuts | ImpliedBoundCuts => &[Cuts, Implications],
        Heuristics | Mutation => &[Heuristics, Rounding],
        FeasibilityJump | Rounding | Diving | FeasibilityPump | Neighbourhoods => &[Heuristics],
        ConflictDriven => &[Heuristics, Learning],
        Presolve | WholeObjective | ReducedCostFixing | Learning | StrongBranching | Symmetry => {
            &[]
        }
    };
    Settings {
        disabled: !without(needs).without(feature).disabled,
        ..plain()
    }
}

/// The node limit turns a search that would not end into a failure.
fn options() -> Options {
    Options::default().node_limit(200_000)
}

fn search(program: &Program, settings: &Settings, options: &Options) -> (SearchResult, Stats) {
    let (problem, mut monitor) = (program.problem(), Monitor::new(options));
    let result = crate::solve::search(&problem, &program.integer, &[], settings, &mut monitor);
    (result, monitor.stats)
}

fn objective(result: &SearchResult) -> f64 {
    result.best.as_ref().map_or(INF, |best| best.objective)
}

fn is_near(found: f64, right: f64) -> bool {
    found == right || (found - right).abs() <= 1e-5 + 1e-8 * right.abs().min(1e9)
}

/// Requires a complete search, which ends at a feasible point with this objective and bound.
#[track_caller]
fn expect(
    program: &Program,
    optimum: f64,
    settings: &Settings,
    options: &Options,
) -> (SearchResult, Stats) {
    let (result, stats) = search(program, settings, options);
    let is_feasible = result.best.iter().all(|best| {
        program.is_feasible(&best.values) && is_near(program.objective(&best.values), optimum)
    });
    let (status, found, bound) = (result.status, objective(&result), result.bound);
    assert!(
        status == SearchStatus::Complete
            && is_feasible
            && is_near(found, optimum)
            && is_near(bound, optimum),
        "{status:?} at {found} with bound {bound}, not {optimum}, without {:?}",
        switched_off(settings),
    );
    (result, stats)
}

fn switched_off(settings: &Settings) -> Vec<&'static str> {
    let features = Feature::ALL
        .iter()
        .filter(|(feature, _)| !settings.allows(*feature));
    features.map(|&(_, name)| name).collect()
}

/// What `look` makes of a search that has solved its root, without presolve.
fn at_root<T>(program: &Program, settings: &Settings, look: impl FnOnce(&mut Context) -> T) -> T {
    let (problem, options) = (program.problem(), options());
    let task = Task {
        problem: &problem,
        integer: &program.integer,
        start: None,
        settings,
        referee: None,
        margin: Margin::new(&problem, &program.integer, 0.0),
        cutoff: INF,
        node_limit: 1,
        work_limit: u64::MAX,
        depth: 0,
    };
    let program = crate::mip::program::Program::unreduced(&problem, &program.integer).unwrap();
    let (incumbent, monitor) = (
        Incumbent::new(&task, &program, &[]),
        &mut Monitor::new(&options),
    );
    let cx = &mut Context {
        task: &task,
        program: &program,
        pools: &mut Pools::new(
            incumbent,
            Cliques::new(&[], program.columns()),
            Pseudocosts::new(program.columns()),
            0,
        ),
        node: &mut Subproblem::root(&task, &program, monitor),
        monitor,
    };
    let mut tree = Tree::new(cx, restarts::search);
    root::Root::default()
        .solve(cx, &mut tree, u64::MAX)
        .unwrap();
    look(cx)
}
