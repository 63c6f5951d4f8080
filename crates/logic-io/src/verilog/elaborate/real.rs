//! Real numbers, which only constant expressions have (IEEE 1364-2005, sections 4.8 and 5.5).

use logic_core::Signal;

use super::Elaborator;
use super::expression::{Code, Value};
use super::word;
use crate::ParseErrorKind::Expected;
use crate::error::Fault;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{Arithmetic, Binary, ExpressionId, Math, Relation};

impl Code {
    /// A real number. Where bits are wanted it is the nearest integer, and a tie goes away from 0.
    pub(super) fn of_real(real: f64, place: Place) -> Result<Self, Fault> {
        if !real.is_finite() {
            return Err(place.fault(Expected("a finite real number")));
        }
        // A number too large for 64 bits ends in zeros.
        let zeros = (real.abs().max(1.0).log2() as i32 - 60).max(0);
        let mut bits = vec![Signal::FALSE; zeros as usize];
        bits.extend(word::constant((real.round() / 2f64.powi(zeros)) as i64, 64));
        Ok(Self { real: Some(real), ..Value { bits, is_signed: true }.into() })
    }
}

impl Elaborator<'_> {
    pub(super) fn real(&mut self, code: Code, place: Place) -> Result<f64, Fault> {
        if let Some(real) = code.real {
            return Ok(real);
        }
        let own = code.own;
        let bits = self.run(code, own, place)?;
        self.require_constant(&bits, "an operand beside a real number", place)?;
        let sign = word::sign(&bits, own.is_signed);
        let digits = bits.iter().rev().map(|&bit| f64::from(bit != sign));
        let magnitude = digits.fold(0.0, |sum, digit| 2.0 * sum + digit);
        Ok(if sign == Signal::TRUE { -magnitude - 1.0 } else { magnitude })
    }

    /// `a operator b`, where one of the two is real.
    pub(super) fn real_binary(
        &mut self,
        operator: Binary,
        [a, b]: [Code; 2],
        place: Place,
    ) -> Result<Code, Fault> {
        let (a, b) = (self.real(a, place)?, self.real(b, place)?);
        let result = match operator {
            Binary::Arithmetic(Arithmetic::Add) => a + b,
            Binary::Arithmetic(Arithmetic::Subtract) => a - b,
            Binary::Arithmetic(Arithmetic::Multiply) => a * b,
            Binary::Arithmetic(Arithmetic::Divide) => a / b,
            Binary::Power => a.powf(b),
            Binary::Compare { relation, is_inverted } => {
                let holds = match relation {
                    Relation::Less => a < b,
                    Relation::Greater => a > b,
                    _ => a == b,
                };
                return Ok(Signal::constant(holds != is_inverted).into());
            }
            _ => return Err(place.fault(Expected("an operator that real numbers have"))),
        };
        Code::of_real(if self.mode.is_dead { 0.0 } else { result }, place)
    }

    pub(super) fn math(&mut self, function: Math, operand: ExpressionId) -> Result<Code, Fault> {
        let (code, place) = (self.lower(operand)?, self.source.place(operand));
        let real = self.real(code, place)?;
        match function {
            Math::Real(_) if self.mode.is_dead => Code::of_real(0.0, place),
            Math::Real(function) => Code::of_real(function(real), place),
            Math::Truncate => {
                Ok(Value { bits: word::constant(real as i64, 32), is_signed: true }.into())
            }
        }
    }
}
