//! Arrays as an SVG drawing: side by side, wrapped like words.

use logic_core::Circuit;
use set_mapper::{Array, Conducts, Placement, Stuck};

use super::fabric::{Sheet, draw_defect, draw_detector, draw_edge, draw_gap, draw_source};
use super::{caption, on_perfect_fabrics};
use crate::canvas::Canvas;
use crate::critical::CriticalPath;
use crate::page::{Drawing, Page};
use crate::text::port_name;

const LIMIT: usize = 5000;
/// Arrays wrap at this width, or at that of the widest.
const LINE_WIDTH: i32 = 1100;
const GAP: i32 = 30;

/// Draws each array on its fabric, from the detector at the top to the sources.
///
/// A long run of rows that have no active node and repeat the two above is left out, and marked.
///
/// `circuit` gives the names of the design and its ports. If the drawn fabric has more than 5,000
/// nodes, the picture is a summary that points to [`arrays_dot`](crate::arrays_dot).
pub fn arrays_svg(arrays: &[Array], circuit: &Circuit) -> String {
    arrays_drawing(&on_perfect_fabrics(arrays), circuit, &CriticalPath::default()).svg
}

pub(crate) fn arrays_drawing(
    placed: &[Placement],
    circuit: &Circuit,
    path: &CriticalPath,
) -> Drawing {
    let mut page = Page::new(circuit.name(), caption(placed));
    let sheet = |(index, it)| Sheet::new(it, port_name(circuit.outputs(), index), circuit.inputs());
    let sheets = Vec::from_iter(placed.iter().enumerate().map(sheet));
    if sheets.iter().map(Sheet::cells).sum::<usize>() > LIMIT {
        return page.too_large(LIMIT, "nodes of fabric");
    }
    explain(&mut page, sheets.iter().any(Sheet::has_gap));
    if placed.iter().any(|placement| !placement.fabric.defects.is_empty()) {
        for (meaning, stuck) in
            [("defect: stuck open", Stuck::Open), ("defect: stuck short", Stuck::Short)]
        {
            page.explain(meaning, 14, |canvas| draw_defect(canvas, [(-14, 0), (14, 0)], stuck));
        }
    }
    if let Some(meaning) = &path.meaning {
        let meaning = format!("the array on the {meaning}");
        page.explain(&meaning, 20, |canvas| canvas.mark_box((0, 0), (28, 14)));
    }
    let mut figure = Canvas::default();
    let (mut x, mut y, mut size, mut first) = (0, 0, (0, 0), [0; 2]);
    for (sheet, net) in sheets.iter().zip(circuit.inputs().len()..) {
        let (part, (width, height)) = sheet.draw(&mut first);
        if x > 0 && x + width > LINE_WIDTH.max(size.0) {
            (x, y) = (0, size.1 + GAP);
        }
        figure.place((x, y), part);
        if path.ends_at(net) {
            figure.mark_box((x + width / 2, y + height / 2), (width + GAP / 2, height + GAP / 2));
        }
        size = (size.0.max(x + width), size.1.max(y + height));
        x += width + GAP;
    }
    page.finish(figure, size)
}

fn explain(page: &mut Page, has_gap: bool) {
    for (meaning, edge) in [
        ("high: conducts if the row's input is 1", Some(Conducts::At(true))),
        ("low: conducts if it is 0", Some(Conducts::At(false))),
        ("short: always conducts", Some(Conducts::Always)),
        ("open: never conducts", None),
    ] {
        page.explain(meaning, 14, |canvas| draw_edge(canvas, "M-14 0h28", edge));
    }
    page.explain("detector: 1 while joined to a source", 24, |canvas| {
        draw_detector(canvas, (0, 13));
    });
    page.explain("current source", 24, |canvas| draw_source(canvas, (0, -11)));
    if has_gap {
        page.explain("rows that repeat the two above", 20, |canvas| draw_gap(canvas, (-14, 14), 0));
    }
}
