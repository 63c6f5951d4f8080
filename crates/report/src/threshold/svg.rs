//! A threshold network as an SVG schematic: gates in rows, and wires in the channels between.

use std::collections::BTreeMap;

use logic_core::Circuit;
use ltg_threshold::ThresholdNetwork;

use super::{caption, signed};
use crate::canvas::{Anchor, Canvas, Font, Pen, Point, TINT};
use crate::layout::{Block, Graph, Layout, Link, Spacing};
use crate::page::Page;
use crate::text::port_name;
use crate::wires::{Channel, JUNCTION, PITCH, Passage, Wires};

const LIMIT: usize = 200;
const SPACING: Spacing = Spacing { gap: 2 * PITCH, grid: PITCH };
/// The distance between the pins of a gate.
const PIN: i32 = 4 * PITCH;
/// The heights of the weights above a gate, of its box, and of a port.
const LEAD: i32 = 12;
const BOX: i32 = 24;
const PORT: i32 = 22;

/// Draws the network from the top down. Each input stands just above its first gate.
///
/// `circuit` gives the names of the design and its ports. With more than 200 gates or outputs, the
/// picture is a summary that points to [`threshold_network_dot`](crate::threshold_network_dot).
pub fn threshold_network_svg(network: &ThresholdNetwork, circuit: &Circuit) -> String {
    let mut page = Page::new(circuit.name(), caption(network));
    if network.nodes().len().max(network.outputs().len()) > LIMIT {
        return page.too_large(LIMIT, "gates or outputs");
    }
    page.explain("1 if its true inputs weigh T or more", BOX, |canvas| {
        draw_box(canvas, (0, 0), 40, "T")
    });
    page.explain("an input of weight w", 20, |canvas| {
        canvas.path("M0 -9v18", Pen::Wire);
        canvas.text((4, 0), "w", Font::Small, Anchor::Start);
    });
    page.explain("a port; outputs are bold", 20, |canvas| canvas.ring((0, 0), 3.0));
    page.explain("wires join only at a dot", 20, |canvas| {
        canvas.path("M-14 0h28M0 0v9", Pen::Wire);
        canvas.dot((0, 0), JUNCTION);
    });
    let (figure, size) = Sheet::new(network, circuit).draw();
    page.finish(figure, size)
}

/// What a block of the layout stands for.
enum Part {
    Input(String),
    /// A gate's index and threshold, and the link and weight of each of its inputs.
    Gate(usize, i32, Vec<(usize, i32)>),
    Output(String),
}

/// The network as a layered graph. A wire is known by the block that drives it.
#[derive(Default)]
struct Sheet {
    graph: Graph,
    parts: Vec<Part>,
}

impl Sheet {
    fn new(network: &ThresholdNetwork, circuit: &Circuit) -> Self {
        let (mut sheet, rows) = (Self::default(), rows(network));
        let mut blocks = vec![0; network.net_count()];
        for (net, row) in rows.into_iter().enumerate() {
            let Some(row) = row else { continue };
            let Some(node) = network.node(net) else {
                let name = port_name(circuit.inputs(), net);
                blocks[net] = sheet.add(Font::Body.width(&name), row, Part::Input(name));
                continue;
            };
            let pins = (sheet.graph.links.len()..).zip(node.gate.weights.iter().copied());
            let part = Part::Gate(net - network.input_count(), node.gate.threshold, pins.collect());
            blocks[net] = sheet.add(box_width(node.fanins.len()), row, part);
            node.fanins.iter().for_each(|&fanin| sheet.join(blocks[fanin], blocks[net]));
        }
        for (index, &net) in network.outputs().iter().enumerate() {
            let name = port_name(circuit.outputs(), index);
            let row = sheet.graph.blocks[blocks[net]].row + 1;
            let block = sheet.add(Font::Bold.width(&name), row, Part::Output(name));
            sheet.join(blocks[net], block);
        }
        sheet
    }

    fn add(&mut self, width: i32, row: usize, part: Part) -> usize {
        let reach = (width / 2).max(4);
        self.parts.push(part);
        self.graph.add(Block { row, left: reach, right: reach })
    }

    fn join(&mut self, from: usize, to: usize) {
        self.graph.links.push(Link { from, to, offset: 0, bundle: from });
    }

    /// Lays the graph out, gives each gate its pins in the order in which its wires arrive, and
    /// repeats both with the pins in place.
    fn lay_out(&mut self) -> Layout {
        let round = |sheet: &mut Self| {
            let layout = sheet.graph.lay_out(&SPACING);
            let links = &mut sheet.graph.links;
            for part in &mut sheet.parts {
                let Part::Gate(_, _, pins) = part else { continue };
                pins.sort_by_key(|&(link, _)| {
                    layout.lanes[link].unwrap_or(layout.blocks[links[link].from])
                });
                for (position, &(link, _)) in (0..).zip(pins.iter()) {
                    links[link].offset = (2 * position + 1 - pins.len() as i32) * PIN / 2;
                }
            }
            layout
        };
        round(self);
        round(self)
    }

    fn draw(mut self) -> (Canvas, Point) {
        let layout = self.lay_out();
        let (mut wires, mut symbols) = (BTreeMap::<usize, Wires>::new(), Canvas::default());
        let (mut top, mut bottom) = (0, 0);
        for row in 0..self.graph.row_count() {
            let blocks =
                || (0..self.parts.len()).filter(|&block| self.graph.blocks[block].row == row);
            let has_gate = blocks().any(|block| matches!(self.parts[block], Part::Gate(..)));
            bottom = top + if has_gate { LEAD + BOX } else { PORT };
            for block in blocks() {
                self.draw_part(block, layout.blocks[block], (top, bottom), &mut symbols);
            }
            let mut passages = BTreeMap::<usize, Passage>::new();
            for (link, &lane) in self.graph.links.iter().zip(&layout.lanes) {
                let [first, last] = [link.from, link.to].map(|block| self.graph.blocks[block].row);
                if !(first..last).contains(&row) {
                    continue;
                }
                let passage = passages.entry(link.from).or_default();
                let through = lane.filter(|_| first < row);
                if let Some(x) = through {
                    wires.entry(link.from).or_default().add(&[(x, top), (x, bottom)]);
                }
                passage.tops = vec![through.unwrap_or(layout.blocks[link.from])];
                let end =
                    lane.filter(|_| row + 1 < last).unwrap_or(layout.blocks[link.to] + link.offset);
                if !passage.bottoms.contains(&end) {
                    passage.bottoms.push(end);
                }
            }
            let (drivers, passages): (Vec<_>, _) = passages.into_iter().unzip();
            let channel = Channel::route(passages);
            for (index, driver) in drivers.into_iter().enumerate() {
                channel.trace(index, bottom, wires.entry(driver).or_default());
            }
            top = bottom + channel.height;
        }
        let mut figure = Canvas::default();
        wires.values().for_each(|wire| wire.draw(&mut figure));
        figure.place((0, 0), symbols);
        (figure, (layout.width, bottom))
    }

    fn draw_part(&self, block: usize, x: i32, (top, bottom): (i32, i32), canvas: &mut Canvas) {
        match &self.parts[block] {
            Part::Input(name) => {
                canvas.text((x, bottom - 14), name, Font::Body, Anchor::Middle);
                canvas.ring((x, bottom - 2), 3.0);
            }
            Part::Output(name) => {
                canvas.ring((x, top + 2), 3.0);
                canvas.text((x, top + 14), name, Font::Bold, Anchor::Middle);
            }
            Part::Gate(index, threshold, pins) => {
                let mut symbol = Canvas::tagged("device", *index);
                for &(link, weight) in pins {
                    let pin = self.graph.links[link].offset;
                    symbol.path(format!("M{pin} 0v{LEAD}"), Pen::Wire);
                    symbol.text((pin + 3, LEAD - 8), &signed(weight), Font::Small, Anchor::Start);
                }
                draw_box(
                    &mut symbol,
                    (0, LEAD + BOX / 2),
                    box_width(pins.len()),
                    &signed(*threshold),
                );
                canvas.place((x, top), symbol);
            }
        }
    }
}

/// The row of each net. An input that nothing reads has none.
fn rows(network: &ThresholdNetwork) -> Vec<Option<usize>> {
    let mut rows = vec![None; network.input_count()];
    for node in network.nodes() {
        let gates = node.fanins.iter().filter(|&&net| net >= network.input_count());
        let above = gates.filter_map(|&net| rows[net]).max().unwrap_or(0);
        for &input in node.fanins.iter().filter(|&&net| net < network.input_count()) {
            rows[input] = Some(rows[input].map_or(above, |row: usize| row.min(above)));
        }
        rows.push(Some(above + 1));
    }
    for &net in network.outputs() {
        rows[net].get_or_insert(0);
    }
    rows
}

fn box_width(pins: usize) -> i32 {
    (pins as i32 * PIN).max(6 * PITCH)
}

fn draw_box(canvas: &mut Canvas, centre: Point, width: i32, threshold: &str) {
    canvas.frame(centre, (width, BOX), 8, TINT);
    canvas.text(centre, &format!("≥ {threshold}"), Font::Bold, Anchor::Middle);
}
