//! Running the command.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

pub(crate) const SHOP: &str = "\
Maximize
 45 chairs + 80 tables
Subject To
 wood: 5 chairs + 20 tables <= 400
 spare: chairs + tables >= -inf
 labour: 10 chairs + 15 tables <= 450
End
";

pub(crate) struct Ran {
    pub(crate) code: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Ran {
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).expect(&self.err)
    }
}

pub(crate) fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases")
}

/// Starts the command in the folder of cases. It has yet to be given its input.
pub(crate) fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_inline-lp"));
    command.args(arguments);
    spawn(command)
}

pub(crate) fn spawn(mut command: Command) -> Child {
    command
        .current_dir(cases())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

pub(crate) fn feed(child: &mut Child, input: &str) {
    // A command that refuses its arguments never reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
}

pub(crate) fn finish(child: Child) -> Ran {
    let output = child.wait_with_output().unwrap();
    Ran {
        code: output.status.code().expect("no signal ends it"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

pub(crate) fn run(arguments: &[&str], input: &str) -> Ran {
    let mut child = start(arguments);
    feed(&mut child, input);
    finish(child)
}

/// Runs the command with no one reading its output.
pub(crate) fn run_unread(arguments: &[&str], input: &str) -> Ran {
    let mut child = start(arguments);
    drop(child.stdout.take());
    feed(&mut child, input);
    finish(child)
}

/// A path in the build's own folder, with no file there.
pub(crate) fn scratch(name: &str) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if path.exists() {
        fs::remove_file(&path).unwrap();
    }
    path.into_os_string().into_string().unwrap()
}

/// An empty folder in the build's own.
pub(crate) fn scratch_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir(&folder).unwrap();
    folder
}

/// Presses Ctrl-C for the command.
#[cfg(target_os = "linux")]
pub(crate) fn interrupt(child: &Child) {
    signal(child, "INT");
}

#[cfg(target_os = "linux")]
pub(crate) fn signal(child: &Child, name: &str) {
    let script = format!("kill -{name} {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &script])
            .status()
            .unwrap()
            .success()
    );
}

#[track_caller]
pub(crate) fn assert_near(found: &Value, expected: f64) {
    let found = found.as_f64().expect("a number");
    assert!(
        (found - expected).abs() <= 1e-9 * expected.abs().max(1.0),
        "{found} is not {expected}"
    );
}

/// A fixed stream of numbers, each below the argument.
fn numbers() -> impl FnMut(usize) -> usize {
    let mut state = 1_u64;
    move |below: usize| {
        state = state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (state >> 33) as usize % below
    }
}

/// The values of `x0`, `x1`, … at which [`market_split`] reaches its optimum of 0.
pub(crate) fn planted() -> impl Iterator<Item = u64> {
    (0..60).map(|index| u64::from(index * index % 7 < 2))
}

/// Six equations in 60 binaries, whose misses are minimised. Any choice is feasible and the bound
/// is 0 from the start, but no search finds the planted optimum in reasonable time.
pub(crate) fn market_split() -> String {
    let (mut next, mut misses, mut rows) = (numbers(), String::new(), String::new());
    for row in 0..6 {
        let mut total = 0;
        for (index, value) in planted().enumerate() {
            let weight = 1 + next(99) as u64;
            total += weight * value;
            rows += &format!(" + {weight} x{index}");
        }
        rows += &format!(" - over{row} + under{row} = {total}\n");
        misses += &format!(" + over{row} + under{row}");
    }
    let names: String = (0..planted().count())
        .map(|index| format!(" x{index}"))
        .collect();
    format!("min\n{misses}\nst\n{rows}binary\n{names}\nend\n")
}

/// A feasible model with no structure for presolve to use, whose solve takes many iterations.
pub(crate) fn tangle(size: usize) -> String {
    let mut next = numbers();
    let mut text = String::from("max\n");
    for column in 0..size {
        text += &format!(" + {} x{column}\n", 50 + next(50));
    }
    text += "st\n";
    for row in 0..size {
        for _ in 0..8 {
            text += &format!(" + {} x{}", 1 + next(9), next(size));
        }
        text += &format!(" + x{row} <= {}\n", 50 + next(50));
    }
    text + "end\n"
}

/// Doing nothing is feasible. What the trade gains depends on digits that an `f64` has lost.
pub(crate) const UNRESOLVED: &str = "min\n sold - bought + 0 trade\nst\n\
    sold - 12345678901234568 trade >= 0\n bought - 12345678901234572 trade <= 0\n\
    binary\n trade\nend\n";
