//! What each family of methods is worth: our search with that family switched off.

use lp_core::__cli::search_features;

use super::child::Task;
use super::comparison::{HARD_SECONDS, mean_percent_from_best};
use super::judge::{Record, Verdict};
use super::program::{Listing, listed};
use super::{SECONDS, count, each, shifted_mean};
use crate::Result;
use crate::report::{Table, figure};
use crate::settings::Settings;
use crate::solvers::OURS;

/// By the time to solve.
pub fn solvable(settings: &Settings) -> Result<()> {
    let task = Task::new(OURS.name, "mip", settings.seconds_or(SECONDS));
    compare(settings, task, "Shifted mean (s)", |_, records| {
        shifted_mean(records, task.seconds)
    })
}

/// By the best point at the time limit.
pub fn hard(settings: &Settings) -> Result<()> {
    let task = Task::new(OURS.name, "mip-hard", settings.seconds_or(HARD_SECONDS));
    compare(settings, task, "Mean distance (%)", |listings, records| {
        Some(mean_percent_from_best(listings, records))
    })
}

/// Prints the `score` with nothing switched off, and then without each family. It is given the
/// records of all problems under one seed, then under the next.
fn compare(
    settings: &Settings,
    usual: Task<'_>,
    heading: &str,
    score: impl Fn(&[Listing], &[Record]) -> Option<f64>,
) -> Result<()> {
    let (families, listings) = (families(settings)?, listed(settings, usual.folder)?);
    let runs: Vec<(u64, &Listing)> = (0..settings.seeds)
        .flat_map(|seed| listings.iter().map(move |listing| (seed, listing)))
        .collect();
    let trials: Vec<&str> = [""].into_iter().chain(families).collect();
    // The trials take turns on each problem, so that a slow spell of the machine falls on all alike.
    let work = |&(seed, listing): &(u64, &Listing)| -> std::io::Result<Vec<Record>> {
        let run = |&without: &&str| {
            Task {
                seed,
                without,
                ..usual
            }
            .run(listing)
        };
        trials.iter().map(run).collect()
    };
    let by_run = each(settings, &runs, work, |_, _| {})?;
    let table = Table::new(&["Switched off", "Solved", "Wrong", heading, "Ratio"]);
    let mut with_all = None;
    for (place, without) in trials.into_iter().enumerate() {
        let records: Vec<Record> = by_run.iter().map(|records| records[place]).collect();
        let mean = score(&listings, &records);
        with_all = with_all.or(mean);
        let name = if without.is_empty() {
            "nothing"
        } else {
            without
        };
        table.row(&[
            name.to_owned(),
            count(&records, Verdict::Solved).to_string(),
            count(&records, Verdict::Wrong).to_string(),
            figure(mean),
            figure(mean.zip(with_all).map(|(mean, with_all)| mean / with_all)),
        ]);
    }
    println!();
    Ok(())
}

/// Those that the command line names, or else all.
fn families(settings: &Settings) -> Result<Vec<&str>> {
    let known: Vec<&str> = search_features().collect();
    let named: Vec<&str> = settings.families.iter().map(String::as_str).collect();
    match named.iter().find(|name| !known.contains(name)) {
        Some(name) => Err(format!("no family is called `{name}`; there are {known:?}").into()),
        None => Ok(if named.is_empty() { known } else { named }),
    }
}
