//! Files that version 0.1.0 wrote. They must always open whole.
//!
//! The samples hold name comments, an `exact limit` comment, `~range` columns, a bare constant in
//! the objective, and a variable of the model's own that is called `~constant`.

use inline_lp::{Model, variable};

use crate::support::*;

/// The model of the samples, built with no reader.
fn sample() -> Model {
    let mut model = Model::new();
    let [a, b, c, d, one] = [
        ("ship[Zürich, New York]", 0.0, 10.0),
        ("end", -INF, 6.0),
        ("c", -INF, INF),
        ("1st", -2.0, 4.0),
        ("~constant", 1.0, 1.0),
    ]
    .map(|(name, lower, upper)| model.add_variable(variable().min(lower).max(upper).name(name)));
    model.maximize(3 * a + 2 * b - 0.1 * c + d + 4 * one - 7.5);
    model.add_constraint(
        (a - b)
            .between(-1.5, 1.5_f64.next_up())
            .name("balance: a-b"),
    );
    model.add_constraint((a + 2 * b + c).between(2, 14).name("RHS"));
    model.add_constraint((a + c).geq(-INF).name("r3"));
    model.add_constraint((c - d).eq(1.0 / 3.0).name("r4"));
    model
}

#[test]
fn every_format_opens_whole() {
    for text in [
        include_str!("released/sample.lp"),
        include_str!("released/sample.mps"),
        include_str!("released/sample-fixed.mps"),
    ] {
        assert_eq!(read(text), sample(), "{text}");
    }
    assert_round_trips(&sample());
}
