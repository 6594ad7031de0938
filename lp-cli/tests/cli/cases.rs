//! Each file of tests/cases gives the result that reference.tsv lists for it.

use std::fs;

use lp_core::Model;

use crate::support::*;

/// The cases that raise a warning. No other may.
const WARNED: [&str; 8] = [
    "column-only-in-bounds.mps",
    "hyphen-in-variable.lp",
    "marker-no-bound.mps",
    "name-starts-with-digit.lp",
    "negative-upper.mps",
    "repeated-row-name.lp",
    "sense-comment-negated.mps",
    "sense-comment.mps",
];

/// The cases whose difficulty is in the arithmetic.
const DELICATE: [&str; 5] = [
    "quartic-year-fit.lp",
    "ranging-residue.lp",
    "redundant-row-integers.lp",
    "thin-arbitrage.lp",
    "totals-off-by-one.lp",
];

struct Case {
    file: String,
    /// Those that are right, with `|` between them.
    statuses: String,
    objective: Option<f64>,
}

impl Case {
    fn all() -> Vec<Self> {
        let table = fs::read_to_string(cases().join("reference.tsv")).unwrap();
        let case = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
            [file, statuses, objective, _] => Self {
                file: file.into(),
                statuses: statuses.into(),
                objective: objective.parse().ok(),
            },
            _ => panic!("{line}"),
        };
        table.lines().skip(1).map(case).collect()
    }

    fn has_integers(&self) -> bool {
        let model = Model::read(cases().join(&self.file));
        model.is_ok_and(|model| model.variables().any(|v| model.is_integer(v)))
    }

    fn check(&self, flags: &[&str]) {
        let file = self.file.as_str();
        let ran = run(
            &[&["solve", "--json", "--time-limit", "60", file], flags].concat(),
            "",
        );
        let context = format!("{file} {flags:?}: {}{}", ran.err, ran.out);
        let status = [
            "optimal",
            "numerical",
            "error",
            "infeasible",
            "unbounded",
            "limit",
        ][ran.code as usize];
        assert!(
            self.statuses.split('|').any(|right| right == status),
            "{context}"
        );
        if status == "error" {
            assert!(ran.out.is_empty() && ran.err.starts_with(&format!("error: {file}, line ")));
            return;
        }
        let report = ran.json();
        assert_eq!(report["status"], status);
        assert_eq!(
            ran.err.starts_with("warning: "),
            WARNED.contains(&file),
            "{context}"
        );
        match (
            report["objective"].as_f64(),
            self.objective.filter(|_| status == "optimal"),
        ) {
            (Some(found), Some(right)) => {
                // One optimum is tiny, so only an optimum of zero gets an absolute margin.
                let margin = if right == 0.0 {
                    1e-9
                } else {
                    1e-7 * right.abs()
                };
                assert!(
                    (found - right).abs() <= margin.min(0.1_f64.max(1e-9 * right.abs())),
                    "{context}"
                );
            }
            (found, right) => assert_eq!(found, right, "{context}"),
        }
    }
}

fn check_each(belongs: impl Fn(&Case) -> bool) {
    let chosen: Vec<_> = Case::all().into_iter().filter(belongs).collect();
    assert!(chosen.len() >= DELICATE.len());
    for case in chosen {
        case.check(&[]);
        // Only presolve's test of divisibility settles this one: branching never ends.
        if case.file != "parity-free.lp" {
            case.check(&["--no-presolve", "--no-scaling"]);
        }
        case.check(&["--no-perturbation", "--method", "dual"]);
        case.check(&["--rule", "parametric-1988", "--seed", "7"]);
    }
}

#[test]
fn every_file_is_listed() {
    let entries = fs::read_dir(cases()).unwrap();
    let files = entries.filter(|entry| entry.as_ref().unwrap().path().is_file());
    assert_eq!(Case::all().len() + 1, files.count());
}

#[test]
fn continuous_cases() {
    check_each(|case| !case.has_integers() && !DELICATE.contains(&&*case.file));
}

#[test]
fn delicate_cases() {
    check_each(|case| DELICATE.contains(&&*case.file));
}

#[test]
fn integer_cases() {
    check_each(Case::has_integers);
}

#[test]
fn sensitivity_gives_ranges_at_every_optimum() {
    for case in Case::all().iter().filter(|case| case.statuses == "optimal") {
        let ran = run(&["solve", "--json", "--sensitivity", &case.file], "");
        let has_ranges = ran.json()["variables"][0]["cost_range"].is_array();
        assert!(ran.code == 0 && has_ranges, "{}: {}", case.file, ran.err);
    }
}

#[test]
fn integer_cases_can_be_relaxed() {
    for (file, objective) in [
        ("marker-no-bound.mps", -0.5),
        ("heading-gen-is-also-a-variable.lp", 260.0),
    ] {
        assert_near(
            &run(&["solve", file, "--relax", "--json"], "").json()["objective"],
            objective,
        );
    }
}
