//! The first line, which says where the model goes.

use proc_macro2::{Delimiter, Group, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, ItemFn, ReturnType, Token, Type, Visibility};

use super::group;
use crate::ast::Header;
use crate::errors::Errors;
use crate::fragment::{Fragment, is, is_shallow};

/// The most tokens in a signature, counting its arguments as one. syn may recurse for each.
const MAX_OUTLINE: usize = 200;

/// `in &mut model`, `pub static NAME: Type` or `pub fn name(arguments) -> Type`.
pub(super) fn parse(tokens: &[TokenTree], errors: &mut Errors) -> Option<Header> {
    if is(tokens, 0, "in") {
        if tokens.len() == 1 {
            errors.add(
                tokens,
                "expected a model after `in`",
                "write `in &mut model;`",
            );
            return Some(Header::New);
        }
        return Some(Header::In(Box::new(Fragment::new(&tokens[1..]))));
    }
    let mut keyword = 0;
    while is(tokens, keyword, "#") && group(tokens, keyword + 1, Delimiter::Bracket).is_some() {
        keyword += 2;
    }
    // A visibility is at most two tokens.
    let says = |word| (keyword..keyword + 3).any(|at| is(tokens, at, word));
    if !says("static") {
        return says("fn").then(|| {
            function_header(tokens).unwrap_or_else(|| {
                let message = "expected a function that returns a new type, given by a plain name";
                errors.add(tokens, message, "write `fn diet(foods: &[Food]) -> Diet;`");
                Header::New
            })
        });
    }
    let parsed = is_shallow(tokens).then(|| static_header.parse2(tokens.iter().cloned().collect()));
    Some(parsed.and_then(syn::Result::ok).unwrap_or_else(|| {
        let message = "expected a name for the static and a name for its new type";
        errors.add(
            tokens,
            message,
            "write `static DIET: Diet;` or `pub static DIET: Diet;`",
        );
        Header::New
    }))
}

fn static_header(input: ParseStream) -> syn::Result<Header> {
    let attributes = Attribute::parse_outer(input)?;
    let visibility: Visibility = input.parse()?;
    let (_, name): (Token![static], _) = (input.parse()?, input.parse()?);
    let (_, type_name): (Token![:], _) = (input.parse()?, input.parse()?);
    Ok(Header::Static {
        attributes: quote!(#(#attributes)*),
        visibility: quote!(#visibility),
        name,
        type_name,
    })
}

fn function_header(tokens: &[TokenTree]) -> Option<Header> {
    // Arguments or attributes that are too long to parse safely are left to the compiler.
    let shortened = |token: &TokenTree| match token {
        TokenTree::Group(group) if !is_shallow(std::slice::from_ref(token)) => {
            let inner = (group.delimiter() == Delimiter::Bracket).then(|| quote!(doc));
            Group::new(group.delimiter(), inner.into_token_stream()).into()
        }
        _ => token.clone(),
    };
    let outline: Vec<TokenTree> = tokens.iter().map(shortened).collect();
    let after_attributes = outline
        .chunks(2)
        .take_while(|pair| is(pair, 0, "#"))
        .count()
        * 2;
    let is_short = outline
        .get(after_attributes..)
        .is_some_and(|rest| rest.len() <= MAX_OUTLINE);
    let function: ItemFn = is_short
        .then(|| syn::parse2(quote!(#(#outline)* {})))?
        .ok()?;
    let ReturnType::Type(_, returned) = &function.sig.output else {
        return None;
    };
    let Type::Path(path) = ungrouped_type(returned) else {
        return None;
    };
    Some(Header::Function {
        signature: tokens.iter().cloned().collect(),
        visibility: function.vis.to_token_stream(),
        name: function.sig.ident.clone(),
        type_name: path.path.get_ident()?.clone(),
    })
}

/// A type without the invisible group that `$t:ty` puts around it.
fn ungrouped_type(written: &Type) -> &Type {
    match written {
        Type::Group(group) => ungrouped_type(&group.elem),
        _ => written,
    }
}
