//! `fn name(arguments) -> Type;`

#![deny(warnings, unused, missing_debug_implementations, clippy::pedantic)]

use inline_lp::{Constraint, Expression, Family, Number, Variable, lp};

use crate::support::{mistake, rows};

struct Food {
    name: &'static str,
    price: f64,
    gives: [f64; 3],
    most: Option<f64>,
}

const NEED: [f64; 3] = [10.0, 4.0, 6.0];

lp! {
    /// Comes as near to the needs as the budget allows.
    fn diet(foods: &[Food], budget: Option<f64>) -> Diet;
    var 0 <= buy[f.name: String for f in foods] <= f.most;
    let spent = sum(f.price * buy[f.name] for f in foods);
    let miss[n in 0..3] = sum(f.gives[n] * buy[f.name] for f in foods) - NEED[n];
    minimize sum(abs(miss[n]) for n in 0..3);
    if let Some(most) = budget { purse: spent <= most; }
}

#[test]
fn a_function_returns_its_own_type() {
    fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync + 'static>(_: &T) {}
    let foods = [
        Food {
            name: "oats",
            price: 1.0,
            gives: [5.0, 2.0, 0.0],
            most: None,
        },
        Food {
            name: "milk",
            price: 2.0,
            gives: [0.0, 0.0, 3.0],
            most: Some(1.0),
        },
    ];
    let plan: Diet = diet(&foods, None);
    is_shareable(&plan);
    let _: (&Family<usize, Expression>, &Expression) = (&plan.miss, &plan.spent);
    let best = plan.solve().unwrap();
    let bought: Family<String, f64> = best.values(&plan.buy);
    assert_eq!(
        format!("{bought:?} {}", best.objective()),
        r#"{"oats": 2.0, "milk": 1.0} 3"#
    );
    assert_eq!(plan.purse, None);

    let plan = diet(&foods, Some(1.0));
    let purse: Constraint = plan.purse.unwrap();
    assert_eq!(plan.solve().unwrap().dual(purse).to_string(), "-7");
}

lp! {
    fn keys<N>(weeks: u32, shift: i8, prices: &[N]) -> Keys where N: Number;
    var grid[w in 0..weeks, 0..2];
    var sparse[w in 0..weeks if w != 1];
    var signed[t: i8, name for t in -1..1, name in ["a"]];
    var odd[t in shift..1];
    copy[(t, name) in signed.keys()]: signed[t, name] <= prices[0];
    whole[key in signed.keys()]: signed[key] >= 0;
}

#[test]
fn a_key_is_a_usize_unless_it_says_or_shows_otherwise() {
    let plan = keys(3, 0, &[1.5]);
    let _: &Family<(usize, usize), Variable> = &plan.grid;
    let _: &Family<usize, Variable> = &plan.odd;
    let _: [&Family<(i8, &str), Constraint>; 2] = [&plan.copy, &plan.whole];
    assert_eq!(plan.sparse.keys().collect::<Vec<usize>>(), [0, 2]);
    assert_eq!(rows(&plan.model)[0], "copy[-1, a]: signed[-1, a] <= 1.5");
    assert!(plan.solve().is_ok());
    assert!(
        mistake(&keys(3, -2, &[1]).model).starts_with("`odd` has the key -2, which is no `usize`")
    );
}

lp! { fn literal() -> Literal; var x[0..2]: binary; c[i in 0..1]: x[i] <= 0; }
lp! { fn slots(most: u8) -> Slots; var x[0..2]: binary; c[i in 0..1]: x[i] <= most; }
lp! { fn suffixed() -> Suffixed; var x[0..2_u8]: binary; c[i in 0..1]: x[i] <= 0; }

#[test]
fn a_function_takes_any_of_the_three_forms() {
    let (literal, slots, suffixed) = (literal(), slots(0), suffixed());
    assert!(literal.model == slots.model && slots.model == suffixed.model);
    let _: [Family<usize, Variable>; 3] = [literal.x, slots.x, suffixed.x];
}
