//! `abs(e)`, `max(a, b)` and `min(e for indices)`, for a call that is not wholly Rust.

use proc_macro2::{Delimiter, TokenTree};

use super::{algebra, find, group, indices, split_commas};
use crate::ast::{Algebra, Extremum, Indices};
use crate::errors::{Errors, Extent, Result};
use crate::fragment::is;

/// The function and what is in its parentheses, if the tokens are a call of one of the three.
pub(crate) fn call(tokens: &[TokenTree]) -> Option<(Extremum, Vec<TokenTree>)> {
    let mut functions = Extremum::ALL.into_iter();
    let function =
        functions.find(|function| tokens.len() == 2 && is(tokens, 0, function.name()))?;
    Some((function, group(tokens, 1, Delimiter::Parenthesis)?))
}

/// The arguments of a call, or its one argument and the indices.
pub(crate) fn arguments(
    function: Extremum,
    tokens: &[TokenTree],
    call: Extent,
    errors: &mut Errors,
) -> Result<(Vec<Algebra>, Option<Indices>)> {
    let keyword = find(tokens, "for");
    let pieces = split_commas(&tokens[..keyword.unwrap_or(tokens.len())]);
    let fits = match (function, keyword) {
        (Extremum::Abs, _) => keyword.is_none() && pieces.len() == 1,
        (_, Some(_)) => pieces.len() == 1,
        (_, None) => pieces.len() > 1,
    };
    if !fits || pieces.iter().any(|piece| piece.is_empty()) {
        let name = function.name();
        let (takes, hint) = match function {
            Extremum::Abs => (
                "one argument",
                "write `abs(x - y)` or `sum(abs(x[i]) for i in 0..n)`".to_owned(),
            ),
            _ => (
                "several arguments, or one with indices",
                format!("write `{name}(x, y)` or `{name}(x[i] for i in 0..n)`"),
            ),
        };
        return Err(errors.add(call, &format!("`{name}` takes {takes}"), &hint));
    }
    let arguments: Vec<_> = pieces
        .iter()
        .map(|piece| algebra::after(piece, 0, errors))
        .collect();
    let indices =
        keyword.map(|at| indices::parse(&tokens[at + 1..], tokens[at].span().into(), errors));
    Ok((
        arguments.into_iter().collect::<Result<_>>()?,
        indices.transpose()?,
    ))
}
