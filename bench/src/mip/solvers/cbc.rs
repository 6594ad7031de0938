//! CBC, run as a program. Its time is its own figure, in hundredths of a second.

use std::path::Path;
use std::process::Command;

use super::{Attempt, Claim, Loaded, Setup, Status};
use crate::mip::GAP;
use crate::mip::program::Program;

pub fn is_installed() -> bool {
    Command::new("cbc").arg("-quit").output().is_ok()
}

pub fn load(program: &Program, setup: &Setup) -> Loaded {
    let path = std::env::temp_dir().join(format!("inline-lp-bench-{}.mps", std::process::id()));
    let written = program.to_model().write(&path);
    let (columns, limit) = (program.integer.len(), setup.limit.as_secs_f64());
    Box::new(move || {
        written.map_err(|error| error.to_string())?;
        let saved = path.with_extension("solution");
        let output = Command::new("cbc")
            .arg(&path)
            .args([
                "-ratioGap",
                &GAP.to_string(),
                "-seconds",
                &limit.to_string(),
            ])
            .args(["-solve", "-saveSolution"])
            .arg(&saved)
            .output();
        let point = read_point(&saved, columns);
        // CBC may have saved nothing.
        let _ = [path, saved].map(std::fs::remove_file);
        let output = output.map_err(|error| error.to_string())?;
        claim(&String::from_utf8_lossy(&output.stdout), point)
    })
}

/// The file has two 32-bit sizes, the objective, the rows' values and duals, and then the columns'.
fn read_point(path: &Path, columns: usize) -> Option<Vec<f64>> {
    let bytes = std::fs::read(path).ok()?;
    let rows = u32::from_ne_bytes(*bytes.first_chunk()?) as usize;
    let (numbers, _) = bytes.get(16 + 16 * rows..)?.as_chunks::<8>();
    Some(
        numbers
            .get(..columns)?
            .iter()
            .copied()
            .map(f64::from_ne_bytes)
            .collect(),
    )
}

fn claim(log: &str, point: Option<Vec<f64>>) -> Attempt {
    let number = |label: &str| -> Option<f64> {
        let (_, rest) = log.rsplit_once(label)?;
        rest.split_whitespace().next()?.parse().ok()
    };
    let seconds = number("Time (CPU seconds):").or(number("Total time (CPU seconds):"));
    let seconds = seconds.ok_or("it did not finish")?;
    let result = log.lines().rfind(|line| line.starts_with("Result - "));
    let status = match result.unwrap_or(log) {
        text if text.starts_with("Result - Optimal") => Status::Optimal,
        text if text.starts_with("Result - Stopped on time") => Status::Stopped,
        text if text.contains("infeasible") => Status::Infeasible,
        _ => return Err("it gave no result".to_owned()),
    };
    let has_point = status != Status::Infeasible && number("Objective value:").is_some();
    Ok(Claim {
        point: point.filter(|_| has_point),
        ..Claim::new(status, seconds)
    })
}
