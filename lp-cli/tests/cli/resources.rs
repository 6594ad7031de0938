//! Signals and a shortage of memory or disk leave a message, the best point and no stray file.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::{Child, Command};
use std::time::Duration;

use crate::support::*;

/// A model of this many tiny rows.
fn short_rows(count: usize) -> String {
    format!("min\n x\nst\n{}end\n", "x>1\n".repeat(count))
}

#[test]
fn ctrl_c_during_convert_leaves_only_the_old_file() {
    assert_convert_is_ended_by("INT", 130);
}

#[test]
fn termination_during_convert_leaves_only_the_old_file() {
    assert_convert_is_ended_by("TERM", 143);
}

fn assert_convert_is_ended_by(name: &str, code: i32) {
    let folder = scratch_folder(&format!("interrupted-{name}"));
    let target = folder.join("model.lp.gz");
    fs::write(&target, "old").unwrap();
    let mut child = start(&["convert", "-", target.to_str().unwrap()]);
    feed(&mut child, &short_rows(1_000_000));
    while fs::read_dir(&folder).unwrap().count() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    signal(&child, name);
    assert_eq!(finish(child).code, code);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(target).unwrap(), "old");
}

#[test]
fn running_out_of_memory_at_any_stage_is_an_error() {
    let source = scratch("short-rows.lp");
    fs::write(&source, short_rows(400_000)).unwrap();
    let folder = scratch_folder("starved");
    let mut codes = Vec::new();
    for mebibytes in (48..400).step_by(16) {
        let script = format!(
            "ulimit -v {}; exec \"$0\" convert \"$1\" model.mps",
            mebibytes << 10
        );
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_inline-lp"), &source]);
        let output = shell.current_dir(&folder).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        if output.status.success() {
            break;
        }
        assert!(
            message.starts_with("error: ") && message.contains("out of memory"),
            "{message}"
        );
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
        codes.push(output.status.code().expect("no signal ends it"));
    }
    codes.dedup();
    assert_eq!(
        codes,
        [2, 1],
        "reading fails first, and with more memory writing does"
    );
}

const SOLVE: &str = env!("CARGO_BIN_EXE_inline-lp");
const CBC: &str = env!("CARGO_BIN_EXE_inline-lp-cbc");

/// Starts a program from a shell that has first run `setup`.
fn start_after(setup: &str, words: &[&str]) -> Child {
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("{setup}; exec \"$@\""), "sh"])
        .args(words);
    spawn(shell)
}

/// Waits until a search on two threads is in its tree, by when it has a point.
fn await_workers(child: &mut Child) {
    // Beside the two, there are the first thread and those that wait for Ctrl-C and for a rescue.
    let tasks = format!("/proc/{}/task", child.id());
    while fs::read_dir(&tasks).unwrap().count() < 5 {
        assert!(child.try_wait().unwrap().is_none(), "it ended by itself");
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn termination_ends_a_search_at_its_best_point() {
    let (model, path) = (scratch("terminated.lp"), scratch("terminated.sol"));
    fs::write(&model, market_split()).unwrap();
    let solve = [
        SOLVE,
        "solve",
        &model,
        "--threads",
        "2",
        "--write-solution",
        &path,
    ];
    let cbc = [CBC, &model, "-threads", "2", "-solution", &path];
    for (words, name, code, heading) in [
        (&solve[..], "TERM", 5, "=obj= "),
        (&cbc, "TERM", 0, "Stopped on ctrl-c - objective"),
        (&solve, "HUP", 5, "=obj= "),
    ] {
        let mut child = start_after(":", words);
        await_workers(&mut child);
        signal(&child, name);
        signal(&child, "TERM");
        assert_eq!(finish(child).code, code);
        assert!(fs::read_to_string(&path).unwrap().starts_with(heading));
    }
}

#[test]
fn a_hangup_that_is_ignored_stops_nothing() {
    let words = [
        SOLVE,
        "solve",
        "-",
        "--json",
        "--threads",
        "2",
        "--node-limit",
        "20000",
    ];
    let mut child = start_after("trap '' HUP", &words);
    feed(&mut child, &market_split());
    await_workers(&mut child);
    signal(&child, "HUP");
    assert_eq!(finish(child).json()["limit"], "nodes");
}

#[test]
fn many_threads_make_do_with_little_address_space() {
    for threads in ["8", "256"] {
        let words = [
            SOLVE,
            "solve",
            "-",
            "--json",
            "--threads",
            threads,
            "--node-limit",
            "5000",
        ];
        let mut child = start_after("ulimit -v 300000", &words);
        feed(&mut child, &market_split());
        assert_eq!(finish(child).json()["limit"], "nodes");
    }
}

/// The search of this model needs far more memory than its first point does.
fn bulky_split() -> String {
    let rows: String = (0..10_000)
        .map(|row| format!(" y{row} + x{} + y{} <= 9\n", row % 60, row + 1))
        .collect();
    market_split().replace("binary", &format!("{rows}binary"))
}

/// Gives a program ever more memory, and returns its first run that gets as far as a point.
fn first_with_a_point(words: &[&str]) -> Ran {
    let mut runs = (32..400).step_by(4).map(|mebibytes: u32| {
        finish(start_after(
            &format!("ulimit -v {}", mebibytes << 10),
            words,
        ))
    });
    let has_none = |ran: &Ran| ran.err.starts_with("error: ") && ran.err.contains("out of memory");
    runs.find(|ran| !has_none(ran)).unwrap()
}

#[test]
fn running_out_of_memory_ends_a_search_at_its_best_point() {
    let (model, start) = (scratch("bulky.lp"), scratch("bulky.start"));
    fs::write(&model, bulky_split()).unwrap();
    fs::write(&start, "x0 1").unwrap();
    let path = scratch("bulky.sol");
    let solve = [
        SOLVE,
        "solve",
        &model,
        "--json",
        "--no-presolve",
        "--node-limit",
        "50",
    ];
    let files = ["--start", &start, "--write-solution", &path];
    let ran = first_with_a_point(&[&solve[..], &files].concat());
    let report = ran.json();
    assert!(ran.code == 5 && report["limit"] == "memory", "{}", ran.err);

    // The point that it wrote is feasible, or it would earn a warning.
    let again = run(
        &[
            "solve",
            &model,
            "--json",
            "--start",
            &path,
            "--node-limit",
            "0",
        ],
        "",
    );
    assert_eq!(again.err, "");
    assert_near(
        &again.json()["objective"],
        report["objective"].as_f64().unwrap(),
    );

    let cbc = [CBC, &model, "-presolve", "off", "-maxNodes", "50"];
    let ran = first_with_a_point(&[&cbc[..], &["-mips", &start, "-solu", &path]].concat());
    assert!(
        ran.code == 0 && ran.out.contains("Stopped on memory limit"),
        "{}",
        ran.err
    );
    let text = fs::read_to_string(path).unwrap();
    assert!(text.starts_with("Stopped on iterations - objective value "));
}

#[test]
fn a_point_that_cannot_be_written_is_not_lost() {
    let solve = |path: &str| run(&["solve", "-", "-q", "--write-solution", path], SHOP);
    let early = solve("/proc/best.sol");
    assert!((early.code, &*early.out) == (1, "") && early.err.contains("cannot be written"));
    let late = solve("/dev/full");
    assert!(late.code == 1 && late.out.contains("chairs") && late.err.contains("/dev/full: "));
}
