//! `+=` and `-=` on the constraints of the same block.

use inline_lp::{Model, lp};

use crate::support::{mistake, objective, rows};

#[test]
fn adding_edge_by_edge_gives_the_model_that_filters_give() {
    let nodes = 30_usize;
    let edges: Vec<_> = (0..200).map(|e| (e * 7 % nodes, e * e % nodes)).collect();
    let filtered = lp! {
        var flow[0..edges.len()] >= 0;
        balance[v in 0..nodes]:
            sum(flow[e] for (e, edge) in edges.iter().enumerate() if edge.0 == v)
            - sum(0.5 * flow[e] + 1 for (e, edge) in edges.iter().enumerate() if edge.1 == v) == v;
    };
    let mut visits = 0;
    let added = lp! {
        var flow[0..edges.len()] >= 0;
        balance[v in 0..nodes]: 0 == v;
        [(e, edge) in edges.iter().enumerate()]: balance[edge.0] += flow[e];
        [(e, edge) in edges.iter().enumerate().inspect(|_| visits += 1)]: balance[edge.1] -= 0.5 * flow[e] + 1;
    };
    assert_eq!(added.model, filtered.model);
    assert_eq!(visits, edges.len());
}

#[test]
fn terms_go_where_the_zero_stands() {
    let (most, wanted) = (5, true);
    let plan = lp! {
        var x, y;
        below: 0 <= most;
        band: 1 <= 0 <= most;
        turned: most <= x;
        below += x;
        band -= y;
        if wanted { turned += y; own: 0 >= 1; own += x; }
    };
    assert_eq!(
        rows(&plan.model),
        [
            "below: x <= 5",
            "band: 1 <= -y <= 5",
            "turned: x + y >= 5",
            "own: x >= 1"
        ]
    );
}

#[test]
fn an_in_block_adds_to_its_own_constraint_only_if_that_begins_with_zero() {
    let mut model = Model::new();
    let x = model.add_variable(..);
    let cap = model.add_constraint(x.leq(1));
    lp! { in &mut model; var y; cap: y <= 2; cap -= y; own: 0 <= 3; own += x; objective -= 2 * y - 1; };
    assert_eq!(
        rows(&model),
        ["c0: v0 - y <= 1", "cap: y <= 2", "own: v0 <= 3"]
    );
    assert_eq!(objective(&model), "minimize -2 y + 1");
}

#[test]
fn a_constraint_that_is_not_there_is_a_mistake() {
    let last = 2;
    let plan = lp! { var x; balance[v in 0..2]: 0 == 0; balance[last] += x; };
    assert_eq!(
        mistake(&plan.model),
        "`+=` uses balance[2], but `balance` has no such key"
    );
}
