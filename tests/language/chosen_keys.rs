//! Keys that are written before `for`, ranges without an index, and `let` with indices.

use std::sync::Arc;

use inline_lp::{Constraint, Expression, Family, Variable, lp};

use crate::support::{bounds, mistake, objective, rows};

/// Neither `Hash` nor `Clone`.
struct Food {
    name: String,
    brand: &'static str,
    most: f64,
}

fn foods() -> [Food; 2] {
    [("oats", 4.0), ("milk", 2.5)].map(|(name, most)| Food {
        name: name.to_owned(),
        brand: name,
        most,
    })
}

#[test]
fn any_expression_of_the_items_is_a_key() {
    let (foods, edges) = (foods(), vec![(0, 1, 7), (1, 2, 9)]);
    let plan = lp! {
        var buy[f.name for f in &foods] <= f.most;
        var flow[u, v for &(u, v, cap) in &edges] <= cap;
        var late[(f.name, t + 1) for f in &foods, t in 0..2 if t > 0];
        var typed[f.brand: Arc<str>, t: u8 for f in &foods[..1], t in 0..1];
        cap[format!("{}!", f.brand) for f in &foods]: buy[f.name] + late[f.name, 2] <= flow[1, 2];
    };
    let _: &Family<String, Variable> = &plan.buy;
    let _: &Family<(i32, i32), Variable> = &plan.flow;
    let _: &Family<(Arc<str>, u8), Variable> = &plan.typed;
    let _: &Family<String, Constraint> = &plan.cap;
    assert_eq!(
        bounds(&plan.model),
        [
            "buy[oats] <= 4",
            "buy[milk] <= 2.5",
            "flow[0, 1] <= 7",
            "flow[1, 2] <= 9",
            "late[oats, 2] free",
            "late[milk, 2] free",
            "typed[oats, 0] free",
        ]
    );
    assert_eq!(
        rows(&plan.model)[1],
        "cap[milk!]: buy[milk] - flow[1, 2] + late[milk, 2] <= 0"
    );
}

#[test]
fn literal_keys_are_chosen_at_compile_time() {
    lp! {
        static ROADS: Roads;
        var flow[u, v for (u, v, cap) in [(0, 1, 7), (1, 2, 9)]] <= cap;
        var spare[0..2, 1..=1];
        cap[t + 1 for t in 0..1]: flow[t, t + 1] <= spare[1, 1];
    }
    assert_eq!(ROADS.model.bounds(ROADS.flow[(1, 2)]).1, 9.0);
    assert_eq!(
        rows(&ROADS.model),
        ["cap[1]: flow[0, 1] - spare[1, 1] <= 0"]
    );
}

#[test]
fn a_key_that_repeats_is_a_mistake() {
    let foods = foods();
    let plan = lp! { var buy[f.name.len() for f in &foods]; };
    assert!(mistake(&plan.model).starts_with("variable buy[4] is declared twice"));
    let plan = lp! { var x; let cost[f.name.len() for f in &foods] = f.most * x; };
    assert!(mistake(&plan.model).starts_with("`cost` with key [4] is declared twice"));
    let plan = lp! { var x; [f.name for f in &foods]: x / (f.most - 4.0) <= 1; };
    assert!(mistake(&plan.model).starts_with("constraint c0 with key [oats]"));
}

#[test]
fn a_let_with_indices_is_a_family_of_expressions() {
    let (n, price) = (2_usize, [3.0, 5.0]);
    let mut plan = lp! {
        let double[i in 0..n] = 2 * price[i];
        var 1 <= x[i in 0..n] <= double[i];
        var y;
        let cost[i in 0..n] = double[i] * x[i] + 1;
        let both[i in 0..n, j in 0..n if i < j] = cost[i] - 2 * cost[j];
        minimize sum(cost[i] for i in 0..n) + cost.get(7);
        c: double[0] * y + both[0, 1] <= double[1];
    };
    assert_eq!(objective(&plan.model), "minimize 6 x[0] + 10 x[1] + 2");
    assert_eq!(bounds(&plan.model)[1], "1 <= x[1] <= 10");
    let costs: &Family<usize, Expression> = &plan.cost;
    let best = plan.solve().unwrap();
    assert_eq!(best.values(costs).values().collect::<Vec<_>>(), [7.0, 11.0]);
    assert_eq!(best.value(&plan.both[(0, 1)]), -15.0);

    lp! { in &mut plan.model; d: plan.cost[0] <= plan.both[0, 1]; };
    assert_eq!(
        rows(&plan.model),
        ["c: 6 x[0] - 20 x[1] + 6 y <= 11", "d: 20 x[1] <= -2"]
    );
}

#[test]
fn a_missing_member_of_a_let_is_blamed_on_its_user() {
    let plan = lp! { let most[i in 0..2] = i; var x[i in 0..3] <= most[i]; };
    assert_eq!(
        mistake(&plan.model),
        "variable x[2] uses most[2], but `most` has no such key"
    );
}

#[test]
fn a_named_range_is_used_again_and_other_sets_are_still_moved() {
    struct Token(u8);
    struct Data {
        days: std::ops::RangeInclusive<usize>,
    }
    let (hours, data) = (0..2, Data { days: 1..=2 });
    let (owned, once) = (vec![Token(1)], vec![Token(2)].into_iter());
    let plan = lp! {
        var x[d in data.days, h in hours];
        day[d in data.days]: sum(x[d, h] for h in hours) <= sum(1 for _ in hours);
        rest: sum(t.0 * x[1, 0] for t in owned) + sum(t.0 * x[2, 0] for t in once) <= 0;
    };
    assert_eq!(
        rows(&plan.model)[1..],
        [
            "day[2]: x[2, 0] + x[2, 1] <= 2",
            "rest: x[1, 0] + 2 x[2, 0] <= 0"
        ]
    );
    assert_eq!(hours.len(), 2);
}
