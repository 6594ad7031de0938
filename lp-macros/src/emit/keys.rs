//! The keys of a family that is made by loops.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::{blamed, borrowed, placed};
use crate::ast::{Indices, KeyType};
use crate::fragment::generated;
use crate::ir::Statement;

/// The best function that records a value of the type of `place`.
pub(super) fn recorder(place: &TokenStream) -> TokenStream {
    quote!((&&&&__lp::Probe(&#place)).recorder())
}

/// Records the current indices in `__lp_log`, for messages.
pub(super) fn record(indices: &Indices) -> TokenStream {
    if indices.key.is_empty() {
        return record_each(indices.bindings().map(ToTokens::to_token_stream));
    }
    chosen(indices, "").0
}

/// Code that works out and records the key before `for`, and the key itself.
fn chosen(indices: &Indices, name: &str) -> (TokenStream, TokenStream) {
    let parts: Vec<_> = (0..indices.key.len())
        .map(|place| format_ident!("__lp_part{place}"))
        .collect();
    let values = indices.key.iter().map(|part| {
        let extent = part.value.extent();
        let reference = borrowed(&part.value, extent);
        let owned = quote!(__lp::Probe(#reference).owned().owned().owned().0);
        match &part.key_type {
            KeyType::Inferred => owned,
            KeyType::Position => {
                let method = placed("position", extent.first);
                quote!(__lp_out.#method(#name, #reference))
            }
            KeyType::Given(written) => {
                let owned = blamed(&owned, extent);
                quote_spanned!(generated(extent.first)=> __lp::KeyOf::<#written>::key(#owned))
            }
        }
    });
    let record = record_each(parts.iter().map(ToTokens::to_token_stream));
    (
        quote!(#(let #parts = #values;)* #record),
        quote!((#(#parts),*)),
    )
}

/// The type of a family's keys in the named type of a function.
pub(super) fn declared_type(statement: &Statement) -> TokenStream {
    let parts: Vec<_> = match &statement.indices {
        Some(indices) if indices.is_grid() => vec![KeyType::Position; indices.clauses.len()],
        Some(indices) => indices
            .key
            .iter()
            .map(|part| part.key_type.clone())
            .collect(),
        None => Vec::new(),
    };
    KeyType::of_whole(&parts)
}

fn record_each(places: impl Iterator<Item = TokenStream>) -> TokenStream {
    let records = places.map(|place| {
        let recorder = recorder(&place);
        quote!(#recorder(&#place, &mut __lp_log);)
    });
    quote!(#(#records)* __lp_log.end_key();)
}

/// Records the current indices, and pushes them to `__lp_keys` as one key.
///
/// This comes last in the loop, so that it can move the innermost index, which then need not be
/// `Clone`.
pub(super) fn gather(indices: &Indices, name: &str) -> TokenStream {
    if !indices.key.is_empty() {
        let (code, key) = chosen(indices, name);
        return quote!(#code __lp_keys.push(#key););
    }
    let (mut parts, mut code) = (Vec::new(), TokenStream::new());
    for (depth, clause) in indices.clauses.iter().enumerate() {
        // Of several names in one pattern, those that cannot be keys are data: `(i, &price)`.
        let sift = (clause.bindings.len() > 1).then(|| quote!(.if_key()));
        for binding in &clause.bindings {
            let part = format_ident!("__lp_part{}", parts.len());
            let value = if depth + 1 == indices.clauses.len() {
                binding.to_token_stream()
            } else {
                quote_spanned!(generated(binding.span())=> ::core::clone::Clone::clone(&#binding))
            };
            code.extend(quote!(let #part = __lp::Probe(#value) #sift .owned().owned();));
            parts.push(part);
        }
    }
    let record = record_each(parts.iter().map(|part| quote!(#part.0)));
    let key = if indices
        .clauses
        .iter()
        .all(|clause| clause.bindings.len() == 1)
    {
        quote!((#(#parts.0),*))
    } else {
        let tuple = parts.iter().fold(
            quote!(__lp::Probe(())),
            |tuple, part| quote!(#part.onto(#tuple)),
        );
        quote!(#tuple.key())
    };
    quote!(#code #record __lp_keys.push(#key);)
}
