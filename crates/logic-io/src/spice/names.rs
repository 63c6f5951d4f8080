//! Which names SPICE can hold. It ignores letter case and has no way to escape a character.

use logic_core::Circuit;
use techlib::Devices;

use crate::names::{Names, Rules};

pub(super) const RULES: Rules =
    Rules { holds, ignores_case: true, shares_inputs: false, comment: "*" };

/// The port of the high rail.
pub(super) const SUPPLY: &str = "vdd";
/// The port of the low rail. It is not `gnd`, which simulators tie to node 0.
pub(super) const GROUND: &str = "vss";

/// The rails, our models, and words that ngspice acts on wherever they stand.
const RESERVED: [&str; 14] = [
    SUPPLY,
    GROUND,
    "gnd",
    "nmos",
    "pmos",
    "ambipolar",
    "nlow",
    "plow",
    "nhigh",
    "phigh",
    "temper",
    "ac",
    "dc",
    "params",
];

/// The names for `circuit`. The design's differs from those of the user's own subcircuits.
pub(super) fn of(circuit: &Circuit, rules: &Rules, devices: &Devices) -> Names {
    let mut names = Names::new(circuit, rules);
    while devices.defines_subcircuit(&names.design) {
        names.design.push_str("_design");
    }
    names
}

fn holds(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let is_ground = name.bytes().all(|b| b == b'0');
    // Reserved words and directives are also found between punctuation.
    let mut words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    name.bytes().all(|b| b.is_ascii_alphanumeric() || b"_[]<>.".contains(&b))
        && !is_ground
        && !RESERVED.contains(&name.as_str())
        && !words.any(|word| word == "temper")
        && !name.starts_with('.')
        && !name.contains(".subckt")
}
