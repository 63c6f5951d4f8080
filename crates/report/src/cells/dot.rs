//! A netlist of cells as Graphviz text.

use logic_core::Circuit;
use techlib::{CellNetlist, Library};

use super::caption;
use super::names::Affixes;
use crate::critical::{CriticalPath, heavy};
use crate::dot::{Dot, escape};

/// The netlist as Graphviz text, of any size: a box for each instance, and an edge for each pin.
///
/// `circuit` gives the names of the design and its ports.
pub fn cells_dot(netlist: &CellNetlist, library: &Library, circuit: &Circuit) -> String {
    cells_graph(netlist, library, circuit, &CriticalPath::default())
}

pub(crate) fn cells_graph(
    netlist: &CellNetlist,
    library: &Library,
    circuit: &Circuit,
    path: &CriticalPath,
) -> String {
    let affixes = Affixes::of(library);
    let mut legend = "a box is a cell, and an edge names the pin that it drives".to_owned();
    legend.extend(affixes.meaning().map(|meaning| format!("; {meaning}")));
    let mut dot = Dot::new(circuit, &caption(netlist, library), &path.explained(&legend));
    let tail = |net: usize| match netlist.driver(net).map(|it| &netlist.instances()[it].nets) {
        Some(nets) if nets.len() > 1 => format!("n{}:p{}:s", nets.start, net - nets.start),
        _ => format!("n{net}"),
    };
    dot.inputs(circuit, netlist.input_count());
    for instance in netlist.instances() {
        let (cell, id) = (&library.cells()[instance.cell], format!("n{}", instance.nets.start));
        if cell.output_count() == 1 {
            dot.node(&id, affixes.short(cell), "shape=box, style=rounded");
        } else {
            dot.record(&id, affixes.short(cell), cell.outputs().map(|(name, _)| name));
        }
        for (&fanin, pin) in instance.fanins.iter().zip(cell.pins()) {
            let mark = heavy(instance.nets.clone().any(|net| path.steps(fanin, net)));
            dot.add(format!("{} -> {id} [label=\"{}\"]{mark}", tail(fanin), escape(&pin.name)));
        }
    }
    dot.outputs_from(circuit, netlist.outputs(), path, tail);
    dot.finish()
}
