//! Answers to small models that are built to defeat floating point, against exact arithmetic.
//!
//! If `NASTY_MODELS` names a folder, each model is written there with the truth in `truths.tsv`,
//! so that another solver can be held to the same.

#[path = "../../tests/solver/nasty/mod.rs"]
mod nasty;

use std::fmt::Write;
use std::path::PathBuf;

use crate::Result;
use crate::report::{Table, targets};
use crate::settings::Settings;
use nasty::{Case, FAMILIES, Mark};

/// Of each family, for each of `--runs`.
const MODELS_PER_RUN: u64 = 200;

/// The models that were wrong, `Numerical`, and without ranges.
#[derive(Clone, Copy, Default)]
struct Tally([u64; 3]);

impl Tally {
    fn add(&mut self, mark: &Mark) {
        match mark {
            Mark::Right => {}
            Mark::Wrong(_) => self.0[0] += 1,
            Mark::Numerical => self.0[1] += 1,
            Mark::NoRanges => self.0[2] += 1,
        }
    }
}

pub fn run(settings: &Settings) -> Result<()> {
    let folder = std::env::var_os("NASTY_MODELS").map(PathBuf::from);
    let counts = ["Wrong", "Numerical", "No ranges"].map(str::to_owned);
    let mut headings = vec!["Family".to_owned(), "Models".to_owned()];
    headings.extend(counts.clone());
    headings.extend(counts.map(|count| format!("{count}, padded")));
    let table = Table::new(&headings);
    let show = |name: &str, models: u64, tallies: [Tally; 2]| {
        let figures = [models].into_iter().chain(tallies.iter().flat_map(|t| t.0));
        let mut cells = vec![name.to_owned()];
        cells.extend(figures.map(|figure| figure.to_string()));
        table.row(&cells);
    };

    let each = MODELS_PER_RUN * u64::from(settings.runs);
    let (mut models, mut totals) = (0, [Tally::default(); 2]);
    let (mut truths, mut wrong) = (String::new(), String::new());
    for family in FAMILIES
        .iter()
        .filter(|family| settings.wants_problem(family.name))
    {
        let mut tallies = [Tally::default(); 2];
        for seed in 0..each {
            let (case, name) = (Case::new(family, seed), format!("{}-{seed}", family.name));
            if let Some(folder) = &folder {
                case.model.write(folder.join(format!("{name}.mps")))?;
                let accepted: Vec<String> = case.truths.iter().map(ToString::to_string).collect();
                writeln!(truths, "{name}\t{}", accepted.join("\t"))?;
            }
            let marks = [
                case.mark(&settings.options),
                case.padded().mark(&settings.options),
            ];
            for (size, mark) in marks.iter().enumerate() {
                tallies[size].add(mark);
                totals[size].add(mark);
                if let Mark::Wrong(how) = mark {
                    writeln!(wrong, "- {name}{}: {how}", ["", ", padded"][size])?;
                }
            }
        }
        show(family.name, each, tallies);
        models += each;
    }
    show("All", models, totals);
    let Tally([wrong_count, numerical, _]) = totals[0];
    targets(&[
        ("Wrong answers", Some(wrong_count as f64), 0.0),
        (
            "Numerical, in percent",
            Some(100.0 * numerical as f64 / models as f64),
            0.5,
        ),
    ]);
    println!("{wrong}");
    if let Some(folder) = folder {
        std::fs::write(folder.join("truths.tsv"), truths)?;
    }
    Ok(())
}
