//! The log on standard output. Pyomo, PuLP and linopy take sizes, bounds, counts and times from it,
//! and find each by the exact words that CBC prints around it.

use std::ffi::OsString;
use std::io::{self, Write};

use lp_core::{Model, Sense, Solution, SolveError, Variable};
use lp_output::printable;

use super::solution::{NO_OBJECTIVE, positional};
use super::verdict::Verdict;
use crate::exit;

pub(super) const HELP: &str = "\
Usage: inline-lp-cbc MODEL [FLAG...] -solve -solution FILE

Solves an MPS or LP file, with the flags and the solution file of CBC.

  -import FILE            the model, if it is not the first word
  -max, -min              override the model's sense
  -solve                  solve the model
  -initialSolve           solve it without integrality; also -primalSimplex, -dualSimplex
  -seconds S, -maxNodes N, -maxIterations N, -maxSolutions N
                          limits
  -ratioGap G, -allowableGap G
                          stop within this relative or absolute gap
  -threads N, -randomSeed N, -presolve off, -scaling off, -perturbation off
  -primalTolerance T, -dualTolerance T
  -mipstart FILE          start from these values
  -basisIn FILE           start from this MPS basis
  -basisOut FILE          write the last basis
  -printingOptions all    list the rows and their duals too
  -solution FILE          write the answer
  -logLevel 0             print less

A flag that only tunes CBC is ignored with a note. Any other flag is an error.";

/// Pyomo takes the first version that it finds for CBC's, and adapts to it. PuLP takes the word
/// after `Version:`.
pub(super) fn banner(out: &mut impl Write, arguments: &[OsString]) -> io::Result<()> {
    let version = env!("CARGO_PKG_VERSION");
    writeln!(
        out,
        "The command line of CBC, Version: 2.10.8 (answered by inline-lp {version})"
    )?;
    write!(out, "command line - inline-lp-cbc")?;
    for argument in arguments {
        write!(out, " {}", printable(&argument.to_string_lossy()))?;
    }
    writeln!(out)
}

pub(super) fn model(out: &mut impl Write, model: &Model) -> io::Result<()> {
    let integers = || model.variables().filter(|&v| model.is_integer(v));
    let is_binary = |v: &Variable| model.bounds(*v) == (0.0, 1.0);
    let (rows, columns) = (model.constraints().len(), model.variables().len());
    let costs = model.variables().filter(|&v| model.cost(v) != 0.0).count();
    let elements = model.coefficients().count();
    // PuLP reads the first form, and Pyomo the second.
    writeln!(
        out,
        "Problem MODEL has {rows} rows, {columns} columns and {elements} elements"
    )?;
    writeln!(
        out,
        "Problem has {rows} rows, {columns} columns ({costs} with objective) and {elements} elements"
    )?;
    let (whole, binary) = (integers().count(), integers().filter(is_binary).count());
    writeln!(
        out,
        "Original problem has {whole} integers ({binary} of which binary)"
    )?;
    if model.sense() == Sense::Maximize {
        writeln!(
            out,
            "Maximizing, which Pyomo knows by the words \
             \"CoinLpIO::readLp(): Maximization problem reformulated as minimization\""
        )?;
    }
    Ok(())
}

pub(super) fn result(
    out: &mut impl Write,
    result: &Result<Solution, SolveError>,
    verdict: Verdict,
) -> io::Result<()> {
    let (stats, objective) = (exit::stats(result), exit::objective(result));
    let (bound, gap) = exit::bound_and_gap(result).unzip();
    let seconds = stats.time.as_secs_f64();
    if let Some(bound) = bound {
        writeln!(
            out,
            "{}, took {} iterations and {} nodes ({seconds:.2} seconds)",
            standing(verdict, objective, bound),
            stats.iterations,
            stats.nodes
        )?;
    }
    writeln!(out, "\nResult - {}\n", verdict.summary())?;
    if let Err(error) = result
        && !matches!(verdict, Verdict::WithinGap | Verdict::EnoughPoints)
    {
        writeln!(out, "Reason:                   {error}")?;
    }
    match objective {
        Some(objective) => writeln!(out, "Objective value:          {}", positional(objective))?,
        // PuLP looks for these words anywhere. At the start of a line, Pyomo takes them for "infeasible".
        None => writeln!(out, "Note:                     No feasible solution found")?,
    }
    if let Some(gap) = gap.filter(|gap| verdict != Verdict::Optimal && gap.is_finite()) {
        writeln!(out, "Gap:                      {}", positional(gap))?;
    }
    writeln!(out, "Enumerated nodes:         {}", stats.nodes)?;
    writeln!(out, "Total iterations:         {}", stats.iterations)?;
    writeln!(out, "Time (Wallclock seconds): {seconds:.2}")?;
    writeln!(
        out,
        "\nTotal time (CPU seconds): {seconds:.2}   (Wallclock seconds): {seconds:.2}"
    )
}

/// The best objective and the bound at an optimum or a limit.
fn standing(verdict: Verdict, objective: Option<f64>, bound: f64) -> String {
    let best = objective.map_or(NO_OBJECTIVE.into(), positional);
    if verdict == Verdict::Optimal {
        format!("Cbc0001I Search completed - best objective {best}")
    } else if objective.is_none() && bound.is_infinite() {
        format!("Cbc0005I Partial search - best objective {best}")
    } else {
        // With no bound here, PuLP would take the objective for one.
        let bound = positional(bound);
        format!("Cbc0005I Partial search - best objective {best} (best possible {bound})")
    }
}
