//! `inline-lp solve`.

mod json;
mod text;
mod watch;

use std::path::PathBuf;

use lp_core::{Conflict, Model, Rule, Sensitivity, Solution, SolveError, Stats};

use crate::console;
use crate::exit::{self, Exit, Failure};
use crate::input::Input;
use crate::tuning::{Limits, rule_parser};
use watch::{Watch, describe_solve};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// An MPS or LP file, plain or gzipped, or - for standard input
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Leave out the statistics, the table of values, progress and warnings
    #[arg(long, short)]
    quiet: bool,
    /// At an optimum, add the range of each cost and right-hand side that keeps its basis
    #[arg(long)]
    sensitivity: bool,
    /// If infeasible, add an irreducible set of constraints and bounds that cannot hold together
    #[arg(long)]
    conflict: bool,
    /// The rule that chooses the entering column
    #[arg(long, default_value_t, value_parser = rule_parser(), help_heading = "Method")]
    rule: Rule,
    /// The seed of the parametric rules' random numbers
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Method")]
    seed: u64,
    /// Solve the model without simplifying it first
    #[arg(long, help_heading = "Method")]
    no_presolve: bool,
    /// Leave rows and columns in their own units
    #[arg(long, help_heading = "Method")]
    no_scaling: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: Input,
}

/// Everything that was found out about a model.
struct Answer<'m> {
    model: &'m Model,
    result: Result<Solution, SolveError>,
    stats: Stats,
    sensitivity: Option<Sensitivity>,
    conflict: Option<Conflict>,
    /// Why an optimum lacks the ranges that were asked for.
    omission: Option<String>,
}

impl Answer<'_> {
    /// The objective at the optimum, or at a feasible point where a limit stopped the solve.
    fn objective(&self) -> Option<f64> {
        match &self.result {
            Ok(solution) => Some(solution.objective()),
            Err(SolveError::Limit(limit)) => limit.is_feasible().then(|| limit.objective()),
            Err(_) => None,
        }
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let (model, warnings) = arguments.input.read(&arguments.file)?;
    if !arguments.quiet {
        console::warn_of(warnings);
    }
    let answer = answer(&model, arguments)?;
    console::print(|out| match arguments.json {
        true => json::write(out, &answer),
        false => text::write(out, &answer, arguments.quiet),
    })?;
    match answer.omission {
        Some(message) => Err(Failure::new(Exit::Other, message)),
        None => Ok(exit::status(&answer.result).1),
    }
}

fn answer<'m>(model: &'m Model, arguments: &Arguments) -> Result<Answer<'m>, Failure> {
    let options = arguments
        .limits
        .options()
        .rule(arguments.rule)
        .seed(arguments.seed);
    let options = options
        .presolve(!arguments.no_presolve)
        .scaling(!arguments.no_scaling);
    let watch = Watch::start(!arguments.quiet);
    let result = model.solve_with(&watch.attach(options.clone(), describe_solve));
    let stats = exit::stats(&result);
    let (mut sensitivity, mut conflict) = (Ok(None), Ok(None));
    match &result {
        Ok(solution) if arguments.sensitivity => {
            // Ranging has no point to return early, so Ctrl-C ends the process.
            watch.finish();
            sensitivity = model.sensitivity(solution).map(Some)
        }
        Err(SolveError::Infeasible(_)) if arguments.conflict => {
            let options = arguments.limits.after(stats.time, options);
            conflict =
                model.conflict_with(&watch.attach(options, |_| "narrowing the conflict".into()));
        }
        Err(SolveError::InvalidModel(mistake)) => return Err(mistake.clone().into()),
        _ => {}
    }
    drop(watch);
    Ok(Answer {
        model,
        stats,
        result,
        omission: sensitivity
            .as_ref()
            .err()
            .map(|error| format!("no ranges could be given: {error}")),
        sensitivity: sensitivity.unwrap_or_default(),
        conflict: conflict.unwrap_or_else(|error| {
            console::remark(
                "warning",
                format_args!("no conflict could be given: {error}"),
            );
            None
        }),
    })
}
