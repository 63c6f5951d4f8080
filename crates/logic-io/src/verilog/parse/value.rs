//! Strings, real numbers, casts, assignment patterns and `inside`.

use super::Parser;
use crate::ParseErrorKind::CutShort;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::{Kind, Place, Token};
use crate::verilog::number::Number;
use crate::verilog::syntax::{Binary, Bitwise, Expression, ExpressionId, Key, Relation, Unary};

impl<'a> Parser<'a> {
    pub(super) fn string(&mut self) -> Result<Expression<'a>, Fault> {
        let Token { text, place, .. } = self.advance()?;
        let text = text[1..].strip_suffix('"');
        let text = text.ok_or_else(|| place.fault(CutShort("the end of this string")))?;
        Number::of_string(text, place).map(Expression::Number)
    }

    pub(super) fn at_real(&self) -> bool {
        self.token.kind == Kind::Decimal && self.token.text.contains(['.', 'e', 'E'])
    }

    pub(super) fn real(&mut self) -> Result<Expression<'a>, Fault> {
        let Token { text, place, .. } = self.advance()?;
        let mut text = text.replace('_', "");
        if text.ends_with(['e', 'E']) && matches!(self.word(), "+" | "-") {
            text += self.advance()?.text;
            text += self.advance()?.text;
        }
        text.parse().map(Expression::Real).map_err(|_| place.fault(VerilogError::Number(text)))
    }

    /// `operand`, or the cast or the pattern that it gives the type or the width of.
    pub(super) fn cast(&mut self, operand: ExpressionId) -> Result<ExpressionId, Fault> {
        if self.word() != "'" {
            return Ok(operand);
        }
        let start = self.source.place(operand);
        let value = if self.next.text == "{" {
            let pattern = self.nested(Self::pattern)?;
            self.add(pattern, start)
        } else {
            self.advance()?;
            self.nested(Self::parenthesised)?
        };
        Ok(self.add(Expression::Cast(operand, value), start))
    }

    /// `signed'(x)` or `unsigned'(x)`.
    pub(super) fn sign_cast(&mut self) -> Result<Expression<'a>, Fault> {
        let is_signed = self.advance()?.text == "signed";
        self.advance()?;
        Ok(Expression::Unary(Unary::Cast { is_signed }, self.nested(Self::parenthesised)?))
    }

    /// `$bits(x)`.
    pub(super) fn bits(&mut self) -> Result<Expression<'a>, Fault> {
        self.advance()?;
        self.expect("(")?;
        let operand = self.nested(Self::type_or_expression)?;
        self.has_measured = true;
        self.expect(")").map(|()| Expression::Bits(operand))
    }

    /// `'{a, b}`, `'{2{a}}` or `'{name: a, default: b}`.
    pub(super) fn pattern(&mut self) -> Result<Expression<'a>, Fault> {
        self.advance()?;
        self.expect("{")?;
        let mut count = None;
        let entries = self.list("}", |parser| {
            if parser.eat("default")? {
                parser.expect(":")?;
                return Ok(vec![(Key::Default, parser.expression()?)]);
            }
            let first = parser.expression()?;
            if parser.eat(":")? {
                return Ok(vec![(Key::Given(first), parser.expression()?)]);
            }
            if !parser.eat("{")? {
                return Ok(vec![(Key::Next, first)]);
            }
            count = Some(first);
            let repeated = parser.list("}", |parser| Ok((Key::Next, parser.expression()?)))?;
            if parser.word() == "}" { Ok(repeated) } else { Err(parser.unexpected("`}`")) }
        })?;
        Ok(Expression::Pattern { count, entries: entries.concat().into() })
    }

    /// `subject inside {a, [b:c]}`, as `subject ==? a || subject >= b && subject <= c`.
    pub(super) fn inside(
        &mut self,
        subject: ExpressionId,
        start: Place,
    ) -> Result<ExpressionId, Fault> {
        self.advance()?;
        self.expect("{")?;
        let compare = |parser: &mut Self, relation, is_inverted| {
            let (operator, value) =
                (Binary::Compare { relation, is_inverted }, parser.expression()?);
            Ok::<_, Fault>(parser.add(Expression::Binary(operator, subject, value), start))
        };
        let join = |parser: &mut Self, operator, a, b| {
            parser.add(Expression::Binary(Binary::Logical(operator), a, b), start)
        };
        let tests = self.list("}", |parser| {
            if !parser.eat("[")? {
                return compare(parser, Relation::Matches, false);
            }
            let above = compare(parser, Relation::Less, true)?;
            parser.expect(":")?;
            let below = compare(parser, Relation::Greater, true)?;
            parser.expect("]").map(|()| join(parser, Bitwise::And, above, below))
        })?;
        Ok(tests[1..].iter().fold(tests[0], |any, &test| join(self, Bitwise::Or, any, test)))
    }
}
