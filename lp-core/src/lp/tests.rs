//! The engine after any sequence of changes, held against a cold primal solve of the same problem.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::control::{Method, Monitor, Options};
use crate::simplex::{self, Budget, SimplexProof, Start};
use crate::sparse::Matrix;

/// A problem that is easy to edit.
#[derive(Clone, Default)]
struct Dense {
    rows: Vec<Vec<f64>>,
    costs: Vec<f64>,
    /// Of the columns and then the rows.
    bounds: Vec<(f64, f64)>,
}

fn nonzeros(values: impl Iterator<Item = f64>) -> (Vec<u32>, Vec<f64>) {
    (0..).zip(values).filter(|&(_, value)| value != 0.0).unzip()
}

impl Dense {
    fn problem(&self) -> Problem<'static> {
        let (columns, rows) = self.bounds.split_at(self.costs.len());
        Problem {
            matrix: Matrix::from_dense_rows(self.rows.iter(), self.costs.len()),
            costs: self.costs.clone().into(),
            constant: 3.0,
            column_lower: columns.iter().map(|bounds| bounds.0).collect(),
            column_upper: columns.iter().map(|bounds| bounds.1).collect(),
            row_lower: rows.iter().map(|bounds| bounds.0).collect(),
            row_upper: rows.iter().map(|bounds| bounds.1).collect(),
        }
    }
}

struct Editor {
    random: Xoshiro256PlusPlus,
    dense: Dense,
    engine: Engine,
}

impl Editor {
    fn new(seed: u64) -> Self {
        let engine = |dense: &Dense| {
            let (problem, options) = (dense.problem(), Options::default());
            let scaling = Scaling::choose(&problem, &Monitor::new(&options).deadline);
            Engine::new(&problem, &scaling, options.tolerances(), seed)
        };
        let mut editor = Self {
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            dense: Dense::default(),
            engine: engine(&Dense::default()),
        };
        (0..14).for_each(|_| editor.add_column());
        (0..8).for_each(|_| editor.add_row());
        editor.engine = engine(&editor.dense);
        editor
    }

    fn number(&mut self) -> f64 {
        let size = [0.0, 0.0, 0.0, 1.0, 1.0, 8.0][self.random.random_range(0..6)];
        size * f64::from(self.random.random_range(-4..=4))
    }

    fn bounds(&mut self) -> (f64, f64) {
        let lower = f64::from(self.random.random_range(-6..=0));
        match self.random.random_range(0..12) {
            0 => (lower / 4.0, lower / 4.0),
            1 => (lower, f64::INFINITY),
            2 => (f64::NEG_INFINITY, -lower),
            3 => (f64::NEG_INFINITY, f64::INFINITY),
            _ => (lower, f64::from(self.random.random_range(0..=6))),
        }
    }

    fn add_row(&mut self) {
        let row: Vec<f64> = (0..self.dense.costs.len()).map(|_| self.number()).collect();
        let ((indices, values), (lower, upper)) = (nonzeros(row.iter().copied()), self.bounds());
        self.engine.add_rows(&[Line {
            indices: &indices,
            values: &values,
            lower,
            upper,
        }]);
        self.dense.rows.push(row);
        self.dense.bounds.push((lower, upper));
    }

    fn add_column(&mut self) {
        let column: Vec<f64> = (0..self.dense.rows.len()).map(|_| self.number()).collect();
        let ((indices, values), (lower, upper)) = (nonzeros(column.iter().copied()), self.bounds());
        let cost = self.number();
        self.engine.add_columns(&[(
            Line {
                indices: &indices,
                values: &values,
                lower,
                upper,
            },
            cost,
        )]);
        self.dense
            .rows
            .iter_mut()
            .zip(column)
            .for_each(|(row, value)| row.push(value));
        self.dense
            .bounds
            .insert(self.dense.costs.len(), (lower, upper));
        self.dense.costs.push(cost);
    }

    fn change_bounds(&mut self) {
        let variable = self.random.random_range(0..self.dense.bounds.len());
        let (lower, upper) = self.bounds();
        self.dense.bounds[variable] = (lower, upper);
        self.engine.set_bounds(variable, lower, upper);
    }

    fn edit(&mut self) {
        let (rows, columns) = (self.dense.rows.len(), self.dense.costs.len());
        match self.random.random_range(0..10) {
            0 => self.add_row(),
            1 => self.add_column(),
            2 if rows > 0 => {
                let gone = self.random.random_range(0..rows);
                self.engine
                    .delete_rows(&(0..rows).map(|row| row != gone).collect::<Vec<_>>());
                self.dense.rows.remove(gone);
                self.dense.bounds.remove(columns + gone);
            }
            3 => {
                let (column, cost) = (self.random.random_range(0..columns), self.number());
                self.dense.costs[column] = cost;
                self.engine.set_cost(column, cost);
            }
            _ => self.change_bounds(),
        }
    }

    /// How a cold solve ends, and its objective.
    fn expected(&self) -> (Termination, f64) {
        let (problem, options) = (
            self.dense.problem(),
            Options::default().method(Method::Primal),
        );
        let mut monitor = Monitor::new(&options);
        let outcome = simplex::solve(&problem, Start::Cold, options.tolerances(), &mut monitor);
        let termination = match outcome.ending.unwrap() {
            SimplexProof::Optimal => Termination::Optimal,
            SimplexProof::Infeasible(_) => Termination::Infeasible,
            SimplexProof::Unbounded(_) => Termination::Unbounded,
        };
        (termination, problem.objective(&outcome.vertex.values))
    }

    fn solve(&mut self, budget: Budget) -> Termination {
        self.engine
            .solve(budget, &mut Monitor::new(&Options::default()))
    }

    fn assert_solves(&mut self, seed: u64) -> Termination {
        let (termination, objective) = self.expected();
        assert_eq!(self.solve(Budget::UNLIMITED), termination, "seed {seed}");
        if termination == Termination::Optimal {
            let found = self.engine.objective();
            assert!(
                (found - objective).abs() < 1e-6 * (1.0 + objective.abs()),
                "seed {seed}: {found} for {objective}"
            );
        } else if termination == Termination::Infeasible {
            let multipliers: Vec<_> = self.engine.farkas().collect();
            assert!(
                self.lagrangian_bound(&multipliers, 0.0) > 0.0,
                "seed {seed}"
            );
        }
        termination
    }

    /// The least value of `weight` × the objective − y (A x − r) within the bounds.
    fn lagrangian_bound(&self, multipliers: &[(usize, f64)], weight: f64) -> f64 {
        let mut costs: Vec<f64> = self.dense.costs.iter().map(|cost| weight * cost).collect();
        let columns = costs.len();
        costs.resize(self.dense.bounds.len(), 0.0);
        for &(row, multiplier) in multipliers {
            costs[columns + row] = multiplier;
            for (cost, value) in costs.iter_mut().zip(&self.dense.rows[row]) {
                *cost -= multiplier * value;
            }
        }
        let terms = costs
            .iter()
            .zip(&self.dense.bounds)
            .filter(|(cost, _)| cost.abs() > 1e-9);
        3.0 * weight
            + terms
                .map(|(cost, bounds)| (cost * bounds.0).min(cost * bounds.1))
                .sum::<f64>()
    }
}

#[test]
fn any_sequence_of_edits_ends_as_a_cold_solve_does() {
    let mut counts = [0; 3];
    for seed in 0..150 {
        let mut editor = Editor::new(seed);
        for step in 0..40 {
            (0..=step % 3).for_each(|_| editor.edit());
            counts[match editor.assert_solves(seed) {
                Termination::Optimal => 0,
                Termination::Infeasible => 1,
                _ => 2,
            }] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn a_restored_snapshot_is_optimal_at_once_and_can_be_solved_from() {
    for seed in 0..150 {
        let mut editor = Editor::new(seed);
        if editor.assert_solves(seed) != Termination::Optimal {
            continue;
        }
        let (dense, objective) = (editor.dense.clone(), editor.engine.objective());
        let options = Options::default();
        editor
            .engine
            .take_snapshot(&mut Monitor::new(&options))
            .unwrap();
        for changes in [1, 30, 2, 8] {
            for _ in 0..changes {
                editor.change_bounds();
                editor.assert_solves(seed);
            }
            editor.engine.restore();
            editor.dense = dense.clone();
            let at_once = Budget {
                iterations: 0,
                ..Budget::UNLIMITED
            };
            assert_eq!(editor.solve(at_once), Termination::Optimal, "seed {seed}");
            assert!((editor.engine.objective() - objective).abs() < 1e-9 * (1.0 + objective.abs()));
        }
    }
}

#[test]
fn a_solve_stopped_by_its_budget_has_duals_that_prove_its_bound() {
    let mut stops = 0;
    for seed in 0..400 {
        let mut editor = Editor::new(seed);
        for column in 0..editor.dense.costs.len() {
            editor.dense.bounds[column] = (-5.0, 5.0);
            editor.engine.set_bounds(column, -5.0, 5.0);
        }
        let (Termination::Optimal, optimum) = editor.expected() else {
            continue;
        };
        let budget = match seed % 2 {
            0 => Budget {
                iterations: 2,
                ..Budget::UNLIMITED
            },
            _ => Budget {
                cutoff: optimum - 20.0,
                ..Budget::UNLIMITED
            },
        };
        let termination = editor.solve(budget);
        let (bound, duals) = (
            editor.engine.objective(),
            editor.engine.duals().collect::<Vec<_>>(),
        );
        assert!(bound <= optimum + 1e-7, "seed {seed}");
        assert!(
            (editor.lagrangian_bound(&duals, 1.0) - bound).abs() < 1e-6,
            "seed {seed}"
        );
        assert!(termination != Termination::Cutoff || bound > budget.cutoff);
        stops += usize::from(termination != Termination::Optimal);
    }
    assert!(stops > 100, "{stops}");
}

#[test]
fn a_tableau_row_is_the_unit_vector_on_the_basis() {
    for seed in 0..40 {
        let mut editor = Editor::new(seed);
        editor.assert_solves(seed);
        let (basis, columns) = (editor.engine.basis().to_vec(), editor.dense.costs.len());
        for position in 0..basis.len() {
            let mut combined = vec![0.0; editor.dense.bounds.len()];
            for (row, multiplier) in editor.engine.tableau_row(position) {
                combined[columns + row] = -multiplier;
                for (sum, value) in combined.iter_mut().zip(&editor.dense.rows[row]) {
                    *sum += multiplier * value;
                }
            }
            for (other, &variable) in basis.iter().enumerate() {
                let expected = f64::from(u8::from(other == position));
                assert!(
                    (combined[variable as usize] - expected).abs() < 1e-8,
                    "seed {seed}"
                );
            }
        }
    }
}
