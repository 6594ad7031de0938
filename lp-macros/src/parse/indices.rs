//! `pattern in set if condition, …`, and the key that a statement may put before it.

use proc_macro2::{Delimiter, Ident, Span, TokenTree};
use syn::parse::Parser;
use syn::visit::Visit;
use syn::{Pat, Type};

use super::{find, group, operand, split_commas};
use crate::ast::{Clause, Indices, KeyPart, KeyType};
use crate::errors::{Errors, Extent, Result};
use crate::fragment::{Bindings, Fragment, is, is_colon, is_shallow};

/// The most indices in one list. A key is a tuple of at most this many parts.
const MAX_INDICES: usize = 8;

const FORM: &str = "write each index as `name in set`, such as `i in 0..n, p in &plants`";

const KEY_FORM: &str =
    "write `[f.name for f in foods]`, or with its type, `[f.name: String for f in foods]`";

/// The inside of the brackets after a statement's name. Only here may a key come before `for`, and
/// a range go without an index.
pub(super) fn of_statement(
    tokens: &[TokenTree],
    around: Extent,
    errors: &mut Errors,
) -> Result<Indices> {
    if let Some(keyword) = find(tokens, "for").filter(|&at| find(&tokens[..at], "in").is_none()) {
        let around = tokens[keyword].span().into();
        let key = key(&tokens[..keyword], around, errors);
        let indices = parse(&tokens[keyword + 1..], around, errors)?;
        return Ok(Indices {
            extent: Extent::of(tokens),
            key: key?,
            ..indices
        });
    }
    let mut named = Vec::new();
    let mut rest = tokens;
    for (place, piece) in split_commas(tokens).into_iter().enumerate() {
        if find(piece, "in").is_none() && find(piece, "if").is_none() && find(piece, "..").is_some()
        {
            let span = Span::call_site().located_at(piece[0].span());
            named.extend(
                [format!("__lp_index{place}").as_str(), "in"]
                    .map(|word| Ident::new(word, span).into()),
            );
        }
        let with_comma;
        (with_comma, rest) = rest.split_at(rest.len().min(piece.len() + 1));
        named.extend_from_slice(with_comma);
    }
    parse(&named, around, errors)
}

/// `u, v` or `f.name: String, t`. One pair of parentheses around several parts changes nothing.
fn key(tokens: &[TokenTree], around: Extent, errors: &mut Errors) -> Result<Vec<KeyPart>> {
    let mut parts = Vec::new();
    let mut rest = tokens;
    loop {
        let value = split_commas(rest).first().copied().unwrap_or_default();
        let colon = (0..value.len()).find(|&at| is_colon(value, at));
        let end = colon.map_or(value.len(), |colon| type_end(rest, colon + 1));
        let written = colon.map(|colon| &rest[colon + 1..end]);
        add_part(
            &value[..colon.unwrap_or(value.len())],
            written,
            around,
            &mut parts,
            errors,
        )?;
        rest = rest.get(end + 1..).unwrap_or_default();
        if parts.len() > MAX_INDICES {
            let message = format!("more than {MAX_INDICES} parts in one key");
            return Err(errors.add(tokens, &message, "join several in a struct of your own"));
        } else if rest.is_empty() {
            return Ok(parts);
        }
    }
}

/// The position of the first comma outside angle brackets, or else the end.
fn type_end(tokens: &[TokenTree], mut at: usize) -> usize {
    while at < tokens.len() && !is(tokens, at, ",") {
        at = if is(tokens, at, "<") {
            operand::after_angles(tokens, at)
        } else {
            at + 1
        };
    }
    at
}

/// Adds `value: written` to a key, or each of its fields if it is a tuple.
fn add_part(
    value: &[TokenTree],
    written: Option<&[TokenTree]>,
    around: Extent,
    parts: &mut Vec<KeyPart>,
    errors: &mut Errors,
) -> Result<()> {
    let inside = |tokens: &[TokenTree]| {
        group(tokens, 0, Delimiter::Parenthesis).filter(|_| tokens.len() == 1)
    };
    let (fields, types) = (
        inside(value).unwrap_or_default(),
        written.and_then(inside).unwrap_or_default(),
    );
    let (fields, types) = (split_commas(&fields), split_commas(&types));
    if fields.len() > 1 && (written.is_none() || types.len() == fields.len()) {
        let mut fields = fields.into_iter().enumerate();
        return fields.try_for_each(|(place, field)| {
            add_part(field, types.get(place).copied(), around, parts, errors)
        });
    }
    if value.is_empty() {
        return Err(errors.add(around, "a part of the key is missing", KEY_FORM));
    }
    let key_type = match written {
        None => KeyType::Inferred,
        Some(written) => {
            let stream = || written.iter().cloned().collect();
            if !is_shallow(written) || syn::parse2::<Type>(stream()).is_err() {
                return Err(errors.add(value, "expected the type of this key after `:`", KEY_FORM));
            }
            KeyType::Given(stream())
        }
    };
    parts.push(KeyPart {
        value: Fragment::new(value),
        key_type,
    });
    Ok(())
}

/// `around` is what to blame if there are no tokens.
pub(super) fn parse(tokens: &[TokenTree], around: Extent, errors: &mut Errors) -> Result<Indices> {
    let mut clauses: Vec<Clause> = Vec::new();
    for piece in split_commas(tokens) {
        for piece in piece.split(|token| is(std::slice::from_ref(token), 0, "for")) {
            match clauses.last_mut() {
                _ if piece.is_empty() => {
                    return Err(errors.add(around, "an index is missing", FORM));
                }
                Some(last) if is(piece, 0, "if") && last.filter.is_none() => {
                    last.filter = Some(condition(piece, errors)?);
                }
                _ => clauses.push(clause(piece, errors)?),
            }
        }
    }
    let indices = Indices {
        extent: Extent::of(tokens),
        key: Vec::new(),
        clauses,
    };
    match indices.clauses.len().max(indices.bindings().count()) {
        0 => Err(errors.add(around, "an index is missing", FORM)),
        1..=MAX_INDICES => Ok(indices),
        _ => {
            let message = format!("more than {MAX_INDICES} indices in one list");
            Err(errors.add(
                tokens,
                &message,
                "bind several as one tuple: `arc in &arcs`",
            ))
        }
    }
}

fn clause(tokens: &[TokenTree], errors: &mut Errors) -> Result<Clause> {
    let keyword = find(tokens, "in").filter(|&at| 0 < at && at + 1 < tokens.len());
    let Some(keyword) = keyword else {
        return Err(errors.add(tokens, "expected an index and its set", FORM));
    };
    let (pattern, rest) = (&tokens[..keyword], &tokens[keyword + 1..]);
    let parsed =
        is_shallow(pattern).then(|| Pat::parse_single.parse2(pattern.iter().cloned().collect()));
    let can_bind = |pattern: &Pat| !matches!(pattern, Pat::Rest(_) | Pat::Range(_));
    let Some(pattern) = parsed.and_then(syn::Result::ok).filter(can_bind) else {
        return Err(errors.add(pattern, "expected a name or a pattern before `in`", FORM));
    };
    let mut bindings = Bindings::default();
    bindings.visit_pat(&pattern);

    // An `if` that follows an operator or `else` belongs to the set.
    let ends_operand = |at: usize| match &rest[at] {
        TokenTree::Punct(punct) => punct.as_char() == '?',
        _ => !is(rest, at, "else"),
    };
    let filter = (1..rest.len()).find(|&at| is(rest, at, "if") && ends_operand(at - 1));
    Ok(Clause {
        pattern,
        bindings: bindings.0,
        set: Fragment::new(&rest[..filter.unwrap_or(rest.len())]),
        family: None,
        filter: filter
            .map(|at| condition(&rest[at..], errors))
            .transpose()?,
    })
}

/// The Rust after `if`.
fn condition(tokens: &[TokenTree], errors: &mut Errors) -> Result<Fragment> {
    if tokens.len() == 1 {
        return Err(errors.add(
            tokens,
            "expected a condition after `if`",
            "write `j in 0..n if j != i`",
        ));
    }
    Ok(Fragment::new(&tokens[1..]))
}
