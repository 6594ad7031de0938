//! A model as it was written, before its names are resolved.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Expr, ExprLit, Lit, Pat};

use crate::errors::{Extent, Reported};
use crate::fragment::{Fragment, same_local, ungrouped};

pub(crate) struct Source {
    pub(crate) header: Header,
    /// In the order written, with those inside an `if` among the rest.
    pub(crate) statements: Vec<Statement>,
    pub(crate) conditionals: Vec<Conditional>,
}

/// An `if` that holds statements.
pub(crate) struct Conditional {
    pub(crate) keyword: Span,
    /// One for each branch. Only a final `else` has none.
    pub(crate) conditions: Vec<Option<Fragment>>,
}

/// One branch of a [`Conditional`], by their positions.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Branch {
    pub(crate) conditional: usize,
    pub(crate) position: usize,
}

/// Whether two statements are in different branches of one `if`, so that at most one runs.
pub(crate) fn exclusive(a: &[Branch], b: &[Branch]) -> bool {
    let parting = a.iter().zip(b).find(|(a, b)| a != b);
    parting.is_some_and(|(a, b)| a.conditional == b.conditional)
}

/// Where the model goes.
pub(crate) enum Header {
    /// Into the value of the macro.
    New,
    /// `in &mut model;`
    In(Box<Fragment>),
    /// `pub static NAME: Type;`
    Static {
        attributes: TokenStream,
        visibility: TokenStream,
        name: Ident,
        type_name: Ident,
    },
    /// `pub fn name(arguments) -> Type;`
    Function {
        /// The whole line, with its attributes.
        signature: TokenStream,
        visibility: TokenStream,
        name: Ident,
        type_name: Ident,
    },
}

pub(crate) struct Statement {
    pub(crate) extent: Extent,
    /// The token whose line is recorded.
    pub(crate) anchor: Span,
    pub(crate) name: Option<Ident>,
    pub(crate) indices: Option<Indices>,
    pub(crate) kind: Kind,
    /// The branches that it is inside, outermost first.
    pub(crate) branches: Vec<Branch>,
    pub(crate) body: Body<Algebra>,
}

/// The values that a `var` can take. Any other statement is `Continuous`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Continuous,
    Integer,
    Binary,
}

impl Kind {
    /// What is left of these bounds for a variable of this kind. A NaN stays.
    pub(crate) fn narrow(self, (lower, upper): (f64, f64)) -> (f64, f64) {
        match self {
            Self::Binary => (
                if lower < 0.0 { 0.0 } else { lower },
                if upper > 1.0 { 1.0 } else { upper },
            ),
            _ => (lower, upper),
        }
    }
}

/// `abs`, `max` or `min`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extremum {
    Abs,
    Max,
    Min,
}

impl Extremum {
    pub(crate) const ALL: [Self; 3] = [Self::Abs, Self::Max, Self::Min];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Abs => "abs",
            Self::Max => "max",
            Self::Min => "min",
        }
    }
}

/// What a statement says, over algebra of type `A`.
pub(crate) enum Body<A> {
    Variable {
        lower: Option<A>,
        upper: Option<A>,
    },
    /// `var x == value`
    Fixed(A),
    Let(A),
    Objective(Sense, A),
    Compare(A, Relation, A),
    /// `first <= middle <= last`, or with `>=` twice.
    Between {
        first: A,
        middle: A,
        last: A,
        rising: bool,
    },
    /// `constraint += terms`. With `-=`, the terms are negated.
    AddTo(Box<Leaf>, A),
    /// `objective += terms`
    AddToObjective(A),
    /// A `var` or `let` that could not be read. Uses of its name are not mistakes of their own.
    Unreadable(Reported),
}

impl<A> Body<A> {
    pub(crate) fn is_variable(&self) -> bool {
        matches!(self, Self::Variable { .. } | Self::Fixed(_))
    }

    pub(crate) fn is_constraint(&self) -> bool {
        matches!(self, Self::Compare(..) | Self::Between { .. })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sense {
    Minimize,
    Maximize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

/// `p in 0..plants, m in &markets if open(p, m)`
pub(crate) struct Indices {
    pub(crate) extent: Extent,
    /// What stands before `for`. If nothing does, the names that the clauses bind are the key.
    pub(crate) key: Vec<KeyPart>,
    pub(crate) clauses: Vec<Clause>,
}

/// `f.name` or `f.name: String`
pub(crate) struct KeyPart {
    pub(crate) value: Fragment,
    pub(crate) key_type: KeyType,
}

#[derive(Clone)]
pub(crate) enum KeyType {
    Inferred,
    /// Any integer, as a `usize`. This is what a part has in a named type, unless it says more.
    Position,
    Given(TokenStream),
}

impl KeyType {
    /// The type of a key with these parts.
    pub(crate) fn of_whole(parts: &[Self]) -> TokenStream {
        let mut parts = parts.iter().map(|part| match part {
            Self::Inferred => quote!(_),
            Self::Position => quote!(::core::primitive::usize),
            Self::Given(written) => written.clone(),
        });
        match parts.len() {
            1 => parts.next().unwrap_or_default(),
            _ => quote!((#(#parts),*)),
        }
    }
}

impl Indices {
    pub(crate) fn bindings(&self) -> impl Iterator<Item = &Ident> {
        self.clauses.iter().flat_map(|clause| &clause.bindings)
    }

    /// The clause that binds a part of the key, if that part is just an index.
    pub(crate) fn clause_of(&self, part: &Fragment) -> Option<&Clause> {
        let name = part.name()?;
        let mut clauses = self.clauses.iter();
        clauses.rfind(|clause| clause.bindings.iter().any(|index| same_local(index, name)))
    }

    /// Whether the keys are every combination of some integer ranges.
    pub(crate) fn is_grid(&self) -> bool {
        let is_index = |name: &Ident| self.bindings().any(|index| same_local(index, name));
        self.key.is_empty()
            && self.clauses.iter().all(|clause| {
                clause.is_range()
                    && clause.filter.is_none()
                    && clause.set.mentions(is_index).is_empty()
            })
    }
}

/// `pattern in set if filter`
pub(crate) struct Clause {
    pub(crate) pattern: Pat,
    pub(crate) bindings: Vec<Ident>,
    pub(crate) set: Fragment,
    /// The `var` whose `keys()` the set is. Checking finds this out.
    pub(crate) family: Option<usize>,
    pub(crate) filter: Option<Fragment>,
}

impl Clause {
    /// Whether this binds one name over `a..b` or `a..=b`, and so to integers.
    pub(crate) fn is_range(&self) -> bool {
        let Some(Expr::Range(range)) = self.set.expr() else {
            return false;
        };
        let is_char = |end: &Expr| {
            matches!(
                ungrouped(end),
                Expr::Lit(ExprLit {
                    lit: Lit::Char(_),
                    ..
                })
            )
        };
        let mut ends = [&range.start, &range.end].into_iter();
        self.bindings.len() == 1 && ends.all(|end| end.as_deref().is_some_and(|end| !is_char(end)))
    }
}

pub(crate) struct Algebra {
    pub(crate) extent: Extent,
    pub(crate) form: Form,
}

/// Sums and products are lists, so that a long one is not a deep tree.
pub(crate) enum Form {
    Number(f64),
    Leaf(Box<Leaf>),
    Terms(Vec<(Sign, Algebra)>),
    Product(Vec<(Operator, Algebra)>),
    Sum(Box<Algebra>, Indices),
    /// Stands for a mistake that parsing could step over.
    Invalid(Reported),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

impl Sign {
    pub(crate) fn times(self, other: Self) -> Self {
        if self == other {
            Self::Plus
        } else {
            Self::Minus
        }
    }

    pub(crate) fn apply(self, value: f64) -> f64 {
        if self == Self::Plus { value } else { -value }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Times,
    Over,
}

impl Operator {
    pub(crate) fn apply(self, left: f64, right: f64) -> f64 {
        if self == Self::Times {
            left * right
        } else {
            left / right
        }
    }
}

/// A name from the model, or a Rust value.
pub(crate) struct Leaf {
    pub(crate) whole: Fragment,
    /// Set if the leaf ends in `[…]`.
    pub(crate) subscripted: Option<Subscripted>,
}

/// `base[subscripts]`
pub(crate) struct Subscripted {
    pub(crate) base: Fragment,
    pub(crate) brackets: Extent,
    pub(crate) subscripts: Vec<Fragment>,
}
