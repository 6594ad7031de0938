//! Models on which floating point goes wrong get the right answer.

use inline_lp::{Model, Options, SolveError, lp};

use crate::nasty::{Case, FAMILIES, Mark};
use crate::support::{Setup, ensure, for_each};

fn read(name: &str) -> Model {
    Model::read(format!(
        "{}/tests/cases/{name}.lp",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

/// The model as it is, and too large for exact arithmetic.
fn small_and_padded(model: Model) -> [Model; 2] {
    let truths = Vec::new();
    [model.clone(), Case { model, truths }.padded().model]
}

/// Solves at both sizes, under every setup.
fn holds(model: Model, is_right: impl Fn(Result<f64, SolveError>) -> bool) {
    let models = small_and_padded(model);
    for_each(0..32, |case| {
        let result = models[case as usize / 16].solve_with(&Setup::numbered(case).options());
        let found = result.map(|best| best.objective());
        let text = format!("{found:?}");
        ensure!(is_right(found), "{text}");
        Ok(())
    });
}

fn is_near(optimum: f64) -> impl Fn(Result<f64, SolveError>) -> bool {
    move |found| found.is_ok_and(|found| (found - optimum).abs() <= 1e-9 * optimum.abs())
}

fn is_infeasible(found: Result<f64, SolveError>) -> bool {
    matches!(found, Err(SolveError::Infeasible(_)))
}

#[test]
fn huge_duals_prove_no_optimum() {
    holds(read("redundant-row-integers"), is_near(50.0));
}

#[test]
fn a_quartic_in_the_year_is_fitted() {
    holds(read("quartic-year-fit"), is_near(6.218657342657343));
}

#[test]
fn a_unit_missing_from_billions_is_infeasible() {
    holds(read("totals-off-by-one"), is_infeasible);
}

#[test]
fn a_thin_arbitrage_is_unbounded() {
    holds(read("thin-arbitrage"), |found| {
        matches!(found, Err(SolveError::Unbounded(_)))
    });
}

#[test]
fn a_rounding_residue_does_not_prevent_ranges() {
    for model in small_and_padded(read("ranging-residue")) {
        let ranges = model.sensitivity(&model.solve().unwrap()).unwrap();
        assert!(
            model
                .variables()
                .all(|x| ranges.cost_range(x).contains(&0.0))
        );
    }
}

#[test]
fn a_closed_switch_lets_nothing_through() {
    for (big, need) in [(1e9, 40.0), (1e9, 1e-6), (1e14, 0.01)] {
        let plan = lp! {
            var 0 <= open <= 0;
            var flow >= 0;
            flow <= big * open;
            flow >= need;
        };
        holds(plan.model, is_infeasible);
    }
}

fn split(parts: [f64; 3], total: f64) -> Model {
    let plan = lp! {
        var x[i in 0..3];
        minimize sum(x[i] for i in 0..3);
        part[i in 0..3]: x[i] == parts[i];
        sum(x[i] for i in 0..3) == total;
    };
    plan.model
}

#[test]
fn rounding_in_consistent_data_passes() {
    let decimals = [1e11 + 0.1, 2e11 + 0.2, 0.4];
    for (parts, total) in [
        (decimals, 300_000_000_000.7),
        ([1e11 / 3.0, 1e11 / 7.0, 0.1], 1e11 / 3.0 + 1e11 / 7.0 + 0.1),
        ([0.333333333333; 3], 1.0),
        ([9000.0, 234.0, 0.56], 9234.56000000001),
    ] {
        holds(split(parts, total), is_near(total));
    }
    holds(split(decimals, 300_000_000_001.7), is_infeasible);
    holds(split([0.25, 0.25, 0.5], 1.000000001), is_infeasible);
}

#[test]
fn a_looser_tolerance_lets_a_miss_through() {
    let options = Options::default().feasibility_tolerance(1e-4);
    assert!(
        split([0.25, 0.25, 0.5], 1.000001)
            .solve_with(&options)
            .is_ok()
    );
}

#[test]
fn exact_ranges_agree_with_ordinary_ones() {
    // A bound this far away changes no range that is compared, but calls for exact arithmetic.
    let [ordinary, exact] = [f64::INFINITY, 1e15].map(|far| {
        let shop = lp! {
            var 0 <= make[k in 0..3] <= far;
            maximize 45 * make[0] + 80 * make[1] + 10.5 * make[2];
            5 * make[0] + 20 * make[1] + 4 * make[2] <= 400;
            -10 * make[0] - 15 * make[1] - 3 * make[2] >= -450;
            make[0] + make[1] <= 100;
        };
        let ranges = shop.model.sensitivity(&shop.solve().unwrap()).unwrap();
        let costs = shop.model.variables().map(|x| ranges.cost_range(x));
        let limits = shop.model.constraints().map(|row| ranges.rhs_range(row));
        let ends = costs
            .chain(limits)
            .flat_map(|range| [*range.start(), *range.end()]);
        ends.map(|end| end as f32).collect::<Vec<_>>()
    });
    assert_eq!(ordinary, exact);
}

#[test]
fn a_margin_in_the_fifteenth_digit_is_taken() {
    let trade = lp! {
        var sell >= 0;
        var 0 <= buy <= 1e9;
        maximize 478_000 * sell - 477_999.999_999_999 * buy;
        sell - buy == 0;
    };
    assert_eq!(trade.solve().unwrap().objective(), 1.0);
}

#[test]
fn nasty_models_get_their_exact_answer() {
    let count = FAMILIES.len() as u64;
    for_each(0..25 * count, |seed| {
        let family = &FAMILIES[(seed % count) as usize];
        let case = Case::new(family, seed);
        for setup in [Setup::DEFAULT, Setup::numbered(seed / count)] {
            let mark = case.mark(&setup.options());
            ensure!(
                mark == Mark::Right,
                "{}, {setup:?}: {mark:?}\n{}",
                family.name,
                case.model
            );
        }
        Ok(())
    });
}
