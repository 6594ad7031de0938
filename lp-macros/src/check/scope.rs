//! What the names in a model mean.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::Ident;

use super::subscripts::Shape;
use crate::ast::{self, Body, Branch, exclusive};
use crate::errors::{Errors, Reported, Result};
use crate::fragment::{plain, same_local};
use crate::ir::Statement;

/// The fields and methods of the macro's value, and the words of the language.
const RESERVED: [&str; 9] = [
    "model",
    "solve",
    "solve_with",
    "sum",
    "var",
    "minimize",
    "minimise",
    "maximize",
    "maximise",
];

#[derive(Clone)]
pub(super) enum Meaning {
    /// The `var` with this id, and its shape if it is a family.
    Variable(usize, Option<Rc<Shape>>),
    /// A `let` of literals.
    Number(f64),
    /// Any other `let`, whether it has variables, and its shape if it is a family.
    Named(usize, bool, Option<Rc<Shape>>),
    /// Its declaration has a mistake.
    Unknown(Reported),
}

pub(super) struct Scope {
    /// Variables, and the `let`s so far, each with the token that declared it. Constraints are not
    /// here, so one may share its name with Rust data.
    names: HashMap<String, (Ident, Meaning)>,
    /// The statements whose name is reserved or taken.
    misnamed: HashMap<usize, Reported>,
    /// For a constraint whose name another branch has used, the id of the first to use it.
    shared_names: HashMap<usize, usize>,
    /// The statements so far that have a mistake.
    pub(super) failed: HashMap<usize, Reported>,
    /// The indices in scope, with the names that `if let` binds, and whether each runs over an integer range.
    pub(super) indices: Vec<(Ident, bool)>,
    /// The id of the statement being checked.
    pub(super) current: usize,
    /// Whether that is a `var`. Its own name and later ones are still Rust's there.
    declaring: bool,
}

impl Scope {
    pub(super) fn new(statements: &[ast::Statement], errors: &mut Errors) -> Self {
        let mut scope = Self {
            names: HashMap::new(),
            misnamed: HashMap::new(),
            shared_names: HashMap::new(),
            failed: HashMap::new(),
            indices: Vec::new(),
            current: 0,
            declaring: false,
        };
        let mut taken = HashMap::new();
        for (id, statement) in statements.iter().enumerate() {
            let Some(name) = &statement.name else {
                continue;
            };
            let meaning = match (&statement.body, &statement.indices) {
                (Body::Unreadable(reported), _) => {
                    scope
                        .names
                        .entry(plain(name))
                        .or_insert((name.clone(), Meaning::Unknown(*reported)));
                    continue;
                }
                (body, indices) if body.is_variable() => Some(Meaning::Variable(
                    id,
                    indices.as_ref().map(|indices| Shape::of(indices).into()),
                )),
                _ => None,
            };
            let meaning = match claim(name, (id, &statement.branches), &mut taken, errors) {
                Ok(first) => {
                    scope
                        .shared_names
                        .extend((first != id).then_some((id, first)));
                    meaning
                }
                Err(reported) => {
                    scope.misnamed.insert(id, reported);
                    meaning.map(|_| Meaning::Unknown(reported))
                }
            };
            if let Some(meaning) = meaning {
                scope.names.insert(plain(name), (name.clone(), meaning));
            }
        }
        scope
    }

    pub(super) fn begin(&mut self, id: usize, is_variable: bool) {
        self.indices.clear();
        (self.current, self.declaring) = (id, is_variable);
    }

    pub(super) fn is_well_named(&self, id: usize) -> Result<()> {
        self.misnamed
            .get(&id)
            .map_or(Ok(()), |reported| Err(*reported))
    }

    /// The id of the statement whose field this one fills.
    pub(super) fn field(&self, id: usize) -> Result<usize> {
        let first = self.shared_names.get(&id).copied().unwrap_or(id);
        self.failed
            .get(&first)
            .map_or(Ok(first), |reported| Err(*reported))
    }

    /// Brings a `let` into scope, or marks a `var` or `let` that turned out to have a mistake.
    pub(super) fn define(&mut self, name: Ident, checked: Result<&Statement>) {
        let meaning = match checked {
            Ok(Statement {
                id,
                indices,
                body: Body::Let(value),
                ..
            }) => match (value.number(), indices) {
                (Some(number), None) => Meaning::Number(number),
                _ => {
                    let shape = indices
                        .as_ref()
                        .map(|indices| Shape::of_let(indices).into());
                    Meaning::Named(*id, value.linear, shape)
                }
            },
            Ok(_) => return,
            Err(reported) => Meaning::Unknown(reported),
        };
        self.names.insert(plain(&name), (name, meaning));
    }

    pub(super) fn entry(&self, name: &Ident) -> Option<&(Ident, Meaning)> {
        let entry = self.names.get(&plain(name))?;
        let later =
            self.declaring && matches!(entry.1, Meaning::Variable(id, _) if id >= self.current);
        (!later && self.index(name).is_none()).then_some(entry)
    }

    pub(super) fn meaning(&self, name: &Ident) -> Option<Meaning> {
        self.entry(name).map(|entry| entry.1.clone())
    }

    /// If this is an index, whether it runs over an integer range.
    pub(super) fn index(&self, name: &Ident) -> Option<bool> {
        let index = self
            .indices
            .iter()
            .rfind(|index| same_local(&index.0, name));
        index.map(|index| index.1)
    }
}

/// A statement with a name: its id, and the branches that it is inside.
type Claimant<'a> = (usize, &'a [Branch]);

/// Gives the id of the first statement with this name.
fn claim<'a>(
    name: &Ident,
    claimant: Claimant<'a>,
    taken: &mut HashMap<String, Vec<Claimant<'a>>>,
    errors: &mut Errors,
) -> Result<usize> {
    let text = plain(name);
    let earlier = taken.entry(text.clone()).or_default();
    if RESERVED.contains(&text.as_str()) {
        let hint = format!(
            "choose another: `lp!` keeps {} for itself",
            RESERVED.join(", ")
        );
        Err(errors.add(name, &format!("`{text}` is a reserved name"), &hint))
    } else if syn::parse2::<Ident>(quote::quote!(#name)).is_err() {
        let hint = "choose another: the name becomes a field, so it cannot be a keyword";
        Err(errors.add(name, &format!("`{text}` is a reserved name in Rust"), hint))
    } else if !earlier.iter().all(|other| exclusive(other.1, claimant.1)) {
        let hint = "variables, constraints and `let`s become fields of one value, so each needs its own name";
        Err(errors.add(name, &format!("the name `{text}` is used twice"), hint))
    } else {
        earlier.push(claimant);
        Ok(earlier[0].0)
    }
}
