//! A netlist of cells as Graphviz text.

use logic_core::Circuit;
use techlib::{CellNetlist, Library};

use super::caption;
use crate::dot::{Dot, escape};
use crate::text::port_name;

/// The netlist as Graphviz text, of any size: a box for each instance, and an edge for each pin.
///
/// `circuit` gives the names of the design and its ports.
pub fn cells_dot(netlist: &CellNetlist, library: &Library, circuit: &Circuit) -> String {
    let title = format!("{} — {}", circuit.name(), caption(netlist, library));
    let mut dot = Dot::new(&title, "a box is a cell, and an edge names the pin that it drives");
    for input in 0..netlist.input_count() {
        dot.node(&format!("n{input}"), &port_name(circuit.inputs(), input), "shape=plain");
    }
    for (net, instance) in (netlist.input_count()..).zip(netlist.instances()) {
        let cell = &library.cells()[instance.cell];
        dot.node(&format!("n{net}"), &cell.name, "shape=box, style=rounded");
        for (fanin, pin) in instance.fanins.iter().zip(cell.pins()) {
            dot.add(format!("n{fanin} -> n{net} [label=\"{}\"]", escape(&pin.name)));
        }
    }
    for (index, net) in netlist.outputs().iter().enumerate() {
        dot.node(&format!("o{index}"), &port_name(circuit.outputs(), index), "shape=plain");
        dot.add(format!("n{net} -> o{index}"));
    }
    dot.finish()
}
