//! A pass network as an SVG schematic: gates in rows, and nets as buses in the channels between.

use std::collections::BTreeMap;

use logic_core::Circuit;
use techlib::PassNetwork;

use super::caption;
use super::label::{HEIGHT, Label};
use super::rows::{Rows, Seat};
use crate::canvas::{Anchor, Canvas, Font, PAPER, Pen, Point};
use crate::critical::CriticalPath;
use crate::glow::{Owner, area};
use crate::layout::{Block, Graph, Layout, Link, Spacing};
use crate::name::Name;
use crate::page::{Drawing, Page};
use crate::text::port_name;
use crate::wires::{Channel, PITCH, Passage, Wires};

const LIMIT: usize = 300;
const SPACING: Spacing = Spacing { gap: 2 * PITCH, grid: PITCH };
const CLOCK: &str = "power clock";
const CLOCK_RADIUS: i32 = 11;

/// Draws the network from the power clock at the top to the outputs, with a box for each gate.
///
/// A gate that reads one input shows only the literal that closes it, whatever its connective.
///
/// `circuit` gives the names of the design and its ports. With more than 300 gates, the picture
/// is a summary that points to [`pass_network_dot`](crate::pass_network_dot).
pub fn pass_network_svg(network: &PassNetwork, circuit: &Circuit) -> String {
    pass_network_drawing(network, circuit, &CriticalPath::default()).svg
}

pub(crate) fn pass_network_drawing(
    network: &PassNetwork,
    circuit: &Circuit,
    path: &CriticalPath,
) -> Drawing {
    let mut page = Page::new(circuit.name(), caption(network));
    if network.gates().len() > LIMIT {
        return page.too_large(LIMIT, "gates");
    }
    explain(&mut page);
    page.explain_path(path);
    let (figure, size) = Sheet::new(network, circuit).draw(path);
    page.finish(figure, size)
}

fn explain(page: &mut Page) {
    let name = |text: &str, barred| Name { text: text.into(), barred, is_port: true };
    let pair = Label::Pair("NOR".into(), [name("x", false), name("y", false)]);
    page.explain("closed while NOR(x, y) is 1", HEIGHT, |canvas| pair.draw(canvas));
    let single = Label::Single(name("x", true));
    page.explain("closed while x is 0; a bar negates", HEIGHT, |canvas| single.draw(canvas));
    page.explain("output: 1 while joined to the clock", 20, |canvas| {
        canvas.path("M0 -9v9", Pen::Wire);
        canvas.ring((0, 3), 3.0);
    });
    page.explain_junctions();
}

/// What a block of the layout stands for.
enum Part {
    Clock,
    /// Where the links of a net meet. It only guides the layout: the bus joins the pins directly.
    Net,
    Gate(usize, Label, Seat),
    /// The outputs on a net, or without one those that are always 0.
    Leaf(String, Option<usize>),
}

/// The network as a layered graph, whose even rows hold symbols and whose odd rows hold nets.
struct Sheet {
    graph: Graph,
    parts: Vec<Part>,
    /// The block of each net.
    blocks: BTreeMap<usize, usize>,
    /// The net of each link.
    nets: Vec<usize>,
}

impl Sheet {
    fn new(network: &PassNetwork, circuit: &Circuit) -> Self {
        let Rows { levels, gates } = Rows::new(network);
        let (graph, blocks) = Default::default();
        let mut sheet = Self { graph, blocks, parts: Vec::new(), nets: Vec::new() };
        for (&net, level) in &levels {
            let block = sheet.add(Part::Net, 2 * level + 1, 0);
            sheet.blocks.insert(net, block);
        }
        let clock = sheet.add(Part::Clock, 0, CLOCK_RADIUS);
        sheet.graph.blocks[clock].right += 6 + Font::Body.width(CLOCK);
        sheet.join(clock, PassNetwork::ROOT);
        for (index, (gate, seat)) in network.gates().iter().zip(gates).enumerate() {
            let label = Label::new(gate, circuit);
            let reach = label.size().0 / 2;
            let block = sheet.add(Part::Gate(index, label, seat), 2 * seat.row + 2, reach);
            sheet.join(block, seat.upper);
            if seat.lower != seat.upper {
                sheet.join(block, seat.lower);
            }
        }
        let mut leaves = BTreeMap::<_, Vec<String>>::new();
        for (index, net) in network.outputs().iter().enumerate() {
            let net = levels.contains_key(net).then_some(*net);
            leaves.entry(net).or_default().push(port_name(circuit.outputs(), index));
        }
        let last = levels.values().copied().max().unwrap_or(0);
        for (net, names) in leaves {
            let value =
                net.map_or(" = 0", |net| if net == PassNetwork::ROOT { " = 1" } else { "" });
            let text = names.join(", ") + value;
            let (level, reach) =
                (net.map_or(last, |net| levels[&net]), Font::Bold.width(&text) / 2);
            let block = sheet.add(Part::Leaf(text, net), 2 * level + 2, reach.max(4));
            net.into_iter().for_each(|net| sheet.join(block, net));
        }
        sheet
    }

    fn add(&mut self, part: Part, row: usize, reach: i32) -> usize {
        self.parts.push(part);
        self.graph.add(Block { row, left: reach, right: reach })
    }

    /// Links a symbol to a net. A net has one lane above its level, and one below.
    fn join(&mut self, symbol: usize, net: usize) {
        let block = self.blocks[&net];
        let is_above = self.graph.blocks[symbol].row < self.graph.blocks[block].row;
        let (from, to) = if is_above { (symbol, block) } else { (block, symbol) };
        let bundle = 2 * net + usize::from(is_above);
        self.graph.links.push(Link { from, to, start: 0, offset: 0, bundle });
        self.nets.push(net);
    }

    fn draw(&self, path: &CriticalPath) -> (Canvas, Point) {
        let layout = self.graph.lay_out(&SPACING);
        let mut wires = BTreeMap::<usize, Wires>::new();
        let mut symbols = Canvas::default();
        let mut top = 0;
        let mut marked = Wires::default();
        let is_critical =
            |link: &Link| [link.from, link.to].iter().any(|&end| self.parts[end].is_on(path));
        for row in 0..self.graph.row_count() {
            if row % 2 == 1 {
                let (nets, passages): (Vec<_>, _) =
                    self.passages(&layout, row, |_| true).into_iter().unzip();
                let critical = self.passages(&layout, row, is_critical);
                let channel = Channel::route(passages);
                for (index, net) in nets.into_iter().enumerate() {
                    channel.trace(index, top, wires.entry(net).or_default());
                    if let Some(part) = critical.get(&net) {
                        channel.trace_part(index, part, top, &mut marked);
                    }
                }
                top += channel.height;
                continue;
            }
            for (link, net, x) in self.lanes(&layout, row) {
                let lane = [(x, top), (x, top + HEIGHT)];
                wires.entry(net).or_default().add(&lane);
                if is_critical(link) {
                    marked.add(&lane);
                }
            }
            for (index, part) in self.parts.iter().enumerate() {
                if self.graph.blocks[index].row == row {
                    part.draw((layout.blocks[index], top), &mut symbols, |net, lead| {
                        wires.entry(net).or_default().add(lead);
                        if part.is_on(path) {
                            marked.add(lead);
                        }
                    });
                }
            }
            top += HEIGHT;
        }
        let mut figure = Canvas::default();
        wires.iter().for_each(|(&net, wires)| wires.draw_net(net, &mut figure));
        marked.mark(&mut figure);
        figure.place((0, 0), symbols);
        (figure, (layout.width, top))
    }

    /// The link, net and position of each lane through a row of symbols.
    fn lanes(&self, layout: &Layout, row: usize) -> impl Iterator<Item = (&Link, usize, i32)> {
        let links = self.graph.links.iter().zip(&layout.lanes).zip(&self.nets);
        links.filter_map(move |((link, &lane), &net)| {
            let [first, last] = [link.from, link.to].map(|block| self.graph.blocks[block].row);
            Some((link, net, lane.filter(|_| first < row && row < last)?))
        })
    }

    /// The pins of each net in the channel that an odd `row` becomes, of the links that `count`.
    fn passages(
        &self,
        layout: &Layout,
        row: usize,
        count: impl Fn(&Link) -> bool,
    ) -> BTreeMap<usize, Passage> {
        let mut passages = BTreeMap::<usize, Passage>::new();
        for ((link, &lane), &net) in self.graph.links.iter().zip(&layout.lanes).zip(&self.nets) {
            let [first, last] = [link.from, link.to].map(|block| self.graph.blocks[block].row);
            if (first..=last).contains(&row) && count(link) {
                let passage = passages.entry(net).or_default();
                let top = lane.filter(|_| first + 1 < row).unwrap_or(layout.blocks[link.from]);
                if first < row && !passage.tops.contains(&top) {
                    passage.tops.push(top);
                }
                let bottom = lane.filter(|_| row + 1 < last).unwrap_or(layout.blocks[link.to]);
                if row < last && !passage.bottoms.contains(&bottom) {
                    passage.bottoms.push(bottom);
                }
            }
        }
        passages
    }
}

impl Part {
    fn is_on(&self, path: &CriticalPath) -> bool {
        match self {
            Self::Net => false,
            Self::Clock => path.contains(PassNetwork::ROOT),
            Self::Gate(_, _, seat) => path.crosses(seat.upper, seat.lower),
            Self::Leaf(_, net) => net.is_some_and(|net| path.ends_at(net)),
        }
    }

    /// Draws the symbol in the row that starts at `top`, and gives `lead` each wire with its net.
    fn draw(&self, (x, top): Point, canvas: &mut Canvas, mut lead: impl FnMut(usize, &[Point])) {
        let (middle, bottom) = (top + HEIGHT / 2, top + HEIGHT);
        match self {
            Self::Net => {}
            Self::Clock => {
                lead(PassNetwork::ROOT, &[(x, middle), (x, bottom)]);
                canvas.frame(
                    (x, middle),
                    (2 * CLOCK_RADIUS, 2 * CLOCK_RADIUS),
                    CLOCK_RADIUS,
                    PAPER,
                );
                canvas.path(format!("M{} {}h2l3 -7h4l3 7h2", x - 7, middle + 3), Pen::Solid);
                canvas.text((x + CLOCK_RADIUS + 6, middle), CLOCK, Font::Body, Anchor::Start);
            }
            Self::Gate(index, label, seat) => {
                lead(seat.upper, &[(x, top), (x, middle - PITCH)]);
                lead(seat.lower, &[(x, middle + PITCH), (x, bottom)]);
                if seat.upper == seat.lower {
                    let (side, over, under) = (x + label.size().0 / 2 + 4, top - 3, bottom + 3);
                    lead(
                        seat.upper,
                        &[(x, bottom), (x, under), (side, under), (side, over), (x, over)],
                    );
                }
                let mut symbol = Canvas::tagged("device", *index);
                label.draw(&mut symbol);
                symbol.glow(Owner::Switch(*index), area((0, 0), label.size()));
                canvas.place((x, middle), symbol);
            }
            Self::Leaf(text, net) => {
                net.iter().for_each(|&net| lead(net, &[(x, top), (x, top + 4)]));
                canvas.ring((x, top + 4), 3.0);
                canvas.text((x, middle), text, Font::Bold, Anchor::Middle);
            }
        }
    }
}
