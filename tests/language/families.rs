//! Families as collections, and a solution's numbers by family.

use inline_lp::{Family, Model, Variable, lp};

#[test]
fn values_duals_and_slacks_are_read_by_key() {
    let names = vec!["tea".to_owned(), "jam".to_owned()];
    let plan = lp! {
        var buy[name in &names] >= 0;
        var grid[i in 0..2, j in 0..3] == 10 * i + j;
        minimize 2 * buy["tea"] + 5 * buy["jam"];
        need[name in &names]: buy[name] >= 3;
        band: 1 <= buy["tea"] <= 4;
        floor: buy["jam"] >= -2;
    };
    let best = plan.solve().unwrap();
    let duals: Family<String, f64> = best.duals(&plan.need);
    assert_eq!(format!("{duals:?}"), r#"{"tea": 2.0, "jam": 5.0}"#);
    assert_eq!(best.values(&plan.grid)[(1, 2)], 12.0);
    assert_eq!(best.values(&plan.buy).get("ham"), None);
    let bought: Vec<_> = best.values(&plan.buy).into_iter().collect();
    assert_eq!(bought, [("tea".to_owned(), 3.0), ("jam".to_owned(), 3.0)]);
    assert_eq!(best[plan.buy["jam"]], 3.0);
    assert!(best[Model::new().add_variable(..)].is_nan());
    let rows = [plan.need["tea"], plan.band, plan.floor];
    assert_eq!(rows.map(|row| best.slack(row)), [0.0, 1.0, 5.0]);
}

#[test]
fn a_family_of_any_origin_can_be_extended() {
    let n: usize = 2;
    let literal = lp! { var x[i in 0..2usize]; };
    let grid = lp! { var x[i in 0..n]; };
    let table = lp! { var x[i in 0..n if i < 5]; };
    let collected = (grid.model.clone(), grid.x.iter().collect());
    for (mut model, original) in [
        (literal.model, literal.x),
        (grid.model, grid.x),
        (table.model, table.x),
        collected,
    ] {
        let mut x: Family<usize, Variable> = original.clone();
        let (new, newer) = (model.add_variable(..), model.add_variable(..));
        x.extend([(70, new)]);
        assert_eq!(x.insert(0, newer), Some(original[0]));
        assert!(x.iter().eq([(0, newer), (1, original[1]), (70, new)]));
        assert_eq!((x[70], x.get(2), original.len()), (new, None, 2));
    }
}

#[test]
fn a_collected_family_is_subscripted_in_the_macro() {
    let mut model = Model::new();
    let x: Family<_, _> = [(0, 1), (1, 0)]
        .into_iter()
        .map(|arc| (arc, model.add_variable(0..)))
        .collect();
    let price: Family<_, f64> = [((0, 1), 2.5)].into_iter().collect();
    let new = lp! { in &mut model; cap: price[0, 1] * x[1, 0] <= 5; };
    assert!(model.coefficients().eq([(new.cap, x[(1, 0)], 2.5)]));
    lp! { in &mut model; x[1, 1] <= 5; };
    let message = model.solve().unwrap_err().to_string();
    assert!(
        message.ends_with("uses the key [1, 1], which is not in its family"),
        "{message}"
    );
}
