//! The log on standard output. Pyomo takes sizes, bounds and counts from it, and finds each by the
//! exact words that CBC prints around it.

use std::ffi::OsString;
use std::io::{self, Write};

use lp_core::__cli::printable;
use lp_core::{Model, Sense, Solution, SolveError, Variable};

use super::solution::{NO_OBJECTIVE, exact};
use super::verdict::Verdict;
use crate::exit;

pub(super) const HELP: &str = "\
Usage: inline-lp-cbc MODEL [FLAG...] -solve -solution FILE

Solves an MPS or LP file, with the flags and the solution file of CBC.

  -import FILE            the model, if it is not the first word
  -max, -min              override the model's sense
  -solve                  solve the model
  -initialSolve           solve it without integrality; also -primalSimplex, -dualSimplex
  -seconds S, -maxNodes N, -maxIterations N
                          limits
  -ratioGap G, -allowableGap G
                          stop within this relative or absolute gap
  -threads N, -randomSeed N, -presolve off, -scaling off, -primalTolerance T, -dualTolerance T
  -mipstart FILE          start from these values
  -printingOptions all    list the rows and their duals too
  -solution FILE          write the answer
  -logLevel 0             print less

A flag that only tunes CBC is ignored with a note. Any other flag is an error.";

/// Pyomo takes the first version that it finds for CBC's, and adapts to it.
pub(super) fn banner(out: &mut impl Write, arguments: &[OsString]) -> io::Result<()> {
    let version = env!("CARGO_PKG_VERSION");
    writeln!(
        out,
        "The command line of CBC 2.10.8, answered by inline-lp {version}"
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
    writeln!(
        out,
        "Problem has {} rows, {} columns ({} with objective) and {} elements",
        model.constraints().len(),
        model.variables().len(),
        model.variables().filter(|&v| model.cost(v) != 0.0).count(),
        model.coefficients().count()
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
    let open_gap = exit::bound_and_gap(result)
        .filter(|&(bound, _)| verdict != Verdict::Optimal && bound.is_finite());
    if let Some((bound, _)) = open_gap {
        writeln!(
            out,
            "Cbc0005I Partial search - best objective {} (best possible {}), took {} iterations and {} nodes",
            exact(objective.unwrap_or(NO_OBJECTIVE)),
            exact(bound),
            stats.iterations,
            stats.nodes
        )?;
    }
    writeln!(out, "\nResult - {}\n", verdict.summary())?;
    if let Err(error) = result
        && verdict != Verdict::WithinGap
    {
        writeln!(out, "Reason:                   {error}")?;
    }
    if let Some(objective) = objective {
        writeln!(out, "Objective value:          {}", exact(objective))?;
    }
    if let Some((_, gap)) = open_gap.filter(|(_, gap)| gap.is_finite()) {
        writeln!(out, "Gap:                      {}", exact(gap))?;
    }
    writeln!(out, "Enumerated nodes:         {}", stats.nodes)?;
    writeln!(out, "Total iterations:         {}", stats.iterations)?;
    writeln!(
        out,
        "Time (Wallclock Seconds): {:.2}",
        stats.time.as_secs_f64()
    )
}
