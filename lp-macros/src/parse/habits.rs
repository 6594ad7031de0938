//! Statements as other modelling languages, or Rust itself, would write them.

use proc_macro2::TokenTree;

use super::ident;
use super::statement::{Keyword, keyword};
use crate::errors::{Errors, Reported};
use crate::fragment::{is, is_colon};

/// Reports a statement that begins in a way that this language has no use for.
pub(super) fn refuse_opening(tokens: &[TokenTree], errors: &mut Errors) -> Option<Reported> {
    let is_objective = matches!(keyword(tokens), Some(Keyword::Objective(_)));
    let (length, message, hint) = if is(tokens, 0, "for") {
        (
            1,
            "a model has no `for` statement",
            "give the constraint indices: `name[i in 0..n]: x[i] <= 1;`",
        )
    } else if is(tokens, 0, "subject") && is(tokens, 1, "to") {
        (
            2,
            "constraints need no `subject to`",
            "write each as a statement: `name: x + y <= 10;`",
        )
    } else if is_objective && ident(tokens, 1).is_some() && is_colon(tokens, 2) {
        (
            3,
            "an objective has no name",
            "to use it by name, write `let profit = …; maximize profit;`",
        )
    } else if ident(tokens, 1).is_some_and(|next| next != "as") {
        return refuse_integer(&tokens[0], errors);
    } else {
        return None;
    };
    Some(errors.add(&tokens[..length], message, hint))
}

/// The kind that a word asks for, as this or another language spells it.
pub(super) fn kind_meant(word: &TokenTree) -> Option<&'static str> {
    match word.to_string().to_lowercase().as_str() {
        "integer" | "int" => Some("integer"),
        "binary" | "bin" | "bool" => Some("binary"),
        _ => None,
    }
}

/// Reports a word that asks for an integer variable, where it does not follow a colon.
pub(super) fn refuse_integer(word: &TokenTree, errors: &mut Errors) -> Option<Reported> {
    let hint = format!("write `var x: {};`", kind_meant(word)?);
    Some(errors.add(
        word.span(),
        "the kind of a variable goes after its name and a colon",
        &hint,
    ))
}
