//! What MPS means, and what it may not say.

use inline_lp::ReadErrorKind::{Malformed, Unsupported};
use inline_lp::{Model, ReadOptions, Sense};

use crate::support::*;

fn shop_with(old: &str, new: &str) -> String {
    edit(SHOP_MPS, old, new)
}

fn with_bounds(records: &str) -> String {
    shop_with(" UP bnd tables 40", records)
}

#[test]
fn other_spellings_give_the_same_model() {
    for (old, new) in [
        ("NAME shop\n", ""),
        ("NAME shop", "NAME"),
        ("NAME shop", "NAME a shop with 2 products"),
        ("OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE"),
        ("OBJSENSE\n    MAX", "objsense\nmax"),
        ("ROWS\n", "OBJNAME\n profit\nROWS\n"),
        (" N profit\n L wood", " L wood\n n profit"),
        (" L wood", " L wood $ in planks"),
        ("labour 10", "labour 1.0D+1 $ hours"),
        (" L wood", " L wood * in planks"),
        ("labour 10", "labour 10 * hours, 2 shifts"),
        ("wood 5", "wood 5 *planks"),
        ("labour 450", "labour 450 * this week"),
        ("tables 40", "tables 40 * demand"),
        ("ENDATA", "SOS\nQUADOBJ\n* none\nENDATA"),
        ("RHS\n", "INDICATORS\nRHS\n"),
        ("NAME shop", "*SENSE:Maximize\nNAME shop"),
        ("NAME shop", "*SENSE:Minimize\nNAME shop"),
        ("ROWS", "*SENSE:Minimize\nROWS"),
        ("labour 10", "labour +100e-1"),
        ("wood 5\n chairs labour 10", "wood 5 labour 10"),
        (
            " chairs labour 10\n tables profit 80 wood 20",
            " tables profit 80 wood 20\n chairs labour 10",
        ),
        ("RHS\n", "RHS rhs\n"),
        ("RHS\n", "  * the stock\n\nRHS\n"),
        (" rhs wood 400 labour 450", " wood 400 labour 450"),
        (" rhs wood 400 labour 450", "RHS wood 400\nRHS labour 450"),
        (" rhs wood 400 labour 450", " rhs wood 400\n labour 450"),
        ("BOUNDS", "RANGES\nBOUNDS"),
        ("UP bnd tables 40", "up tables 40"),
        ("UP bnd tables 40", "UP bnd tables 40 $ demand\n PL chairs"),
    ] {
        assert_eq!(read(shop_with(old, new)), shop(), "{new}");
    }
}

#[test]
fn pulp_s_comment_is_read_by_the_version_that_the_exponents_show() {
    use inline_lp::Sense::{Maximize, Minimize};
    let file = |comment: &str, cost: &str| {
        format!(
            "*SENSE:{comment}\nROWS\n N obj\nCOLUMNS\n y obj 1.000000000000e-10\n x obj {cost}\nENDATA"
        )
    };
    for (cost, sense, words) in [
        ("4.500000000000e+01", Maximize, "because of"),
        ("4.500000000000e-02", Maximize, "because of"),
        ("4.500000000000e-12", Maximize, "because of"),
        ("4.5e1", Maximize, "because of"),
        ("-4.500000000000e0", Minimize, "PuLP 4"),
        ("-4.500000000000e12", Minimize, "PuLP 4"),
        ("-4.500000000000e-2", Minimize, "PuLP 4"),
    ] {
        assert_eq!(
            read_warned(file("Maximize", cost), words).sense(),
            sense,
            "{cost}"
        );
        assert_eq!(read(file("Minimize", cost)).sense(), Minimize);
        let stated = edit(&file("Maximize", cost), "ROWS", "OBJSENSE MAX\nROWS");
        assert_eq!(read(stated).sense(), Maximize);
    }
}

const FIXED: &str = "\
NAME          SHOP
ROWS
 N  NET COST
 L  OAK 1                                                               SHOP0004
 G  $ 2       $ a comment
COLUMNS
    SEAT 1    NET COST            45   OAK 1               5. * a remark
              $ 2                 10
    SEAT 2    OAK 1     0.33333333333333331
RHS
              OAK 1              400
BOUNDS
 UP MY SET    SEAT 2              40
 MI           SEAT 1    * no least number
ENDATA
";

#[test]
fn fixed_columns_allow_spaces_and_blank_names() {
    let model = read(FIXED);
    assert_eq!(bounds(&model, "SEAT 1"), (-INF, INF));
    assert_eq!(bounds(&model, "SEAT 2"), (0.0, 40.0));
    assert_eq!(row_limits(&model), [(-INF, 400.0), (0.0, INF)]);
    let values: Vec<_> = model.coefficients().map(|(.., value)| value).collect();
    assert_eq!(values, [5.0, 10.0, 1.0 / 3.0]);
    assert_round_trips(&model);
}

#[test]
fn fixed_columns_may_be_counted_in_letters_or_in_bytes() {
    for name in ["SÉAT 2 ", "SE\u{301}AT 2 ", "SÉAT 2"] {
        let model = read(FIXED.replace("SEAT 2 ", name));
        assert_eq!(bounds(&model, name.trim()), (0.0, 40.0));
    }
}

#[test]
fn a_zero_on_the_objective_row_is_no_constant() {
    let model = read(shop_with("labour 450", "labour 450 profit 0"));
    let lp = |model| written(model, inline_lp::Format::Lp);
    assert_eq!(lp(&model), lp(&read(SHOP_MPS)));
}

#[test]
fn a_mistake_in_a_fixed_file_is_reported_where_it_is() {
    let text = edit(FIXED, "OAK 1              400", "OAK 3              400");
    assert_refused(&text, Malformed, 11, "unknown row `OAK 3`");
    let text = edit(FIXED, "    SEAT 2    OAK", "    SEAT 2 and 3 OAK");
    assert_refused(&text, Malformed, 9, "outside the fields");
}

#[test]
fn names_may_look_like_keywords_or_comments() {
    for name in [
        "RHS", "ENDATA", "NAME", "MARKER", "*", "*x", "$x", "1e5", "CSECTION",
    ] {
        let as_column = read(SHOP_MPS.replace("tables", name));
        assert_eq!(bounds(&as_column, name), (0.0, 40.0));
        let as_row = read(SHOP_MPS.replace("labour", name));
        assert_eq!(row_limits(&as_row), row_limits(&shop()));
        assert!(as_column.coefficients().count() == 4 && as_row.coefficients().count() == 4);
    }
}

#[test]
fn ranges_follow_the_row_type_and_on_equations_the_sign() {
    let model = Model::read(case("ranges.mps")).unwrap();
    assert_eq!(
        row_limits(&model),
        [(10.0, 11.0), (18.0, 20.0), (27.0, 30.0), (40.0, 44.0)]
    );
    let model = read(shop_with("BOUNDS", "RANGES\n wood 0 labour 1e30\nBOUNDS"));
    assert_eq!(row_limits(&model), [(400.0, 400.0), (-INF, 450.0)]);
}

#[test]
fn an_exact_limit_that_is_stale_is_ignored() {
    let text = shop_with("BOUNDS", "RANGES\n wood 100\n* exact limit: 250\nBOUNDS");
    assert_eq!(row_limits(&read(text))[0], (300.0, 400.0));
}

#[test]
fn each_bound_type_sets_only_its_own_side() {
    for (records, expected) in [
        (" LO b tables -2", (-2.0, INF)),
        (" FX b tables -2", (-2.0, -2.0)),
        (" FR b tables", (-INF, INF)),
        (" FR b tables 0", (-INF, INF)),
        (" UP b tables 3\n MI b tables", (-INF, 3.0)),
        (" UP b tables 3\n PL b tables", (0.0, INF)),
        (" UP b tables 0", (0.0, 0.0)),
        (" UP b tables -3\n LO b tables 0", (0.0, -3.0)),
        (" LO b tables -5\n UP b tables -3", (-5.0, -3.0)),
        (" LO b tables -1e20\n UP b tables 9.9e19", (-INF, 9.9e19)),
        (" LO b tables -Inf\n UP b tables Infinity", (-INF, INF)),
    ] {
        assert_eq!(
            bounds(&read(with_bounds(records)), "tables"),
            expected,
            "{records}"
        );
    }
    let model = read_warned(
        with_bounds(" UP b tables -3"),
        "line 16: `tables` has a negative",
    );
    assert_eq!(bounds(&model, "tables"), (-INF, -3.0));
}

#[test]
fn what_is_left_out_or_merged_raises_a_warning() {
    for (old, new, words) in [
        (
            " L wood",
            " N spare\n N other\n L wood",
            "line 6: N row `spare` is not the objective, and is dropped (and 1 more",
        ),
        ("labour 450", "labour 450\n second wood 1", "first RHS set"),
        (
            "tables 40",
            "tables 40\n UP second chairs 1",
            "first BOUNDS set",
        ),
        ("labour 10", "labour 4 labour 6", "added up"),
        ("profit 45", "profit 40 profit 5", "added up"),
        ("wood 400", "wood 1 wood 400", "replaces the first"),
        ("wood 5", "wood 5 one crate", "full before `one`"),
        ("labour 450", "labour 450 weekly", "full before `weekly`"),
        ("ENDATA", "ENDATA\nsent from my phone", "after ENDATA"),
    ] {
        assert_eq!(read_warned(shop_with(old, new), words), shop());
    }
}

#[test]
fn a_column_may_appear_only_in_bounds() {
    for (record, expected) in [(" UP bnd spare 9", (0.0, 9.0)), (" FR spare", (-INF, INF))] {
        let model = read_warned(with_bounds(record), "line 16: `spare` has a bound, but");
        assert_eq!(bounds(&model, "spare"), expected);
    }
}

#[test]
fn a_lone_lower_bound_lifts_the_upper_bound_of_a_marked_integer() {
    for (record, expected) in [
        (" LO b tables 0", (0.0, INF)),
        (" MI b tables", (-INF, INF)),
    ] {
        let text = edit(
            &with_bounds(record),
            " tables profit",
            " M 'MARKER' 'INTORG'\n tables profit",
        );
        let model = read(text);
        assert_eq!(integers(&model), ["tables"]);
        assert_eq!(bounds(&model, "tables"), expected);
    }
}

#[test]
fn objname_chooses_among_free_rows() {
    let text = shop_with("ROWS\n", "OBJNAME profit\nROWS\n N other\n");
    assert_eq!(read_warned(text, "`other`"), shop());
    assert_refused(
        &shop_with("ROWS\n", "OBJNAME wood\nROWS\n"),
        Malformed,
        4,
        "not an N row",
    );
}

#[test]
fn relaxing_keeps_the_bounds_of_integers() {
    let marked = shop_with("COLUMNS\n", "COLUMNS\n M 'MARKER' 'INTORG'\n");
    let (whole, _) = try_read(&marked, false).unwrap();
    assert_eq!(integers(&whole), ["chairs", "tables"]);
    let model = read_warned(&marked, "`chairs` has no bounds");
    assert_eq!(model, whole.relaxed());
    assert_eq!(bounds(&model, "chairs"), (0.0, 1.0));
    assert_eq!(bounds(&model, "tables"), (0.0, 40.0));
    for (record, expected) in [
        (" BV b tables", (0.0, 1.0)),
        (" BV b tables 1", (0.0, 1.0)),
        (" LI b tables 2", (2.0, INF)),
        (" UI b tables 7", (0.0, 7.0)),
    ] {
        assert_eq!(integers(&read(with_bounds(record))), ["tables"]);
        let model = read_warned(with_bounds(record), "read as continuous");
        assert_eq!(bounds(&model, "tables"), expected);
    }
}

#[test]
fn what_is_not_linear_is_refused_by_name() {
    for heading in [
        "QUADOBJ",
        "QMATRIX",
        "QSECTION profit",
        "QCMATRIX wood",
        "SOS",
        "INDICATORS",
        "CSECTION k 0 QUAD",
    ] {
        let name = heading.split(' ').next().unwrap();
        assert_refused(
            &shop_with("ENDATA", &format!("{heading}\n chairs chairs 2\nENDATA")),
            Unsupported,
            17,
            name,
        );
        assert_refused(
            &format!("{SHOP_MPS}NAME shop\n{heading}\n chairs chairs 2\nENDATA"),
            Unsupported,
            19,
            name,
        );
    }
    assert_refused(
        &with_bounds(" SC b tables 4"),
        Unsupported,
        16,
        "semi-continuous",
    );
    let text = shop_with("COLUMNS\n", "COLUMNS\n S1 M 'MARKER' 'SOSORG'\n");
    assert_refused(&text, Unsupported, 9, "ordered sets");
}

#[test]
fn mistakes_are_refused_with_their_line_and_cause() {
    for (old, new, line, words) in [
        ("    MAX", "    BEST", 3, "MAX or MIN"),
        ("    MAX\n", "", 2, "no value"),
        ("ROWS\n", "", 4, "expected a section"),
        (" L wood", " X wood", 6, "not a row type"),
        (" L labour", " L wood", 7, "declared twice"),
        ("labour 10", "labor 10", 10, "unknown row `labor`"),
        ("labour 10", "labour", 10, "pairs"),
        ("labour 10", "labour 1,5", 10, "comma"),
        ("labour 10", "labour NaN", 10, "NaN"),
        ("labour 10", "labour 1e999", 10, "finite"),
        ("labour 10", "labour 1e308 labour 1e308", 9, "overflow"),
        ("labour 10", "labour 1O", 10, "`1O` is not a number"),
        ("wood 400", "wood nan", 14, "NaN"),
        ("wood 400", "wood -1e30", 14, "no value can reach"),
        ("wood 400", "profit inf", 14, "finite"),
        ("BOUNDS", "LIMITS", 15, "unknown section `LIMITS`"),
        (
            "tables 40",
            "tables 40\n UP bnd 7",
            17,
            "a column and a value",
        ),
        ("labour 10", "labour 5 * 2", 10, "unknown row `*`"),
        ("wood 5", "wood 5 000", 9, "pairs"),
        ("wood 5", "wood 5 labor 10", 9, "unknown row `labor`"),
        ("UP bnd tables 40", "UP bnd tables", 16, "a value"),
        (
            "UP bnd tables 40",
            "XX bnd tables 40",
            16,
            "not a bound type",
        ),
        (
            "UP bnd tables 40",
            "LO bnd tables 1e30",
            16,
            "no value can reach",
        ),
        ("ENDATA\n", "ENDATA\nNAME second\nROWS\n", 19, "one model"),
    ] {
        assert_refused(&shop_with(old, new), Malformed, line, words);
    }
}

#[test]
fn an_error_shows_the_file_the_line_and_the_text() {
    let path = case("bad-unknown-row.mps");
    let expected = format!(
        "{}, line 10: unknown row `wrok`: it is not in the ROWS section\n    10 |  a wrok 10",
        path.display()
    );
    let error = Model::read(&path).unwrap_err();
    assert_eq!((error.to_string(), error.path()), (expected, Some(&*path)));
    let error = try_read(shop_with("labour 10", "\x1b[2J 10"), false).unwrap_err();
    assert!(!error.to_string().contains('\x1b'));
}

#[test]
fn the_sense_comment_can_be_ignored() {
    let read = |options| {
        let (model, warnings) = Model::read_with(case("sense-comment.mps"), &options).unwrap();
        (model.sense(), warnings.len())
    };
    let options = ReadOptions::default;
    assert_eq!(read(options()), (Sense::Maximize, 1));
    assert_eq!(read(options().sense_comment(false)), (Sense::Minimize, 0));
}
