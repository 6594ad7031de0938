//! Removing rows and replacing coefficients, without rewriting the matrix each time.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::mistake::{self, Place};
use super::pending::PendingRows;
use super::{Constraint, Model, Number, RemovedRows, Variable};
use crate::problem::Problem;
use crate::sparse::Matrix;

/// Fewer revisions than this are never worth a pass over the matrix.
const FEW: usize = 64;

/// Changes that the stored matrix does not show yet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Revisions {
    /// By column and row id, the coefficients that stand in place of the stored and pending ones.
    replaced: BTreeMap<(u32, u32), f64>,
    /// How many removed rows still have their coefficients stored.
    removals: usize,
}

impl Revisions {
    /// Counts coefficients that are added after a replacement, which would otherwise hide them.
    pub(super) fn add(&mut self, more: &PendingRows) {
        more.for_each(|row, column, value| {
            if let Some(total) = self.replaced.get_mut(&(column, row)) {
                *total += value;
            }
        });
    }

    /// `matrix` with the replacements made. `renumber` gives each row id's new index, or `None` to
    /// leave the row out.
    fn applied_to(
        &self,
        matrix: &Matrix<'_>,
        renumber: impl Fn(usize) -> Option<usize>,
    ) -> Matrix<'static> {
        let room = matrix.nonzeros() + self.replaced.len();
        let (mut indices, mut values) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let mut starts = Vec::with_capacity(matrix.lines() + 1);
        starts.push(0);
        let replaced = self.replaced.iter();
        let mut replaced = replaced
            .map(|(&(column, id), &value)| (column as usize, id as usize, value))
            .peekable();
        for column in 0..matrix.lines() {
            let mut keep = |id: usize, value: f64| {
                if let Some(row) = renumber(id).filter(|_| value != 0.0) {
                    indices.push(row as u32);
                    values.push(value);
                }
            };
            for (id, stored) in matrix.entries(column) {
                while let Some(new) = replaced.next_if(|new| (new.0, new.1) < (column, id)) {
                    keep(new.1, new.2);
                }
                let new = replaced.next_if(|new| (new.0, new.1) == (column, id));
                keep(id, new.map_or(stored, |new| new.2));
            }
            while let Some(new) = replaced.next_if(|new| new.0 == column) {
                keep(new.1, new.2);
            }
            starts.push(values.len() as u32);
        }
        Matrix {
            starts: starts.into(),
            indices: indices.into(),
            values: values.into(),
        }
    }
}

impl Model {
    /// Takes a constraint out of the model. Every other handle stays valid and keeps its name, and
    /// this one is from now on treated like a handle from another model.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let mut model = Model::new();
    /// let x = model.add_variable(0..);
    /// model.maximize(x);
    /// let tight = model.add_constraint(x.leq(1));
    /// let loose = model.add_constraint(x.leq(5));
    /// model.remove_constraint(tight);
    /// let best = model.solve()?;
    /// assert_eq!((best.value(x), best.dual(loose)), (5.0, 1.0));
    /// # Ok::<(), lp_core::SolveError>(())
    /// ```
    pub fn remove_constraint(&mut self, constraint: Constraint) {
        let Some(id) = self.own_row(constraint, Place::Named("remove_constraint")) else {
            return;
        };
        self.labels.removed.insert(id);
        self.take_lifted(id);
        let revisions = self.revisions.get_or_insert_default();
        revisions.removals += 1;
        if revisions.removals > FEW + self.labels.rows() {
            self.store_revisions();
        }
    }

    /// Replaces a variable's coefficient in a constraint. Zero takes the variable out of it.
    ///
    /// The coefficient is the one that the model prints, with every variable on the left.
    pub fn set_coefficient(
        &mut self,
        constraint: Constraint,
        variable: Variable,
        coefficient: impl Number,
    ) {
        let place = Place::Named("set_coefficient");
        let (Some(id), Some(column)) = (
            self.own_row(constraint, place),
            self.own_column(variable, place),
        ) else {
            return;
        };
        let replaced = &mut self.revisions.get_or_insert_default().replaced;
        replaced.insert((column as u32, id as u32), coefficient.as_f64());
        let pending = self.pending.as_deref().map_or(0, PendingRows::len);
        let size = self.arrays.matrix.nonzeros() + pending + self.arrays.columns();
        if replaced.len() > FEW + size / 8 {
            self.store_revisions();
        }
    }

    /// Brings the stored matrix up to date. Callers wait until the revisions pay for the pass.
    fn store_revisions(&mut self) {
        if mistake::check_size(&self.arrays, self.pending.as_deref()).is_ok()
            && let Some(revisions) = self.revisions.take()
        {
            let kept = |id| (!self.labels.removed.contains(id)).then_some(id);
            self.arrays.matrix = revisions.applied_to(&self.merged_matrix(), kept);
            self.pending = None;
        }
    }

    /// Turns the stored arrays, whose rows are by id, into the model's, whose rows are by position.
    pub(super) fn revise(&self, arrays: &mut Problem<'_>) {
        let removed = &self.labels.removed;
        if self.revisions.is_some() || removed.len() > 0 {
            let none = Revisions::default();
            let revisions = self.revisions.as_deref().unwrap_or(&none);
            arrays.matrix = revisions.applied_to(&arrays.matrix, |id| removed.position(id));
        }
        if removed.len() > 0 {
            arrays.row_lower = remaining(&arrays.row_lower, removed);
            arrays.row_upper = remaining(&arrays.row_upper, removed);
        }
    }
}

fn remaining(by_id: &[f64], removed: &RemovedRows) -> Cow<'static, [f64]> {
    let ids = (0..by_id.len()).filter(|&id| !removed.contains(id));
    ids.map(|id| by_id[id]).collect()
}
