//! Random integer programs, of the structures that the cuts and the search look for.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{INF, Program};

const BINARY: (f64, f64) = (0.0, 1.0);

/// Builds a program. At size 1 it can be enumerated.
pub(super) type Structure = fn(&mut Generator, usize);

pub(super) const STRUCTURES: [Structure; 9] = [
    Generator::knapsacks,
    Generator::fixed_charge_flow,
    Generator::packing,
    Generator::general_integers,
    Generator::circulant,
    Generator::big_m,
    Generator::lot_sizing,
    Generator::mixed_knapsacks,
    Generator::bin_packing,
];

pub(super) struct Generator {
    random: Xoshiro256PlusPlus,
    program: Program,
}

pub(super) fn generate(structure: Structure, size: usize, seed: u64) -> Program {
    let mut generator = Generator::new(seed, Program::default());
    structure(&mut generator, size);
    generator.program.constant = generator.pick(&[0.0, 0.0, 0.25, -1000.0]);
    generator.program
}

/// Goes round the structures as the seed rises.
pub(super) fn any(size: usize, seed: u64) -> Program {
    generate(STRUCTURES[seed as usize % STRUCTURES.len()], size, seed)
}

/// The program with its rows, continuous columns and objective in other units, and the last unit.
pub(super) fn in_odd_units(program: &Program, seed: u64) -> (Program, f64) {
    let mut this = Generator::new(seed, program.clone());
    let units = program.integer.iter().map(|&integer| match integer {
        true => 1.0,
        false => this.pick(&[1e-4, 0.3, 1.0, 700.0, 1e4]),
    });
    let units: Vec<f64> = units.collect();
    this.program.change_units(&units);
    for row in 0..program.rows.len() {
        let unit = this.pick(&[1e-6, 3e-4, 0.1, 1.0 / 3.0, 1.0, 7e3, 1e6]);
        let (lower, row, upper) = &mut this.program.rows[row];
        row.iter_mut()
            .chain([lower, upper])
            .for_each(|value| *value *= unit);
    }
    let (unit, mut program) = (this.pick(&[1e-8, 1.0 / 7.0, 1e7]), this.program);
    program.costs.iter_mut().for_each(|cost| *cost *= unit);
    program.constant *= unit;
    (program, unit)
}

/// The program with other costs.
pub(super) fn repriced(program: &Program, seed: u64) -> Program {
    let mut this = Generator::new(seed, program.clone());
    this.program.costs = program.costs.iter().map(|_| this.whole(-9, 9)).collect();
    this.program
}

impl Generator {
    fn new(seed: u64, program: Program) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self { random, program }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn below(&mut self, count: usize) -> usize {
        self.random.random_range(0..count)
    }

    fn whole(&mut self, lower: i32, upper: i32) -> f64 {
        f64::from(self.random.random_range(lower..=upper))
    }

    /// With a whole cost between these two.
    fn column(&mut self, (least, most): (i32, i32), bounds: (f64, f64), integer: bool) -> usize {
        let cost = self.whole(least, most);
        self.program.column(cost, bounds, integer)
    }

    /// A coefficient between these two for most of the columns.
    fn terms(&mut self, least: i32, most: i32) -> Vec<(usize, f64)> {
        let columns = 0..self.program.costs.len();
        columns
            .map(|j| {
                (
                    j,
                    self.whole(least, most) * self.pick(&[0.0, 1.0, 1.0, 1.0]),
                )
            })
            .collect()
    }

    pub(super) fn knapsacks(&mut self, size: usize) {
        let (least, unit) = (self.pick(&[1, 10, -12]), self.pick(&[1.0, 1.0, 0.37]));
        for _ in 0..10 * size {
            self.column((-40, -10), BINARY, true);
        }
        for _ in 0..2 + self.below(3) {
            let mut terms = self.terms(least, 30);
            terms.iter_mut().for_each(|term| term.1 *= unit);
            let room = (0.45 * terms.iter().map(|term| term.1).sum::<f64>()).floor();
            let lower = self.pick(&[-INF, -INF, -INF, room - 6.0]);
            self.program.row(lower, &terms, room);
        }
    }

    /// Node 0 supplies the others, through arcs that must be opened.
    fn fixed_charge_flow(&mut self, size: usize) {
        let nodes = 2 + size + self.below(2);
        let mut balances = vec![Vec::new(); nodes];
        for arc in 0..6 * size {
            let to = 1 + arc % (nodes - 1);
            let from = if arc < nodes {
                self.below(to)
            } else {
                (to + 1 + self.below(nodes - 1)) % nodes
            };
            let (open, capacity) = (
                self.column((5, 40), BINARY, true),
                self.whole(5, 12 + 8 * size as i32),
            );
            let upper = self.pick(&[capacity, INF]);
            let flow = self.column((0, 4), (0.0, upper), false);
            self.program
                .row(-INF, &[(flow, 1.0), (open, -capacity)], 0.0);
            balances[from].push((flow, -1.0));
            balances[to].push((flow, 1.0));
        }
        for terms in &balances[1..] {
            let demand = 0.5 * self.whole(2, 14);
            let upper = self.pick(&[demand, demand, INF]);
            self.program.row(demand, terms, upper);
        }
    }

    /// Packing rows, some with negated members, and a few covering and partitioning ones.
    pub(super) fn packing(&mut self, size: usize) {
        let columns = 12 * size;
        for _ in 0..columns {
            self.column((-12, -8), BINARY, true);
        }
        for _ in 0..2 * columns {
            let mut members: Vec<usize> = (0..self.pick(&[2, 2, 3]))
                .map(|_| self.below(columns))
                .collect();
            members.sort_unstable();
            members.dedup();
            let mut terms: Vec<(usize, f64)> = members.iter().map(|&j| (j, 1.0)).collect();
            match self.below(12 * size) {
                _ if terms.len() == 1 => {}
                0 => self.program.row(1.0, &terms, 1.0),
                1 => self.program.row(1.0, &terms, INF),
                2 => {
                    terms[0].1 = -1.0;
                    self.program.row(-INF, &terms, 0.0);
                }
                _ => self.program.row(-INF, &terms, 1.0),
            }
        }
    }

    /// Around a point, which one row in ten misses.
    fn general_integers(&mut self, size: usize) {
        let mut point = Vec::new();
        for _ in 0..2 + 3 * size {
            let (lower, range) = (self.pick(&[0.0, 0.0, -3.0, 2.0]), self.whole(1, 5));
            self.column((-20, 20), (lower, lower + range), true);
            point.push(lower + self.whole(0, range as i32));
        }
        for _ in 0..2 + size + self.below(2) {
            let terms = self.terms(-7, 9);
            let activity: f64 = terms.iter().map(|&(j, a)| a * point[j]).sum();
            let activity = activity + f64::from(self.below(10) == 0);
            let [below, above] =
                self.pick(&[[0.0, 0.0], [INF, 1.0], [INF, 2.5], [3.0, INF], [2.0, 4.0]]);
            self.program.row(activity - below, &terms, activity + above);
        }
    }

    /// Covering rows that a rotation of the columns maps to each other. A second ring of columns,
    /// which need not be binary, turns with the first.
    pub(super) fn circulant(&mut self, size: usize) {
        let (second, is_mirrored) = (
            self.pick(&[0.0, 0.0, 1.0, 2.0]),
            self.random.random::<bool>(),
        );
        let ring = if second == 0.0 {
            7 + 4 * size
        } else {
            3 + 2 * size
        } + self.below(2);
        let mut pattern: Vec<(usize, f64)> = (0..3 + self.below(2))
            .map(|_| (self.below(ring), self.whole(2, 4)))
            .collect();
        let (need, cost, reach) = (self.whole(3, 5), self.whole(3, 5), self.below(ring));
        for column in 0..ring * (1 + usize::from(second > 0.0)) {
            let (cost, upper) = if column < ring {
                (3.0, 1.0)
            } else {
                (cost, second)
            };
            self.program.column(cost, (0.0, upper), true);
        }
        for _ in 0..1 + usize::from(is_mirrored) {
            for turn in 0..ring {
                let mut terms: Vec<_> = pattern
                    .iter()
                    .map(|&(j, a)| ((j + turn) % ring, a))
                    .collect();
                if second > 0.0 {
                    terms.extend([(ring + turn, 2.0), (ring + (turn + reach) % ring, 2.0)]);
                }
                self.program.row(need, &terms, INF);
            }
            pattern.iter_mut().for_each(|term| term.0 = ring - term.0);
        }
    }

    /// Jobs on one machine, with a binary for the order of each pair.
    fn big_m(&mut self, size: usize) {
        let (jobs, big) = (3 + size, self.pick(&[100.0, 1e4, 1e6, 1e8]));
        let lengths: Vec<f64> = (0..jobs).map(|_| 0.5 * self.whole(2, 16)).collect();
        for _ in 0..jobs {
            let bounds = (
                self.whole(0, 8),
                self.pick(&[15.0 * size as f64, 70.0, 70.0]),
            );
            self.column((1, 9), bounds, false);
        }
        for (a, b) in (0..jobs).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let is_before = self.column((0, 2), BINARY, true);
            self.program.row(
                -INF,
                &[(a, 1.0), (b, -1.0), (is_before, big)],
                big - lengths[a],
            );
            self.program
                .row(-INF, &[(b, 1.0), (a, -1.0), (is_before, -big)], -lengths[b]);
        }
    }

    /// Production in batches, with stock carried from each period to the next.
    fn lot_sizing(&mut self, size: usize) {
        let (batch, most) = self.pick(&[(12.0, 1.0), (7.5, 2.0), (1e5, 1.0)]);
        let mut carried = None;
        for _ in 0..4 * size {
            let batches = self.column((10, 30), (0.0, most), true);
            let [made, stock] = [(0, 3), (1, 2)].map(|costs| self.column(costs, (0.0, INF), false));
            self.program
                .row(-INF, &[(made, 1.0), (batches, -batch)], 0.0);
            let mut terms = vec![(made, 1.0), (stock, -1.0)];
            terms.extend(carried.replace((stock, 1.0)));
            let demand = self.whole(1, 9);
            self.program.row(demand, &terms, demand);
        }
        self.program.row(-INF, carried.as_slice(), 20.0);
    }

    /// Knapsacks that can be stretched at a price, or have a column with no bounds of its own.
    fn mixed_knapsacks(&mut self, size: usize) {
        for _ in 0..7 * size {
            let bounds = self.pick(&[BINARY, BINARY, BINARY, BINARY, BINARY, (-1.0, 1.0)]);
            self.column((-40, -10), bounds, true);
        }
        let rows: Vec<_> = (0..2 + self.below(2)).map(|_| self.terms(-4, 25)).collect();
        for mut terms in rows {
            let room = 0.4 * terms.iter().map(|term| term.1).sum::<f64>();
            let bounds = self.pick(&[(0.0, 6.5), (-2.0, 30.0), (-INF, INF)]);
            let extra = self.column((2, 6), bounds, false);
            if bounds.0 == -INF {
                let other = self.below(7 * size);
                self.program.row(-1.0, &[(extra, 1.0), (other, -3.0)], 9.0);
            }
            terms.push((extra, -self.pick(&[1.0, 1.5])));
            self.program.row(-INF, &terms, room);
        }
    }

    /// Bins that are all alike, each with a cost, and items with a value.
    pub(super) fn bin_packing(&mut self, size: usize) {
        let (bins, room, cost) = (3, self.whole(10, 14), self.whole(1, 9));
        let used: Vec<usize> = (0..bins)
            .map(|_| self.program.column(cost, BINARY, true))
            .collect();
        let mut loads: Vec<_> = used.iter().map(|&bin| vec![(bin, -room)]).collect();
        for _ in 0..2 + 2 * size {
            let (weight, value) = (self.whole(4, 9), self.whole(4, 12));
            let places = (0..bins).map(|_| (self.program.column(-value, BINARY, true), 1.0));
            let places: Vec<(usize, f64)> = places.collect();
            let least = self.pick(&[1.0, -INF, -INF]);
            self.program.row(least, &places, 1.0);
            for (load, &(column, _)) in loads.iter_mut().zip(&places) {
                load.push((column, weight));
            }
        }
        loads
            .iter()
            .for_each(|load| self.program.row(-INF, load, 0.0));
    }
}
