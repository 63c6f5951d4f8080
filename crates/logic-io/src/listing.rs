//! A network as the gates and copies that a structural format lists.

use logic_core::{Network, Node, Signal};

use crate::names::Names;

/// The gates that the outputs need, each driving a named net.
///
/// A gate takes the name and the phase of the first output that it drives. Only the other outputs
/// need a buffer, an inverter or a constant.
pub(crate) struct Listing<'a> {
    network: &'a Network,
    names: &'a Names,
    /// For each node that is needed, its net and whether that carries the complement.
    nets: Vec<Option<(String, bool)>>,
}

/// A net, or its complement.
#[derive(Clone, Copy)]
pub(crate) struct Operand<'a> {
    pub(crate) net: &'a str,
    pub(crate) is_complemented: bool,
}

/// What drives a net.
pub(crate) enum Definition<'a> {
    Constant(bool),
    Copy(Operand<'a>),
    And([Operand<'a>; 2]),
    Or([Operand<'a>; 2]),
    /// The exclusive or of two nets, complemented if the flag is set.
    Xor([&'a str; 2], bool),
}

impl<'a> Listing<'a> {
    pub(crate) fn new(network: &'a Network, names: &'a Names) -> Self {
        let mut nets = vec![None; network.nodes().len()];
        let inputs = network.inputs().iter().zip(&names.inputs);
        for (signal, name) in inputs.chain(network.outputs().iter().zip(&names.outputs)) {
            nets[signal.node().index()]
                .get_or_insert_with(|| (name.clone(), signal.is_complemented()));
        }
        let needed = network.cone(network.outputs());
        let inner = nets.iter_mut().zip(needed).filter(|(net, needed)| *needed && net.is_none());
        for (number, (net, _)) in inner.enumerate() {
            *net = Some((names.inner(number), false));
        }
        Self { network, names, nets }
    }

    /// The nets that are not ports.
    pub(crate) fn inner_nets(&self) -> impl Iterator<Item = &str> {
        let mut is_port = vec![false; self.nets.len()];
        for port in self.network.inputs().iter().chain(self.network.outputs()) {
            is_port[port.node().index()] = true;
        }
        let inner = self.nets.iter().zip(is_port).filter(|&(_, is_port)| !is_port);
        inner.filter_map(|(net, _)| Some(net.as_ref()?.0.as_str()))
    }

    /// Every net but the inputs, fanins first.
    pub(crate) fn definitions(&self) -> impl Iterator<Item = (&str, Definition<'_>)> {
        let gates = self.network.nodes().iter().zip(&self.nets).filter_map(|(&node, net)| {
            let (name, is_complemented) = net.as_ref()?;
            Some((name.as_str(), self.gate(node, *is_complemented)?))
        });
        let outputs = self.network.outputs().iter().zip(&self.names.outputs);
        gates.chain(outputs.filter_map(|(&signal, name)| {
            let (name, source) = (name.as_str(), self.operand(signal));
            match signal.as_constant() {
                Some(value) => Some((name, Definition::Constant(value))),
                None => (source.net != name).then_some((name, Definition::Copy(source))),
            }
        }))
    }

    fn gate(&self, node: Node, is_complemented: bool) -> Option<Definition<'_>> {
        Some(match node {
            Node::Constant | Node::Input(_) => return None,
            Node::And(a, b) if is_complemented => Definition::Or([!a, !b].map(|s| self.operand(s))),
            Node::And(a, b) => Definition::And([a, b].map(|s| self.operand(s))),
            Node::Xor(a, b) => {
                let (a, b) = (self.operand(a), self.operand(b));
                let parity = a.is_complemented ^ b.is_complemented ^ is_complemented;
                Definition::Xor([a.net, b.net], parity)
            }
        })
    }

    fn operand(&self, signal: Signal) -> Operand<'_> {
        let (net, phase) = self.nets[signal.node().index()].as_ref().expect("its node is needed");
        Operand { net, is_complemented: signal.is_complemented() != *phase }
    }
}
