//! Names in LP files that could be taken for something else.

use inline_lp::Model;
use inline_lp::ReadErrorKind::Malformed;

use crate::support::*;

#[rustfmt::skip]
const HEADINGS: &[&str] = &[
    "min", "Maximize", "st", "s.t.", "subject", "such", "bound", "bounds", "Bounds", "gen",
    "general", "General", "Generals", "int", "integer", "bin", "binary", "Binaries", "semi", "sos",
    "pwl", "lazy", "user", "constraints", "free", "end", "End",
];

/// The model that `template` gives with a harmless name for `@`, and then that name changed.
fn expected(template: &str, name: &str) -> Model {
    let plain = written(
        &read(template.replace('@', "harmless")),
        inline_lp::Format::Mps,
    );
    read(edit(
        &plain,
        "ENDATA",
        &format!("* variable harmless stands for \"{name}\"\nENDATA"),
    ))
}

#[track_caller]
fn assert_any_heading_fits(template: &str) {
    for name in HEADINGS {
        let text = template.replace('@', name);
        let found = try_read(&text, false).expect(&text);
        assert_eq!(found, (expected(template, name), String::new()), "{text}");
    }
}

#[test]
fn a_heading_may_be_any_term_of_the_objective() {
    for objective in [
        "z: @",
        "@",
        "z:\n @",
        "z: @ - 2 x",
        "@\n + 2 x",
        "x + 3\n @",
        "x + 3\n @\n - x",
    ] {
        for heading in ["Subject To", "st"] {
            assert_any_heading_fits(&format!(
                "Minimize\n {objective}\n{heading}\n c: x + @ >= 1\nEnd"
            ));
        }
    }
    assert_any_heading_fits("Minimize\n z: @\nBounds\n @ >= 1\nEnd");
}

#[test]
fn a_heading_may_be_any_term_of_a_constraint() {
    for row in [
        "@ >= 2",
        "@ - 2 x >= 0",
        "@\n - 2 x >= 0",
        "@ - 1 <= 3",
        "x + 2\n @\n + x = 1",
    ] {
        assert_any_heading_fits(&format!("min\n x + @\nst\n {row}\n {row}\nend"));
    }
}

#[test]
fn a_heading_may_be_bounded() {
    for bound in ["@ <= 2", "-1 <= @", "@ free"] {
        assert_any_heading_fits(&format!(
            "min\n x + @\nst\nbounds\n {bound}\n x <= 4\n {bound}\nend"
        ));
    }
}

#[test]
fn indentation_tells_a_listed_variable_from_a_heading() {
    for lists in [
        "bin\ngen\n y\nsemi",
        "bin\ngen\nsemi",
        "bin\n @\ngen\n y\nsemi",
        "bin\n x\ngen\n @\n y\nsemi",
        "bin\n x\ngen\nsemi",
        "General\n x @\nBinary\n y",
        "Generals\n @ x\nBinaries\n y\nBounds\n x <= 3",
    ] {
        assert_any_heading_fits(&format!(
            "max\n z: x + y + @\nst\n c: x + y <= 9\n{lists}\nend"
        ));
    }
}

#[test]
fn without_indentation_the_other_headings_tell() {
    // PuLP writes names at the start of their lines.
    let template = "Maximize\nz: x + y + @\nSubject To\nc: x + y <= 9\nBounds\n x <= 3\n\
                    Generals\n@\nx\nBinaries\ny\nEnd";
    for name in [
        "gen", "bin", "semi", "bounds", "Bounds", "st", "max", "end", "End", "General",
    ] {
        assert_eq!(read(template.replace('@', name)), expected(template, name));
    }
    let text = "max\nz: gen + y\nst\nc: gen + y <= 9\nbin\ngen\ny\nend";
    assert_refused(
        text,
        Malformed,
        6,
        "`gen` could be the variable or a section's heading",
    );
}

#[test]
fn an_objective_may_still_be_empty() {
    for (rest, rows) in [
        ("st\n - x >= 1", 1),
        ("st - x - 2 y >= 1", 1),
        ("st\n st + x >= 1", 1),
        ("st\nbounds\n x <= 1", 0),
        ("bounds\n -1 <= x", 0),
    ] {
        let model = try_read(format!("min\n obj:\n{rest}\nend"), false)
            .unwrap()
            .0;
        assert!(model.variables().all(|v| model.cost(v) == 0.0), "{rest}");
        assert_eq!(model.constraints().len(), rows, "{rest}");
    }
}

fn names(model: &Model) -> Vec<String> {
    model
        .variables()
        .map(|v| model.variable_name(v).into())
        .collect()
}

#[test]
fn a_name_that_starts_with_a_digit_is_one_name_throughout() {
    for name in ["1st", "2020_sales", "3d", "2e1x", "7", "1,2"] {
        for template in [
            "min\n z: 2 @ + y\nst\n c: @ + y >= 4\n d: @ >= 1\nend",
            "min\n z: @ + y\nst\n c: y - 3 @ >= 4\nend",
            "min\n z: y + @\nst\n c: @ >= 4\ngeneral\n @\nend",
        ] {
            // Before a coefficient has shown `1,2` to be a name, it is a decimal comma.
            if name != "1,2" || template.contains("z: 2 @") {
                let model = read_warned(template.replace('@', name), "the name of one variable");
                assert_eq!(
                    model,
                    expected(template, name).relaxed(),
                    "{template} {name}"
                );
            }
        }
    }
}

#[test]
fn a_joined_term_that_nothing_settles_raises_a_warning() {
    for (text, words) in [
        (
            "min\n 1st + 2nd\nst\n 1st + 2nd >= 4\nend",
            "`1st` is read as a number times `st`",
        ),
        ("min\n 2020_a + 2021_a\nend", "`2020_a`"),
        ("min\n 2nd + 3 y\nend", "`2nd`"),
    ] {
        read_warned(text, words);
    }
    for text in [
        "min\n 3x + 2y\nst\n x + y >= 4\nend",
        "min\n 1x+2y\nst\n 1x+3y>=4\nend",
    ] {
        assert_eq!(names(&read(text)), ["x", "y"]);
    }
}

#[test]
fn a_hyphen_subtracts_and_warns_unless_the_file_is_typed_tightly() {
    let model = read_warned(
        "min\n 2 low-fat + cream\nend",
        "line 2: `low-fat` is read as a subtraction",
    );
    assert_eq!(names(&model), ["low", "fat", "cream"]);
    read_warned("min\n ship-1 + ship-2\nend", "`ship-1`");
    assert_eq!(read("min\n x-y+z\nend"), read("min\n x - y + z\nend"));
    assert_refused(
        "min\n x\nbounds\n x-y <= 3\nend",
        Malformed,
        4,
        "a hyphen is a minus sign",
    );
}

#[test]
fn a_label_may_hold_signs_and_may_repeat() {
    for label in [
        "min-demand",
        "bound-2",
        "2020-01",
        "a+b",
        "r[a[1],-1]",
        "labour",
    ] {
        let (model, warnings) = try_read(SHOP_LP.replace("wood", label), false).unwrap();
        let labels: Vec<_> = model
            .constraints()
            .map(|c| model.constraint_name(c))
            .collect();
        assert_eq!(labels, [label, "labour"]);
        assert_eq!(row_limits(&model), row_limits(&shop()));
        assert_eq!(
            warnings.contains("line 5: two constraints are called"),
            label == "labour"
        );
        assert_round_trips(&model);
    }
}
