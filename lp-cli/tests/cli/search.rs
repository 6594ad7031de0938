//! `inline-lp solve` on models with integer variables.

use std::fs;

use serde_json::{Value, json};

use crate::support::*;

fn solve(flags: &[&str], model: &str) -> Ran {
    run(&[&["solve", "-", "--json"], flags].concat(), model)
}

/// Solves `model` from a start with this text, in a scratch file of this name.
fn solve_from(name: &str, start: &str, flags: &[&str], model: &str) -> Ran {
    let path = scratch(name);
    fs::write(&path, start).unwrap();
    solve(&[&["--start", &path], flags].concat(), model)
}

const CRATES: &str = "max\n 5 big + 4 small\nst\n room: 6 big + 4 small <= 24\n \
                      lift: big + 2 small <= 6\ngeneral\n big small\nend";

#[test]
fn only_an_integer_model_reports_its_search() {
    let report = solve(&[], CRATES).json();
    assert_eq!(
        [&report["objective"], &report["gap"]],
        [&json!(20.0), &json!(0.0)]
    );
    assert_near(&report["bound"], 20.0);
    assert!(report["nodes"].is_u64() && report["variables"][0]["value"] == 4.0);
    let relaxed = solve(&["--relax"], CRATES).json();
    assert_near(&relaxed["objective"], 21.0);
    assert!(
        ["bound", "gap", "nodes"]
            .iter()
            .all(|key| relaxed.get(key).is_none())
    );
    let text = run(&["solve", "-"], CRATES).out;
    let summary = "status      optimal\nobjective   20\nbound       20\ngap         0%\nsize        2 variables (2 integer)";
    assert!(
        text.starts_with(summary) && text.contains("\nnodes "),
        "{text}"
    );
}

#[test]
fn every_method_and_thread_count_gives_the_optimum() {
    for flags in [
        ["--method", "primal"],
        ["--method", "dual"],
        ["--threads", "0"],
        ["--threads", "3"],
    ] {
        assert_near(&solve(&flags, CRATES).json()["objective"], 20.0);
    }
    let dual_iterations = |method| {
        let report = solve(&["--method", method], &tangle(50)).json();
        report["statistics"]["dual_iterations"].as_u64().unwrap()
    };
    assert!(dual_iterations("dual") > dual_iterations("primal"));
}

#[test]
fn a_node_limit_ends_with_the_best_point_and_a_wide_gap_accepts_it() {
    let ran = solve(&["--node-limit", "20"], &market_split());
    let report = ran.json();
    assert_eq!(
        (ran.code, &report["limit"], &report["feasible"]),
        (5, &json!("nodes"), &json!(true))
    );
    let number = |key: &str| report[key].as_f64().unwrap();
    assert!(
        number("nodes") <= 20.0 && number("bound") < number("objective") && number("gap") > 0.0
    );
    let ran = solve(&["--gap", "1.5", "--time-limit", "60"], &market_split());
    assert!(ran.code == 0 && ran.json()["gap"].as_f64().unwrap() > 0.0);
}

#[test]
fn a_certificate_is_given_only_if_there_is_one() {
    let odd = "min\n x\nst\n odd: 2 x - 2 y = 1\n easy: x + y <= 9\ngeneral\n x y\nend";
    let ran = solve(&[], odd);
    let report = ran.json();
    assert_eq!(
        (ran.code, report.get("farkas"), &report["bound"]),
        (3, None, &Value::Null)
    );
    assert!(!run(&["solve", "-"], odd).out.contains("multiplier"));
    let conflict = &solve(&["--conflict"], odd).json()["conflict"];
    assert_eq!(conflict["constraints"], serde_json::json!(["odd"]));
    assert!(solve(&[], &odd.replace("<= 9", "<= -9")).json()["farkas"].is_array());
}

#[test]
fn sensitivity_gives_ranges_for_an_integer_model_too() {
    let ran = solve(&["--sensitivity"], CRATES);
    assert!(
        ran.code == 0 && ran.json()["constraints"][0]["rhs_range"].is_array(),
        "{}",
        ran.err
    );
}

#[test]
fn a_written_solution_is_exact_and_serves_as_a_start() {
    let path = scratch("crates.sol");
    assert_eq!(solve(&["--write-solution", &path], CRATES).code, 0);
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        "=obj= 20\nbig 4\nsmall 0\n"
    );
    solve(&["--write-solution", &path], "min\n x\nst\n 3 x >= 1\nend");
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        "=obj= 0.3333333333333333\nx 0.3333333333333333\n"
    );

    let (path, model) = (scratch("split.sol.gz"), market_split());
    let first = solve(&["--node-limit", "20", "--write-solution", &path], &model);
    let second = solve(&["--node-limit", "1", "--start", &path], &model);
    let objective = |ran: &Ran| ran.json()["objective"].as_f64().unwrap();
    assert!(objective(&second) <= objective(&first) && second.err.is_empty());
}

#[test]
fn an_unresolved_search_still_gives_its_point() {
    let path = scratch("unresolved.sol");
    let ran = solve(&["--write-solution", &path], UNRESOLVED);
    let report = ran.json();
    assert_eq!((ran.code, &report["status"]), (1, &"numerical".into()));
    assert_eq!(report["objective"], 0.0);
    assert_eq!(report["variables"][2]["value"], 0.0);
    assert!(report["bound"].as_f64().unwrap() <= -4.0);
    assert_eq!(
        fs::read_to_string(path).unwrap(),
        "=obj= 0\nsold 0\nbought 0\ntrade 0\n"
    );
}

#[test]
fn a_start_is_read_as_other_solvers_write_it() {
    let model = market_split();
    let lines = |keep: u64, tail: &str| -> String {
        let kept = planted().enumerate().filter(|&(_, value)| value >= keep);
        kept.map(|(index, value)| format!("x{index} \t{value}{tail}\r\n"))
            .collect()
    };
    assert_ne!(
        solve(&["--node-limit", "1"], &model).json()["objective"],
        0.0
    );
    for start in [
        lines(0, ""),
        format!("=obj= 0\n{}", lines(1, "")),
        format!(
            "\u{feff}# Solution for model split\n# Objective value = 0\n{}",
            lines(0, ".0e+00")
        ),
        format!(
            "solution status: optimal solution found\nobjective value: 0\n{}",
            lines(1, "  (obj:0)")
        ),
    ] {
        let ran = solve_from("spelt.sol", &start, &["--node-limit", "1"], &model);
        assert_eq!(
            (&ran.json()["objective"], &*ran.err),
            (&json!(0.0), ""),
            "{start}"
        );
    }
}

#[test]
fn a_start_may_list_only_its_nonzero_integers() {
    let start = [
        "--start",
        "starts/start-nonzeros-only.soln",
        "--node-limit",
        "1",
    ];
    let model = fs::read_to_string(cases().join("starts/start-nonzeros-only.lp")).unwrap();
    assert_eq!(solve(&start, &model).json()["objective"], 32.0);
}

#[test]
fn a_bad_start_is_named_and_changes_no_answer() {
    for (start, words) in [
        (
            "big 1\nhuge 2\ntiny 3",
            "line 2: the model has no variable `huge`, so its value is ignored (and 1 more",
        ),
        ("big 4\nsmall 4", "break the constraint `room`"),
        (
            "big 1.5",
            "`big` cannot start at 1.5, which is not a whole number",
        ),
        ("big -1", "outside its bounds"),
        ("big 1\nbig 2", "a second value"),
        ("", "gives no variable a value"),
    ] {
        let ran = solve_from("bad.sol", start, &[], CRATES);
        assert!(ran.err.contains(words), "{}", ran.err);
        assert_eq!((ran.code, &ran.json()["objective"]), (0, &json!(20.0)));
    }
    assert!(
        solve_from("bad.sol", "chairs 1", &[], SHOP)
            .err
            .contains("no variable is an integer")
    );
    for (start, words) in [
        ("big 1,5", "comma"),
        ("big nan", "NaN"),
        ("big inf", "finite"),
        ("big,1", "a space"),
    ] {
        let ran = solve_from("bad.sol", start, &[], CRATES);
        assert!(
            ran.code == 2 && ran.err.contains("bad.sol, line 1: ") && ran.err.contains(words),
            "{}",
            ran.err
        );
    }
}

#[test]
fn no_file_is_lost_to_a_solution() {
    let path = scratch("precious.lp");
    fs::write(&path, CRATES).unwrap();
    assert_eq!(
        run(&["solve", &path, "--write-solution", &path], "").code,
        2
    );
    let ran = run(
        &["solve", "both-infeasible.lp", "--write-solution", &path],
        "",
    );
    assert!(ran.code == 3 && ran.err.contains("no solution to write"));
    assert_eq!(fs::read_to_string(path).unwrap(), CRATES);
}

#[test]
fn bad_values_are_refused_before_the_solve() {
    for (flag, value, words) in [
        ("--gap", "-0.1", "zero or more"),
        ("--gap", "nan", "a fraction"),
        ("--gap", "1%", "0.01 for 1%"),
        ("--node-limit", "-1", "a whole number"),
        ("--threads", "1.5", "a whole number"),
        ("--method", "barrier", "auto, primal, dual"),
        ("--start", "absent.sol", "absent.sol: "),
        ("--write-solution", "absent/best.sol", "does not exist"),
        ("--write-solution", ".", "a folder"),
        ("--write-solution", "-", "standard output"),
        ("--write-basis", "absent/last.bas", "does not exist"),
        ("--read-basis", "ranges.mps", "ranges.mps, line "),
        ("--maximize", "--minimize", "cannot be used with"),
    ] {
        let ran = solve(&[flag, value], CRATES);
        assert!(
            (ran.code, &*ran.out) == (2, "") && ran.err.contains(words),
            "{flag} {value}: {}",
            ran.err
        );
    }
}

#[test]
fn compare_needs_the_relaxation() {
    let ran = run(&["compare", "-"], CRATES);
    assert!(ran.code == 2 && ran.err.contains("--relax"));
    assert_eq!(run(&["compare", "-", "--relax"], CRATES).code, 0);
}
