//! Objectives, named expressions and constraints.

use proc_macro2::{Delimiter, Ident, Span, TokenTree};

use super::algebra::{self, Chain};
use super::{find, group, ident, indices, operand, variable, without_invisible_group};
use crate::ast::{Algebra, Body, Form, Kind, Relation, Sense, Sign, Statement};
use crate::errors::{Errors, Extent, Reported, Result};
use crate::fragment::{is, is_colon, is_group};

#[derive(Clone, Copy)]
pub(super) enum Keyword {
    Var,
    Let,
    Objective(Sense),
}

/// The keyword that starts these tokens, unless it is used as a Rust name: `var * x <= 1`.
pub(super) fn keyword(tokens: &[TokenTree]) -> Option<Keyword> {
    let keyword = match ident(tokens, 0)?.to_string().as_str() {
        "var" => Keyword::Var,
        "let" => Keyword::Let,
        "minimize" | "minimise" => Keyword::Objective(Sense::Minimize),
        "maximize" | "maximise" => Keyword::Objective(Sense::Maximize),
        _ => return None,
    };
    let operator = ["/", ".", ":", "<=", ">=", "=="]
        .iter()
        .any(|text| is(tokens, 1, text));
    let factor = is(tokens, 1, "*") || is_group(tokens, 1, Delimiter::Bracket);
    let rust_name = operator || (factor && matches!(keyword, Keyword::Var));
    (!rust_name).then_some(keyword)
}

/// The position after `name:`, `name[indices]:` or `[indices]:`.
pub(super) fn label_end(tokens: &[TokenTree]) -> Option<usize> {
    let name = usize::from(ident(tokens, 0).is_some());
    let colon = name + usize::from(is_group(tokens, name, Delimiter::Bracket));
    (colon > 0 && is_colon(tokens, colon)).then_some(colon + 1)
}

pub(super) fn parse(tokens: &[TokenTree], statements: &mut Vec<Statement>, errors: &mut Errors) {
    let parsed = match keyword(tokens) {
        Some(Keyword::Var) => return variable::parse(tokens, statements, errors),
        Some(Keyword::Let) => named_expression(tokens, errors),
        Some(Keyword::Objective(sense)) => algebra::after(tokens, 1, errors)
            .map(|objective| unindexed(tokens, None, Body::Objective(sense, objective))),
        None => constraint(tokens, errors),
    };
    match parsed {
        Ok(statement) => statements.push(statement),
        Err(reported) => give_up(tokens, reported, statements),
    }
}

/// Keeps what a statement might have declared, so that its mistake causes no others.
pub(super) fn give_up(tokens: &[TokenTree], reported: Reported, statements: &mut Vec<Statement>) {
    match keyword(tokens) {
        Some(Keyword::Var) => unreadable(&tokens[1..], reported, statements),
        Some(Keyword::Let) => unreadable(
            &tokens[1..find(tokens, "=").unwrap_or(tokens.len())],
            reported,
            statements,
        ),
        _ => {}
    }
}

/// Takes every identifier for a name that may have been declared.
pub(super) fn unreadable(
    tokens: &[TokenTree],
    reported: Reported,
    statements: &mut Vec<Statement>,
) {
    for name in (0..tokens.len()).filter_map(|at| ident(tokens, at)) {
        statements.push(unindexed(tokens, Some(name), Body::Unreadable(reported)));
    }
}

pub(super) fn unindexed(
    tokens: &[TokenTree],
    name: Option<&Ident>,
    body: Body<Algebra>,
) -> Statement {
    // `line!` gives a literal with the anchor's span, and lints would read a number there as its text.
    let anchor = tokens
        .iter()
        .find(|token| !matches!(token, TokenTree::Literal(_)));
    Statement {
        extent: Extent::of(tokens),
        anchor: anchor.map_or_else(Span::call_site, TokenTree::span),
        name: name.cloned(),
        indices: None,
        kind: Kind::Continuous,
        branches: Vec::new(),
        body,
    }
}

fn named_expression(tokens: &[TokenTree], errors: &mut Errors) -> Result<Statement> {
    let brackets = group(tokens, 2, Delimiter::Bracket);
    let equals = 2 + usize::from(brackets.is_some());
    match ident(tokens, 1) {
        Some(name) if is(tokens, equals, "=") => {
            let indices = brackets
                .map(|inner| indices::of_statement(&inner, tokens[2].span().into(), errors));
            let value = algebra::after(tokens, equals + 1, errors)?;
            Ok(Statement {
                indices: indices.transpose()?,
                ..unindexed(tokens, Some(name), Body::Let(value))
            })
        }
        _ => Err(errors.add(
            &tokens[..tokens.len().min(3)],
            "expected `let name = …`",
            "write `let total = …;` or `let total[i in 0..n] = …;`, with no pattern or type",
        )),
    }
}

fn constraint(tokens: &[TokenTree], errors: &mut Errors) -> Result<Statement> {
    let start = label_end(tokens).unwrap_or(0);
    let name = ident(&tokens[..start], 0);
    let place = usize::from(name.is_some());
    let indices = group(&tokens[..start], place, Delimiter::Bracket)
        .map(|inner| indices::of_statement(&inner, tokens[place].span().into(), errors))
        .transpose();
    let rest = without_invisible_group(&tokens[start..]);

    let misnamed_objective = ["minimize", "minimise", "min", "maximize", "maximise", "max"]
        .into_iter()
        .find(|word| {
            is(tokens, 0, word)
                && ["<", ">", "="]
                    .iter()
                    .all(|text| find(&rest, text).is_none())
        });
    let body = if let Some(word) = misnamed_objective {
        let hint = format!("write `{}imize …;`, with no colon", &word[..3]);
        Err(errors.add(
            tokens[0].span(),
            "this is not how an objective begins",
            &hint,
        ))
    } else if rest.is_empty() {
        Err(errors.add(
            tokens,
            "expected a constraint after `:`",
            "write `name: x + y <= 10;`",
        ))
    } else if let Some(at) = find(&rest, "+=").or_else(|| find(&rest, "-=")) {
        addition(&rest, at, name, errors)
    } else {
        algebra::chain(&rest, errors).and_then(|chain| comparison(chain, &rest, errors))
    };
    Ok(Statement {
        indices: indices?,
        ..unindexed(tokens, name, body?)
    })
}

fn comparison(chain: Chain, tokens: &[TokenTree], errors: &mut Errors) -> Result<Body<Algebra>> {
    let mut links = chain.links.into_iter();
    match (links.next(), links.next(), links.next()) {
        (Some((relation, right)), None, _) => Ok(Body::Compare(chain.first, relation, right)),
        (Some((relation, middle)), Some((second, last)), None)
            if relation == second && relation != Relation::Equal =>
        {
            let (first, rising) = (chain.first, relation == Relation::AtMost);
            Ok(Body::Between { first, middle, last, rising })
        }
        (None, ..) => Err(errors.add(
            tokens,
            "this statement compares nothing",
            "a constraint needs `<=`, `>=` or `==`, and an objective begins with `minimize` or `maximize`",
        )),
        _ => Err(errors.add(
            tokens,
            "these comparisons do not make one range",
            "write `a <= … <= b` or `b >= … >= a`, or use separate constraints",
        )),
    }
}

/// `constraint += terms` or `objective += terms`, with that operator or `-=` at `at`.
fn addition(
    tokens: &[TokenTree],
    at: usize,
    name: Option<&Ident>,
    errors: &mut Errors,
) -> Result<Body<Algebra>> {
    let target = &tokens[..at];
    let operator = if is(tokens, at, "+=") { "+=" } else { "-=" };
    if let Some(name) = name {
        let message = format!("`{operator}` makes nothing new to name");
        return Err(errors.add(name, &message, "remove the name"));
    }
    if target.is_empty() {
        let hint = "write `row += 2 * x;` or `objective += 2 * x;`";
        let message = format!("expected a constraint before `{operator}`");
        return Err(errors.add(tokens, &message, hint));
    }
    let mut terms = algebra::after(tokens, at + 2, errors)?;
    if operator == "-=" {
        terms = Algebra {
            extent: terms.extent,
            form: Form::Terms(vec![(Sign::Minus, terms)]),
        };
    }
    Ok(if at == 1 && is(target, 0, "objective") {
        Body::AddToObjective(terms)
    } else {
        Body::AddTo(operand::leaf(target), terms)
    })
}
