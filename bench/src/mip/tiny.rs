//! Knapsacks of 30 items, and sudokus: built, solved, read and dropped.

use inline_lp::{Model, lp};
use lp_core::__cli::without;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::SECONDS;
use super::judge::judge;
use super::program::{Program, Reference};
use super::solvers::{Attempt, Setup, Solver, Status, lineup, ours};
use crate::Result;
use crate::report::{Table, figure, milliseconds, targets};
use crate::settings::Settings;
use crate::solvers::OURS;
use crate::timing::{Entrant, Outcome, Run, race, timed};

const ITEMS: usize = 30;
const KNAPSACKS: u64 = 50;
const SUDOKUS: u64 = 10;

/// How to build a model, the same as arrays for the peers, and its optimum.
struct Case {
    build: Box<dyn Fn() -> Model>,
    program: Program,
    optimum: f64,
}

impl Case {
    fn new(build: impl Fn() -> Model + 'static, optimum: f64) -> Self {
        Self {
            program: Program::of(&build()),
            build: Box::new(build),
            optimum,
        }
    }
}

pub fn run(settings: &Settings) -> Result<()> {
    let mut solvers = lineup(settings);
    solvers.retain(|solver| solver.is_linked);
    let setup = &Setup::new(settings, settings.seconds_or(SECONDS));
    let full_search = &Setup {
        options: without(setup.options.clone(), "plain-search").ok_or("no such family")?,
        ..*setup
    };
    let mut headings = vec!["Problem".to_owned()];
    headings.extend(solvers.iter().map(|solver| format!("{} (ms)", solver.name)));
    headings.extend(
        [
            "Ours without plain-search (ms)",
            "Our ratio to the quickest",
        ]
        .map(String::from),
    );
    let table = Table::new(&headings);
    let kinds: [(&str, Vec<Case>); 2] = [
        ("knapsack", (0..KNAPSACKS).map(knapsack).collect()),
        ("sudoku", (0..SUDOKUS).map(sudoku).collect()),
    ];
    let mut ratios = Vec::new();
    for (name, cases) in kinds
        .iter()
        .filter(|(name, _)| settings.wants_problem(name))
    {
        let entrant =
            |&solver: &Solver| -> Entrant<'_> { Box::new(move || average(solver, cases, setup)) };
        let mut entrants: Vec<Entrant<'_>> = solvers.iter().map(entrant).collect();
        entrants.push(Box::new(|| average(solvers[0], cases, full_search)));
        let outcomes = race(settings, &mut entrants);
        let quickest = outcomes[1..solvers.len()]
            .iter()
            .flatten()
            .map(|run| run.seconds)
            .reduce(f64::min);
        let ours = outcomes[0]
            .as_ref()
            .map_or(f64::INFINITY, |run| run.seconds);
        let ratio = quickest.map(|quickest| ours / quickest);
        let mut cells = vec![name.to_string()];
        cells.extend(outcomes.iter().map(milliseconds).chain([figure(ratio)]));
        table.row(&cells);
        ratios.push((format!("A {name}, against the quickest peer"), ratio, 0.5));
    }
    targets(&ratios);
    Ok(())
}

/// The mean time of a solver. Ours starts from the data, and a peer from finished arrays.
fn average(solver: Solver, cases: &[Case], setup: &Setup) -> Outcome {
    let solve = |case: &Case| match solver.name == OURS.name {
        true => ours::solve(&(case.build)(), &setup.options),
        false => (solver.load)(&case.program, setup)(),
    };
    let (attempts, seconds) = timed(|| cases.iter().map(solve).collect::<Vec<Attempt>>());
    for (case, attempt) in cases.iter().zip(attempts) {
        let claim = attempt?;
        judge(&case.program, Reference::Optimal(case.optimum), &claim).map_err(|_| "WRONG")?;
        if claim.status != Status::Optimal {
            return Err("time limit".to_owned());
        }
    }
    Ok(Run {
        seconds: seconds / cases.len() as f64,
        iterations: None,
    })
}

/// Values and weights from 10 to 99, with room for half the weight.
fn knapsack(seed: u64) -> Case {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut draw = || -> [u32; ITEMS] { std::array::from_fn(|_| random.random_range(10..100)) };
    let (values, weights) = (draw(), draw());
    let room = weights.iter().sum::<u32>() / 2;
    // By dynamic programming: the best value within each weight.
    let mut best = vec![0; room as usize + 1];
    for (value, weight) in values
        .into_iter()
        .zip(weights.map(|weight| weight as usize))
    {
        for within in (weight..best.len()).rev() {
            best[within] = best[within].max(best[within - weight] + value);
        }
    }
    let build = move || {
        let knapsack = lp! {
            var take[i in 0..ITEMS]: binary;
            minimize -sum(values[i] * take[i] for i in 0..ITEMS);
            sum(weights[i] * take[i] for i in 0..ITEMS) <= room;
        };
        knapsack.model
    };
    Case::new(build, -f64::from(best[room as usize]))
}

/// A random full grid, from which clues are taken for as long as its solution stays the only one.
fn sudoku(seed: u64) -> Case {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut digits: Vec<usize> = (0..9).collect();
    let mut grid: Grid = [None; 81];
    // The three boxes on the diagonal share no row or column, so any digits will do there.
    for corner in [0, 30, 60] {
        digits.shuffle(&mut random);
        (0..9).for_each(|k| grid[corner + k / 3 * 9 + k % 3] = Some(digits[k]));
    }
    grid = completions(grid, 1)[0];
    let mut cells: Vec<usize> = (0..81).collect();
    cells.shuffle(&mut random);
    for cell in cells {
        let clue = grid[cell].take();
        if completions(grid, 2).len() > 1 {
            grid[cell] = clue;
        }
    }
    let clues: Vec<(usize, usize, usize)> = (0..81)
        .filter_map(|cell| Some((cell / 9, cell % 9, grid[cell]?)))
        .collect();
    let build = move || {
        let sudoku = lp! {
            var has[r in 0..9, c in 0..9, d in 0..9]: binary;
            cell[r in 0..9, c in 0..9]: sum(has[r, c, d] for d in 0..9) == 1;
            row[r in 0..9, d in 0..9]: sum(has[r, c, d] for c in 0..9) == 1;
            column[c in 0..9, d in 0..9]: sum(has[r, c, d] for r in 0..9) == 1;
            square[s in 0..9, d in 0..9]:
                sum(has[s / 3 * 3 + k / 3, s % 3 * 3 + k % 3, d] for k in 0..9) == 1;
            given[k in 0..clues.len()]: has[clues[k].0, clues[k].1, clues[k].2] == 1;
        };
        sudoku.model
    };
    Case::new(build, 0.0)
}

type Grid = [Option<usize>; 81];

/// Up to `most` ways to fill a grid, by backtracking on the cell with the fewest choices.
fn completions(mut grid: Grid, most: usize) -> Vec<Grid> {
    let choices = |cell: usize| {
        let corner = cell / 27 * 27 + cell % 9 / 3 * 3;
        let seen = (0..9).flat_map(|k| {
            [
                cell / 9 * 9 + k,
                k * 9 + cell % 9,
                corner + k / 3 * 9 + k % 3,
            ]
        });
        seen.filter_map(|other| grid[other])
            .fold(0x1ff_u32, |free, digit| free & !(1 << digit))
    };
    let empty = (0..81)
        .filter(|&cell| grid[cell].is_none())
        .map(|cell| (cell, choices(cell)));
    let Some((cell, free)) = empty.min_by_key(|(_, free)| free.count_ones()) else {
        return vec![grid];
    };
    let mut found = Vec::new();
    for digit in (0..9).filter(|digit| free >> digit & 1 == 1) {
        if found.len() < most {
            grid[cell] = Some(digit);
            found.extend(completions(grid, most - found.len()));
        }
    }
    found
}
