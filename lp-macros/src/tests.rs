//! The stages, run without the compiler.

use crate::errors::Errors;
use crate::lower::{Layout, MAX_STEPS, lower};
use crate::{check, expand, parse};

fn expansion(model: &str) -> String {
    expand::expand(format!("inline_lp {model}").parse().unwrap()).to_string()
}

fn layout(model: &str) -> Option<Layout> {
    let tokens: Vec<_> = model
        .parse::<proc_macro2::TokenStream>()
        .unwrap()
        .into_iter()
        .collect();
    let mut errors = Errors::default();
    let checked = check::check(parse::parse(&tokens, &mut errors), &mut errors);
    assert!(errors.is_empty(), "{model}");
    lower(&checked).ok()
}

fn mistakes(model: &str) -> usize {
    expansion(model).matches("compile_error").count()
}

#[test]
fn literals_become_finished_columns() {
    let layout =
        layout("var x; var y; var z; 2 * (x - 3 * (z + 1)) <= 4; x + y - y + z / 4 >= 0;").unwrap();
    assert!(layout.first_value.is_none());
    assert_eq!(layout.starts, [0, 2, 2, 4]);
    assert_eq!(layout.indices, [0, 1, 0, 1]);
    assert_eq!(layout.values, [2.0, 1.0, -6.0, 0.25]);
    assert_eq!(
        layout.rows,
        [(f64::NEG_INFINITY, 10.0), (0.0, f64::INFINITY)]
    );
}

#[test]
fn rust_values_get_slots_in_static_columns() {
    let model = "var x[i in 0..2]; 5 * x[0] <= 1; sum(a[i] * x[1 - i] for i in 0..2) + x[1] <= b;";
    let layout = layout(model).unwrap();
    assert_eq!(
        (layout.starts, layout.indices),
        (vec![0, 2, 3], vec![0, 1, 1])
    );
    assert_eq!(
        (layout.values, layout.slots),
        (vec![5.0, 0.0, 0.0], vec![2, 1, 2])
    );
    assert!(expansion(model).contains("Slots") && !expansion(model).contains("Builder"));
}

#[test]
fn a_shape_that_depends_on_rust_is_left_to_loops() {
    for model in [
        "var x[i in 0..n];",
        "var x[i in 0..3 if keep(i)];",
        "var x[i in 0..3]; x[k] <= 1;",
        "var x[i in 0..3]; sum(x[i] for i in &chosen) <= 1;",
        "in &mut model; var x;",
        "var x; minimize abs(x);",
        "var x; let e[i in 0..2] = x;",
        "var x; if true { x <= 1; }",
        "var x; c: 0 <= 1; c += x;",
    ] {
        assert!(layout(model).is_none(), "{model}");
        assert!(expansion(model).contains("Builder"), "{model}");
    }
}

#[test]
fn unrolling_stops_at_the_limit() {
    let family = |len: usize| format!("var x[i in 0..{len}];");
    assert_eq!(layout(&family(MAX_STEPS)).unwrap().columns.len(), MAX_STEPS);
    assert!(layout(&family(MAX_STEPS + 1)).is_none());
    assert!(expansion(&family(1_000_000)).len() < expansion(&family(3)).len());

    let doublings: String = (0..100)
        .map(|k| format!("let e{} = e{k} + e{k};", k + 1))
        .collect();
    assert!(layout(&format!("var x; let e0 = x; {doublings}")).is_none());
}

#[test]
fn long_input_needs_no_deep_stack() {
    let n = 20_000;
    for (model, expected) in [
        (format!("var x; {} <= 1;", vec!["x"; n].join(" + ")), 0),
        (format!("var x; {} * x <= 1;", vec!["a"; n].join(" * ")), 0),
        (format!("var x; {} x <= 1;", "- ".repeat(n)), 0),
        (format!("var x; {} a * x <= 1;", "& ".repeat(n)), 0),
        (
            format!("var x[i in 0..n]; x[{}] <= 1;", vec!["1"; n].join(" + ")),
            0,
        ),
        (format!("var x; f({} 1) * x <= 1;", "|a, b| ".repeat(n)), 0),
        (format!("var x; {}", "if a { x <= 1; } ".repeat(n / 10)), 0),
        (
            format!("var x; {} {{}}", "if a { x <= 1; } else ".repeat(n / 10)),
            0,
        ),
        (
            format!(
                "var x; {}x <= 1{} x <= 1;",
                "if a {".repeat(n),
                "}".repeat(n)
            ),
            1,
        ),
        (
            format!("fn f({}) -> T; var x;", "a: Option<f64>, ".repeat(n)),
            0,
        ),
        (format!("var x[{} i in a];", "& ".repeat(n)), 1),
        (
            format!("var x; {}x{} <= 1;", "(".repeat(n), ")".repeat(n)),
            1,
        ),
        (
            format!(
                "var x; {}x{} <= 1;",
                "sum(".repeat(64),
                " for _ in 0..1)".repeat(64)
            ),
            0,
        ),
    ] {
        assert_eq!(mistakes(&model), expected, "{}", &model[..40]);
    }
}

#[test]
fn every_prefix_of_a_model_is_compiled_or_refused() {
    let model = "in & mut m ; var 0 <= x [i in 0..n , j in s if i < j] <= 4 ; let e = - 2 * x [0 , 1] / a :: < T > () ; \
                 maximize e + sum (c [i] * x [i , 1] for i in 0..n) ; r [i in 0..2] : 1 <= e % 2 <= b as f64 ; r += e ; \
                 var y [f . name : String for f in s] : binary >= 0 ; let d [0..2] = abs (y . get (k)) ; \
                 if let Some (k) = o { c : 0 <= max (d [0] , 1) ; c -= e ; } else if b { } else { e <= 1 } e >= 0 ;";
    for end in (0..model.len()).filter(|&end| model.as_bytes()[end] == b' ') {
        if model[..end].parse::<proc_macro2::TokenStream>().is_ok() {
            let code = expansion(&model[..end]);
            assert!(
                syn::parse_str::<syn::Expr>(&code).is_ok(),
                "{}",
                &model[..end]
            );
        }
    }
}

#[test]
fn a_malformed_static_line_is_one_mistake() {
    for line in [
        "puf static S: T;",
        "static S;",
        "static fn: T;",
        "#[] static S: T;",
        "static S: T<u8>;",
    ] {
        assert_eq!(mistakes(&format!("{line} var x;")), 1, "{line}");
    }
}

#[test]
fn what_would_not_be_rust_once_emitted_is_one_mistake() {
    for statement in [
        "a[t,] * x <= 1;",
        "[.. in s]: x <= 1;",
        "[1.. in s]: x <= 1;",
    ] {
        assert_eq!(mistakes(&format!("var x; {statement}")), 1, "{statement}");
    }
}

#[test]
fn the_manual_shows_real_expansions() {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/expansion.md"))
            .unwrap();
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    let squeezed = |code: &str| code.replace([' ', '\n', ','], "");
    assert_eq!(blocks.len(), 4);
    for pair in blocks.chunks(2) {
        let model = pair[0]
            .split_once("lp! {")
            .unwrap()
            .1
            .rsplit_once('}')
            .unwrap()
            .0;
        let (real, shown) = (
            expansion(model),
            pair[1].split_once("let plan = ").unwrap().1,
        );
        // The page stops before the struct that holds the handles.
        let shown = shown.split_once("// …").unwrap().0;
        assert!(
            squeezed(&real).starts_with(&squeezed(shown)),
            "the expansion is now {real}"
        );
    }
}
