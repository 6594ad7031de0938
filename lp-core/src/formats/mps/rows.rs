//! Rows as MPS gives them: a type, a right-hand side and a range.

use indexmap::IndexMap;

use crate::formats::bound_pair::BoundPair;
use crate::formats::draft::{DraftRow, within_limit};
use crate::formats::error::quoted;
use crate::formats::text::number::as_bound;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::model::Relation;

/// The limits of a row of type `relation`.
pub(super) fn limits_of(relation: Relation, rhs: f64, range: Option<f64>) -> BoundPair {
    let rhs = as_bound(rhs);
    let rises = match (relation, range) {
        (Relation::Equal, None) => {
            return BoundPair {
                lower: rhs,
                upper: rhs,
            };
        }
        (Relation::Equal, Some(range)) => range >= 0.0,
        _ => relation == Relation::AtLeast,
    };
    let width = range.map_or(f64::INFINITY, f64::abs);
    let step = if rises { width } else { -width };
    let far = if step.is_finite() {
        as_bound(rhs + step)
    } else {
        step
    };
    let (lower, upper) = if rises { (rhs, far) } else { (far, rhs) };
    BoundPair { lower, upper }
}

/// What a name in the ROWS section stands for.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Objective,
    /// Another N row, which constrains nothing and is dropped.
    Free,
    Constraint(usize),
}

pub(super) struct DeclaredRow<'t> {
    name: &'t str,
    relation: Relation,
    /// The right-hand side, and its text.
    pub(super) rhs: Option<(f64, &'t str)>,
    pub(super) range: Option<f64>,
    /// See [`EXACT_LIMIT`](super::EXACT_LIMIT).
    pub(super) exact_limit: Option<f64>,
}

impl<'t> DeclaredRow<'t> {
    pub(super) fn to_row(&self) -> Parsed<DraftRow<'t>> {
        let (rhs, piece) = self.rhs.unwrap_or((0.0, self.name));
        let mut limits = limits_of(self.relation, rhs, self.range);
        if let (Some(exact), Some(range)) = (self.exact_limit, self.range) {
            let far = match self.relation {
                Relation::AtMost => &mut limits.lower,
                _ => &mut limits.upper,
            };
            // The comment only undoes rounding. One left stale by an edit is just a comment.
            if (exact - *far).abs() <= 2.0 * f64::EPSILON * range.abs() && far.is_finite() {
                *far = as_bound(exact);
            }
        }
        Ok(DraftRow {
            name: Some(self.name),
            limits: limits.attainable(piece)?,
        })
    }
}

#[derive(Default)]
pub(super) struct Rows<'t> {
    roles: IndexMap<&'t str, Role>,
    pub(super) constraints: Vec<DeclaredRow<'t>>,
    /// The objective's name: from OBJNAME, or else the first N row.
    pub(super) objective: Option<&'t str>,
}

impl<'t> Rows<'t> {
    pub(super) fn declare(&mut self, kind: &'t str, name: &'t str) -> Parsed<Role> {
        let relation = match kind {
            "N" | "n" => None,
            "L" | "l" => Some(Relation::AtMost),
            "G" | "g" => Some(Relation::AtLeast),
            "E" | "e" => Some(Relation::Equal),
            _ => {
                let cause = format!("{} is not a row type: use N, L, G or E", quoted(kind));
                return Err(ParseError::malformed(kind, cause));
            }
        };
        let role = match relation {
            None if *self.objective.get_or_insert(name) == name => Role::Objective,
            None => Role::Free,
            Some(relation) => {
                self.constraints.try_reserve(1)?;
                self.constraints.push(DeclaredRow {
                    name,
                    relation,
                    rhs: None,
                    range: None,
                    exact_limit: None,
                });
                Role::Constraint(self.constraints.len() - 1)
            }
        };
        self.roles.try_reserve(1)?;
        if self.roles.insert(within_limit(name)?, role).is_some() {
            let cause = format!("row {} is declared twice", quoted(name));
            return Err(ParseError::malformed(name, cause));
        }
        Ok(role)
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.roles.contains_key(name)
    }

    pub(super) fn role(&self, name: &str) -> Parsed<Role> {
        self.roles.get(name).copied().ok_or_else(|| {
            let cause = format!(
                "unknown row {}: it is not in the ROWS section",
                quoted(name)
            );
            ParseError::malformed(name, cause)
        })
    }

    /// Refuses an OBJNAME that named no N row.
    pub(super) fn check_objective(&self) -> Parsed<()> {
        match self.objective {
            Some(name) if !matches!(self.role(name)?, Role::Objective) => {
                let cause = format!("the objective {} is not an N row", quoted(name));
                Err(ParseError::malformed(name, cause))
            }
            _ => Ok(()),
        }
    }
}
