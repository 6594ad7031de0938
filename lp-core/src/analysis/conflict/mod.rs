//! The few constraints and bounds that make a model infeasible.

mod filter;
mod integer;
mod suspects;
mod widest;

use std::fmt;

use lp_output::{Decimal, Escaped};

use crate::control::{Monitor, Options};
use crate::model::{Constraint, Model, Variable};
use crate::problem::Problem;
use crate::solution::SolveError;
use crate::solve::{answer, answer_integer, minimizing, without_objective};
use crate::sparse::sort_by_rank;
use crate::verify::{CheckedAnswer, Crossed};
use integer::Members;
use suspects::Suspects;

/// A certificate with no more rows than this is easy to read, so no shorter one is sought.
const READABLE_ROWS: usize = 8;

/// Constraints and bounds that cannot hold together, even with everything else taken out of the
/// model. It prints as algebra. [`Model::conflict`] finds one.
#[derive(Clone, Debug)]
pub struct Conflict {
    constraints: Vec<Constraint>,
    bounds: Vec<Variable>,
    lower_bounds: Vec<Variable>,
    upper_bounds: Vec<Variable>,
    irreducible: bool,
    /// Whether fractions might satisfy it.
    needs_integrality: bool,
    /// Each member as algebra, the constraints first.
    lines: Vec<String>,
}

impl Conflict {
    /// The constraints that take part, in the model's order.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The variables with a bound that takes part, in the model's order.
    pub fn bounds(&self) -> &[Variable] {
        &self.bounds
    }

    /// The variables whose lower bound takes part.
    pub fn lower_bounds(&self) -> &[Variable] {
        &self.lower_bounds
    }

    /// The variables whose upper bound takes part.
    pub fn upper_bounds(&self) -> &[Variable] {
        &self.upper_bounds
    }

    /// Whether the rest was shown to be feasible without each member in turn. It is false if a
    /// limit cut the search short, or a member was left undecided by rounding or by a short integer
    /// search. The set is infeasible either way.
    pub fn is_irreducible(&self) -> bool {
        self.irreducible
    }
}

impl Model {
    /// Finds an irreducible set of constraints and bounds that cannot hold together, or `None` if
    /// the model is feasible. A model may have several such sets: mend this one and ask again.
    ///
    /// Integer variables stay whole throughout, and the bounds of a binary count as any others do.
    ///
    /// ```
    /// # use lp_core::{Model, variable};
    /// let mut model = Model::new();
    /// let x = model.add_variable(variable().min(0).max(4).name("x"));
    /// let y = model.add_variable(variable().min(0).name("y"));
    /// let order = model.add_constraint((x + y).geq(10).name("order"));
    /// model.add_constraint((x - y).leq(20).name("balance"));
    /// let oven = model.add_constraint((2 * y).leq(8).name("oven"));
    ///
    /// let conflict = model.conflict()?.expect("the model is infeasible");
    /// assert_eq!(conflict.constraints(), [order, oven]);
    /// assert_eq!(conflict.upper_bounds(), [x]);
    /// # Ok::<(), lp_core::SolveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`SolveError::InvalidModel`] or [`SolveError::Numerical`], as from [`Model::solve`].
    pub fn conflict(&self) -> Result<Option<Conflict>, SolveError> {
        self.conflict_with(&Options::default())
    }

    /// [`Model::conflict`] with options. Their limits apply to the whole search. If one is reached
    /// after the model is proved infeasible, the result is the smallest set found so far.
    ///
    /// # Errors
    ///
    /// As [`Model::conflict`], and [`SolveError::Limit`] if a limit is reached before it is known
    /// whether the model is feasible.
    pub fn conflict_with(&self, options: &Options) -> Result<Option<Conflict>, SolveError> {
        let mut monitor = Monitor::new(options);
        monitor.sense = self.sense().sign();
        // The objective stays in, so that a marginal model gets the status that `solve` gives it.
        let problem = minimizing(self.arrays()?, self.sense());
        let integer = self.integrality();
        let found = match &integer {
            Some(integer) => {
                answer_integer(&without_objective(&problem), integer, &[], &mut monitor).0
            }
            None => answer(&problem, None, &mut monitor),
        };
        let conflict = match found {
            CheckedAnswer::Optimal(_)
            | CheckedAnswer::Unbounded { .. }
            | CheckedAnswer::Limit { feasible: true, .. } => {
                return Ok(None);
            }
            CheckedAnswer::Crossed(Crossed::Row(row)) => self.describe(&[row], &[], &[], true),
            CheckedAnswer::Crossed(Crossed::Column(column)) => {
                self.describe(&[], &[column], &[column], true)
            }
            CheckedAnswer::Infeasible { multipliers } => {
                if let Some(integer) = integer {
                    self.whole_conflict(&problem, &integer, &multipliers, &mut monitor)
                } else {
                    let ([rows, lower, upper], irreducible) =
                        filtered(&problem, &multipliers, &mut monitor);
                    self.describe(&rows, &lower, &upper, irreducible)
                }
            }
            other => return Err(self.failure(other, &problem, &monitor)),
        };
        Ok(Some(conflict))
    }

    /// Starts from the relaxation's conflict if it has one, since whole numbers may need less of it.
    fn whole_conflict(
        &self,
        problem: &Problem<'_>,
        integer: &[bool],
        multipliers: &[f64],
        monitor: &mut Monitor<'_>,
    ) -> Conflict {
        let certified =
            (!multipliers.is_empty()).then(|| filtered(problem, multipliers, monitor).0);
        let mut members = certified
            .clone()
            .map_or_else(|| Members::all(problem), Members::new);
        let irreducible = members.reduce(problem, integer, monitor);
        let lists = members.lists();
        let [rows, lower, upper] = &lists;
        Conflict {
            needs_integrality: certified.as_ref() != Some(&lists),
            ..self.describe(rows, lower, upper, irreducible)
        }
    }

    /// `lower` and `upper` list the columns whose bound on that side is a member.
    fn describe(
        &self,
        rows: &[usize],
        lower: &[usize],
        upper: &[usize],
        irreducible: bool,
    ) -> Conflict {
        let (labels, algebra) = (self.labels(), self.algebra(false));
        let constraint_line = |&row: &usize| match self.constraint_location(labels.constraint(row))
        {
            Some(location) => format!("{}  ({location})", algebra.row(row)),
            None => algebra.row(row),
        };
        let mut lines: Vec<String> = rows.iter().map(constraint_line).collect();
        let mut columns = [lower, upper].concat();
        sort_by_rank(&mut columns, |&column| column as u64);
        columns.dedup();
        for &column in &columns {
            let (name, bounds) = (
                labels.column_name(column),
                self.bounds(labels.variable(column)),
            );
            for (members, relation, bound) in [(lower, ">=", bounds.0), (upper, "<=", bounds.1)] {
                if members.binary_search(&column).is_ok() {
                    lines.push(format!("{} {relation} {}", Escaped(&name), Decimal(bound)));
                }
            }
        }
        let variables = |columns: &[usize]| columns.iter().map(|&j| labels.variable(j)).collect();
        Conflict {
            constraints: rows.iter().map(|&row| labels.constraint(row)).collect(),
            bounds: variables(&columns),
            lower_bounds: variables(lower),
            upper_bounds: variables(upper),
            irreducible,
            needs_integrality: false,
            lines,
        }
    }
}

/// The rows, lower bounds and upper bounds that are left of a certificate, and whether they were
/// shown to be irreducible.
fn filtered(
    problem: &Problem<'_>,
    multipliers: &[f64],
    monitor: &mut Monitor<'_>,
) -> ([Vec<usize>; 3], bool) {
    let mut suspects = first_suspects(problem, multipliers, monitor);
    let irreducible = filter::reduce(&mut suspects, monitor);
    let (lower, upper) = suspects.bounded_columns();
    ([suspects.rows(), lower, upper], irreducible)
}

/// The members of the solver's certificate or, if they are many, of a shorter one.
fn first_suspects(
    problem: &Problem<'_>,
    multipliers: &[f64],
    monitor: &mut Monitor<'_>,
) -> Suspects {
    let rows = |multipliers: &[f64]| multipliers.iter().filter(|&&y| y != 0.0).count();
    let shorter = (rows(multipliers) > READABLE_ROWS)
        .then(|| widest::certificate(problem, monitor))
        .flatten()
        .filter(|other| rows(other) <= rows(multipliers));
    Suspects::named_by(shorter.as_deref().unwrap_or(multipliers), problem)
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bounds = self.lower_bounds.len() + self.upper_bounds.len();
        let counts = [(self.constraints.len(), "constraint"), (bounds, "bound")];
        let counts = counts.into_iter().filter_map(|(count, noun)| match count {
            0 => None,
            1 => Some(format!("1 {noun}")),
            _ => Some(format!("{count} {noun}s")),
        });
        write!(
            f,
            "{} cannot hold",
            counts.collect::<Vec<_>>().join(" and ")
        )?;
        if self.lines.len() > 1 {
            f.write_str(" together")?;
        }
        if self.needs_integrality {
            f.write_str(" when the integer variables must be whole")?;
        }
        if !self.irreducible {
            f.write_str(" (the search is incomplete, so fewer may be enough)")?;
        }
        f.write_str(":")?;
        self.lines
            .iter()
            .try_for_each(|line| write!(f, "\n  {line}"))
    }
}
