//! The published collections: Netlib, the large problems, and relaxations of integer programs.

use crate::Result;
use crate::comparison::Comparison;
use crate::instance::{Instance, listed};
use crate::report::targets;
use crate::settings::Settings;
use crate::solvers::{CLP, HIGHS, HIGHS_WITHOUT_PRESOLVE, compare, lineup};

pub fn netlib(settings: &Settings) -> Result<()> {
    report(&solve_folder(settings, "netlib")?, 0.28);
    Ok(())
}

pub fn large(settings: &Settings) -> Result<()> {
    report(&solve_folder(settings, "large")?, 0.22);
    Ok(())
}

pub fn relaxations(settings: &Settings) -> Result<()> {
    report(&solve_folder(settings, "relaxations")?, 0.35);
    Ok(())
}

/// `mean` is the target for the geometric mean against HiGHS.
fn report(results: &Comparison, mean: f64) {
    targets(&[
        ("Geometric mean against HiGHS", results.mean(HIGHS), mean),
        ("Worst problem against HiGHS", results.worst(HIGHS), 1.5),
        ("Geometric mean against Clp", results.mean(CLP), 0.5),
        ("Problems unsolved", Some(results.unsolved() as f64), 0.0),
    ]);
}

fn solve_folder(settings: &Settings, folder: &str) -> Result<Comparison> {
    let listings = listed(settings, folder)?;
    let mut solvers = lineup(settings);
    solvers.retain(|solver| solver.name != HIGHS_WITHOUT_PRESOLVE);
    let mut results = Comparison::new(solvers.iter().map(|solver| solver.name).collect());
    for listing in &listings {
        let instance = Instance::read(listing)?;
        results.add(&listing.name, compare(&solvers, &instance, settings));
    }
    results.summarise();
    Ok(results)
}
