//! Subscripts, where a missing key must become a mistake in the model and not a panic.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprBinary, ExprLit, Lit};

use super::algebra::Emitter;
use super::keys::recorder;
use super::{borrowed, kind_of, local, placed};
use crate::ast::{Leaf, Subscripted};
use crate::errors::Extent;
use crate::fragment::{Fragment, generated, ungrouped};
use crate::ir::Key;

impl Emitter {
    /// The handle of one of this block's variables or constraints, or the expression of a `let`.
    pub(super) fn member(&self, id: usize, key: &Key) -> TokenStream {
        let family = local(id);
        if key.on_grid {
            let grid = format_ident!("{family}_grid");
            let coordinates = key.parts.iter().map(|(part, _)| wide(part));
            return quote!(__lp_out.cell(&#grid, [#(#coordinates),*]));
        }
        let parts = key
            .parts
            .iter()
            .map(|(part, is_integer)| match part.expr() {
                Some(Expr::Binary(_)) if *is_integer => borrowed(wide(part), part.extent()),
                Some(Expr::Binary(step)) if is_step_back(step) => {
                    let (from, by) = (&step.left, &step.right);
                    borrowed(quote!(__lp::Probe(#from).widened() - #by), part.extent())
                }
                _ => peeled(part),
            });
        let lookup = if key.optional {
            Lookup::Optional
        } else {
            Lookup::Own
        };
        find(&quote!(&#family), parts.collect(), key.brackets, lookup)
    }

    /// A member of a `let` with indices, as the pair that a `let` without them is.
    pub(super) fn named_member(&self, id: usize, key: &Key) -> TokenStream {
        let (kind, member) = (kind_of(id), self.member(id, key));
        quote!(#kind.with(#member))
    }

    /// Gives `using` a reference to a Rust value that has to be a number.
    pub(super) fn with_number(
        &self,
        leaf: &Leaf,
        using: impl Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let extent = leaf.whole.extent();
        let Some(Subscripted {
            base,
            brackets,
            subscripts,
        }) = leaf
            .subscripted
            .as_ref()
            .filter(|leaf| leaf.subscripts.len() > 1)
        else {
            return using(borrowed(&leaf.whole, extent));
        };
        let base = borrowed(base, base.extent());
        let family = quote_spanned!(generated(extent.first)=> __lp::AsFamily::as_family(#base));
        let member = find(
            &family,
            subscripts.iter().map(peeled).collect(),
            *brackets,
            Lookup::Outside,
        );
        let used = using(borrowed(quote!(__lp_member), extent));
        quote!(({ let __lp_member = #member; #used }))
    }

    /// Gives `using` a reference to a Rust value that may be the member of a family.
    pub(super) fn with_leaf(
        &self,
        leaf: &Leaf,
        using: impl Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let subscripted = leaf
            .subscripted
            .as_ref()
            .filter(|leaf| self.grows && leaf.subscripts.len() == 1);
        let Some(Subscripted {
            base, subscripts, ..
        }) = subscripted
        else {
            return self.with_number(leaf, using);
        };
        let (base, subscript) = (borrowed(base, base.extent()), &subscripts[0]);
        let (extent, recorder) = (leaf.whole.extent(), recorder(&quote!(__lp_key)));
        let key = placed("__lp_key", subscript.extent().first);
        let view = placed("__lp_view", extent.first);
        let used = using(borrowed(
            quote_spanned!(generated(extent.last)=> #view[#key]),
            extent,
        ));
        quote!((match (#base, #subscript) {
            (__lp_base, __lp_key) => {
                let __lp_view = __lp::Probe(__lp_base).peel().peel().view(#recorder);
                let __lp_result = #used;
                __lp_out.check(&__lp_view);
                __lp_result
            }
        }))
    }
}

#[derive(Clone, Copy)]
enum Lookup {
    /// In a family of this block.
    Own,
    /// The same, where a missing key gives nothing and is no mistake.
    Optional,
    /// In a Rust value.
    Outside,
}

/// Looks references to the parts of a key up in a family. `match` keeps their temporaries alive.
fn find(
    family: &TokenStream,
    parts: Vec<TokenStream>,
    brackets: Extent,
    lookup: Lookup,
) -> TokenStream {
    let span = generated(brackets.first);
    let names: Vec<Ident> = (0..parts.len())
        .map(|place| placed(&format!("__lp_part{place}"), span))
        .collect();
    let recorders = names.iter().map(|name| recorder(&name.to_token_stream()));
    let key = quote_spanned!(span=> (#(#names),*));
    let member = match lookup {
        // Unlike a method, this needs no type for the family, and so adds no error to a misspelling.
        Lookup::Outside => quote_spanned!(span=> __lp::Parts::member(&#key, __lp_family)),
        _ => quote_spanned!(span=> __lp_family.get(#key)),
    };
    let found = match lookup {
        Lookup::Optional => quote!(__lp::or_nothing(#member)),
        _ => quote!(__lp_out.found(__lp_family, #member, |__lp_log| {
            #(#recorders(&#names, __lp_log);)*
        })),
    };
    quote!(match (#family, #(#parts),*) { (__lp_family, #(#names),*) => #found, })
}

/// Whether this is a name less a plain integer, as `t - 1` is. Over any set of integers that is
/// worked out in `i128`, as [`wide`] does for a range.
fn is_step_back(step: &ExprBinary) -> bool {
    let is_plain = matches!(&*step.right, Expr::Lit(ExprLit { lit: Lit::Int(by), .. }) if by.suffix().is_empty());
    matches!((&*step.left, step.op), (Expr::Path(_), BinOp::Sub(_))) && is_plain
}

/// A single reference to a subscript, however many it came with.
fn peeled(subscript: &Fragment) -> TokenStream {
    let reference = borrowed(subscript, subscript.extent());
    quote!(__lp::Probe(#reference).peel().peel().0)
}

/// An integer subscript as an `i128`. Its outer sums are taken in that type, so that `stock[t - 1]`
/// at an unsigned zero is a missing key and not an overflow.
fn wide(subscript: &Fragment) -> TokenStream {
    fn convert(value: impl ToTokens, extent: Extent) -> TokenStream {
        let reference = borrowed(value, extent);
        quote_spanned!(generated(extent.first)=> __lp::Integer::wide(#reference))
    }

    fn sum(expr: &Expr) -> Option<TokenStream> {
        let Expr::Binary(binary) = ungrouped(expr) else {
            return None;
        };
        let side = |side: &Expr| sum(side).unwrap_or_else(|| convert(side, side.span().into()));
        let operator = match binary.op {
            BinOp::Add(_) => quote!(+),
            BinOp::Sub(_) => quote!(-),
            _ => return None,
        };
        let (left, right) = (side(&binary.left), side(&binary.right));
        Some(quote!((#left #operator #right)))
    }

    subscript
        .expr()
        .and_then(sum)
        .unwrap_or_else(|| convert(subscript, subscript.extent()))
}
