//! Smooth timing by the cells' tables, and the price of an edit.
//!
//! Each path weighs `exp(delay / smoothing)`, as in [`logic_opt::mapping`]. An edit is timed in its
//! neighbourhood alone: the cells that changed, the drivers of the nets whose loads changed, and the
//! sinks of all those. The weights of the paths that lead on from there give the rest.

use techlib::{CellTables, DelayCalculator, Library, NetLoad, TimingArc};

use super::Sizer;
use super::arcs::ArcGroup;
use super::graph::{Graph, Old, Sink};
use crate::linear::TRANSITION_SHARE;

/// The sinks of a net with more are not timed after an edit, which would take quadratic time.
const TIMED_FANOUT: usize = 10;

/// An edge at the driver of a net.
#[derive(Clone, Copy, PartialEq)]
struct Edge {
    /// The weight of the paths that lead to it.
    before: f64,
    arrival_ps: f64,
    transition_ps: f64,
}

const NEVER: Edge = Edge { before: 0.0, arrival_ps: f64::NEG_INFINITY, transition_ps: 0.0 };

pub(super) struct Timer<'a> {
    library: &'a Library,
    /// By cell.
    groups: &'a [Vec<ArcGroup<'a>>],
    calculator: &'a DelayCalculator<'a>,
    ramp_ps: f64,
    smoothing_ps: f64,
    /// By net.
    nets: Vec<(NetLoad, [Edge; 2])>,
    /// By node, pin and edge, the weight of the paths that lead on from the driver of its net.
    after: Vec<Vec<[f64; 2]>>,
    /// By output, the weight of the paths that end there.
    ends: Vec<f64>,
    /// The weight of all paths.
    total: f64,
    /// The nodes of the last trial in topological order, what it overwrote, and its gain in weight.
    retimed: Vec<usize>,
    saved: Vec<(usize, (NetLoad, [Edge; 2]))>,
    gain: f64,
    /// The arcs and the sinks that have been visited, which is the measure of effort.
    pub(super) work: u64,
}

impl<'a> Timer<'a> {
    pub(super) fn new(
        Sizer { library, electrical, calculator, groups, .. }: &'a Sizer<'a>,
    ) -> Self {
        let (nets, after, ends, retimed, saved) = Default::default();
        let (ramp_ps, smoothing_ps) = (electrical.ramp_ps, f64::INFINITY);
        let (total, gain, work) = (0.0, 0.0, 0);
        Self {
            library,
            groups,
            calculator,
            ramp_ps,
            smoothing_ps,
            nets,
            after,
            ends,
            total,
            retimed,
            saved,
            gain,
            work,
        }
    }

    /// Times all of `graph`, whose nodes are in this `order`, and returns its true delay.
    pub(super) fn time(&mut self, graph: &Graph, order: &[usize], smoothing_ps: f64) -> f64 {
        self.smoothing_ps = smoothing_ps;
        let input = Edge { before: 1.0, arrival_ps: 0.0, transition_ps: self.ramp_ps };
        self.nets = (0..graph.nets.len()).map(|net| (self.load(graph, net), [input; 2])).collect();
        order.iter().for_each(|&node| self.forward(graph, node));
        order.iter().rev().for_each(|&node| self.backward(graph, node));
        self.ends = graph.outputs.iter().map(|&net| self.end(graph, net)).collect();
        self.total = self.ends.iter().sum();
        let edges = graph.outputs.iter().flat_map(|&net| [(net, 0), (net, 1)]);
        let arrival = |(net, edge): (usize, usize)| {
            self.nets[net].1[edge].arrival_ps + self.port_ps(graph, net, edge)
        };
        edges.map(arrival).fold(0.0, f64::max)
    }

    /// Brings the outputs of `node` up to date with its fanins.
    pub(super) fn forward(&mut self, graph: &Graph, node: usize) {
        graph.nodes[node].nets.clone().for_each(|net| self.nets[net].1 = [NEVER; 2]);
        for group in &self.groups[graph.nodes[node].cell] {
            let (from, to, delay_ps, transition_ps) = self.through(graph, node, group);
            let (before, weight) = (self.nets[from].1[group.edge], self.weight(delay_ps));
            let edge = &mut self.nets[to].1[usize::from(group.arcs[0].falls)];
            edge.before += before.before * weight;
            edge.arrival_ps = edge.arrival_ps.max(before.arrival_ps + delay_ps);
            edge.transition_ps = edge.transition_ps.max(transition_ps);
        }
    }

    /// Brings the weights of the pins of `node` up to date with its sinks.
    fn backward(&mut self, graph: &Graph, node: usize) {
        self.after.resize(graph.nodes.len(), Vec::new());
        let mut after = vec![[0.0; 2]; graph.nodes[node].fanins.len()];
        let nets = graph.nodes[node].nets.clone();
        let mut onwards = Vec::from_iter(nets.map(|net| self.onwards(graph, net, |_| true)));
        for group in self.groups[graph.nodes[node].cell].iter().rev() {
            let ((_, _, delay_ps, _), arc) = (self.through(graph, node, group), group.arcs[0]);
            let weight = self.weight(delay_ps) * onwards[arc.output][usize::from(arc.falls)];
            (if group.is_coupled { &mut onwards } else { &mut after })[arc.pin][group.edge] +=
                weight;
        }
        self.after[node] = after;
    }

    /// The weight of the paths through `sink`, for each that leads to its net.
    pub(super) fn criticality(&self, sink: Sink) -> f64 {
        let Sink::Pin(node, pin) = sink else { return 2.0 };
        self.after[node][pin].iter().sum()
    }

    /// Times the edits in the journal of `graph`, and returns what they add to the smooth delay.
    pub(super) fn try_edit(&mut self, graph: &Graph) -> f64 {
        let mut touched = Vec::new();
        self.retimed.clear();
        for old in &graph.journal {
            match *old {
                Old::Node(node, ref old) => {
                    let new = &graph.nodes[node];
                    let pins = 0..old.fanins.len().max(new.fanins.len());
                    for pin in pins.filter(|&it| {
                        old.cell != new.cell || old.fanins.get(it) != new.fanins.get(it)
                    }) {
                        touched.extend([old, new].iter().filter_map(|it| it.fanins.get(pin)));
                    }
                    self.retimed.push(node);
                    touched.extend(new.nets.clone().filter(|_| old.cell != new.cell));
                }
                Old::Output(index, net) => touched.extend([net, graph.outputs[index]]),
            }
        }
        touched.sort_unstable();
        touched.dedup();
        for net in touched.iter().map(|&net| &graph.nets[net]) {
            let sinks = net
                .sinks
                .iter()
                .filter(|_| net.driver.is_some() && net.sinks.len() <= TIMED_FANOUT);
            self.retimed.extend(net.driver);
            self.retimed.extend(
                sinks.filter_map(|&it| if let Sink::Pin(node, _) = it { Some(node) } else { None }),
            );
        }
        self.retimed.retain(|&node| graph.nodes[node].is_live);
        self.retimed.sort_by_cached_key(|&node| (graph.rank(node), node));
        self.retimed.dedup();

        self.nets.resize(graph.nets.len(), (NetLoad::default(), [NEVER; 2]));
        let driven = self.retimed.iter().flat_map(|&node| graph.nodes[node].nets.clone());
        let others = touched
            .iter()
            .copied()
            .filter(|&net| graph.nets[net].driver.is_none_or(|it| !graph.nodes[it].is_live));
        self.saved.clear();
        self.saved.extend(driven.chain(others).map(|net| (net, self.nets[net])));
        for net in touched {
            self.nets[net].0 = self.load(graph, net);
        }
        (0..self.retimed.len()).for_each(|place| self.forward(graph, self.retimed[place]));
        self.gain = self.saved.iter().map(|(net, (_, old))| self.gain_at(graph, *net, old)).sum();
        self.work +=
            self.saved.iter().map(|it| graph.nets[it.0].sinks.len() as u64 / 4).sum::<u64>();
        // A path that leaves the neighbourhood and comes back loses its weight twice.
        self.smoothing_ps * (self.gain / self.total).max(-0.9).ln_1p()
    }

    /// What the paths that leave the neighbourhood at `net` have gained since it had the `old` edges.
    fn gain_at(&self, graph: &Graph, net: usize, old: &[Edge; 2]) -> f64 {
        let is_outside = |sink| matches!(sink, Sink::Pin(node, _) if !self.retimed.contains(&node));
        let (onwards, new) = (self.onwards(graph, net, is_outside), &self.nets[net].1);
        let edges = (0..2).filter(|&edge| onwards[edge] > 0.0).map(|edge| {
            let slower_ps = TRANSITION_SHARE * (new[edge].transition_ps - old[edge].transition_ps);
            onwards[edge] * (new[edge].before * self.weight(slower_ps) - old[edge].before)
        });
        let outputs = graph.nets[net].sinks.iter().map(|&sink| match sink {
            Sink::Output(index) => self.end(graph, net) - self.ends[index],
            Sink::Pin(..) => 0.0,
        });
        edges.chain(outputs).sum()
    }

    /// Keeps the last trial.
    pub(super) fn commit(&mut self, graph: &Graph) {
        self.total = (self.total + self.gain).max(0.1 * self.total);
        (0..self.retimed.len()).rev().for_each(|place| self.backward(graph, self.retimed[place]));
        (0..self.saved.len()).for_each(|place| self.update_ends(graph, self.saved[place].0));
    }

    /// Takes the last trial back.
    pub(super) fn undo(&mut self) {
        self.saved.iter().for_each(|&(net, old)| self.nets[net] = old);
    }

    /// Brings the outputs that are on `net` up to date.
    pub(super) fn update_ends(&mut self, graph: &Graph, net: usize) {
        for &sink in &graph.nets[net].sinks {
            if let Sink::Output(index) = sink {
                self.ends[index] = self.end(graph, net);
            }
        }
    }

    /// By edge, the weight of the paths that lead on from `net` through the sinks that `count`.
    fn onwards(&self, graph: &Graph, net: usize, counts: impl Fn(Sink) -> bool) -> [f64; 2] {
        let sinks = graph.nets[net].sinks.iter().filter(|&&sink| counts(sink));
        let weights = sinks.map(|&sink| match sink {
            Sink::Pin(node, pin) => self.after[node][pin],
            Sink::Output(_) => [0, 1].map(|edge| self.weight(self.port_ps(graph, net, edge))),
        });
        weights.fold([0.0; 2], |sum, weight| [sum[0] + weight[0], sum[1] + weight[1]])
    }

    /// The weight of the paths that end at an output on `net`.
    fn end(&self, graph: &Graph, net: usize) -> f64 {
        let weight = |edge| self.weight(self.port_ps(graph, net, edge));
        (0..2).map(|edge| self.nets[net].1[edge].before * weight(edge)).sum()
    }

    fn port_ps(&self, graph: &Graph, net: usize, edge: usize) -> f64 {
        self.wire(graph, net, edge, 0.0).delay_ps
    }

    #[inline]
    fn wire(&self, graph: &Graph, net: usize, edge: usize, pin_ff: f64) -> techlib::Delay {
        let ((load, edges), is_input) = (&self.nets[net], graph.inputs().contains(&net));
        self.calculator.wire((load, is_input), pin_ff, edges[edge].transition_ps)
    }

    /// The nets at the ends of a `group`, its delay with the wire's, and its transition time.
    #[inline]
    fn through(
        &mut self,
        graph: &Graph,
        node: usize,
        group: &ArcGroup,
    ) -> (usize, usize, f64, f64) {
        let (node, &TimingArc { pin, output, .. }) = (&graph.nodes[node], group.arcs[0]);
        let (from, to) = (
            if group.is_coupled { node.nets.start + pin } else { node.fanins[pin] },
            node.nets.start + output,
        );
        let (wire_ps, edge_ps) = if group.is_coupled {
            (0.0, self.nets[from].1[group.edge].transition_ps)
        } else {
            let wire = self.wire(graph, from, group.edge, self.pin_ff(node.cell, pin)[group.edge]);
            (wire.delay_ps, wire.transition_ps)
        };
        let (mut delay_ps, mut transition_ps) = (f64::MIN, 0.0_f64);
        for arc in &group.arcs {
            let own = self.calculator.cell(arc, edge_ps, &self.nets[to].0);
            (delay_ps, transition_ps) =
                (delay_ps.max(own.delay_ps), transition_ps.max(own.transition_ps));
        }
        self.work += group.arcs.len() as u64;
        (from, to, wire_ps + delay_ps, transition_ps)
    }

    fn load(&self, graph: &Graph, net: usize) -> NetLoad {
        let sinks = &graph.nets[net].sinks;
        let pins = sinks.iter().filter_map(|&sink| match sink {
            Sink::Pin(node, pin) => Some(self.pin_ff(graph.nodes[node].cell, pin)),
            Sink::Output(_) => None,
        });
        self.calculator.net(pins.clone(), sinks.len() - pins.count())
    }

    fn pin_ff(&self, cell: usize, pin: usize) -> [f64; 2] {
        self.library.cells()[cell]
            .tables
            .as_deref()
            .map_or([0.0; 2], |it: &CellTables| it.pins_ff[pin])
    }

    #[inline]
    fn weight(&self, delay_ps: f64) -> f64 {
        (delay_ps / self.smoothing_ps).exp()
    }
}
