//! Presolve against enumeration, planted optima, and cases whose answers are known.

mod cases;
pub(crate) mod generate;
pub(crate) mod program;

use super::postsolve::Step;
use super::reducer::Reducer;
use super::{Family, Presolved, Reduced, Settings};
use crate::mip::domain::Literal;
use crate::reduce::Stop;
use generate::Generator;
use program::Program;

/// An objective below this comes from the box around an unbounded program.
const UNBOUNDED: f64 = -2e3;

impl Family {
    /// The bits that switch off every family that this one can do without.
    pub(crate) fn all_others(self) -> u32 {
        // Congruences are found while looking for divisors.
        !(1 << self as u32 | u32::from(self == Self::Congruences) << Self::Divisors as u32)
    }
}

type Tally = [u32; Family::ALL.len()];

/// Presolves, stopping at the first poll after `work`, and adds what fired to `tally`.
fn reduce(
    program: &Program,
    settings: &Settings,
    work: Option<u64>,
    tally: &mut Tally,
) -> Option<Reduced> {
    let mut never = || false;
    let mut reducer =
        Reducer::new(&program.problem(), &program.integer, settings, &mut never).ok()?;
    if let Some(work) = work {
        reducer.effort.budget = reducer.effort.work + work;
    }
    let outcome = reducer.run();
    assert!(
        work.is_some() || outcome != Err(Stop::Interrupted),
        "presolve cycles on {program:?}"
    );
    tally
        .iter_mut()
        .zip(reducer.tally)
        .for_each(|(sum, count)| *sum += count);
    (outcome != Err(Stop::Infeasible)).then(|| match reducer.extract() {
        Ok(Presolved::Reduced(reduced)) => *reduced,
        other => panic!("{other:?} for {program:?}"),
    })
}

fn optimum(program: &Program, points: &[Vec<f64>]) -> Option<f64> {
    points
        .iter()
        .map(|point| program.objective(point).max(UNBOUNDED))
        .min_by(f64::total_cmp)
}

fn agree(first: Option<f64>, second: Option<f64>) -> bool {
    first
        .zip(second)
        .map_or(first == second, |(first, second)| {
            (first - second).abs() <= 1e-6 * (1.0 + first.abs())
        })
}

/// Checks all that `Reduced` promises, given the points of the program that it came from.
fn check(
    program: &Program,
    points: &[Vec<f64>],
    reduced: Option<&Reduced>,
    settings: &Settings,
) -> Result<(), String> {
    let expected = optimum(program, points);
    let Some(reduced) = reduced else {
        return expected.map_or(Ok(()), |value| Err(format!("infeasible, not {value}")));
    };
    let mut small = Program::of(&reduced.problem, &reduced.integer);
    let small_points = small.points();
    for point in &small_points {
        let is_true = |literal: &&Literal| literal.bound().violation(point) < 0.5;
        let literals: Vec<Literal> = (0..point.len()).flat_map(Literal::both).collect();
        let mut cliques =
            (literals.iter().filter(is_true)).flat_map(|&one| reduced.cliques.around(one));
        if let Some(clique) = cliques.find(|clique| clique.iter().filter(is_true).count() > 1) {
            return Err(format!("{point:?} of {small:?} breaks {clique:?}"));
        }
        let restored = reduced.postsolve.restore(point);
        if !program.is_feasible(&restored)
            || !agree(
                Some(program.objective(&restored)),
                Some(small.objective(point)),
            )
        {
            return Err(format!(
                "{point:?} of {small:?} is restored to {restored:?}"
            ));
        }
    }
    if !agree(expected, optimum(&small, &small_points)) {
        return Err(format!("{small:?} has not the optimum {expected:?}"));
    }
    for point in points.iter().filter(|_| !settings.dual_reductions) {
        let image = reduced.postsolve.reduce(point);
        if !small.is_feasible(&image)
            || !agree(
                Some(program.objective(point)),
                Some(small.objective(&image)),
            )
        {
            return Err(format!("{point:?} is lost from {small:?}"));
        }
    }
    // Enumeration cannot follow an integer far enough to see that a program is unbounded.
    if reduced.implied_integer.contains(&true) && expected.is_some_and(|value| value > UNBOUNDED) {
        small
            .integer
            .iter_mut()
            .zip(&reduced.implied_integer)
            .for_each(|(integer, implied)| *integer |= implied);
        let unbounded = small
            .bounds
            .iter()
            .zip(&small.integer)
            .filter(|((lower, upper), integer)| **integer && upper - lower > 30.0);
        if unbounded.count() == 0 && !agree(expected, optimum(&small, &small.points())) {
            return Err(format!(
                "the implied integers of {small:?} lose {expected:?}"
            ));
        }
    }
    Ok(())
}

/// Checks small random programs, and returns what fired.
fn check_random(
    seeds: std::ops::Range<u64>,
    settings: &Settings,
    other_units: bool,
    interrupt: bool,
) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds {
        let mut generator = Generator::new(seed, 3 + seed as usize % 6);
        if seed % 5 == 0 {
            generator.spoil();
        }
        let input = if other_units {
            generator.in_other_units()
        } else {
            generator.program.clone()
        };
        let reduced = reduce(
            &input,
            settings,
            interrupt.then_some(seed % 97 * 20),
            &mut tally,
        );
        let program = &generator.program;
        if let Err(fault) = check(program, &program.points(), reduced.as_ref(), settings) {
            panic!("seed {seed}, {settings:?}\n{input:?}\n{fault}");
        }
    }
    tally
}

/// The families that these programs give work to. The search's own tests have large numbers.
fn among_small_numbers() -> impl Iterator<Item = Family> {
    let all = Family::ALL.into_iter();
    all.filter(|&family| family != Family::Shifts)
}

#[test]
fn every_family_fires_and_keeps_the_optimum() {
    let tally = check_random(0..4000, &Settings::default(), false, false);
    for family in among_small_numbers() {
        assert!(tally[family as usize] > 0, "{family:?} never fired");
    }
}

#[test]
fn each_family_is_right_alone_and_can_be_switched_off() {
    for family in among_small_numbers() {
        let seeds = 10_000 * (1 + family as u64)..10_000 * (1 + family as u64) + 400;
        let mut settings = Settings {
            disabled: 1 << family as u32,
            ..Settings::default()
        };
        assert_eq!(
            check_random(seeds.clone(), &settings, false, false)[family as usize],
            0
        );
        settings.disabled = family.all_others();
        assert!(
            check_random(seeds, &settings, false, false)[family as usize] > 0,
            "{family:?} never fired"
        );
    }
}

#[test]
fn without_dual_reductions_no_point_is_lost() {
    check_random(
        200_000..201_500,
        &Settings {
            dual_reductions: false,
            ..Settings::default()
        },
        false,
        false,
    );
}

#[test]
fn the_units_of_rows_do_not_matter() {
    check_random(300_000..302_000, &Settings::default(), true, false);
}

#[test]
fn the_units_of_continuous_columns_do_not_matter() {
    for seed in 600_000..602_000 {
        let mut generator = Generator::new(seed, 3 + seed as usize % 6);
        let (units, mut input) = (generator.column_units(), generator.program.clone());
        input.change_units(&units);
        let settings = Settings::default();
        let mut reduced = reduce(&input, &settings, None, &mut Tally::default()).expect("feasible");

        // Enumeration needs the reduced problem in the old units.
        let kept = reduced.postsolve.columns.clone();
        let rescale = |column: u32, scale: f64| Step::Rescale {
            column,
            scale,
            offset: 0.0,
        };
        let inverses: Vec<f64> = kept
            .iter()
            .map(|&column| 1.0 / units[column as usize])
            .collect();
        let steps = &mut reduced.postsolve.steps;
        steps.splice(
            0..0,
            (0..)
                .zip(&units)
                .map(|(column, &unit)| rescale(column, unit)),
        );
        steps.extend(
            kept.iter()
                .zip(&inverses)
                .map(|(&column, &inverse)| rescale(column, inverse)),
        );
        let mut small = Program::of(&reduced.problem, &reduced.integer);
        small.change_units(&inverses);
        reduced.problem = small.problem();
        reduced.implied_integer.fill(false);

        let program = &generator.program;
        if let Err(fault) = check(program, &program.points(), Some(&reduced), &settings) {
            panic!("seed {seed}\n{input:?}\n{fault}");
        }
    }
}

#[test]
fn far_bounds_in_place_of_none_change_nothing() {
    for seed in 800_000..802_000 {
        let mut program = Generator::new(seed, 3 + seed as usize % 6).program;
        let far = [1e7, 1e9, 1e11, 1e12, 1e15, 1e30][seed as usize / 6 % 6];
        program
            .bounds
            .iter_mut()
            .for_each(|bounds| *bounds = (bounds.0.max(-far), bounds.1.min(far)));
        let (settings, points) = (Settings::default(), program.points());
        if optimum(&program, &points) != Some(UNBOUNDED) {
            let reduced = reduce(&program, &settings, None, &mut Tally::default());
            if let Err(fault) = check(&program, &points, reduced.as_ref(), &settings) {
                panic!("seed {seed}\n{program:?}\n{fault}");
            }
        }
    }
}

#[test]
fn extreme_numbers_never_make_a_feasible_program_infeasible() {
    for seed in 700_000..702_000 {
        let mut generator = Generator::new(seed, 3 + seed as usize % 6);
        generator.make_extreme();
        let program = &generator.program;
        let reduced = reduce(program, &Settings::default(), None, &mut Tally::default());
        assert!(reduced.is_some(), "seed {seed}\n{program:?}");
    }
}

#[test]
fn quick_and_interrupted_runs_are_valid() {
    check_random(
        400_000..400_500,
        &Settings {
            is_quick: true,
            ..Settings::default()
        },
        false,
        false,
    );
    check_random(500_000..501_500, &Settings::default(), false, true);
}

#[test]
fn a_planted_optimum_of_a_larger_program_survives() {
    let mut solved = 0;
    for seed in 0..150 {
        let mut generator = Generator::new(seed, 40 + seed as usize);
        generator.plant_optimum();
        let (program, best) = (
            &generator.program,
            Some(generator.program.objective(&generator.point)),
        );
        assert!(program.is_feasible(&generator.point));

        let settings = Settings {
            dual_reductions: false,
            ..Settings::default()
        };
        let reduced = reduce(program, &settings, None, &mut Tally::default()).expect("feasible");
        let (small, image) = (
            Program::of(&reduced.problem, &reduced.integer),
            reduced.postsolve.reduce(&generator.point),
        );
        assert!(
            small.is_feasible(&image) && agree(best, Some(small.objective(&image))),
            "seed {seed}"
        );
        assert!(
            program.is_feasible(&reduced.postsolve.restore(&image)),
            "seed {seed}"
        );

        let reduced =
            reduce(program, &Settings::default(), None, &mut Tally::default()).expect("feasible");
        if reduced.integer.len() <= 12 {
            let small = Program::of(&reduced.problem, &reduced.integer);
            assert!(agree(best, optimum(&small, &small.points())), "seed {seed}");
            solved += 1;
        }
    }
    assert!(solved >= 20, "only {solved} were small enough to enumerate");
}

#[test]
fn a_conflict_is_handed_on_unless_its_column_has_come_to_mean_another_thing() {
    let mut program = Program::default();
    let columns = [0; 3].map(|_| program.column(-1.0, (0.0, 1.0), true));
    program.row(1.0, &columns.map(|column| (column, 1.0)), f64::INFINITY);
    let (problem, settings, mut never) = (program.problem(), Settings::default(), || false);
    let mut reducer = Reducer::new(&problem, &program.integer, &settings, &mut never).unwrap();
    let [x, y, z] = columns.map(|column| Literal::new(column, true));
    reducer.conflicts = vec![[x, y], [x, z]];
    reducer.rescale(z.column(), -1.0, 1.0).unwrap();
    let Ok(Presolved::Reduced(reduced)) = reducer.extract() else {
        panic!("nothing stops it");
    };
    assert_eq!(reduced.cliques.around(x).collect::<Vec<_>>(), [[x, y]]);
}
