//! The static data of a model with a fixed shape, and the handles into it.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::statement::{finished_handle, sense};
use super::{float, handle_type, location, stem};
use crate::ast::{Body, Sense};
use crate::ir::{Model, Statement};
use crate::lower::{Constant, Integer, Layout, Placement};

/// The arrays as a `static`, and the type `__LpData` that stands for them.
pub(super) fn data(model: &Model, layout: &Layout, identity: u32) -> TokenStream {
    let floats = |values: &mut dyn Iterator<Item = f64>| {
        let values = values.map(float);
        quote!(&[#(#values),*])
    };
    let [costs, values] =
        [&layout.costs, &layout.values].map(|values| floats(&mut values.iter().copied()));
    let [[column_lower, column_upper], [row_lower, row_upper]] = [&layout.columns, &layout.rows]
        .map(|bounds| {
            [
                floats(&mut bounds.iter().map(|bounds| bounds.0)),
                floats(&mut bounds.iter().map(|bounds| bounds.1)),
            ]
        });
    let [starts, indices] = [&layout.starts, &layout.indices]
        .map(|values| values.iter().copied().map(Literal::u32_unsuffixed));
    let [column_names, row_names] = [Body::is_variable, Body::is_constraint].map(|wanted| {
        let placed = model.statements.iter().zip(&layout.placements);
        placed
            .filter(move |(statement, _)| wanted(&statement.body))
            .map(|(statement, placement)| block(statement, placement))
    });
    let integers = &layout.integers;
    let (sense, constant) = (
        sense(layout.sense.unwrap_or(Sense::Minimize)),
        float(layout.constant),
    );
    quote! {
        static __LP_ARRAYS: __lp::Arrays = __lp::Arrays {
            identity: #identity,
            sense: #sense,
            constant: #constant,
            costs: #costs,
            column_lower: #column_lower,
            column_upper: #column_upper,
            integers: &[#(#integers),*],
            row_lower: #row_lower,
            row_upper: #row_upper,
            starts: &[#(#starts),*],
            indices: &[#(#indices),*],
            values: #values,
            column_names: &[#(#column_names),*],
            row_names: &[#(#row_names),*],
        };
        struct __LpData;
        impl __lp::Literal<__lp::Arrays> for __LpData {
            const DATA: &'static __lp::Arrays = &__LP_ARRAYS;
        }
    }
}

fn block(statement: &Statement, placement: &Placement) -> TokenStream {
    let (start, name, location) = (
        Literal::usize_unsuffixed(placement.start),
        stem(statement),
        location(statement),
    );
    if statement.indices.is_none() {
        return quote!(__lp::Block::single(#start, #name, #location));
    }
    let keys = placement.keys.iter().filter_map(Constant::key_text);
    quote!(__lp::Block::family(#start, #name, &[#(#keys),*], #location))
}

/// `variable` or `constraint`.
fn maker(statement: &Statement) -> Ident {
    format_ident!("{}", handle_type(statement).to_string().to_lowercase())
}

/// A handle that is a constant, and that the compiler can see owns nothing.
pub(super) fn constant_handle(
    statement: &Statement,
    placement: &Placement,
    identity: u32,
) -> TokenStream {
    if let Body::Let(_) = statement.body {
        let terms = placement.value.terms.iter().map(|&(column, coefficient)| {
            let (column, coefficient) = (Literal::u32_unsuffixed(column), float(coefficient));
            quote!((__lp::variable(#identity, #column), #coefficient))
        });
        let constant = float(placement.value.constant);
        return quote!({
            struct __LpTerms;
            impl __lp::Literal<__lp::LiteralExpression> for __LpTerms {
                const DATA: &'static __lp::LiteralExpression = &(&[#(#terms),*], #constant);
            }
            __lp::Constant::<__LpTerms>::EXPRESSION
        });
    }
    let (one, start) = (maker(statement), Literal::usize_unsuffixed(placement.start));
    let first = quote!(__lp::#one(#identity, #start));
    if statement.indices.is_none() {
        return first;
    }
    let (many, len) = (format_ident!("{one}s"), placement.keys.len());
    let (run, formula) = (run(statement, placement, &first), formula(placement));
    let handles = quote!(const { &__lp::#many::<#len>(#identity, #start) });
    quote!(__lp::Family { __members: __lp::Members::Literal(#run, #formula, #handles) })
}

/// A handle into a model that got its identity at run time.
pub(super) fn fresh_handle(statement: &Statement, placement: &Placement) -> TokenStream {
    if let Body::Let(_) = statement.body {
        return finished_handle(statement);
    }
    let (one, start) = (maker(statement), Literal::usize_unsuffixed(placement.start));
    let first = quote!(__lp_handles.#one(#start));
    if statement.indices.is_none() {
        return first;
    }
    let (run, formula) = (run(statement, placement, &first), formula(placement));
    quote!(#run.family(#formula))
}

fn run(statement: &Statement, placement: &Placement, first: &TokenStream) -> TokenStream {
    let (name, len) = (stem(statement), placement.keys.len());
    quote!(__lp::Run { name: #name, first: #first, len: #len })
}

fn formula(placement: &Placement) -> TokenStream {
    if placement.axes.is_empty() {
        let keys = placement.keys.iter().map(key);
        return quote!(__lp::Formula::list(|_, __lp_position| (&[#(#keys),*])[__lp_position]));
    }
    let axes = placement.axes.iter().map(|&(first, len)| {
        let start = integer(Integer {
            suffix: "",
            ..first
        });
        quote!(__lp::Axis { start: #start, len: #len })
    });
    let example = placement.axes.iter().map(|&(first, _)| integer(first));
    quote!(__lp::Formula::grid(&[#(#axes),*], (#(#example),*)))
}

fn integer(Integer { value, suffix }: Integer) -> TokenStream {
    let magnitude = syn::LitInt::new(
        &format!("{}{suffix}", value.unsigned_abs()),
        Span::call_site(),
    );
    if value < 0 {
        quote!(-#magnitude)
    } else {
        quote!(#magnitude)
    }
}

fn key(key: &Constant) -> TokenStream {
    match key {
        Constant::Integer(value) => integer(*value),
        Constant::Bool(value) => quote!(#value),
        Constant::Char(value) => quote!(#value),
        Constant::Text(value) => quote!(#value),
        Constant::Tuple(parts) => {
            let parts = parts.iter().map(self::key);
            quote!((#(#parts,)*))
        }
        Constant::Float(_) | Constant::List(_) | Constant::Range(..) => {
            unreachable!("these are not keys")
        }
    }
}

/// The type of a family's keys, where inference cannot be left to choose.
pub(super) fn key_type(placement: &Placement) -> TokenStream {
    if placement.axes.is_empty() {
        return common_type(&placement.keys.iter().collect::<Vec<_>>());
    }
    let axes = placement
        .axes
        .iter()
        .map(|&(first, _)| common_type(&[&Constant::Integer(first)]));
    quote!((#(#axes),*))
}

/// An integer with no suffix is a `usize`, unless one of them is negative.
fn common_type(keys: &[&Constant]) -> TokenStream {
    let name = match keys.first() {
        Some(Constant::Tuple(parts)) => {
            let parts = (0..parts.len()).map(|place| {
                let column = keys.iter().filter_map(|key| match key {
                    Constant::Tuple(parts) => parts.get(place),
                    _ => None,
                });
                common_type(&column.collect::<Vec<_>>())
            });
            return quote!((#(#parts,)*));
        }
        Some(Constant::Text(_)) => return quote!(&'static ::core::primitive::str),
        Some(Constant::Bool(_)) => "bool",
        Some(Constant::Char(_)) => "char",
        _ => {
            let integers = keys.iter().filter_map(|key| match key {
                Constant::Integer(integer) => Some(integer),
                _ => None,
            });
            let suffix = integers
                .clone()
                .map(|integer| integer.suffix)
                .find(|suffix| !suffix.is_empty());
            suffix.unwrap_or(if integers.clone().any(|integer| integer.value < 0) {
                "i32"
            } else {
                "usize"
            })
        }
    };
    let name = format_ident!("{name}");
    quote!(::core::primitive::#name)
}
