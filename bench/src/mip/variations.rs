//! Our search against itself: under other seeds, without perturbation, and on two threads.

use super::child::Task;
use super::judge::{Record, Verdict};
use super::program::{Listing, listed};
use super::{SECONDS, SHIFT_SECONDS, count, each, shifted_mean};
use crate::Result;
use crate::perturbation::{SETTINGS, Sheet, Trial};
use crate::report::{Table, figure, geometric_mean, targets};
use crate::settings::Settings;
use crate::solvers::OURS;

const SEEDS: [u64; 3] = [1, 2, 3];

/// Threads are measured on searches that take one thread longer than this.
const LONG_SECONDS: f64 = 2.0;
/// And more nodes than this.
const MANY_NODES: u64 = 1000;

fn usual(settings: &Settings) -> Task<'static> {
    Task::new(OURS.name, "mip", settings.seconds_or(SECONDS))
}

pub fn seeds(settings: &Settings) -> Result<()> {
    let usual = usual(settings);
    let line = |table: &Table, name: &str, cells: Vec<String>| {
        table.row(&[vec![name.to_owned()], cells].concat());
    };
    let headings = SEEDS.map(|seed| format!("Seed {seed} (s)"));
    let table = Table::new(&[&["Problem".to_owned()], &headings[..]].concat());
    let work = |listing: &Listing| -> std::io::Result<Vec<Record>> {
        SEEDS
            .iter()
            .map(|&seed| Task { seed, ..usual }.run(listing))
            .collect()
    };
    let records = each(
        settings,
        &listed(settings, "mip")?,
        work,
        |listing, records| {
            line(
                &table,
                &listing.name,
                records.iter().map(Record::time).collect(),
            );
        },
    )?;
    let by_seed = (0..SEEDS.len()).map(|place| records.iter().map(move |row| &row[place]));
    let solved = by_seed
        .clone()
        .map(|records| count(records, Verdict::Solved).to_string());
    line(&table, "Solved", solved.collect());
    let means = by_seed.map(|records| figure(shifted_mean(records, usual.seconds)));
    line(&table, "Shifted mean", means.collect());
    let total = |verdict: Verdict| Some(count(records.iter().flatten(), verdict) as f64);
    targets(&[
        ("Wrong answers", total(Verdict::Wrong), 0.0),
        ("Failures", total(Verdict::Failed), 0.0),
    ]);
    Ok(())
}

pub fn perturbation(settings: &Settings) -> Result<()> {
    let (usual, listings) = (usual(settings), listed(settings, "mip")?);
    let trial = |listing: &Listing, may_perturb: bool| -> std::io::Result<Trial> {
        let record = Task {
            may_perturb,
            ..usual
        }
        .run(listing)?;
        Ok(Trial {
            time: match record.verdict {
                Verdict::Solved => Ok(record.seconds),
                _ => Err(record.time()),
            },
            pivots: record.pivots,
        })
    };
    let work = |listing: &Listing| -> std::io::Result<[Trial; 2]> {
        let [on, off] = SETTINGS.map(|may_perturb| trial(listing, may_perturb));
        Ok([on?, off?])
    };
    let sheet = Sheet::new("s");
    let problems = each(settings, &listings, work, |listing, trials| {
        sheet.add(&listing.name, trials)
    })?;
    sheet.summarise(&problems, SHIFT_SECONDS);
    Ok(())
}

/// One problem at a time, whatever `--jobs` says, since wall time is what counts.
pub fn threads(settings: &Settings) -> Result<()> {
    let usual = usual(settings);
    let table = Table::new(&[
        "Problem, seed",
        "One thread (s)",
        "Nodes",
        "Two threads (s)",
        "Nodes",
        "Ratio",
    ]);
    let wall_time = |record: &Record| {
        Record {
            seconds: record.wall_seconds,
            ..*record
        }
        .time()
    };
    let (mut ratios, mut wrong) = (Vec::new(), 0);
    for listing in listed(settings, "mip")? {
        for seed in 0..settings.seeds {
            let task = Task { seed, ..usual };
            let one = task.run(&listing)?;
            let is_long = one.seconds > LONG_SECONDS && one.nodes > MANY_NODES;
            if one.verdict != Verdict::Solved || !is_long {
                continue;
            }
            let two = Task { threads: 2, ..task }.run(&listing)?;
            let ratio = match two.verdict {
                Verdict::Solved => two.wall_seconds / one.wall_seconds,
                _ => usual.seconds / one.wall_seconds,
            };
            table.row(&[
                format!("{}, {seed}", listing.name),
                wall_time(&one),
                one.nodes.to_string(),
                wall_time(&two),
                two.nodes.to_string(),
                figure(Some(ratio)),
            ]);
            ratios.push(ratio);
            wrong += count([&two], Verdict::Wrong);
        }
    }
    targets(&[
        ("Wrong answers", Some(wrong as f64), 0.0),
        (
            "Wall time against one thread",
            geometric_mean(ratios),
            0.667,
        ),
    ]);
    Ok(())
}
