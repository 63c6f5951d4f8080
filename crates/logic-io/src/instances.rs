//! A netlist of cells under the names that a structural format gives its nets.

use logic_core::{Circuit, Network, Signal};
use techlib::CellNetlist;

use crate::names::{Names, Rules};

/// The names of the ports, and of every net.
pub(crate) struct NetNames {
    pub(crate) ports: Names,
    /// A net is called after the first port on it.
    pub(crate) nets: Vec<String>,
}

impl NetNames {
    pub(crate) fn new(netlist: &CellNetlist, circuit: &Circuit, rules: &Rules) -> Self {
        // An output may share an input's name only if it is that very net, and no copy of it.
        let mut wiring = Network::with_inputs(netlist.input_count());
        let input = |&net: &usize| wiring.inputs().get(net).copied().unwrap_or(Signal::FALSE);
        wiring.set_outputs(netlist.outputs().iter().map(input).collect());
        let ports = Names::new(&circuit.with_network(wiring), rules);

        let mut named = vec![None; netlist.net_count()];
        let outputs = netlist.outputs().iter().copied().zip(&ports.outputs);
        for (net, name) in ports.inputs.iter().enumerate().chain(outputs) {
            named[net].get_or_insert_with(|| name.clone());
        }
        let name = |(net, name): (usize, Option<_>)| name.unwrap_or_else(|| ports.inner(net));
        Self { nets: named.into_iter().enumerate().map(name).collect(), ports }
    }

    /// Each output that is not the first port on its net, and that net.
    pub(crate) fn copies<'a>(
        &'a self,
        netlist: &'a CellNetlist,
    ) -> impl Iterator<Item = (&'a String, &'a String)> {
        let nets = netlist.outputs().iter().map(|&net| &self.nets[net]);
        self.ports.outputs.iter().zip(nets).filter(|(output, net)| output != net)
    }

    /// For each instance, its cell, and the net on each pin with the outputs last.
    pub(crate) fn instances<'a>(
        &'a self,
        netlist: &'a CellNetlist,
    ) -> impl Iterator<Item = (usize, impl Iterator<Item = &'a String>)> {
        netlist.instances().iter().map(|instance| {
            let nets = instance.fanins.iter().copied().chain(instance.nets.clone());
            (instance.cell, nets.map(|net| &self.nets[net]))
        })
    }
}
