//! What the gates of BENCH compute.

use logic_core::{Network, Signal};

use crate::nets::Gate;

/// A gate. A flag says whether it complements its output.
#[derive(Clone, Copy)]
pub(super) enum Logic<'a> {
    And(bool),
    Or(bool),
    Xor(bool),
    /// The hexadecimal digits of a truth table, without leading zeros.
    Table(&'a str),
}

impl<'a> Logic<'a> {
    /// The table of a number such as `0xca`, if it has no more bits than `inputs` can select.
    pub(super) fn table(number: &'a str, inputs: usize) -> Option<Self> {
        let digits = number.strip_prefix("0x").or(number.strip_prefix("0X"))?;
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        let digits = digits.trim_start_matches('0');
        let last_one = bits(digits).enumerate().filter(|&(_, bit)| bit).last();
        let inputs_needed = last_one.and_then(|(vector, _)| Some(vector.checked_ilog2()? + 1));
        (inputs_needed.unwrap_or(0) as usize <= inputs).then_some(Self::Table(digits))
    }
}

impl Gate for Logic<'_> {
    fn build(&self, network: &mut Network, fanins: &[Signal]) -> Signal {
        let operands = fanins.iter().copied();
        match *self {
            Self::And(flip) => network.and_all(operands) ^ flip,
            Self::Or(flip) => network.or_all(operands) ^ flip,
            Self::Xor(flip) => network.xor_all(operands) ^ flip,
            Self::Table(digits) => expand(network, digits, fanins),
        }
    }
}

/// Shannon expansion of the digits that are written, so that a wide gate costs no more than its
/// text.
fn expand(network: &mut Network, digits: &str, fanins: &[Signal]) -> Signal {
    let at = |signals: &[Signal], index| signals.get(index).copied().unwrap_or(Signal::FALSE);
    let mut layer: Vec<Signal> = bits(digits).map(Signal::constant).collect();
    for &select in fanins {
        layer = layer.chunks(2).map(|pair| network.mux(select, at(pair, 1), pair[0])).collect();
    }
    at(&layer, 0)
}

/// The bits of a hexadecimal number, the lowest first.
fn bits(digits: &str) -> impl Iterator<Item = bool> {
    let values = digits.chars().rev().filter_map(|digit| digit.to_digit(16));
    values.flat_map(|value| (0..4).map(move |bit| value >> bit & 1 == 1))
}
