//! Netlists of library cells, drawn with the usual symbols of gates.

mod dot;
mod names;
mod shape;
mod svg;
mod symbol;

use techlib::{CellNetlist, Library};

pub use self::dot::cells_dot;
pub(crate) use self::dot::cells_graph;
pub(crate) use self::svg::cells_drawing;
pub use self::svg::cells_svg;
use crate::text::{counted, port_counts};

fn caption(netlist: &CellNetlist, library: &Library) -> String {
    format!(
        "{}, {}, depth {}, {}",
        counted(netlist.instances().len(), "cell"),
        size(netlist.area(library), library),
        netlist.depth(),
        port_counts(netlist.input_count(), netlist.outputs().len()),
    )
}

/// An area, in the library's unit.
fn size(area: f64, library: &Library) -> String {
    match library.area_unit() {
        "transistors" => counted(area as usize, "transistor"),
        unit => format!("{unit} {}", (area * 1e6).round() / 1e6),
    }
}
