//! Boolean formulas, as typed on a command line or written in a cell library.
//!
//! The parser is the shunting-yard algorithm, so that nesting costs no stack.

use rustc_hash::FxHashMap;

use crate::{Circuit, Network, Signal};

/// Reads a formula as a circuit with the output `y`, and inputs in order of first use.
///
/// From tightest to loosest, the operators are `!a`, `~a` or `a'`; `&`, `*` or adjacency; `^`; and
/// `|` or `+`. The constants are `0` and `1`, or `CONST0` and `CONST1`.
///
/// ```
/// let circuit = logic_core::parse_expression("a ^ b & !c")?;
/// assert_eq!(circuit.inputs(), ["a", "b", "c"]);
/// assert_eq!(circuit.network().evaluate(&[false, true, false]), [true]);
/// # Ok::<(), logic_core::ExpressionError>(())
/// ```
pub fn parse_expression(text: &str) -> Result<Circuit, ExpressionError> {
    let mut parser = Parser::default();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let name_length = rest.find(|c| !is_name_character(c)).unwrap_or(rest.len());
        let (token, tail) = rest.split_at(name_length.max(first.len_utf8()));
        let offset = text.len() - rest.len();
        parser.accept(token, first).map_err(|cause| ExpressionError { offset, cause })?;
        rest = tail.trim_start();
    }
    parser.finish().map_err(|cause| ExpressionError { offset: text.trim_end().len(), cause })
}

/// Why a formula cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct ExpressionError {
    /// The byte offset of the fault.
    pub offset: usize,
    cause: &'static str,
}

const NO_OPERAND: &str = "expected a name, a constant or an opening parenthesis";

/// A pending operator. Later variants bind more tightly.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Operator {
    Parenthesis,
    Or,
    Xor,
    And,
    Not,
}

#[derive(Default)]
struct Parser<'a> {
    network: Network,
    names: Vec<String>,
    inputs: FxHashMap<&'a str, Signal>,
    /// Operators that await their right operand, each with its left one if it has one.
    pending: Vec<(Operator, Signal)>,
    /// The operand that was just completed.
    operand: Option<Signal>,
}

impl<'a> Parser<'a> {
    fn accept(&mut self, token: &'a str, first: char) -> Result<(), &'static str> {
        match first {
            '&' | '*' => return self.binary(Operator::And),
            '^' => return self.binary(Operator::Xor),
            '|' | '+' => return self.binary(Operator::Or),
            '\'' => self.operand = Some(!self.operand.ok_or(NO_OPERAND)?),
            ')' => {
                self.operand = Some(self.reduce(Operator::Or)?);
                self.pending.pop().ok_or("this parenthesis closes nothing")?;
            }
            _ if self.operand.is_some() => {
                self.binary(Operator::And)?;
                return self.accept(token, first);
            }
            '(' => self.pending.push((Operator::Parenthesis, Signal::FALSE)),
            '!' | '~' => self.pending.push((Operator::Not, Signal::FALSE)),
            _ if is_name_character(first) => self.operand = Some(self.leaf(token)),
            _ => return Err("this character is no operator and no part of a name"),
        }
        Ok(())
    }

    fn binary(&mut self, operator: Operator) -> Result<(), &'static str> {
        let left = self.reduce(operator)?;
        self.pending.push((operator, left));
        Ok(())
    }

    /// Takes the operand, and applies to it the pending operators at least as tight as `loosest`.
    fn reduce(&mut self, loosest: Operator) -> Result<Signal, &'static str> {
        let mut right = self.operand.take().ok_or(NO_OPERAND)?;
        while let Some((operator, left)) = self.pending.pop_if(|top| top.0 >= loosest) {
            right = match operator {
                Operator::Or => self.network.or(left, right),
                Operator::Xor => self.network.xor(left, right),
                Operator::And => self.network.and(left, right),
                Operator::Not => !right,
                Operator::Parenthesis => right,
            };
        }
        Ok(right)
    }

    fn leaf(&mut self, name: &'a str) -> Signal {
        match name {
            "0" | "CONST0" => Signal::FALSE,
            "1" | "CONST1" => Signal::TRUE,
            _ => *self.inputs.entry(name).or_insert_with(|| {
                self.names.push(name.to_owned());
                self.network.add_input()
            }),
        }
    }

    fn finish(mut self) -> Result<Circuit, &'static str> {
        let result = self.reduce(Operator::Or)?;
        if !self.pending.is_empty() {
            return Err("expected a closing parenthesis");
        }
        self.network.add_output(result);
        let mut output = String::from("y");
        while self.inputs.contains_key(output.as_str()) {
            output.push('_');
        }
        Ok(Circuit::new("expression", self.names, vec![output], self.network))
    }
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || "_[]<>.$".contains(character)
}
