//! Peak memory on the large problems, with each solve in a process of its own.
//!
//! The figure is the peak resident size from the moment the solver holds its own copy of the
//! model, and nothing else does, to the end of the solve. It comes from Linux's /proc.

use std::process::{Command, Stdio};

use crate::instance::{Instance, listed};
use crate::report::{Table, figure, targets};
use crate::settings::Settings;
use crate::solvers::{CLP, HIGHS, HIGHS_WITHOUT_PRESOLVE, Solver, lineup};
use crate::{Result, generated};

/// Set in a child to `solver/problem`.
const TASK: &str = "INLINE_LP_BENCH_MEMORY_TASK";

pub fn run(settings: &Settings) -> Result<()> {
    let mut solvers = lineup(settings);
    solvers.retain(|solver| ![CLP, HIGHS_WITHOUT_PRESOLVE].contains(&solver.name));
    let mut problems: Vec<String> = (listed(settings, "large")?.into_iter())
        .map(|listing| listing.name)
        .collect();
    problems.extend(generated::PROBLEMS.map(|(name, _)| name.to_owned()));
    problems.retain(|name| settings.wants_problem(name));

    let mut headings = vec!["Problem".to_owned()];
    headings.extend(solvers.iter().map(|solver| format!("{} (MB)", solver.name)));
    headings.push("Our ratio to HiGHS".to_owned());
    let table = Table::new(&headings);
    let highs = solvers.iter().position(|solver| solver.name == HIGHS);
    let mut ratios = Vec::new();
    for problem in problems {
        let peaks = solvers.iter().map(|solver| in_child(solver, &problem));
        let peaks: Vec<Option<f64>> = peaks.collect::<Result<_>>()?;
        let theirs = highs.and_then(|place| peaks[place]);
        let ratio = theirs.map(|theirs| peaks[0].unwrap_or(f64::INFINITY) / theirs);
        let mut cells = vec![problem];
        cells.extend(peaks.into_iter().chain([ratio]).map(figure));
        table.row(&cells);
        ratios.extend(ratio);
    }
    let worst = ratios.into_iter().reduce(f64::max);
    targets(&[("Worst problem against HiGHS", worst, 1.0)]);
    Ok(())
}

/// The peak in megabytes, unless the solver found no right answer.
fn in_child(solver: &Solver, problem: &str) -> Result<Option<f64>> {
    let output = Command::new(std::env::current_exe()?)
        .args(std::env::args_os().skip(1))
        .env(TASK, format!("{}/{problem}", solver.name))
        .stderr(Stdio::inherit())
        .output()?;
    Ok(String::from_utf8(output.stdout)?.trim().parse().ok())
}

/// If this process is such a child, does its task and prints the peak.
pub fn serve_parent(settings: &Settings) -> Option<Result<()>> {
    let task = std::env::var(TASK).ok()?;
    let (solver, problem) = task.split_once('/')?;
    let solver = lineup(settings).into_iter().find(|s| s.name == solver)?;
    Some(measure(solver, problem, settings))
}

fn measure(solver: Solver, problem: &str, settings: &Settings) -> Result<()> {
    let solve = (solver.load)(&load(problem, settings)?, settings);
    forget_peak()?;
    let attempt = solve();
    let peak = peak_megabytes()?;
    if let Ok(answer) = attempt
        && load(problem, settings)?.check(answer).is_ok()
    {
        println!("{peak}");
    }
    Ok(())
}

fn load(problem: &str, settings: &Settings) -> Result<Instance> {
    if let Some((_, make)) = generated::PROBLEMS
        .iter()
        .find(|(name, _)| *name == problem)
    {
        return generated::instance(&make(), settings);
    }
    let listings = listed(settings, "large")?;
    let listing = listings.iter().find(|listing| listing.name == problem);
    Instance::read(listing.ok_or("no such problem")?)
}

/// Hands freed memory back to the system, and starts the peak again from what is still in use.
pub fn forget_peak() -> Result<()> {
    #[cfg(target_env = "gnu")]
    // SAFETY: it releases only memory that the allocator holds free.
    unsafe {
        libc::malloc_trim(0);
    }
    Ok(std::fs::write("/proc/self/clear_refs", "5")?)
}

pub fn peak_megabytes() -> Result<f64> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes = line.and_then(|line| line.split_whitespace().next());
    Ok(kibibytes.ok_or("no VmHWM in /proc")?.parse::<f64>()? * 1024.0 / 1e6)
}
