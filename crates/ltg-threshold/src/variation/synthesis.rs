//! Networks that reach a yield, by Lagrangian relaxation.
//!
//! The chance of failure gets a price, which joins that of each gate, and the mapping search runs on a
//! library of the gates that are then worth having. A complemented input changes which weights add up,
//! and so how much the sum varies: a NOR is far safer than an AND. So here each phase of a function is
//! a gate of its own, and an inverter is a gate too. The price is bisected until the yield is just met.

use logic_core::{Circuit, Network, Signal, TruthTable};
use logic_opt::mapping::{self, Gate, MOST_PINS, Netlist, Search, Stock, Tuning};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::weights::{Variant, allowed_loss, reweigh, variants};
use crate::identify::table;
use crate::technology::{PRICED_AND, priced};
use crate::{Params, Prices, ThresholdGate, ThresholdNetwork, identify, synthesise};

/// The library has every function of up to so many inputs. Of wider ones it has those with equal
/// weights, since the others are many and seldom safe.
const ALL_FUNCTIONS: usize = 4;
/// Where gates are counted, inputs and weights still decide among equally many.
const GATES_FIRST: Prices = Prices { gate: 28.0, input: 1.0, weight: 1.0 };
/// No gate is priced above so many ANDs, which keeps sums of prices within their type.
const DEAREST: f64 = 100.0;
/// Quick passes raise the price of failure by this factor, up to so many times.
const RAISE: f64 = 4.0;
const RAISES: usize = 8;
/// The searches that then bisect it.
const BISECTIONS: usize = 3;

/// Networks for `circuit` whose [yield](ThresholdNetwork::yield_bound) under `variation` is at least
/// `min_yield`, or else the one that came nearest. Each comes with the steps for its proof.
///
/// # Panics
/// If the limits of `params` do not allow an AND of two inputs.
pub fn synthesise_for_yield(
    circuit: &Circuit,
    params: &Params,
    search: &Search,
    (variation, min_yield): (f64, f64),
) -> Vec<(ThresholdNetwork, Vec<Network>)> {
    let reweighed = |(network, steps)| (reweigh(&network, params, (variation, min_yield)), steps);
    let reaches = |found: &(ThresholdNetwork, _)| found.0.yield_bound(variation) >= min_yield;
    let mut all = Vec::from_iter(synthesise(circuit, params, search).into_iter().map(reweighed));
    // Where the usual network can be made safe enough, no other has fewer gates.
    if params.prices.is_none() && all.iter().all(reaches) {
        return all;
    }
    let library = Library::new(params, variation);
    // At first, all the failures that are allowed cost an eighth of the network.
    let mut price = all[0].0.nodes().len() as f64 / 8.0 / allowed_loss(min_yield).max(f64::EPSILON);
    let mut attempt = |price: f64, search: &Search| {
        let found = mapping::synthesise(circuit, &library.stock(price), search).into_iter();
        let found =
            Vec::from_iter(found.map(|it| (library.network(&it.netlist), it.steps)).map(reweighed));
        let is_reached = found.iter().any(reaches);
        all.extend(found);
        is_reached
    };
    let quick = search.clone().with_effort(0);
    for _ in 0..RAISES {
        if attempt(price, &quick) {
            break;
        }
        price *= RAISE;
    }
    let mut factor = RAISE;
    for _ in (0..BISECTIONS).filter(|_| search.effort > 0) {
        price = if attempt(price, search) { price / factor } else { price * factor };
        factor = factor.sqrt();
    }
    let mut rated = Vec::from_iter(all.into_iter().map(|it| (it.0.yield_bound(variation), it)));
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    rated.truncate(rated.iter().filter(|it| it.0 >= min_yield).count().max(1));
    rated.into_iter().map(|it| it.1).collect()
}

/// The inverter and then the other functions: each as its least gate, with its variants.
struct Library<'a> {
    params: &'a Params,
    gates: Vec<(ThresholdGate, Vec<Variant>)>,
}

impl<'a> Library<'a> {
    fn new(params: &'a Params, variation: f64) -> Self {
        let mut tables = vec![(1, 0b01)];
        for inputs in 2..=params.max_fanin.min(MOST_PINS) {
            let is_wanted = |gate: &&ThresholdGate| {
                gate.weights.iter().all(|&it| it == 1 || it > 0 && inputs <= ALL_FUNCTIONS)
            };
            for class in table::classes(inputs).iter().map(|it| &it.1).filter(is_wanted) {
                tables.extend(phases(class).map(|gate| (inputs, table::of_gate(&gate))));
            }
        }
        let gate = |(inputs, table): (usize, u64)| {
            let least = identify(&TruthTable::from_blocks(inputs, &[table]), params.margins)?;
            let variants = Some(variants(&least, params, variation)).filter(|it| !it.is_empty())?;
            (!least.weights.contains(&0)).then_some((least, variants))
        };
        Self { params, gates: tables.into_par_iter().filter_map(gate).collect() }
    }

    /// The gates, each at its cheapest variant if a certain failure costs `price` ANDs.
    fn stock(&self, price: f64) -> Stock {
        let (params, prices) = (self.params, self.params.prices.or(Some(GATES_FIRST)));
        let cost = |(gate, failure): &Variant| {
            let risk = (price * failure).min(DEAREST) * f64::from(PRICED_AND);
            priced(prices, &gate.weights, params).unwrap_or(0) + risk as u32
        };
        let gates = self.gates.iter().zip(0..).filter_map(|((least, variants), kind)| {
            let (best, pins) = (variants.iter().min_by_key(|it| cost(it))?, least.weights.len());
            let mut gate = Gate::new(kind, pins, table::of_gate(least), cost(best));
            gate.delay = priced(params.delays, &best.0.weights, params).unwrap_or(0);
            // A dearer one loses to narrower gates.
            (pins <= 2 || gate.cost <= (pins as u32 + 1) * PRICED_AND).then_some(gate)
        });
        let gates = Vec::from_iter(gates);
        Stock::new(
            gates[1..].to_vec(),
            gates[0],
            Tuning::new(PRICED_AND as f32 / 3.0).with_pair_pins(4),
        )
    }

    /// The least gates of `netlist`, with an inverter for each complement that is used.
    fn network(&self, netlist: &Netlist) -> ThresholdNetwork {
        let mut network = ThresholdNetwork::new(netlist.input_count());
        let mut nets: FxHashMap<Signal, usize> =
            (0..netlist.input_count()).map(|input| (netlist.input(input), input)).collect();
        for (node, gate) in netlist.gates() {
            let fanins =
                gate.fanins().iter().map(|&fanin| self.net(fanin, &mut nets, &mut network));
            let fanins = fanins.collect();
            nets.insert(
                node.signal(),
                network.add(self.gates[gate.kind as usize].0.clone(), fanins),
            );
        }
        for &output in netlist.outputs() {
            let net = self.net(output, &mut nets, &mut network);
            network.add_output(net);
        }
        network
    }

    fn net(
        &self,
        signal: Signal,
        nets: &mut FxHashMap<Signal, usize>,
        network: &mut ThresholdNetwork,
    ) -> usize {
        if let Some(&net) = nets.get(&signal) {
            return net;
        }
        let margins = self.params.margins;
        let one = ThresholdGate { weights: Vec::new(), threshold: -i32::from(margins.on) };
        let net = match signal.as_constant() {
            Some(true) => network.add(one, Vec::new()),
            Some(false) => network.add(one.complemented(margins), Vec::new()),
            None => network.add(self.gates[0].0.clone(), vec![nets[&!signal]]),
        };
        nets.insert(signal, net);
        net
    }
}

/// `gate` with each set of its inputs complemented. Of inputs with equal weights, the last ones are.
fn phases(gate: &ThresholdGate) -> impl Iterator<Item = ThresholdGate> {
    let inputs = gate.weights.len();
    let is_sorted = move |set: &u32| {
        (1..inputs).all(|it| gate.weights[it - 1] != gate.weights[it] || set >> (it - 1) & 3 != 1)
    };
    (0..1 << inputs).filter(is_sorted).map(move |set| {
        let mut gate = gate.clone();
        (0..inputs).filter(|it| set >> it & 1 == 1).for_each(|it| gate.complement_input(it));
        gate
    })
}
