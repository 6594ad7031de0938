//! Sums, products and comparisons.

use proc_macro2::{Delimiter, TokenTree};

use super::{find, group, indices, operand};
use crate::ast::{Algebra, Form, Operator, Relation, Sign};
use crate::errors::{Errors, Extent, Reported, Result};
use crate::fragment::is;

/// `first <= second <= …`
pub(super) struct Chain {
    pub(super) first: Algebra,
    pub(super) links: Vec<(Relation, Algebra)>,
}

pub(super) fn chain(tokens: &[TokenTree], errors: &mut Errors) -> Result<Chain> {
    let (sides, relations) = split_relations(tokens, errors)?;
    let sides: Vec<_> = sides.iter().map(|side| after(side, 0, errors)).collect();
    let mut sides = sides.into_iter().collect::<Result<Vec<_>>>()?;
    let first = sides.remove(0);
    let links = relations.into_iter().zip(sides).collect();
    Ok(Chain { first, links })
}

const STRICT: &str = "a linear program has no strict inequalities";

/// A message and its hint.
type Complaint = (&'static str, &'static str);

/// Each way to write a comparison, longest first, with what is wrong with it.
const COMPARISONS: [(&str, Relation, Option<Complaint>); 9] = [
    ("<=", Relation::AtMost, None),
    (">=", Relation::AtLeast, None),
    ("==", Relation::Equal, None),
    (
        "=<",
        Relation::AtMost,
        Some(("`=<` is not a comparison", "write `<=`")),
    ),
    (
        "=>",
        Relation::AtLeast,
        Some(("`=>` is not a comparison", "write `>=`")),
    ),
    (
        "!=",
        Relation::Equal,
        Some((
            "a linear program cannot say `!=`",
            "solve once with `<=` and once with `>=`",
        )),
    ),
    (
        "<",
        Relation::AtMost,
        Some((STRICT, "write `<=` in place of `<`")),
    ),
    (
        ">",
        Relation::AtLeast,
        Some((STRICT, "write `>=` in place of `>`")),
    ),
    (
        "=",
        Relation::Equal,
        Some(("`=` is not a comparison", "write `==` for an equation")),
    ),
];

/// The sides of a chain of comparisons, none of them empty, and the relations between them.
pub(super) fn split_relations<'a>(
    tokens: &'a [TokenTree],
    errors: &mut Errors,
) -> Result<(Vec<&'a [TokenTree]>, Vec<Relation>)> {
    let (mut sides, mut relations) = (Vec::new(), Vec::new());
    let (mut start, mut at) = (0, 0);
    while at < tokens.len() {
        let is_punct = matches!(tokens[at], TokenTree::Punct(_));
        let comparison = COMPARISONS
            .iter()
            .find(|entry| is_punct && is(tokens, at, entry.0));
        if is(tokens, at, "<<")
            || is(tokens, at, ">>")
            || is(tokens, at, "&&")
            || is(tokens, at, "||")
            || is(tokens, at, ",")
        {
            return Err(unexpected(tokens, at, errors));
        }
        match (comparison, operand::end(tokens, at)) {
            (_, Some(end)) => at = end,
            (None, None) => at += 1,
            (Some(&(text, relation, mistake)), None) => {
                let operator = &tokens[at..at + text.len()];
                if at == start || at + text.len() == tokens.len() {
                    let message = format!("`{text}` needs something on each side");
                    return Err(errors.add(operator, &message, "write `x + y <= 10`"));
                }
                if let Some((message, hint)) = mistake {
                    errors.add(operator, message, hint);
                }
                sides.push(&tokens[start..at]);
                relations.push(relation);
                at += text.len();
                start = at;
            }
        }
    }
    sides.push(&tokens[start..]);
    Ok((sides, relations))
}

/// The algebra from `start` to the end of `tokens`, which are not empty.
pub(super) fn after(tokens: &[TokenTree], start: usize, errors: &mut Errors) -> Result<Algebra> {
    let mut parser = Parser {
        tokens,
        at: start,
        errors,
    };
    let algebra = parser.terms()?;
    if parser.at < tokens.len() {
        return Err(unexpected(tokens, parser.at, errors));
    }
    Ok(algebra)
}

/// Reports a token that cannot go on from the algebra before it.
fn unexpected(tokens: &[TokenTree], at: usize, errors: &mut Errors) -> Reported {
    let here = |texts: &[&str]| texts.iter().any(|text| is(tokens, at, text));
    let hint = if here(&["^", "**"]) {
        "a power of a variable is not linear; for a number, use Rust's `powi` or `pow`"
    } else if here(&["for"]) {
        "write a sum as `sum(x[i] for i in 0..n)`, and many constraints as `name[i in 0..n]: …`"
    } else if here(&["if"]) {
        "a condition goes after the indices: `name[i in 0..n if i > 0]: …`"
    } else if here(&["&&", ","]) {
        "end each statement with `;`"
    } else if here(&["||"]) {
        "to choose between constraints, let a `binary` variable switch each one off"
    } else if here(&["<=", ">=", "=="]) {
        "only a constraint compares, and it is a statement of its own"
    } else {
        "the algebra has `+`, `-`, `*` and `/`; put any other Rust in parentheses"
    };
    let pair = ["**", "&&", "||", "<=", ">=", "==", "<<", ">>", ".."];
    let culprit = &tokens[at..at + 1 + usize::from(here(&pair))];
    let text: String = culprit.iter().map(ToString::to_string).collect();
    errors.add(culprit, &format!("unexpected `{text}`"), hint)
}

struct Parser<'a> {
    tokens: &'a [TokenTree],
    at: usize,
    errors: &'a mut Errors,
}

impl Parser<'_> {
    fn eat(&mut self, operator: &str) -> bool {
        let found = is(self.tokens, self.at, operator);
        self.at += usize::from(found);
        found
    }

    fn since(&self, start: usize, form: Form) -> Algebra {
        let extent = Extent::of(&self.tokens[start..self.at]);
        Algebra { extent, form }
    }

    /// Any run of `+` and `-`.
    fn sign(&mut self) -> Sign {
        let mut sign = Sign::Plus;
        loop {
            if self.eat("-") {
                sign = sign.times(Sign::Minus);
            } else if !self.eat("+") {
                return sign;
            }
        }
    }

    fn terms(&mut self) -> Result<Algebra> {
        let start = self.at;
        let mut terms = vec![(self.sign(), self.product()?)];
        while is(self.tokens, self.at, "+") || is(self.tokens, self.at, "-") {
            terms.push((self.sign(), self.product()?));
        }
        Ok(match terms[..] {
            [(Sign::Plus, _)] => terms.remove(0).1,
            _ => self.since(start, Form::Terms(terms)),
        })
    }

    fn product(&mut self) -> Result<Algebra> {
        let start = self.at;
        let mut factors = vec![(Operator::Times, self.operand()?)];
        // As in Rust, `%` takes the whole product before it, which is then Rust arithmetic.
        let mut rust = None;
        loop {
            let power = is(self.tokens, self.at, "**")
                && matches!(self.tokens.get(self.at + 2), Some(TokenTree::Literal(_)));
            if power {
                return Err(unexpected(self.tokens, self.at, self.errors));
            } else if self.eat("*") {
                factors.push((Operator::Times, self.signed_operand()?));
            } else if self.eat("/") {
                factors.push((Operator::Over, self.signed_operand()?));
            } else if self.eat("%") {
                self.signed_operand()?;
                factors.clear();
                rust = Some(&self.tokens[start..self.at]);
            } else if self.at_operand() {
                let (left, right) = (self.tokens[self.at - 1].span(), self.operand()?);
                let hint = "write the multiplication out, as in `3 * x`";
                self.errors.add(
                    Extent::from(left).to(right.extent),
                    "missing `*` between two factors",
                    hint,
                );
                factors.push((Operator::Times, right));
            } else {
                break;
            }
        }
        if let Some(tokens) = rust {
            factors.insert(0, (Operator::Times, operand::rust(tokens)));
        }
        Ok(match factors[..] {
            [_] => factors.remove(0).1,
            _ => self.since(start, Form::Product(factors)),
        })
    }

    fn at_operand(&self) -> bool {
        let keyword = ["for", "if", "in", "else"]
            .iter()
            .any(|word| is(self.tokens, self.at, word));
        !keyword && !matches!(self.tokens.get(self.at), None | Some(TokenTree::Punct(_)))
    }

    fn signed_operand(&mut self) -> Result<Algebra> {
        let start = self.at;
        Ok(match (self.sign(), self.operand()?) {
            (Sign::Plus, operand) => operand,
            negated => self.since(start, Form::Terms(vec![negated])),
        })
    }

    fn operand(&mut self) -> Result<Algebra> {
        let start = self.at;
        let Some(end) = operand::end(self.tokens, start) else {
            let hint = "a number, a variable, a Rust value, `(…)` or `sum(…)` goes here";
            return Err(match self.tokens.get(start) {
                Some(token) => self.errors.add(
                    token.span(),
                    &format!("expected a term, found `{token}`"),
                    hint,
                ),
                None => self.errors.add(
                    &self.tokens[start.saturating_sub(1)..],
                    "expected a term after this",
                    hint,
                ),
            });
        };
        self.at = end;
        let tokens = &self.tokens[start..end];
        let sum = group(tokens, 1, Delimiter::Parenthesis)
            .filter(|_| is(tokens, 0, "sum") && tokens.len() == 2);
        let form = if let Some(number) = operand::number(tokens, self.errors) {
            number
        } else if let Some((keyword, inner)) =
            sum.and_then(|inner| Some((find(&inner, "for")?, inner)))
        {
            self.sum(&inner, keyword)?
        } else if let Some(inner) = self.parenthesised(tokens)? {
            inner.form
        } else {
            return Ok(operand::rust(tokens));
        };
        Ok(self.since(start, form))
    }

    /// The inside of `sum(body for indices)`.
    fn sum(&mut self, tokens: &[TokenTree], keyword: usize) -> Result<Form> {
        let around = tokens[keyword].span().into();
        if keyword == 0 {
            return Err(self.errors.add(
                around,
                "expected a term before `for`",
                "write `sum(x[i] for i in 0..n)`",
            ));
        }
        let body = after(&tokens[..keyword], 0, self.errors);
        let indices = indices::parse(&tokens[keyword + 1..], around, self.errors);
        Ok(Form::Sum(Box::new(body?), indices?))
    }

    /// The algebra in a lone pair of parentheses, unless it has operators that only Rust has.
    fn parenthesised(&mut self, tokens: &[TokenTree]) -> Result<Option<Algebra>> {
        let delimiters = [Delimiter::Parenthesis, Delimiter::None];
        let inner = delimiters
            .into_iter()
            .find_map(|delimiter| group(tokens, 0, delimiter));
        let Some(inner) = inner.filter(|inner| tokens.len() == 1 && !inner.is_empty()) else {
            return Ok(None);
        };
        let mut errors = Errors::default();
        let mut parser = Parser {
            tokens: &inner,
            at: 0,
            errors: &mut errors,
        };
        let algebra = parser.terms();
        let is_rust = algebra.is_ok() && parser.at < inner.len();
        if is_rust && errors.is_empty() {
            return Ok(None);
        }
        self.errors.extend(errors);
        algebra.map(Some)
    }
}
