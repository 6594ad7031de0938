//! The kinds of trouble, one function for each.

use num_traits::{Signed, Zero};

use super::draw::{Draw, Planted};
use super::program::{
    Exact, FREE, Program, at_least, at_most, dot, exactly, nearest, printed, ten_to, whole,
};

pub(crate) struct Family {
    pub(crate) name: &'static str,
    /// Gives the program as written and then, if that has been rounded, as meant.
    pub(super) build: fn(&mut Draw) -> Vec<Program>,
}

const fn family(name: &'static str, build: fn(&mut Draw) -> Vec<Program>) -> Family {
    Family { name, build }
}

pub(crate) const FAMILIES: [Family; 16] = [
    family("big-m", |draw| short(draw, big_m)),
    family("penalties", |draw| short(draw, penalties)),
    family("money", |draw| short(draw, money)),
    family("mixed-units", |draw| short(draw, mixed_units)),
    family("redundant-equations", |draw| short(draw, redundant)),
    family("polynomial-fits", |draw| short(draw, polynomial_fit)),
    family("near-parallel-rows", |draw| short(draw, near_parallel_rows)),
    family("near-parallel-columns", |draw| {
        short(draw, near_parallel_columns)
    }),
    family("huge-bounds", |draw| short(draw, huge_bounds)),
    family("degeneracy", |draw| {
        short(draw, |draw| draw.planted(0.95).program)
    }),
    family("totals", |draw| short(draw, totals)),
    family("thin-rays", |draw| short(draw, thin_ray)),
    family("growth-chains", |draw| short(draw, growth_chain)),
    family("far-from-the-origin", |draw| short(draw, shifted)),
    family("rounding-residues", residues),
    family("rounded-fractions", rounded_fractions),
];

/// Draws until every number has at most 15 digits, so that the solver is told what was written.
fn short(draw: &mut Draw, build: fn(&mut Draw) -> Program) -> Vec<Program> {
    loop {
        let mut program = build(draw);
        let is_short = |number: &mut Exact| printed(nearest(number), Some(15)) == *number;
        if program.numbers().all(is_short) {
            return vec![program];
        }
    }
}

/// Switches between 0 and 1, some of them fixed, that allow or forbid other columns and rows.
fn big_m(draw: &mut Draw) -> Program {
    let Planted { mut program, point } = draw.planted(0.3);
    for _ in 0..draw.among(1..=4) {
        let big = draw.power(5..=13);
        let bounds = match draw.below(4) {
            0 => exactly(draw.whole(0..=1)),
            _ => [Some(whole(0)), Some(whole(1))],
        };
        let switch = program.column(draw.whole(-50..=5000), bounds);
        let (column, row) = (draw.below(point.len()), draw.below(program.rows.len()));
        let row = &mut program.rows[row];
        match &mut row.limits {
            [None, Some(upper)] if draw.chance(0.7) => {
                *upper += &big;
                row.coefficients[switch] = big;
            }
            _ => program.row([(column, whole(1)), (switch, -big)], at_most(whole(0))),
        }
    }
    program
}

/// Rows that may be broken at a huge price, beside costs that are tiny.
fn penalties(draw: &mut Draw) -> Program {
    let mut program = draw.planted(0.5).program;
    let unit = draw.power(-6..=0);
    program.costs.iter_mut().for_each(|cost| *cost *= &unit);
    for row in 0..program.rows.len() {
        let shift = draw.nudge(-6..=1);
        let limits = program.rows[row].limits.iter_mut().flatten();
        limits.for_each(|limit| *limit += &shift);
        for sign in [1, -1] {
            if draw.chance(0.6) {
                let excess = program.column(draw.power(6..=13), at_least(whole(0)));
                program.rows[row].coefficients[excess] = whole(sign);
            }
        }
    }
    program
}

/// Billions with cents, carried from period to period at interest, to meet what is due.
fn money(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    let most = 10_i64.pow(draw.among(5..=11) as u32);
    let (mut held, mut carried) = (whole(0), Vec::new());
    for _ in 0..draw.among(2..=6) {
        let income = draw.decimal(0..=most, 2);
        let due = match draw.below(3) {
            0 => &held + &income + draw.nudge(-2..=0),
            _ => draw.decimal(0..=most / 4, 2),
        };
        held += &income - &due;
        let cash = program.column(whole(0), at_least(whole(0)));
        let bond = program.column(draw.decimal(0..=1, 2) / whole(100), at_least(whole(0)));
        carried.extend([(cash, whole(-1)), (bond, whole(-1))]);
        program.row(carried, exactly(due - income));
        let rate = draw.whole(-2..=3) * draw.power(-7..=-2) * whole(draw.chance(0.5).into());
        carried = vec![(cash, whole(1)), (bond, whole(1) + rate)];
    }
    for (column, worth) in carried {
        program.costs[column] -= worth;
    }
    program
}

/// Every row and column in a unit of its own.
fn mixed_units(draw: &mut Draw) -> Program {
    let mut program = draw.planted(0.5).program;
    let row = draw.below(program.rows.len());
    let shift = draw.nudge(-3..=2);
    let limits = program.rows[row].limits.iter_mut().flatten();
    limits.for_each(|limit| *limit += &shift);
    let reach = draw.among(3..=9);
    for column in 0..program.costs.len() {
        let unit = draw.power(-reach..=reach);
        program.costs[column] *= &unit;
        let bounds = program.bounds[column].iter_mut().flatten();
        bounds.for_each(|bound| *bound /= &unit);
        (program.rows.iter_mut()).for_each(|row| row.coefficients[column] *= &unit);
    }
    for row in &mut program.rows {
        let unit = draw.power(-reach..=reach);
        let numbers = (row.coefficients.iter_mut()).chain(row.limits.iter_mut().flatten());
        numbers.for_each(|number| *number *= &unit);
    }
    program
}

/// Equations that are lopsided combinations of others, and sometimes disagree with them.
fn redundant(draw: &mut Draw) -> Program {
    let Planted { mut program, point } = draw.planted(0.3);
    let count = (2 + draw.below(2)).min(program.rows.len());
    for row in &mut program.rows[..count] {
        row.limits = exactly(dot(&row.coefficients, &point));
    }
    for _ in 0..draw.among(1..=2) {
        let mut sum = vec![whole(0); point.len()];
        for row in &program.rows[..count] {
            let weight = match draw.chance(0.5) {
                true => draw.power(-3..=10),
                false => draw.whole(-3..=3),
            };
            (sum.iter_mut().zip(&row.coefficients)).for_each(|(sum, a)| *sum += &weight * a);
        }
        let miss = draw.nudge(-4..=0) * whole(draw.chance(0.3).into());
        let limits = exactly(dot(&sum, &point) + miss);
        program.row(sum.into_iter().enumerate(), limits);
    }
    program
}

/// The polynomial with the least worst error, or the least total error, far from the origin.
fn polynomial_fit(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    let (degree, start, step) = match draw.below(5) {
        0 | 1 => (draw.among(2..=4), draw.whole(1950..=2020), whole(1)),
        2 => (draw.among(4..=7), draw.whole(0..=60), whole(1)),
        3 => (draw.among(3..=6), draw.decimal(0..=2, 2), ten_to(-2)),
        _ => (draw.among(1..=2), draw.power(5..=7), whole(1)),
    };
    for _ in 0..=degree {
        program.column(whole(0), FREE);
    }
    let worst = (draw.chance(0.6)).then(|| program.column(whole(1), at_least(whole(0))));
    let mut time = start;
    for _ in 0..degree + draw.among(1..=7) {
        time += &step * draw.whole(1..=4);
        let error = worst.unwrap_or_else(|| program.column(whole(1), at_least(whole(0))));
        let powers = (0..=degree).map(|power| (power as usize, time.pow(power as i32)));
        let observed = draw.whole(0..=100);
        program.row(
            powers.clone().chain([(error, whole(-1))]),
            at_most(observed.clone()),
        );
        program.row(powers.chain([(error, whole(1))]), at_least(observed));
    }
    program
}

fn near_parallel_rows(draw: &mut Draw) -> Program {
    let Planted { mut program, point } = draw.planted(0.6);
    for _ in 0..draw.among(1..=3) {
        let mut copy = program.rows[draw.below(program.rows.len())]
            .coefficients
            .clone();
        let size = draw.power(-12..=-5);
        for _ in 0..draw.among(1..=2) {
            copy[draw.below(point.len())] += &size * draw.whole(-9..=9);
        }
        let value = dot(&copy, &point) + size * draw.nudge(0..=6);
        let limits = draw.limits(value, 0.9);
        program.row(copy.into_iter().enumerate(), limits);
    }
    program
}

fn near_parallel_columns(draw: &mut Draw) -> Program {
    let mut program = draw.planted(0.5).program;
    for _ in 0..draw.among(1..=3) {
        let original = draw.below(program.costs.len());
        let sign = whole(if draw.chance(0.6) { -1 } else { 1 });
        let cost = &sign * &program.costs[original] + draw.nudge(-10..=-3);
        let copy = program.column(cost, at_least(whole(0)));
        for row in &mut program.rows {
            let change = draw.nudge(-12..=-5) * whole(draw.chance(0.4).into());
            row.coefficients[copy] = &sign * &row.coefficients[original] + change;
        }
    }
    program
}

/// Stand-ins for infinity, sometimes around two rows that contradict each other.
fn huge_bounds(draw: &mut Draw) -> Program {
    let mut program = draw.planted(0.4).program;
    if draw.chance(0.4) {
        program
            .costs
            .iter_mut()
            .for_each(|cost| *cost = draw.whole(-3..=3));
    }
    if let ([_, Some(upper)], true) = (program.rows[0].limits.clone(), draw.chance(0.4)) {
        let copy = program.rows[0].coefficients.clone();
        program.row(
            copy.into_iter().enumerate(),
            at_least(upper + draw.nudge(-3..=0)),
        );
    }
    for bounds in &mut program.bounds {
        for (bound, sign) in bounds.iter_mut().zip([-1, 1]) {
            if bound.is_none() && draw.chance(0.8) || draw.chance(0.1) {
                *bound = Some(draw.power(8..=19) * whole(sign));
            }
        }
    }
    program
}

/// A transportation problem whose supplies and demands agree, or all but agree.
fn totals(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    let (sources, sinks) = (2 + draw.below(3), 2 + draw.below(3));
    let (most, places) = (10_i64.pow(draw.among(2..=13) as u32), draw.among(0..=3));
    let mut flows = Vec::new();
    for _ in 0..sources * sinks {
        program.column(draw.whole(1..=20), at_least(whole(0)));
        flows.push(draw.decimal(0..=most, places));
    }
    let (is_loose, mut miss) = (draw.chance(0.4), draw.nudge(-places - 2..=0));
    let leaving = (0..sources).map(|s| (s * sinks..(s + 1) * sinks).step_by(1));
    let arriving = (0..sinks).map(|t| (t..sources * sinks).step_by(sinks));
    for (index, arcs) in leaving.chain(arriving).enumerate() {
        let total = arcs.clone().map(|arc| &flows[arc]).sum::<Exact>() + std::mem::take(&mut miss);
        let limits = match (is_loose, index < sources) {
            (false, _) => exactly(total),
            (true, true) => at_most(total),
            (true, false) => at_least(total),
        };
        program.row(arcs.map(|arc| (arc, whole(1))), limits);
    }
    program
}

/// A ring of trades that gains, loses or breaks even by a hair, with or without a cap.
fn thin_ray(draw: &mut Draw) -> Program {
    let mut program = match draw.chance(0.5) {
        true => draw.planted(0.3).program,
        false => Program::default(),
    };
    let (first, unit) = (program.costs.len(), draw.power(0..=5));
    let mut balance = draw.nudge(-9..=-3);
    for _ in 0..draw.among(1..=4) {
        let price = draw.decimal(-9..=9, 2) * &unit;
        balance -= &price;
        program.column(price, at_least(whole(0)));
    }
    let cap = draw.chance(0.3).then(|| draw.power(3..=14));
    let last = program.column(balance, [Some(whole(0)), cap]);
    for trade in first..last {
        let lot = draw.whole(1..=9) * draw.power(0..=4);
        let leak = draw.nudge(-10..=-6) * whole(draw.chance(0.2).into());
        let terms = [(trade, lot.clone()), (trade + 1, leak - lot)];
        program.row(terms, exactly(draw.whole(0..=20)));
    }
    program
}

/// Each value is a multiple of the last, so modest numbers lead to huge or tiny ones.
fn growth_chain(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    let (length, is_rising) = (3 + draw.below(10), draw.chance(0.5));
    program.column(
        draw.whole(-2..=2),
        [Some(draw.whole(0..=1)), Some(whole(2))],
    );
    for link in 1..length {
        program.column(draw.nudge(-1..=1), at_least(whole(0)));
        let factor = draw.whole(1..=9) * draw.power(if is_rising { 0..=3 } else { -4..=-1 });
        let limits = draw.limits(whole(0), 0.9);
        program.row([(link, whole(1)), (link - 1, -factor)], limits);
    }
    if draw.chance(0.5) {
        let limit = draw.whole(0..=1);
        let limits = draw.limits(limit, 1.0);
        program.row([(length - 1, whole(1))], limits);
    }
    program
}

/// An ordinary program moved far from the origin, as one in timestamps is.
fn shifted(draw: &mut Draw) -> Program {
    let mut program = draw.planted(0.6).program;
    let far = draw.power(6..=10);
    let origin: Vec<Exact> = (program.costs.iter())
        .map(|_| &far * draw.whole(0..=3))
        .collect();
    for (bounds, shift) in program.bounds.iter_mut().zip(&origin) {
        bounds
            .iter_mut()
            .flatten()
            .for_each(|bound| *bound += shift);
    }
    for row in &mut program.rows {
        let miss = draw.nudge(-2..=0) * whole(draw.chance(0.3).into());
        let shift = dot(&row.coefficients, &origin) + miss;
        row.limits
            .iter_mut()
            .flatten()
            .for_each(|limit| *limit += &shift);
    }
    // A fixed column takes the origin's cost out of the objective again.
    let offset = dot(&program.costs, &origin);
    program.column(-offset, exactly(whole(1)));
    program
}

/// What is left of a cancellation, such as 0.1 + 0.2 − 0.3, stands where a zero was meant.
fn residues(draw: &mut Draw) -> Vec<Program> {
    let meant = draw.planted(0.5).program;
    let mut written = meant.clone();
    let is_computed = draw.chance(0.5);
    let rows = written
        .rows
        .iter_mut()
        .flat_map(|row| &mut row.coefficients);
    for number in rows
        .chain(&mut written.costs)
        .filter(|number| number.is_zero())
    {
        *number = match (draw.chance(0.4), is_computed) {
            (false, _) => whole(0),
            (true, false) => draw.whole(-9..=9) * draw.power(-35..=-12),
            (true, true) => printed(draw.among(-4..=4) as f64 * f64::EPSILON / 4.0, None),
        };
    }
    match is_computed {
        true => vec![written, meant],
        false => vec![written],
    }
}

/// Rows divided by 3, 7 or 11, and printed in full or to 12 digits. A point was meant to satisfy
/// more of them exactly than it now can.
fn rounded_fractions(draw: &mut Draw) -> Vec<Program> {
    let mut meant = draw.planted(0.9).program;
    for row in &mut meant.rows {
        let divisor = whole([3, 7, 11][draw.below(3)]);
        let numbers = (row.coefficients.iter_mut()).chain(row.limits.iter_mut().flatten());
        numbers.for_each(|number| *number /= &divisor);
    }
    // Positive costs on nonnegative columns keep the rounding from opening a ray.
    meant.costs.iter_mut().for_each(|cost| *cost = cost.abs());
    (meant.bounds.iter_mut()).for_each(|bounds| bounds[0] = Some(whole(0)));
    let (mut written, digits) = (meant.clone(), draw.chance(0.5).then_some(12));
    (written.numbers()).for_each(|number| *number = printed(nearest(number), digits));
    vec![written, meant]
}
