//! The `inline-lp` command: solves, converts and compares models in files.

fn main() -> std::process::ExitCode {
    lp_cli::inline_lp()
}
