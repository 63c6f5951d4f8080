//! Liberty's Boolean expressions.
//!
//! They differ from those of [`logic_core::parse_expression`]: `^` binds more tightly than `&`, and
//! a name may be quoted. The parser is the shunting-yard algorithm, so nesting costs no stack.

use logic_core::TruthTable;

use super::syntax::Node;
use crate::error::Fault;
use crate::limits;

/// An expression in postfix order.
pub(super) struct Function<'a>(Vec<Term<'a>>);

#[derive(Clone, Copy)]
enum Term<'a> {
    Name(&'a str),
    Constant(bool),
    Apply(Operator),
}

/// Later variants bind more tightly.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Operator {
    Parenthesis,
    Or,
    And,
    Xor,
    Not,
}

const OPERAND: &str = "a pin, a constant or `(` in this expression";

impl<'a> Function<'a> {
    /// The expression of an attribute such as `function` or `when`.
    pub(super) fn parse(attribute: Node<'a>) -> Result<Self, Fault> {
        let whole = attribute.text();
        limits::EXPRESSION.check(whole.len(), &attribute.span_of(attribute.name()))?;
        let (mut terms, mut pending, mut has_operand) = (Vec::new(), Vec::new(), false);
        let reduce = |terms: &mut Vec<Term>, pending: &mut Vec<Operator>, loosest| {
            terms.extend(
                std::iter::from_fn(|| pending.pop_if(|top| *top >= loosest)).map(Term::Apply),
            );
        };
        for token in tokens(whole) {
            let infix = match token {
                "|" | "+" => Some(Operator::Or),
                "&" | "*" => Some(Operator::And),
                "^" => Some(Operator::Xor),
                _ => None,
            };
            let follows_operand = infix.is_some() || matches!(token, ")" | "'");
            if follows_operand && !has_operand {
                return Err(attribute.expected(OPERAND, token));
            }
            let implied = (has_operand && !follows_operand).then_some(Operator::And);
            if let Some(operator) = infix.or(implied) {
                reduce(&mut terms, &mut pending, operator);
                pending.push(operator);
            }
            match token {
                _ if infix.is_some() => {}
                "(" => pending.push(Operator::Parenthesis),
                "!" => pending.push(Operator::Not),
                "'" => terms.push(Term::Apply(Operator::Not)),
                ")" => {
                    reduce(&mut terms, &mut pending, Operator::Or);
                    pending.pop().ok_or_else(|| attribute.expected("a `(` for this `)`", token))?;
                }
                "0" | "1" => terms.push(Term::Constant(token == "1")),
                name => terms.push(Term::Name(name.trim_matches(['\\', '"']))),
            }
            has_operand = infix.is_none() && !matches!(token, "(" | "!");
        }
        reduce(&mut terms, &mut pending, Operator::Or);
        match (has_operand, pending.is_empty()) {
            (false, _) => Err(attribute.expected("a pin at the end of this expression", whole)),
            (_, false) => Err(attribute.expected("a `)` in this expression", whole)),
            _ => Ok(Self(terms)),
        }
    }

    /// The names that it reads, as slices of the text.
    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.0
            .iter()
            .filter_map(|term| if let Term::Name(name) = term { Some(*name) } else { None })
    }

    /// The same function in the syntax of a cell's formula.
    pub(super) fn formula(&self) -> String {
        let leaf = |term| match term {
            Term::Name(name) => Some((name.to_owned(), Operator::Not)),
            _ => Some((u8::from(matches!(term, Term::Constant(true))).to_string(), Operator::Not)),
        };
        // Readers of formulas agree only that `*` binds more tightly than `+`.
        let within = |outer, (text, inner): (String, Operator)| {
            let is_plain = [outer, Operator::Not].contains(&inner)
                || (outer, inner) == (Operator::Or, Operator::And);
            if is_plain { text } else { format!("({text})") }
        };
        let not = |operand| (format!("!{}", within(Operator::Not, operand)), Operator::Not);
        let join = |operator, left, right| {
            let sign = match operator {
                Operator::Or => "+",
                Operator::And => "*",
                _ => "^",
            };
            (within(operator, left) + sign + &within(operator, right), operator)
        };
        self.fold(leaf, not, join).map(|(text, _)| text).unwrap_or_default()
    }

    /// Its value in each state of `pins` inputs, if each name is among `signals`.
    pub(super) fn table(&self, pins: usize, signals: &[(&str, TruthTable)]) -> Option<TruthTable> {
        let used_bits = if pins < 6 { (1 << (1 << pins)) - 1 } else { u64::MAX };
        let block = |index: usize| {
            let leaf = |term| match term {
                Term::Name(name) => Some(signals.iter().find(|it| it.0 == name)?.1.blocks()[index]),
                _ => Some(if matches!(term, Term::Constant(true)) { u64::MAX } else { 0 }),
            };
            let join = |operator, left: u64, right: u64| match operator {
                Operator::Or => left | right,
                Operator::And => left & right,
                _ => left ^ right,
            };
            Some(self.fold(leaf, |word| !word, join)? & used_bits)
        };
        let blocks: Option<Vec<u64>> = (0..1 << pins.saturating_sub(6)).map(block).collect();
        Some(TruthTable::from_blocks(pins, &blocks?))
    }

    fn fold<T>(
        &self,
        leaf: impl Fn(Term<'a>) -> Option<T>,
        not: impl Fn(T) -> T,
        join: impl Fn(Operator, T, T) -> T,
    ) -> Option<T> {
        let mut stack = Vec::new();
        for &term in &self.0 {
            let value = match term {
                Term::Apply(Operator::Not) => not(stack.pop()?),
                Term::Apply(operator) => {
                    let right = stack.pop()?;
                    join(operator, stack.pop()?, right)
                }
                _ => leaf(term)?,
            };
            stack.push(value);
        }
        stack.pop()
    }
}

/// The operators and the names. A name between `\"` and `\"` keeps those.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    const QUOTE: &str = "\\\"";
    let ends_name = |byte: u8| byte <= b' ' || b"()!'^&*|+\\".contains(&byte);
    std::iter::from_fn(move || {
        // Any other backslash continues the line.
        while !rest.starts_with(QUOTE) && rest.starts_with(|it| it <= ' ' || it == '\\') {
            rest = &rest[1..];
        }
        let length = match rest.strip_prefix(QUOTE) {
            Some(name) => name.find(QUOTE).map_or(rest.len(), |end| end + 2 * QUOTE.len()),
            None => rest.bytes().position(ends_name).unwrap_or(rest.len()).max(1),
        };
        let token;
        (token, rest) = rest.split_at_checked(length)?;
        Some(token)
    })
}
