//! One array on its honeycomb. A node is an upright stem that forks into its two edges.

use set_mapper::{Array, Conducts, Edge, Placement, Row, Stuck};

use super::{defects, nodes, span};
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
const DEFECT: &str = "#7a3d99";

/// An array, with what is drawn of its rows.
pub(super) struct Sheet<'a> {
    placement: &'a Placement,
    array: &'a Array,
    defects: Vec<(Edge, Stuck)>,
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

impl<'a> Sheet<'a> {
    pub(super) fn new(placement: &'a Placement, output: String, inputs: &[String]) -> Self {
        let (array, defects) = (&placement.array, defects(placement));
        let (rows, mut bands, mut y) = (&array.rows, Vec::new(), 0);
        let repeats = |&y: &usize| {
            let is_twin = |above: &Row| above.active.is_empty() && above.short == rows[y].short;
            let is_sound = defects.binary_search_by_key(&y, |it| it.0.y).is_err();
            y >= 2 && is_sound && rows[y].active.is_empty() && is_twin(&rows[y - 2])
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
        Self { placement, array, defects, output, bands, span: span(placement), margin }
    }

    /// The nodes of the drawn fabric, open ones included.
    pub(super) fn cells(&self) -> usize {
        self.bands.len().max(1) * self.span.0.abs_diff(self.span.1) as usize / 2
    }

    pub(super) fn has_gap(&self) -> bool {
        self.bands.iter().any(|band| band.rows > 1)
    }

    /// The figure and its size. Nodes and switches are numbered from `first`, which moves on.
    pub(super) fn draw(&self, first: &mut [usize; 2]) -> (Canvas, Point) {
        let mut note = format!("width {}", self.array.width());
        if self.placement.fabric.width > 0 {
            note += &format!(", at column {}", self.placement.detector);
        }
        let reach = Font::Bold.width(&self.output).max(Font::Note.width(&note)) / 2;
        let centre = (self.margin - self.span.0 * COLUMN).max(reach);
        let (left, right) = (centre + self.span.0 * COLUMN, centre + self.span.1 * COLUMN);
        let (mut figure, mut devices) = (Canvas::default(), Canvas::default());
        let (mut open, mut index, mut top) = (String::new(), first[0], HEAD);
        let mut tops = vec![None; self.array.rows.len()];
        for band in &self.bands {
            let rows = &self.array.rows[band.y..band.y + band.rows];
            if let [row] = rows {
                tops[band.y] = Some(top);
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
        *first = [index, self.draw_over(&mut figure, centre, &tops, first[1])];
        figure.text((centre, 6), &self.output, Font::Bold, Anchor::Middle);
        figure.text((centre, 20), &note, Font::Note, Anchor::Middle);
        draw_detector(&mut figure, (centre, HEAD));
        self.array
            .sources
            .iter()
            .for_each(|x| draw_source(&mut figure, (centre + x * COLUMN, top)));
        (figure, ((right + 8).max(centre + reach), top + FOOT))
    }

    /// Marks the defects and notes the switches, given the top of each row that is drawn. Returns the
    /// number after the last switch.
    fn draw_over(
        &self,
        figure: &mut Canvas,
        centre: i32,
        tops: &[Option<i32>],
        first: usize,
    ) -> usize {
        let corner = |x: i32, y: usize| Some((centre + x * COLUMN, (*tops.get(y)?)?));
        for &(edge, stuck) in &self.defects {
            if let Some((x, y)) = corner(edge.x, edge.y) {
                draw_defect(
                    figure,
                    [(x, y + STEM), (x + edge.side.step() * COLUMN, y + ROW)],
                    stuck,
                );
            }
        }
        let edges = self.placement.edges();
        for (&(edge, _), switch) in edges.iter().zip(first..) {
            let column = edge.x - self.placement.detector;
            if let Some((x, y)) =
                corner(column, edge.y).filter(|_| (self.span.0..=self.span.1).contains(&column))
            {
                let step = edge.side.step() * COLUMN;
                figure.glow(Owner::Switch(switch), format!("M{x} {y}v{STEM}l{step} {DROP}"));
            }
        }
        first + edges.len()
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

fn draw_node(canvas: &mut Canvas, [left, right]: [Conducts; 2]) {
    let edge = |step: i32| format!("M0 {STEM}l{} {DROP}", step * COLUMN);
    if left == Conducts::Always {
        let fork = format!("M0 0v{STEM}M-{COLUMN} {ROW}L0 {STEM}L{COLUMN} {ROW}");
        return draw_edge(canvas, &fork, Some(Conducts::Always));
    }
    canvas.curve(&(edge(-1) + &edge(1)), PAPER, 2.0, "none", "none");
    canvas.path(format!("M0 0v{STEM}"), Pen::Wire);
    draw_edge(canvas, &edge(-1), Some(left));
    draw_edge(canvas, &edge(1), Some(right));
    canvas.dot((0, STEM), 3.0);
}

/// Strokes path data as an edge, or without one as an open edge.
pub(super) fn draw_edge(canvas: &mut Canvas, data: &str, edge: Option<Conducts>) {
    let (colour, width, dashes) = match edge {
        Some(Conducts::At(true)) => (INK, 2.0, "none"),
        Some(Conducts::At(false)) => (ACCENT, 2.0, "3 1.75"),
        Some(Conducts::Always) => (SHORT, 4.5, "none"),
        None => (OPEN, 0.8, "none"),
    };
    canvas.curve(data, colour, width, dashes, "none");
}

/// An open edge is cut by a cross, and a short one is a heavy bar.
pub(super) fn draw_defect(canvas: &mut Canvas, [(x0, y0), (x1, y1)]: [Point; 2], stuck: Stuck) {
    if stuck == Stuck::Short {
        return canvas.curve(&format!("M{x0} {y0}L{x1} {y1}"), DEFECT, 6.0, "none", "none");
    }
    let cross =
        format!("M{} {}l9 9m0 -9l-9 9", f64::from(x0 + x1 - 9) / 2.0, f64::from(y0 + y1 - 9) / 2.0);
    canvas.curve(&cross, PAPER, 6.0, "none", "none");
    canvas.curve(&cross, DEFECT, 2.2, "none", "none");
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
