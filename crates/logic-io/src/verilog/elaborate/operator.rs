//! Runs the operators of postfix code at the type of its context.

use logic_core::Signal;

use super::Elaborator;
use super::expression::{Code, Type, Value};
use super::word::{self, Word};
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{Arithmetic, Bitwise, Shift};

/// An instruction for a stack of words that all have the same type.
pub(super) enum Step {
    Push(Word),
    /// Pushes a word whose top bit fills the width, whatever the sign.
    Fill(Word),
    Negate,
    Complement,
    Arithmetic(Arithmetic),
    Shift(Shift, Word),
    Power(Value),
    /// The top word if the signal is 1, else the one below.
    Choose(Signal),
}

impl Elaborator<'_> {
    pub(super) fn run(&mut self, code: Code, context: Type, place: Place) -> Result<Word, Fault> {
        let Type { width, is_signed } = context;
        let (mut top, mut below) = (Word::new(), Vec::new());
        for (position, mut step) in code.steps.into_iter().enumerate() {
            self.spend(width, place)?;
            if position > 0 && matches!(step, Step::Push(_) | Step::Fill(_)) {
                below.push(std::mem::take(&mut top));
            }
            // One `x` in these operands makes the whole result `x`.
            let operands: [&mut [Signal]; 2] = match &mut step {
                Step::Arithmetic(Arithmetic::Bitwise(_) | Arithmetic::Xnor) => Default::default(),
                Step::Arithmetic(_) => {
                    [&mut top, below.last_mut().map_or(&mut [], Vec::as_mut_slice)]
                }
                Step::Negate => [&mut top, &mut []],
                Step::Power(exponent) => [&mut top, &mut exponent.bits],
                Step::Shift(_, amount) => [amount, &mut []],
                _ => Default::default(),
            };
            let taint = self.netlist.take_taint(operands.into_iter().flatten());
            let logic = &mut self.netlist.logic;
            top = match step {
                Step::Push(bits) => word::resized(bits, width, is_signed),
                Step::Fill(bits) => word::resized(bits, width, true),
                Step::Negate => word::negate_if(logic, Signal::TRUE, &top),
                Step::Complement => word::complement(top),
                Step::Choose(select) => {
                    let otherwise = below.pop().unwrap_or_default();
                    match select {
                        Signal::TRUE => top,
                        Signal::FALSE => otherwise,
                        _ => self.netlist.choose(select, top, otherwise),
                    }
                }
                Step::Arithmetic(operator) => self.arithmetic(
                    operator,
                    below.pop().unwrap_or_default(),
                    top,
                    is_signed,
                    place,
                )?,
                Step::Shift(shift, amount) => {
                    self.afford(word::shift_gates(width, &amount), place)?;
                    let fill = word::sign(&top, is_signed && shift == Shift::SignedRight);
                    match shift {
                        Shift::Left => word::shift_left(&mut self.netlist.logic, top, &amount),
                        _ => word::shift_right(&mut self.netlist.logic, top, &amount, fill, width),
                    }
                }
                Step::Power(exponent) => {
                    self.power(Value { bits: top, is_signed }, &exponent, place)?
                }
            };
            top = self.netlist.taint(top, taint);
        }
        Ok(top.into_iter().map(|bit| self.netlist.fold(bit)).collect())
    }

    pub(super) fn require_constant(
        &self,
        bits: &[Signal],
        what: &'static str,
        place: Place,
    ) -> Result<(), Fault> {
        if word::is_constant(bits) {
            Ok(())
        } else {
            Err(place.fault(VerilogError::NotConstant(what)))
        }
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        a: Word,
        b: Word,
        is_signed: bool,
        place: Place,
    ) -> Result<Word, Fault> {
        let logic = &mut self.netlist.logic;
        Ok(match operator {
            Arithmetic::Bitwise(operator) => self.netlist.bitwise(operator, a, &b),
            Arithmetic::Xnor => word::complement(self.netlist.bitwise(Bitwise::Xor, a, &b)),
            Arithmetic::Add => word::add(logic, &a, &b),
            Arithmetic::Subtract => word::subtract(logic, &a, b),
            Arithmetic::Multiply => self.multiply(&a, &b, place)?,
            Arithmetic::Divide | Arithmetic::Remainder => {
                if word::trimmed(&b).is_empty() {
                    return Ok(vec![self.netlist.unknown(place); a.len()]);
                }
                self.spend_on_array(&a, &b, place)?;
                let [quotient, remainder] =
                    word::divide(&mut self.netlist.logic, &a, &b, is_signed);
                let result =
                    if matches!(operator, Arithmetic::Divide) { quotient } else { remainder };
                let is_zero = !self.netlist.logic.or_all(b);
                self.unknown_where(is_zero, result, place)
            }
        })
    }

    /// `bits`, but `x` where `condition` holds.
    fn unknown_where(&mut self, condition: Signal, bits: Word, place: Place) -> Word {
        if condition == Signal::FALSE {
            return bits;
        }
        let unknown = vec![self.netlist.unknown(place); bits.len()];
        word::mux(&mut self.netlist.logic, condition, &unknown, &bits)
    }

    fn multiply(&mut self, a: &[Signal], b: &[Signal], place: Place) -> Result<Word, Fault> {
        self.spend_on_array(a, b, place)?;
        Ok(word::multiply(&mut self.netlist.logic, a, b))
    }

    /// Pays for an array with an adder for each pair of bits.
    fn spend_on_array(&mut self, a: &[Signal], b: &[Signal], place: Place) -> Result<(), Fault> {
        const GATES_PER_CELL: usize = 6;
        let cells = word::trimmed(a).len().saturating_mul(word::trimmed(b).len());
        self.spend(cells, place)?;
        let is_folded = word::is_constant(a) && word::is_constant(b);
        self.afford(if is_folded { 0 } else { cells.saturating_mul(GATES_PER_CELL) }, place)
    }

    fn power(&mut self, base: Value, exponent: &Value, place: Place) -> Result<Word, Fault> {
        let width = base.bits.len();
        let (one, zero) = (word::constant(1, width), word::constant(0, width));
        let mut power = one.clone();
        if base.integer() == Some(2) {
            self.afford(word::shift_gates(width, &exponent.bits), place)?;
            power = word::shift_left(&mut self.netlist.logic, power, &exponent.bits);
        } else {
            // Modulo 2^width, the power 2^width of an odd base is 1, and that of an even base 0.
            let (low, high) = exponent.bits.split_at(width.min(exponent.bits.len()));
            for &bit in word::trimmed(low).iter().rev() {
                self.spend(width, place)?;
                power = self.multiply(&power, &power, place)?;
                if bit != Signal::FALSE {
                    let factor = word::mux(&mut self.netlist.logic, bit, &base.bits, &one);
                    power = self.multiply(&power, &factor, place)?;
                }
            }
            let logic = &mut self.netlist.logic;
            let is_high = logic.or_all(high.iter().copied());
            let vanishes = base.bits.first().map_or(Signal::FALSE, |&odd| logic.and(is_high, !odd));
            power = word::mux(logic, vanishes, &zero, &power);
        }
        // A negative power of 1 or -1 is as above, that of 0 is `x`, and any other is 0.
        let is_negative = word::sign(&exponent.bits, exponent.is_signed);
        if is_negative != Signal::FALSE && width > 0 {
            let logic = &mut self.netlist.logic;
            let is_large = logic.or_all(base.bits[1..].iter().copied());
            let is_minus_one =
                logic.and_all(base.bits.iter().copied().chain([Signal::constant(base.is_signed)]));
            let vanishes = logic.and_all([is_negative, is_large, !is_minus_one]);
            let is_undefined = logic.and_all([is_negative, !is_large, !base.bits[0]]);
            power = word::mux(logic, vanishes, &zero, &power);
            power = self.unknown_where(is_undefined, power, place);
        }
        Ok(power)
    }
}
