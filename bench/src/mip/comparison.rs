//! Us beside our peers: time and memory on programs that can be solved, and the quality of the
//! best point on those that cannot.

use super::child::Task;
use super::judge::{Record, Verdict};
use super::program::{Listing, Reference, listed};
use super::solvers::{Solver, lineup};
use super::{SECONDS, count, each, shifted_mean};
use crate::Result;
use crate::report::{Table, figure, geometric_mean, targets};
use crate::settings::Settings;
use crate::solvers::{HIGHS, MICROLP, OURS};

/// The time limit on the hard set, unless the command line gives one.
pub const HARD_SECONDS: f64 = 10.0;

/// Time limits are on the wall clock, so a run whose wall time is this many times its processor
/// time cut its solvers short.
const BUSY: f64 = 1.2;

/// Each solver's record on each problem.
struct Results {
    solvers: Vec<Solver>,
    listings: Vec<Listing>,
    records: Vec<Vec<Record>>,
}

impl Results {
    fn measure(
        settings: &Settings,
        solvers: Vec<Solver>,
        (folder, limit): (&str, f64),
        show: impl Fn(&Listing, &Vec<Record>) + Sync,
    ) -> Result<Self> {
        let listings = listed(settings, folder)?;
        let work = |listing: &Listing| {
            let tasks = solvers
                .iter()
                .map(|solver| Task::new(solver.name, folder, limit));
            tasks.map(|task| task.run(listing)).collect()
        };
        let records = each(settings, &listings, work, show)?;
        let total = |time: fn(&Record) -> f64| records.iter().flatten().map(time).sum::<f64>();
        let load = total(|record| record.wall_seconds) / total(|record| record.seconds);
        if load > BUSY {
            println!("\nThe machine was busy: wall time was {load:.1} times processor time.");
        }
        Ok(Self {
            solvers,
            listings,
            records,
        })
    }

    /// A solver's records, if it took part.
    fn of(&self, name: &str, only_held_out: bool) -> Option<Vec<Record>> {
        let place = self.solvers.iter().position(|solver| solver.name == name)?;
        let rows = self.listings.iter().zip(&self.records);
        let rows = rows.filter(|(listing, _)| listing.is_held_out || !only_held_out);
        Some(rows.map(|(_, records)| records[place]).collect())
    }
}

pub fn solvable(settings: &Settings) -> Result<()> {
    let (solvers, limit) = (lineup(settings), settings.seconds_or(SECONDS));
    let weighed = solvers
        .iter()
        .take_while(|s| [OURS.name, HIGHS].contains(&s.name));
    let weighed = weighed.count();
    let mut headings = vec!["Problem (* held out)".to_owned()];
    headings.extend(solvers.iter().map(|solver| format!("{} (s)", solver.name)));
    headings.push("Our nodes".to_owned());
    headings.extend(
        solvers[..weighed]
            .iter()
            .map(|solver| format!("{} (MB)", solver.name)),
    );
    let table = Table::new(&headings);
    let results = Results::measure(settings, solvers, ("mip", limit), |listing, records| {
        let mark = if listing.is_held_out { " *" } else { "" };
        let mut cells = vec![format!("{}{mark}", listing.name)];
        cells.extend(records.iter().map(Record::time));
        cells.push(records[0].nodes.to_string());
        cells.extend(
            records[..weighed]
                .iter()
                .map(|record| figure(Some(record.megabytes))),
        );
        table.row(&cells);
    })?;
    summarise(&results, limit);
    compare_with_targets(&results, limit);
    Ok(())
}

fn summarise(results: &Results, limit: f64) {
    for (heading, only_held_out) in [("All problems", false), ("The held-out quarter", true)] {
        println!();
        let table = Table::new(&[heading, "Solved", "Failed", "Wrong", "Shifted mean (s)"]);
        for solver in &results.solvers {
            let records = results.of(solver.name, only_held_out).unwrap_or_default();
            table.row(&[
                solver.name.to_owned(),
                format!("{} of {}", count(&records, Verdict::Solved), records.len()),
                count(&records, Verdict::Failed).to_string(),
                count(&records, Verdict::Wrong).to_string(),
                figure(shifted_mean(&records, limit)),
            ]);
        }
    }
}

fn compare_with_targets(results: &Results, limit: f64) {
    let ours = results.of(OURS.name, false).unwrap_or_default();
    let time = |peer: &str, only_held_out: bool| {
        let mean = |name: &str| shifted_mean(&results.of(name, only_held_out)?, limit);
        Some(mean(OURS.name)? / mean(peer)?)
    };
    let solved = |peer: &str| {
        let theirs = count(&results.of(peer, false)?, Verdict::Solved);
        Some(theirs as f64 - count(&ours, Verdict::Solved) as f64)
    };
    let highs = results.of(HIGHS, false).unwrap_or_default();
    let peaks = ours
        .iter()
        .zip(&highs)
        .map(|(a, b)| a.megabytes / b.megabytes);
    let peaks = peaks.filter(|ratio| ratio.is_finite());
    targets(&[
        (
            "Wrong answers",
            Some(count(&ours, Verdict::Wrong) as f64),
            0.0,
        ),
        ("Time against HiGHS", time(HIGHS, false), 0.6),
        ("The same, held out", time(HIGHS, true), 0.6),
        ("Solved by HiGHS, less ours", solved(HIGHS), 0.0),
        ("Time against microlp", time(MICROLP, false), 1.0),
        ("Solved by microlp, less ours", solved(MICROLP), -1.0),
        (
            "Peak memory against HiGHS, mean",
            geometric_mean(peaks.clone()),
            1.0,
        ),
        ("The same, worst problem", peaks.reduce(f64::max), 1.0),
    ]);
}

pub fn hard(settings: &Settings) -> Result<()> {
    let (mut solvers, limit) = (lineup(settings), settings.seconds_or(HARD_SECONDS));
    solvers.retain(|solver| [OURS.name, HIGHS].contains(&solver.name));
    let mut headings = vec!["Distance from best known".to_owned()];
    headings.extend(solvers.iter().map(|solver| format!("{} (%)", solver.name)));
    let table = Table::new(&headings);
    let results = Results::measure(
        settings,
        solvers,
        ("mip-hard", limit),
        |listing, records| {
            let mut cells = vec![listing.name.clone()];
            cells.extend(records.iter().map(|record| match record.verdict {
                Verdict::Failed | Verdict::Wrong => record.time(),
                _ if record.objective.is_infinite() => "no point".to_owned(),
                _ => format!("{:.3}", percent_from_best(listing, record)),
            }));
            table.row(&cells);
        },
    )?;
    let mean = |name: &str| {
        Some(mean_percent_from_best(
            &results.listings,
            &results.of(name, false)?,
        ))
    };
    let (ours, highs) = (mean(OURS.name), mean(HIGHS));
    println!(
        "\nMean distance (%): {} for us, {} for HiGHS.",
        figure(ours),
        figure(highs)
    );
    let wrong = results
        .of(OURS.name, false)
        .map(|ours| count(&ours, Verdict::Wrong) as f64);
    targets(&[
        ("Wrong answers", wrong, 0.0),
        (
            "Our mean distance, less HiGHS's",
            ours.zip(highs).map(|(a, b)| a - b),
            0.0,
        ),
    ]);
    Ok(())
}

/// The `records` go through the `listings` once, or once for each seed.
pub fn mean_percent_from_best(listings: &[Listing], records: &[Record]) -> f64 {
    let pairs = listings.iter().cycle().zip(records);
    let percents = pairs.map(|(listing, record)| percent_from_best(listing, record));
    percents.sum::<f64>() / records.len() as f64
}

/// The primal gap of Berthold, *Measuring the impact of primal heuristics* (2013): the excess as a
/// share of the larger of the two values. It is 100 with no point, or one of the wrong sign.
fn percent_from_best(listing: &Listing, record: &Record) -> f64 {
    let (Reference::Optimal(best) | Reference::BestKnown(best)) = listing.reference else {
        return 0.0;
    };
    match record.objective {
        f64::INFINITY => 100.0,
        found if found < best || crate::arrays::agree(found, best) => 0.0,
        found => 100.0 * ((found - best) / found.abs().max(best.abs())).min(1.0),
    }
}
