//! Graphs of ideal switches.

use crate::{Network, Signal};

/// Nets joined by switches that conduct both ways, each closed by a signal of a control network.
///
/// Nets are numbered from 0, which is the source. An output is 1 when closed switches join the net
/// that it probes to the source.
#[derive(Clone, Debug)]
pub struct SwitchGraph {
    control: Network,
    net_count: usize,
    switches: Vec<Switch>,
    probes: Vec<usize>,
}

/// A switch of a [`SwitchGraph`]. Its direction changes no result, but proofs are far quicker when
/// switches point away from the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Switch {
    /// The net that faces the source.
    pub from: usize,
    /// The other net.
    pub to: usize,
    /// The signal of the control network under which the switch conducts.
    pub closed: Signal,
}

impl SwitchGraph {
    /// The net that current comes from.
    pub const SOURCE: usize = 0;

    /// A graph of the source alone. Its inputs are those of `control`.
    pub fn new(control: Network) -> Self {
        Self { control, net_count: 1, switches: Vec::new(), probes: Vec::new() }
    }

    /// Adds a net.
    pub fn add_net(&mut self) -> usize {
        self.net_count += 1;
        self.net_count - 1
    }

    /// Adds a switch.
    ///
    /// # Panics
    /// If its nets or its signal are not of this graph.
    pub fn add(&mut self, switch: Switch) {
        assert!(switch.from.max(switch.to) < self.net_count, "unknown net");
        assert!(switch.closed.node().index() < self.control.nodes().len(), "unknown signal");
        self.switches.push(switch);
    }

    /// Appends an output.
    ///
    /// # Panics
    /// If `net` is not of this graph.
    pub fn add_probe(&mut self, net: usize) {
        assert!(net < self.net_count, "unknown net");
        self.probes.push(net);
    }

    /// The network whose signals close the switches. Its outputs play no part.
    pub fn control(&self) -> &Network {
        &self.control
    }

    /// The control network, for adding gates to it.
    pub fn control_mut(&mut self) -> &mut Network {
        &mut self.control
    }

    /// The number of nets, with the source.
    pub fn net_count(&self) -> usize {
        self.net_count
    }

    /// The switches.
    pub fn switches(&self) -> &[Switch] {
        &self.switches
    }

    /// The net of each output.
    pub fn probes(&self) -> &[usize] {
        &self.probes
    }
}
