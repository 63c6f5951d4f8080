//! Expressions, with the width and sign rules of IEEE 1364-2005, sections 5.4 and 5.5.
//!
//! An operand's type depends on operands that come after it. So an expression first becomes a
//! postfix [`Code`], in which each self-determined operand is already a word. The code then runs at
//! the one type of its context. Each operand is visited once.

use logic_core::Signal;

use super::Elaborator;
use super::netlist::Z;
use super::operator::Step;
use super::word::{self, Word};
use crate::ParseErrorKind::Expected;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::limits::WIDTH;
use crate::verilog::number::Digit;
use crate::verilog::syntax::{
    Binary, Bitwise, Expression, ExpressionId, Relation, Unary, Wildcards,
};

#[derive(Clone)]
pub(super) struct Value {
    pub(super) bits: Word,
    pub(super) is_signed: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Type {
    pub(super) width: usize,
    pub(super) is_signed: bool,
}

/// An expression that waits for the type of its context.
pub(super) struct Code {
    pub(super) steps: Vec<Step>,
    /// The type that it has on its own.
    pub(super) own: Type,
    /// Its value, if it is a real number.
    pub(super) real: Option<f64>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Mode {
    /// A constant condition discards the value, as in `i == 0 ? a : c[i - 1]`. Only its type
    /// counts.
    pub(super) is_dead: bool,
    /// The digit `z` is allowed.
    pub(super) is_pattern: bool,
}

impl Mode {
    pub(super) const PATTERN: Self = Self { is_dead: false, is_pattern: true };
}

impl Value {
    pub(super) fn unsigned(bits: Word) -> Self {
        Self { bits, is_signed: false }
    }

    /// The value of a constant, if it is small enough for an index.
    pub(super) fn integer(&self) -> Option<i64> {
        let sign = word::sign(&self.bits, self.is_signed);
        let (low, high) = self.bits.split_at(self.bits.len().min(48));
        let start = high.iter().all(|&bit| bit == sign).then_some(-i64::from(sign.as_constant()?));
        low.iter().rev().try_fold(start?, |sum, bit| Some(2 * sum + i64::from(bit.as_constant()?)))
    }
}

impl Type {
    pub(super) fn join(self, other: Self) -> Self {
        Self { width: self.width.max(other.width), is_signed: self.is_signed && other.is_signed }
    }
}

impl Code {
    fn then(mut self, step: Step) -> Self {
        self.steps.push(step);
        Self { real: None, ..self }
    }

    fn join(mut self, mut other: Self) -> Self {
        self.steps.append(&mut other.steps);
        Self { steps: self.steps, own: self.own.join(other.own), real: None }
    }
}

impl From<Value> for Code {
    fn from(Value { bits, is_signed }: Value) -> Self {
        Self {
            own: Type { width: bits.len(), is_signed },
            steps: vec![Step::Push(bits)],
            real: None,
        }
    }
}

impl From<Signal> for Code {
    fn from(bit: Signal) -> Self {
        Value::unsigned(vec![bit]).into()
    }
}

impl Elaborator<'_> {
    /// The value of an expression that sizes itself.
    pub(super) fn value(&mut self, id: ExpressionId) -> Result<Value, Fault> {
        let code = self.lower(id)?;
        let own = code.own;
        Ok(Value { bits: self.run(code, own, self.source.place(id))?, is_signed: own.is_signed })
    }

    /// What a target of `width` bits receives.
    pub(super) fn assigned(&mut self, id: ExpressionId, width: usize) -> Result<Word, Fault> {
        self.assigned_as(id, width, None)
    }

    /// Runs `code` for a target of `width` bits.
    pub(super) fn fit(&mut self, code: Code, width: usize, place: Place) -> Result<Word, Fault> {
        let context = Type { width: code.own.width.max(width), ..code.own };
        Ok(word::resized(self.run(code, context, place)?, width, false))
    }

    pub(super) fn condition(&mut self, id: ExpressionId) -> Result<Signal, Fault> {
        let code = self.lower(id)?;
        self.truth(code, self.source.place(id)).map(|truth| self.netlist.is_true(truth))
    }

    pub(super) fn decision(&mut self, id: ExpressionId, what: &'static str) -> Result<bool, Fault> {
        let holds = self.condition(id)?.as_constant();
        holds.ok_or_else(|| self.source.place(id).fault(VerilogError::NotConstant(what)))
    }

    pub(super) fn integer(&mut self, id: ExpressionId, what: &'static str) -> Result<i64, Fault> {
        let (value, place) =
            (self.in_mode(Mode::default(), |this| this.value(id))?, self.source.place(id));
        if !word::is_constant(&value.bits) {
            return Err(place.fault(VerilogError::NotConstant(what)));
        }
        value.integer().ok_or_else(|| place.fault(Expected("a number below 2^48")))
    }

    pub(super) fn in_mode<T>(&mut self, mode: Mode, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.mode, mode);
        let result = work(self);
        self.mode = outer;
        result
    }

    /// Refuses `z`, unless this is a pattern.
    pub(super) fn refuse_z(&self, bits: &[Signal], place: Place) -> Result<(), Fault> {
        if !self.mode.is_pattern && bits.contains(&Z) {
            return Err(place.fault(VerilogError::HighImpedance));
        }
        Ok(())
    }

    fn literal(
        &mut self,
        digits: impl Iterator<Item = Digit>,
        place: Place,
    ) -> Result<Word, Fault> {
        let mut unknown = None;
        let signal = |digit| match digit {
            Digit::Zero => Signal::FALSE,
            Digit::One => Signal::TRUE,
            Digit::X => *unknown.get_or_insert_with(|| self.netlist.unknown(place)),
            Digit::Z => self.netlist.read_z(place),
        };
        let bits: Word = digits.map(signal).collect();
        self.refuse_z(&bits, place).map(|()| bits)
    }

    pub(super) fn lower(&mut self, id: ExpressionId) -> Result<Code, Fault> {
        let (source, place) = (self.source, self.source.place(id));
        self.nested(place, |this| {
            let value = match &source[id] {
                Expression::Unary(operator, operand) => return this.unary(*operator, *operand),
                Expression::Binary(..) => return this.chain(id),
                Expression::Conditional(arms, last) => return this.conditional(arms, *last),
                &Expression::Fill(digit) => {
                    let bits = this.literal(std::iter::once(digit), place)?;
                    let own = Type { width: 1, is_signed: false };
                    return Ok(Code { steps: vec![Step::Fill(bits)], own, real: None });
                }
                Expression::Number(number) => {
                    let bits = this.literal(number.bits(), place)?;
                    // The wildcard of `'b?1` reaches past 32 bits, to the width of its context.
                    if !number.is_sized
                        && bits.last().is_some_and(|top| top.as_constant().is_none())
                    {
                        let own = Type { width: bits.len(), is_signed: number.is_signed };
                        this.spend(own.width, place)?;
                        return Ok(Code { steps: vec![Step::Fill(bits)], own, real: None });
                    }
                    Value { bits, is_signed: number.is_signed }
                }
                Expression::Name(_)
                | Expression::Scoped(..)
                | Expression::Member(..)
                | Expression::Select(..) => {
                    return this.reference(id);
                }
                &Expression::Real(real) => return Code::of_real(real, place),
                &Expression::Math(function, operand) => return this.math(function, operand),
                Expression::Type(_) | Expression::Vector(_) | Expression::Struct { .. } => {
                    return Err(place.fault(Expected("a value, and not a type")));
                }
                &Expression::Bits(operand) => this.bits_of(operand)?,
                &Expression::Cast(to, operand) => this.cast(to, operand)?,
                Expression::Pattern { count, entries } => this.pattern(*count, entries, place)?,
                Expression::Concatenation(parts) => this.concatenation(parts, place)?,
                Expression::Replication(count, part) => this.replication(*count, *part, place)?,
                Expression::Call(function, arguments) => this.call(*function, arguments)?,
            };
            this.spend(value.bits.len(), place).map(|()| value.into())
        })
    }

    fn lower_unless(&mut self, is_dead: bool, id: ExpressionId) -> Result<Code, Fault> {
        let mode = Mode { is_dead: is_dead || self.mode.is_dead, ..self.mode };
        self.in_mode(mode, |this| this.lower(id))
    }

    fn truth(&mut self, code: Code, place: Place) -> Result<Signal, Fault> {
        if let Some(real) = code.real {
            return Ok(Signal::constant(real != 0.0));
        }
        let own = code.own;
        self.run(code, own, place).map(|bits| self.netlist.reduce(Bitwise::Or, bits))
    }

    fn unary(&mut self, operator: Unary, operand: ExpressionId) -> Result<Code, Fault> {
        Ok(match operator {
            Unary::Plus => self.lower(operand)?,
            Unary::Minus => match self.lower(operand)? {
                Code { real: Some(real), .. } => Code::of_real(-real, self.source.place(operand))?,
                code => code.then(Step::Negate),
            },
            Unary::Complement => self.lower(operand)?.then(Step::Complement),
            Unary::Cast { is_signed } => Value { is_signed, ..self.value(operand)? }.into(),
            Unary::Reduce { operator: Bitwise::Or, is_inverted } => {
                let code = self.lower(operand)?;
                (self.truth(code, self.source.place(operand))? ^ is_inverted).into()
            }
            Unary::Reduce { operator, is_inverted } => {
                let bits = self.value(operand)?.bits;
                (self.netlist.reduce(operator, bits) ^ is_inverted).into()
            }
            Unary::Clog2 => {
                let bits = self.value(operand)?.bits;
                self.require_constant(
                    &bits,
                    "the argument of `$clog2`",
                    self.source.place(operand),
                )?;
                let below_top = word::trimmed(&bits).split_last().map_or(&[][..], |(_, low)| low);
                let log = below_top.len() + usize::from(below_top.contains(&Signal::TRUE));
                Value { bits: word::constant(log as i64, 32), is_signed: true }.into()
            }
        })
    }

    /// Binary operators lean to the left, so a loop takes a chain of any length.
    fn chain(&mut self, mut first: ExpressionId) -> Result<Code, Fault> {
        let mut links = Vec::new();
        while let Expression::Binary(operator, left, right) = self.source[first] {
            links.push((operator, right));
            first = left;
        }
        let is_pattern = self.mode.is_pattern
            || matches!(
                links.last(),
                Some((Binary::Compare { relation: Relation::Identical, .. }, _))
            );
        let start = self.in_mode(Mode { is_pattern, ..self.mode }, |this| this.lower(first))?;
        links
            .into_iter()
            .rev()
            .try_fold(start, |left, (operator, right)| self.binary(operator, left, right))
    }

    fn binary(&mut self, operator: Binary, left: Code, right: ExpressionId) -> Result<Code, Fault> {
        let place = self.source.place(right);
        Ok(match operator {
            Binary::Arithmetic(arithmetic) => {
                let right = self.lower(right)?;
                if left.real.or(right.real).is_some() {
                    return self.real_binary(operator, [left, right], place);
                }
                // Joining copies the right side, which counts when the nesting leans that way.
                self.steps += right.steps.len() / 8;
                left.join(right).then(Step::Arithmetic(arithmetic))
            }
            Binary::Shift(shift) => left.then(Step::Shift(shift, self.value(right)?.bits)),
            Binary::Power => {
                let right = self.lower(right)?;
                if left.real.or(right.real).is_some() {
                    return self.real_binary(operator, [left, right], place);
                }
                let own = right.own;
                let bits = self.run(right, own, place)?;
                left.then(Step::Power(Value { bits, is_signed: own.is_signed }))
            }
            Binary::Logical(operator) => {
                let a = self.truth(left, place)?;
                let right =
                    self.lower_unless(a == Signal::constant(operator == Bitwise::Or), right)?;
                let b = self.truth(right, place)?;
                self.netlist.gate(operator, a, b).into()
            }
            Binary::Compare { relation, is_inverted } => {
                let is_pattern = self.mode.is_pattern
                    || matches!(relation, Relation::Identical | Relation::Matches);
                let right =
                    self.in_mode(Mode { is_pattern, ..self.mode }, |this| this.lower(right))?;
                if left.real.or(right.real).is_some() {
                    return self.real_binary(operator, [left, right], place);
                }
                let both = left.own.join(right.own);
                let (a, b) = (self.run(left, both, place)?, self.run(right, both, place)?);
                let holds = match relation {
                    Relation::Less => self.less_than(a, b, both.is_signed),
                    Relation::Greater => self.less_than(b, a, both.is_signed),
                    Relation::Equal => {
                        let differences = self.netlist.bitwise(Bitwise::Xor, a, &b);
                        !self.netlist.reduce(Bitwise::Or, differences)
                    }
                    Relation::Matches => {
                        let is_fixed = |(_, b): &(Signal, Signal)| {
                            *b != Z && self.netlist.origin(*b).is_none()
                        };
                        let (a, b): (Word, Word) = a.into_iter().zip(b).filter(is_fixed).unzip();
                        let differences = self.netlist.bitwise(Bitwise::Xor, a, &b);
                        !self.netlist.reduce(Bitwise::Or, differences)
                    }
                    Relation::Identical => self.netlist.matches(&a, &b, Wildcards::None, place)?,
                };
                (holds ^ is_inverted).into()
            }
        })
    }

    fn less_than(&mut self, mut a: Word, mut b: Word, is_signed: bool) -> Signal {
        let taint = self.netlist.take_taint(a.iter_mut().chain(&mut b));
        let is_less = word::less_than(&mut self.netlist.logic, a, b, is_signed);
        self.netlist.gate(Bitwise::Xor, is_less, taint)
    }

    fn conditional(
        &mut self,
        arms: &[(ExpressionId, ExpressionId)],
        last: ExpressionId,
    ) -> Result<Code, Fault> {
        let (mut chosen, mut is_decided) = (Vec::new(), false);
        for &(condition, value) in arms {
            let code = self.lower_unless(is_decided, condition)?;
            let select = self.truth(code, self.source.place(condition))?;
            chosen.push((select, self.lower_unless(is_decided || select == Signal::FALSE, value)?));
            is_decided |= select == Signal::TRUE;
        }
        let otherwise = self.lower_unless(is_decided, last)?;
        if otherwise.real.is_some() || chosen.iter().any(|(_, code)| code.real.is_some()) {
            let place = self.source.place(last);
            let first = chosen.into_iter().find(|(select, _)| *select != Signal::FALSE);
            let (select, code) = first.unwrap_or((Signal::TRUE, otherwise));
            self.require_constant(&[select], "a choice between real numbers", place)?;
            return Code::of_real(self.real(code, place)?, place);
        }
        Ok(chosen.into_iter().rev().fold(otherwise, |rest, (select, then)| {
            self.steps += then.steps.len() / 8;
            rest.join(then).then(Step::Choose(select))
        }))
    }

    fn concatenation(&mut self, parts: &[ExpressionId], place: Place) -> Result<Value, Fault> {
        let mut bits = Word::new();
        for &part in parts.iter().rev() {
            bits.extend(self.value(part)?.bits);
            WIDTH.check(bits.len(), &place.span())?;
        }
        Ok(Value::unsigned(bits))
    }

    fn replication(
        &mut self,
        count: ExpressionId,
        part: ExpressionId,
        place: Place,
    ) -> Result<Value, Fault> {
        let count = match usize::try_from(self.integer(count, "the count of a replication")?) {
            Ok(count) => count,
            Err(_) if self.mode.is_dead => 0,
            Err(_) => return Err(place.fault(Expected("a count that is not negative"))),
        };
        let bits = self.value(part)?.bits;
        WIDTH.check(bits.len().saturating_mul(count), &place.span())?;
        Ok(Value::unsigned(bits.repeat(count)))
    }
}
