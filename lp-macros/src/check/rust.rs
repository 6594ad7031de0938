//! The pieces of Rust in a model, where the model's own names may not appear.

use proc_macro2::{Delimiter, Ident, TokenTree};
use syn::Expr;

use super::Checker;
use super::scope::Meaning;
use crate::ast::{Indices, Leaf};
use crate::errors::Result;
use crate::fragment::{Fragment, is, is_group, same_local};

/// Where a piece of Rust stands.
#[derive(Clone, Copy)]
pub(super) enum Position {
    Value,
    Subscript,
    Key,
    Set,
    Condition,
    Target,
}

impl Checker<'_> {
    /// Checks the sets and conditions, and brings the indices into scope.
    pub(super) fn indices(&mut self, indices: &mut Indices, are_keys: bool) -> Result<()> {
        let outer = self.scope.indices.len();
        let mut outcome = Ok(());
        for clause in &mut indices.clauses {
            clause.family = self.keys_of(&clause.set);
            if clause.family.is_some() {
                self.needs_loops.get_or_insert(clause.set.extent());
            } else {
                outcome = outcome.and(self.rust(&clause.set, Position::Set));
            }
            if matches!(clause.set.expr(), Some(Expr::Range(range)) if range.start.is_none() || range.end.is_none())
            {
                let hint = "give both ends, as in `0..n`";
                outcome = Err(self.errors.add(
                    clause.set.extent(),
                    "this range of indices has no end",
                    hint,
                ));
            }
            if are_keys && indices.key.is_empty() && clause.bindings.is_empty() {
                let hint = "the indices are the keys of the family, so give this one a name";
                outcome = Err(self
                    .errors
                    .add(clause.set.extent(), "this set has no index", hint));
            }
            for name in &clause.bindings {
                if self.scope.indices[outer..]
                    .iter()
                    .any(|index| same_local(&index.0, name))
                {
                    let message = format!("the index `{name}` is used twice in one list");
                    outcome = Err(self
                        .errors
                        .add(name, &message, "give each index its own name"));
                }
                self.scope.indices.push((name.clone(), clause.is_range()));
            }
            if let Some(filter) = &clause.filter {
                outcome = outcome.and(self.rust(filter, Position::Condition));
            }
        }
        for part in &indices.key {
            outcome = outcome.and(self.rust(&part.value, Position::Key));
        }
        outcome
    }

    /// Checks a Rust value, which may be a family from outside with several subscripts.
    pub(super) fn leaf(&mut self, leaf: &Leaf, position: Position) -> Result<()> {
        let Some(subscripted) = leaf
            .subscripted
            .as_ref()
            .filter(|leaf| !leaf.subscripts.is_empty())
        else {
            return self.rust(&leaf.whole, position);
        };
        self.rust(&subscripted.base, position)?;
        let mut subscripts = subscripted.subscripts.iter();
        subscripts.try_for_each(|subscript| self.subscript(subscript, subscripted.brackets))?;
        // With one subscript the value is emitted as it stands, so `a[i,]` will not do.
        if subscripted.subscripts.len() == 1 {
            self.valid_rust(&leaf.whole)?;
        }
        Ok(())
    }

    /// The first of the model's names in a fragment.
    pub(super) fn first_of_ours(&self, fragment: &Fragment) -> Option<Ident> {
        // Spelt alike is not enough here: a `macro_rules!` may have been handed the caller's own.
        let is_ours = |name: &Ident| {
            self.scope
                .entry(name)
                .is_some_and(|entry| same_local(&entry.0, name))
        };
        fragment.mentions(is_ours).into_iter().next()
    }

    /// The family, declared above, whose `keys()` this set is.
    fn keys_of(&self, set: &Fragment) -> Option<usize> {
        let tokens = &set.tokens[..];
        let [TokenTree::Ident(name), _, _, TokenTree::Group(arguments)] = tokens else {
            return None;
        };
        let is_keys = is(tokens, 1, ".")
            && is(tokens, 2, "keys")
            && arguments.stream().is_empty()
            && self.first_of_ours(set).is_some();
        match self.scope.meaning(name)? {
            Meaning::Variable(id, Some(_)) if is_keys && id < self.scope.current => Some(id),
            _ => None,
        }
    }

    /// Checks that a fragment is Rust, and that it uses none of the model's names.
    pub(super) fn rust(&mut self, fragment: &Fragment, position: Position) -> Result<()> {
        let Some(name) = self.first_of_ours(fragment) else {
            return self.valid_rust(fragment);
        };
        let (place, hint) = explain(fragment, position);
        Err(match self.scope.meaning(&name) {
            Some(Meaning::Unknown(reported)) => reported,
            Some(Meaning::Number(_) | Meaning::Named(_, false, _)) => self.errors.add(
                &name,
                &format!("`{name}` names algebra, and cannot be used in {place}"),
                "define a plain Rust value with `let` before `lp!`",
            ),
            Some(Meaning::Named(..)) => self.errors.add(
                &name,
                &format!("`{name}` has variables, and cannot be used in {place}"),
                hint,
            ),
            _ => self.errors.add(
                &name,
                &format!("the variable `{name}` cannot be used in {place}"),
                hint,
            ),
        })
    }

    pub(super) fn valid_rust(&mut self, fragment: &Fragment) -> Result<()> {
        match &fragment.parsed {
            Some(Err(error)) => Err(self.errors.add(
                fragment.extent(),
                &format!("this is not a Rust expression: {error}"),
                "anything that is not algebra is read as Rust",
            )),
            _ => Ok(()),
        }
    }
}

/// What to call the place where a variable was found, and what to do about it.
fn explain(fragment: &Fragment, position: Position) -> (&'static str, &'static str) {
    const TOO_EARLY: &str =
        "this is worked out while the model is built, before any variable has a value";
    let tokens = &fragment.tokens;
    let is_call = |at| is_group(tokens, at, Delimiter::Parenthesis);
    match position {
        Position::Subscript => ("a subscript", TOO_EARLY),
        Position::Key => ("a key", TOO_EARLY),
        Position::Set => (
            "an index set",
            "a set is worked out before any variable has a value; for the keys of a family declared above, write `x.keys()`",
        ),
        Position::Condition => ("a condition", TOO_EARLY),
        Position::Target => (
            "the target of `+=`",
            "the target is a constraint, or `objective`",
        ),
        Position::Value if is(tokens, 0, "match") => (
            "a `match`",
            "choose between variables with `if`: `if open { x } else { y }`",
        ),
        Position::Value if is(tokens, 0, "sum") => (
            "a function call",
            "a sum needs indices: `sum(x[i] for i in 0..n)`",
        ),
        Position::Value if (1..tokens.len()).any(|at| is(tokens, at, "sum")) => {
            ("an iterator", "write the sum as `sum(x[i] for i in 0..n)`")
        }
        Position::Value
            if (1..tokens.len()).any(|at| {
                ["abs", "max", "min"]
                    .iter()
                    .any(|name| is(tokens, at, name))
            }) =>
        {
            (
                "a function call",
                "write `abs(x)`, `max(x, y)` or `min(x, y)`, with no path or dot",
            )
        }
        Position::Value if (1..tokens.len()).any(is_call) => (
            "a function call",
            "a function of a variable is not linear algebra; multiply with `*`, and subscript with `[…]`",
        ),
        Position::Value if is_group(tokens, 1, Delimiter::Bracket) => (
            "a chain of subscripts",
            "subscripts go in one pair of brackets, as in `x[i, j]`",
        ),
        Position::Value => (
            "Rust code",
            "a variable can be added, subtracted, and multiplied or divided by a number",
        ),
    }
}
