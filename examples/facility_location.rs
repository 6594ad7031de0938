//! Chooses which depots to open, and which customers each one serves.
//!
//! A depot has a fixed cost that is paid only if it is open, so each gets a binary variable.

use inline_lp::{SolveError, lp};

struct Site {
    name: &'static str,
    rent: f64,
    capacity: f64,
    /// The cost of sending one unit to each customer.
    freight: [f64; 5],
}

const DEMAND: [f64; 5] = [80.0, 270.0, 250.0, 160.0, 180.0];

#[rustfmt::skip]
const SITES: [Site; 4] = [
    Site { name: "Leeds", rent: 1000.0, capacity: 500.0, freight: [4.0, 5.0, 6.0, 8.0, 10.0] },
    Site { name: "Derby", rent: 1100.0, capacity: 500.0, freight: [6.0, 4.0, 3.0, 5.0, 8.0] },
    Site { name: "Luton", rent: 900.0, capacity: 450.0, freight: [9.0, 7.0, 4.0, 3.0, 4.0] },
    Site { name: "Dover", rent: 400.0, capacity: 200.0, freight: [12.0, 10.0, 8.0, 5.0, 2.0] },
];

fn main() -> Result<(), SolveError> {
    let customers = 0..DEMAND.len();
    let plan = lp! {
        var open[s.name for s in &SITES]: binary;
        var ship[s.name, c for s in &SITES, c in customers] >= 0;
        let sent[s.name for s in &SITES] = sum(ship[s.name, c] for c in customers);
        minimize sum(s.rent * open[s.name] for s in &SITES)
            + sum(s.freight[c] * ship[s.name, c] for s in &SITES, c in customers);
        served[c in customers]: sum(ship[s.name, c] for s in &SITES) == DEMAND[c];
        capacity[s.name for s in &SITES]: sent[s.name] <= s.capacity * open[s.name];
    };
    let best = plan.solve()?;

    println!("Least cost: {:.0}", best.objective());
    for (site, sent) in best.values(&plan.sent) {
        if best[plan.open[site]] == 1.0 {
            println!("  open {site}, which sends {sent:.0}");
        }
    }

    // With so few sites, every choice of depots can be tried as a check.
    let mut fixed = plan.model.relaxed();
    let mut least = f64::INFINITY;
    for choice in 0..1_u32 << SITES.len() {
        for (place, open) in plan.open.values().enumerate() {
            let value = choice >> place & 1;
            fixed.set_bounds(open, value..=value);
        }
        match fixed.solve() {
            Ok(solution) => least = least.min(solution.objective()),
            Err(SolveError::Infeasible(_)) => {}
            Err(error) => return Err(error),
        }
    }
    assert!((best.objective() - least).abs() < 1e-6);
    println!("No other choice of depots costs less.");
    Ok(())
}
