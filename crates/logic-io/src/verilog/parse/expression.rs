//! Expressions, by precedence climbing.

use super::types::is_atom;
use super::{Parser, is_name};
use crate::error::Fault;
use crate::verilog::lex::{Kind, Place};
use crate::verilog::number::{Digit, Number};
use crate::verilog::syntax::{
    Arithmetic, Binary, Bitwise, Expression, ExpressionId, Math, Name, Relation, Selector, Shift,
    Unary,
};

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Result<ExpressionId, Fault> {
        let start = self.token.place;
        let mut last = self.binary(0)?;
        let mut arms = Vec::new();
        while self.eat("?")? {
            arms.push((last, self.nested(Self::expression)?));
            self.expect(":")?;
            last = self.binary(0)?;
        }
        Ok(if arms.is_empty() {
            last
        } else {
            self.add(Expression::Conditional(arms.into(), last), start)
        })
    }

    pub(super) fn parenthesised(&mut self) -> Result<ExpressionId, Fault> {
        self.expect("(")?;
        let inner = self.expression()?;
        self.refuse_within_parentheses()?;
        self.expect(")").map(|()| inner)
    }

    /// The left side of an assignment.
    pub(super) fn target(&mut self) -> Result<ExpressionId, Fault> {
        if self.word() == "{" { self.operand() } else { self.reference() }
    }

    /// The value in `target = value`, `target += value` or `target++`.
    pub(super) fn assigned_value(&mut self, target: ExpressionId) -> Result<ExpressionId, Fault> {
        let (word, start) = (self.word(), self.source.place(target));
        let is_step = matches!(word, "+" | "-") && self.next.text == word;
        let is_split =
            self.next.text == "=" && matches!(word, "*" | "/" | "%" | "<<" | ">>" | "<<<" | ">>>");
        let is_update = is_step || is_split || matches!(word, "+=" | "-=" | "&=" | "|=" | "^=");
        let Some((operator, _)) =
            is_update.then(|| binary_operator(word.trim_end_matches('='))).flatten()
        else {
            self.expect("=")?;
            self.skip_delay()?;
            return self.expression();
        };
        self.advance()?;
        if is_split {
            self.advance()?;
        }
        let operand = if is_step {
            let place = self.advance()?.place;
            self.add(Expression::Number(Number::parse("1", "", place)?), place)
        } else {
            self.expression()?
        };
        Ok(self.add(Expression::Binary(operator, target, operand), start))
    }

    /// Reads `++name` as `name++`.
    pub(super) fn put_step_last(&mut self) -> Result<(), Fault> {
        if matches!(self.word(), "+" | "-")
            && self.next.text == self.word()
            && is_name(self.peek(2)?)
        {
            if matches!(self.peek(3)?.text, "[" | ".") {
                return Err(self.refuse("`++` or `--` before a select or a member"));
            }
            std::mem::swap(&mut self.token, &mut self.ahead[0]);
        }
        Ok(())
    }

    pub(super) fn add_name(&mut self, name: Name<'a>) -> ExpressionId {
        self.add(Expression::Name(name.text), name.place)
    }

    /// Adds an expression that runs from `start` to the last token.
    pub(super) fn add(&mut self, expression: Expression<'a>, start: Place) -> ExpressionId {
        self.source.expressions.push((expression, start.to(self.last)));
        ExpressionId(self.source.expressions.len() as u32 - 1)
    }

    fn binary(&mut self, loosest: u8) -> Result<ExpressionId, Fault> {
        let start = self.token.place;
        let mut left = self.operand()?;
        if self.word() == "["
            && matches!(
                self.source[left],
                Expression::Call(..) | Expression::Concatenation(_) | Expression::Replication(..)
            )
        {
            return Err(self.refuse("a select from a call or a concatenation"));
        }
        while let Some((mut operator, level)) = binary_operator(self.word())
            && level >= loosest
        {
            if self.word() == "inside" {
                left = self.nested(|parser| parser.inside(left, start))?;
                continue;
            }
            self.refuse_longer_operator()?;
            self.advance()?;
            if let Binary::Compare { relation: relation @ Relation::Equal, .. } = &mut operator
                && self.eat("?")?
            {
                *relation = Relation::Matches;
            }
            let right = self.binary(level + 1)?;
            left = self.add(Expression::Binary(operator, left, right), start);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<ExpressionId, Fault> {
        let start = self.token.place;
        let expression = match (self.token.kind, self.word()) {
            (_, "signed" | "unsigned") if self.next.text == "'" => self.sign_cast()?,
            (_, word) if self.next.text == "'" && is_atom(word) => {
                return self.type_expression().and_then(|to| self.cast(to));
            }
            (_, "real") if self.next.text == "'" => {
                self.advance()?;
                self.advance()?;
                Expression::Math(Math::Real(|real| real), self.nested(Self::parenthesised)?)
            }
            (Kind::Word | Kind::Escaped, _) if self.at_name() => {
                return self.reference().and_then(|operand| self.cast(operand));
            }
            (_, "'") if self.next.text == "{" => self.nested(Self::pattern)?,
            (Kind::Decimal | Kind::Based, _) => self.number()?,
            (Kind::Symbol, word) if word.starts_with('"') => self.string()?,
            (_, "$bits") => self.bits()?,
            (_, "(") => return self.nested(Self::parenthesised).and_then(|it| self.cast(it)),
            (_, "{") => self.nested(Self::braces)?,
            (_, word) => {
                if let Some(function) = math_function(word) {
                    self.advance()?;
                    let operand = self.nested(Self::parenthesised)?;
                    return Ok(self.add(Expression::Math(function, operand), start));
                }
                let unary = unary_operator(word).ok_or_else(|| self.unexpected("an expression"))?;
                self.advance()?;
                let operand =
                    if word.starts_with('$') { Self::parenthesised } else { Self::operand };
                Expression::Unary(unary, self.nested(operand)?)
            }
        };
        let operand = self.add(expression, start);
        self.cast(operand)
    }

    pub(super) fn number(&mut self) -> Result<Expression<'a>, Fault> {
        if self.at_real() {
            return self.real();
        }
        let first = self.advance()?;
        let (decimal, based) = match (first.kind, self.token.kind) {
            (Kind::Based, _) => ("", first.text),
            (_, Kind::Based) if self.word() != "'" => (first.text, self.advance()?.text),
            _ => (first.text, ""),
        };
        Ok(match (decimal, based) {
            ("", "'0") => Expression::Fill(Digit::Zero),
            ("", "'1") => Expression::Fill(Digit::One),
            ("", "'x" | "'X") => Expression::Fill(Digit::X),
            ("", "'z" | "'Z") => Expression::Fill(Digit::Z),
            _ => Expression::Number(Number::parse(decimal, based, first.place.to(self.last))?),
        })
    }

    fn braces(&mut self) -> Result<Expression<'a>, Fault> {
        self.expect("{")?;
        if matches!(self.word(), "<<" | ">>") {
            return Err(self.refuse("a streaming operator"));
        }
        let mut parts = vec![self.expression()?];
        if self.word() == "{" {
            let repeated = self.operand()?;
            return self.expect("}").map(|()| Expression::Replication(parts[0], repeated));
        }
        while self.eat(",")? {
            parts.push(self.expression()?);
        }
        self.expect("}").map(|()| Expression::Concatenation(parts.into()))
    }

    /// A call, or a name with its selects and members.
    fn reference(&mut self) -> Result<ExpressionId, Fault> {
        let (start, mut base) = (self.token.place, self.scoped_name()?);
        if self.eat("(")? {
            let arguments = match self.word() {
                "." => return Err(self.refuse("an argument by name")),
                ")" => self.advance().map(|_| Vec::new())?,
                _ => self.nested(|parser| parser.list(")", Self::expression))?,
            };
            return Ok(self.add(Expression::Call(base, arguments.into()), start));
        }
        loop {
            let expression = if self.eat("[")? {
                Expression::Select(base, self.nested(Self::selector)?)
            } else if self.eat(".")? {
                if self.next.text == "(" {
                    return Err(self.refuse("a method, or a call by a hierarchical name,"));
                }
                Expression::Member(base, self.name()?.text)
            } else {
                return Ok(base);
            };
            base = self.add(expression, start);
        }
    }

    fn selector(&mut self) -> Result<Selector, Fault> {
        let base = self.expression()?;
        let selector = if self.eat(":")? {
            Selector::Part([base, self.expression()?])
        } else if matches!(self.word(), "+:" | "-:") {
            let is_rising = self.advance()?.text == "+:";
            Selector::Indexed { base, width: self.expression()?, is_rising }
        } else {
            Selector::Bit(base)
        };
        self.expect("]").map(|()| selector)
    }
}

fn unary_operator(word: &str) -> Option<Unary> {
    let reduce = |operator| Unary::Reduce { operator, is_inverted: word.contains(['~', '!']) };
    Some(match word {
        "+" => Unary::Plus,
        "-" => Unary::Minus,
        "~" => Unary::Complement,
        "&" | "~&" => reduce(Bitwise::And),
        "|" | "~|" | "!" => reduce(Bitwise::Or),
        "^" | "~^" | "^~" => reduce(Bitwise::Xor),
        "$signed" | "$unsigned" => Unary::Cast { is_signed: word == "$signed" },
        "$clog2" => Unary::Clog2,
        _ => return None,
    })
}

fn math_function(word: &str) -> Option<Math> {
    Some(Math::Real(match word {
        "$rtoi" => return Some(Math::Truncate),
        "$itor" => f64::round,
        "$ceil" => f64::ceil,
        "$floor" => f64::floor,
        "$sqrt" => f64::sqrt,
        "$exp" => f64::exp,
        "$ln" => f64::ln,
        "$log10" => f64::log10,
        "$sin" => f64::sin,
        "$cos" => f64::cos,
        _ => return None,
    }))
}

/// An operator, and how tightly it binds.
fn binary_operator(word: &str) -> Option<(Binary, u8)> {
    let bitwise = |operator| Binary::Arithmetic(Arithmetic::Bitwise(operator));
    let compare = |relation, is_inverted| Binary::Compare { relation, is_inverted };
    Some(match word {
        "||" => (Binary::Logical(Bitwise::Or), 0),
        "&&" => (Binary::Logical(Bitwise::And), 1),
        "|" => (bitwise(Bitwise::Or), 2),
        "^" => (bitwise(Bitwise::Xor), 3),
        "~^" | "^~" => (Binary::Arithmetic(Arithmetic::Xnor), 3),
        "&" => (bitwise(Bitwise::And), 4),
        "==" | "!=" => (compare(Relation::Equal, word == "!="), 5),
        "===" | "!==" => (compare(Relation::Identical, word == "!=="), 5),
        "<" | ">=" => (compare(Relation::Less, word == ">="), 6),
        ">" | "<=" => (compare(Relation::Greater, word == "<="), 6),
        "inside" => (compare(Relation::Matches, false), 6),
        "<<" | "<<<" => (Binary::Shift(Shift::Left), 7),
        ">>" => (Binary::Shift(Shift::Right), 7),
        ">>>" => (Binary::Shift(Shift::SignedRight), 7),
        "+" => (Binary::Arithmetic(Arithmetic::Add), 8),
        "-" => (Binary::Arithmetic(Arithmetic::Subtract), 8),
        "*" => (Binary::Arithmetic(Arithmetic::Multiply), 9),
        "/" => (Binary::Arithmetic(Arithmetic::Divide), 9),
        "%" => (Binary::Arithmetic(Arithmetic::Remainder), 9),
        "**" => (Binary::Power, 10),
        _ => return None,
    })
}
