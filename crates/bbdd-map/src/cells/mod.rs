//! Networks of small cells: pieces of decision diagrams, and static gates.
//!
//! One diagram for a whole circuit suits few circuits. Here the network is covered by cuts, each
//! built by a cell of a few transistors at its real count, and the result is annealed by the search
//! in [`logic_opt::mapping`]. Cells share the inverter of a signal, and no level passes through
//! more devices in series than the limit allows.

mod cell;
#[cfg(test)]
mod tests;
mod topologies;

use logic_core::{Circuit, Network, Signal};
use logic_opt::Origin;
use logic_opt::mapping::{self, Gate, Netlist, Search, Stock, Tuning};
use techlib::{Net, TransistorNetlist};

use self::cell::Cell;
use crate::Params;
use crate::builder::{Builder, Control};

/// Netlists for `circuit`, one for each that [`mapping::synthesise`] finds. Their delays are in no
/// physical unit, so `search` should bound the depth alone.
pub fn map_cells(circuit: &Circuit, params: &Params, search: &Search) -> Vec<CellMapping> {
    // The paper's limit counts nodes after an inverter, whose own device is in series too.
    let most_series = params.max_series.map_or(u8::MAX, |nodes| nodes.clamp(1, 250) as u8 + 1);
    let mut cells = topologies::of(params.family);
    cells.retain(|cell| cell.gate.series <= most_series);
    let gates = cells.iter().zip(0..).map(|(cell, kind)| {
        let mut gate = cell.gate;
        gate.kind = kind;
        gate
    });
    let mut inverter = Gate::new(0, 1, 0b01, 2);
    inverter.series = 1;
    let mut tuning = Tuning::new(2.0);
    (tuning.xor_cost, tuning.pair_pins) = (2, 4);
    let mut search = search.clone();
    if params.max_series.is_some() {
        search.bound.series = most_series.into();
    }

    let found =
        mapping::synthesise(circuit, &Stock::new(gates.collect(), inverter, tuning), &search);
    let mapped = found.into_iter().map(|found| {
        let devices = |is_static: bool| {
            let gates = found.netlist.gates().map(|(_, gate)| gate);
            gates
                .filter(|gate| cells[gate.kind as usize].is_static == is_static)
                .map(|gate| gate.cost as usize)
                .sum()
        };
        CellMapping {
            netlist: build(&found.netlist, &cells, params),
            static_devices: devices(true),
            pass_devices: devices(false),
            origin: found.origin,
            steps: found.steps,
        }
    });
    mapped.collect()
}

/// A result of [`map_cells`]. The devices that are in neither kind of cell are in inverters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CellMapping {
    /// The transistors.
    pub netlist: TransistorNetlist,
    /// The devices in complementary static gates.
    pub static_devices: usize,
    /// The devices in cells that pass a signal, or that are a node of a diagram.
    pub pass_devices: usize,
    /// The structure that the search started from.
    pub origin: Origin,
    /// Networks on the way from the circuit to the transistors, for a proof.
    pub steps: Vec<Network>,
}

fn build(gates: &Netlist, cells: &[Cell], params: &Params) -> TransistorNetlist {
    let mut builder = Builder::new(params.family, gates.input_count());
    let mut nets = vec![Net::GROUND];
    nets.extend((0..gates.input_count()).map(|input| builder.netlist.input(input)));
    let control = |nets: &[Net], signal: Signal| match signal.as_constant() {
        Some(level) => Net::rail(level).into(),
        None => Control { net: nets[signal.node().index()], inverted: signal.is_complemented() },
    };
    for (_, gate) in gates.gates() {
        let pins: Vec<Control> = gate.fanins().iter().map(|&fanin| control(&nets, fanin)).collect();
        nets.push(cells[gate.kind as usize].build(&mut builder, &pins));
    }
    for &output in gates.outputs() {
        let net = builder.net(control(&nets, output));
        builder.netlist.add_output(net);
    }
    builder.netlist
}
