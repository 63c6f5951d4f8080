//! Buffers, which take the less critical loads off a net.
//!
//! A buffer is an inverter of its own on the net's complement. Later moves can bring more gates to
//! it, or take it out again.

use logic_core::{NodeId, Signal};

use super::part::Part;
use super::smooth::Net;
use crate::mapping::Role;
use crate::mapping::netlist::Aliases;

/// The nets that are tried, and the gates that all the trials may time.
const NETS: usize = 16;
const TIMED_GATES: usize = 400_000;

impl Part {
    /// Buffers the nets whose load costs the most delay, where that lowers the score.
    pub(super) fn insert_buffers(&mut self) {
        let loads = self.weights.as_ref().and_then(|weights| weights.loads.clone());
        let Some((loads, found)) = loads.and_then(|it| Some((it, self.weighed()?))) else { return };
        let (nets, mut best) = (&found.timing.nets, self.score());
        let slowing = |net: &Net| net.before * net.after * net.kilohms * net.load_ff;
        let nodes = (1..self.netlist.node_count()).map(|node| NodeId::new(node).signal());
        let mut signals = Vec::from_iter(nodes.flat_map(|signal| [signal, !signal]));
        signals.sort_by(|a, b| slowing(&nets[b.index()]).total_cmp(&slowing(&nets[a.index()])));
        signals.truncate(
            NETS.max(signals.len() / 64).min(TIMED_GATES / (4 * self.netlist.node_count())),
        );

        // The gates keep their numbers until the end, so the trials are scored on sorted copies.
        let mut netlist = self.netlist.clone();
        for signal in signals {
            let users = self.users(signal, nets);
            let mut counts = vec![users.len() / 2, users.len().saturating_sub(1), users.len()];
            counts.dedup();
            let before = netlist.clone();
            for count in counts.into_iter().filter(|&count| count > 0) {
                let mut trial = before.clone();
                let buffer = trial.add(loads.inverter.rewired(|_| !signal));
                let moved = |fanin: Signal| if fanin == signal { buffer } else { fanin };
                for user in &users[..count] {
                    match *user {
                        User::Gate(index) => trial.gates[index] = trial.gates[index].rewired(moved),
                        User::Output(index) => trial.outputs[index] = buffer,
                    }
                }
                let kept =
                    std::mem::replace(&mut self.netlist, trial.sorted(&Aliases::default(), None));
                let score = self.score();
                self.netlist = kept;
                if score < best {
                    (best, netlist) = (score, trial);
                }
            }
        }
        self.netlist = netlist.sorted(&Aliases::default(), None);
    }

    /// What `signal` drives, the least critical first. The parts of one cell stay together where
    /// they are.
    fn users(&self, signal: Signal, nets: &[Net]) -> Vec<User> {
        let gates =
            self.netlist.gates().enumerate().filter(|(_, (_, gate))| {
                gate.role == Role::Cell && gate.fanins().contains(&signal)
            });
        let after = |own: Signal| nets[own.index()].after + nets[(!own).index()].after;
        let mut gates =
            Vec::from_iter(gates.map(|(index, (node, _))| (after(node.signal()), index)));
        gates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let outputs =
            self.netlist.outputs.iter().enumerate().filter(|&(_, &output)| output == signal);
        let outputs = outputs.map(|(index, _)| User::Output(index));
        outputs.chain(gates.into_iter().map(|(_, index)| User::Gate(index))).collect()
    }
}

enum User {
    Gate(usize),
    Output(usize),
}
