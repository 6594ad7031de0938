//! Algebra as code that appends terms to the writer, `__lp_out`.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;

use super::{blamed, borrowed, float, local, placed};
use crate::ast::{Indices, Operator, Sign};
use crate::fragment::{Fragment, generated, is};
use crate::ir::{Form, Node};

#[derive(Clone, Copy, Default)]
pub(super) struct Emitter {
    /// Whether the place of each term is already known, so that only coefficients are written.
    pub(super) has_slots: bool,
    /// Whether the model exists already, so that a Rust value may be one of its families.
    pub(super) grows: bool,
    /// Whether the keys of a grid have to be `usize`.
    pub(super) has_named_type: bool,
    /// Whether terms go straight to `__lp_costs`.
    pub(super) to_costs: bool,
}

/// A place where only a number will do. Each has its own message for any other type.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Factor,
    Divisor,
    Bound,
}

impl Emitter {
    /// An expression that appends the terms of `sign × node` and gives its constant as a `Value`.
    pub(super) fn value(&self, node: &Node, sign: Sign) -> TokenStream {
        if let Some(terms) = self.bare(node, sign) {
            return quote!({ #terms __lp::Value::<__lp::Linear>::new(0.0) });
        }
        let unit = float(sign.apply(1.0));
        match &node.form {
            Form::Number(value) => {
                let value = float(sign.apply(*value));
                quote!(__lp::Value::<__lp::Numeric>::new(#value))
            }
            Form::Rust(leaf) => self.with_leaf(leaf, |value| {
                let method = placed("operand", node.extent.first);
                quote!(__lp_out.#method(#value, #unit))
            }),
            Form::Named(id, None) => {
                let named = local(*id);
                quote!(__lp_out.named(&#named, #unit))
            }
            Form::Named(id, Some(key)) => {
                let named = self.named_member(*id, key);
                quote!({ let __lp_named = #named; __lp_out.named(&__lp_named, #unit) })
            }
            Form::Extremum(function, arguments, indices) => {
                self.extremum(node, *function, arguments, indices.as_ref(), sign)
            }
            Form::Terms(terms) => self.terms(terms, sign, node.linear),
            Form::Product(factors) => self.product(factors, sign),
            Form::Sum(body, indices) => {
                let body = self.value(body, sign);
                let loops = self.loops(indices, &quote!(__lp_total.accumulate(#body);));
                quote!({ let mut __lp_total = __lp::Value::new(0.0); #loops __lp_total })
            }
            Form::Choice(branches) => {
                let zero = zero(node.linear);
                choice(branches, &zero, |branch| {
                    let value = self.value(branch, sign);
                    quote!(#zero.plus(#value))
                })
            }
            Form::Variable(..) => unreachable!("a variable is bare"),
        }
    }

    /// Statements that append the terms of `sign × node`, if it is only multiples of variables.
    fn bare(&self, node: &Node, sign: Sign) -> Option<TokenStream> {
        if !is_bare(node) {
            return None;
        }
        Some(match &node.form {
            Form::Terms(terms) => terms
                .iter()
                .filter_map(|(own, term)| self.bare(term, sign.times(*own)))
                .collect(),
            Form::Sum(body, indices) => self.loops(indices, &self.bare(body, sign)?),
            Form::Product(factors) => {
                let (variables, numbers): (Vec<_>, Vec<_>) =
                    factors.iter().partition(|(_, factor)| factor.linear);
                self.term(&variables[0].1, &self.chain(numbers, sign, Role::Factor))
            }
            _ => self.term(node, &float(sign.apply(1.0))),
        })
    }

    fn term(&self, variable: &Node, coefficient: &TokenStream) -> TokenStream {
        let sink = if self.to_costs {
            quote!(__lp_costs)
        } else {
            quote!(__lp_out)
        };
        let append = |coefficient: &TokenStream| match &variable.form {
            Form::Variable(id, None) if !self.has_slots => {
                let variable = local(*id);
                quote!(#sink.term(#variable, #coefficient);)
            }
            _ => quote!(__lp_out.put(#coefficient);),
        };
        match &variable.form {
            Form::Variable(id, Some(key)) if !self.has_slots => {
                let member = self.member(*id, key);
                quote!({
                    let (__lp_coefficient, __lp_variable) = (#coefficient, #member);
                    #sink.term(__lp_variable, __lp_coefficient);
                })
            }
            // A lookup uses the writer, so it has to end before the writer is borrowed for the call.
            _ if uses_writer(coefficient) => {
                let append = append(&quote!(__lp_coefficient));
                quote!({ let __lp_coefficient = #coefficient; #append })
            }
            _ => append(coefficient),
        }
    }

    fn terms(&self, terms: &[(Sign, Node)], sign: Sign, linear: bool) -> TokenStream {
        let steps = terms.iter().map(|(own, term)| {
            self.bare(term, sign.times(*own)).unwrap_or_else(|| {
                let value = self.value(term, sign.times(*own));
                quote!(let __lp_value = __lp_value.plus(#value);)
            })
        });
        let zero = zero(linear);
        quote!({ let __lp_value = #zero; #(#steps)* __lp_value })
    }

    fn product(&self, factors: &[(Operator, Node)], sign: Sign) -> TokenStream {
        // Beside a known variable every other factor must be a number. Without one, types decide.
        let linear = factors.iter().position(|(_, factor)| factor.linear);
        let (before, rest) = factors.split_at(linear.unwrap_or(0));
        let first = self.value(&rest[0].1, sign);
        let (before, scale) = if before.is_empty() {
            Default::default()
        } else {
            let factor = self.chain(before, Sign::Plus, Role::Factor);
            let scale =
                quote!(let __lp_value = __lp_out.scale(__lp_mark, __lp_value, __lp_factor););
            (quote!(let __lp_factor = #factor;), scale)
        };
        let steps = rest[1..].iter().map(|(operator, factor)| {
            let (method, argument) = match operator {
                Operator::Over => ("divide", self.number(factor, Role::Divisor)),
                Operator::Times if linear.is_some() => ("scale", self.number(factor, Role::Factor)),
                Operator::Times => ("multiply", self.value(factor, Sign::Plus)),
            };
            let (method, by) = (
                placed(method, factor.extent.first),
                blamed(&quote!(__lp_factor), factor.extent),
            );
            quote! {
                let __lp_factor = #argument;
                let __lp_value = __lp_out.#method(__lp_mark, __lp_value, #by);
            }
        });
        quote!({
            #before
            let __lp_mark = __lp_out.mark();
            let __lp_value = #first;
            #scale #(#steps)* __lp_value
        })
    }

    /// An `f64` expression for algebra that has no variable of this model.
    pub(super) fn number(&self, node: &Node, role: Role) -> TokenStream {
        let convert = |value| {
            let name = match role {
                Role::Factor => "Factor",
                Role::Divisor => "Divisor",
                Role::Bound => "Bound",
            };
            let name = placed(name, node.extent.first);
            quote_spanned!(generated(node.extent.first)=> __lp::#name::number(#value))
        };
        match &node.form {
            Form::Number(value) => float(*value),
            Form::Rust(leaf) => self.with_number(leaf, convert),
            Form::Named(id, key) => {
                let named = key.as_ref().map_or_else(
                    || local(*id).into_token_stream(),
                    |key| self.named_member(*id, key),
                );
                convert(borrowed(quote!(#named.1), node.extent))
            }
            Form::Extremum(function, arguments, indices) => {
                self.extremum_of_numbers(*function, arguments, indices.as_ref(), role)
            }
            Form::Terms(terms) => {
                let terms =
                    terms
                        .iter()
                        .map(|(sign, term)| match (sign, self.number(term, role)) {
                            (Sign::Plus, term) => quote!(+ #term),
                            (Sign::Minus, term) => quote!(- #term),
                        });
                quote!((0.0 #(#terms)*))
            }
            Form::Product(factors) => self.chain(factors, Sign::Plus, role),
            Form::Sum(body, indices) => {
                let body = self.number(body, role);
                let loops = self.loops(indices, &quote!(__lp_total += #body;));
                quote!(({ let mut __lp_total = 0.0; #loops __lp_total }))
            }
            Form::Choice(branches) => {
                choice(branches, &float(0.0), |branch| self.number(branch, role))
            }
            Form::Variable(..) => unreachable!("a number has no variable"),
        }
    }

    /// `sign` times a product of numbers, as an `f64` expression.
    fn chain<'a>(
        &self,
        factors: impl IntoIterator<Item = &'a (Operator, Node)>,
        sign: Sign,
        role: Role,
    ) -> TokenStream {
        let mut factors = factors.into_iter().peekable();
        let first = match factors.next_if(|(operator, _)| *operator == Operator::Times) {
            None => float(sign.apply(1.0)),
            Some((_, first)) => match (first.number(), sign, self.number(first, role)) {
                (Some(value), ..) => float(sign.apply(value)),
                (None, Sign::Plus, first) => first,
                (None, Sign::Minus, first) => quote!(-#first),
            },
        };
        if factors.peek().is_none() {
            return first;
        }
        let rest = factors.map(|(operator, factor)| match operator {
            Operator::Times => (quote!(*), self.number(factor, role)),
            Operator::Over => (quote!(/), self.number(factor, Role::Divisor)),
        });
        let rest = rest.map(|(operator, factor)| quote!(#operator #factor));
        quote!((#first #(#rest)*))
    }

    /// `body` inside a `for` for each index.
    pub(super) fn loops(&self, indices: &Indices, body: &TokenStream) -> TokenStream {
        let sets = indices.clauses.iter().map(|clause| {
            let set = &clause.set;
            let keys = clause
                .family
                .map(local)
                .map(|family| quote!(#family.keys()));
            keys.unwrap_or_else(|| reusable(set))
        });
        nest(indices, sets.collect(), body)
    }
}

fn uses_writer(code: &TokenStream) -> bool {
    code.clone().into_iter().any(|token| match token {
        TokenTree::Group(group) => uses_writer(&group.stream()),
        TokenTree::Ident(name) => name == "__lp_out",
        _ => false,
    })
}

/// A set for `for` to consume. A name or field that holds a range is cloned, and any other moved.
///
/// Only the compiler knows which it is. For a range, `moved` returns `!`, so that the move after it
/// is unreachable and does not count.
fn reusable(set: &Fragment) -> TokenStream {
    fn is_place(expr: &Expr) -> bool {
        match expr {
            Expr::Path(_) => true,
            Expr::Field(field) => is_place(&field.base),
            _ => false,
        }
    }

    let span = generated(set.extent().first);
    if !set.expr().is_some_and(is_place) {
        return quote_spanned!(span=> (#set));
    }
    quote_spanned!(span=> ({
        #[allow(unreachable_code, clippy::diverging_sub_expression)]
        let __lp_set = match __lp::Probe(&#set).replica() {
            ::core::option::Option::Some(__lp_set) => __lp_set,
            ::core::option::Option::None => { __lp::Probe(&#set).moved(); #set }
        };
        __lp_set
    }))
}

/// The start of a `Value`, whose type says whether it has variables of this model.
pub(super) fn zero(linear: bool) -> TokenStream {
    let kind = if linear {
        quote!(Linear)
    } else {
        quote!(Numeric)
    };
    quote!(__lp::Value::<__lp::#kind>::new(0.0))
}

/// `if condition`.
pub(super) fn test(condition: &Fragment) -> TokenStream {
    if (0..condition.tokens.len()).any(|at| is(&condition.tokens, at, "let")) {
        quote!(if #condition)
    } else {
        quote!(if (#condition))
    }
}

/// An `if` over the `code` of each branch, which gives `zero` if it has no `else`.
fn choice(
    branches: &[(Option<Fragment>, Node)],
    zero: &TokenStream,
    code: impl Fn(&Node) -> TokenStream,
) -> TokenStream {
    let (mut tested, mut last) = (TokenStream::new(), zero.clone());
    for (condition, branch) in branches {
        let code = code(branch);
        match condition.as_ref().map(test) {
            Some(test) => tested.extend(quote!(#test { #code } else)),
            None => last = code,
        }
    }
    quote!((#tested { #last }))
}

/// `body` inside a `for` over each of `sets`.
pub(super) fn nest(indices: &Indices, sets: Vec<TokenStream>, body: &TokenStream) -> TokenStream {
    let clauses = indices.clauses.iter().zip(sets).rev();
    clauses.fold(body.clone(), |body, (clause, set)| {
        let (pattern, bindings) = (&clause.pattern, &clause.bindings);
        let body = match clause.filter.as_ref().map(test) {
            Some(test) => quote!(#test { #body }),
            None => body,
        };
        // An index names a key even where the emitted code has no use for it.
        quote!(for #pattern in #set { #(let _ = &#bindings;)* #body })
    })
}

/// Whether algebra is only multiples of variables, so that each term is final when it is written.
pub(super) fn is_bare(node: &Node) -> bool {
    match &node.form {
        Form::Variable(..) => true,
        Form::Terms(terms) => terms.iter().all(|(_, term)| is_bare(term)),
        Form::Product(factors) => factors
            .iter()
            .any(|(_, factor)| matches!(factor.form, Form::Variable(..))),
        Form::Sum(body, _) => is_bare(body),
        Form::Number(_)
        | Form::Rust(_)
        | Form::Named(..)
        | Form::Choice(_)
        | Form::Extremum(..) => false,
    }
}
