//! What each `+=` adds to: a constraint of the same block, or one from outside.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use proc_macro2::Ident;

use super::Checker;
use super::rust::Position;
use super::subscripts::Shape;
use crate::ast::{Algebra, Body, Form, Leaf, Statement};
use crate::errors::{Extent, Result};
use crate::fragment::plain;
use crate::ir::Key;

/// The constraints that their own block adds to.
pub(super) struct Targets {
    /// For the id of a `+=`, the id of its constraint, and its shape if it is a family.
    of_addition: HashMap<usize, (usize, Option<Rc<Shape>>)>,
    ids: HashSet<usize>,
}

impl Targets {
    pub(super) fn new(statements: &[Statement], grows: bool) -> Self {
        let mut constraints: HashMap<String, (usize, &Statement)> = HashMap::new();
        let mut of_addition = HashMap::new();
        for (id, statement) in statements.iter().enumerate() {
            if let Some(name) = &statement.name
                && statement.body.is_constraint()
                // In an `in` block, the name may well be meant as a Rust value from outside.
                && (!grows || begins_empty(&statement.body))
            {
                constraints.insert(plain(name), (id, statement));
            }
            if let Body::AddTo(leaf, _) = &statement.body
                && let Some(&(target, constraint)) =
                    name_of(leaf).and_then(|name| constraints.get(&plain(name)))
                && statement.branches.starts_with(&constraint.branches)
            {
                let shape = constraint
                    .indices
                    .as_ref()
                    .map(|indices| Shape::of(indices).into());
                of_addition.insert(id, (target, shape));
            }
        }
        let ids = of_addition.values().map(|target| target.0).collect();
        Self { of_addition, ids }
    }

    pub(super) fn contains(&self, id: usize) -> bool {
        self.ids.contains(&id)
    }
}

/// Whether a constraint has a literal 0 where its terms will go.
fn begins_empty(body: &Body<Algebra>) -> bool {
    matches!(body, Body::Compare(sum, ..) | Body::Between { middle: sum, .. } if matches!(sum.form, Form::Number(0.0)))
}

/// The `name` of `name` or `name[…]`.
fn name_of(leaf: &Leaf) -> Option<&Ident> {
    leaf.subscripted
        .as_ref()
        .map_or(&leaf.whole, |leaf| &leaf.base)
        .name()
}

impl Checker<'_> {
    /// Checks the target of a `+=`, and gives its id and key if it is a constraint of this block.
    pub(super) fn target(
        &mut self,
        id: usize,
        body: &Body<Algebra>,
        extent: Extent,
    ) -> Result<Option<(usize, Option<Key>)>> {
        let Body::AddTo(leaf, _) = body else {
            return Ok(None);
        };
        let name = name_of(leaf).filter(|name| self.scope.index(name).is_none());
        let Some((name, (target, shape))) = name.zip(self.targets.of_addition.get(&id).cloned())
        else {
            if self.grows {
                return self.leaf(leaf, Position::Target).map(|()| None);
            }
            return Err(self.errors.add(
                leaf.whole.extent(),
                "this is not a constraint that is declared above",
                "declare it first, as in `balance[v in 0..n]: 0 == supply[v];`, or begin with \
                 `in &mut model;` to add to a model that already exists",
            ));
        };
        self.needs_loops.get_or_insert(extent);
        if let Some(&reported) = self.scope.failed.get(&target) {
            return Err(reported);
        }
        let key = self.member(
            name,
            shape.as_deref(),
            leaf.subscripted.as_ref(),
            leaf.whole.extent(),
        )?;
        Ok(Some((target, key)))
    }
}
