//! `inline-lp compare`: the experiment of Dantzig's paper, on any files.

mod plot;
mod table;
mod tally;
mod trace;

use std::io::Write;
use std::path::{Path, PathBuf};

use lp_core::{Model, Options, Rule};
use lp_output::{printable, replace_file};

use crate::console;
use crate::exit::{Exit, Failure};
use crate::input::{Input, has_integers};
use crate::interrupt;
use crate::tuning::{Limits, rule_parser};
use table::Table;
use tally::Tally;
use trace::Trace;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// MPS or LP files, plain or gzipped, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Draw the objective and θ against iterations, for the first seed
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// The rules to run, with commas between. Ratios are to the first
    #[arg(
        long,
        alias = "rule",
        value_parser = rule_parser(),
        value_delimiter = ',',
        default_value = "dantzig,parametric-1988,parametric,steepest-edge"
    )]
    rules: Vec<Rule>,
    /// Average over this many seeds
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    seeds: u32,
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: Input,
}

impl Arguments {
    /// The options of one rule's run with its `nth` seed. The rule is all that differs between runs.
    fn options(&self, rule: Rule, nth: u32) -> Options {
        let options = self.limits.options().presolve(false).scaling(false);
        let options = options.partial_pricing(false).rule(rule);
        options.seed(self.seed.wrapping_add(nth.into()))
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    if let Some(path) = &arguments.plot {
        check_plot_name(path)?;
    }
    // Every file is read first, so that a bad one is not found after an hour of solving.
    let mut problems = Vec::new();
    for path in &arguments.files {
        let (model, warnings) = arguments.input.read(path)?;
        if has_integers(&model) {
            let cause = "the model has integer variables, and pivot rules are compared on continuous models: add --relax";
            return Err(Failure::about(Exit::BadInput, path, cause));
        }
        console::warn_of(warnings);
        problems.push((short_name(path), model));
    }
    let exit = tabulate(arguments, &problems)?;
    if let Some(path) = &arguments.plot {
        plot(arguments, &problems, path)?;
    }
    Ok(exit)
}

/// `--plot *.mps` would otherwise draw over the first model.
fn check_plot_name(path: &Path) -> Result<(), Failure> {
    if path
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("svg"))
    {
        return Ok(());
    }
    let cause = "the plot is SVG, so its name must end in .svg";
    Err(Failure::about(Exit::BadInput, path, cause))
}

fn tabulate(arguments: &Arguments, problems: &[(String, Model)]) -> Result<Exit, Failure> {
    let names = problems.iter().map(|(name, _)| name.as_str());
    let mut table = Table::new(&arguments.rules, names);
    let mut is_read = console::print(|out| table.heading(out))?;
    for (name, model) in problems {
        if !is_read {
            break;
        }
        // Rules take turns, so that a change in the machine's load falls on all alike.
        let mut tallies = vec![Tally::default(); arguments.rules.len()];
        for nth in 0..arguments.seeds {
            for (&rule, tally) in arguments.rules.iter().zip(&mut tallies) {
                let result = model.solve_with(&arguments.options(rule, nth));
                tally.add(&Tally::of(&result), 1.0 / f64::from(arguments.seeds));
                table.note(name, rule, &result);
            }
        }
        is_read = console::print(|out| table.row(out, name, model, &tallies))?;
    }
    console::print(|out| table.totals(out))?;
    Ok(table.exit())
}

fn plot(arguments: &Arguments, problems: &[(String, Model)], path: &Path) -> Result<(), Failure> {
    let traces = |model| {
        let trace = |&rule| Trace::record(model, rule, arguments.options(rule, 0));
        arguments.rules.iter().map(trace).collect()
    };
    let sheets: Vec<_> = problems
        .iter()
        .map(|(name, model)| (name.as_str(), traces(model)))
        .collect();
    let svg = plot::draw(&sheets).map_err(|error| Failure::about(Exit::Other, path, error))?;
    interrupt::catch();
    replace_file(path, |file| file.write_all(svg.as_bytes()))
        .map_err(|error| Failure::about(Exit::Other, path, error))
}

/// A file's name without its folder and the endings of its format.
fn short_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let endings = [".gz", ".mps", ".lp"].into_iter();
    printable(endings.fold(&*name, |name, ending| {
        name.strip_suffix(ending).unwrap_or(name)
    }))
}
