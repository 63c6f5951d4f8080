//! Static timing of a netlist of cells by their tables.
//!
//! As in any graph-based timer, each edge of a net has the latest of its arrival times and the
//! longest of its transition times, which may come from different pins. A constant disables the arcs
//! that it blocks.

use logic_core::TruthTable;

use super::{Delay, DelayCalculator, NetLoad, Sense, TimingArc};
use crate::{CellNetlist, Electrical, Library};

/// The arrival times, transition times and loads of a netlist.
#[derive(Clone, Debug)]
pub struct Timing {
    /// By net, as are the loads.
    edges: Vec<[Edge; 2]>,
    loads: Vec<NetLoad>,
    /// The latest edge at any output.
    last: Edge,
}

/// An edge at the driver of a net.
#[derive(Clone, Copy, Debug)]
struct Edge {
    arrival_ps: f64,
    transition_ps: f64,
    /// The net and the edge that it comes from.
    cause: Option<(usize, usize)>,
}

impl Edge {
    const NEVER: Self = Self { arrival_ps: f64::NEG_INFINITY, transition_ps: 0.0, cause: None };

    /// Adds a way to this edge that starts at `start_ps`.
    fn offer(&mut self, start_ps: f64, way: Delay, cause: (usize, usize)) {
        let arrival_ps = start_ps + way.delay_ps;
        self.transition_ps = self.transition_ps.max(way.transition_ps);
        if arrival_ps > self.arrival_ps {
            (self.arrival_ps, self.cause) = (arrival_ps, Some(cause));
        }
    }
}

impl CellNetlist {
    /// Times the netlist with ideal inputs of transition time `ramp_ps`, and `load_ff` on each
    /// output. A cell without tables passes nothing on.
    ///
    /// # Panics
    /// If an instance does not fit its cell.
    pub fn timing(&self, library: &Library, electrical: &Electrical) -> Timing {
        let calculator = DelayCalculator::new(&library.wire_load, electrical);
        let loads = self.loads(library, &calculator);
        let input = Edge { arrival_ps: 0.0, transition_ps: electrical.ramp_ps, cause: None };
        let mut edges = vec![[input; 2]; self.input_count()];
        edges.resize(self.net_count(), [Edge::NEVER; 2]);
        let mut levels = vec![None; self.net_count()];
        let wire = |net: usize| (&loads[net], net < self.input_count());
        for instance in self.instances() {
            let cell = &library.cells()[instance.cell];
            let Some(tables) = &cell.tables else { continue };
            let fixed = Vec::from_iter(instance.fanins.iter().map(|&net| levels[net]));
            let functions = (fixed.is_empty() || fixed.iter().any(Option::is_some))
                .then(|| Vec::from_iter(cell.truth_tables().iter().map(|it| under(it, &fixed))));
            for (function, net) in functions.iter().flatten().zip(instance.nets.clone()) {
                levels[net] = level(function);
            }
            for arc in &tables.arcs {
                let (from, to) = (instance.fanins[arc.pin], instance.nets.start + arc.output);
                let is_open = |&edge: &usize| {
                    functions.as_ref().is_none_or(|it| passes(arc, edge, &it[arc.output], &fixed))
                };
                for edge in arc.causes().filter(is_open) {
                    let (before, pin_ff) = (edges[from][edge], tables.pins_ff[arc.pin][edge]);
                    let wire = calculator.wire(wire(from), pin_ff, before.transition_ps);
                    let own = calculator.cell(arc, wire.transition_ps, &loads[to]);
                    let after = &mut edges[to][usize::from(arc.falls)];
                    after.offer(before.arrival_ps + wire.delay_ps, own, (from, edge));
                }
            }
            for (arc, edge) in
                tables.output_arcs.iter().flat_map(|it| it.causes().map(move |edge| (it, edge)))
            {
                let [from, to] = [arc.pin, arc.output].map(|output| instance.nets.start + output);
                if levels[from].is_none() && levels[to].is_none() {
                    let before = edges[from][edge];
                    let own = calculator.cell(arc, before.transition_ps, &loads[to]);
                    edges[to][usize::from(arc.falls)].offer(before.arrival_ps, own, (from, edge));
                }
            }
        }
        let mut last = Edge::NEVER;
        for (&net, edge) in self.outputs().iter().flat_map(|net| [(net, 0), (net, 1)]) {
            let Edge { arrival_ps, transition_ps, .. } = edges[net][edge];
            let wire = calculator.wire(wire(net), 0.0, transition_ps);
            last.offer(arrival_ps, wire, (net, edge));
        }
        Timing { edges, loads, last }
    }

    fn loads(&self, library: &Library, calculator: &DelayCalculator) -> Vec<NetLoad> {
        let mut nets = vec![(Vec::new(), 0); self.net_count()];
        for instance in self.instances() {
            let pins = library.cells()[instance.cell].tables.iter().flat_map(|it| &it.pins_ff);
            instance.fanins.iter().zip(pins).for_each(|(&net, &pin_ff)| nets[net].0.push(pin_ff));
        }
        self.outputs().iter().for_each(|&net| nets[net].1 += 1);
        nets.iter().map(|(pins, outputs)| calculator.net(pins.iter().copied(), *outputs)).collect()
    }
}

impl Timing {
    /// The latest arrival time at any output, or 0 if none changes.
    pub fn delay_ps(&self) -> f64 {
        self.last.arrival_ps.max(0.0)
    }

    /// The nets on the way to that, each with its arrival time.
    pub fn critical_path(&self) -> Vec<(usize, f64)> {
        let edges = std::iter::successors(self.last.cause, |&(net, at)| self.edges[net][at].cause);
        let mut path = Vec::from_iter(edges.map(|(net, at)| (net, self.edges[net][at].arrival_ps)));
        path.iter_mut().take(1).for_each(|(_, arrival_ps)| *arrival_ps = self.delay_ps());
        path.reverse();
        path
    }

    /// The transition time at the driver of `net`, by edge. A constant has 0.
    pub fn transition_ps(&self, net: usize) -> [f64; 2] {
        self.edges[net].map(|edge| edge.transition_ps)
    }

    /// The capacitance of `net`, by edge.
    pub fn load_ff(&self, net: usize) -> [f64; 2] {
        [0, 1].map(|edge| self.loads[net].total_ff(edge))
    }
}

/// `function` with some pins at `fixed` levels.
fn under(function: &TruthTable, fixed: &[Option<bool>]) -> TruthTable {
    let fixed = fixed.iter().enumerate().filter_map(|(pin, level)| Some((pin, (*level)?)));
    fixed.fold(function.clone(), |function, (pin, level)| {
        let (low, high) = function.cofactors(pin);
        if level { high } else { low }
    })
}

/// The value of a constant function.
fn level(function: &TruthTable) -> Option<bool> {
    let first = function.value(0);
    (1..function.num_bits()).all(|row| function.value(row) == first).then_some(first)
}

/// Whether an `edge` of its pin can take `arc`, if the `fixed` pins leave this `function`.
fn passes(arc: &TimingArc, edge: usize, function: &TruthTable, fixed: &[Option<bool>]) -> bool {
    let sense = if edge == usize::from(arc.falls) { Sense::Positive } else { Sense::Negative };
    Sense::of(function, arc.pin).is_some_and(|left| left == sense || left == Sense::NonUnate)
        && arc.when.as_ref().is_none_or(|when| level(&under(when, fixed)) != Some(false))
}
