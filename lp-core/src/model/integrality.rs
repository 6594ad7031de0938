//! Which variables must be whole numbers.

use std::borrow::Cow;

use super::mistake::Place;
use super::{Model, Variable};

/// A flag for each column up to the last integer one, so a continuous model stores nothing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Integers(pub(crate) Cow<'static, [bool]>);

impl Integers {
    pub(super) const NONE: Self = Self(Cow::Borrowed(&[]));

    pub(super) fn contains(&self, column: usize) -> bool {
        self.0.get(column) == Some(&true)
    }

    pub(crate) fn insert(&mut self, column: usize) {
        let flags = self.0.to_mut();
        if flags.len() <= column {
            flags.resize(column + 1, false);
        }
        flags[column] = true;
    }

    fn remove(&mut self, column: usize) {
        if self.contains(column) {
            self.0.to_mut()[column] = false;
            self.trim();
        }
    }

    fn trim(&mut self) {
        let flags = self.0.to_mut();
        let last = flags.iter().rposition(|&flag| flag);
        flags.truncate(last.map_or(0, |last| last + 1));
    }
}

impl Model {
    /// Requires a variable to be a whole number, or lifts that requirement. Its bounds stay.
    pub fn set_integer(&mut self, variable: Variable, integer: bool) {
        match self.own_column(variable, Place::Named("set_integer")) {
            Some(column) if integer => self.integers.insert(column),
            Some(column) => self.integers.remove(column),
            None => {}
        }
    }

    /// Whether a variable must be a whole number. False for a handle from another model.
    pub fn is_integer(&self, variable: Variable) -> bool {
        let column = self.labels.column(variable);
        column.is_some_and(|column| self.integers.contains(column))
    }

    /// A copy in which no variable need be a whole number: the linear relaxation. Bounds stay, so
    /// a binary variable may take any value from 0 to 1. The same handles work in the copy.
    ///
    /// ```
    /// # use lp_core::{Model, variable};
    /// let mut model = Model::new();
    /// let open = model.add_variable(variable().binary());
    /// let relaxed = model.relaxed();
    /// assert!(model.is_integer(open) && !relaxed.is_integer(open));
    /// assert_eq!(relaxed.bounds(open), (0.0, 1.0));
    /// ```
    #[must_use = "the model itself is left as it was"]
    pub fn relaxed(&self) -> Self {
        Self {
            integers: Integers::NONE,
            ..self.clone()
        }
    }

    /// Whether each column is an integer, or `None` if none is.
    pub(crate) fn integrality(&self) -> Option<Cow<'_, [bool]>> {
        if self.integers.0.is_empty() {
            return None;
        }
        let mut flags = Cow::Borrowed(&*self.integers.0);
        if flags.len() < self.arrays.columns() {
            flags.to_mut().resize(self.arrays.columns(), false);
        }
        Some(flags)
    }

    /// The same model, with these flags for its first columns and the rest continuous.
    pub(crate) fn with_integrality(mut self, flags: Vec<bool>) -> Self {
        debug_assert!(flags.len() <= self.arrays.columns());
        self.integers = Integers(flags.into());
        self.integers.trim();
        self
    }
}
