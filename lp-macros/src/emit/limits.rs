//! Bounds and the sides of inequalities, where a Rust value that is `None` sets no limit.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::algebra::{Emitter, Role};
use super::{float, placed};
use crate::ast::{Leaf, Sign};
use crate::fragment::generated;
use crate::ir::{Form, Node};

/// A lone Rust value and its sign. Only that can be an `Option` that stands for no limit.
fn lone_value(node: &Node) -> Option<(Sign, &Leaf)> {
    match &node.form {
        Form::Rust(leaf) => Some((Sign::Plus, leaf)),
        Form::Terms(terms) if terms.len() == 1 => {
            lone_value(&terms[0].1).map(|(sign, leaf)| (sign.times(terms[0].0), leaf))
        }
        _ => None,
    }
}

impl Emitter {
    /// An `Option<f64>` expression for a lone Rust value.
    fn optional_bound(&self, node: &Node) -> Option<TokenStream> {
        let (sign, leaf) = lone_value(node)?;
        let (at, sign) = (leaf.whole.extent().first, float(sign.apply(1.0)));
        let name = placed("OptionalBound", at);
        Some(self.with_number(
            leaf,
            |value| quote_spanned!(generated(at)=> __lp::#name::times(#value, #sign)),
        ))
    }

    /// An `f64` expression for a bound, which is `missing` if there is none.
    pub(super) fn bound(&self, node: Option<&Node>, missing: f64) -> TokenStream {
        let missing = float(missing);
        let Some(node) = node else {
            return missing;
        };
        match self.optional_bound(node) {
            Some(bound) => quote!(#bound.unwrap_or(#missing)),
            None => self.number(node, Role::Bound),
        }
    }

    /// An `(f64, f64)` expression for the bounds of `var x == node`.
    pub(super) fn fixed(&self, node: &Node) -> TokenStream {
        let value = self.optional_bound(node).unwrap_or_else(|| {
            let number = self.number(node, Role::Bound);
            quote!(::core::option::Option::Some(#number))
        });
        quote!(__lp::fixed_bounds(#value))
    }

    /// [`Emitter::value`] for a side of an inequality, which is `missing` if it is a missing number.
    pub(super) fn side(&self, node: &Node, sign: Sign, missing: f64) -> TokenStream {
        let Some((own, leaf)) = lone_value(node) else {
            return self.value(node, sign);
        };
        let (unit, missing) = (
            float(sign.times(own).apply(1.0)),
            float(sign.apply(missing)),
        );
        let method = placed("side", leaf.whole.extent().first);
        self.with_leaf(
            leaf,
            |value| quote!(__lp_out.#method(#value, #unit, #missing)),
        )
    }
}
