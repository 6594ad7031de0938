//! Integer models, through the public interface.

mod answers;
mod collections;
mod conflict;
mod limits;
mod starts;

use inline_lp::{Expression, Model, Options, Solution, Variable, variable};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// With presolve and without. The node limit turns a search that would not end into a failure.
fn both_ways() -> [Options; 2] {
    [true, false].map(|presolve| Options::default().presolve(presolve).node_limit(100_000))
}

/// Whether the values keep to every bound and row, with each integer exactly whole.
fn is_feasible(model: &Model, value: impl Fn(Variable) -> f64) -> bool {
    let within = |(lower, upper): (f64, f64), value: f64, size: f64| {
        lower - 1e-6 * (1.0 + size) <= value && value <= upper + 1e-6 * (1.0 + size)
    };
    let mut sums = std::collections::HashMap::new();
    for (row, column, coefficient) in model.coefficients() {
        let (sum, size) = sums.entry(row.index()).or_insert((0.0, 0.0));
        *sum += coefficient * value(column);
        *size += (coefficient * value(column)).abs();
    }
    let is_whole = |v: Variable| !model.is_integer(v) || value(v) == value(v).round();
    model
        .variables()
        .all(|v| is_whole(v) && within(model.bounds(v), value(v), 0.0))
        && model.constraints().all(|row| {
            let (sum, size) = sums.get(&row.index()).copied().unwrap_or_default();
            within(model.constraint_bounds(row), sum, size)
        })
}

/// The objective, once the point has been checked and found to give it.
#[track_caller]
fn checked(model: &Model, solution: &Solution) -> f64 {
    assert!(is_feasible(model, |v| solution.value(v)));
    let terms = model.variables().map(|v| model.cost(v) * solution.value(v));
    let objective = model.objective_constant() + terms.sum::<f64>();
    assert!((objective - solution.objective()).abs() <= 1e-7 * (1.0 + objective.abs()));
    solution.objective()
}

fn values(model: &Model, solution: &Solution) -> Vec<f64> {
    model.variables().map(|v| solution.value(v)).collect()
}

/// Two knapsacks to fill with the same items, whose values follow their weights closely.
struct Knapsacks {
    model: Model,
    take: Vec<Variable>,
    /// By dynamic programming.
    optimum: f64,
}

impl Knapsacks {
    fn new(seed: u64) -> Self {
        const ROOM: usize = 330;
        let (mut model, mut random) = (Model::new(), Xoshiro256PlusPlus::seed_from_u64(seed));
        let [mut worth, mut first, mut second]: [Expression; 3] = Default::default();
        let (mut take, mut best) = (Vec::new(), vec![[0; ROOM + 1]; ROOM + 1]);
        for _ in 0..24 {
            let [a, b] = [(); 2].map(|()| random.random_range(10..50));
            let value = 10 * (a + b) + random.random_range(80..120);
            let item = model.add_variable(variable().binary());
            take.push(item);
            worth += value as f64 * item;
            first += a as f64 * item;
            second += b as f64 * item;
            for i in (a..=ROOM).rev() {
                for j in b..=ROOM {
                    best[i][j] = best[i][j].max(best[i - a][j - b] + value);
                }
            }
        }
        model.maximize(worth);
        model.add_constraint(first.leq(ROOM as f64));
        model.add_constraint(second.leq(ROOM as f64));
        Self {
            model,
            take,
            optimum: best[ROOM][ROOM] as f64,
        }
    }
}

/// A market split (Cornuéjols and Dawande, 1999), which no search here can finish. Any choice is a
/// point, at a cost of its misses, and the relaxation misses nothing.
fn market_split() -> Model {
    let (mut model, mut random) = (Model::new(), Xoshiro256PlusPlus::seed_from_u64(1));
    let shops: Vec<Variable> = (0..60)
        .map(|_| model.add_variable(variable().binary()))
        .collect();
    for _ in 0..8 {
        let sales: Vec<u32> = shops.iter().map(|_| random.random_range(0..100)).collect();
        let [over, under] = [(); 2].map(|()| model.add_variable(variable().min(0)));
        [over, under]
            .into_iter()
            .for_each(|miss| model.set_cost(miss, 1));
        let share: Expression = shops
            .iter()
            .zip(&sales)
            .map(|(&shop, &sold)| f64::from(sold) * shop)
            .sum();
        model.add_constraint((share - over + under).eq(f64::from(sales.iter().sum::<u32>() / 2)));
    }
    model
}
