//! A solution's numbers for whole families, and by subscript.

use std::ops::Index;

use super::Solution;
use crate::model::{Constraint, Evaluate, Family, Member, Variable};

impl Solution {
    /// The value of each variable or expression in a family, under the same keys.
    ///
    /// ```
    /// # use lp_core::{Family, Model, Variable};
    /// let mut model = Model::new();
    /// let buy: Family<&str, Variable> = [("oats", 4), ("milk", 2)]
    ///     .into_iter()
    ///     .map(|(food, least)| (food, model.add_variable(least..)))
    ///     .collect();
    /// model.minimize(buy["oats"] + buy["milk"]);
    /// let bought = model.solve()?.values(&buy);
    /// assert_eq!(bought["milk"], 2.0);
    /// assert_eq!(format!("{bought:?}"), r#"{"oats": 4.0, "milk": 2.0}"#);
    /// # Ok::<(), lp_core::SolveError>(())
    /// ```
    pub fn values<K: Clone, H: Evaluate + Member>(&self, family: &Family<K, H>) -> Family<K, f64> {
        family.mapped(|member| self.value(member))
    }

    /// The [`dual`](Self::dual) of each constraint in a family, under the same keys.
    pub fn duals<K: Clone>(&self, family: &Family<K, Constraint>) -> Family<K, f64> {
        family.mapped(|constraint| self.dual(constraint))
    }
}

/// `best[x]` is `best.value(x)`.
impl Index<Variable> for Solution {
    type Output = f64;

    fn index(&self, variable: Variable) -> &f64 {
        let column = self.labels.column(variable);
        column.map_or(&f64::NAN, |column| &self.values[column])
    }
}

impl Index<&Variable> for Solution {
    type Output = f64;

    fn index(&self, variable: &Variable) -> &f64 {
        &self[*variable]
    }
}
