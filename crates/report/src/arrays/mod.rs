//! Single-electron transistor arrays on their hexagonal fabric, one for each output.

mod dot;
mod fabric;
mod svg;

use set_mapper::{Array, Conducts, Edge, Placement, Row, Stuck};

pub use self::dot::arrays_dot;
pub(crate) use self::dot::arrays_graph;
pub(crate) use self::svg::arrays_drawing;
pub use self::svg::arrays_svg;
use crate::text::counted;

/// A fabric up to this width is drawn whole. Of a wider one, so many columns beside the array are.
const WHOLE_WIDTH: usize = 32;
const BESIDE: i32 = 3;

pub(crate) fn on_perfect_fabrics(arrays: &[Array]) -> Vec<Placement> {
    arrays.iter().cloned().map(Placement::from).collect()
}

/// The active and short nodes of a row from left to right, each with its left and its right edge.
fn nodes(row: &Row) -> Vec<(i32, [Conducts; 2])> {
    let active = [row.left, !row.left].map(Conducts::At);
    let short = row.short.iter().map(|&x| (x, [Conducts::Always; 2]));
    let mut nodes: Vec<_> = row.active.iter().map(|&x| (x, active)).chain(short).collect();
    nodes.sort_by_key(|node| node.0);
    nodes
}

/// The first and the last column that is drawn, counted from the detector.
fn span(Placement { array, detector, fabric, .. }: &Placement) -> (i32, i32) {
    let (first, last) = array.span();
    if fabric.width == 0 {
        return (first.min(-1), last.max(1));
    }
    let beside = if fabric.width <= WHOLE_WIDTH { WHOLE_WIDTH as i32 } else { BESIDE };
    (
        (first - beside).max(-fabric.reach() - detector),
        (last + beside).min(fabric.reach() - detector),
    )
}

/// The defects within that span, with their columns counted in the same way.
fn defects(placement: &Placement) -> Vec<(Edge, Stuck)> {
    let (first, last) = span(placement);
    let all = placement.fabric.defects.iter();
    let shifted =
        all.map(|(&edge, &stuck)| (Edge { x: edge.x - placement.detector, ..edge }, stuck));
    shifted
        .filter(|(edge, _)| edge.ends().iter().all(|end| (first..=last).contains(&end.0)))
        .collect()
}

fn caption(placed: &[Placement]) -> String {
    let arrays = || placed.iter().map(|placement| &placement.array);
    let defects: usize = placed.iter().map(|placement| placement.fabric.defects.len()).sum();
    format!(
        "{}, width {}, {}, {}{}",
        counted(placed.len(), "array"),
        arrays().map(Array::width).sum::<usize>(),
        counted(arrays().map(Array::hexagons).sum(), "hexagon"),
        counted(arrays().map(|array| array.rows.len()).max().unwrap_or(0), "row"),
        if defects > 0 { format!(", {}", counted(defects, "defect")) } else { String::new() },
    )
}
