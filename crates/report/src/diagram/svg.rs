//! A diagram as SVG.

use std::collections::{BTreeMap, BTreeSet};

use bbdd_core::Diagram;
use logic_core::{Circuit, Signal};

use super::{caption, is_biconditional, is_marked, levels, target};
use crate::canvas::{Anchor, Canvas, Font, PAPER, Pen, Point, TINT};
use crate::layout::{Block, Graph, Layout, Link, Spacing};
use crate::page::{Drawing, Page};
use crate::text::port_name;

const LIMIT: usize = 250;
/// Half the height of a node, and so of a row.
const RADIUS: i32 = 13;
const MARK: f32 = 3.5;

/// Draws the diagram with its outputs on top and one row for each primary variable.
///
/// `circuit` gives the names of the design and its ports. With more than 250 nodes and outputs
/// together, the picture is a summary that points to [`diagram_dot`](crate::diagram_dot).
pub fn diagram_svg(diagram: &Diagram, circuit: &Circuit) -> String {
    diagram_drawing(diagram, circuit).svg
}

/// The same, which can also be had bare.
pub fn diagram_drawing(diagram: &Diagram, circuit: &Circuit) -> Drawing {
    let mut page = Page::new(circuit.name(), caption(diagram));
    if diagram.nodes().len() + diagram.roots().len() > LIMIT {
        return page.too_large(LIMIT, "nodes and outputs");
    }
    explain(diagram, &mut page);
    let (figure, size) = Scene::new(diagram, circuit).draw();
    page.finish(figure, size)
}

fn explain(diagram: &Diagram, page: &mut Page) {
    let pairs = diagram.nodes().iter().any(is_biconditional);
    if pairs {
        let sample = Shape::Pair("v".into(), "w".into());
        page.explain("compares v with w", 2 * RADIUS, |canvas| sample.draw(canvas));
    }
    let sample = Shape::Single("v".into());
    page.explain("tests v alone", 2 * RADIUS, |canvas| sample.draw(canvas));
    let [equal, differ] =
        if pairs { ["v = w, or v = 1", "v ≠ w, or v = 0"] } else { ["v = 1", "v = 0"] };
    page.explain(equal, 20, |canvas| canvas.path("M-20 0h40", Pen::Solid));
    page.explain(differ, 20, |canvas| canvas.path("M-20 0h40", Pen::Dashed));
    page.explain("complemented edge", 20, |canvas| {
        canvas.path("M-16 0h36", Pen::Solid);
        canvas.dot((-16, 0), MARK);
    });
    page.explain("terminal, repeated", 20, |canvas| Shape::Terminal.draw(canvas));
}

enum Shape {
    Output(String),
    Pair(String, String),
    Single(String),
    Terminal,
}

impl Shape {
    fn half_width(&self) -> i32 {
        match self {
            Self::Output(name) => Font::Bold.width(name) / 2 + 1,
            Self::Pair(v, w) => Font::Body.width(v).max(Font::Body.width(w)) + 13,
            Self::Single(v) => (Font::Body.width(v) / 2 + 8).max(RADIUS),
            Self::Terminal => 9,
        }
    }

    /// How far the outline lies above and below the centre, at `offset` to its side.
    fn half_height(&self, offset: i32) -> i32 {
        match self {
            Self::Output(_) | Self::Terminal => 9,
            Self::Pair(..) | Self::Single(_) => {
                let into_cap = (offset.abs() - (self.half_width() - RADIUS)).clamp(0, RADIUS);
                (RADIUS * RADIUS - into_cap * into_cap).isqrt()
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        let half = self.half_width();
        let size = (2 * half, 2 * self.half_height(0));
        match self {
            Self::Output(name) => canvas.text((0, 0), name, Font::Bold, Anchor::Middle),
            Self::Pair(v, w) => {
                canvas.frame((0, 0), size, RADIUS, TINT);
                canvas.path("M0 -8v16", Pen::Thin);
                canvas.text((1 - half / 2, 0), v, Font::Body, Anchor::Middle);
                canvas.text((half / 2 - 1, 0), w, Font::Body, Anchor::Middle);
            }
            Self::Single(v) => {
                canvas.frame((0, 0), size, RADIUS, PAPER);
                canvas.text((0, 0), v, Font::Body, Anchor::Middle);
            }
            Self::Terminal => {
                canvas.frame((0, 0), size, 0, PAPER);
                canvas.text((0, 0), "1", Font::Bold, Anchor::Middle);
            }
        }
    }
}

/// The graph to lay out, with a shape for each block and a style for each link.
#[derive(Default)]
struct Scene {
    graph: Graph,
    shapes: Vec<Shape>,
    /// The pen of each link, and whether it is complemented.
    styles: Vec<(Pen, bool)>,
    /// The variables of the rows after the first.
    variables: Vec<String>,
    /// The terminal that the last row of nodes shares.
    bottom: Option<usize>,
}

impl Scene {
    /// Node `k` of the diagram becomes block `k`.
    fn new(diagram: &Diagram, circuit: &Circuit) -> Self {
        let mut scene = Self::default();
        let input = |index| port_name(circuit.inputs(), index);
        let mut rows = vec![0; diagram.nodes().len()];
        for (variable, members) in levels(diagram) {
            scene.variables.push(input(variable));
            members.into_iter().for_each(|index| rows[index] = scene.variables.len());
        }
        for (node, row) in diagram.nodes().iter().zip(rows) {
            let shape = match node.secondary {
                Some(secondary) => Shape::Pair(input(node.primary), input(secondary)),
                None => Shape::Single(input(node.primary)),
            };
            scene.add(row, shape);
        }
        for (index, node) in diagram.nodes().iter().enumerate() {
            scene.connect(index, &[(node.differ, Pen::Dashed), (node.equal, Pen::Solid)]);
        }
        for (index, &root) in diagram.roots().iter().enumerate() {
            let output = scene.add(0, Shape::Output(port_name(circuit.outputs(), index)));
            scene.connect(output, &[(root, Pen::Solid)]);
        }
        scene
    }

    fn add(&mut self, row: usize, shape: Shape) -> usize {
        let half = shape.half_width();
        self.shapes.push(shape);
        self.graph.add(Block { row, left: half, right: half })
    }

    /// Adds the edges of a block. The terminal is repeated right below it, which saves a tangle.
    fn connect(&mut self, from: usize, edges: &[(Signal, Pen)]) {
        let row = self.graph.blocks[from].row;
        let is_last = row == self.variables.len();
        let mut terminal = self.bottom.filter(|_| is_last);
        for &(signal, pen) in edges {
            let to = target(signal).unwrap_or_else(|| {
                *terminal.get_or_insert_with(|| self.add(row + 1, Shape::Terminal))
            });
            let bundle = 2 * to + usize::from(pen == Pen::Dashed);
            self.graph.links.push(Link { from, to, start: 0, offset: 0, bundle });
            self.styles.push((pen, is_marked(signal)));
        }
        if is_last {
            self.bottom = terminal;
        }
    }

    fn draw(&self) -> (Canvas, Point) {
        let layout = self.graph.lay_out(&Spacing { gap: 24, grid: 2 });
        let heights = self.row_heights(&layout);
        let widest = self.variables.iter().map(|name| Font::Note.width(name)).max().unwrap_or(0);
        let mut body = Canvas::default();
        for (name, &y) in self.variables.iter().zip(heights.iter().skip(1)) {
            body.text((-24, y), name, Font::Note, Anchor::End);
            body.path(format!("M-18 {y}H{}", layout.width + 8), Pen::Guide);
        }
        self.draw_edges(&layout, &heights, &mut body);
        for (index, shape) in self.shapes.iter().enumerate() {
            let mut part = match shape {
                Shape::Pair(..) | Shape::Single(_) => Canvas::tagged("node", index),
                Shape::Output(_) | Shape::Terminal => Canvas::default(),
            };
            shape.draw(&mut part);
            body.place((layout.blocks[index], heights[self.graph.blocks[index].row]), part);
        }
        let mut figure = Canvas::default();
        figure.place((widest + 24, 0), body);
        (figure, (widest + layout.width + 32, heights.last().map_or(0, |y| y + RADIUS)))
    }

    /// The centre line of each row. Rows part further where edges run far sideways.
    fn row_heights(&self, layout: &Layout) -> Vec<i32> {
        let mut slants = vec![0; self.graph.row_count()];
        for (link, lane) in self.graph.links.iter().zip(&layout.lanes) {
            let (from, to) = (layout.blocks[link.from], layout.blocks[link.to]);
            let (first, last) = (self.graph.blocks[link.from].row, self.graph.blocks[link.to].row);
            slants[first] = slants[first].max((lane.unwrap_or(to) - from).abs());
            slants[last - 1] = slants[last - 1].max((lane.unwrap_or(from) - to).abs());
        }
        let advance = |y: &mut i32, slant: &i32| {
            Some(std::mem::replace(y, *y + 2 * RADIUS + (26 + slant / 6).clamp(34, 160)))
        };
        slants.iter().scan(RADIUS, advance).collect()
    }

    fn draw_edges(&self, layout: &Layout, heights: &[i32], canvas: &mut Canvas) {
        let links = || self.graph.links.iter().zip(&layout.lanes).zip(&self.styles);
        // Each end is keyed by where it heads, so that the edges at a block fan out uncrossed.
        let (mut leaving, mut arriving) = (Ports::default(), Ports::default());
        let keys = |link: &Link, lane: &Option<i32>, pen: Pen| {
            [link.to, link.from].map(|far| (lane.unwrap_or(layout.blocks[far]), pen))
        };
        for ((link, lane), &(pen, _)) in links() {
            let [start, end] = keys(link, lane, pen);
            leaving.0.entry(link.from).or_default().insert(start);
            arriving.0.entry(link.to).or_default().insert(end);
        }
        // A set, since dashes that are drawn twice over a shared lane would fill in.
        let mut strokes = BTreeSet::new();
        let mut marks = Vec::new();
        for ((link, lane), &(pen, marked)) in links() {
            let [start, end] = keys(link, lane, pen);
            let (first, last) = (self.graph.blocks[link.from].row, self.graph.blocks[link.to].row);
            let port = |block: usize, ports: &Ports, key, side: i32| {
                let shape = &self.shapes[block];
                let offset = ports.offset(block, key, shape.half_width());
                let y = heights[self.graph.blocks[block].row] + side * shape.half_height(offset);
                (layout.blocks[block] + offset, y)
            };
            let (mut from, to) =
                (port(link.from, &leaving, start, 1), port(link.to, &arriving, end, -1));
            if marked {
                from.1 += 4;
                marks.push(from);
            }
            let Some(x) = *lane else {
                strokes.insert((pen, curve(from, to)));
                continue;
            };
            strokes.insert((pen, curve(from, (x, heights[first + 1] - RADIUS))));
            strokes.insert((pen, curve((x, heights[last - 1] + RADIUS), to)));
            let sharing = self.graph.links.iter().filter(|other| other.bundle == link.bundle);
            let top =
                sharing.map(|other| self.graph.blocks[other.from].row).fold(first, usize::min);
            let (top, bottom) = (heights[top + 1] - RADIUS, heights[last - 1] + RADIUS);
            strokes.insert((pen, format!("M{x} {top}V{bottom}")));
        }
        for (pen, data) in strokes {
            canvas.path(data, pen);
        }
        marks.into_iter().for_each(|mark| canvas.dot(mark, MARK));
    }
}

/// For each block, the edges on one of its sides, from left to right.
#[derive(Default)]
struct Ports(BTreeMap<usize, BTreeSet<(i32, Pen)>>);

impl Ports {
    fn offset(&self, block: usize, key: (i32, Pen), half_width: i32) -> i32 {
        let keys = &self.0[&block];
        let (before, gaps) = (keys.range(..key).count() as i32, keys.len() as i32 - 1);
        let spread = (gaps * 16).min(half_width * 4 / 3);
        spread * (2 * before - gaps) / (2 * gaps).max(1)
    }
}

fn curve((x, y): Point, (to_x, to_y): Point) -> String {
    let bend = (to_y - y) * 2 / 5;
    format!("M{x} {y}C{x} {} {to_x} {} {to_x} {to_y}", y + bend, to_y - bend)
}
