//! The quicker of Clp's two simplex methods, run as a program. Its time is its own figure, which leaves out reading.

use std::path::Path;
use std::process::Command;

use super::{Answer, Attempt, Loaded, Point, TIMED_OUT};
use crate::instance::Instance;
use crate::settings::Settings;
use crate::timing::Run;

/// Clp prints hundredths of a second, so a shorter time than this says too little.
const SHORTEST_SECONDS: f64 = 0.03;

/// Added to a time limit, in case Clp counts reading the file against it.
const READING_SECONDS: f64 = 1.0;

pub fn is_installed() -> bool {
    Command::new("clp").arg("-quit").output().is_ok()
}

pub fn load(instance: &Instance, settings: &Settings) -> Loaded {
    let path = std::env::temp_dir().join(format!("inline-lp-bench-{}.mps", std::process::id()));
    let written = instance.model.write(&path);
    let limit = settings.time_limit.as_secs_f64();
    Box::new(move || {
        written.map_err(|error| error.to_string())?;
        let dual = solve(&path, "-dualsimplex", limit);
        // The primal method need only run for as long as it could still win.
        let seconds = dual.as_ref().map_or(limit, |dual| dual.run.seconds);
        let primal = solve(
            &path,
            "-primalsimplex",
            limit.min(seconds + READING_SECONDS),
        );
        std::fs::remove_file(&path).map_err(|error| error.to_string())?;
        let answer = match primal {
            Ok(primal) if primal.run.seconds < seconds => primal,
            _ => dual?,
        };
        if answer.run.seconds < SHORTEST_SECONDS {
            return Err(format!("under {}", SHORTEST_SECONDS * 1e3));
        }
        Ok(answer)
    })
}

fn solve(path: &Path, method: &str, limit: f64) -> Attempt {
    let mut command = Command::new("clp");
    command
        .arg(path)
        .args(["-seconds", &limit.to_string(), method]);
    let output = command.output().map_err(|error| error.to_string())?;
    answer(&String::from_utf8_lossy(&output.stdout))
}

/// Reads a line such as `Optimal objective -464.7531429 - 6 iterations time 0.002, Presolve 0.00`.
fn answer(log: &str) -> Attempt {
    let summary = log.lines().rfind(|line| line.contains(" iterations time "));
    let words: Vec<&str> = summary.unwrap_or("").split([' ', ',']).collect();
    let ["Optimal", _, objective, _, iterations, _, _, seconds, ..] = words[..] else {
        let stopped = words[0] == "Stopped";
        return Err(if stopped { TIMED_OUT } else { "failed" }.to_owned());
    };
    // The third decimal is always 2: it is a stray character in Clp's format string.
    let seconds = seconds.strip_suffix('2').unwrap_or(seconds);
    let (Ok(objective), Ok(seconds)) = (objective.parse(), seconds.parse()) else {
        return Err("failed".to_owned());
    };
    Ok(Answer {
        run: Run {
            seconds,
            iterations: iterations.parse().ok(),
        },
        point: Point::Objective(objective),
    })
}
