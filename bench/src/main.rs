//! Times inline-lp against its peers, checks every answer and prints Markdown tables.
//!
//! ```text
//! cargo run --release --manifest-path bench/Cargo.toml --features highs -- --help
//! ```

mod arrays;
mod build;
mod comparison;
mod deadline;
mod generated;
mod instance;
mod memory;
mod mip;
mod perturbation;
mod published;
mod read;
mod report;
mod settings;
mod solvers;
mod soundness;
mod timing;
mod tiny;
mod warm;

use std::process::ExitCode;

use settings::Settings;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A name for the command line, a heading, and the function that prints the tables.
type Suite = (&'static str, &'static str, fn(&Settings) -> Result<()>);

const SUITES: &[Suite] = &[
    ("netlib", "Netlib", published::netlib),
    ("large", "Large problems", published::large),
    (
        "relaxations",
        "Relaxations of integer programs",
        published::relaxations,
    ),
    (
        "perturbation",
        "Netlib with and without perturbation",
        perturbation::netlib,
    ),
    ("generated", "Assignment and transportation", generated::run),
    ("tiny", "A tiny model, built and solved", tiny::run),
    ("warm", "Solving again after each change", warm::run),
    (
        "soundness",
        "Models that defeat floating point",
        soundness::run,
    ),
    ("deadline", "Stopping at a time limit", deadline::run),
    ("memory", "Peak memory", memory::run),
    ("read", "Reading MPS", read::run),
    ("build", "Building a model", build::run),
    ("compile", "Compiling a model", build::compile::run),
    ("mip", "Integer programs", mip::comparison::solvable),
    ("mip-hard", "Hard integer programs", mip::comparison::hard),
    (
        "mip-soundness",
        "Integer programs with awkward numbers",
        mip::soundness::run,
    ),
    ("mip-tiny", "Tiny integer programs", mip::tiny::run),
    (
        "mip-seeds",
        "Other seeds and orders",
        mip::variations::seeds,
    ),
    (
        "mip-perturbation",
        "Integer programs with and without perturbation",
        mip::variations::perturbation,
    ),
    ("mip-threads", "Two threads", mip::variations::threads),
    (
        "mip-features",
        "Methods switched off",
        mip::features::solvable,
    ),
    (
        "mip-hard-features",
        "The same on hard programs",
        mip::features::hard,
    ),
];

fn run() -> Result<()> {
    let Some(settings) = Settings::from_arguments()? else {
        println!("{}\nSuites (all, if none is named):", settings::USAGE);
        for (name, heading, _) in SUITES {
            println!("  {name:<19}{heading}");
        }
        return Ok(());
    };
    if let Some(result) = memory::serve_parent(&settings).or_else(|| mip::serve_parent(&settings)) {
        return result;
    }
    let known = |name: &&String| SUITES.iter().any(|suite| suite.0 == *name);
    if let Some(name) = settings.suites.iter().find(|name| !known(name)) {
        return Err(format!("no suite is called `{name}`; --help lists them").into());
    }
    for (name, heading, suite) in SUITES {
        if settings.suites.is_empty() || settings.suites.iter().any(|chosen| chosen == name) {
            println!("## {heading}\n");
            suite(&settings)?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
