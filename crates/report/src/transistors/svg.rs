//! A netlist as an SVG schematic: stages in rows, and wires in the channels between the rows.

use std::collections::{BTreeMap, BTreeSet};

use logic_core::Circuit;
use techlib::{Net, TransistorNetlist};

use super::cell::{Cell, Context};
use super::names::Names;
use super::stages::{Stage, is_external, stages};
use super::{caption, symbols};
use crate::canvas::{Anchor, Canvas, Font, PANEL, Pen, Point};
use crate::critical::CriticalPath;
use crate::layout::{Block, Graph, Layout, Link, Spacing};
use crate::name::Name;
use crate::page::{Drawing, Page};
use crate::text::port_name;
use crate::wires::{Channel, JUNCTION, PITCH, Passage, Wires};

const LIMIT: usize = 700;
const SPACING: Spacing = Spacing { gap: 2 * PITCH, grid: PITCH };

/// Draws the netlist as a schematic, with one symbol for each device.
///
/// The devices that drive one net form a stage. Stages run from the inputs at the top to the
/// outputs, with wires for the data that passes through channels, and labels for gates.
///
/// `circuit` gives the names of the design and its ports. With more than 700 devices, the picture
/// is a summary that points to [`transistors_dot`](crate::transistors_dot).
pub fn transistors_svg(netlist: &TransistorNetlist, circuit: &Circuit) -> String {
    transistors_drawing(netlist, circuit, &CriticalPath::default()).svg
}

pub(crate) fn transistors_drawing(
    netlist: &TransistorNetlist,
    circuit: &Circuit,
    path: &CriticalPath,
) -> Drawing {
    let mut page = Page::new(circuit.name(), caption(netlist));
    if netlist.transistors().len() > LIMIT {
        return page.too_large(LIMIT, "transistors");
    }
    explain(netlist, &mut page);
    let mut sheet = Sheet::new(netlist, circuit);
    sheet.untwist();
    let (figure, size) = sheet.draw(path);
    page.explain_path(path);
    page.finish(figure, size)
}

fn explain(netlist: &TransistorNetlist, page: &mut Page) {
    for kind in netlist.kinds() {
        let height = symbols::height(kind);
        page.explain(&symbols::meaning(kind), height - 6, |canvas| {
            let mut symbol = Canvas::default();
            symbols::device(&mut symbol, kind);
            symbol.path(format!("M0 4v5m0 {}v5", height - 2 * symbols::LEAD), Pen::Wire);
            canvas.place((10, -height / 2), symbol);
        });
    }
    page.explain("supply (VDD) and ground (GND)", 20, |canvas| {
        canvas.path("M-10 0v8M10 0v-8", Pen::Wire);
        symbols::rail(canvas, (-10, 0), true);
        symbols::rail(canvas, (10, 0), false);
    });
    page.explain("the complement of x", 20, |canvas| {
        Name { text: "x".into(), barred: true, is_port: true }.draw(canvas, (0, 0), Anchor::Middle);
    });
    page.explain("output", 20, |canvas| {
        canvas.path("M-16 0h14", Pen::Wire);
        symbols::output(canvas, (0, 0), "y");
    });
    page.explain("a stage; equal labels are one net", 20, |canvas| {
        canvas.panel((-18, -9), (36, 18), PANEL);
    });
}

/// The stages of a netlist, and what is written beside them.
struct Sheet<'a> {
    netlist: &'a TransistorNetlist,
    stages: Vec<Stage>,
    names: Names,
    /// The names of the outputs on each net.
    outputs: BTreeMap<Net, String>,
    /// The stage behind each net that is sent by wire. Inputs and their complements go by label.
    senders: BTreeMap<Net, usize>,
}

impl<'a> Sheet<'a> {
    fn new(netlist: &'a TransistorNetlist, circuit: &Circuit) -> Self {
        let stages = stages(netlist);
        let mut outputs = BTreeMap::<Net, String>::new();
        for (index, &net) in netlist.outputs().iter().enumerate() {
            let list = outputs.entry(net).or_default();
            list.extend([
                if list.is_empty() { "" } else { ", " },
                &port_name(circuit.outputs(), index),
            ]);
        }
        let by_label = |stage: &Stage| {
            [Some(stage.net), stage.inverts].iter().flatten().any(|&net| is_external(netlist, net))
        };
        let senders = stages.iter().enumerate().filter(|(_, stage)| !by_label(stage));
        let senders = senders.map(|(index, stage)| (stage.net, index)).collect();
        Self { netlist, names: Names::new(netlist, circuit, &stages), stages, outputs, senders }
    }

    fn cells(&self) -> Vec<Cell> {
        let devices = Vec::from_iter(self.netlist.devices());
        let cell = |stage: &Stage| {
            let is_earlier = |&sender: &usize| self.stages[sender].row < stage.row;
            let outputs = self.outputs.get(&stage.net).map(String::as_str);
            let context = Context {
                devices: &devices,
                names: &self.names,
                is_wired: &|net| self.senders.get(&net).is_some_and(is_earlier),
                outputs: outputs.filter(|_| !is_external(self.netlist, stage.net)),
            };
            Cell::new(stage, &context)
        };
        self.stages.iter().map(cell).collect()
    }

    /// Stage `k` becomes block `k`. The links of the wires come first; also gives their number.
    fn graph(&self, cells: &[Cell]) -> (Graph, usize) {
        let mut graph = Graph::default();
        for (to, (stage, cell)) in self.stages.iter().zip(cells).enumerate() {
            graph.add(Block { row: stage.row, left: cell.left, right: cell.right });
            for &(net, offset) in &cell.taps {
                let from = self.senders[&net];
                graph.links.push(Link { from, to, start: 0, offset, bundle: from });
            }
        }
        let wired = graph.links.len();
        // An unseen link keeps a stage that is read by label alone near its first reader.
        for (from, stage) in self.stages.iter().enumerate() {
            let reads = |other: &Stage| {
                other.row == stage.row + 1 && other.reads(self.netlist).contains(&stage.net)
            };
            let is_linked = graph.links.iter().any(|link| link.from == from);
            if let Some(to) = self.stages.iter().position(reads).filter(|_| !is_linked) {
                graph.links.push(Link {
                    from,
                    to,
                    start: 0,
                    offset: -cells[to].left / 2,
                    bundle: from,
                });
            }
        }
        (graph, wired)
    }

    /// Sorts each stage's branches by where their wires come from in a trial layout.
    fn untwist(&mut self) {
        let (mut graph, wired) = self.graph(&self.cells());
        graph.links.iter_mut().for_each(|link| link.offset = 0);
        let layout = graph.lay_out(&SPACING);
        let mut origins = BTreeMap::new();
        for (link, lane) in graph.links[..wired].iter().zip(&layout.lanes) {
            let origin = lane.unwrap_or(layout.blocks[link.from]);
            origins.insert((link.to, self.stages[link.from].net), origin);
        }
        for (index, stage) in self.stages.iter_mut().enumerate() {
            stage.branches.sort_by_key(|&(source, _)| origins.get(&(index, source)));
        }
    }

    fn draw(&self, path: &CriticalPath) -> (Canvas, Point) {
        let cells = self.cells();
        let (mut graph, wired) = self.graph(&cells);
        let layout = graph.lay_out(&SPACING);
        graph.links.truncate(wired);

        let mut wires: Vec<Wires> = cells.iter().map(|_| Wires::default()).collect();
        let is_on_path = |stage: usize| path.contains(self.stages[stage].net.index());
        let is_critical = |link: &Link| is_on_path(link.from) && is_on_path(link.to);
        let (mut buses, mut marked) = (Vec::new(), Wires::default());
        let mut top = 0;
        for row in 0..graph.row_count() {
            let members = || cells.iter().zip(&graph.blocks).filter(|(_, block)| block.row == row);
            let bus = top + members().map(|(cell, _)| cell.above).max().unwrap_or(0);
            let bottom = bus + members().map(|(cell, _)| cell.below).max().unwrap_or(0);
            buses.push(bus);
            for link in graph.links.iter().filter(|link| graph.blocks[link.to].row == row) {
                let x = layout.blocks[link.to] + link.offset;
                let tap = [(x, top), (x, bus - cells[link.to].above)];
                wires[link.from].add(&tap);
                marked.add(if is_critical(link) { &tap } else { &[] });
            }
            let (senders, passages): (Vec<_>, Vec<_>) =
                passages(&graph, &layout, row, |_| true).into_iter().unzip();
            let critical = self::passages(&graph, &layout, row, is_critical);
            for (&sender, passage) in senders.iter().zip(&passages) {
                let x = passage.tops[0];
                let start = if graph.blocks[sender].row == row { bus } else { top };
                let descent = [(x, start), (x, bottom)];
                wires[sender].add(&descent);
                marked.add(if critical.contains_key(&sender) { &descent } else { &[] });
            }
            let channel = Channel::route(passages);
            for (index, &sender) in senders.iter().enumerate() {
                channel.trace(index, bottom, &mut wires[sender]);
                if let Some(part) = critical.get(&sender) {
                    channel.trace_part(index, part, bottom, &mut marked);
                }
            }
            top = bottom + channel.height;
        }

        let mut figure = Canvas::default();
        for (index, mut cell) in cells.into_iter().enumerate() {
            if is_on_path(index) {
                cell.canvas.mark_nets(path);
            }
            figure.place((layout.blocks[index], buses[graph.blocks[index].row]), cell.canvas);
        }
        for sender in graph.links.iter().map(|link| link.from).collect::<BTreeSet<_>>() {
            wires[sender].draw_net(self.stages[sender].net.index(), &mut figure);
            if self.outputs.contains_key(&self.stages[sender].net) {
                figure.dot((layout.blocks[sender], buses[graph.blocks[sender].row]), JUNCTION);
            }
        }
        marked.mark(&mut figure);
        let size = self.draw_bare_outputs(&mut figure, (layout.width, top));
        (figure, size)
    }

    /// Lists the outputs that no stage drives below a figure of `size`, and gives the new size.
    fn draw_bare_outputs(&self, figure: &mut Canvas, (mut width, mut height): Point) -> Point {
        let is_driven = |net| self.stages.iter().any(|stage| stage.net == net);
        for (&net, outputs) in &self.outputs {
            if is_external(self.netlist, net) || !is_driven(net) {
                let (x, y) = (self.names[net].width(), height + 10);
                self.names[net].draw(figure, (x, y), Anchor::End);
                figure.path(format!("M{} {y}h24", x + 4), Pen::Wire);
                symbols::output(figure, (x + 28, y), outputs);
                (width, height) = (width.max(x + 35 + Font::Bold.width(outputs)), height + 20);
            }
        }
        (width, height)
    }
}

/// The nets that cross the channel below `row` on links that `count`, by their senders.
fn passages(
    graph: &Graph,
    layout: &Layout,
    row: usize,
    count: impl Fn(&Link) -> bool,
) -> BTreeMap<usize, Passage> {
    let mut passages = BTreeMap::new();
    for (link, lane) in graph.links.iter().zip(&layout.lanes) {
        let (first, last) = (graph.blocks[link.from].row, graph.blocks[link.to].row);
        if (first..last).contains(&row) && count(link) {
            let top = lane.filter(|_| row > first).unwrap_or(layout.blocks[link.from]);
            let tap = layout.blocks[link.to] + link.offset;
            let bottom = lane.filter(|_| row + 1 < last).unwrap_or(tap);
            let passage = passages
                .entry(link.from)
                .or_insert(Passage { tops: vec![top], bottoms: Vec::new() });
            if !passage.bottoms.contains(&bottom) {
                passage.bottoms.push(bottom);
            }
        }
    }
    passages
}
