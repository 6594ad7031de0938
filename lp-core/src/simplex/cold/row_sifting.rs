//! Sifting over the rows, for a problem in which most inequalities never bind.
//!
//! The dual method runs on a working set of rows. Between rounds every row is tested, and the most
//! violated join. This only finds a basis: the whole problem is then solved from it.

use crate::control::{Monitor, Options};
use crate::problem::tolerance::{RAY_STEP, Tolerances};
use crate::problem::{Problem, Status};
use crate::simplex::dual::{Budget, CostPerturbation, Dual};
use crate::simplex::pricing::{Shortlist, jitters};
use crate::simplex::state::{Tableau, value_at};
use crate::simplex::{SimplexHalt, SimplexProof, Termination, primal};
use crate::sparse::Matrix;

/// How much the rows' norms are varied, so that ties do not all go to neighbouring rows.
const NORM_SPREAD: f64 = 0.01;

/// A round takes in this many rows, or a fifth of the set if that is more.
const LEAST_BATCH: usize = 100;

/// A set with more than this share of the rows saves too little.
const LARGEST_SHARE: f64 = 0.6;

/// A row that has gone slack stays for one more round, and longer by one for every this many
/// rounds so far, so that the set cannot keep dropping and taking the same rows.
const PATIENCE_GROWTH: usize = 4;

const MOST_ROUNDS: usize = 250;

pub(super) struct RowSifting<'a> {
    problem: &'a Problem<'a>,
    by_row: Matrix<'static>,
    /// The columns' costs, perturbed once for all the rounds until no row is violated, if the
    /// options allow it.
    perturbed_costs: Option<Vec<f64>>,
    /// Of the columns and then all the rows. A row outside the set is basic.
    statuses: Vec<Status>,
    /// The squared dual steepest-edge weight that each variable had when it was last basic.
    weights: Vec<f32>,
    /// The last round's point, by column.
    values: Vec<f64>,
    /// The rows in the set, in order.
    members: Vec<u32>,
    /// For how many more rounds each row stays in the set if it is slack.
    patience: Vec<u8>,
    /// One over each row's norm, varied a little.
    inverse_norms: Vec<f32>,
    rounds: usize,
    /// How many rows outside the set the last round's point violates.
    pub(super) violated: usize,
}

impl<'a> RowSifting<'a> {
    /// Whether the inequalities outnumber the columns, so that many must be slack at any vertex,
    /// and are enough for several batches.
    pub(super) fn suits(problem: &Problem<'_>) -> bool {
        let limits = problem.row_lower.iter().zip(problem.row_upper.iter());
        let inequalities = limits.filter(|(lower, upper)| lower < upper).count();
        inequalities >= problem.columns().max(5 * LEAST_BATCH)
    }

    /// Starts from statuses in which every logical is basic.
    pub(super) fn new(problem: &'a Problem<'a>, statuses: Vec<Status>, options: &Options) -> Self {
        let seed = options.seed;
        let by_row = problem.matrix.transposed(problem.rows());
        let lines = by_row.each_line().zip(jitters(NORM_SPREAD, seed));
        let inverse_norms = lines.map(|((_, entries), jitter)| {
            let square: f64 = entries.iter().map(|entry| entry * entry).sum();
            1.0 / (((1.0 + square) * jitter) as f32).sqrt()
        });
        let mut perturbation = CostPerturbation::new(seed);
        let costs = problem.costs.iter().zip(&statuses);
        let costs = costs.map(|(&cost, &status)| cost + perturbation.draw(cost, status));
        let bounds = problem.column_lower.iter().zip(problem.column_upper.iter());
        let values = bounds.zip(&statuses);
        let values = values.map(|((&lower, &upper), &status)| value_at(status, lower, upper));
        let mut sifting = Self {
            perturbed_costs: options.perturbation.then(|| costs.collect()),
            inverse_norms: inverse_norms.collect(),
            values: values.collect(),
            weights: vec![1.0; statuses.len()],
            members: Vec::new(),
            patience: vec![0; problem.rows()],
            rounds: 0,
            violated: 0,
            problem,
            by_row,
            statuses,
        };
        sifting.renew(0.0);
        sifting
    }

    /// Runs rounds until no row is violated, the set has no solution, or sifting has ceased to pay.
    pub(super) fn run(
        &mut self,
        tolerances: Tolerances,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), SimplexHalt> {
        let (rows, columns) = (self.problem.rows(), self.problem.columns());
        while self.rounds < MOST_ROUNDS && self.members.len() as f64 <= LARGEST_SHARE * rows as f64
        {
            monitor.permit()?;
            monitor.work += (10 * rows + 30 * columns + 2 * self.by_row.nonzeros()) as u64;
            if !self.solve_part(tolerances, monitor)? {
                break;
            }
            self.rounds += 1;
            self.renew(tolerances.primal);
            if self.violated == 0 && self.perturbed_costs.take().is_none() {
                break;
            }
        }
        Ok(())
    }

    /// The whole problem at the basis reached.
    pub(super) fn whole_tableau(&self) -> Tableau {
        Tableau::new(self.problem, self.statuses.iter().copied())
    }

    /// Chooses the next round's rows.
    fn renew(&mut self, tolerance: f64) {
        let problem = self.problem;
        let patience = (1 + self.rounds / PATIENCE_GROWTH) as u8;
        let mut shortlist = Shortlist::new(LEAST_BATCH.max(self.members.len() / 5));
        self.violated = 0;
        self.members.clear();
        for (row, activity) in problem.activities(&self.values).into_iter().enumerate() {
            let (lower, upper) = (problem.row_lower[row], problem.row_upper[row]);
            let violation = (lower - activity).max(activity - upper);
            if self.statuses[problem.columns() + row] != Status::Basic || lower == upper {
                self.patience[row] = patience;
                self.members.push(row as u32);
            } else if self.patience[row] > 0 {
                self.patience[row] -= 1;
                self.members.push(row as u32);
            } else if violation > tolerance {
                self.violated += 1;
                shortlist.offer(row, violation as f32 * self.inverse_norms[row]);
            }
        }
        for row in shortlist.take() {
            self.patience[row as usize] = patience;
            self.members.push(row);
        }
        self.members.sort_unstable();
    }

    /// Solves the problem in the set's rows. Returns whether that is feasible.
    fn solve_part(
        &mut self,
        tolerances: Tolerances,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, SimplexHalt> {
        let variables = 0..self.problem.columns() + self.members.len();
        let statuses = variables.map(|variable| self.statuses[self.in_whole(variable)]);
        let mut tableau = Tableau::new(&self.part(), statuses);
        tableau.refactorize(monitor)?;
        tableau.price_objective();
        let mut dual = Dual::new(&tableau, monitor.options.seed);
        dual.trust_weights(true);
        for (weight, &variable) in dual.weights().iter_mut().zip(&tableau.basis) {
            *weight = f64::from(self.weights[self.in_whole(variable as usize)]);
        }
        let has_true_costs = self.perturbed_costs.is_none();
        if has_true_costs {
            dual.shift_to_feasibility(&mut tableau, tolerances.dual, monitor.options);
        }
        let end = dual.run(&mut tableau, monitor, tolerances, Budget::UNLIMITED);
        for (&weight, &variable) in dual.weights().iter().zip(&tableau.basis) {
            let variable = self.in_whole(variable as usize);
            self.weights[variable] = weight as f32;
        }
        let ending = match end {
            Ok(Termination::Optimal) if has_true_costs => {
                primal::run(&mut tableau, monitor, tolerances, None)
            }
            Ok(Termination::Optimal) => Ok(SimplexProof::Optimal),
            end => end.map(|_| SimplexProof::Infeasible(Vec::new())),
        };
        self.absorb(&tableau);
        if let Ok(SimplexProof::Unbounded(ray)) = &ending {
            // The rows that end this ray are the ones that a point far along it violates.
            for (value, component) in self.values.iter_mut().zip(ray) {
                *value += RAY_STEP * component;
            }
        }
        Ok(!matches!(ending?, SimplexProof::Infeasible(_)))
    }

    /// The whole problem's number for a variable of the part.
    fn in_whole(&self, variable: usize) -> usize {
        let columns = self.problem.columns();
        let row = variable.checked_sub(columns);
        row.map_or(variable, |row| columns + self.members[row] as usize)
    }

    /// Takes in the basis and the point of the part.
    fn absorb(&mut self, tableau: &Tableau) {
        for variable in 0..tableau.variables.len() {
            let in_whole = self.in_whole(variable);
            self.statuses[in_whole] = tableau.variables.status(variable);
        }
        (self.values).copy_from_slice(&tableau.variables.values[..tableau.columns()]);
        for (&variable, basic) in tableau.basis.iter().zip(&tableau.basics) {
            if let Some(value) = self.values.get_mut(variable as usize) {
                *value = basic.value;
            }
        }
    }

    /// The problem in the set's rows alone.
    fn part(&self) -> Problem<'_> {
        let (problem, members) = (self.problem, &self.members[..]);
        let of_members = |all: &[f64]| members.iter().map(|&row| all[row as usize]).collect();
        Problem {
            matrix: self.by_row.select(members).transposed(problem.columns()),
            costs: (self.perturbed_costs.as_deref())
                .unwrap_or(&problem.costs)
                .into(),
            row_lower: of_members(&problem.row_lower),
            row_upper: of_members(&problem.row_upper),
            ..problem.borrowed()
        }
    }
}
