//! `inline-lp solve`.

use serde_json::json;

use crate::support::*;

#[test]
fn an_optimum_lists_everything_in_file_order_but_free_rows() {
    let report = run(&["solve", "-", "--json"], SHOP).json();
    assert_near(&report["objective"], 2200.0);
    assert!(report["iterations"].is_u64() && report["blocked"].is_u64());
    assert!(report["solve_seconds"].is_f64() && report["statistics"]["factorizations"].is_u64());
    for (list, keys, expected) in [
        (
            "variables",
            ["value", "reduced_cost"],
            [("chairs", [24.0, 0.0]), ("tables", [14.0, 0.0])],
        ),
        (
            "constraints",
            ["activity", "dual"],
            [("wood", [400.0, 1.0]), ("labour", [450.0, 4.0])],
        ),
    ] {
        assert_eq!(report[list].as_array().unwrap().len(), 2);
        for (index, (name, numbers)) in expected.into_iter().enumerate() {
            let item = &report[list][index];
            assert_eq!(
                (&item["name"], item.as_object().unwrap().len()),
                (&json!(name), 3)
            );
            assert_near(&item[keys[0]], numbers[0]);
            assert_near(&item[keys[1]], numbers[1]);
        }
    }
}

#[test]
fn proofs_run_parallel_to_the_lists() {
    let model = "min x\nst\n free: x >= -inf\n low: x - y >= 1\n high: 2 x - 2 y <= -1\nend";
    let report = run(&["solve", "-", "--json"], model).json();
    assert_eq!(
        report["constraints"],
        json!([{"name": "low"}, {"name": "high"}])
    );
    let farkas: [f64; 2] = serde_json::from_value(report["farkas"].clone()).unwrap();
    assert!(farkas[0] > 0.0);
    assert_near(&json!(farkas[1] / farkas[0]), -0.5);

    let report = run(&["solve", "-", "--json"], "max x\nst\n x - 2 y = 3\nend").json();
    let ray: [f64; 2] = serde_json::from_value(report["ray"].clone()).unwrap();
    assert!(ray[0] > 0.0);
    assert_near(&json!(ray[1] / ray[0]), 0.5);
    let [x, y] = [0, 1].map(|index| report["variables"][index]["value"].as_f64().unwrap());
    assert_near(&json!(x - 2.0 * y), 3.0);
}

#[test]
fn a_person_gets_a_summary_and_a_table() {
    let ran = run(&["solve", "-"], SHOP);
    assert!(
        ran.out
            .starts_with("status      optimal\nobjective   2200\n")
    );
    let has_row = |row: [&str; 2]| {
        ran.out
            .lines()
            .any(|line| line.split_whitespace().take(2).eq(row))
    };
    assert!(
        has_row(["chairs", "24"]) && has_row(["tables", "14"]),
        "{}",
        ran.out
    );
    assert_eq!(ran.err, "");
    let ran = run(&["solve", "negative-upper.mps", "--quiet"], "");
    assert_eq!(
        (&*ran.out, &*ran.err),
        ("status      optimal\nobjective   -8\n", "")
    );
}

#[test]
fn sensitivity_adds_ranges() {
    let report = run(&["solve", "-", "--json", "--sensitivity"], SHOP).json();
    for (range, expected) in [
        (&report["variables"][0]["cost_range"], [20.0, 160.0 / 3.0]),
        (&report["variables"][1]["cost_range"], [67.5, 180.0]),
        (&report["constraints"][0]["rhs_range"], [225.0, 600.0]),
        (&report["constraints"][1]["rhs_range"], [300.0, 800.0]),
    ] {
        assert_near(&range[0], expected[0]);
        assert_near(&range[1], expected[1]);
    }
    let report = run(
        &["solve", "-", "--json", "--sensitivity"],
        "min x\nst\n x >= 2\nend",
    )
    .json();
    assert_eq!(report["variables"][0]["cost_range"], json!([0.0, null]));
    assert!(
        run(&["solve", "-", "--sensitivity"], SHOP)
            .out
            .contains("67.5")
    );
}

#[test]
fn conflict_names_only_what_cannot_hold() {
    let model = "min x\nst\n easy: x + z >= 1\n hard: x + y >= 5\n cap: y <= 1\nbounds\n x <= 3\n z <= 9\nend";
    let ran = run(&["solve", "-", "--json", "--conflict"], model);
    let expected = json!({"constraints": ["hard", "cap"], "bounds": ["x"], "irreducible": true});
    assert_eq!((ran.code, &ran.json()["conflict"]), (3, &expected));
    let text = run(&["solve", "-", "--conflict"], model).out;
    assert!(
        text.contains("hard: x + y >= 5") && !text.contains("easy"),
        "{text}"
    );
    let ran = run(&["solve", "-", "--json", "--conflict"], SHOP);
    assert_eq!((ran.code, ran.json().get("conflict")), (0, None));
}

#[test]
fn names_stay_text() {
    let name = "a\x1b[2J\"</b>";
    let variants = [("L", "1"), ("G", "1"), ("L", "-1")];
    for (kind, rhs) in variants {
        let model = format!(
            "ROWS\n N z\n {kind} {name}\nCOLUMNS\n {name} z -1 {name} 1\nRHS\n {name} {rhs}\nENDATA"
        );
        let report = run(&["solve", "-", "--json"], &model).json();
        assert_eq!(report["variables"][0]["name"], name);
        let ran = run(&["solve", "-", "--conflict", "--sensitivity"], &model);
        assert!(
            ran.out.contains("[2J") && !ran.out.contains('\x1b'),
            "{}",
            ran.out
        );
    }
}

#[test]
fn a_limit_ends_with_the_point_so_far() {
    for (flag, value, limit) in [
        ("--iteration-limit", "3", "iterations"),
        ("--time-limit", "0", "time"),
    ] {
        let ran = run(&["solve", "-", "--json", flag, value], &tangle(50));
        let report = ran.json();
        assert_eq!(
            (ran.code, &report["status"], &report["limit"]),
            (5, &json!("limit"), &json!(limit))
        );
        assert!(report["iterations"].as_u64().unwrap() <= 3);
        assert_eq!(report["feasible"], report["objective"].is_f64());
        assert!(report["variables"][49]["value"].is_f64());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_ends_with_the_point_so_far() {
    use std::fs;
    use std::time::Duration;

    let mut child = start(&["solve", "-", "--json", "--time-limit", "60"]);
    feed(&mut child, &tangle(10_000));
    // The handler's thread appears once the file is read and the handler is set.
    let threads = format!("/proc/{}/task", child.id());
    while fs::read_dir(&threads).unwrap().count() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(5));
    }
    interrupt(&child);
    let ran = finish(child);
    let report = ran.json();
    assert_eq!((ran.code, &report["limit"]), (5, &json!("cancelled")));
    assert!(report["variables"][9999]["value"].is_f64());
}

#[test]
fn bad_usage_and_input_exit_with_2() {
    for arguments in [
        &["solve"][..],
        &["solve", "absent.mps"],
        &["solve", "."],
        &["solve", "-", "--rule", "bland"],
        &["solve", "-", "--time-limit", "-1"],
        &["solve", "-", "--time-limit", "nan"],
        &["solve", "-", "--iteration-limit", "-1"],
        &["solve", "-", "--size-limit", "0"],
    ] {
        let ran = run(arguments, SHOP);
        assert_eq!((ran.code, &*ran.out), (2, ""), "{arguments:?}");
        assert!(ran.err.starts_with("error: "));
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for arguments in [
        &["solve", "-"][..],
        &["solve", "-", "--json"],
        &["convert", "-", "-", "--format", "mps"],
        &["compare", "-"],
    ] {
        let ran = run_unread(arguments, &tangle(200));
        assert_eq!((ran.code, &*ran.err), (0, ""), "{arguments:?}");
    }
}

#[test]
fn a_flag_for_the_sense_overrules_the_file_and_needs_no_warning() {
    for (file, flag, objective) in [
        ("sense-comment.mps", "--maximize", 2200.0),
        ("sense-comment.mps", "--minimize", 0.0),
        ("sense-comment-negated.mps", "--minimize", -2200.0),
        ("sense-comment-negated.mps", "--maximize", 0.0),
        ("sense-one-line.mps", "--minimize", 0.0),
    ] {
        let ran = run(&["solve", file, flag, "--json"], "");
        assert_near(&ran.json()["objective"], objective);
        assert_eq!(ran.err, "");
    }
}

#[test]
fn a_basis_file_resumes_a_stopped_solve() {
    let (path, model) = (scratch("resumed.bas"), tangle(100));
    let solve = |flags: &[&str]| run(&[&["solve", "-", "--json"], flags].concat(), &model).json();
    let cold = solve(&[]);
    let stopped = solve(&["--iteration-limit", "20", "--write-basis", &path]);
    assert_eq!(stopped["status"], "limit");
    let [resumed, again] =
        [(); 2].map(|()| solve(&["--read-basis", &path, "--write-basis", &path]));
    assert!(resumed["iterations"] != 0 && again["iterations"] == 0);
    assert_near(&again["objective"], cold["objective"].as_f64().unwrap());
    let ran = run(&["solve", "both-infeasible.lp", "--write-basis", &path], "");
    assert!(ran.code == 3 && ran.err.contains("no basis to write"));
}

#[test]
fn without_perturbation_the_rule_chooses_more_pivots() {
    // With a single cost, nearly all reduced costs tie.
    let rows: String = (0..300)
        .map(|row| {
            format!(
                " x{row} + x{} + x{} = 1\n",
                (7 * row + 1) % 300,
                (row * row + 5) % 300
            )
        })
        .collect();
    let model = format!("min\n x0\nst\n{rows}end");
    let [usual, plain] = [&[][..], &["--no-perturbation"]].map(|flags| {
        let words = ["solve", "-", "--json", "--no-presolve", "--method", "dual"];
        let report = run(&[&words, flags].concat(), &model).json();
        report["statistics"]["parametric_pivots"].as_u64().unwrap()
    });
    assert!(plain > usual, "{usual} and {plain}");
}
