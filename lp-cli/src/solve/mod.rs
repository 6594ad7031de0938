//! `inline-lp solve`.

mod json;
mod point_files;
mod text;

use std::path::PathBuf;

use lp_core::{
    Basis, Conflict, Method, Model, Options, Rule, Sensitivity, Solution, SolveError, Stats,
};

use crate::exit::{self, Exit, Failure};
use crate::input::Input;
use crate::tuning::{self, Limits, method_parser, rule_parser};
use crate::watch::{Watch, describe_solve};
use crate::{console, interrupt, solving};
use point_files::PointFiles;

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
    /// Accept a point whose objective is within this fraction of the best possible: 0.01 is 1%
    #[arg(long, value_name = "G", default_value_t = 0.0, value_parser = tuning::gap, allow_negative_numbers = true, help_heading = "Integer search")]
    gap: f64,
    /// Stop the search after this many nodes
    #[arg(long, value_name = "N", value_parser = tuning::count::<u64>, allow_negative_numbers = true, help_heading = "Integer search")]
    node_limit: Option<u64>,
    /// Search with this many threads, or 0 for one on each core
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = tuning::count::<usize>, allow_negative_numbers = true, help_heading = "Integer search")]
    threads: usize,
    /// The simplex method to start with
    #[arg(long, default_value = "auto", value_parser = method_parser(), help_heading = "Method")]
    method: Method,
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
    /// Leave every stall of the dual method to the parametric rule
    #[arg(long, help_heading = "Method")]
    no_perturbation: bool,
    #[command(flatten)]
    files: PointFiles,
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
    /// Present at an optimum, if ranges were asked for.
    sensitivity: Option<Result<Sensitivity, SolveError>>,
    conflict: Option<Conflict>,
}

impl<'m> Answer<'m> {
    fn new(model: &'m Model, result: Result<Solution, SolveError>) -> Self {
        Self {
            model,
            stats: exit::stats(&result),
            result,
            sensitivity: None,
            conflict: None,
        }
    }

    fn ranges(&self) -> Option<&Sensitivity> {
        self.sensitivity.as_ref()?.as_ref().ok()
    }
}

impl Arguments {
    fn options(&self) -> Options {
        let mut options = self
            .limits
            .options()
            .method(self.method)
            .rule(self.rule)
            .seed(self.seed);
        options = options
            .presolve(!self.no_presolve)
            .scaling(!self.no_scaling)
            .perturbation(!self.no_perturbation);
        if let Some(limit) = self.node_limit {
            options = options.node_limit(limit);
        }
        options.gap(self.gap).threads(self.threads)
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    arguments.files.check(&arguments.file)?;
    let (model, warnings) = arguments.input.read(&arguments.file)?;
    if !arguments.quiet {
        console::warn_of(warnings);
    }
    let files = &arguments.files;
    let options = files.with_start(arguments.options(), &model, arguments.quiet)?;
    let basis = files.basis(&model, arguments.quiet)?;
    let watch = Watch::start(!arguments.quiet);
    let mut answer = answer(&model, options, basis.as_ref(), arguments, &watch)?;
    watch.clear();
    let written = files.write(&answer);
    drop(watch);
    if let (Ok(solution), true) = (&answer.result, arguments.sensitivity) {
        // Ranging has no point to return early.
        interrupt::allow_termination();
        answer.sensitivity = Some(model.sensitivity(solution));
    }
    print(answer, written, arguments)
}

/// Prints the answer, however the writing of its files went.
fn print(
    answer: Answer<'_>,
    written: Result<(), Failure>,
    arguments: &Arguments,
) -> Result<Exit, Failure> {
    // A point that did not reach its file would otherwise be lost.
    let is_short = arguments.quiet && written.is_ok();
    console::print(|out| match arguments.json {
        true => json::write(out, &answer),
        false => text::write(out, &answer, is_short),
    })?;
    written?;
    match answer.sensitivity {
        Some(Err(error)) => Err(Failure::new(
            Exit::Other,
            format!("no ranges could be given: {error}"),
        )),
        _ => Ok(exit::status(&answer.result).1),
    }
}

/// Solves the model, and narrows any conflict that is asked for.
fn answer<'m>(
    model: &'m Model,
    options: Options,
    basis: Option<&Basis>,
    arguments: &Arguments,
    watch: &Watch,
) -> Result<Answer<'m>, Failure> {
    let deliver = |limit: SolveError| {
        let answer = Answer::new(model, Err(limit));
        let written = arguments.files.write(&answer);
        print(answer, written, arguments)
    };
    let watched = watch.attach(options.clone(), describe_solve);
    let mut answer = Answer::new(
        model,
        solving::solve(model, watched, basis, |_, _| false, deliver),
    );
    match &answer.result {
        Err(SolveError::Infeasible(_)) if arguments.conflict => {
            let options = arguments.limits.after(answer.stats.time, options);
            let found =
                model.conflict_with(&watch.attach(options, |_| "narrowing the conflict".into()));
            watch.clear();
            answer.conflict = or_warn(found);
        }
        Err(SolveError::InvalidModel(mistake)) => return Err(mistake.clone().into()),
        _ => {}
    }
    Ok(answer)
}

/// A search for a conflict that fails leaves the verdict itself standing.
fn or_warn(found: Result<Option<Conflict>, SolveError>) -> Option<Conflict> {
    let cause = match found {
        Ok(Some(conflict)) => return Some(conflict),
        Ok(None) => "no subset of the model was shown to be infeasible".into(),
        Err(error) => error.to_string(),
    };
    console::remark(
        "warning",
        format_args!("no conflict could be given: {cause}"),
    );
    None
}
