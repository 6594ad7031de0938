//! The mirrored parametric rule, checked at every pivot of the loop itself.

use super::*;
use crate::control::{Method, Options};
use crate::simplex::samples::{degenerate_cone, degenerate_cover, random_problem, slack_tableau};
use crate::simplex::{SimplexProof, Start, solve};

#[test]
fn theta_falls_between_draws_on_long_stalls() {
    let (mut carried, mut longest_stall) = (0, 0);
    for seed in 0..12 {
        let options = Options::default().seed(seed).perturbation(false);
        let mut monitor = Monitor::new(&options);
        let mut tableau = slack_tableau(&degenerate_cover(seed), &mut monitor);
        tableau.price_objective();
        // The weights are estimates.
        let mut dual = Dual::new(&tableau, seed);
        let mut run = Run::new(
            &mut dual,
            &mut tableau,
            &mut monitor,
            options.tolerances(),
            Budget::UNLIMITED,
        );
        let mut last_theta = f64::INFINITY;
        let end = loop {
            if run.tableau.needs_refactorization() {
                run.refresh().unwrap();
            }
            run.dual.pricer.sample_if_due(run.tableau, run.monitor);
            let (choice, is_carried) = (run.dual.pricer.choose(), run.dual.pricer.is_carried());
            let before = run.monitor.stats.iterations;
            if let Some(end) = run.iterate().unwrap() {
                break end;
            }
            assert!(run.tableau.variables.costs.iter().all(|&cost| cost == 0.0));
            if run.monitor.stats.iterations > before {
                let (_, theta) = choice.unwrap();
                assert!(
                    !is_carried || theta < last_theta * (1.0 + 1e-9),
                    "seed {seed}: θ went from {last_theta} to {theta}"
                );
                last_theta = theta;
            }
        };
        assert_eq!(
            (end, monitor.stats.repairs),
            (Termination::Optimal, 0),
            "seed {seed}"
        );
        carried += monitor.stats.parametric_pivots;
        longest_stall = longest_stall.max(monitor.stats.longest_stall);
    }
    assert!(
        carried > 500 && longest_stall > 100,
        "too easy: {carried} and {longest_stall}"
    );
}

#[test]
fn a_shifted_cost_gets_a_random_margin_only_with_perturbation() {
    let least_reduced_costs = [true, false].map(|perturbation| {
        let options = Options::default().perturbation(perturbation);
        let mut tableau = slack_tableau(&degenerate_cone(0), &mut Monitor::new(&options));
        tableau.price_objective();
        Dual::new(&tableau, 0).shift_to_feasibility(&mut tableau, 1e-9, &options);
        let of_columns = &tableau.reduced_costs[..tableau.columns()];
        of_columns.iter().copied().fold(f64::INFINITY, f64::min)
    });
    assert!(least_reduced_costs[0] > 0.0 && least_reduced_costs[1] == 0.0);
}

#[test]
fn a_cold_dual_start_reaches_the_primal_optimum_by_itself() {
    for seed in 0..200 {
        // Negative costs on columns with no upper bound call for phase 1.
        let problem = random_problem(seed, 0.3);
        let [(primal, _), (dual, stats)] = [Method::Primal, Method::Dual].map(|method| {
            let options = Options::default().method(method);
            let mut monitor = Monitor::new(&options);
            let outcome = solve(&problem, Start::Cold, options.tolerances(), &mut monitor);
            assert_eq!(outcome.ending, Ok(SimplexProof::Optimal));
            (problem.objective(&outcome.vertex.values), monitor.stats)
        });
        assert!(
            (primal - dual).abs() < 1e-7,
            "seed {seed}: {dual} for {primal}"
        );
        assert_eq!(stats.iterations, stats.dual_iterations, "seed {seed}");
    }
}
