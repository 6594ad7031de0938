//! Any model, written in any format, reads back the same.

use inline_lp::{Expression, Model, variable};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::support::*;

#[rustfmt::skip]
pub(crate) const AWKWARD_NAMES: &[&str] = &[
    "", " ", "x", "x ", " x", "a b", "a_b", "a_b#1", "a:b", "a\nEnd", "a\r\nENDATA", "\t", "\0", "1",
    "1x", ".5", "e", "e1", "E24", "eels", "d1", "free", "End", "inf", "nan", "st", "subject", "to",
    "bounds", "max", "obj", "obj1", "RHS", "BND", "RNG", "NAME", "'MARKER'", "MARKER", "*", "$",
    "\\", "-x", "x+y", "x<=1", "~range1", "~constant", "ship[A, B]", "ship(A,B)", "(", "größe", "日本語の名前",
    "a\u{a0}b", "\u{feff}", "a\u{2212}b", "%41", "\" stands for \"", "a 1", "x 1 y 2", "\x1a",
];

fn name() -> impl Strategy<Value = String> {
    prop_oneof![
        4 => select(AWKWARD_NAMES).prop_map(String::from),
        1 => vec(any::<char>(), 0..12).prop_map(String::from_iter),
        1 => vec(32..127_u8, 1..9).prop_map(|bytes| String::from_utf8(bytes).unwrap()),
        1 => (250..260_usize).prop_map(|length| "n".repeat(length)),
    ]
}

fn number() -> impl Strategy<Value = f64> {
    prop_oneof![
        select(&[0.0, -0.0, 1.0, -1.0, 0.1, 1e-5, 1e15, 5e-324, f64::MAX][..]),
        -4.0..4.0,
        any::<u64>()
            .prop_map(f64::from_bits)
            .prop_filter("finite", |x| x.is_finite()),
    ]
}

fn limits() -> impl Strategy<Value = (f64, f64)> {
    let limit = || number().prop_map(|x| x % 1e20);
    (limit(), limit(), 0..8).prop_map(|(a, b, shape)| match shape {
        0 => (-INF, INF),
        1 => (a, INF),
        2 => (-INF, a),
        3 => (a, a),
        4 => (0.0, 1.0),
        _ => (a.min(b), a.max(b)),
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_models(
        columns in vec((name(), limits(), any::<[bool; 2]>(), number()), 0..6),
        rows in vec((name(), limits(), vec(proptest::option::of(number()), 6)), 0..6),
        constant in number(),
        maximizes in any::<bool>(),
    ) {
        let mut model = Model::new();
        if maximizes { model.maximize(constant) } else { model.minimize(constant) }
        for (name, (a, b), [crosses, integer], cost) in columns {
            let (lower, upper) = if crosses && (a - b).is_finite() { (b, a) } else { (a, b) };
            let column = model.add_variable(variable().min(lower).max(upper).name(name));
            model.set_cost(column, cost);
            model.set_integer(column, integer);
        }
        for (name, limits, values) in rows {
            let terms = model.variables().zip(values).filter_map(|(v, value)| Some(value? * v));
            let row = model.add_constraint(terms.sum::<Expression>().leq(0).name(name));
            model.set_constraint_bounds(row, limits);
        }
        assert_round_trips(&model);
    }
}

#[test]
fn limits_that_no_range_can_span_exactly() {
    let mut model = Model::new();
    let x = model.add_variable(variable().name("x"));
    model.add_constraint(x.between(-1.5, 1.5_f64.next_up()));
    model.add_constraint(x.between(-9e19, 9e19));
    assert_round_trips(&model);
}

#[test]
fn a_model_from_the_macro_keeps_its_keys() {
    let cities = ["New York", "a:b", "Zürich\nEnd"];
    let plan = inline_lp::lp! {
        var -1 <= ship[from in cities, week in -1..2] <= 9;
        maximize sum(ship[from, week] for from in cities, week in -1..2) / 3 - 7;
        stock[from in cities]: 0.1 <= sum(ship[from, week] for week in -1..2) <= 0.7;
        ship["a:b", 0] >= ship["New York", 1];
    };
    assert_round_trips(&plan.model);
}
