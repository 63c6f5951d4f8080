//! Writes a circuit, or a netlist of cells, as flat BLIF.

use logic_core::Circuit;
use techlib::{CellNetlist, Library};

use crate::Written;
use crate::genlib::gate_names;
use crate::instances::NetNames;
use crate::listing::{Definition, Listing, Operand};
use crate::names::{Names, Rules};
use crate::written::{Page, put};

/// The circuit as one BLIF model, with a `.names` table for each gate.
pub fn write_blif(circuit: &Circuit) -> Written {
    let names = Names::new(circuit, &RULES);
    let mut page = Page::default();
    header(&mut page, &names);
    for (net, definition) in Listing::new(circuit.network(), &names).definitions() {
        table(&mut page, net, definition);
    }
    put!(page, ".end");
    page.finish(names.warning())
}

/// The netlist as one BLIF model, with a `.gate` line for each instance. Cells and pins have the
/// names that [`write_genlib`](crate::write_genlib) gives them.
///
/// # Panics
/// If `netlist` and `circuit` differ in their numbers of ports.
pub fn write_cell_blif(netlist: &CellNetlist, library: &Library, circuit: &Circuit) -> Written {
    let (names, gates) = (NetNames::new(netlist, circuit, &RULES), gate_names(library));
    let mut page = Page::default();
    gates.iter().for_each(|names| names.explain(&mut page, &RULES));
    header(&mut page, &names.ports);
    for (cell, nets) in names.instances(netlist) {
        let pins = gates[cell].pins.iter().zip(nets).map(|(pin, net)| format!("{pin}={net}"));
        page.wrapped(&format!(".gate {}", gates[cell].cell), pins, " \\\n");
    }
    names.copies(netlist).for_each(|(output, net)| put!(page, ".names {net} {output}\n1 1"));
    put!(page, ".end");
    page.finish(names.ports.warning())
}

fn header(page: &mut Page, names: &Names) {
    names.explain(page);
    put!(page, ".model {}", names.design);
    for (directive, ports) in [(".inputs", &names.inputs), (".outputs", &names.outputs)] {
        if !ports.is_empty() {
            page.wrapped(directive, ports, " \\\n");
        }
    }
}

const RULES: Rules = Rules { holds, ignores_case: false, shares_inputs: true, comment: "#" };

fn holds(name: &str) -> bool {
    let ends_name = |c: char| c == '#' || c.is_whitespace() || c.is_control();
    !name.is_empty() && !name.contains(ends_name) && !name.ends_with('\\')
}

fn table(page: &mut Page, net: &str, definition: Definition) {
    let bit = |operand: Operand| u8::from(!operand.is_complemented);
    match definition {
        Definition::Constant(false) => put!(page, ".names {net}"),
        Definition::Constant(true) => put!(page, ".names {net}\n1"),
        Definition::Copy(a) => put!(page, ".names {} {net}\n{} 1", a.net, bit(a)),
        Definition::And([a, b]) => {
            put!(page, ".names {} {} {net}\n{}{} 1", a.net, b.net, bit(a), bit(b));
        }
        Definition::Or([a, b]) => {
            put!(page, ".names {} {} {net}\n{}- 1\n-{} 1", a.net, b.net, bit(a), bit(b));
        }
        Definition::Xor([a, b], false) => put!(page, ".names {a} {b} {net}\n01 1\n10 1"),
        Definition::Xor([a, b], true) => put!(page, ".names {a} {b} {net}\n00 1\n11 1"),
    }
}
