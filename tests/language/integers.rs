//! Integer and binary variables, as a model holds them.

use inline_lp::{Model, variable};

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
