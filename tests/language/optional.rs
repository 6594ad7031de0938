//! `Option` as a bound or a term, and statements inside an `if`.

use std::collections::HashMap;

use inline_lp::{Constraint, Family, Variable, lp};

use crate::support::{bounds, objective, rows};

#[test]
fn none_is_no_bound() {
    let (some, none) = (Some(3_u8), None::<f64>);
    let most = HashMap::from([("a", 2.5)]);
    let plan = lp! {
        var -some <= a <= some, -none <= b <= none;
        var c == some, d == none, e <= most.get("a"), f >= &none;
        none <= a + b <= some;
        none >= a >= some;
        a <= none;
        none <= a;
        a >= -none;
        some >= a;
    };
    assert_eq!(
        bounds(&plan.model),
        [
            "-3 <= a <= 3",
            "b free",
            "c == 3",
            "d free",
            "e <= 2.5",
            "f free"
        ]
    );
    assert_eq!(
        rows(&plan.model),
        [
            "c0: a + b <= 3",
            "c1: a >= 3",
            "c2: a free",
            "c3: a free",
            "c4: a free",
            "c5: a <= 3"
        ]
    );
}

#[test]
fn none_is_a_term_of_zero() {
    let (some, none) = (Some(3), None::<f64>);
    let mut plan = lp! {
        var x[t in 0..2_usize], y;
        none * x[0] + some * y + none + some <= 9;
        y == none;
        [t in 0..2_usize]: x[t] == 2 * x.get(t - 1) + 1;
    };
    let (present, absent) = (Some(plan.y), None::<Variable>);
    lp! { in &mut plan.model; 2 * present + absent + plan.x.get(5) <= 1; plan.y <= absent; };
    assert_eq!(
        rows(&plan.model),
        [
            "c0: 3 y <= 6",
            "c1: y == 0",
            "c2: x[0] == 1",
            "c3: -2 x[0] + x[1] == 1",
            "c4: 2 y <= 1",
            "c5: y <= 0"
        ]
    );
}

#[test]
fn only_the_branch_that_is_taken_adds_its_statements() {
    struct Limits {
        y: u8,
    }
    let build = |mode: u8, limits: Option<Limits>| {
        lp! {
            var x[0..2], y;
            if mode == 0 {
                cap: x[0] <= 1;
                minimize x[0];
            } else if mode == 1 {
            } else {
                cap: x[1] <= 2;
                if mode > 2 { each[i in 0..2]: x[i] >= 0 }
                maximize x[1];
            }
            -x[0] <= 5;
            // The pattern's `y` hides the variable.
            if let Some(Limits { y }) = limits { x[0] <= y; };
            if mode > 0 { x[0] } else { y } <= 7;
        }
    };
    let first = build(0, Some(Limits { y: 4 }));
    assert_eq!(
        rows(&first.model),
        [
            "cap: x[0] <= 1",
            "c1: -x[0] <= 5",
            "c2: x[0] <= 4",
            "c3: y <= 7"
        ]
    );
    let each: Option<Family<i32, Constraint>> = first.each;
    assert!(each.is_none() && first.cap.is_some());

    let second = build(1, None);
    assert_eq!((second.cap, rows(&second.model).len()), (None, 2));

    let last = build(3, None);
    assert_eq!(objective(&last.model), "maximize x[1]");
    assert_eq!(last.model.constraint_bounds(last.cap.unwrap()).1, 2.0);
    assert_eq!(last.model.constraint_name(last.each.unwrap()[1]), "each[1]");
}

#[test]
fn a_condition_is_evaluated_once() {
    let mut limits = [1, 2].into_iter();
    let plan = lp! { var x, y; if let Some(most) = limits.next() { x <= most; y <= most; } };
    assert_eq!(rows(&plan.model), ["c0: x <= 1", "c1: y <= 1"]);
}
