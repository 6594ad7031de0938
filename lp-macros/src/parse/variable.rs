//! `var` statements.

use proc_macro2::{Delimiter, TokenTree};

use super::habits::{kind_meant, refuse_integer};
use super::{algebra, find, group, ident, indices, split_commas, statement};
use crate::ast::{Body, Kind, Relation, Statement};
use crate::errors::{Errors, Extent, Result};
use crate::fragment::is_colon;

const FORMS: &str = "write `var x;`, `var x >= 0;`, `var 0 <= x <= 4;` or `var x[i in 0..n] >= 0;`";

/// Reads `var` and one or more declarations between commas.
pub(super) fn parse(tokens: &[TokenTree], statements: &mut Vec<Statement>, errors: &mut Errors) {
    let pieces = split_commas(&tokens[1..]);
    if pieces.is_empty() || pieces.iter().any(|piece| piece.is_empty()) {
        errors.add(tokens, "expected the name of a variable", FORMS);
    }
    let mut previous: Option<(Extent, Written)> = None;
    for (place, piece) in pieces
        .into_iter()
        .filter(|piece| !piece.is_empty())
        .enumerate()
    {
        // `var x >= 0, integer;`
        if let [word] = piece
            && place > 0
            && refuse_integer(word, errors).is_some()
        {
            continue;
        }
        let before = previous.take();
        match declaration(piece, errors) {
            Ok((statement, written)) => {
                if let Some((start, before)) = before {
                    refuse_sharing(before, written, start.to(statement.extent), errors);
                }
                previous = Some((statement.extent, written));
                statements.push(statement);
            }
            Err(reported) => statement::unreadable(piece, reported, statements),
        }
    }
}

/// What a declaration has besides its name.
#[derive(Clone, Copy)]
struct Written {
    bound_before: bool,
    bound_after: bool,
    kind: bool,
}

/// `x, y >= 0`, `0 <= x, y <= 1` and `x, y: binary` read as if both variables were meant.
fn refuse_sharing(first: Written, second: Written, both: Extent, errors: &mut Errors) {
    if first.kind || second.bound_before {
        return;
    }
    if second.kind && (!first.bound_after || second.bound_after) {
        errors.add(
            both,
            "a kind belongs to one variable, and is not shared across a comma",
            "write `var x: binary, y: binary;` for both, or give each a `var` of its own",
        );
    } else if !first.bound_after && second.bound_after {
        errors.add(
            both,
            "a bound belongs to one variable, and is not shared across a comma",
            "write `var x >= 0, y >= 0;` to bound both, or give each a `var` of its own",
        );
    }
}

/// One variable or family.
fn declaration(whole: &[TokenTree], errors: &mut Errors) -> Result<(Statement, Written)> {
    let (kind, tokens) = without_kind(whole, errors)?;
    let tokens = &tokens[..];
    let (sides, relations) = algebra::split_relations(tokens, errors)?;
    let place = match (&sides[..], &relations[..]) {
        ([_], _) => 0,
        // `lower <= x`, unless the left side could be the variable as well.
        ([left, right], _) => {
            usize::from(is_subject(right) && (right.len() == 2 || !is_subject(left)))
        }
        ([_, _, _], [first, second]) if first == second && *first != Relation::Equal => 1,
        _ => return Err(errors.add(tokens, "these comparisons do not make one range", FORMS)),
    };
    let subject = sides[place];
    let brackets = group(subject, 1, Delimiter::Bracket);
    let Some(name) =
        ident(subject, 0).filter(|_| subject.len() == 1 + usize::from(brackets.is_some()))
    else {
        return Err(errors.add(subject, "expected the name of a variable", FORMS));
    };
    let indices = brackets
        .map(|inner| indices::of_statement(&inner, subject[1].span().into(), errors))
        .transpose()?;

    let (mut lower, mut upper, mut fixed) = (None, None, None);
    for (side, bound) in sides.iter().enumerate().filter(|&(side, _)| side != place) {
        let slot = match (relations[side.min(place)], side < place) {
            (Relation::Equal, _) => &mut fixed,
            (Relation::AtMost, true) | (Relation::AtLeast, false) => &mut lower,
            _ => &mut upper,
        };
        *slot = Some(algebra::after(bound, 0, errors)?);
    }
    let body = fixed.map_or(Body::Variable { lower, upper }, Body::Fixed);
    let statement = Statement {
        indices,
        kind,
        ..statement::unindexed(whole, Some(name), body)
    };
    let written = Written {
        bound_before: place > 0,
        bound_after: place + 1 < sides.len(),
        kind: kind != Kind::Continuous,
    };
    Ok((statement, written))
}

/// Whether this is `name`, `name[… in …]` or `name[a..b]`.
fn is_subject(tokens: &[TokenTree]) -> bool {
    let indexed = group(tokens, 1, Delimiter::Bracket)
        .is_some_and(|inner| find(&inner, "in").or(find(&inner, "..")).is_some());
    ident(tokens, 0).is_some() && tokens.len() == 1 + usize::from(indexed)
}

/// Takes `: integer` or `: binary` out of a declaration.
fn without_kind(tokens: &[TokenTree], errors: &mut Errors) -> Result<(Kind, Vec<TokenTree>)> {
    if let [.., before, last] = tokens
        && !matches!(before, TokenTree::Punct(_))
        && let Some(reported) = refuse_integer(last, errors)
    {
        return Err(reported);
    }
    let Some(colon) = (0..tokens.len()).find(|&at| is_colon(tokens, at)) else {
        return Ok((Kind::Continuous, tokens.to_vec()));
    };
    let word = tokens.get(colon + 1);
    let kind = match word.map(ToString::to_string).as_deref() {
        _ if colon == 0 => {
            return Err(errors.add(tokens, "expected the name of a variable", FORMS));
        }
        Some("integer") => Kind::Integer,
        Some("binary") => Kind::Binary,
        _ => {
            let hint = word.and_then(kind_meant).map_or_else(
                || "write `: integer` or `: binary`, or neither for a real number".to_owned(),
                |kind| format!("write `{kind}`"),
            );
            let culprit = word.unwrap_or(&tokens[colon]).span();
            return Err(errors.add(culprit, "unknown kind of variable", &hint));
        }
    };
    Ok((kind, [&tokens[..colon], &tokens[colon + 2..]].concat()))
}
