//! The kinds of program. Each has numbers that floating point or a tolerance could misjudge.

use super::draw::{Draw, Kind};
use super::program::{
    BINARY, CENT, Limits, Number, ONE, POSITIVE, Program, at_least, at_most, between,
};

pub(crate) struct Family {
    pub(crate) name: &'static str,
    pub(super) build: fn(&mut Draw) -> Program,
}

const fn family(name: &'static str, build: fn(&mut Draw) -> Program) -> Family {
    Family { name, build }
}

pub(crate) const FAMILIES: [Family; 14] = [
    family("cents", cents),
    family("weights", weights),
    family("invoices", invoices),
    family("penalties", penalties),
    family("timestamps", timestamps),
    family("big-m", big_m),
    family("near-parallel", near_parallel),
    family("wide", wide),
    family("tied", tied),
    family("bins", bins),
    family("packing", packing),
    family("degenerate", degenerate),
    family("thin-margins", thin_margins),
    family("mixed", mixed),
];

/// Unix seconds.
const NOW: Number = 1_700_000_000 * ONE;

/// Adds a row whose limits are near its total at `point`, which is in whole units.
fn row_near(
    draw: &mut Draw,
    program: &mut Program,
    point: &[Number],
    kind: Kind,
    terms: Vec<(usize, Number)>,
) {
    let total = terms.iter().map(|&(column, a)| a * point[column]).sum();
    program.row(terms, draw.limits(total, kind));
}

/// Items, most of them all or nothing, under a few budgets that are within a unit of what some cost.
fn knapsacks(draw: &mut Draw, kind: Kind) -> Program {
    let mut program = Program::default();
    let (items, costs) = (draw.count(3..=9), [Kind::SMALL, kind, draw.any_kind()]);
    let (costs, zero) = (draw.pick(&costs), draw.pick(&[0.0, 0.1, 1.0, 0.0]));
    let point: Vec<Number> = (0..items).map(|_| draw.among(0..=1)).collect();
    let divisible = draw.pick(&[0.0, 0.0, 0.5]);
    for _ in 0..items {
        let item = program.integer(-draw.signed(costs, zero), BINARY);
        program.columns[item].integer = !draw.chance(divisible);
    }
    for _ in 0..draw.pick(&[1, 1, 2, 3]) {
        let is_signed = draw.chance(0.25);
        let weight = |item: usize| match is_signed {
            true => (item, draw.signed(kind, 0.15)),
            false => (item, draw.number(kind)),
        };
        let terms = (0..items).map(weight).collect();
        row_near(draw, &mut program, &point, kind, terms);
    }
    program
}

fn cents(draw: &mut Draw) -> Program {
    let kind = draw.money();
    knapsacks(draw, kind)
}

fn weights(draw: &mut Draw) -> Program {
    let (unit, digits) = draw.pick(&[(ONE, 11), (ONE, 10), (ONE / 100_000, 8), (ONE / 1000, 12)]);
    let kind = draw.kind(unit, digits - 1..=digits);
    knapsacks(draw, kind)
}

/// Payments that add up to a total, some of them for large and nearly known quantities.
fn invoices(draw: &mut Draw) -> Program {
    let (mut program, mut point, mut terms) = (Program::default(), Vec::new(), Vec::new());
    let (kind, round) = (draw.kind(CENT, 4..=8), draw.power(0..=5));
    for line in 0..draw.count(3..=7) {
        let is_far = line == 0 || draw.chance(0.15);
        let first = draw.among(1..=999_999) * Number::from(is_far);
        let last = first + draw.pick(&[1, 1, 1, 2, 4]);
        let column = program.integer(draw.whole(-1..=3), between(first * ONE, last * ONE));
        point.push(draw.among(first..=last));
        terms.push(match is_far || draw.chance(0.2) {
            true => (column, draw.number(kind)),
            false => (column, round * draw.among(1..=10)),
        });
    }
    let total: Number = terms.iter().map(|&(column, a)| a * point[column]).sum();
    let total = total + draw.pick(&[0, 0, 0, 0, CENT]);
    let limits = [between(total, total), draw.limits(total, kind)];
    program.row(terms, draw.pick(&limits));
    program
}

/// Lot sizing, with holding costs of thousandths and shortfalls that cost billions.
fn penalties(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    let (penalty, scale) = (draw.power(6..=10), draw.power(-2..=3));
    let (capacity, mut stock) = (
        draw.pick(&[40 * scale, 1000 * scale, 1_000_000 * ONE]),
        None,
    );
    for _ in 0..draw.count(1..=3) {
        let mut balance: Vec<(usize, Number)> = stock.take().into_iter().collect();
        if draw.chance(0.4) {
            let batches = program.integer(draw.whole(0..=3), between(0, draw.whole(1..=7)));
            balance.push((batches, scale * draw.among(1..=20)));
        } else {
            let make = program.continuous(ONE / 1000 * draw.among(0..=9), POSITIVE);
            let setup = program.integer(draw.whole(0..=200) / draw.pick(&[1, 1000]), BINARY);
            program.row([(make, ONE), (setup, -capacity)], at_most(0));
            balance.push((make, ONE));
        }
        if draw.chance(0.7) {
            let cost = draw.pick(&[penalty, penalty, penalty, ONE]);
            balance.push((program.continuous(cost, POSITIVE), ONE));
        }
        if draw.chance(0.8) {
            let held = program.continuous(ONE / 1000 * draw.among(1..=9), POSITIVE);
            balance.push((held, -ONE));
            stock = Some((held, ONE));
        }
        let demand = scale * draw.among(0..=240) / 4;
        program.row(balance, between(demand, demand));
    }
    program
}

/// Jobs on one machine, timed in Unix seconds, whose objective is small beside its terms.
fn timestamps(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    let (big, tick) = (
        draw.power(3..=9),
        draw.pick(&[ONE, ONE, ONE / 10, ONE / 1000]),
    );
    let (is_whole, unit) = (
        tick == ONE && draw.chance(0.2),
        draw.pick(&[ONE, ONE, CENT]),
    );
    let mut jobs: Vec<(usize, Number)> = Vec::new();
    for _ in 0..draw.count(2..=3) {
        let (ready, takes) = (NOW + tick * draw.among(0..=60), tick * draw.among(1..=40));
        let weight = unit * draw.among(1..=5);
        let start = match draw.below(3) {
            _ if is_whole => program.integer(0, between(ready, NOW + 200 * ONE)),
            0 => program.continuous(0, at_least(ready)),
            1 => program.continuous(0, between(ready, NOW + 200 * tick)),
            _ => {
                let start = program.continuous(0, POSITIVE);
                program.row([(start, ONE)], at_least(ready));
                start
            }
        };
        match draw.below(3) {
            0 => {
                let late = program.continuous(weight, POSITIVE);
                let due = NOW + tick * draw.among(20..=90);
                program.row([(start, ONE), (late, -ONE)], at_most(due - takes));
            }
            1 => {
                program.columns[start].cost = weight;
                program.continuous(-weight, between(0, NOW));
            }
            _ => {
                program.columns[start].cost = weight;
                program.constant -= weight * (NOW / ONE);
            }
        }
        for &(other, other_takes) in jobs.iter().rev().take(2) {
            let first = program.integer(0, BINARY);
            program.row(
                [(start, ONE), (other, -ONE), (first, big)],
                at_most(big - takes),
            );
            program.row(
                [(other, ONE), (start, -ONE), (first, -big)],
                at_most(-other_takes),
            );
        }
        jobs.push((start, takes));
    }
    program
}

/// Sites that ship only if they are open, where a trickle is far below the capacity.
fn big_m(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    let (big, costs) = (draw.power(4..=12), draw.any_kind());
    let mut customers = vec![Vec::new(); draw.pick(&[1, 2])];
    for _ in 0..draw.count(2..=3) {
        let open = program.integer(draw.number(costs) * draw.pick(&[1, 100]), BINARY);
        let mut shipped = Vec::new();
        for supplies in &mut customers {
            let most = [POSITIVE, POSITIVE, between(0, draw.whole(1..=60))];
            let ship = program.continuous(draw.number(costs), draw.pick(&most));
            supplies.push((ship, ONE));
            shipped.push((ship, ONE));
        }
        if draw.chance(0.25) {
            let least = [(open, -draw.among(1..=3000) * CENT)];
            program.row(shipped.iter().copied().chain(least), at_least(0));
        }
        match draw.chance(0.7) {
            true => program.row(shipped.into_iter().chain([(open, -big)]), at_most(0)),
            false => program.row(shipped.into_iter().chain([(open, big)]), at_most(big)),
        }
    }
    for supplies in customers {
        let demand = draw.power(-4..=0) * draw.among(1..=60);
        program.row(
            supplies,
            draw.pick(&[at_least(demand), between(demand, demand)]),
        );
    }
    program
}

/// Rows that differ in their seventh to tenth digit.
fn near_parallel(draw: &mut Draw) -> Program {
    let (mut program, mut point) = (Program::default(), Vec::new());
    for column in 0..draw.count(3..=6) {
        let (cost, most) = (draw.whole(-30..=30), draw.among(1..=4));
        match column > 0 && column < 4 && draw.chance(0.6) {
            true => program.continuous(cost, between(0, most * ONE)),
            false => program.integer(cost, between(0, most * ONE)),
        };
        point.push(draw.among(0..=most));
    }
    let first: Vec<Number> = point.iter().map(|_| draw.whole(-13..=13)).collect();
    let hair = draw.power(-9..=-5);
    for _ in 0..draw.pick(&[2, 2, 3]) {
        let change = |(column, &a): (usize, &Number)| {
            let step = draw.whole(-3..=3) * Number::from(program.columns[column].integer);
            (column, a + draw.pick(&[0, 0, 0, hair, -hair, step]))
        };
        let terms: Vec<(usize, Number)> = first.iter().enumerate().map(change).collect();
        let total: Number = terms.iter().map(|&(column, a)| a * point[column]).sum();
        let total = total + draw.pick(&[0, 0, 0, hair, -hair]);
        let limits = [between(total, total), at_most(total), at_least(total)];
        program.row(terms, draw.pick(&limits));
    }
    program
}

/// A few integers that run into the billions, where one unit of the objective still counts.
fn wide(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    let (most, kind) = (draw.power(4..=11), draw.pick(&[ONE, ONE, CENT]));
    let (kind, columns) = (draw.kind(kind, 1..=3), draw.pick(&[2, 2, 3]));
    for _ in 0..columns {
        program.integer(-draw.number(kind) * draw.pick(&[0, 1, 1]), between(0, most));
    }
    let stock = (0..columns)
        .map(|column| (column, draw.number(kind)))
        .collect::<Vec<_>>();
    program.row(
        stock,
        at_most(most / ONE * draw.number(kind) + draw.number(kind)),
    );
    for column in 1..columns {
        let batches = [
            (column, draw.number(kind)),
            (column - 1, -draw.number(kind)),
        ];
        let limit = draw.signed(kind, 0.5);
        program.row(batches, draw.pick(&[at_most(limit), at_least(limit)]));
    }
    for _ in 0..draw.count(0..=2) {
        let extra = program.integer(draw.signed(kind, 0.0), BINARY);
        let row = draw.below(program.rows.len());
        program.rows[row]
            .terms
            .push((extra, draw.signed(kind, 0.0)));
    }
    program
}

/// Amounts that a binary or two decide, so that presolve replaces them and their terms cancel.
fn tied(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    let (kind, costs) = (draw.any_kind(), draw.any_kind());
    let switches = draw.count(1..=4);
    for _ in 0..switches {
        program.integer(draw.signed(costs, 0.1), BINARY);
    }
    let mut shared: Vec<(usize, Number)> = Vec::new();
    for _ in 0..draw.count(1..=3) {
        let (need, rate) = (draw.among(1..=999_999) * kind.unit, draw.number(kind));
        let most = [POSITIVE, POSITIVE, between(0, draw.power(1..=9))];
        let amount = program.continuous(draw.number(costs), draw.pick(&most));
        let switch = draw.below(switches);
        let mut terms = vec![(amount, rate), (switch, draw.signed(kind, 0.0))];
        if draw.chance(0.3) {
            terms.extend(
                shared
                    .last()
                    .map(|&(other, _)| (other, draw.signed(kind, 0.0))),
            );
        }
        program.row(terms, draw.pick(&[at_least(need), between(need, need)]));
        shared.push((amount, draw.signed(kind, 0.2)));
    }
    if draw.chance(0.5) {
        shared.extend((0..switches).map(|switch| (switch, draw.signed(kind, 0.3))));
        let limit = draw.among(0..=999_999) * kind.unit;
        program.row(shared, draw.pick(&[at_least(limit), at_most(limit)]));
    }
    program
}

/// Items in bins that are all alike, and a cent too small or just large enough.
fn bins(draw: &mut Draw) -> Program {
    let (mut program, kind) = (Program::default(), draw.any_kind());
    let sizes: Vec<Number> = (0..draw.count(3..=4)).map(|_| draw.number(kind)).collect();
    let capacity = sizes[0] + sizes[1] + kind.unit * draw.among(-1..=1);
    let mut loads = vec![Vec::new(); draw.pick(&[2, 3])];
    for &size in &sizes {
        let worth = -draw.whole(1..=9);
        let places: Vec<usize> = loads
            .iter()
            .map(|_| program.integer(worth, BINARY))
            .collect();
        (loads.iter_mut().zip(&places)).for_each(|(load, &place)| load.push((place, size)));
        program.row(places.into_iter().map(|place| (place, ONE)), at_most(ONE));
    }
    for load in loads {
        program.row(load, at_most(capacity));
    }
    program
}

/// Choices that exclude or need each other, with costs that differ in their last digits.
fn packing(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    let (items, kind) = (draw.count(5..=10), draw.any_kind());
    let base = draw.number(kind) * draw.pick(&[0, 1, 1]);
    for _ in 0..items {
        program.integer(-base - kind.unit * draw.among(0..=9), BINARY);
    }
    for _ in 0..draw.count(4..=12) {
        let (first, stride) = (draw.below(items), 1 + draw.below(items / 3));
        let member = |place: usize| ((first + place * stride) % items, ONE);
        let mut terms: Vec<(usize, Number)> = (0..draw.pick(&[2, 2, 3])).map(member).collect();
        let limits = match draw.below(10) {
            0 => at_least(ONE),
            1 => {
                terms[0].1 = -ONE;
                at_most(0)
            }
            _ => at_most(ONE),
        };
        program.row(terms, limits);
    }
    program
}

/// Short rows that all pass through one corner, so that the bounds which they imply close in on it.
fn degenerate(draw: &mut Draw) -> Program {
    let (mut program, columns) = (Program::default(), draw.count(4..=6));
    let point: Vec<Number> = (0..columns).map(|_| draw.among(0..=1)).collect();
    for column in 0..columns {
        program.continuous(draw.whole(-20..=20), BINARY);
        program.columns[column].integer = column == 0 || draw.chance(0.15);
    }
    for _ in 0..draw.count(4..=7) {
        let zero = 1.0 - 2.5 / columns as f64;
        let terms: Vec<_> = (0..columns)
            .map(|j| (j, draw.signed(Kind::SMALL, zero)))
            .collect();
        let total = terms.iter().map(|&(column, a)| a * point[column]).sum();
        program.row(terms, draw.pick(&[at_least(total), at_most(total)]));
    }
    program
}

/// Trades with a margin in the tenth digit, whose volume only a chain of rows limits, if anything.
fn thin_margins(draw: &mut Draw) -> Program {
    let mut program = Program::default();
    for _ in 0..draw.count(1..=2) {
        let price = draw.power(1..=4);
        let margin = price / 10_i128.pow(draw.pick(&[7, 9, 10])) * draw.among(-1..=3);
        let bought = program.continuous(price, POSITIVE);
        let mut limited = program.continuous(-price - margin, POSITIVE);
        program.row([(limited, ONE), (bought, -ONE)], at_most(draw.whole(0..=5)));
        for _ in 0..draw.among(0..=2) {
            let next = program.continuous(0, POSITIVE);
            program.row([(limited, ONE), (next, -draw.power(1..=3))], at_most(0));
            limited = next;
        }
        let licence = program.integer(CENT * draw.among(1..=999), BINARY);
        if draw.chance(0.9) {
            let terms = [(limited, ONE), (licence, -draw.whole(1..=999))];
            program.row(terms, at_most(draw.whole(0..=3)));
        }
    }
    program
}

/// Rows of every kind of number through one point, with copies of rows and columns.
fn mixed(draw: &mut Draw) -> Program {
    let (mut program, mut point) = (Program::default(), Vec::new());
    let (columns, costs) = (draw.count(3..=8), draw.any_kind());
    for _ in 0..columns {
        let least = draw.pick(&[0, 0, 0, 0, 0, 0, -2, 1_000_000, NOW / ONE]);
        let most = least + draw.pick(&[1, 1, 1, 2, 5]);
        let cost = draw.signed(costs, 0.2) * draw.pick(&[1, 1, 1, 1, 1, 1, 1, 1000]);
        let bounds: Limits = between(least * ONE, most * ONE);
        match draw.below(9) {
            0 | 1 => program.continuous(cost, bounds),
            2 if draw.chance(0.3) => program.continuous(cost, [None; 2]),
            2 => program.continuous(cost.abs(), at_least(least * ONE)),
            _ => program.integer(cost, bounds),
        };
        point.push(draw.among(least..=most));
    }
    let sparseness = 1.0 - draw.pick(&[2.0, 3.0, 5.0_f64]).min(columns as f64) / columns as f64;
    for _ in 0..draw.count(1..=5) {
        let kind = draw.any_kind();
        let mut terms: Vec<_> = (0..columns)
            .map(|j| (j, draw.signed(kind, sparseness)))
            .collect();
        if let Some(last) = program.rows.last().filter(|_| draw.chance(0.25)) {
            let (times, extra) = (draw.pick(&[1, -1, 3]), draw.below(2 * columns));
            terms
                .iter_mut()
                .filter(|term| term.0 != extra)
                .for_each(|term| term.1 = 0);
            last.terms
                .iter()
                .for_each(|&(j, a)| terms[j].1 += times * a);
        }
        row_near(draw, &mut program, &point, kind, terms);
    }
    if draw.chance(0.25) {
        let (original, times) = (draw.below(columns), draw.pick(&[1, 1, 2, -1]));
        let cost = times * program.columns[original].cost + costs.unit * draw.pick(&[0, 0, 1]);
        let copy = program.integer(cost, between(0, draw.whole(1..=2)));
        for row in &mut program.rows {
            let term = row.terms.iter().find(|term| term.0 == original).copied();
            row.terms.extend(term.map(|(_, a)| (copy, times * a)));
        }
    }
    program
}
