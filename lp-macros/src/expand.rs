//! The stages, in order.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Span, TokenStream, TokenTree};

use crate::ast::Header;
use crate::errors::Errors;
use crate::{check, emit, lower, parse};

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let library: TokenStream = tokens.next().into_iter().collect();
    let tokens: Vec<TokenTree> = tokens.collect();

    let mut errors = Errors::default();
    let model = check::check(parse::parse(&tokens, &mut errors), &mut errors);
    if !errors.is_empty() {
        return emit::failure(&library, &model, errors);
    }
    match (&model.header, lower::lower(&model)) {
        (Header::Static { .. }, Err(culprit)) if model.needs_loops.is_some() => {
            let hint = "begin with `fn name() -> Type;` in place of the `static` line";
            errors.add(
                culprit,
                "this is built at run time, so a `static` model cannot have it",
                hint,
            );
            emit::failure(&library, &model, errors)
        }
        (
            Header::Static { .. },
            Err(culprit)
            | Ok(lower::Layout {
                first_value: Some(culprit),
                ..
            }),
        ) => {
            errors.add(
                culprit,
                "a `static` model must be known at compile time, and this is not",
                &format!(
                    "use only literals, keys that exist, and at most {} index values in all; \
                     or build the model in a function",
                    lower::MAX_STEPS
                ),
            );
            emit::failure(&library, &model, errors)
        }
        (_, Ok(layout)) if layout.first_value.is_none() => {
            emit::literal(&library, &model, &layout, identity(&tokens))
        }
        (_, Ok(layout)) => emit::slots(&library, &model, &layout),
        (_, Err(_)) => emit::loops(&library, &model),
    }
}

/// Tells one literal model's handles from another's, by its text and its place in the source.
fn identity(tokens: &[TokenTree]) -> u32 {
    let mut hasher = DefaultHasher::new();
    format!("{:?}", Span::call_site()).hash(&mut hasher);
    for token in tokens {
        token.to_string().hash(&mut hasher);
    }
    hasher.finish() as u32
}
