//! Programs with awkward numbers, against their exact answers.

use super::awkward::{self, Case, Claim, FAMILIES};
use super::*;

/// The awkward program in floating point.
fn program(exact: &awkward::Program) -> Program {
    let mut program = Program {
        constant: exact.constant(),
        ..Program::default()
    };
    for column in &exact.columns {
        program.column(column.cost(), column.bounds(), column.integer);
    }
    for row in &exact.rows {
        let (lower, upper) = row.limits();
        program.row(lower, &row.terms().collect::<Vec<_>>(), upper);
    }
    program
}

fn claim(outcome: &Outcome) -> Option<Claim> {
    match (outcome.conclusion, &outcome.best) {
        (Conclusion::Complete, None) => Some(Claim::Infeasible),
        (Conclusion::Complete, Some(best)) => Some(Claim::Optimal {
            objective: best.objective,
            bound: outcome.bound,
        }),
        _ => None,
    }
}

#[test]
#[ignore]
fn hunt() {
    let var =
        |name: &str, default: u64| std::env::var(name).map_or(default, |v| v.parse().unwrap());
    let (from, to) = (var("FROM", 0), var("TO", 1000));
    let only = std::env::var("FAMILY").ok();
    std::fs::create_dir_all("/tmp/hunt").unwrap();
    for family in FAMILIES
        .iter()
        .filter(|f| only.as_deref().is_none_or(|o| o == f.name))
    {
        let (mut judge, mut solve, mut infeasible, mut rec) = (0.0, 0.0, 0, 0);
        let mut bad = [[0; 2]; 4];
        let mut gaps = 0;
        for seed in from..to {
            let t = std::time::Instant::now();
            let case = Case::new(family, seed);
            judge += t.elapsed().as_secs_f64();
            infeasible += u32::from(case.truth.optimum().is_none());
            let p = program(&case.program);
            let t = std::time::Instant::now();
            let random = Settings {
                disabled: rand::RngExt::random(
                    &mut <rand::rngs::Xoshiro256PlusPlus as rand::SeedableRng>::seed_from_u64(seed),
                ),
                ..plain()
            };
            for (k, settings) in [
                Settings::default(),
                without(&[Feature::PlainSearch]),
                bare(),
                random,
            ]
            .iter()
            .enumerate()
            {
                if var("ONLY", k as u64) != k as u64 {
                    continue;
                }
                let (outcome, stats) = search(
                    &p,
                    settings,
                    &Options::default().node_limit(if k == 0 { 100000 } else { 5000 }),
                );
                rec += u32::from(k == 0 && stats.recoveries > 0);
                gaps += u32::from(
                    k == 0
                        && outcome
                            .best
                            .as_ref()
                            .is_some_and(|b| b.objective != outcome.bound),
                );
                let c = claim(&outcome);
                if c.is_none_or(|c| !case.agrees_with(c)) {
                    bad[k][usize::from(c.is_none())] += 1;
                    if bad[k][usize::from(c.is_none())] <= 3
                        && (c.is_some() || k < 2 || outcome.conclusion == Conclusion::Unresolved)
                    {
                        println!(
                            "  {} {}-{seed} [{k}] {:?} {} bound {} truth {:?} nodes {}",
                            if c.is_some() { "WRONG" } else { "none" },
                            family.name,
                            outcome.conclusion,
                            objective(&outcome),
                            outcome.bound,
                            case.truth.optimum(),
                            stats.nodes
                        );
                        std::fs::write(
                            format!("/tmp/hunt/{}-{seed}.lp", family.name),
                            case.program.to_string(),
                        )
                        .unwrap();
                    }
                }
            }
            solve += t.elapsed().as_secs_f64();
        }
        println!(
            "{}: wrong/none {bad:?} infeasible {infeasible} recov {rec} gaps {gaps} judge {judge:.1}s solve {solve:.1}s",
            family.name
        );
    }
}
