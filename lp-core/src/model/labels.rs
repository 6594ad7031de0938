//! Which handles belong to a model, and what they are called.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use super::helpers::Helper;
use super::names::Names;
use super::{Constraint, RemovedRows, Variable};

/// Set in the identities that `lp!` derives at compile time, and clear in all others.
pub(crate) const LITERAL_IDENTITY: u32 = 1 << 31;

/// A model's identity, size and names. Cheap to clone, so that results can outlive the model.
#[derive(Clone, Debug)]
pub struct Labels {
    /// The identity in the handles that are not inherited.
    pub(crate) identity: u32,
    /// Oldest first.
    pub(crate) ancestors: Cow<'static, [Ancestor]>,
    pub(crate) columns: Names,
    /// By id, so the removed rows are among them.
    pub(crate) rows: Names,
    pub(crate) removed: RemovedRows,
    pub(crate) helpers: Option<Arc<Vec<Helper>>>,
}

/// A model that this one grew from, with its size at the time. Its handles stay valid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ancestor {
    identity: u32,
    columns: usize,
    rows: usize,
}

impl Labels {
    pub(super) const EMPTY: Self = Self {
        identity: 0,
        ancestors: Cow::Borrowed(&[]),
        columns: Names::NO_COLUMNS,
        rows: Names::NO_ROWS,
        removed: RemovedRows::NONE,
        helpers: None,
    };

    /// Gives later handles an identity that no other model has.
    pub(super) fn renew_identity(&mut self) {
        if self.columns.len() + self.rows.len() > 0 {
            self.ancestors.to_mut().push(Ancestor {
                identity: self.identity,
                columns: self.columns.len(),
                rows: self.rows.len(),
            });
        }
        self.replace_identity();
    }

    /// Gives every handle that is not inherited an identity that no other model has.
    pub(crate) fn replace_identity(&mut self) {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        self.identity = NEXT.fetch_add(1, Ordering::Relaxed) & !LITERAL_IDENTITY;
    }

    /// The identity of the oldest model in the line that `lacks` is false of.
    #[inline]
    fn issuer(&self, lacks: impl Fn(&Ancestor) -> bool) -> u32 {
        let ancestor = self.ancestors.get(self.ancestors.partition_point(lacks));
        ancestor.map_or(self.identity, |ancestor| ancestor.identity)
    }

    /// The column of a handle, if it belongs to this model.
    #[inline]
    pub(crate) fn column(&self, variable: Variable) -> Option<usize> {
        Some(variable.index()).filter(|&j| j < self.columns.len() && self.variable(j) == variable)
    }

    /// The row of a handle, if it belongs to this model and has not been removed.
    #[inline]
    pub(crate) fn row(&self, constraint: Constraint) -> Option<usize> {
        self.removed.position(self.id_of(constraint)?)
    }

    /// The id of a handle's row, if it belongs to this model and has not been removed.
    #[inline]
    pub(crate) fn id_of(&self, constraint: Constraint) -> Option<usize> {
        Some(constraint.index()).filter(|&id| {
            id < self.rows.len()
                && self.constraint_with_id(id) == constraint
                && !self.removed.contains(id)
        })
    }

    /// The number of rows that remain.
    pub(crate) fn rows(&self) -> usize {
        self.rows.len() - self.removed.len()
    }

    /// A number for a row that no edit changes. Ids rise with the rows, and none is used twice.
    #[inline]
    pub(crate) fn row_id(&self, row: usize) -> usize {
        self.removed.id(row)
    }

    #[inline]
    pub(crate) fn variable(&self, column: usize) -> Variable {
        Variable {
            model: self.issuer(|ancestor| ancestor.columns <= column),
            index: column as u32,
        }
    }

    #[inline]
    pub(crate) fn constraint(&self, row: usize) -> Constraint {
        self.constraint_with_id(self.row_id(row))
    }

    #[inline]
    pub(crate) fn constraint_with_id(&self, id: usize) -> Constraint {
        Constraint {
            model: self.issuer(|ancestor| ancestor.rows <= id),
            index: id as u32,
        }
    }

    /// The name as it was given. Print it through [`Escaped`](super::Escaped).
    pub(crate) fn column_name(&self, column: usize) -> Cow<'_, str> {
        self.columns.get(column)
    }

    /// The name as it was given. Print it through [`Escaped`](super::Escaped).
    pub(crate) fn row_name(&self, row: usize) -> Cow<'_, str> {
        self.rows.get(self.row_id(row))
    }
}
