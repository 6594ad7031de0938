//! Integer and binary variables, as a model holds them.

use inline_lp::{Model, lp, variable};

use crate::support::{bounds, mistake};

#[test]
fn integrality_is_set_lifted_compared_and_printed() {
    let mut model = Model::new();
    let x = model.add_variable(variable().name("x"));
    let n = model.add_variable(variable().integer().name("n"));
    let b = model.add_variable(variable().binary().max(5).name("b"));
    assert_eq!([x, n, b].map(|v| model.is_integer(v)), [false, true, true]);
    assert_eq!(
        model.to_string(),
        "minimize 0\nbounds\n  x free\n  n free\n  0 <= b <= 1\ninteger\n  n\n  b"
    );
    model.set_bounds(n, 0..=3);
    assert!(model.is_integer(n));

    let relaxed = model.relaxed();
    assert_ne!(relaxed, model);
    model.set_integer(b, false);
    model.set_integer(n, false);
    assert_eq!(relaxed, model);

    let foreign = Model::new().add_variable(variable().integer());
    model.set_integer(x, true);
    assert!(model.is_integer(x) && !model.is_integer(foreign));
    model.set_integer(foreign, true);
    let message = model.solve().unwrap_err().to_string();
    assert_eq!(message, "`set_integer` uses a variable from another model");
}

lp! {
    static FLEET: Fleet;
    var open[s in 0..2]: binary;
    var load >= 0;
    var 0 <= trucks <= 40: integer;
    var crates: integer >= 0, balance: integer;
    var on >= 0.5: binary;
    var rest;
}

#[test]
fn every_form_carries_integrality() {
    let mut operators = Model::new();
    for definition in [
        variable().binary().name("open[0]"),
        variable().binary().name("open[1]"),
        variable().min(0).name("load"),
        variable().integer().min(0).max(40).name("trucks"),
        variable().integer().min(0).name("crates"),
        variable().integer().name("balance"),
        variable().min(0.5).binary().name("on"),
        variable().name("rest"),
    ] {
        operators.add_variable(definition);
    }
    let (sites, most, half) = (2, 40_u8, 0.5);
    let slots = lp! {
        var open[s in 0..2] <= most: binary;
        var load >= 0;
        var 0 <= trucks <= most as f64: integer;
        var crates >= 0: integer, balance: integer;
        var on: binary >= half;
        var rest;
    };
    let loops = lp! {
        var open[0..sites]: binary;
        var load >= 0;
        var 0 <= trucks <= most: integer;
        var crates >= 0: integer, balance: integer;
        var on >= half: binary;
        var rest;
    };
    let mut grown = lp! { var open[s in 0..9 if s < sites]: binary; var load >= 0; }.model;
    lp! {
        in &mut grown;
        var 0 <= trucks <= most: integer;
        var crates >= 0: integer, balance: integer;
        var 0.5 <= on <= 7: binary;
        var rest;
    };
    for model in [&FLEET.model, &slots.model, &loops.model, &grown] {
        assert_eq!(model, &operators);
    }
    assert!(FLEET.model.is_integer(FLEET.open[1]) && !FLEET.model.is_integer(FLEET.rest));
}

#[test]
fn a_binary_keeps_what_is_wrong_with_its_bounds() {
    let (two, unknown) = (2, f64::NAN);
    assert_eq!(
        bounds(&lp! { var x == two: binary; }.model),
        ["2 <= x <= 1"]
    );
    let plan = lp! { var x <= unknown: binary; };
    assert_eq!(mistake(&plan.model), "variable x has an upper bound of NaN");
}
