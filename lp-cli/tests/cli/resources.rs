//! Ctrl-C and a shortage of memory leave a message and no stray file.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::Command;
use std::time::Duration;

use crate::support::*;

/// A model of this many tiny rows.
fn short_rows(count: usize) -> String {
    format!("min\n x\nst\n{}end\n", "x>1\n".repeat(count))
}

#[test]
fn ctrl_c_during_convert_leaves_only_the_old_file() {
    let folder = scratch_folder("interrupted");
    let target = folder.join("model.lp.gz");
    fs::write(&target, "old").unwrap();
    let mut child = start(&["convert", "-", target.to_str().unwrap()]);
    feed(&mut child, &short_rows(1_000_000));
    while fs::read_dir(&folder).unwrap().count() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    interrupt(&child);
    assert_eq!(finish(child).code, 130);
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
