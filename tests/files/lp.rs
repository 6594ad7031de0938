//! What CPLEX LP means, and what it may not say.

use inline_lp::Model;
use inline_lp::ReadErrorKind::{Malformed, Unsupported};

use crate::support::*;

fn shop_with(old: &str, new: &str) -> String {
    edit(SHOP_LP, old, new)
}

fn with_bounds(statements: &str) -> String {
    shop_with("tables <= 40\n", &format!("{statements}\n"))
}

const WOOD: &str = "5 chairs + 20 tables <= 400";

#[test]
fn other_spellings_give_the_same_model() {
    for (old, new) in [
        ("Maximize\n profit:", "\\ a shop\nMAX"),
        ("Maximize", "\\* Problem: shop *\\\nmaximise \\ in euros"),
        ("Subject To", "s.t."),
        ("Subject To", "SUCH\tTHAT"),
        ("Subject To", "subject to:"),
        ("\nSubject To\n", " st "),
        ("wood:", "wood :"),
        ("400\n labour", "400 labour"),
        (WOOD, "5chairs+20tables<400"),
        (WOOD, "+ 5 * chairs - - 2e1 tables =< + 4E+2"),
        (WOOD, "0.5D+01 chairs + 2d1 tables <= 4d2"),
        (WOOD, "2 chairs + 20. tables + 3 chairs + 100 <= 500"),
        (WOOD, "400 >= 5 chairs + 20 tables"),
        (WOOD, "-inf <= 5 chairs + 20 tables ≤ 400"),
        ("Bounds", "BOUND"),
        ("tables <= 40\n", "40 >= tables\n"),
        (
            "tables <= 40\n",
            "0 <= tables <= 40\n chairs <= +Infinity\n",
        ),
        (
            "tables <= 40\n",
            "tables <= 7\n tables <= 40\n chairs <= 1e30\n",
        ),
        ("End", "Binaries\nGenerals\nsemi-continuous\nSOS\nEND"),
    ] {
        assert_eq!(read(shop_with(old, new)), shop(), "{new}");
    }
}

#[test]
fn a_line_may_be_wrapped_anywhere() {
    assert_eq!(read(SHOP_LP.replace(' ', "\n")), shop());
    let ranged = shop_with(WOOD, "1 <= 5 chairs + 20 tables <= 400");
    assert_eq!(read(ranged.replace(' ', "\n")), read(&ranged));
}

#[test]
fn names_may_look_like_keywords_or_exponents() {
    for name in [
        "end",
        "bin",
        "gen",
        "st",
        "max",
        "free",
        "e1",
        "d1",
        "bounds",
        "x[-1,a:b]",
        "x(1)",
        "x[a[1],-1]",
        "x(a(1),-1)",
        "größe",
    ] {
        let expected = read(SHOP_MPS.replace("tables", name).replace("wood", name));
        assert_eq!(
            read(SHOP_LP.replace("tables", name).replace("wood", name)),
            expected
        );
    }
    let model =
        read("min\n gen + bin\nst\n gen + bin >= 1\n end - gen = 0\nbounds\n bin free\nend");
    assert_eq!((model.variables().len(), model.constraints().len()), (3, 2));
}

#[test]
fn a_d_after_a_coefficient_is_a_variable_unless_it_can_only_be_an_exponent() {
    let costs = |model: Model| model.variables().map(|v| model.cost(v)).collect::<Vec<_>>();
    assert_eq!(costs(read("min 2d1 + 3d2\nst\nend")), [2.0, 3.0]);
    assert_eq!(
        costs(read_warned("min 2d+3x\nst\nend", "`2d+3`")),
        [2.0, 3.0]
    );
    assert_eq!(
        costs(read_warned("min 2D+3 x\nst\nend", "one number")),
        [2000.0]
    );
}

#[test]
fn constraints_take_every_shape() {
    let rows =
        "x = 1\n x => 2\n 3 <= x <= 4\n 6 >= x - 1 >= 5\n c2: >= -1\n e: 0 >= 1\n f: x >= -1e30";
    let model = read(format!("min\nst\n{rows}\nend"));
    let limits = [
        (1.0, 1.0),
        (2.0, INF),
        (3.0, 4.0),
        (6.0, 7.0),
        (-1.0, INF),
        (-INF, -1.0),
        (-INF, INF),
    ];
    assert_eq!(row_limits(&model), limits);
    let names: Vec<_> = model
        .constraints()
        .map(|row| model.constraint_name(row))
        .collect();
    assert_eq!(names[..5], ["c1", "c2_", "c3", "c4", "c2"]);
}

#[test]
fn constants_in_the_objective_add_up() {
    let model = read(shop_with(
        "45 chairs + 80 tables",
        "2 + 45 chairs + 80 tables - 7",
    ));
    assert_eq!(model.objective_constant(), -5.0);
}

#[test]
fn bounds_take_every_shape() {
    for (statements, expected) in [
        ("tables FREE", (-INF, INF)),
        ("tables = -2", (-2.0, -2.0)),
        ("tables >= -INF", (-INF, INF)),
        ("-1 <= tables", (-1.0, INF)),
        ("5 >= tables >= 1", (1.0, 5.0)),
        ("-infinity <= tables <= -3", (-INF, -3.0)),
    ] {
        assert_eq!(bounds(&read(with_bounds(statements)), "tables"), expected);
    }
    let model = read_warned(with_bounds("tables <= -3"), "keeps its lower bound of 0");
    assert_eq!(bounds(&model, "tables"), (0.0, -3.0));
}

#[test]
fn a_name_that_may_be_a_slip_raises_a_warning() {
    read_warned(
        with_bounds("tabels <= 4"),
        "line 7: `tabels` has a bound, but",
    );
    read_warned(
        shop_with("End", "General\n tabels\nEnd"),
        "`tabels` is listed as an integer, but",
    );
    read_warned(SHOP_LP.replace("chairs", "nan"), "`nan`");
    read_warned(shop_with("80 tables", "80 tables;"), "`tables;`");
    read_warned(shop_with("80 tables", "tables/2"), "`tables/2`");
}

#[test]
fn names_that_start_with_a_digit_are_read_as_highs_writes_them() {
    let text = "min\n obj: +2 5A +1 7 +3 8\nst\n 1: +1 5A -1 7 >= +0\nbounds\n 5A <= 4\n 7 <= 9\n 1 <= 8\nend";
    let model = read_warned(text, "`5A`");
    let found = ["5A", "7", "8"].map(|name| bounds(&model, name));
    assert_eq!(found, [(0.0, 4.0), (0.0, 9.0), (1.0, INF)]);
    assert_refused(
        &edit(text, "7 <= 9", "7 <= 8"),
        Malformed,
        7,
        "both variables",
    );
}

#[test]
fn relaxing_keeps_the_bounds_of_integers() {
    let text = shop_with("End", "General\n tables\nBinary\n chairs\nEnd");
    let whole = read(&text);
    assert_eq!(integers(&whole), ["chairs", "tables"]);
    let model = read_warned(text, "(and 1 more");
    assert_eq!(model, whole.relaxed());
    assert_eq!(bounds(&model, "tables"), (0.0, 40.0));
    assert_eq!(bounds(&model, "chairs"), (0.0, 1.0));
}

#[test]
fn integers_have_long_and_short_headings_and_a_binary_is_clipped() {
    for heading in ["General", "GENERALS", "gen", "Integer", "integers"] {
        let model = read(shop_with("End", &format!("{heading}\n chairs tables\nEnd")));
        assert_eq!(integers(&model), ["chairs", "tables"]);
        assert_eq!(model.relaxed(), shop());
    }
    for (heading, bound, expected) in [
        ("Binary", "tables free", (0.0, 1.0)),
        ("binaries", "-3 <= tables <= 40", (0.0, 1.0)),
        ("bin", "tables = 1", (1.0, 1.0)),
    ] {
        let model = read(with_bounds(&format!("{bound}\n{heading}\n tables")));
        assert_eq!(integers(&model), ["tables"]);
        assert_eq!(bounds(&model, "tables"), expected);
    }
}

#[test]
fn what_is_not_linear_is_refused_by_name() {
    for (old, new, line, words) in [
        (
            "80 tables",
            "80 tables + [ chairs ^ 2 ] / 2",
            2,
            "quadratic",
        ),
        ("20 tables", "20 tables * chairs", 4, "quadratic"),
        ("20 tables", "20 tables^2", 4, "quadratic"),
        (WOOD, "chairs = 1 -> tables <= 3", 4, "indicator"),
        (
            "End",
            "SOS\n s: S1:: chairs:1 tables:2\nEnd",
            8,
            "ordered sets",
        ),
        ("End", "Semi-Continuous\n tables\nEnd", 8, "semi-continuous"),
        (
            "End",
            "General Constraints\n g: chairs = ABS ( tables )\nEnd",
            8,
            "general",
        ),
        (
            "Bounds",
            "Lazy Constraints\n chairs <= 1\nBounds",
            6,
            "lazy",
        ),
        ("Maximize", "Maximize multi-objectives", 1, "multiple"),
        ("Subject", "Minimize\n chairs\nSubject", 3, "multiple"),
    ] {
        assert_refused(&shop_with(old, new), Unsupported, line, words);
    }
}

#[test]
fn mistakes_are_refused_with_their_line_and_cause() {
    for (old, new, line, words) in [
        ("Maximize", "Optimize", 1, "Minimize or Maximize"),
        ("Maximize\n profit:", "max:", 1, "lp_solve"),
        ("Bounds", "Bonds", 6, "neither a section's keyword"),
        ("+ 80", "80", 2, "expected +, -"),
        ("45 chairs", "45,5 chairs", 2, "comma"),
        ("45 chairs", "1/2 chairs", 2, "`1/2` is not a number"),
        ("45 chairs", "4.5.1 chairs", 2, "not a number"),
        ("45 chairs", "1 000 chairs", 2, "found `chairs`"),
        ("45 chairs", "NaN chairs", 2, "NaN"),
        ("45 chairs", "inf chairs", 2, "finite"),
        ("45 chairs", "1e400 chairs", 2, "finite"),
        ("45 chairs", "2 (chairs + stools)", 2, "parentheses"),
        ("Subject To\n", "", 3, "Subject To"),
        (" <= 400", "", 5, "found `labour`"),
        ("<= 400", "<= tables", 4, "a number"),
        ("<= 400", "<= 4 tables", 4, "one number"),
        ("<= 400", "<= 400 - chairs", 4, "one number"),
        ("<= 400", "<= 400,5", 4, "comma"),
        ("<= 400", "<= nan", 4, "NaN"),
        ("<= 400", "<> 400", 4, "a number"),
        ("<= 400", "= inf", 4, "no value can reach"),
        ("wood: ", "wood: 1 >= ", 4, "both be"),
        (
            "20 tables",
            "tables * 20",
            4,
            "one number and then one variable",
        ),
        ("20 tables", "4 * 5 tables", 4, "no arithmetic"),
        ("20 tables", "2^4 tables", 4, "no arithmetic"),
        ("<= 400", "<= 4 * 100", 4, "no arithmetic"),
        ("20 tables", "tables / 2", 4, "no division"),
        ("20 tables", "20 tables:oak", 4, "a colon"),
        ("wood:", "wood:oak:", 4, "a colon"),
        ("20 tables", "20 tables [oak]", 4, "cannot start with `[`"),
        ("20 tables", "20 tables[oak, 2]", 4, "cannot hold a space"),
        ("Bounds", "* limits\nBounds", 6, "a comment starts with"),
        ("tables <= 40\n", "-tables <= 4\n", 7, "expected a variable"),
        ("tables <= 40\n", "tables\n", 8, "`free`"),
        ("tables <= 40\n", "2 tables <= 80\n", 7, "found `tables`"),
        ("End\n", "End\n chairs <= 1", 9, "after End"),
    ] {
        assert_refused(&shop_with(old, new), Malformed, line, words);
    }
}
