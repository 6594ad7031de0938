//! Statements as code.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::algebra::{Emitter, is_bare, nest, zero};
use super::{
    blamed, borrowed, conditional, float, handle_type, keys, kind_of, local, location, placed, stem,
};
use crate::ast::{Body, Indices, Kind, Relation, Sense, Sign};
use crate::ir::{Form, Node, Statement};

impl Emitter {
    /// A statement of a fixed shape, whose first column or row is `start`.
    pub(super) fn slot_statement(&self, statement: &Statement, start: usize) -> TokenStream {
        let code = self.repeated(statement);
        if !(statement.body.is_variable() || statement.body.is_constraint()) {
            return code;
        }
        let start = Literal::usize_unsuffixed(start);
        quote!(__lp_out.seek(#start); #code)
    }

    /// A statement that adds to the arrays, and binds its handle.
    pub(super) fn loop_statement(&self, statement: &Statement) -> TokenStream {
        match (&statement.body, &statement.indices) {
            (Body::Let(value), Some(indices)) => self.expressions(statement, indices, value),
            (body, _) if body.is_variable() || body.is_constraint() => {
                let lines = self.lines(statement);
                let integers =
                    (statement.kind != Kind::Continuous).then(|| quote!(__lp_out.make_integer();));
                quote!(#lines #integers)
            }
            _ => self.repeated(statement),
        }
    }

    /// A `let` with indices.
    fn expressions(&self, statement: &Statement, indices: &Indices, value: &Node) -> TokenStream {
        let (handle, kind, name) = (local(statement.id), kind_of(statement.id), stem(statement));
        let (definition, gather) = (
            self.definition(statement, value),
            keys::gather(indices, &name),
        );
        let loops = self.loops(
            indices,
            &quote! {
                #definition
                __lp_kind.accumulate(#handle.1);
                __lp_members.push(#handle.0);
                #gather
            },
        );
        let (method, keys) = (
            placed("expressions", indices.extent.first),
            blamed(&quote!(__lp_keys), indices.extent),
        );
        quote! {
            let (#handle, #kind): (__lp::Family<_, __lp::Expression>, _) = {
                let (mut __lp_log, mut __lp_keys) = (__lp::KeyLog::default(), __lp::Gathered::new());
                let (mut __lp_members, mut __lp_kind) = (__lp::Gathered::new(), __lp::Value::new(0.0));
                #loops
                (__lp_out.#method(#name, &__lp_log, #keys, __lp_members), __lp_kind)
            };
        }
    }

    /// Binds the statement's local to the expression and `Value` of one `let`.
    fn definition(&self, statement: &Statement, node: &Node) -> TokenStream {
        let (handle, name, value) = (
            local(statement.id),
            stem(statement),
            self.value(node, Sign::Plus),
        );
        let shorten = (!self.has_slots && names_used(node) > 1)
            .then(|| quote!(let #handle = __lp_out.shorten(#handle);));
        quote!(let #handle = { let __lp_value = #value; __lp_out.define(#name, __lp_value) }; #shorten)
    }

    /// The columns of a `var`, or the rows of a constraint.
    fn lines(&self, statement: &Statement) -> TokenStream {
        let (handle, kind) = (local(statement.id), handle_type(statement));
        let (name, location) = (stem(statement), location(statement));
        let body = self.body(statement);
        match &statement.indices {
            None => quote! {
                let #handle = __lp_out.single::<__lp::#kind>(#name, #location);
                #body
            },
            Some(indices) if indices.is_grid() => {
                grid(statement, indices, &body, self.has_named_type)
            }
            Some(indices) if statement.name.is_none() => {
                let record = keys::record(indices);
                let loops = self.loops(indices, &quote!(#record #body));
                quote!({
                    let mut __lp_log = __lp::KeyLog::default();
                    #loops
                    __lp_out.logged::<__lp::#kind>(#name, __lp_log, #location);
                })
            }
            Some(indices) => {
                let gather = keys::gather(indices, &name);
                let loops = self.loops(indices, &quote!(#body #gather));
                let (method, keys) = (
                    placed("keyed", indices.extent.first),
                    blamed(&quote!(__lp_keys), indices.extent),
                );
                quote! {
                    let #handle: __lp::Family<_, __lp::#kind> = {
                        let (mut __lp_log, mut __lp_keys) = (__lp::KeyLog::default(), __lp::Gathered::new());
                        #loops
                        __lp_out.#method(#name, __lp_log, #keys, #location)
                    };
                }
            }
        }
    }

    fn repeated(&self, statement: &Statement) -> TokenStream {
        let body = self.body(statement);
        match &statement.indices {
            Some(indices) => self.loops(indices, &body),
            None => body,
        }
    }

    /// The code for one variable, row, objective or `let`.
    fn body(&self, statement: &Statement) -> TokenStream {
        let value = |node| self.value(node, Sign::Plus);
        let method = |name| placed(name, statement.extent.first);
        // Arguments that use the writer have to be evaluated before it is borrowed for the call.
        let finish =
            |value: TokenStream, call: TokenStream| quote!({ let __lp_value = #value; #call; });
        let column = |mut bounds: TokenStream| {
            if statement.kind == Kind::Binary {
                bounds = quote!(__lp::binary_bounds(#bounds));
            }
            finish(bounds, quote!(__lp_out.column(__lp_value.0, __lp_value.1)))
        };
        match &statement.body {
            Body::Variable { lower, upper } => {
                let lower = self.bound(lower.as_ref(), f64::NEG_INFINITY);
                let upper = self.bound(upper.as_ref(), f64::INFINITY);
                column(quote!((#lower, #upper)))
            }
            Body::Fixed(value) => column(self.fixed(value)),
            Body::Let(node) => self.definition(statement, node),
            Body::Objective(sense, objective) => {
                let sense = self::sense(*sense);
                let emitter = Self {
                    to_costs: !self.has_slots && is_bare(objective),
                    ..*self
                };
                let value = emitter.value(objective, Sign::Plus);
                let mutable = emitter.to_costs.then(|| quote!(mut));
                let call = finish(
                    value,
                    quote!(__lp_out.objective(#sense, __lp_costs, __lp_value)),
                );
                quote!({ let #mutable __lp_costs = __lp_out.costs(); #call })
            }
            Body::Compare(left, relation, right) => {
                let sides = |lowest: f64| {
                    (
                        self.side(left, Sign::Plus, lowest),
                        self.side(right, Sign::Minus, -lowest),
                    )
                };
                let (left, right) = match relation {
                    Relation::AtMost => sides(f64::NEG_INFINITY),
                    Relation::AtLeast => sides(f64::INFINITY),
                    Relation::Equal => (value(left), self.value(right, Sign::Minus)),
                };
                let relation = match relation {
                    Relation::AtMost => quote!(AtMost),
                    Relation::AtLeast => quote!(AtLeast),
                    Relation::Equal => quote!(Equal),
                };
                let row = if statement.is_target {
                    "open_row"
                } else {
                    "row"
                };
                let (row, sides) = (method(row), blamed(&quote!(__lp_value), statement.extent));
                finish(
                    quote!((#left, #right)),
                    quote!(__lp_out.#row(__lp::Relation::#relation, #sides)),
                )
            }
            Body::Between {
                first,
                middle,
                last,
                rising,
            } => {
                let (range, row) = (
                    method("range"),
                    blamed(&quote!(__lp_value.1), middle.extent),
                );
                let lowest = if *rising {
                    f64::NEG_INFINITY
                } else {
                    f64::INFINITY
                };
                let (first, last) = (
                    self.bound(Some(first), lowest),
                    self.bound(Some(last), -lowest),
                );
                let mut middle = value(middle);
                if statement.is_target {
                    let linear = zero(true);
                    middle = quote!(#linear.plus(#middle));
                }
                let (lower, upper) = if *rising {
                    (quote!(0), quote!(2))
                } else {
                    (quote!(2), quote!(0))
                };
                finish(
                    quote!((#first, #middle, #last)),
                    quote!(__lp_out.#range(__lp_value.#lower, #row, __lp_value.#upper)),
                )
            }
            Body::AddTo(target, terms) => {
                let terms = value(terms);
                let (add, target) = match &statement.target {
                    Some((id, None)) => (quote!(add_to_own), local(*id).into_token_stream()),
                    Some((id, Some(key))) => (quote!(add_to_own), self.member(*id, key)),
                    None => (
                        quote!(add_to),
                        self.with_leaf(target, |target| quote!(__lp::Target::constraint(#target))),
                    ),
                };
                finish(
                    quote!((#target, #terms)),
                    quote!(__lp_out.#add(__lp_value.0, __lp_value.1)),
                )
            }
            Body::AddToObjective(terms) => {
                finish(value(terms), quote!(__lp_out.add_to_objective(__lp_value)))
            }
            Body::Unreadable(_) => unreachable!("checking drops it"),
        }
    }
}

/// A family over integer ranges, which needs no stored keys.
fn grid(
    statement: &Statement,
    indices: &Indices,
    body: &TokenStream,
    has_named_type: bool,
) -> TokenStream {
    let (handle, kind) = (local(statement.id), handle_type(statement));
    let (name, location) = (stem(statement), location(statement));
    let grid = format_ident!("{handle}_grid");
    let ranges: Vec<_> = (0..indices.clauses.len())
        .map(|axis| format_ident!("__lp_range{axis}"))
        .collect();
    let sets = indices.clauses.iter().map(|clause| &clause.set);
    let axes = ranges.iter().zip(&indices.clauses).map(|(range, clause)| {
        let range = borrowed(range, clause.set.extent());
        quote!(__lp::IntegerRange::axis(#range))
    });
    let count = ranges.len();
    let members = match literal_bounds(statement) {
        Some([lower, upper]) => quote!(__lp_out.fill(&#grid, #lower, #upper);),
        None => {
            let loops = nest(
                indices,
                ranges.iter().map(|range| quote!(#range.clone())).collect(),
                body,
            );
            quote!(if #grid.has_members() { #loops })
        }
    };
    let example = ranges.iter().map(|range| {
        let first = quote!(__lp::IntegerRange::first(&#range));
        if has_named_type {
            quote!(__lp_out.position(#name, &#first))
        } else {
            first
        }
    });
    let family = statement
        .name
        .is_some()
        .then(|| quote!(let #handle = #grid.family((#(#example),*));));
    quote! {
        #(let #ranges = #sets;)*
        let #grid = __lp_out.grid::<__lp::#kind, #count>(#name, [#(#axes),*], #location);
        #members #family
    }
}

fn literal_bounds(statement: &Statement) -> Option<[TokenStream; 2]> {
    let Body::Variable { lower, upper } = &statement.body else {
        return None;
    };
    let or = |bound: &Option<Node>, missing| bound.as_ref().map_or(Some(missing), Node::number);
    let bounds = (or(lower, f64::NEG_INFINITY)?, or(upper, f64::INFINITY)?);
    Some(<[f64; 2]>::from(statement.kind.narrow(bounds)).map(float))
}

/// How many times algebra may use a `let`, counting a sum as twice.
fn names_used(node: &Node) -> usize {
    match &node.form {
        Form::Named(..) => 1,
        Form::Terms(terms) => terms.iter().map(|(_, term)| names_used(term)).sum(),
        Form::Product(factors) => factors.iter().map(|(_, factor)| names_used(factor)).sum(),
        Form::Choice(branches) => branches.iter().map(|(_, branch)| names_used(branch)).sum(),
        Form::Sum(body, _) => 2 * names_used(body).min(1),
        Form::Number(_) | Form::Rust(_) | Form::Variable(..) | Form::Extremum(..) => 0,
    }
}

pub(super) fn sense(sense: Sense) -> TokenStream {
    match sense {
        Sense::Minimize => quote!(__lp::Sense::Minimize),
        Sense::Maximize => quote!(__lp::Sense::Maximize),
    }
}

/// The value of a statement's field, once it has run.
pub(super) fn finished_handle(statement: &Statement) -> TokenStream {
    let handle = local(statement.id);
    match statement.body {
        _ if !statement.branches.is_empty() => conditional::optional(statement).into_token_stream(),
        Body::Let(_) if statement.indices.is_none() => quote!(#handle.0),
        _ => quote!(#handle),
    }
}
