//! Arrays as Graphviz text.

use logic_core::Circuit;
use set_mapper::{Array, Conducts, Placement, Stuck};

use super::{caption, defects, nodes, on_perfect_fabrics, span};
use crate::critical::CriticalPath;
use crate::dot::Dot;
use crate::text::port_name;

/// The distance between columns and between rows, in points.
const PITCH: i64 = 24;
/// The columns between two arrays, which hold the labels of the rows.
const GAP: i32 = 5;

/// The arrays as Graphviz text, of any size: a point pinned to each position in use, and a line for
/// each edge that is not open.
///
/// `circuit` gives the names of the design and its ports.
pub fn arrays_dot(arrays: &[Array], circuit: &Circuit) -> String {
    arrays_graph(&on_perfect_fabrics(arrays), circuit, &CriticalPath::default())
}

pub(crate) fn arrays_graph(placed: &[Placement], circuit: &Circuit, path: &CriticalPath) -> String {
    let mut legend =
        "solid: high; dashed: low; thick grey: short; ellipse: a detector; box: a source"
            .to_owned();
    if placed.iter().any(|placement| !placement.fabric.defects.is_empty()) {
        legend += "; purple: stuck open if dotted, stuck short if thick";
    }
    let mut dot = Dot::new(circuit, &caption(placed), &path.explained(&legend));
    dot.add("graph [layout=neato, inputscale=72]");
    dot.add("edge [arrowhead=none]");
    let mut left = 0;
    for (index, placement @ Placement { array, .. }) in placed.iter().enumerate() {
        let (first, last) = span(placement);
        let id = |x: i32, y: i32| format!("p{index}_{}_{y}", x - first);
        // Heights are in half rows.
        let at = |x: i32, half: i32, shape: &str| {
            let (x, y) = (i64::from(left + x - first) * PITCH, i64::from(-half) * PITCH / 2);
            format!("{shape}, pos=\"{x},{y}!\"")
        };
        let mut points = std::collections::BTreeSet::from([(0, 0)]);
        let name = port_name(circuit.outputs(), index);
        dot.node(&format!("o{index}"), &name, &at(0, -2, "shape=ellipse"));
        if path.ends_at(circuit.inputs().len() + index) {
            dot.mark(&format!("o{index}"));
        }
        dot.add(format!("o{index} -> {}", id(0, 0)));
        for (y, row) in (0..).zip(&array.rows) {
            let name = port_name(circuit.inputs(), row.input);
            dot.node(&format!("r{index}_{y}"), &name, &at(first - 2, 2 * y + 1, "shape=plain"));
            for (x, edges) in nodes(row) {
                for (end, edge) in [x - 1, x + 1].into_iter().zip(edges) {
                    points.extend([(x, y), (end, y + 1)]);
                    dot.add(format!("{} -> {} [{}]", id(x, y), id(end, y + 1), style(edge)));
                }
            }
        }
        for (edge, stuck) in defects(placement) {
            let [upper, lower] = edge.ends().map(|(x, y)| (x, y as i32));
            let look = if stuck == Stuck::Open { "style=dotted, penwidth=3" } else { "penwidth=6" };
            points.extend([upper, lower]);
            dot.add(format!(
                "{} -> {} [color=purple, {look}]",
                id(upper.0, upper.1),
                id(lower.0, lower.1)
            ));
        }
        let bottom = array.rows.len() as i32;
        for &x in &array.sources {
            let source = format!("s{index}_{}", x - first);
            points.insert((x, bottom));
            dot.node(&source, "1", &at(x, 2 * bottom + 2, "shape=box"));
            dot.add(format!("{} -> {source}", id(x, bottom)));
        }
        for (x, y) in points {
            dot.node(&id(x, y), "", &at(x, 2 * y, "shape=point, width=0.05, height=0.05"));
        }
        left += last - first + GAP;
    }
    dot.finish()
}

fn style(edge: Conducts) -> &'static str {
    match edge {
        Conducts::At(true) => "style=solid",
        Conducts::At(false) => "style=dashed",
        Conducts::Always => "color=gray60, penwidth=4",
    }
}
