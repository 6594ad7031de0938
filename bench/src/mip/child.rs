//! One solve in a process of its own, which measures its memory and contains its crashes.

use std::process::{Command, Stdio};
use std::time::Instant;

use super::judge::{Record, Verdict, judge};
use super::program::{Listing, Program, listed};
use super::solvers::{Setup, Solver, Status, lineup};
use crate::Result;
use crate::memory::{forget_peak, peak_megabytes};
use crate::perturbation::Pivots;
use crate::settings::Settings;

/// Set in a child to the fields of a [`Task`].
const TASK: &str = "INLINE_LP_BENCH_MIP_TASK";

/// A child that has run for this long past twice its limit is ended, and has failed.
const GRACE_SECONDS: f64 = 30.0;

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub solver: &'a str,
    pub folder: &'a str,
    pub seconds: f64,
    /// If it is not 0, it seeds our search and the order of the rows and columns.
    pub seed: u64,
    pub threads: usize,
    /// The family of methods that our search does without, or nothing.
    pub without: &'a str,
    /// If it is false, our search perturbs no costs, whatever the command line says.
    pub may_perturb: bool,
}

impl<'a> Task<'a> {
    pub fn new(solver: &'a str, folder: &'a str, seconds: f64) -> Self {
        Self {
            solver,
            folder,
            seconds,
            seed: 0,
            threads: 1,
            without: "",
            may_perturb: true,
        }
    }

    pub fn run(&self, listing: &Listing) -> std::io::Result<Record> {
        let Self {
            solver,
            folder,
            seconds,
            seed,
            threads,
            without,
            may_perturb,
        } = self;
        let task = format!(
            "{solver}/{folder}/{seconds}/{seed}/{threads}/{without}/{may_perturb}/{}",
            listing.name
        );
        let output = Command::new(std::env::current_exe()?)
            .args(std::env::args_os().skip(1))
            .env(TASK, task)
            .stderr(Stdio::inherit())
            .output()?;
        let text = String::from_utf8_lossy(&output.stdout);
        let last_line = text.lines().last().unwrap_or("");
        let numbers: Vec<f64> = last_line.split(' ').flat_map(str::parse).collect();
        let failure = [
            Verdict::Failed as u8 as f64,
            *seconds,
            *seconds,
            0.0,
            f64::INFINITY,
            f64::NAN,
            0.0,
            0.0,
        ];
        let [
            verdict,
            seconds,
            wall_seconds,
            nodes,
            objective,
            megabytes,
            all,
            parametric,
        ] = numbers.try_into().unwrap_or(failure);
        Ok(Record {
            verdict: Verdict::ALL[verdict as usize],
            seconds,
            wall_seconds,
            nodes: nodes as u64,
            pivots: Pivots {
                all: all as u64,
                parametric: parametric as u64,
            },
            objective,
            megabytes,
        })
    }
}

/// If this process is such a child, does its task and prints the record.
pub fn serve_parent(settings: &Settings) -> Option<Result<()>> {
    Some(serve(&std::env::var(TASK).ok()?, settings))
}

fn serve(text: &str, settings: &Settings) -> Result<()> {
    let fields: Vec<&str> = text.split('/').collect();
    let [
        solver,
        folder,
        seconds,
        seed,
        threads,
        without,
        may_perturb,
        name,
    ] = fields[..]
    else {
        return Err(format!("{TASK} is not a task").into());
    };
    let task = Task {
        seed: seed.parse()?,
        threads: threads.parse()?,
        without,
        may_perturb: may_perturb.parse()?,
        ..Task::new(solver, folder, seconds.parse()?)
    };
    // SAFETY: the call only sets a timer, whose signal ends this process.
    unsafe { libc::alarm((2.0 * task.seconds + GRACE_SECONDS) as u32) };
    let listing = listed(settings, folder)?
        .into_iter()
        .find(|l| l.name == name);
    let solver = lineup(settings).into_iter().find(|s| s.name == solver);
    let (solver, listing) = solver.zip(listing).ok_or("no such solver or problem")?;
    let Record {
        verdict,
        seconds,
        wall_seconds,
        nodes,
        pivots: Pivots { all, parametric },
        objective,
        megabytes,
    } = measure(&task, solver, &listing, settings)?;
    println!(
        "{} {seconds} {wall_seconds} {nodes} {objective} {megabytes} {all} {parametric}",
        verdict as u8
    );
    Ok(())
}

fn measure(
    task: &Task<'_>,
    solver: Solver,
    listing: &Listing,
    settings: &Settings,
) -> Result<Record> {
    let mut setup = Setup::new(settings, task.seconds);
    setup.options = setup.options.threads(task.threads);
    if task.seed != 0 {
        setup.options = setup.options.seed(task.seed);
    }
    if !task.may_perturb {
        setup.options = setup.options.perturbation(false);
    }
    if !task.without.is_empty() {
        setup.options =
            lp_core::__cli::without(setup.options, task.without).ok_or("no such family")?;
    }
    // It is read twice, so that only the solver's own copy counts towards the peak.
    let read = || {
        Program::read(&listing.path).map(|program| match task.seed {
            0 => program,
            seed => program.permuted(seed),
        })
    };
    let solve = (solver.load)(&read()?, &setup);
    forget_peak()?;
    let start = Instant::now();
    let claim = solve();
    let (wall_seconds, megabytes) = (start.elapsed().as_secs_f64(), peak_megabytes()?);
    let complaint = |fault: &str| format!("{} on {}: {fault}", solver.name, listing.name);
    let claim = claim.map_err(|fault| complaint(&fault))?;
    let (verdict, objective) = match judge(&read()?, listing.reference, &claim) {
        Ok(objective)
            if claim.status == Status::Stopped
                || claim.seconds > task.seconds * task.threads as f64 =>
        {
            (Verdict::Stopped, objective)
        }
        Ok(objective) => (Verdict::Solved, objective),
        Err(fault) => {
            eprintln!("{}", complaint(&fault));
            (Verdict::Wrong, f64::INFINITY)
        }
    };
    Ok(Record {
        verdict,
        seconds: claim.seconds,
        wall_seconds,
        nodes: claim.nodes,
        pivots: claim.pivots,
        objective,
        megabytes: if solver.is_linked {
            megabytes
        } else {
            f64::NAN
        },
    })
}
