//! The `inline-lp-cbc` command: inline-lp behind the command line of CBC.

fn main() -> std::process::ExitCode {
    lp_cli::inline_lp_cbc()
}
