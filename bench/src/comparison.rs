//! A table of every solver's time and iterations on a run of problems, and the ratios over it.

use crate::report::{Table, figure, geometric_mean, iterations, milliseconds, ratio};
use crate::timing::Outcome;

pub struct Comparison {
    /// Us, then the peers.
    names: Vec<&'static str>,
    table: Table,
    /// For each problem, an outcome for each name.
    rows: Vec<Vec<Outcome>>,
}

impl Comparison {
    /// Prints the heading.
    pub fn new(names: Vec<&'static str>) -> Self {
        let mut headings = vec!["Problem".to_owned()];
        for (place, name) in names.iter().enumerate() {
            headings.extend([format!("{name} (ms)"), "Iterations".to_owned()]);
            headings.extend((place > 0).then(|| "Our ratio".to_owned()));
        }
        Self {
            names,
            table: Table::new(&headings),
            rows: Vec::new(),
        }
    }

    /// Prints one problem's row.
    pub fn add(&mut self, problem: &str, outcomes: Vec<Outcome>) {
        let mut cells = vec![problem.to_owned()];
        for (place, outcome) in outcomes.iter().enumerate() {
            cells.extend([milliseconds(outcome), iterations(outcome)]);
            cells.extend((place > 0).then(|| figure(ratio(&outcomes[0], outcome))));
        }
        self.table.row(&cells);
        self.rows.push(outcomes);
    }

    /// Our outcome and the peer's on each problem, if the peer took part.
    fn pairs(&self, peer: &str) -> impl Iterator<Item = (&Outcome, &Outcome)> {
        let place = self.names.iter().position(|name| *name == peer);
        let rows = self.rows.iter();
        rows.filter_map(move |row| Some((&row[0], &row[place?])))
    }

    fn ratios(&self, peer: &str) -> impl Iterator<Item = f64> {
        let pairs = self.pairs(peer);
        pairs.filter_map(|(ours, theirs)| ratio(ours, theirs))
    }

    /// The geometric mean of our time over the peer's, on the problems that the peer solved. It is
    /// infinite if we failed on any.
    pub fn mean(&self, peer: &str) -> Option<f64> {
        geometric_mean(self.ratios(peer))
    }

    pub fn worst(&self, peer: &str) -> Option<f64> {
        self.ratios(peer).reduce(f64::max)
    }

    /// Our total time over the peer's, on the problems that the peer solved or we did not.
    pub fn total(&self, peer: &str) -> Option<f64> {
        let seconds = self.pairs(peer).filter_map(|(ours, theirs)| {
            let ours = ours.as_ref().map_or(f64::INFINITY, |run| run.seconds);
            match theirs {
                Ok(theirs) => Some((ours, theirs.seconds)),
                Err(_) => ours.is_infinite().then_some((ours, 0.0)),
            }
        });
        let totals = seconds.reduce(|sum, next| (sum.0 + next.0, sum.1 + next.1));
        totals.map(|(ours, theirs)| ours / theirs)
    }

    /// How many problems we did not solve.
    pub fn unsolved(&self) -> usize {
        self.rows.iter().filter(|row| row[0].is_err()).count()
    }

    /// Prints each solver's totals, and our ratios to it.
    pub fn summarise(&self) {
        println!();
        let table = Table::new(&[
            "Solver",
            "Timed",
            "Time (s)",
            "Geometric mean (ms)",
            "Iterations",
            "Our ratio: geometric mean",
            "Total",
            "Worst",
        ]);
        for (place, name) in self.names.iter().enumerate() {
            let runs = self.rows.iter().filter_map(|row| row[place].as_ref().ok());
            let seconds = runs.clone().map(|run| run.seconds);
            let iterations: u64 = runs.clone().filter_map(|run| run.iterations).sum();
            let against = |ratio: Option<f64>| figure(ratio.filter(|_| place > 0));
            table.row(&[
                name.to_string(),
                format!("{} of {}", runs.count(), self.rows.len()),
                figure(seconds.clone().reduce(|sum, next| sum + next)),
                figure(geometric_mean(seconds).map(|mean| mean * 1e3)),
                iterations.to_string(),
                against(self.mean(name)),
                against(self.total(name)),
                against(self.worst(name)),
            ]);
        }
    }
}
