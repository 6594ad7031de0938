//! An answer for a person to read.

use std::borrow::Cow;
use std::io::{self, Write};

use lp_core::{SolveError, Stats};
use lp_output::{Table, rounded};

use super::Answer;
use crate::console::percent;
use crate::exit;

pub(super) fn write(out: &mut impl Write, answer: &Answer<'_>, quiet: bool) -> io::Result<()> {
    let model = answer.model;
    writeln!(out, "status      {}", exit::status(&answer.result).0)?;
    if let Some(objective) = exit::objective(&answer.result) {
        writeln!(out, "objective   {}", rounded(objective))?;
    }
    let integers = model.variables().filter(|&v| model.is_integer(v)).count();
    if let Some((bound, gap)) = exit::bound_and_gap(&answer.result).filter(|_| integers > 0) {
        if bound.is_finite() {
            writeln!(out, "bound       {}", rounded(bound))?;
        }
        if gap.is_finite() {
            writeln!(out, "gap         {}", percent(gap))?;
        }
    }
    if let Err(error) = &answer.result {
        writeln!(out, "reason      {error}")?;
    }
    if !quiet {
        writeln!(
            out,
            "size        {}{}, {}, {}",
            counted(model.variables().len(), "variable"),
            if integers > 0 {
                format!(" ({integers} integer)")
            } else {
                String::new()
            },
            counted(model.constraints().len(), "constraint"),
            counted(model.coefficients().count(), "nonzero"),
        )?;
        if integers > 0 {
            writeln!(out, "nodes       {}", answer.stats.nodes)?;
        }
        work(out, &answer.stats)?;
        details(out, answer)?;
    }
    if let Some(sensitivity) = answer.ranges() {
        writeln!(out, "\n{sensitivity:#}")?;
    }
    if let Some(conflict) = &answer.conflict {
        writeln!(out, "\n{conflict}")?;
    }
    Ok(())
}

/// Leaves its last line open, since a table starts by ending it.
fn work(out: &mut impl Write, stats: &Stats) -> io::Result<()> {
    writeln!(
        out,
        "iterations  {} ({} in phase 1, {} blocked, longest stall {})",
        stats.iterations, stats.phase1_iterations, stats.blocked, stats.longest_stall
    )?;
    write!(out, "time        {:.2?}", stats.time)
}

/// The optimum, the point where the solve stopped, or the proof that there is no optimum.
fn details(out: &mut impl Write, answer: &Answer<'_>) -> io::Result<()> {
    let model = answer.model;
    if let Some(solution) = exit::solution(&answer.result) {
        // Its first line is the objective, which has been printed.
        let text = format!("{solution:#}");
        out.write_all(&text.as_bytes()[text.find('\n').unwrap_or(text.len())..])?;
    }
    match &answer.result {
        Err(SolveError::Limit(limit)) if limit.is_feasible() => {
            let row = |v| (model.variable_name(v), [limit.value(v)]);
            table(out, &["variable", "value"], model.variables().map(row))?;
        }
        Err(SolveError::Unbounded(proof)) => {
            let row = |v| (model.variable_name(v), [proof.value(v), proof.ray(v)]);
            let rows = model.variables().map(row).filter(|row| row.1 != [0.0; 2]);
            table(out, &["variable", "start", "ray"], rows)?;
        }
        Err(SolveError::Infeasible(proof)) if answer.conflict.is_none() => {
            if proof.has_certificate() {
                let row = |c| (model.constraint_name(c), [proof.multiplier(c)]);
                let rows = model.constraints().map(row).filter(|row| row.1 != [0.0]);
                table(out, &["constraint", "multiplier"], rows)?;
            }
            write!(
                out,
                "\n\n--conflict prints an irreducible cause as algebra."
            )?;
        }
        _ => {}
    }
    writeln!(out)
}

fn table<'m, const N: usize>(
    out: &mut impl Write,
    headings: &[&str],
    rows: impl Iterator<Item = (Cow<'m, str>, [f64; N])>,
) -> io::Result<()> {
    let (names, rows): (Vec<_>, Vec<_>) = rows.unzip();
    let columns: [Vec<f64>; N] = std::array::from_fn(|n| rows.iter().map(|row| row[n]).collect());
    let table = Table {
        headings,
        numbers: &columns.each_ref().map(Vec::as_slice),
        noise: None,
        name: &|line| Some(Cow::Borrowed(&names[line])),
    };
    write!(out, "{table:#}")
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
