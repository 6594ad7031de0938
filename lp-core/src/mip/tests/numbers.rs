//! Programs with awkward numbers: small ones against their exact answers, and larger ones against
//! each other.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::awkward::{self, Case, Claim, FAMILIES};
use super::*;
use crate::mip::census;
use crate::mip::presolve::Family;
use crate::mip::subproblem::Remedy;
use crate::solve::answer_with;
use crate::verify::CheckedAnswer;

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

/// What a search says of a program, unless it has no answer. Wide integers can take a bare search
/// very many nodes.
fn claim(program: &Program, settings: &Settings, seed: u64) -> Option<Claim> {
    let (problem, options) = (program.problem(), options().seed(seed).node_limit(1000));
    let monitor = &mut Monitor::new(&options);
    match answer_with(&problem, &program.integer, &[], settings, monitor) {
        (CheckedAnswer::Optimal(best), searched) if searched.status == SearchStatus::Complete => {
            let (objective, bound) = (best.objective, searched.bound);
            Some(Claim::Optimal { objective, bound })
        }
        (CheckedAnswer::Infeasible { .. } | CheckedAnswer::Crossed(_), _) => {
            Some(Claim::Infeasible)
        }
        (CheckedAnswer::Unbounded { .. }, _) => Some(Claim::Unbounded),
        _ => None,
    }
}

/// Each seed draws from the next family. No answer may be wrong, and nearly all must be given.
fn agrees_with_the_judge(seeds: Range<u64>, settings: impl Fn(u64) -> Vec<Settings>) {
    let (mut searches, mut unanswered) = (0, 0);
    for_each(seeds, |seed| {
        let case = Case::new(&FAMILIES[seed as usize % FAMILIES.len()], seed);
        let program = program(&case.program);
        for settings in settings(seed) {
            let claim = claim(&program, &settings, 0);
            (searches, unanswered) = (searches + 1, unanswered + u32::from(claim.is_none()));
            assert!(
                claim.is_none_or(|claim| case.agrees_with(claim)),
                "{claim:?}, not {:?}, without {:?} and reductions {:b}\n{}",
                case.truth.optimum(),
                switched_off(&settings),
                settings.disabled_reductions,
                case.program,
            );
        }
    });
    assert!(25 * unanswered <= searches, "{unanswered} of {searches}");
}

/// The usual settings, those that leave the work to presolve or to the tree, and a random choice.
fn together(seed: u64) -> Vec<Settings> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let chosen = Settings {
        disabled: random.random(),
        disabled_reductions: random.random(),
        ..Settings::default()
    };
    let full = without(&[Feature::PlainSearch]);
    vec![Settings::default(), full, bare(), chosen]
}

fn reduction_alone(family: Family) -> Settings {
    Settings {
        disabled_reductions: family.all_others(),
        ..alone(Feature::Presolve)
    }
}

#[test]
fn all_methods_together_give_the_exact_answer() {
    agrees_with_the_judge(0..3000, together);
    for remedy in [Remedy::PreciseBound, Remedy::NearlyWhole, Remedy::Referee] {
        assert!(census::count(remedy) > 0, "{remedy:?} was never used");
    }
}

#[test]
fn each_reduction_alone_fires_and_gives_the_exact_answer() {
    for family in Family::ALL {
        let (first, before) = (10_000 + 1000 * family as u64, census::count(family));
        agrees_with_the_judge(first..first + 600, |_| vec![reduction_alone(family)]);
        assert!(census::count(family) > before, "{family:?} never fired");
    }
}

/// Any better checked point refutes an answer, and so does a point of an infeasible program.
fn agree_with_each_other(seed: u64, size: i64, settings: &[Settings]) {
    let exact = FAMILIES[seed as usize % FAMILIES.len()].large(size, seed);
    let run = |(settings, order): (&Settings, u64)| {
        claim(&program(&exact.clone().permuted(order)), settings, order)
    };
    let claims: Vec<Claim> = settings.iter().zip(seed..).filter_map(run).collect();
    assert!(exact.is_consistent(&claims), "{claims:?}\n{exact}");
}

#[test]
fn each_method_alone_fires_and_gives_the_exact_answer() {
    for &(feature, name) in Feature::ALL {
        let (first, before) = (100_000 + 1000 * feature as u64, census::count(feature));
        agrees_with_the_judge(first..first + 180, |_| vec![alone(feature)]);
        // Some wait for a tree that is too large to enumerate.
        let seeds = (first..first + 600).take_while(|_| census::count(feature) == before);
        seeds.for_each(|seed| {
            agree_with_each_other(seed, 5, &[alone(feature), Settings::default()])
        });
        assert!(census::count(feature) > before, "{name} never fired");
    }
}

fn larger_programs_agree(seeds: Range<u64>) {
    let no_presolve = without(&[Feature::PlainSearch, Feature::Presolve]);
    let settings = [
        Settings::default(),
        without(&[Feature::PlainSearch]),
        no_presolve,
    ];
    for_each(seeds, |seed| {
        agree_with_each_other(seed, 2 + seed as i64 % 5 / 2, &settings);
    });
}

#[test]
fn other_seeds_orders_and_no_presolve_find_no_better_point() {
    larger_programs_agree(0..180);
}

#[test]
#[ignore = "needs a release build"]
fn tens_of_thousands_of_awkward_programs_are_answered_exactly() {
    agrees_with_the_judge(1_000_000..1_020_000, together);
    larger_programs_agree(1000..3000);
}
