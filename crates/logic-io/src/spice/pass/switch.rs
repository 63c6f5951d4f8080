//! The devices of a pass gate: what closes each, how they are arranged, and their models.

use logic_core::Literal;
use techlib::{Connective, Electrical, GateBuild, Operand, PassGate, PassStyle};

use super::MODEL_PREFIX;
use crate::spice::number;
use crate::written::{Page, put};

/// How many of a switch's pins must be active to close it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rule {
    All,
    Any,
    One,
}

/// What closes a switch.
#[derive(Clone)]
pub(super) struct Control {
    pub(super) rule: Rule,
    pub(super) operands: Vec<Operand>,
}

/// A kind of device: its rule, and the level at which each pin is active.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Model {
    pub(super) rule: Rule,
    pub(super) levels: Vec<bool>,
    /// The user's subcircuit that stands for the ideal channel, if there is one.
    pub(super) channel: Option<&'static str>,
}

/// The branches of `gate`, of which at most one conducts, each as its switches in series.
///
/// Where the devices suffice, an exclusive-or has a branch for each of its products, and a product
/// has a switch for each literal. Otherwise every switch follows the whole connective.
pub(super) fn branches(gate: &PassGate, build: GateBuild) -> Vec<Vec<Control>> {
    let stages = build.series.min(build.devices);
    let Control { rule, operands } = control(gate);
    let product = |operands: Vec<Operand>| Control { rule: Rule::All, operands };
    let terms = match (rule, &operands[..]) {
        (Rule::One, &[x, y]) if build.devices.is_multiple_of(2 * stages) => {
            vec![product(vec![x, not(y)]), product(vec![not(x), y])]
        }
        _ => vec![Control { rule, operands }],
    };
    let in_series = |term: Control| match (term.rule, &term.operands[..], stages) {
        (Rule::All, &[x, y], 2) => vec![product(vec![x]), product(vec![y])],
        _ => vec![term; stages],
    };
    terms.into_iter().map(in_series).collect()
}

fn control(gate: &PassGate) -> Control {
    let [x, y] = gate.operands;
    let (rule, operands) = match (x.literal(), y.literal()) {
        (Some(a), Some(b)) if a.variable() != b.variable() => match gate.op {
            Connective::And => (Rule::All, vec![x, y]),
            Connective::Nor => (Rule::All, vec![not(x), not(y)]),
            Connective::Or => (Rule::Any, vec![x, y]),
            Connective::Nand => (Rule::Any, vec![not(x), not(y)]),
            Connective::Xor => (Rule::One, vec![x, y]),
            Connective::Xnor => (Rule::One, vec![x, not(y)]),
        },
        (a, b) => {
            // Bit 0 is the operand when the one input is low, and bit 1 when it is high.
            let table = |operand| match operand {
                Operand::Input(literal) => 1 << u32::from(literal.value()),
                Operand::Constant(value) => 0b11 * u64::from(value),
            };
            let operand = match (a.or(b), gate.op.apply(table(x), table(y)) & 0b11) {
                (Some(input), closed @ (0b01 | 0b10)) => {
                    Operand::Input(Literal::new(input.variable(), closed == 0b10))
                }
                (_, closed) => Operand::Constant(closed != 0),
            };
            (Rule::All, vec![operand])
        }
    };
    Control { rule, operands }
}

fn not(operand: Operand) -> Operand {
    match operand {
        Operand::Input(literal) => {
            Operand::Input(Literal::new(literal.variable(), !literal.value()))
        }
        Operand::Constant(value) => Operand::Constant(!value),
    }
}

impl Model {
    /// Such as `pgsw_and_hl`, which closes when its first pin is high and its second low.
    pub(super) fn name(&self) -> String {
        let rule = match self.rule {
            _ if self.levels.len() == 1 => "",
            Rule::All => "and_",
            Rule::Any => "or_",
            Rule::One => "xor_",
        };
        let levels =
            String::from_iter(self.levels.iter().map(|&high| if high { 'h' } else { 'l' }));
        let channel = self.channel.map(|kind| format!("{kind}_")).unwrap_or_default();
        format!("{MODEL_PREFIX}{channel}{rule}{levels}")
    }

    pub(super) fn write(&self, page: &mut Page, style: &PassStyle) {
        let Electrical { supply_v, on_ohm, pin_ff, .. } = style.electrical;
        let (pins, half_v) = (&["x", "y"][..self.levels.len()], number(supply_v / 2.0));
        let active = |(pin, &high)| format!("(v({pin}) {} {half_v})", if high { '>' } else { '<' });
        let active = Vec::from_iter(pins.iter().zip(&self.levels).map(active));
        let closed = active.join(match self.rule {
            Rule::All => " && ",
            Rule::Any => " || ",
            Rule::One => " != ",
        });
        put!(page, ".subckt {} a {} b params: share=1", self.name(), pins.join(" "));
        if let Some(channel) = self.channel {
            put!(page, "Bcontrol control 0 v = ({closed}) ? {supply_v} : 0");
            put!(page, "Xchannel a control b {channel}");
        } else {
            let ohms = format!("({closed}) ? {on_ohm:e} : {:e}", style.off_ohm);
            put!(page, "Bchannel a b i = {{share}} * v(a, b) / ({ohms})");
        }
        pins.iter().for_each(|pin| put!(page, "C{pin} {pin} 0 {pin_ff}f"));
        put!(page, ".ends");
    }
}
