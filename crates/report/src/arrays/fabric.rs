//! One array on its honeycomb. A node is an upright stem that forks into its two edges.

use set_mapper::{Array, Row};

use super::{Edge, nodes, span};
use crate::canvas::{ACCENT, Anchor, Canvas, Font, INK, PAPER, Pen, Point, TINT};
use crate::glow::Owner;
use crate::text::port_name;

/// The distance between columns, and the heights of an edge, a stem and a row.
const COLUMN: i32 = 19;
const DROP: i32 = 11;
const STEM: i32 = 17;
const ROW: i32 = STEM + DROP;
/// The room for the name and the detector, and for the sources.
const HEAD: i32 = 54;
const FOOT: i32 = 20;
/// The fewest rows that are worth leaving out.
const LONG_RUN: usize = 4;
const OPEN: &str = "#cfcfcf";
const SHORT: &str = "#7f9bb8";

/// An array, with what is drawn of its rows.
pub(super) struct Fabric<'a> {
    array: &'a Array,
    output: String,
    /// Each band is one row high.
    bands: Vec<Band>,
    span: (i32, i32),
    /// The room for the labels of the rows.
    margin: i32,
}

struct Band {
    /// The first row that it stands for.
    y: usize,
    /// More than one row makes it a gap.
    rows: usize,
    label: String,
}

impl<'a> Fabric<'a> {
    pub(super) fn new(array: &'a Array, output: String, inputs: &[String]) -> Self {
        let (rows, mut bands, mut y) = (&array.rows, Vec::new(), 0);
        let repeats = |&y: &usize| {
            let is_twin = |above: &Row| above.active.is_empty() && above.short == rows[y].short;
            y >= 2 && rows[y].active.is_empty() && is_twin(&rows[y - 2])
        };
        while y < rows.len() {
            // An even number, so that the rows on either side of the gap fit together.
            let run = (y..rows.len()).take_while(repeats).count() / 2 * 2;
            let band = if run >= LONG_RUN {
                Band { y, rows: run, label: format!("{run} rows") }
            } else {
                Band { y, rows: 1, label: port_name(inputs, rows[y].input) }
            };
            y += band.rows;
            bands.push(band);
        }
        let margin = bands.iter().map(|band| Font::Body.width(&band.label)).max().unwrap_or(0) + 10;
        Self { array, output, bands, span: span(array), margin }
    }

    /// The nodes of the drawn fabric, open ones included.
    pub(super) fn cells(&self) -> usize {
        self.bands.len().max(1) * self.span.0.abs_diff(self.span.1) as usize / 2
    }

    pub(super) fn has_gap(&self) -> bool {
        self.bands.iter().any(|band| band.rows > 1)
    }

    /// The figure and its size. Nodes are numbered from `first`, row by row.
    pub(super) fn draw(&self, first: usize) -> (Canvas, Point) {
        let note = format!("width {}", self.array.width());
        let reach = Font::Bold.width(&self.output).max(Font::Note.width(&note)) / 2;
        let centre = (self.margin - self.span.0 * COLUMN).max(reach);
        let (left, right) = (centre + self.span.0 * COLUMN, centre + self.span.1 * COLUMN);
        let (mut figure, mut devices) = (Canvas::default(), Canvas::default());
        let (mut open, mut index, mut top) = (String::new(), first, HEAD);
        for band in &self.bands {
            let rows = &self.array.rows[band.y..band.y + band.rows];
            if let [row] = rows {
                figure.text(
                    (left - 10, top + STEM + DROP / 2),
                    &band.label,
                    Font::Body,
                    Anchor::End,
                );
                open.extend(self.positions(band.y).map(|x| self.open_node(x, (centre, top))));
                for (offset, (x, edges)) in nodes(row).into_iter().enumerate() {
                    let mut node = Canvas::tagged("device", index + offset);
                    draw_node(&mut node, edges);
                    for (side, step) in [-COLUMN, COLUMN].into_iter().enumerate() {
                        let switch = Owner::Switch(2 * (index + offset) + side);
                        node.glow(switch, format!("M0 0v{STEM}l{step} {DROP}"));
                    }
                    devices.place((centre + x * COLUMN, top), node);
                }
            } else {
                figure.text((left - 10, top + ROW / 2 + 4), &band.label, Font::Note, Anchor::End);
                draw_gap(&mut figure, (left, right), top + ROW / 2);
            }
            index += rows.iter().map(|row| row.active.len() + row.short.len()).sum::<usize>();
            top += ROW;
        }
        figure.curve(&open, OPEN, 0.8, "none", "none");
        figure.place((0, 0), devices);
        figure.text((centre, 6), &self.output, Font::Bold, Anchor::Middle);
        figure.text((centre, 20), &note, Font::Note, Anchor::Middle);
        draw_detector(&mut figure, (centre, HEAD));
        self.array
            .sources
            .iter()
            .for_each(|x| draw_source(&mut figure, (centre + x * COLUMN, top)));
        (figure, ((right + 8).max(centre + reach), top + FOOT))
    }

    fn positions(&self, y: usize) -> impl Iterator<Item = i32> {
        (self.span.0..=self.span.1).filter(move |x| (x % 2 == 0) == y.is_multiple_of(2))
    }

    /// The path data of the node in column `x`, as far as it lies within the span.
    fn open_node(&self, x: i32, (centre, top): Point) -> String {
        let at = centre + x * COLUMN;
        let steps =
            [-1, 1].into_iter().filter(|step| (self.span.0..=self.span.1).contains(&(x + step)));
        let edges = steps.map(|step| format!("M{at} {}l{} {DROP}", top + STEM, step * COLUMN));
        format!("M{at} {top}v{STEM}") + &edges.collect::<String>()
    }
}

fn draw_node(canvas: &mut Canvas, [left, right]: [Edge; 2]) {
    let edge = |step: i32| format!("M0 {STEM}l{} {DROP}", step * COLUMN);
    if left == Edge::Short {
        let fork = format!("M0 0v{STEM}M-{COLUMN} {ROW}L0 {STEM}L{COLUMN} {ROW}");
        return draw_edge(canvas, &fork, Some(Edge::Short));
    }
    canvas.curve(&(edge(-1) + &edge(1)), PAPER, 2.0, "none", "none");
    canvas.path(format!("M0 0v{STEM}"), Pen::Wire);
    draw_edge(canvas, &edge(-1), Some(left));
    draw_edge(canvas, &edge(1), Some(right));
    canvas.dot((0, STEM), 3.0);
}

/// Strokes path data as an edge, or without one as an open edge.
pub(super) fn draw_edge(canvas: &mut Canvas, data: &str, edge: Option<Edge>) {
    let (colour, width, dashes) = match edge {
        Some(Edge::High) => (INK, 2.0, "none"),
        Some(Edge::Low) => (ACCENT, 2.0, "3 1.75"),
        Some(Edge::Short) => (SHORT, 4.5, "none"),
        None => (OPEN, 0.8, "none"),
    };
    canvas.curve(data, colour, width, dashes, "none");
}

/// The detector, above the position `(x, y)`.
pub(super) fn draw_detector(canvas: &mut Canvas, (x, y): Point) {
    canvas.path(format!("M{x} {y}v-6"), Pen::Wire);
    canvas.frame((x, y - 15), (18, 18), 9, TINT);
    canvas.text((x, y - 15), "A", Font::Small, Anchor::Middle);
}

/// A source, below the position `(x, y)`.
pub(super) fn draw_source(canvas: &mut Canvas, (x, y): Point) {
    canvas.path(format!("M{x} {y}v6"), Pen::Wire);
    canvas.frame((x, y + 13), (14, 14), 1, TINT);
    canvas.text((x, y + 13), "1", Font::Small, Anchor::Middle);
}

/// The mark of rows that are left out, around the height `y`.
pub(super) fn draw_gap(canvas: &mut Canvas, (left, right): (i32, i32), y: i32) {
    let lines = format!("M{left} {}H{right}M{left} {}H{right}", y - 9, y + 9);
    canvas.path(lines, Pen::Thin);
    [-4, 0, 4].into_iter().for_each(|dy| canvas.dot(((left + right) / 2, y + dy), 1.0));
}
