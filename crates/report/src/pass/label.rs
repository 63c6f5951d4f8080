//! What is written on a gate, and its symbol.

use std::fmt;

use logic_core::Circuit;
use techlib::{Operand, PassGate};

use crate::canvas::{Anchor, Canvas, Font, PAPER, Point, TINT};
use crate::name::Name;
use crate::text::port_name;

/// The height of the tallest symbol.
pub(super) const HEIGHT: i32 = 34;
/// The room for the comma between two operands.
const COMMA: i32 = 8;

/// When a gate is closed, in its plainest form.
pub(super) enum Label {
    /// While a connective of two different inputs is true.
    Pair(String, [Name; 2]),
    /// While a literal or a constant is 1.
    Single(Name),
}

impl Label {
    pub(super) fn new(gate: &PassGate, circuit: &Circuit) -> Self {
        let name = |variable, value: bool| Name {
            text: port_name(circuit.inputs(), variable),
            barred: !value,
            is_port: true,
        };
        let literals = gate.operands.map(Operand::literal);
        if let [Some(x), Some(y)] = literals
            && x.variable() != y.variable()
        {
            let operands = [x, y].map(|literal| name(literal.variable(), literal.value()));
            return Self::Pair(gate.op.name().to_uppercase(), operands);
        }
        // Truth tables over the one input, if any.
        let [x, y] = gate.operands.map(|operand| match operand {
            Operand::Input(literal) => 1 << u8::from(literal.value()),
            Operand::Constant(value) => 0b11 * u64::from(value),
        });
        Self::Single(match (gate.op.apply(x, y) & 0b11, literals[0].or(literals[1])) {
            (table @ (0b01 | 0b10), Some(literal)) => name(literal.variable(), table == 0b10),
            (table, _) => Name { text: (table & 1).to_string(), barred: false, is_port: false },
        })
    }

    pub(super) fn size(&self) -> Point {
        let (text, height) = match self {
            Self::Pair(connective, [x, y]) => {
                (Font::Note.width(connective).max(x.width() + COMMA + y.width()), HEIGHT)
            }
            Self::Single(name) => (name.width().max(12), 22),
        };
        ((text + 13) / 2 * 2, height)
    }

    /// Draws the symbol around the origin.
    pub(super) fn draw(&self, canvas: &mut Canvas) {
        match self {
            Self::Pair(connective, [x, y]) => {
                canvas.frame((0, 0), self.size(), 3, TINT);
                canvas.text((0, -8), connective, Font::Note, Anchor::Middle);
                let comma = (x.width() - COMMA - y.width()) / 2;
                x.draw(canvas, (comma, 7), Anchor::End);
                canvas.text((comma, 7), ",", Font::Small, Anchor::Start);
                y.draw(canvas, (comma + COMMA, 7), Anchor::Start);
            }
            Self::Single(name) => {
                canvas.frame((0, 0), self.size(), 3, PAPER);
                name.draw(canvas, (0, 0), Anchor::Middle);
            }
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pair(connective, [x, y]) => write!(f, "{connective}({x}, {y})"),
            Self::Single(name) => name.fmt(f),
        }
    }
}
