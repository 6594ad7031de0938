//! The simplex tableau, held implicitly: a basis, its factors, and the values and reduced costs
//! that follow from them. The primal and the dual method both work through it.
//!
//! The equations are A x − r = 0, where r is the vector of logicals.

mod extract;
mod pivot;
mod pivot_row;
mod refresh;
mod row_copy;
mod variables;

pub(crate) use pivot::Pivot;
pub(crate) use pivot_row::PivotRow;
use row_copy::RowCopy;
pub(crate) use variables::{Basic, Freedom, Variables, resting_status, resting_vertex, value_at};

use crate::lu::{Factor, Solve};
use crate::problem::{Problem, Status};
use crate::sparse::{Matrix, RhsPair};

#[derive(Clone, Debug)]
pub(crate) struct Tableau {
    /// [A −I].
    pub(crate) matrix: Matrix<'static>,
    pub(crate) variables: Variables,
    /// The variable at each basis position.
    pub(crate) basis: Vec<u32>,
    /// The position of each variable in the basis. For the others it means nothing.
    pub(crate) positions: Vec<u32>,
    pub(crate) basics: Vec<Basic>,
    /// c̄ for the costs last priced. Kept up to date only for variables that can move.
    pub(crate) reduced_costs: Vec<f64>,
    /// The entering column, by position.
    pub(crate) column: Solve,
    /// The row of B⁻¹ for the leaving position, with a second solve beside it.
    pub(crate) inverse_row: Solve<RhsPair>,
    pub(crate) pivot_row: PivotRow,
    pub(crate) row_copy: RowCopy,
    pub(crate) factor: Factor,
    /// For solves whose result is used at once.
    spare: Solve,
    spare_row: Solve<RhsPair>,
    /// Scratch, by row.
    dense: Vec<f64>,
    pub(crate) factorized: bool,
    /// Whether the last run stopped at a feasible point.
    pub(crate) feasible: bool,
}

impl Tableau {
    /// A tableau for any statuses of the columns and then the rows. With too many basic, the last
    /// are put on bounds; with too few, logicals make up the number.
    pub(crate) fn new(problem: &Problem<'_>, statuses: impl Iterator<Item = Status>) -> Self {
        let mut tableau = Self::of_problem(problem);
        tableau.load(statuses);
        tableau
    }

    fn of_problem(problem: &Problem<'_>) -> Self {
        let matrix = problem.matrix.borrowed().with_logicals(problem.rows());
        Self::without_basis(matrix, Variables::new(problem), problem.rows())
    }

    /// A tableau for a matrix that has its logicals. It is of no use until a basis is loaded.
    pub(crate) fn without_basis(
        matrix: Matrix<'static>,
        variables: Variables,
        rows: usize,
    ) -> Self {
        let factor = Factor::new(rows);
        Self {
            matrix,
            basis: vec![0; rows],
            positions: vec![0; variables.len()],
            basics: Vec::with_capacity(rows),
            reduced_costs: vec![0.0; variables.len()],
            column: factor.new_solve(rows),
            inverse_row: factor.new_solve(rows),
            pivot_row: PivotRow::new(rows),
            row_copy: RowCopy::default(),
            spare: factor.new_solve(rows),
            spare_row: factor.new_solve(rows),
            factor,
            variables,
            dense: vec![0.0; rows],
            factorized: false,
            feasible: false,
        }
    }

    /// Moves to another basis, given as for [`Self::new`]. It must then be factorised.
    pub(crate) fn load(&mut self, statuses: impl Iterator<Item = Status>) {
        let (rows, columns) = (self.rows(), self.columns());
        let (variables, basis) = (&mut self.variables, &mut self.basis);
        basis.clear();
        for (variable, status) in statuses.enumerate() {
            if status == Status::Basic && basis.len() < rows {
                (variables.freedom[variable], variables.values[variable]) = (Freedom::Basic, 0.0);
                basis.push(variable as u32);
            } else {
                variables.place(variable, status);
            }
        }
        for logical in columns..columns + rows {
            if basis.len() < rows && variables.freedom[logical] != Freedom::Basic {
                (variables.freedom[logical], variables.values[logical]) = (Freedom::Basic, 0.0);
                basis.push(logical as u32);
            }
        }
        self.basics.clear();
        for (position, &variable) in basis.iter().enumerate() {
            self.basics
                .push(variables.as_basic(variable as usize, 0.0, 0.0));
            self.positions[variable as usize] = position as u32;
        }
        self.row_copy.forget();
        self.factorized = false;
    }

    pub(crate) fn rows(&self) -> usize {
        self.basis.len()
    }

    pub(crate) fn columns(&self) -> usize {
        self.variables.len() - self.rows()
    }
}
