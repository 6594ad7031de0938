//! What written files look like, and what happens when writing fails.

use std::collections::HashSet;
use std::fs;

use inline_lp::{Format, Model, WriteError, variable};

use crate::round_trip::AWKWARD_NAMES;
use crate::support::*;

fn warnings(model: &Model, format: Format) -> String {
    let warnings = model.write_to(std::io::sink(), format).unwrap();
    warnings.iter().map(ToString::to_string).collect()
}

#[test]
fn a_small_model_is_written_as_a_person_would() {
    let expected = edit(
        &edit(SHOP_LP, "profit", "obj"),
        " tables <= 40\n",
        " 0 <= tables <= 40\n",
    );
    assert_eq!(written(&shop(), Format::Lp), expected);
    assert_eq!(
        written(&shop(), Format::Mps),
        written(&shop(), Format::FixedMps)
    );
    assert!(written(&shop(), Format::Mps).contains("\n    chairs    wood      5\n"));
}

#[test]
fn the_objective_keeps_its_name() {
    let mut model = read(SHOP_LP.replace("profit", "net-profit"));
    for format in [Format::Mps, Format::Lp, Format::FixedMps] {
        model = read(written(&model, format));
    }
    assert!(written(&model, Format::Mps).contains("\n N  net-profit\n"));
    assert_round_trips(&read(SHOP_LP.replace("profit", "wood")));
}

#[test]
fn in_lp_a_variable_fixed_at_one_carries_the_constant() {
    let model = Model::read(case("writer-objective-constant.lp")).unwrap();
    let text = written(&model, Format::Lp);
    assert_eq!(read(&text), model);
    // Other tools skip the comment.
    let theirs = read(edit(&text, "\\ ~constant", "\\"));
    let carrier = theirs.variable_by_name("~constant").unwrap();
    assert_eq!(
        (
            theirs.cost(carrier),
            theirs.bounds(carrier),
            theirs.objective_constant()
        ),
        (-7.5, (1.0, 1.0), 0.0)
    );
    // Once it has been given another use, it stays a variable.
    for (old, new) in [
        ("need: x", "need: x + ~constant"),
        ("~constant = 1", "~constant = 2"),
    ] {
        assert_eq!(read(edit(&text, old, new)).variables().len(), 2);
    }
}

#[test]
fn integers_are_written_as_every_tool_reads_them() {
    let model = read("min\n a + b + c + d\nst\nbounds\n -inf <= d <= 5\ngen\n a d\nbin\n b\nend");
    let lp = written(&model, Format::Lp);
    assert!(
        lp.ends_with("Bounds\n -inf <= d <= 5\nGeneral\n a d\nBinary\n b\nEnd\n"),
        "{lp}"
    );
    let mps = written(&model, Format::Mps);
    let words = mps.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        words.contains("'INTORG' a obj 1 b obj 1 MARKER 'MARKER' 'INTEND' c obj 1 MARKER"),
        "{mps}"
    );
    assert!(
        words.ends_with(
            "'INTEND' RHS BOUNDS PL BND a LO BND a 0 BV BND b MI BND d UP BND d 5 ENDATA"
        ),
        "{mps}"
    );
}

#[test]
fn names_are_legal_and_unique_for_a_reader_that_skips_comments() {
    let mut model = Model::new();
    for name in AWKWARD_NAMES.iter().chain(AWKWARD_NAMES) {
        let x = model.add_variable(variable().min(1).name(*name));
        model.add_constraint((2 * x).leq(3).name(*name));
    }
    for format in FORMATS {
        let text = written(&model, format);
        let lines: Vec<_> = text
            .lines()
            .filter(|line| !line.starts_with(['*', '\\']))
            .collect();
        let back = read(lines.join("\n"));
        let columns: HashSet<_> = back.variables().map(|v| back.variable_name(v)).collect();
        let rows: HashSet<_> = back
            .constraints()
            .map(|c| back.constraint_name(c))
            .collect();
        let counts = [columns.len(), rows.len(), back.coefficients().count()];
        assert_eq!(counts, [2 * AWKWARD_NAMES.len(); 3]);
        assert!(columns.contains("x") && rows.contains("obj"));
        if format == Format::Lp {
            assert!(
                ["1x", "e1", "free", "End", "a:b"]
                    .iter()
                    .all(|&name| !columns.contains(name))
            );
        }
    }
    assert_round_trips(&model);
}

#[test]
fn changes_are_warned_of() {
    assert!(
        FORMATS
            .iter()
            .all(|&format| warnings(&shop(), format).is_empty())
    );
    let mut model = Model::new();
    model.add_variable(variable().min(1.0 / 3.0).max(1e25).name("ship[A, B]"));
    assert!(warnings(&model, Format::Lp).contains("`ship[A, B]` is written as `ship(A,B)`"));
    assert!(warnings(&model, Format::Mps).contains("takes for infinity"));
    assert!(warnings(&model, Format::FixedMps).contains("0.3333333333333333 overruns"));
}

#[test]
fn fixed_mps_finds_a_spelling_that_fits() {
    for value in [
        -0.0123456789,
        1.2345678e-4,
        123456789e10,
        1e14,
        1.2345678e-10,
    ] {
        let mut model = Model::new();
        model.add_variable(value..);
        assert_eq!(warnings(&model, Format::FixedMps), "", "{value}");
        assert_round_trips(&model);
    }
}

#[test]
fn a_model_that_cannot_be_written_leaves_the_old_file() {
    let folder = scratch("refused");
    let path = folder.join("model.mps");
    fs::write(&path, "old").unwrap();
    let (mut crossed, mut huge, mut invalid) = (shop(), shop(), shop());
    let (x, row) = (
        shop().variables().len() - 1,
        crossed.constraint_by_name("wood").unwrap(),
    );
    crossed.set_constraint_bounds(row, (2.0, 1.0));
    huge.add_variable(1e25..);
    let x = invalid.variables().nth(x).unwrap();
    invalid.set_cost(x, f64::NAN);
    assert!(matches!(
        crossed.write(&path),
        Err(WriteError::Inexpressible { .. })
    ));
    assert!(matches!(
        huge.write(&path),
        Err(WriteError::Inexpressible { .. })
    ));
    assert!(matches!(
        invalid.write(&path),
        Err(WriteError::InvalidModel(_))
    ));
    assert!(matches!(
        shop().write(folder.join("model.txt")),
        Err(WriteError::UnknownFormat { .. })
    ));
    assert!(matches!(
        shop().write(folder.join("absent/model.lp")),
        Err(WriteError::Io { .. })
    ));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_eq!(read(written(&crossed, Format::Lp)), crossed);
}

#[test]
fn a_writer_that_fills_up_is_an_error() {
    let result = shop().write_to(&mut [0_u8; 20][..], Format::Lp);
    assert!(matches!(result, Err(WriteError::Io { path: None, .. })));
}

#[cfg(unix)]
#[test]
fn replacing_a_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = scratch("links");
    let (file, link) = (folder.join("private.lp"), folder.join("link.lp"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    symlink("private.lp", &link).unwrap();
    shop().write(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(Model::read(&file).unwrap(), shop());
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}
