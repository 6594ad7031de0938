//! `inline-lp-cbc`, given the words that PuLP, Pyomo, linopy and good_lp send.

use std::fs;
use std::process::Command;

use crate::support::*;

/// Runs the command in the folder of cases. In `line`, `@name` is a scratch file.
fn cbc(line: &str) -> Ran {
    let word = |word: &str| match word.strip_prefix('@') {
        Some(name) => format!("{}/{name}", env!("CARGO_TARGET_TMPDIR")),
        None => word.to_owned(),
    };
    let mut command = Command::new(env!("CARGO_BIN_EXE_inline-lp-cbc"));
    command.args(line.split_whitespace().map(word));
    finish(spawn(command))
}

/// The lines of the solution file, each with single spaces.
#[track_caller]
fn solution(line: &str) -> Vec<String> {
    let ran = cbc(&format!("{line} -logLevel 0 -solution stdout"));
    assert_eq!(ran.code, 0, "{}", ran.err);
    let lines = ran.out.lines().skip(2);
    lines
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn each_client_s_command_line_gives_cbc_s_file() {
    let all = [
        "Optimal - objective value 2200",
        "      0 wood                 400                       1",
        "      1 labour               450                       4",
        "      0 chairs                24                       0",
        "      1 tables                14                       0",
    ];
    for (line, expected) in [
        (
            "sense-comment.mps -max -sec 9 -timeMode elapsed -solve -printingOptions all -solution",
            &all[..],
        ),
        (
            "-ratio 0.1 -printingOptions all -import sense-comment.mps -max -stat=1 -solve -solu",
            &all,
        ),
        (
            "sense-comment.mps max ratiogap 0.1 seconds 9 threads 2 solve solution",
            &[all[0], all[3], all[4]],
        ),
    ] {
        let path = scratch("shop.cbc");
        let ran = cbc(&format!("{line} @shop.cbc"));
        assert_eq!((ran.code, &*ran.err), (0, ""), "{line}");
        assert_eq!(
            fs::read_to_string(path).unwrap(),
            expected.join("\n") + "\n"
        );
    }
}

#[test]
fn every_ending_has_cbc_s_words_and_succeeds() {
    for (line, start) in [
        ("sense-one-line.mps -min", "Optimal - objective value 0"),
        ("sense-comment.mps", "Optimal - objective value 0"),
        (
            "sense-comment-negated.mps",
            "Optimal - objective value -2200",
        ),
        ("marker-no-bound.mps -solve", "Optimal - objective value 0"),
        (
            "marker-no-bound.mps -initialSolve",
            "Optimal - objective value -0.5",
        ),
        (
            "marker-no-bound.mps -dualSimplex -branch",
            "Optimal - objective value 0",
        ),
        ("both-infeasible.lp", "Infeasible - "),
        (
            "relaxation-unbounded-infeasible.lp",
            "Integer infeasible - ",
        ),
        ("empty-column.mps", "Unbounded - "),
    ] {
        let lines = solution(line);
        assert!(lines[0].starts_with(start), "{line}: {lines:?}");
    }
}

#[test]
fn a_stop_tells_whether_it_has_a_point() {
    assert_eq!(
        solution("zero-objective-gap.lp -seconds 0"),
        [
            "Stopped on time (no integer solution - continuous used) - objective value 1e50",
            "Note - no feasible point was found"
        ]
    );
    fs::write(scratch("split.lp"), market_split()).unwrap();
    let lines = solution("@split.lp -maxNodes 20");
    assert!(
        lines[0].starts_with("Stopped on iterations - objective value "),
        "{lines:?}"
    );
    for gap in ["-allowableGap 1000", "-ratioGap 1.5"] {
        let lines = solution(&format!("@split.lp -seconds 60 {gap}"));
        assert!(
            lines[0].starts_with("Optimal (within gap tolerance) - "),
            "{lines:?}"
        );
    }
}

#[test]
fn an_infeasible_model_shows_the_point_that_misses_least() {
    let model = "min\n - y\nst\n low: x >= 5\n high: 2 x <= 4\n cap: y <= 7\nend";
    fs::write(scratch("clash.lp"), model).unwrap();
    assert_eq!(
        solution("@clash.lp -printingOptions all")[1..],
        [
            "** 0 low 2 0",
            "1 high 4 0",
            "2 cap 7 0",
            "0 y 7 0",
            "1 x 2 0"
        ]
    );
}

#[test]
fn a_start_is_read_as_pulp_and_pyomo_write_it() {
    fs::write(scratch("planted.lp"), market_split()).unwrap();
    let records = |tail: &str| -> String {
        let record = |(index, value)| format!("{index} x{index} {value}{tail}\n");
        planted().enumerate().map(record).collect()
    };
    for start in [
        format!("Stopped on time - objective value 0\n{}", records(" 0")),
        records(""),
    ] {
        fs::write(scratch("planted.mst"), start).unwrap();
        let lines = solution("@planted.lp -mips @planted.mst -maxNodes 1");
        assert!(lines[0].ends_with("objective value 0"), "{lines:?}");
    }
    let ran = cbc("marker-no-bound.mps -mipstart absent.mst");
    assert!(ran.code == 0 && ran.err.contains("the start is ignored: absent.mst"));
}

#[test]
fn pyomo_s_start_leaves_out_the_zeros() {
    let lines =
        solution("starts/start-nonzeros-only.lp -mips starts/start-nonzeros-only.soln -maxNodes 1");
    assert_eq!(lines[0], "Stopped on iterations - objective value 32");
}

#[test]
fn a_limit_on_solutions_stops_the_search() {
    fs::write(scratch("first.lp"), market_split()).unwrap();
    let [first, third] = [1, 3].map(|count| {
        let ran = cbc(&format!(
            "@first.lp -maxSolutions {count} -maxNodes 20000 -solu stdout"
        ));
        assert!(ran.err.is_empty() && ran.out.contains("Result - Stopped on solution limit"));
        let (_, rest) = ran
            .out
            .split_once("Stopped on iterations - objective value ")
            .unwrap();
        rest.lines().next().unwrap().parse::<f64>().unwrap()
    });
    assert!(third < first);
    assert!(
        cbc("@first.lp -maxSo -1 -maxNodes 5")
            .out
            .contains("Stopped on node limit")
    );
}

#[test]
fn the_log_has_the_words_and_numbers_that_clients_match() {
    for (cost, digits) in [("1e-7", "0.0000001"), ("2e17", "200000000000000000")] {
        fs::write(
            scratch("scale.lp"),
            format!("min\n {cost} x\nst\n x >= 1\nend"),
        )
        .unwrap();
        let log = cbc("@scale.lp -solution stdout").out;
        for words in [
            "Version: 2.10.8 ",
            " has 1 rows, 1 columns and 1 elements\n",
            &format!("best objective {digits}, took 0 iterations and 0 nodes ("),
            "\nTime (Wallclock seconds): ",
            "\nTotal time (CPU seconds): ",
            &format!("\nOptimal - objective value {digits}\n"),
        ] {
            assert!(log.contains(words), "{words}: {log}");
        }
    }
    let log = cbc("zero-objective-gap.lp -seconds 0").out;
    assert!(
        log.contains("best objective 1e50, took") && log.contains(" No feasible solution found")
    );
}

#[test]
fn a_basis_goes_out_and_comes_back() {
    fs::write(scratch("warm.lp"), tangle(50)).unwrap();
    let is_at_once = |ran: &Ran| ran.out.contains("took 0 iterations");
    scratch("warm.bas");
    let cold = cbc("-import @warm.lp -basisI @warm.bas -solve -basisO @warm.bas");
    assert!(cold.code == 0 && !is_at_once(&cold) && cold.err.contains("the basis is ignored: "));
    let warm = cbc("-import @warm.lp -basisI @warm.bas -solve");
    assert!(is_at_once(&warm) && warm.err.is_empty(), "{}", warm.out);
}

#[test]
fn a_file_that_cannot_be_written_is_refused_before_the_solve() {
    fs::write(scratch("kept.lp"), SHOP).unwrap();
    for (flags, code, words) in [
        ("-solution absent/answer", 1, "cannot be written"),
        ("-solution absent/", 1, "cannot be written"),
        ("-basisO .", 1, "cannot be written"),
        ("-solution @kept.lp", 2, "would replace the model"),
        (
            "-solution @both -basisO @both",
            2,
            "would replace the solution",
        ),
    ] {
        let ran = cbc(&format!("@kept.lp {flags}"));
        assert!(
            ran.code == code && ran.err.contains(words),
            "{flags}: {}",
            ran.err
        );
        assert!(!ran.out.contains("Result"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_solution_that_finds_the_disk_full_is_printed() {
    let path = scratch("second.cbc");
    let ran = cbc("sense-one-line.mps -logLevel 0 -solution /dev/full -solution @second.cbc");
    assert!(ran.code == 1 && ran.err.starts_with("error: /dev/full: "));
    assert!(ran.out.ends_with(&fs::read_to_string(path).unwrap()));
}

#[test]
fn a_tuning_flag_earns_a_note_and_any_other_an_error() {
    let ran = cbc("ranges.mps -gomory on knapsack on -STRONG 5 -solve");
    assert_eq!((ran.code, ran.err.lines().count()), (0, 3), "{}", ran.err);
    assert!(ran.err.starts_with("note: -gomory on only tunes CBC"));
    for (line, words) in [
        ("ranges.mps -secnods 5", "No match for secnods"),
        ("dummy -AMPL -stop", "No match for AMPL"),
        ("ranges.mps -cutoff 5", "does not support"),
        ("ranges.mps -sec soon", "-sec: expected a number of seconds"),
        (
            "ranges.mps -ratio -1",
            "-ratio: expected a number, zero or more, found `-1`",
        ),
        ("ranges.mps -maxNodes", "needs a value"),
        ("ranges.mps -import chain.lp", "only one model"),
        ("-solve", "no model"),
        ("bad-truncated.mps", "truncated"),
    ] {
        let path = scratch("refused.cbc");
        let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
        let ran = cbc(&format!("{first} -solution @refused.cbc {rest}"));
        assert!(
            ran.code == 2 && ran.err.contains(words),
            "{line}: {}",
            ran.err
        );
        assert!(!fs::exists(path).unwrap());
    }
}

#[test]
fn the_first_version_printed_is_cbc_s() {
    let ran = cbc("-stop");
    let version = ran.out.split([' ', ',']).find(|word| word.contains('.'));
    assert_eq!((ran.code, version), (0, Some("2.10.8")));
}

#[test]
fn an_unresolved_search_stops_at_its_point() {
    fs::write(scratch("unresolved.lp"), UNRESOLVED).unwrap();
    assert_eq!(
        solution("@unresolved.lp -solve")[0],
        "Stopped on difficulties - objective value 0"
    );
}
