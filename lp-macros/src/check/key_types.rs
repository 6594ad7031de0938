//! The types of the keys in a named type, where inference cannot choose them.

use proc_macro2::TokenTree;
use quote::quote;
use syn::{Expr, ExprLit, Lit};

use super::Checker;
use super::subscripts::set;
use crate::ast::{Clause, Indices, KeyPart, KeyType};
use crate::fragment::{Fragment, same_local};

impl Checker<'_> {
    /// Gives a type to each part of a family's key, if the model has a named type. A grid of
    /// variables or constraints stores no keys, so it is left without parts.
    pub(super) fn settle_key_types(&mut self, id: usize, indices: &mut Indices, is_let: bool) {
        let Some(families) = &mut self.key_types else {
            return;
        };
        if indices.is_grid() && !is_let {
            families.insert(id, vec![KeyType::Position; indices.clauses.len()]);
            return;
        }
        let mut key = std::mem::take(&mut indices.key);
        if key.is_empty() {
            key.extend(indices.bindings().map(|name| KeyPart {
                value: Fragment::new(&[TokenTree::Ident(name.clone())]),
                key_type: KeyType::Inferred,
            }));
        }
        for part in &mut key {
            if let KeyType::Inferred = part.key_type {
                let shown = indices.clause_of(&part.value).and_then(|clause| {
                    let keys = clause.family.and_then(|family| families.get(&family));
                    shown_by(clause, &part.value, keys)
                });
                part.key_type = shown.unwrap_or(KeyType::Position);
            }
        }
        families.insert(id, key.iter().map(|part| part.key_type.clone()).collect());
        indices.key = key;
    }
}

/// The type of an index, where its set shows it: a list of strings, or a family with these `keys`.
fn shown_by(clause: &Clause, index: &Fragment, keys: Option<&Vec<KeyType>>) -> Option<KeyType> {
    let Some(keys) = keys else {
        let is_text = matches!(set(clause)?, Expr::Array(array)
            if matches!(array.elems.first(), Some(Expr::Lit(ExprLit { lit: Lit::Str(_), .. }))));
        return is_text.then(|| KeyType::Given(quote!(&'static ::core::primitive::str)));
    };
    match &clause.pattern {
        syn::Pat::Tuple(tuple) if tuple.elems.len() == keys.len() => {
            let name = index.name()?;
            let binds = |field: &syn::Pat| matches!(field, syn::Pat::Ident(field) if same_local(&field.ident, name));
            Some(keys[tuple.elems.iter().position(binds)?].clone())
        }
        syn::Pat::Ident(_) => Some(KeyType::Given(KeyType::of_whole(keys))),
        _ => None,
    }
}
