//! `inline-lp-cbc`, which stands in for CBC under PuLP, Pyomo and good_lp.

mod job;
mod log;
mod point;
mod solution;
mod verdict;
mod vocabulary;

use std::ffi::OsString;
use std::io::{BufWriter, Write};
use std::ops::ControlFlow;
use std::path::Path;

use lp_core::__cli::{printable, read_solution, replace_file};
use lp_core::{Model, Options, ReadOptions, Sense, Solution, SolveError};

use crate::console;
use crate::exit::{self, Exit, Failure};
use crate::input::read_model;
use crate::watch::{Watch, describe_solve};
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
    let model = load(job)?;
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
    drop(watch);
    if !job.is_quiet {
        console::print(|out| log::result(out, &result, verdict))?;
    }
    let print = |out: &mut dyn Write| {
        solution::write(out, &model, verdict, point.as_ref(), job.prints_rows)
    };
    for path in &job.solution_files {
        deliver(path, print)?;
    }
    Ok(())
}

/// The model, with the sense and the integrality that the job asks for.
fn load(job: &Job) -> Result<Model, Failure> {
    let missing = || {
        Failure::new(
            Exit::BadInput,
            "no model was given: name it first, or after -import",
        )
    };
    let (mut model, warnings) = read_model(
        job.model.as_ref().ok_or_else(missing)?,
        &ReadOptions::default(),
    )?;
    console::warn_of(warnings);
    match job.sense.filter(|&sense| sense != model.sense()) {
        Some(Sense::Maximize) => model.maximize(model.objective()),
        Some(_) => model.minimize(model.objective()),
        None => {}
    }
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
    match job.start.as_ref().map(|path| read_solution(path, model)) {
        Some(Ok((start, warnings))) => {
            console::warn_of(warnings);
            options = options.start(start);
        }
        Some(Err(error)) => {
            console::remark("warning", format_args!("the start is ignored: {error}"))
        }
        None => {}
    }
    let mut is_close = false;
    let result = model.solve_watching(&watch.attach(options, describe_solve), |progress| {
        if let (Some(best), Some(bound)) = (progress.best, progress.bound) {
            is_close |= job.absolute_gap > 0.0 && (best - bound).abs() <= job.absolute_gap;
        }
        match is_close {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    });
    match result {
        Err(SolveError::InvalidModel(mistake)) => Err(mistake.into()),
        result => {
            let verdict = Verdict::of(&result, is_close);
            Ok((result, verdict))
        }
    }
}

fn deliver(
    path: &Path,
    print: impl Fn(&mut dyn Write) -> std::io::Result<()>,
) -> Result<(), Failure> {
    if path.as_os_str() == "stdout" {
        return console::print(|out| print(out)).map(drop);
    }
    let written = replace_file(path, |file| {
        let mut out = BufWriter::new(file);
        print(&mut out)?;
        out.flush()
    });
    written.map_err(|error| Failure::about(Exit::Other, path, error))
}
