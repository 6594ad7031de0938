//! A minimum-cost flow on a list of edges, written with and without adjacency lists.

use inline_lp::{Model, lp};

struct Edge {
    from: usize,
    to: usize,
    cost: f64,
    capacity: f64,
}

pub struct Network {
    edges: Vec<Edge>,
    supply: Vec<f64>,
}

impl Network {
    /// Each node has ten edges out, and the list is in no useful order.
    pub fn new(edges: usize) -> Self {
        let nodes = edges / 10;
        let edge = |e: usize| {
            let from = e * 7919 % nodes;
            Edge {
                from,
                to: (from + 1 + e / nodes * 97) % nodes,
                cost: (1 + e % 100) as f64,
                capacity: (1 + e % 13) as f64,
            }
        };
        Self {
            edges: (0..edges).map(edge).collect(),
            supply: (0..nodes).map(|v| (v % 3) as f64 - 1.0).collect(),
        }
    }

    /// The way that the manual teaches.
    pub fn edge_by_edge(&self) -> Model {
        let Self { edges, supply } = self;
        let plan = lp! {
            var 0 <= flow[e.from, e.to for e in edges] <= e.capacity;
            minimize sum(e.cost * flow[e.from, e.to] for e in edges);
            balance[v in 0..supply.len()]: 0 == supply[v];
            [e in edges]: balance[e.from] += flow[e.from, e.to];
            [e in edges]: balance[e.to] -= flow[e.from, e.to];
        };
        plan.model
    }

    /// The same model from adjacency lists, whose making is part of the work.
    pub fn with_lists(&self) -> Model {
        let Self { edges, supply } = self;
        let mut leaving = vec![Vec::new(); supply.len()];
        let mut arriving = leaving.clone();
        for edge in edges {
            leaving[edge.from].push(edge.to);
            arriving[edge.to].push(edge.from);
        }
        let plan = lp! {
            var 0 <= flow[e.from, e.to for e in edges] <= e.capacity;
            minimize sum(e.cost * flow[e.from, e.to] for e in edges);
            balance[v in 0..supply.len()]: sum(flow[v, to] for to in &leaving[v])
                - sum(flow[from, v] for from in &arriving[v]) == supply[v];
        };
        plan.model
    }
}
