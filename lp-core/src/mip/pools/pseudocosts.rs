//! What branching on each column has done so far (Bénichou and others, 1971), and the hybrid score
//! of Achterberg and Berthold (2009).

use crate::mip::domain::Domain;

/// The record of one direction of one column.
#[derive(Clone, Copy, Debug, Default)]
struct Record {
    /// The objective's rise for each unit that the column moved, summed over `samples`.
    gains: f64,
    samples: f64,
    /// How many samples had a gain at all.
    moves: f64,
    /// The bounds that propagation changed, summed over `trials`.
    inferences: f64,
    /// How many trials left an empty node.
    cutoffs: f64,
    trials: f64,
}

impl Record {
    fn add(&mut self, other: Self, factor: f64) {
        self.gains += factor * other.gains;
        self.samples += factor * other.samples;
        self.moves += factor * other.moves;
        self.inferences += factor * other.inferences;
        self.cutoffs += factor * other.cutoffs;
        self.trials += factor * other.trials;
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Pseudocosts {
    /// By the view that the branching tightens.
    records: Vec<Record>,
    total: Record,
}

impl Pseudocosts {
    pub(crate) fn new(columns: usize) -> Self {
        Self {
            records: vec![Record::default(); 2 * columns],
            total: Record::default(),
        }
    }

    /// The records of the given columns, for a program that presolve has made of them. Each counts
    /// as one sample there, since the program has changed.
    pub(crate) fn inherited(&self, columns: &[u32]) -> Self {
        let mut heir = Self::new(columns.len());
        let views = columns
            .iter()
            .flat_map(|&column| [2 * column as usize, 2 * column as usize + 1]);
        for (record, old) in heir
            .records
            .iter_mut()
            .zip(views.filter_map(|view| self.records.get(view)))
        {
            record.add(*old, 1.0 / old.samples.max(1.0));
            record.samples = old.samples.min(1.0);
            heir.total.add(*record, 1.0);
        }
        heir
    }

    /// Adds what `other` has learnt since it was a copy of `base`.
    pub(crate) fn merge(&mut self, other: &Self, base: &Self) {
        let records = self
            .records
            .iter_mut()
            .zip(other.records.iter().zip(&base.records));
        for (record, (&new, &old)) in
            records.chain([(&mut self.total, (&other.total, &base.total))])
        {
            let mut learnt = new;
            learnt.add(old, -1.0);
            record.add(learnt, 1.0);
        }
    }

    fn note(&mut self, view: u32, record: Record) {
        self.records[view as usize].add(record, 1.0);
        self.total.add(record, 1.0);
    }

    /// The objective rose by `gain` when the view was moved by `distance`.
    pub(crate) fn note_gain(&mut self, view: u32, gain: f64, distance: f64) {
        if gain.is_finite() && distance > 1e-4 {
            self.note(
                view,
                Record {
                    gains: gain.max(0.0) / distance,
                    samples: 1.0,
                    moves: f64::from(gain > 1e-9),
                    ..Record::default()
                },
            );
        }
    }

    pub(crate) fn note_trial(&mut self, view: u32, inferences: usize, is_empty: bool) {
        let (inferences, cutoffs) = (inferences as f64, f64::from(is_empty));
        self.note(
            view,
            Record {
                inferences,
                cutoffs,
                trials: 1.0,
                ..Record::default()
            },
        );
    }

    /// The fewest samples that either direction of the column has.
    pub(crate) fn samples(&self, column: usize) -> f64 {
        self.records[2 * column]
            .samples
            .min(self.records[2 * column + 1].samples)
    }

    /// The share of samples in which the objective moved, or the node was empty.
    pub(crate) fn informative_share(&self) -> f64 {
        (self.total.moves + self.total.cutoffs + 5.0)
            / (self.total.samples + self.total.cutoffs + 5.0)
    }

    /// The mean rise of the objective for each unit that a column is moved.
    pub(crate) fn mean_gain(&self) -> f64 {
        self.total.gains / self.total.samples.max(1.0)
    }

    /// The expected rise of the objective, up and then down, for a column with this fraction.
    pub(crate) fn gains(&self, column: usize, fraction: f64) -> [f64; 2] {
        [(0, 1.0 - fraction), (1, fraction)].map(|(direction, distance)| {
            let record = &self.records[2 * column + direction];
            distance
                * if record.samples > 0.0 {
                    record.gains / record.samples
                } else {
                    self.mean_gain()
                }
        })
    }

    /// The mean number of bounds that tightening this view changes.
    pub(crate) fn inferences(&self, view: usize) -> f64 {
        let record = if self.records[view].trials > 0.0 {
            &self.records[view]
        } else {
            &self.total
        };
        record.inferences / record.trials.max(1.0)
    }

    /// How good a branching with these gains looks. Conflicts, cutoffs and inferences break ties,
    /// and so decide where the objective does not move.
    pub(crate) fn score(&self, column: usize, gains: [f64; 2], domain: &Domain) -> f64 {
        let views = [2 * column, 2 * column + 1];
        let product = |[up, down]: [f64; 2], mean: f64, least: f64| {
            let relative = |value: f64| (value / mean.max(1e-300)).clamp(least, 1e8);
            let product = relative(up) * relative(down);
            product / (1.0 + product)
        };
        let cutoffs = |record: &Record| record.cutoffs / record.trials.max(1.0);
        let mean_inferences = self.total.inferences / self.total.trials.max(1.0);
        product(gains, self.mean_gain().max(1e-9), 1e-4)
            + 1e-2 * product(views.map(|view| domain.conflict_score(view)), 1.0, 1e-2)
            + 1e-4
                * product(
                    views.map(|view| cutoffs(&self.records[view])),
                    cutoffs(&self.total),
                    1e-2,
                )
            + 1e-4
                * product(
                    views.map(|view| self.inferences(view)),
                    mean_inferences,
                    1e-2,
                )
    }
}
