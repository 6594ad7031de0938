//! `inline-lp-cbc`, which stands in for CBC under PuLP, Pyomo, linopy and good_lp.

mod job;
mod log;
mod point;
mod results;
mod solution;
mod verdict;
mod vocabulary;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;

use lp_core::{Model, Options, Progress, ReadError, ReadOptions, Solution, SolveError};
use lp_output::printable;

use crate::exit::{self, Exit, Failure};
use crate::input::{has_integers, read_with_sense};
use crate::watch::{Watch, describe_solve};
use crate::{console, solving};
use job::Job;
use point::Point;
use verdict::Verdict;

/// The values shown for an infeasible model may cost this many iterations beyond twice those that
/// proved it so.
const SPARE_ITERATIONS: u64 = 10_000;

/// Like CBC, it succeeds whenever it has a verdict, even one of infeasibility.
pub(crate) fn run(arguments: &[OsString]) -> Result<Exit, Failure> {
    console::print(|out| log::banner(out, arguments))?;
    let job = Job::parse(arguments)?;
    if job.wants_help {
        console::print(|out| writeln!(out, "\n{}", log::HELP))?;
    } else if job.solves() {
        answer(&job)?;
    }
    Ok(Exit::Success)
}

fn answer(job: &Job) -> Result<(), Failure> {
    for flag in &job.ignored {
        console::remark(
            "note",
            format_args!("-{} only tunes CBC, and is ignored", printable(flag)),
        );
    }
    let missing = "no model was given: name it first, or after -import";
    let file = job
        .model
        .as_ref()
        .ok_or_else(|| Failure::new(Exit::BadInput, missing))?;
    results::check(job, file)?;
    let model = load(job, file)?;
    if !job.is_quiet {
        console::print(|out| log::model(out, &model))?;
    }
    let watch = Watch::start(!job.is_quiet);
    let (result, verdict) = solve(job, &model, &watch)?;
    let stats = exit::stats(&result);
    let mut spare = Options::default().iteration_limit(SPARE_ITERATIONS + 2 * stats.iterations);
    if let Some(limit) = job.time_limit {
        spare = spare.time_limit(limit.saturating_sub(stats.time));
    }
    let point = Point::of(&model, &result, &watch.attach(spare, describe_solve));
    watch.clear();
    results::deliver(job, &model, &result, verdict, point.as_ref())
}

/// The model, with the sense and the integrality that the job asks for.
///
/// Like CBC, it passes over PuLP's comment on the sense: PuLP 3 also gives `-max`, and PuLP 4 has
/// negated the costs.
fn load(job: &Job, file: &Path) -> Result<Model, Failure> {
    let (model, warnings) = read_with_sense(file, ReadOptions::default(), job.sense)?;
    console::warn_of(warnings);
    Ok(if job.relaxes() {
        model.relaxed()
    } else {
        model
    })
}

fn solve(
    job: &Job,
    model: &Model,
    watch: &Watch,
) -> Result<(Result<Solution, SolveError>, Verdict), Failure> {
    let mut options = job.options.clone();
    if let Some(limit) = job.time_limit {
        options = options.time_limit(limit);
    }
    let start = job.start.as_ref().map(|path| model.read_solution(path));
    if let Some((start, warnings)) = or_warn("start", start) {
        console::warn_of(warnings);
        options = options.start(start);
    }
    let basis = or_warn(
        "basis",
        job.basis_in.as_ref().map(|path| model.read_basis(path)),
    );
    if basis.is_some() && has_integers(model) {
        console::remark(
            "note",
            "the basis is ignored, since the model has integer variables",
        );
    }
    let mut asked = None;
    let is_enough = |progress: &Progress, points: u64| {
        asked = asked.or_else(|| early_verdict(job, progress, points));
        asked.is_some()
    };
    let deliver = |limit: SolveError| {
        let result = Err(limit);
        let point = Point::of(model, &result, &Options::default());
        results::deliver(
            job,
            model,
            &result,
            Verdict::of(&result, None),
            point.as_ref(),
        )?;
        Ok(Exit::Success)
    };
    let options = watch.attach(options, describe_solve);
    match solving::solve(model, options, basis.as_ref(), is_enough, deliver) {
        Err(SolveError::InvalidModel(mistake)) => Err(mistake.into()),
        result => {
            let verdict = Verdict::of(&result, asked);
            Ok((result, verdict))
        }
    }
}

/// A file that only hastens the solve is done without if it cannot be read, as in CBC.
fn or_warn<T>(holds: &str, read: Option<Result<T, ReadError>>) -> Option<T> {
    let warn = |error: ReadError| {
        console::remark("warning", format_args!("the {holds} is ignored: {error}"));
    };
    read?.map_err(warn).ok()
}

/// The verdict of a stopping rule that the library does not have, if one is met.
fn early_verdict(job: &Job, progress: &Progress, points: u64) -> Option<Verdict> {
    let distance = (progress.best? - progress.bound.unwrap_or(f64::INFINITY)).abs();
    if job.absolute_gap > 0.0 && distance <= job.absolute_gap {
        Some(Verdict::WithinGap)
    } else {
        (points >= job.solution_limit?).then_some(Verdict::EnoughPoints)
    }
}
