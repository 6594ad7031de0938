//! A checked model: names are resolved, constants folded, and products known to be linear.

use proc_macro2::{Ident, Span};

use crate::ast::{
    Body, Branch, Conditional, Extremum, Header, Indices, Kind, Leaf, Operator, Sign,
};
use crate::errors::Extent;
use crate::fragment::Fragment;

pub(crate) struct Model {
    pub(crate) header: Header,
    /// In the order to run them: the variables come before everything that has variables.
    pub(crate) statements: Vec<Statement>,
    pub(crate) conditionals: Vec<Conditional>,
    /// The first piece of source that only loops can build, whatever the data.
    pub(crate) needs_loops: Option<Extent>,
}

impl Model {
    /// The statements that become fields. Of several branches that use one name, the first does.
    pub(crate) fn fields(&self) -> impl Iterator<Item = (&Ident, &Statement)> {
        let owners = self
            .statements
            .iter()
            .filter(|statement| statement.field == statement.id);
        owners.filter_map(|statement| Some((statement.name.as_ref()?, statement)))
    }
}

pub(crate) struct Statement {
    /// The position in the source, by which other statements refer to this one.
    pub(crate) id: usize,
    pub(crate) extent: Extent,
    /// The token whose line is recorded.
    pub(crate) anchor: Span,
    pub(crate) name: Option<Ident>,
    pub(crate) indices: Option<Indices>,
    pub(crate) kind: Kind,
    /// The branches that it is inside, outermost first.
    pub(crate) branches: Vec<Branch>,
    /// The id of the first statement with this name, which only another branch can share.
    pub(crate) field: usize,
    /// For a `+=` to a constraint of this block, that constraint's id and the key.
    pub(crate) target: Option<(usize, Option<Key>)>,
    /// Whether a `+=` of this block adds to it, so that it may begin without variables.
    pub(crate) is_target: bool,
    pub(crate) body: Body<Node>,
}

impl Statement {
    /// Variables come first, since anything may use one that is declared below it. So does a `let`
    /// without variables, since a bound may use it.
    pub(crate) fn runs_early(&self) -> bool {
        match &self.body {
            Body::Let(value) => !value.linear,
            body => body.is_variable(),
        }
    }
}

pub(crate) struct Node {
    pub(crate) extent: Extent,
    /// Whether a variable of this model is in here. If not, a Rust value may still hold one.
    pub(crate) linear: bool,
    pub(crate) form: Form,
}

impl Node {
    pub(crate) fn number(&self) -> Option<f64> {
        match self.form {
            Form::Number(value) => Some(value),
            _ => None,
        }
    }
}

pub(crate) enum Form {
    Number(f64),
    Rust(Box<Leaf>),
    /// The `var` with this id, and the key if it is a family.
    Variable(usize, Option<Key>),
    /// The `let` with this id, and the key if it is a family.
    Named(usize, Option<Key>),
    Terms(Vec<(Sign, Node)>),
    /// At most one factor is linear, and it is not a divisor.
    Product(Vec<(Operator, Node)>),
    Sum(Box<Node>, Indices),
    /// The first branch whose condition holds, or the one that has none, or else zero.
    Choice(Vec<(Option<Fragment>, Node)>),
    /// `max(a, b)`, or with indices, `max(a for …)`.
    Extremum(Extremum, Vec<Node>, Option<Indices>),
}

/// The subscripts of a family's member.
pub(crate) struct Key {
    pub(crate) brackets: Extent,
    /// Each subscript, and whether its index runs over an integer range.
    pub(crate) parts: Vec<(Fragment, bool)>,
    /// Whether the family is a grid, with one subscript for each axis.
    pub(crate) on_grid: bool,
    /// Whether this is `x.get(…)`, where a missing key is no mistake.
    pub(crate) optional: bool,
}
