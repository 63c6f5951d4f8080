//! Writes a circuit as BENCH.

use logic_core::Circuit;
use rustc_hash::FxHashMap;

use crate::Written;
use crate::listing::{Definition, Listing, Operand};
use crate::names::{Names, Rules};
use crate::written::{Page, put};

/// The circuit as a BENCH netlist of gates with one or two inputs.
///
/// A constant output is `vdd` or `gnd`, as in ABC.
pub fn write_bench(circuit: &Circuit) -> Written {
    let names = Names::new(circuit, &RULES);
    let listing = Listing::new(circuit.network(), &names);
    let mut page = Page::default();
    put!(page, "# {}", names.design);
    names.explain(&mut page);
    names.inputs.iter().for_each(|name| put!(page, "INPUT({name})"));
    names.outputs.iter().for_each(|name| put!(page, "OUTPUT({name})"));
    let first_free = listing.inner_nets().count();
    let mut gates = Gates { page, names: &names, inverted: FxHashMap::default(), first_free };
    listing.definitions().for_each(|(net, definition)| gates.define(net, definition));
    gates.page.finish(names.warning())
}

const RULES: Rules = Rules { holds, ignores_case: false, shares_inputs: true, comment: "#" };

fn holds(name: &str) -> bool {
    let ends_name = |c: char| "#(),=".contains(c) || c.is_whitespace() || c.is_control();
    // ABC takes any line that starts with one of these words for a declaration.
    let declares = name.starts_with("INPUT") || name.starts_with("OUTPUT");
    !name.is_empty() && !name.contains(ends_name) && !declares
}

struct Gates<'a> {
    page: Page,
    names: &'a Names,
    /// The output of each net's inverter, once it is written.
    inverted: FxHashMap<&'a str, String>,
    /// The first number that no inner net of the listing has.
    first_free: usize,
}

impl<'a> Gates<'a> {
    fn define(&mut self, net: &str, definition: Definition<'a>) {
        match definition {
            Definition::Constant(false) => put!(self.page, "{net} = gnd"),
            Definition::Constant(true) => put!(self.page, "{net} = vdd"),
            Definition::Copy(a) if a.is_complemented => put!(self.page, "{net} = NOT({})", a.net),
            Definition::Copy(a) => put!(self.page, "{net} = BUFF({})", a.net),
            Definition::And(operands) => self.gate(net, "AND", "NOR", operands),
            Definition::Or(operands) => self.gate(net, "OR", "NAND", operands),
            Definition::Xor([a, b], false) => put!(self.page, "{net} = XOR({a}, {b})"),
            Definition::Xor([a, b], true) => put!(self.page, "{net} = XNOR({a}, {b})"),
        }
    }

    /// Writes `gate`, or the gate that equals it `on_complements` of both operands.
    fn gate(&mut self, net: &str, gate: &str, on_complements: &str, [a, b]: [Operand<'a>; 2]) {
        if a.is_complemented && b.is_complemented {
            put!(self.page, "{net} = {on_complements}({}, {})", a.net, b.net);
        } else {
            let (a, b) = (self.net_of(a), self.net_of(b));
            put!(self.page, "{net} = {gate}({a}, {b})");
        }
    }

    fn net_of(&mut self, operand: Operand<'a>) -> String {
        if !operand.is_complemented {
            return operand.net.to_owned();
        }
        let number = self.first_free + self.inverted.len();
        let inverter = || {
            let net = self.names.inner(number);
            put!(self.page, "{net} = NOT({})", operand.net);
            net
        };
        self.inverted.entry(operand.net).or_insert_with(inverter).clone()
    }
}
