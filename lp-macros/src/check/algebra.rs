//! Linearity, and the folding of constants.

use proc_macro2::{Delimiter, TokenTree};

use super::Checker;
use super::rust::Position;
use super::scope::Meaning;
use crate::ast::{self, Algebra, Leaf, Operator, Sign, Subscripted};
use crate::errors::{Extent, Result};
use crate::fragment::{Fragment, contents, is};
use crate::ir::{Form, Node};
use crate::parse;

impl Checker<'_> {
    pub(super) fn algebra(&mut self, algebra: Algebra) -> Result<Node> {
        let (linear, form) = match algebra.form {
            ast::Form::Number(value) => (false, Form::Number(value)),
            ast::Form::Leaf(leaf) if is(&leaf.whole.tokens, 0, "if") && self.is_algebra(&leaf) => {
                self.choice(&leaf)?
            }
            ast::Form::Leaf(leaf) => match parse::call(&leaf.whole.tokens) {
                Some((function, inner)) if self.is_algebra(&leaf) => {
                    self.extremum(function, &inner, algebra.extent)?
                }
                _ => self.resolve(leaf, algebra.extent)?,
            },
            ast::Form::Terms(terms) => fold_terms(self.each(terms)?),
            ast::Form::Product(factors) => {
                let factors = self.each(factors)?;
                self.refuse_nonlinear(&factors)?;
                fold_product(factors)
            }
            ast::Form::Sum(body, mut indices) => {
                let outer = self.scope.indices.len();
                let (valid, body) = (self.indices(&mut indices, false), self.algebra(*body));
                self.scope.indices.truncate(outer);
                let body = valid.and(body)?;
                (body.linear, Form::Sum(Box::new(body), indices))
            }
            ast::Form::Invalid(reported) => return Err(reported),
        };
        Ok(Node {
            extent: algebra.extent,
            linear,
            form,
        })
    }

    /// Checks every item, even after one has failed.
    fn each<T>(&mut self, items: Vec<(T, Algebra)>) -> Result<Vec<(T, Node)>> {
        let checked = items
            .into_iter()
            .map(|(tag, item)| Ok((tag, self.algebra(item)?)));
        checked.collect::<Vec<_>>().into_iter().collect()
    }

    /// Whether an `if` or a call has the model's names or a `sum` in it. Any other is wholly Rust.
    fn is_algebra(&self, leaf: &Leaf) -> bool {
        let is_rust = !matches!(leaf.whole.parsed, Some(Err(_)));
        !is_rust || self.first_of_ours(&leaf.whole).is_some()
    }

    fn choice(&mut self, leaf: &Leaf) -> Result<(bool, Form)> {
        let branches = parse::branches(&leaf.whole.tokens, self.errors)?;
        for condition in branches.iter().filter_map(|branch| branch.0.as_ref()) {
            self.rust(condition, Position::Condition)?;
        }
        let branches = self.each(branches)?;
        Ok((
            branches.iter().any(|(_, branch)| branch.linear),
            Form::Choice(branches),
        ))
    }

    fn resolve(&mut self, leaf: Box<Leaf>, extent: Extent) -> Result<(bool, Form)> {
        let get = as_get(&leaf.whole);
        let subscripted = get.as_ref().or(leaf.subscripted.as_ref());
        let base = subscripted.map_or(&leaf.whole, |leaf| &leaf.base);
        // `&profit` is a habit from the operator API.
        let borrowed = usize::from(is(&base.tokens, 0, "&"));
        let named = match &base.tokens[borrowed..] {
            // As in any other Rust, a name of the caller's that is only spelt alike stays theirs.
            _ if get.is_some() && self.first_of_ours(base).is_none() => None,
            [TokenTree::Ident(name)] => self.scope.meaning(name).map(|meaning| (name, meaning)),
            _ => None,
        };
        let Some((name, meaning)) = named else {
            self.leaf(&leaf, Position::Value)?;
            return Ok((false, Form::Rust(leaf)));
        };
        let shape = match &meaning {
            Meaning::Unknown(reported) => return Err(*reported),
            Meaning::Number(_) => None,
            Meaning::Variable(_, shape) | Meaning::Named(_, _, shape) => shape.as_deref(),
        };
        let mut key = self.member(name, shape, subscripted, extent)?;
        if let Some(key) = key.as_mut().filter(|_| get.is_some()) {
            (key.optional, key.on_grid) = (true, false);
            self.needs_loops.get_or_insert(extent);
        }
        match meaning {
            Meaning::Unknown(reported) => Err(reported),
            Meaning::Number(value) => Ok((false, Form::Number(value))),
            Meaning::Named(id, linear, _) => Ok((linear, Form::Named(id, key))),
            Meaning::Variable(id, _) => Ok((true, Form::Variable(id, key))),
        }
    }

    fn refuse_nonlinear(&mut self, factors: &[(Operator, Node)]) -> Result<()> {
        let mut first_linear: Option<Extent> = None;
        for (operator, factor) in factors {
            let (at, message, hint) = match (operator, factor.linear, first_linear) {
                (Operator::Over, true, _) => (
                    factor.extent,
                    "division by a variable is not linear",
                    "if the divisor is always positive, multiply both sides of the constraint by it",
                ),
                (Operator::Over, false, _) if factor.number() == Some(0.0) => (
                    factor.extent,
                    "division by zero",
                    "this divisor works out to 0",
                ),
                (Operator::Times, true, Some(first)) => (
                    first.to(factor.extent),
                    "a product of variables is not linear",
                    "one side of `*` must be a number",
                ),
                _ => {
                    first_linear = first_linear.or(factor.linear.then_some(factor.extent));
                    continue;
                }
            };
            return Err(self.errors.add(at, message, hint));
        }
        Ok(())
    }
}

/// Reads `name.get(key)` as `name[key]`.
fn as_get(leaf: &Fragment) -> Option<Subscripted> {
    let [
        name @ TokenTree::Ident(_),
        _,
        _,
        TokenTree::Group(arguments),
    ] = &leaf.tokens[..]
    else {
        return None;
    };
    let is_get = is(&leaf.tokens, 1, ".") && is(&leaf.tokens, 2, "get");
    (is_get && arguments.delimiter() == Delimiter::Parenthesis).then(|| Subscripted {
        base: Fragment::new(std::slice::from_ref(name)),
        brackets: arguments.span().into(),
        subscripts: parse::split_commas(&contents(arguments))
            .into_iter()
            .map(Fragment::new)
            .collect(),
    })
}

/// Folds the numbers at the start only: reordering would change the rounding.
fn fold<T: Copy>(
    mut items: Vec<(T, Node)>,
    (neutral, mut total): (T, f64),
    apply: impl Fn(T, f64, f64) -> f64,
    list: fn(Vec<(T, Node)>) -> Form,
) -> (bool, Form) {
    let mut count = 0;
    while let Some((tag, value)) = items
        .get(count)
        .and_then(|(tag, node)| Some((*tag, node.number()?)))
    {
        total = apply(tag, total, value);
        count += 1;
    }
    if count == items.len() {
        return (false, Form::Number(total));
    }
    if count > 0 {
        let extent = items[0].1.extent.to(items[count - 1].1.extent);
        let folded = Node {
            extent,
            linear: false,
            form: Form::Number(total),
        };
        items.splice(..count, [(neutral, folded)]);
    }
    (items.iter().any(|(_, node)| node.linear), list(items))
}

fn fold_terms(terms: Vec<(Sign, Node)>) -> (bool, Form) {
    let add = |sign: Sign, total, value| total + sign.apply(value);
    fold(terms, (Sign::Plus, 0.0), add, Form::Terms)
}

fn fold_product(factors: Vec<(Operator, Node)>) -> (bool, Form) {
    fold(
        factors,
        (Operator::Times, 1.0),
        Operator::apply,
        Form::Product,
    )
}
