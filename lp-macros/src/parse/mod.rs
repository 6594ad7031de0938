//! From tokens to a tree. A mistake costs at most the statement that it is in.

mod algebra;
mod choice;
mod conditional;
mod extremum;
mod habits;
mod header;
mod indices;
mod operand;
mod statement;
mod variable;

use proc_macro2::{Delimiter, Ident, TokenTree};

use crate::ast::{Branch, Conditional, Header, Source};
use crate::errors::{Errors, Result};
use crate::fragment::{Fragment, contents, is};

pub(crate) use choice::branches;
pub(crate) use extremum::{arguments, call};

/// The deepest nesting of brackets of any kind. Every stage recurses only that far.
const MAX_DEPTH: usize = 64;

pub(crate) fn parse(tokens: &[TokenTree], errors: &mut Errors) -> Source {
    let mut source = Source {
        header: Header::New,
        statements: Vec::new(),
        conditionals: Vec::new(),
    };
    block(tokens, &[], &mut source, errors);
    source
}

/// Reads the statements of the whole model, or of the innermost of `branches`.
fn block(mut tokens: &[TokenTree], branches: &[Branch], source: &mut Source, errors: &mut Errors) {
    let mut is_first = branches.is_empty();
    while !tokens.is_empty() {
        let start = without_comments(tokens);
        if let Some((arms, rest)) = conditional::split(start) {
            if check_depth(&start[..start.len() - rest.len()], 0, errors).is_ok() {
                self::conditional(&start[0], &arms, branches, source, errors);
            }
            (tokens, is_first) = (rest, false);
            continue;
        }
        let end = find(tokens, ";").unwrap_or(tokens.len());
        if end > 0 {
            let first_new = source.statements.len();
            piece(&tokens[..end], is_first, source, errors);
            for statement in &mut source.statements[first_new..] {
                statement.branches = branches.to_vec();
            }
            is_first = false;
        }
        tokens = tokens.get(end + 1..).unwrap_or_default();
    }
}

fn conditional(
    keyword: &TokenTree,
    arms: &[conditional::Arm<'_>],
    outer: &[Branch],
    source: &mut Source,
    errors: &mut Errors,
) {
    let conditional = source.conditionals.len();
    source.conditionals.push(Conditional {
        keyword: keyword.span(),
        conditions: arms
            .iter()
            .map(|arm| arm.condition.map(Fragment::new))
            .collect(),
    });
    for (position, arm) in arms.iter().enumerate() {
        let branches = [
            outer,
            &[Branch {
                conditional,
                position,
            }],
        ]
        .concat();
        block(&arm.block, &branches, source, errors);
    }
}

/// Reads what stands between two semicolons.
fn piece(tokens: &[TokenTree], is_first: bool, source: &mut Source, errors: &mut Errors) {
    if let Err(reported) = check_depth(tokens, 0, errors) {
        statement::give_up(tokens, reported, &mut source.statements);
    } else if let Some(header) = header::parse(tokens, errors) {
        if !is_first {
            let hint = "a model has at most one `in`, `static` or `fn` line, at its start";
            errors.add(tokens, "this line must come first", hint);
        }
        source.header = header;
    } else {
        let tokens = without_invisible_group(without_comments(tokens));
        if let Some(reported) = habits::refuse_opening(&tokens, errors) {
            return statement::give_up(&tokens, reported, &mut source.statements);
        }
        for tokens in at_missing_semicolons(&tokens, errors) {
            statement::parse(tokens, &mut source.statements, errors);
        }
    }
}

fn check_depth(tokens: &[TokenTree], depth: usize, errors: &mut Errors) -> Result<()> {
    tokens.iter().try_for_each(|token| match token {
        TokenTree::Group(group) if depth == MAX_DEPTH => Err(errors.add(
            group.span_open(),
            &format!("brackets are nested more than {MAX_DEPTH} deep"),
            "name an inner part with `let`",
        )),
        TokenTree::Group(group) => check_depth(&contents(group), depth + 1, errors),
        _ => Ok(()),
    })
}

/// Cuts the text between two semicolons wherever another statement clearly begins.
fn at_missing_semicolons<'a>(tokens: &'a [TokenTree], errors: &mut Errors) -> Vec<&'a [TokenTree]> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for at in 1..tokens.len() {
        let rest = &tokens[at..];
        let after_keyword = at == start + 1 && statement::keyword(&tokens[start..]).is_some();
        let after_operand = !matches!(tokens[at - 1], TokenTree::Punct(_))
            && !after_keyword
            && !is(tokens, at - 1, "as");
        let labelled = ident(rest, 0).is_some() && statement::label_end(rest).is_some();
        let declares = statement::keyword(rest).is_some() && !is(tokens, at - 1, "if");
        if after_operand && (labelled || declares) {
            let hint = "end each statement with `;`";
            errors.add(tokens[at - 1].span(), "missing `;` after this", hint);
            pieces.push(&tokens[start..at]);
            start = at;
        }
    }
    pieces.extend(Some(&tokens[start..]).filter(|rest| !rest.is_empty()));
    pieces
}

/// Drops the `///` comments before a statement.
fn without_comments(mut tokens: &[TokenTree]) -> &[TokenTree] {
    while is(tokens, 0, "#")
        && group(tokens, 1, Delimiter::Bracket).is_some_and(|inner| is(&inner, 0, "doc"))
    {
        tokens = &tokens[2..];
    }
    tokens
}

/// The inside of a lone `$e:expr`.
fn without_invisible_group(tokens: &[TokenTree]) -> Vec<TokenTree> {
    match group(tokens, 0, Delimiter::None) {
        Some(inner) if tokens.len() == 1 && !inner.is_empty() => without_invisible_group(&inner),
        _ => tokens.to_vec(),
    }
}

fn ident(tokens: &[TokenTree], at: usize) -> Option<&Ident> {
    match tokens.get(at)? {
        TokenTree::Ident(name) => Some(name),
        _ => None,
    }
}

/// The contents of the group at `at`, if it has this delimiter.
fn group(tokens: &[TokenTree], at: usize, delimiter: Delimiter) -> Option<Vec<TokenTree>> {
    match tokens.get(at)? {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(contents(group)),
        _ => None,
    }
}

fn find(tokens: &[TokenTree], text: &str) -> Option<usize> {
    (0..tokens.len()).find(|&at| is(tokens, at, text))
}

/// Splits at commas, apart from those in `::<A, B>` and one at the end.
pub(crate) fn split_commas(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut pieces = Vec::new();
    let (mut start, mut at) = (0, 0);
    while at < tokens.len() {
        if is(tokens, at, "::") && is(tokens, at + 2, "<") {
            at = operand::after_angles(tokens, at + 2);
            continue;
        }
        if is(tokens, at, ",") {
            pieces.push(&tokens[start..at]);
            start = at + 1;
        }
        at += 1;
    }
    if start < tokens.len() {
        pieces.push(&tokens[start..]);
    }
    pieces
}
