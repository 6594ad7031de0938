//! Ten everyday models, written straight from the structs, maps and enums that hold their data.
//! Each answer is worked out in a comment, or by another method.

use std::collections::HashMap;

use inline_lp::{Family, Variable, lp};

use crate::support::assert_near;

#[test]
fn diet() {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    enum Nutrient {
        Energy,
        Protein,
    }
    use Nutrient::{Energy, Protein};
    struct Food {
        name: String,
        price: f64,
        gives: HashMap<Nutrient, f64>,
        most: Option<f64>,
    }
    let foods = vec![
        Food {
            name: "rice".into(),
            price: 1.0,
            gives: [(Energy, 200.0)].into(),
            most: None,
        },
        Food {
            name: "eggs".into(),
            price: 2.0,
            gives: [(Energy, 100.0), (Protein, 10.0)].into(),
            most: Some(4.0),
        },
        Food {
            name: "fish".into(),
            price: 9.0,
            gives: [(Protein, 20.0)].into(),
            most: None,
        },
    ];
    let need = HashMap::from([(Energy, 2000), (Protein, 60)]);
    let plan = lp! {
        var 0 <= buy[f.name for f in &foods] <= f.most;
        minimize sum(f.price * buy[f.name] for f in &foods);
        enough[n for (n, least) in &need]: sum(f.gives.get(n) * buy[f.name] for f in &foods) >= least;
    };
    // Eggs are the cheaper protein, so all 4 are bought, then 1 fish and 8 rice.
    let best = plan.solve().unwrap();
    assert_near(best.objective(), 25.0);
    assert_near(best.values(&plan.buy)["rice"], 8.0);
    assert_near(best.duals(&plan.enough)[Protein], 9.0 / 20.0);
}

#[test]
fn production() {
    struct Product {
        name: &'static str,
        hours: f64,
        demand: Vec<u32>,
        holding: f64,
    }
    let products = vec![
        Product {
            name: "desk",
            hours: 2.0,
            demand: vec![10, 30],
            holding: 3.0,
        },
        Product {
            name: "shelf",
            hours: 1.0,
            demand: vec![10, 20],
            holding: 1.0,
        },
    ];
    let months = 0..2_usize;
    let plan = lp! {
        var make[p.name, t for p in &products, t in months] >= 0;
        var stock[p.name, t for p in &products, t in months] >= 0;
        minimize sum(p.holding * stock[p.name, t] for p in &products, t in months);
        balance[p.name, t for p in &products, t in months]:
            stock.get(p.name, t - 1) + make[p.name, t] == p.demand[t] + stock[p.name, t];
        hours[t in months]: sum(p.hours * make[p.name, t] for p in &products) <= 60;
    };
    // The second month is 20 hours short, and shelves are the cheaper way to store an hour.
    let best = plan.solve().unwrap();
    assert_near(best.objective(), 20.0);
    assert_near(best.slack(plan.hours[0]), 10.0);
}

#[test]
fn flow_on_an_edge_list() {
    struct Edge {
        from: &'static str,
        to: &'static str,
        cost: f64,
        capacity: f64,
    }
    let edges = [
        ("mill", "hub", 1.0, 6.0),
        ("hub", "shop", 1.0, 9.0),
        ("mill", "shop", 5.0, 9.0),
    ]
    .map(|(from, to, cost, capacity)| Edge {
        from,
        to,
        cost,
        capacity,
    });
    let (nodes, supply) = (
        ["mill", "hub", "shop"],
        HashMap::from([("mill", 10), ("shop", -10)]),
    );
    let filtered = lp! {
        var 0 <= flow[e.from, e.to for e in &edges] <= e.capacity;
        minimize sum(e.cost * flow[e.from, e.to] for e in &edges);
        balance[v in nodes]: sum(flow[e.from, e.to] for e in &edges if e.from == v)
            - sum(flow[e.from, e.to] for e in &edges if e.to == v) == supply.get(v);
    };
    let plan = lp! {
        var 0 <= flow[e.from, e.to for e in &edges] <= e.capacity;
        minimize sum(e.cost * flow[e.from, e.to] for e in &edges);
        balance[v in nodes]: 0 == supply.get(v);
        [e in &edges]: balance[e.from] += flow[e.from, e.to];
        [e in &edges]: balance[e.to] -= flow[e.from, e.to];
    };
    assert_eq!(plan.model, filtered.model);
    // 6 go through the hub at 2, and 4 go straight at 5.
    assert_near(plan.solve().unwrap().objective(), 32.0);
}

#[test]
fn battery_dispatch() {
    struct Battery {
        capacity: f64,
        power: f64,
        efficiency: f64,
        initial: f64,
    }
    let battery = Battery {
        capacity: 8.0,
        power: 5.0,
        efficiency: 0.8,
        initial: 0.0,
    };
    let prices = [10.0, 12.0, 50.0, 40.0];
    let hours = 0..prices.len();
    let plan = lp! {
        var 0 <= charge[t in hours] <= battery.power;
        var 0 <= discharge[t in hours] <= battery.power;
        var 0 <= level[t in hours] <= battery.capacity;
        let sold[t in hours] = discharge[t] - charge[t];
        maximize sum(prices[t] * sold[t] for t in hours);
        balance[t in hours]: level[t] == if t == 0 { battery.initial } else { level[t - 1] }
            + battery.efficiency * charge[t] - discharge[t];
    };
    // Two hours of charging fill it, and it sells 5 and then 3.
    let best = plan.solve().unwrap();
    assert_near(best.objective(), 250.0 + 120.0 - 110.0);
    assert_near(best.values(&plan.sold)[3], 3.0);
}

#[test]
fn l1_regression() {
    let points = vec![
        (0.0, 1.0),
        (1.0, 3.2),
        (2.0, 4.9),
        (3.0, 30.0),
        (4.0, 9.1),
        (5.0, 11.3),
    ];
    let fit = lp! {
        var slope, intercept;
        minimize sum(abs(slope * x + intercept - y) for (x, y) in &points);
    };
    // Some best line goes through two of the points.
    let mut least = f64::INFINITY;
    for (i, a) in points.iter().enumerate() {
        for b in &points[..i] {
            let slope: f64 = (a.1 - b.1) / (a.0 - b.0);
            let errors = points
                .iter()
                .map(|p| f64::abs(a.1 + slope * (p.0 - a.0) - p.1));
            least = least.min(errors.sum());
        }
    }
    assert_near(fit.solve().unwrap().objective(), least);
}

#[test]
fn conditional_value_at_risk() {
    let returns = [
        vec![0.10, -0.02],
        vec![-0.08, 0.04],
        vec![0.05, 0.01],
        vec![-0.01, -0.03],
    ];
    let (assets, scenarios, level) = (2, returns.len(), 0.5);
    let plan = lp! {
        var weight[0..assets] >= 0;
        var threshold;
        let loss[s in 0..scenarios] = -sum(returns[s][a] * weight[a] for a in 0..assets);
        minimize threshold + sum(max(loss[s] - threshold, 0) for s in 0..scenarios) / ((1 - level) * scenarios);
        sum(weight[a] for a in 0..assets) == 1;
    };
    // At this level the risk is the mean of the two worst losses.
    let risk = |share: f64| {
        let mut losses: Vec<f64> = returns
            .iter()
            .map(|r| -(r[0] * share + r[1] * (1.0 - share)))
            .collect();
        losses.sort_by(f64::total_cmp);
        (losses[2] + losses[3]) / 2.0
    };
    let best = plan.solve().unwrap();
    assert_near(best.objective(), risk(best[plan.weight[0]]));
    assert!((0..=1000).all(|k| risk(f64::from(k) / 1000.0) >= best.objective() - 1e-12));
}

#[test]
fn cutting_stock() {
    let (roll, widths, orders) = (10, [3, 4], [60, 30]);
    let patterns = vec![[3, 0], [0, 2]];
    let mut master = lp! {
        var cut[p in &patterns] >= 0;
        minimize sum(cut[p] for p in &patterns);
        demand[i in 0..2]: sum(p[i] * cut[p] for p in &patterns) >= orders[i];
    };
    let best = loop {
        let best = master.solve().unwrap();
        let price = best.duals(&master.demand);
        let worth = |p: &[i32; 2]| f64::from(p[0]) * price[0] + f64::from(p[1]) * price[1];
        let fillings = (0..=roll / widths[0]).map(|k| [k, (roll - k * widths[0]) / widths[1]]);
        let pattern = fillings
            .max_by(|a, b| worth(a).total_cmp(&worth(b)))
            .unwrap();
        if worth(&pattern) <= 1.0 + 1e-9 {
            break best;
        }
        let new = lp! {
            in &mut master.model;
            var cut[p in [pattern]] >= 0;
            objective += cut[pattern];
            [i in 0..2]: master.demand[i] += pattern[i] * cut[pattern];
        };
        master.cut.extend(&new.cut);
    };
    // Two 3s and a 4 waste nothing, and 30 of those meet both orders.
    assert_near(best.values(&master.cut)[[2, 1]], 30.0);
    assert_near(best.objective(), 30.0);
}

#[test]
fn recipe_planner() {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    enum Item {
        Ore,
        Plate,
        Gear,
    }
    use Item::{Gear, Ore, Plate};
    struct Recipe {
        name: String,
        seconds: f64,
        inputs: Vec<(Item, u32)>,
        outputs: Vec<(Item, u32)>,
    }
    let recipes = vec![
        Recipe {
            name: "mine".into(),
            seconds: 2.0,
            inputs: vec![],
            outputs: vec![(Ore, 1)],
        },
        Recipe {
            name: "smelt".into(),
            seconds: 3.0,
            inputs: vec![(Ore, 1)],
            outputs: vec![(Plate, 1)],
        },
        Recipe {
            name: "press".into(),
            seconds: 1.0,
            inputs: vec![(Plate, 2)],
            outputs: vec![(Gear, 1)],
        },
        Recipe {
            name: "cast".into(),
            seconds: 9.0,
            inputs: vec![(Ore, 5)],
            outputs: vec![(Gear, 2)],
        },
    ];
    let wanted = HashMap::from([(Gear, 10.0), (Plate, 4.0)]);
    let plan = lp! {
        var runs[r.name for r in &recipes] >= 0;
        let made[item in [Ore, Plate, Gear]] = sum(n * runs[r.name] for r in &recipes, (i, n) in &r.outputs if *i == item);
        let used[item in [Ore, Plate, Gear]] = sum(n * runs[r.name] for r in &recipes, (i, n) in &r.inputs if *i == item);
        minimize sum(r.seconds * runs[r.name] for r in &recipes);
        enough[item in [Ore, Plate, Gear]]: made[item] >= used[item] + wanted.get(&item);
    };
    // A plate takes 5 seconds. A gear takes 11 pressed, and 9.5 cast.
    let best = plan.solve().unwrap();
    assert_near(best.objective(), 115.0);
    assert_near(best.values(&plan.made)[Ore], 29.0);
}

#[test]
fn a_model_kept_in_a_struct() {
    lp! {
        fn dispatch(plants: &[(String, f64, f64)]) -> Dispatch;
        var 0 <= output[name: String for (name, _, most) in plants] <= most;
        minimize sum(cost * output[name] for (name, cost, _) in plants);
        demand: sum(output[name] for name in output.keys()) >= 0;
    }
    #[derive(Clone, Debug)]
    struct Grid {
        plan: Dispatch,
    }
    impl Grid {
        fn price_at(&mut self, load: f64) -> f64 {
            self.plan.model.set_rhs(self.plan.demand, load);
            self.plan.solve().unwrap().dual(self.plan.demand)
        }
    }
    let mut grid = Grid {
        plan: dispatch(&[("wind".into(), 5.0, 40.0), ("gas".into(), 60.0, 100.0)]),
    };
    let _: &Family<String, Variable> = &grid.plan.output;
    assert_eq!([30.0, 70.0].map(|load| grid.price_at(load)), [5.0, 60.0]);
}

#[test]
fn optional_parts() {
    struct Settings {
        budget: Option<f64>,
        most_tables: Option<u32>,
        in_sets: bool,
    }
    let profit = |settings: &Settings| {
        let plan = lp! {
            var 0 <= chairs <= 40;
            var 0 <= tables <= settings.most_tables;
            maximize 2 * chairs + 10 * tables;
            wood: chairs + 4 * tables <= 80;
            if let Some(budget) = settings.budget {
                purse: chairs + tables <= budget;
            }
            if settings.in_sets {
                sets: chairs == 4 * tables;
            }
        };
        assert_eq!(plan.purse.is_some(), settings.budget.is_some());
        plan.solve().unwrap().objective()
    };
    // 20 tables; 15 tables and 3 chairs; 10 sets.
    assert_near(
        profit(&Settings {
            budget: None,
            most_tables: None,
            in_sets: false,
        }),
        200.0,
    );
    assert_near(
        profit(&Settings {
            budget: Some(18.0),
            most_tables: Some(15),
            in_sets: false,
        }),
        156.0,
    );
    assert_near(
        profit(&Settings {
            budget: None,
            most_tables: None,
            in_sets: true,
        }),
        180.0,
    );
}
