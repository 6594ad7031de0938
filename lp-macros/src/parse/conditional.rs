//! `if condition { statements } else { statements }`

use proc_macro2::{Delimiter, TokenTree};

use super::{MAX_DEPTH, algebra, group, without_comments};
use crate::errors::Errors;
use crate::fragment::{is, is_group};

/// One branch, not yet read.
pub(super) struct Arm<'a> {
    pub(super) condition: Option<&'a [TokenTree]>,
    pub(super) block: Vec<TokenTree>,
}

/// The branches of an `if` that holds statements, and the tokens after it. An `if` that is the first
/// term of a constraint, as in `if open { x } else { y } <= 1`, gives `None`.
pub(super) fn split(tokens: &[TokenTree]) -> Option<(Vec<Arm<'_>>, &[TokenTree])> {
    let (arms, rest) = arms(tokens)?;
    let stands_alone = rest.is_empty() || is(rest, 0, ";");
    (stands_alone || hold_statements(&arms, 0)).then_some((arms, rest))
}

fn arms(mut tokens: &[TokenTree]) -> Option<(Vec<Arm<'_>>, &[TokenTree])> {
    let mut arms = Vec::new();
    while is(tokens, 0, "if") {
        // Braces before `=` or `|` belong to a pattern.
        let is_block = |&at: &usize| {
            is_group(tokens, at, Delimiter::Brace)
                && !is(tokens, at + 1, "=")
                && !is(tokens, at + 1, "|")
        };
        let at = (2..tokens.len())
            .take_while(|&at| !is(tokens, at, ";"))
            .find(is_block)?;
        arms.push(Arm {
            condition: Some(&tokens[1..at]),
            block: group(tokens, at, Delimiter::Brace)?,
        });
        if !is(tokens, at + 1, "else") {
            return Some((arms, &tokens[at + 1..]));
        }
        tokens = &tokens[at + 2..];
    }
    let block = group(tokens, 0, Delimiter::Brace).filter(|_| !arms.is_empty())?;
    arms.push(Arm {
        condition: None,
        block,
    });
    Some((arms, &tokens[1..]))
}

/// Whether every branch ends as no number can: with a `;`, a comparison, or another such `if`.
fn hold_statements(arms: &[Arm<'_>], depth: usize) -> bool {
    arms.iter().all(|Arm { block, .. }| {
        let semicolon = (0..block.len()).rfind(|&at| is(block, at, ";"));
        let last = without_comments(&block[semicolon.map_or(0, |at| at + 1)..]);
        let compares = || {
            let chain = algebra::split_relations(last, &mut Errors::default());
            chain.is_ok_and(|(_, relations)| !relations.is_empty())
        };
        let nests = || {
            depth < MAX_DEPTH
                && self::arms(last).is_some_and(|(arms, _)| hold_statements(&arms, depth + 1))
        };
        last.is_empty() || compares() || nests()
    })
}
