//! The macro works wherever an expression does, and raises no lint there.

#![deny(
    warnings,
    unused,
    unused_qualifications,
    trivial_casts,
    trivial_numeric_casts,
    unused_results
)]
#![deny(clippy::pedantic, clippy::nursery)]
#![forbid(unsafe_code)]

use std::hash::Hash;

use inline_lp::{Model, Number, lp};

use crate::support::rows;

#[test]
fn in_generic_functions_and_closures() {
    fn build<K: Hash + Eq, N: Number, const M: usize>(keys: &[K], costs: &[N; M]) -> [Model; 2] {
        let keyed = lp! {
            var x[k in keys];
            c: sum(costs[i] * x[k] for (i, k) in keys.iter().enumerate()) <= M;
        };
        let literal = || lp! { var x[i in 0..2]; let e = x[0]; c: e <= 1; };
        [keyed.model, literal().model]
    }
    let [keyed, literal] = build(&["a", "b"], &[2_u8, 3]);
    assert_eq!(rows(&keyed), ["c: 2 x[#0] + 3 x[#1] <= 2"]);
    assert_eq!(rows(&literal), ["c: x[0] <= 1"]);
}

#[test]
fn with_question_marks_in_data() {
    fn build(text: &str) -> Result<Model, std::num::ParseIntError> {
        Ok(lp! {
            var x[i in 0..text.parse::<usize>()? if i < text.parse()?];
            c: sum(text.parse::<u8>()? * x[text.parse::<usize>()? - 1] for _ in 0..2) <= text.parse::<i32>()?;
        }
        .model)
    }
    assert_eq!(rows(&build("2").unwrap()), ["c: 4 x[1] <= 2"]);
    assert!(build("two").is_err());
}

#[test]
fn inside_macro_rules() {
    macro_rules! build {
        ($name:ident, $set:expr, $factor:expr, $last:expr, $row:expr) => {
            lp! {
                var $name[i in $set];
                c: sum($factor * $name[i] for i in 0..2) <= $name[2 * $last];
                $row;
            }
        };
    }
    // This `i` is not the macro's own index.
    let i = 5;
    let m = build!(flow, 0..5, i + 1, 1 + 1, flow[3] >= -1);
    assert_eq!(
        rows(&m.model),
        [
            "c: 6 flow[0] + 6 flow[1] - flow[4] <= 0",
            "c1: flow[3] >= -1"
        ]
    );
    assert_eq!(m.flow.len(), 5);
}

#[test]
#[expect(
    dead_code,
    non_camel_case_types,
    non_upper_case_globals,
    reason = "they are here to be in the way"
)]
fn beside_items_with_the_names_that_it_might_use() {
    struct Vec;
    struct Result;
    struct Option;
    struct Some;
    struct Lp(u8);
    struct f64;
    struct usize;
    struct Variable;
    trait Clone {}
    mod std {}
    mod core {}
    mod inline_lp {}
    const model: u8 = 1;
    const fn sum(a: u8, b: u8) -> u8 {
        a + b
    }
    let (i, var, names) = (3, 2, ["a"]);
    let loops = lp! {
        var x[i in 0..i, name in names];
        c[i in 1..2]: sum(sum(i, model) * x[i, "a"] for i in 0..=i) <= Lp(4).0;
        var * x[0, "a"] <= i;
    };
    let slots = lp! { var x[i in 0..2]; let e = i * x[0]; e <= i; };
    let literal = lp! { var x[i in 0..2]; let e = 3 * x[0]; e <= 3; };
    assert_eq!(
        rows(&loops.model),
        ["c[1]: x[0, a] + 2 x[1, a] <= 4", "c1: 2 x[0, a] <= 3"]
    );
    assert_eq!(slots.model, literal.model);
}

#[test]
fn with_names_that_lints_would_dislike() {
    let n = 2;
    let m = lp! {
        var Total; var foo; var r#type; var camelCase[I in 0..2]; var item1; var item2;
        Cap[unused in 0..n]: Total + foo + r#type <= 3.14 * n;
    };
    assert_eq!(rows(&m.model)[0], "Cap[0]: Total + foo + type <= 6.28");
    assert_eq!(m.r#type.index(), 2);
}

#[test]
fn fields_and_closure_parameters_may_share_a_variables_name() {
    struct Point {
        x: f64,
    }
    let points = [Point { x: 2.0 }];
    let m = lp! { var x; c: points[0].x * x <= points.iter().map(|x| x.x).sum::<f64>() + Point { x: 1.0 }.x; };
    assert_eq!(rows(&m.model), ["c: 2 x <= 3"]);
}

#[test]
fn branches_helpers_and_named_ranges_raise_no_lint() {
    let (hours, names, most) = (0..2_usize, ["a"], Some(3));
    let plan = lp! {
        var x[name, t for name in names, t in hours] <= most: binary;
        let gap[t in hours] = x["a", t] - x.get("a", t - 1);
        total: 0 <= max(t for t in hours);
        [t in hours]: total += abs(gap[t]);
        if let Some(most) = most { cap: max(gap[t] for t in hours) <= most; }
    };
    assert_eq!(
        rows(&plan.model)[..2],
        ["total: abs#1 + abs#2 <= 1", "cap: max#3 <= 3"]
    );
}
