//! Gates in rows from the top down, and wires in the channels between. Each input stands just
//! above its first gate.

use std::collections::BTreeMap;
use std::ops::Range;

use logic_core::Circuit;

use crate::canvas::{Anchor, Canvas, Font, Pen, Point};
use crate::critical::CriticalPath;
use crate::glow::Owner;
use crate::layout::{Block, Graph, Layout, Link, Spacing};
use crate::page::{Drawing, Page};
use crate::text::port_name;
use crate::wires::{Channel, PITCH, Passage, Wires};

/// The most gates or outputs that are drawn.
pub(crate) const LIMIT: usize = 200;
const SPACING: Spacing = Spacing { gap: 2 * PITCH, grid: PITCH };
/// The height of a port.
const PORT: i32 = 22;

/// Gates in topological order. The inputs are the first nets, and each output of a gate drives the
/// next one.
pub(crate) struct Schematic<'a> {
    pub(crate) input_count: usize,
    pub(crate) gates: Vec<Gate<'a>>,
    pub(crate) outputs: &'a [usize],
    pub(crate) path: &'a CriticalPath,
}

/// A gate, with its pins along its top and its outputs along its bottom.
pub(crate) struct Gate<'a> {
    pub(crate) fanins: &'a [usize],
    /// For each fanin, its pin's offset from the middle and its class. The layout may mirror the
    /// pins, and exchange those of one class.
    pub(crate) pins: Vec<(i32, usize)>,
    /// The offsets of its outputs, from the left. The layout may exchange them.
    pub(crate) outputs: Vec<i32>,
    pub(crate) size: Point,
}

impl Schematic<'_> {
    /// The finished page. `symbol` draws a gate down from the origin, given its index, the
    /// offset that each of its fanins arrives at, and that of each of its outputs.
    pub(crate) fn draw(
        &self,
        mut page: Page,
        circuit: &Circuit,
        symbol: impl Fn(usize, &[i32], &[i32], &mut Canvas),
    ) -> Drawing {
        page.explain("a port; outputs are bold", 20, |canvas| canvas.ring((0, 0), 3.0));
        page.explain_junctions();
        page.explain_path(self.path);
        let (figure, size) = Sheet::new(self, circuit).draw(&symbol);
        page.finish(figure, size)
    }
}

/// `count` offsets, `pitch` apart, around 0.
pub(crate) fn centred(count: usize, pitch: i32) -> impl Iterator<Item = i32> {
    (0..count as i32).map(move |position| (2 * position + 1 - count as i32) * pitch / 2)
}

type Symbol<'a> = &'a dyn Fn(usize, &[i32], &[i32], &mut Canvas);

/// What a block of the layout stands for.
enum Part<'a> {
    Input(String),
    /// A gate with its index, the links of its fanins, and its nets.
    Gate {
        index: usize,
        gate: &'a Gate<'a>,
        links: Range<usize>,
        nets: Range<usize>,
    },
    Output(String),
}

/// The schematic as a layered graph. The bundle of a link is its net.
#[derive(Default)]
struct Sheet<'a> {
    graph: Graph,
    parts: Vec<Part<'a>>,
    /// For each net, the block that drives it, and the offset at which it leaves that.
    drivers: Vec<(usize, i32)>,
    /// Whether each link is on the critical path.
    is_critical: Vec<bool>,
}

impl<'a> Sheet<'a> {
    fn new(schematic: &'a Schematic, circuit: &Circuit) -> Self {
        let (mut sheet, rows, path) = (Self::default(), rows(schematic), schematic.path);
        for (net, row) in rows[..schematic.input_count].iter().enumerate() {
            let name = port_name(circuit.inputs(), net);
            let block = row.map(|row| sheet.add(Font::Body.width(&name), row, Part::Input(name)));
            sheet.drivers.push((block.unwrap_or(0), 0));
        }
        for (index, gate) in schematic.gates.iter().enumerate() {
            let next = |first: usize, count: usize| first..first + count;
            let links = next(sheet.graph.links.len(), gate.fanins.len());
            let nets = next(sheet.drivers.len(), gate.outputs.len());
            let part = Part::Gate { index, gate, links, nets: nets.clone() };
            let block = sheet.add(gate.size.0, rows[nets.start].unwrap_or(0), part);
            sheet.drivers.extend(gate.outputs.iter().map(|&offset| (block, offset)));
            for &fanin in gate.fanins {
                sheet.join(fanin, block, nets.clone().any(|net| path.steps(fanin, net)));
            }
        }
        for (index, &net) in schematic.outputs.iter().enumerate() {
            let name = port_name(circuit.outputs(), index);
            let row = sheet.graph.blocks[sheet.drivers[net].0].row + 1;
            let block = sheet.add(Font::Bold.width(&name), row, Part::Output(name));
            sheet.join(net, block, path.ends_at(net));
        }
        sheet
    }

    fn add(&mut self, width: i32, row: usize, part: Part<'a>) -> usize {
        let reach = (width / 2).max(4);
        self.parts.push(part);
        self.graph.add(Block { row, left: reach, right: reach })
    }

    fn join(&mut self, net: usize, to: usize, is_critical: bool) {
        self.is_critical.push(is_critical);
        let (from, start) = self.drivers[net];
        self.graph.links.push(Link { from, to, start, offset: 0, bundle: net });
    }

    /// Lays the graph out, gives each gate its pins in the order in which its wires arrive and leave,
    /// and repeats both with the pins in place.
    fn lay_out(&mut self) -> Layout {
        let round = |sheet: &mut Self| {
            let layout = sheet.graph.lay_out(&SPACING);
            sheet.order_outputs(&layout);
            let links = &mut sheet.graph.links;
            for part in &sheet.parts {
                let Part::Gate { gate, links: own, .. } = part else { continue };
                let arrival = |link: usize| {
                    layout.lanes[link]
                        .unwrap_or(layout.blocks[links[link].from] + links[link].start)
                };
                let offsets = gate.offsets(&Vec::from_iter(own.clone().map(arrival)));
                own.clone().zip(offsets).for_each(|(link, offset)| links[link].offset = offset);
            }
            layout
        };
        round(self);
        round(self)
    }

    /// Sorts the outputs of each gate by the mean position that their wires go to.
    fn order_outputs(&mut self, layout: &Layout) {
        for (block, part) in self.parts.iter().enumerate() {
            let Part::Gate { gate, nets, .. } = part else { continue };
            let mut nets = Vec::from_iter(nets.clone());
            nets.sort_by_cached_key(|&net| {
                let links = self.graph.links.iter().zip(&layout.lanes);
                let own = links.filter(|(link, _)| link.bundle == net);
                let ends =
                    own.map(|(link, lane)| lane.unwrap_or(layout.blocks[link.to] + link.offset));
                let (sum, count) = ends.fold((0_i32, 0), |(sum, count), x| (sum + x, count + 1));
                sum.checked_div(count).unwrap_or(layout.blocks[block])
            });
            nets.iter().zip(&gate.outputs).for_each(|(&net, &offset)| self.drivers[net].1 = offset);
        }
        self.graph.links.iter_mut().for_each(|link| link.start = self.drivers[link.bundle].1);
    }

    fn draw(mut self, symbol: Symbol) -> (Canvas, Point) {
        let layout = self.lay_out();
        let (mut wires, mut symbols) = (BTreeMap::<usize, Wires>::new(), Canvas::default());
        let (mut top, mut bottom, mut marked) = (0, 0, Wires::default());
        for row in 0..self.graph.row_count() {
            let blocks =
                || (0..self.parts.len()).filter(|&block| self.graph.blocks[block].row == row);
            let height = |block: usize| match self.parts[block] {
                Part::Gate { gate, .. } => gate.size.1,
                _ => PORT,
            };
            bottom = top + blocks().map(height).max().unwrap_or(PORT);
            for block in blocks() {
                self.draw_part(block, layout.blocks[block], (top, bottom), symbol, &mut symbols);
            }
            let mut passages = BTreeMap::<usize, Passage>::new();
            let mut critical = Vec::new();
            let links = self.graph.links.iter().zip(&layout.lanes).zip(&self.is_critical);
            for ((link, &lane), &is_critical) in links {
                let [first, last] = [link.from, link.to].map(|block| self.graph.blocks[block].row);
                if !(first..last).contains(&row) {
                    continue;
                }
                let passage = passages.entry(link.bundle).or_default();
                let through = lane.filter(|_| first < row);
                if let Some(x) = through {
                    wires.entry(link.bundle).or_default().add(&[(x, top), (x, bottom)]);
                }
                passage.tops = vec![through.unwrap_or(layout.blocks[link.from] + link.start)];
                let end =
                    lane.filter(|_| row + 1 < last).unwrap_or(layout.blocks[link.to] + link.offset);
                if !passage.bottoms.contains(&end) {
                    passage.bottoms.push(end);
                }
                if is_critical {
                    let start = if first < row { top } else { bottom };
                    marked.add(&[(passage.tops[0], start), (passage.tops[0], bottom)]);
                    critical.push((
                        link.bundle,
                        Passage { tops: passage.tops.clone(), bottoms: vec![end] },
                    ));
                }
            }
            let (nets, passages): (Vec<_>, _) = passages.into_iter().unzip();
            let channel = Channel::route(passages);
            for (index, net) in nets.into_iter().enumerate() {
                channel.trace(index, bottom, wires.entry(net).or_default());
                for (_, part) in critical.iter().filter(|&&(own, _)| own == net) {
                    channel.trace_part(index, part, bottom, &mut marked);
                }
            }
            top = bottom + channel.height;
        }
        let mut figure = Canvas::default();
        wires.iter().for_each(|(&net, wire)| wire.draw_net(net, &mut figure));
        marked.mark(&mut figure);
        figure.place((0, 0), symbols);
        (figure, (layout.width, bottom))
    }

    fn draw_part(
        &self,
        block: usize,
        x: i32,
        (top, bottom): (i32, i32),
        draw: Symbol,
        canvas: &mut Canvas,
    ) {
        match &self.parts[block] {
            Part::Input(name) => {
                canvas.text((x, bottom - 14), name, Font::Body, Anchor::Middle);
                canvas.ring((x, bottom - 2), 3.0);
            }
            Part::Output(name) => {
                canvas.ring((x, top + 2), 3.0);
                canvas.text((x, top + 14), name, Font::Bold, Anchor::Middle);
            }
            Part::Gate { index, gate, links, nets } => {
                let offsets = self.graph.links[links.clone()].iter().map(|link| link.offset);
                let outputs = Vec::from_iter(nets.clone().map(|net| self.drivers[net].1));
                let mut symbol = Canvas::tagged("device", *index);
                for (net, x) in nets.clone().zip(&outputs).filter(|_| top + gate.size.1 < bottom) {
                    let links = self.graph.links.iter().zip(&self.is_critical);
                    let own = links.filter(|(link, _)| link.bundle == net);
                    let Some(&is_critical) = own.map(|(_, is_critical)| is_critical).max() else {
                        continue;
                    };
                    let lead = format!("M{x} {}V{}", gate.size.1, bottom - top);
                    symbol.path(&lead, if is_critical { Pen::Critical } else { Pen::Wire });
                    symbol.glow(Owner::Net(net), lead);
                }
                draw(*index, &Vec::from_iter(offsets), &outputs, &mut symbol);
                canvas.place((x, top), symbol);
            }
        }
    }
}

/// The row of each net. An input that nothing reads has none.
fn rows(schematic: &Schematic) -> Vec<Option<usize>> {
    let mut rows = vec![None; schematic.input_count];
    for gate in &schematic.gates {
        let gates = gate.fanins.iter().filter(|&&net| net >= schematic.input_count);
        let above = gates.filter_map(|&net| rows[net]).max().unwrap_or(0);
        for &input in gate.fanins.iter().filter(|&&net| net < schematic.input_count) {
            rows[input] = Some(rows[input].map_or(above, |row: usize| row.min(above)));
        }
        rows.extend(gate.outputs.iter().map(|_| Some(above + 1)));
    }
    for &net in schematic.outputs {
        rows[net].get_or_insert(0);
    }
    rows
}

impl Gate<'_> {
    /// The offset of each fanin that suits wires that come down at `arrivals`.
    fn offsets(&self, arrivals: &[i32]) -> Vec<i32> {
        let arranged = |mirror: i32| {
            let mut places: Vec<_> =
                self.pins.iter().map(|&(x, class)| (class, mirror * x)).collect();
            places.sort_unstable();
            let mut fanins: Vec<usize> = (0..places.len()).collect();
            fanins.sort_by_key(|&fanin| (self.pins[fanin].1, arrivals[fanin]));
            let mut offsets = vec![0; places.len()];
            fanins.into_iter().zip(places).for_each(|(fanin, (_, x))| offsets[fanin] = x);
            offsets
        };
        let fit = |offsets: &[i32]| offsets.iter().zip(arrivals).map(|(x, to)| x * to).sum::<i32>();
        let (plain, mirrored) = (arranged(1), arranged(-1));
        if fit(&mirrored) > fit(&plain) { mirrored } else { plain }
    }
}
