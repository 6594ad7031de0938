//! The code of this package's commands. It is a library only so that they can share it, and is no
//! public interface: depend on `inline-lp` for that.

mod cbc;
mod compare;
mod console;
mod convert;
mod exit;
mod input;
mod interrupt;
mod memory;
mod output;
mod solve;
mod solving;
mod tuning;
mod watch;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Solves linear and integer programs in MPS and CPLEX LP files.
#[derive(Parser)]
#[command(name = "inline-lp", version, after_help = exit::HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a model and print the verified answer
    #[command(after_help = exit::HELP)]
    Solve(solve::Arguments),
    /// Write a model in another format
    Convert(convert::Arguments),
    /// Compare the pivot rules on some models, with presolve and scaling off
    Compare(compare::Arguments),
}

/// Runs the `inline-lp` command.
pub fn inline_lp() -> ExitCode {
    memory::suit_limit();
    let outcome = match Arguments::parse().command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
    };
    ExitCode::from(exit::conclude(outcome) as u8)
}

/// Runs the `inline-lp-cbc` command.
pub fn inline_lp_cbc() -> ExitCode {
    memory::suit_limit();
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    ExitCode::from(exit::conclude(cbc::run(&arguments)) as u8)
}
