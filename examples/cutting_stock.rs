//! Cuts wide rolls into ordered widths with the fewest rolls, by column generation.
//!
//! There are too many cutting patterns to list. The model starts with a few, and each round the
//! duals price a knapsack problem whose answer is the next pattern worth adding. The solver then
//! goes on from its last answer. The figures are made up.

use inline_lp::{Options, SolveError, Solver, lp};

const ROLL: usize = 560;
/// Each width, with the number of pieces ordered.
const ORDERS: [(usize, u32); 7] = [
    (83, 140),
    (107, 95),
    (138, 220),
    (152, 75),
    (171, 120),
    (193, 180),
    (214, 160),
];

/// How many pieces of each width one roll is cut into.
type Pattern = [u32; ORDERS.len()];

fn main() -> Result<(), SolveError> {
    let widths = ORDERS.len();
    // To begin with, each pattern cuts one width as often as it fits.
    let fits = ORDERS.map(|(width, _)| (ROLL / width) as u32);
    let mut master = lp! {
        var rolls[w in 0..widths] >= 0;
        minimize sum(rolls[w] for w in 0..widths);
        order[w in 0..widths]: fits[w] * rolls[w] >= ORDERS[w].1;
    };
    let plain = |w: usize| std::array::from_fn(|other| if other == w { fits[w] } else { 0 });
    let mut patterns: Vec<(Pattern, _)> =
        (0..widths).map(|w| (plain(w), master.rolls[w])).collect();

    let mut solver = Solver::new(Options::default());
    let mut best = solver.solve(&master.model)?;
    println!("round     rolls  pivots  next pattern is worth");
    for round in 0.. {
        let (worth, pattern) = most_valuable(|w| best.dual(master.order[w]));
        println!(
            "{round:>5} {:>9.3} {:>7} {worth:>16.4} rolls",
            best.objective(),
            best.stats().iterations
        );
        // A pattern costs one roll, so it helps only if its pieces are worth more.
        if worth <= 1.0 + 1e-6 {
            break;
        }
        let pieces = (0..widths).map(|w| (master.order[w], pattern[w]));
        patterns.push((pattern, master.model.add_column(0.., 1, pieces)));
        best = solver.solve(&master.model)?;
    }

    println!("\n  rolls  cut into");
    let mut whole_rolls = 0.0;
    for (pattern, variable) in patterns {
        let rolls = best.value(variable);
        if rolls > 1e-6 {
            let cuts = pattern.iter().zip(ORDERS).filter(|(count, _)| **count > 0);
            let cuts: Vec<_> = cuts
                .map(|(count, (width, _))| format!("{count} × {width}"))
                .collect();
            println!("{rolls:>7.2}  {}", cuts.join(" + "));
            whole_rolls += (rolls - 1e-6).ceil();
        }
    }
    println!(
        "\nNo plan takes under {:.2} rolls. Rounding this one up takes {whole_rolls}.",
        best.objective()
    );
    Ok(())
}

/// The pattern whose pieces are worth most at these prices, by dynamic programming on the width.
fn most_valuable(price: impl Fn(usize) -> f64) -> (f64, Pattern) {
    let mut within = vec![(0.0, Pattern::default()); ROLL + 1];
    for (w, (width, _)) in ORDERS.into_iter().enumerate() {
        for room in width..=ROLL {
            let (worth, mut pattern) = within[room - width];
            if worth + price(w) > within[room].0 {
                pattern[w] += 1;
                within[room] = (worth + price(w), pattern);
            }
        }
    }
    within[ROLL]
}
