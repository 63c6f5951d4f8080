//! A netlist of cells under the names that a structural format gives its nets.

use std::collections::BTreeSet;

use logic_core::{Circuit, Network, Signal};
use techlib::CellNetlist;

use crate::names::Names;

/// The circuit whose ports are named. An output is an input in it only if it is that very net of
/// `netlist`, and no copy of it, since only then may the two share a name.
pub(crate) fn wiring(netlist: &CellNetlist, circuit: &Circuit) -> Circuit {
    let mut wiring = Network::with_inputs(netlist.input_count());
    let input = |&net: &usize| wiring.inputs().get(net).copied().unwrap_or(Signal::FALSE);
    wiring.set_outputs(netlist.outputs().iter().map(input).collect());
    circuit.with_network(wiring)
}

/// The name of every net. A net is called after the first port on it.
pub(crate) struct NetNames(Vec<String>);

impl NetNames {
    pub(crate) fn new(netlist: &CellNetlist, ports: &Names) -> Self {
        let mut named = vec![None; netlist.net_count()];
        let outputs = netlist.outputs().iter().copied().zip(&ports.outputs);
        for (net, name) in ports.inputs.iter().enumerate().chain(outputs) {
            named[net].get_or_insert_with(|| name.clone());
        }
        let name = |(net, name): (usize, Option<_>)| name.unwrap_or_else(|| ports.inner(net));
        Self(named.into_iter().enumerate().map(name).collect())
    }

    /// The nets without a port.
    pub(crate) fn inner(&self, netlist: &CellNetlist) -> impl Iterator<Item = &String> {
        let outputs = BTreeSet::from_iter(netlist.outputs().iter().copied());
        let nets = netlist.input_count()..self.0.len();
        nets.filter(move |net| !outputs.contains(net)).map(|net| &self.0[net])
    }

    /// Each output that is not the first port on its net, and that net.
    pub(crate) fn copies<'a>(
        &'a self,
        netlist: &'a CellNetlist,
        ports: &'a Names,
    ) -> impl Iterator<Item = (&'a String, &'a String)> {
        let nets = netlist.outputs().iter().map(|&net| &self.0[net]);
        ports.outputs.iter().zip(nets).filter(|(output, net)| output != net)
    }

    /// For each instance, its cell, and the net on each pin with the outputs last.
    pub(crate) fn instances<'a>(
        &'a self,
        netlist: &'a CellNetlist,
    ) -> impl Iterator<Item = (usize, Vec<&'a String>)> {
        netlist.instances().iter().map(|instance| {
            let nets = instance.fanins.iter().copied().chain(instance.nets.clone());
            (instance.cell, nets.map(|net| &self.0[net]).collect())
        })
    }
}
