//! Models as algebra, and solutions as tables.

use inline_lp::lp;

#[test]
fn a_model_and_its_solution() {
    let m = lp! {
        var 0 <= x[p in ["Seattle", "O'Hare"]] <= 4;
        maximize x["Seattle"] / 3 - 1e-9 * x["O'Hare"] + 2;
        supply[p in ["Seattle"]]: 3 * x[p] <= 1;
    };
    let algebra = "\
maximize 0.3333333333333333 x[Seattle] - 1e-9 x[O'Hare] + 2
subject to
  supply[Seattle]: 3 x[Seattle] <= 1
bounds
  0 <= x[Seattle] <= 4
  0 <= x[O'Hare] <= 4";
    assert_eq!(m.model.to_string(), algebra);
    let table = "\
objective 2.111111111

variable           value  reduced cost
x[Seattle]  0.3333333333             0
x[O'Hare]              0         -1e-9

constraint       activity          dual
supply[Seattle]         1  0.1111111111";
    assert_eq!(m.solve().unwrap().to_string(), table);
}

#[test]
fn a_huge_one_is_shortened_unless_asked() {
    let n = 1000;
    let m =
        lp! { var x[i in 0..n] >= 0; minimize sum(x[i] for i in 0..n); c[i in 0..n]: x[i] >= 1; };
    let (short, best) = (m.model.to_string(), m.solve().unwrap());
    assert!(
        short.contains("x[39] + … (960 more)\n") && short.ends_with("x[99] >= 0\n  … (900 more)")
    );
    assert_eq!(format!("{:#}", m.model).lines().count(), 2 * n + 3);
    assert!(best.to_string().ends_with("… (900 more)"));
    assert_eq!(format!("{best:#}").lines().count(), 2 * n + 5);
}

#[test]
fn names_stay_text() {
    let long = "x".repeat(70_000);
    let names = ["a\nb\u{1b}[2J\u{202e}", &long];
    let m = lp! { var x[name in names] >= 0; c[name in names]: x[name] >= 1; };
    let nan = lp! { var x[name in names] >= f64::NAN; };
    for text in [
        m.model.to_string(),
        m.solve().unwrap().to_string(),
        nan.solve().unwrap_err().to_string(),
    ] {
        assert!(
            text.contains(r"x[a\nb\u{1b}[2J\u{202e}]") && !text.contains(['\u{1b}', '\u{202e}'])
        );
    }
}

#[test]
fn a_table_prints_rounding_error_as_zero_and_small_units_as_they_are() {
    let table = |x: f64, y: f64| lp! { var a == x, b == y; }.solve().unwrap().to_string();
    assert_eq!(table(7e-15, 40.0), table(0.0, 40.0));
    assert!(table(7e-15, 4e-14).contains("7e-15"));
    assert!(table(1e-6, 1e12).contains("1e-6"));
}

#[test]
fn an_unbounded_model_points_at_a_variable_with_no_bounds() {
    let forgot = lp! { var rise, buy; minimize buy; rise + buy == 0; };
    let message = forgot.solve().unwrap_err().to_string();
    assert!(
        message.ends_with("; buy has no bounds: is a `>= 0` missing?"),
        "{message}"
    );
    let bounded = lp! { var idle; var sell >= 0; maximize sell; };
    assert!(
        bounded
            .solve()
            .unwrap_err()
            .to_string()
            .ends_with("moves sell")
    );
}
