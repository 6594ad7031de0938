//! Pieces of Rust inside a model.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::Visit;
use syn::{Expr, PatIdent};

use crate::errors::Extent;

/// syn recurses once or more for each operator, so longer chains are left to the compiler.
const MAX_CHAIN: usize = 200;

/// A Rust expression, to be evaluated in the user's scope.
pub(crate) struct Fragment {
    pub(crate) tokens: Vec<TokenTree>,
    /// `None` if it is too intricate to parse safely.
    pub(crate) parsed: Option<syn::Result<Expr>>,
}

impl Fragment {
    pub(crate) fn new(tokens: &[TokenTree]) -> Self {
        let tokens: Vec<_> = tokens.iter().map(with_visible_groups).collect();
        let parsed = is_shallow(&tokens).then(|| syn::parse2(tokens.iter().cloned().collect()));
        Self { tokens, parsed }
    }

    pub(crate) fn extent(&self) -> Extent {
        Extent::of(&self.tokens)
    }

    /// The expression, without any parentheses around it.
    pub(crate) fn expr(&self) -> Option<&Expr> {
        Some(ungrouped(self.parsed.as_ref()?.as_ref().ok()?))
    }

    /// The identifier, if that is all there is.
    pub(crate) fn name(&self) -> Option<&Ident> {
        match &self.tokens[..] {
            [TokenTree::Ident(name)] => Some(name),
            _ => None,
        }
    }

    /// The identifiers that may refer to a value of the surrounding scope and are `wanted`.
    pub(crate) fn mentions(&self, wanted: impl Fn(&Ident) -> bool) -> Vec<Ident> {
        let mut found = Vec::new();
        plain_identifiers(&self.tokens, &mut found);
        found.retain(wanted);
        if let Some(expr) = self.expr().filter(|_| !found.is_empty()) {
            let mut local = Bindings::default();
            local.visit_expr(expr);
            found.retain(|name| !local.0.contains(name));
        }
        found
    }
}

impl ToTokens for Fragment {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.tokens.iter().cloned());
    }
}

/// Collects the names that patterns bind.
#[derive(Default)]
pub(crate) struct Bindings(pub(crate) Vec<Ident>);

impl Visit<'_> for Bindings {
    fn visit_pat_ident(&mut self, pattern: &PatIdent) {
        self.0.push(pattern.ident.clone());
        syn::visit::visit_pat_ident(self, pattern);
    }
}

pub(crate) fn ungrouped(mut expr: &Expr) -> &Expr {
    while let Expr::Paren(syn::ExprParen { expr: inner, .. })
    | Expr::Group(syn::ExprGroup { expr: inner, .. }) = expr
    {
        expr = inner;
    }
    expr
}

/// Whether Rust takes two identifiers for the same local variable.
///
/// Spans cannot be compared, but their debug text shows the hygiene that `macro_rules!` gives them.
pub(crate) fn same_local(a: &Ident, b: &Ident) -> bool {
    a == b && format!("{:?}", a.span().located_at(b.span())) == format!("{:?}", b.span())
}

/// A name as the user reads it, without `r#`.
pub(crate) fn plain(name: &Ident) -> String {
    syn::ext::IdentExt::unraw(name).to_string()
}

pub(crate) fn contents(group: &Group) -> Vec<TokenTree> {
    group.stream().into_iter().collect()
}

/// Whether the tokens at `at` spell a keyword, or an operator of one or more characters.
pub(crate) fn is(tokens: &[TokenTree], at: usize, text: &str) -> bool {
    if let Some(TokenTree::Ident(word)) = tokens.get(at) {
        return word == text;
    }
    text.chars().enumerate().all(|(offset, expected)| {
        matches!(tokens.get(at + offset), Some(TokenTree::Punct(punct))
            if punct.as_char() == expected
                && (offset + 1 == text.len() || punct.spacing() == Spacing::Joint))
    })
}

pub(crate) fn is_group(tokens: &[TokenTree], at: usize, delimiter: Delimiter) -> bool {
    matches!(tokens.get(at), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

/// Whether `text` comes just before `at`.
pub(crate) fn follows(tokens: &[TokenTree], at: usize, text: &str, length: usize) -> bool {
    at >= length && is(tokens, at - length, text)
}

/// Whether the token at `at` is a `:` that is not half of a `::`.
pub(crate) fn is_colon(tokens: &[TokenTree], at: usize) -> bool {
    is(tokens, at, ":") && !is(tokens, at, "::") && !follows(tokens, at, "::", 1)
}

/// Every identifier but fields, methods, labels, macro names and the segments of paths.
fn plain_identifiers(tokens: &[TokenTree], found: &mut Vec<Ident>) {
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => plain_identifiers(&contents(group), found),
            TokenTree::Ident(name) => {
                let member = follows(tokens, at, ".", 1) && !follows(tokens, at, "..", 2);
                let inner = follows(tokens, at, "::", 2) || follows(tokens, at, "'", 1);
                let called = is(tokens, at + 1, "!") && !is(tokens, at + 1, "!=");
                if !(member || inner || called || is(tokens, at + 1, ":")) {
                    found.push(name.clone());
                }
            }
            _ => {}
        }
    }
}

/// Whether syn can parse these tokens in a bounded stack.
pub(crate) fn is_shallow(tokens: &[TokenTree]) -> bool {
    fn fits(tokens: &[TokenTree], outer: usize) -> bool {
        // A comma ends a chain, unless it is between closure parameters or generic arguments.
        let (mut chain, mut open) = (outer, false);
        tokens.iter().enumerate().all(|(at, token)| {
            open |= is(tokens, at, "|") || is(tokens, at, "<");
            let ends = is(tokens, at, ";") || (is(tokens, at, ",") && !open);
            chain = if ends { outer } else { chain + 1 };
            match token {
                TokenTree::Group(group) => fits(&contents(group), chain + 1),
                _ => chain <= MAX_CHAIN,
            }
        })
    }
    fits(tokens, 0)
}

/// Puts parentheses around each `$e:expr` that has an operator. The compiler ignores the invisible
/// group once a procedural macro has handled it, and would read `2 * $e` as `2 * a + b`.
fn with_visible_groups(token: &TokenTree) -> TokenTree {
    let TokenTree::Group(group) = token else {
        return token.clone();
    };
    let inner: Vec<_> = contents(group).iter().map(with_visible_groups).collect();
    let stream: TokenStream = inner.iter().cloned().collect();
    let has_operator = || {
        use Expr::{Binary, Cast, Closure, Range, Reference, Unary};
        let parsed = is_shallow(&inner).then(|| syn::parse2(stream.clone()));
        matches!(
            parsed,
            None | Some(Ok(Binary(_)
                | Cast(_)
                | Closure(_)
                | Range(_)
                | Reference(_)
                | Unary(_)))
        )
    };
    let (delimiter, span) = match group.delimiter() {
        Delimiter::None if has_operator() => (Delimiter::Parenthesis, generated(group.span())),
        delimiter => (delimiter, group.span()),
    };
    let mut group = Group::new(delimiter, stream);
    group.set_span(span);
    group.into()
}

/// A span for emitted code: errors point at the user's token, and lints know it is not theirs.
pub(crate) fn generated(at: Span) -> Span {
    Span::call_site().located_at(at)
}
