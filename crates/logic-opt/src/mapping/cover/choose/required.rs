//! When each signal of the present cover is needed.

use logic_core::{NodeId, Signal};

use super::{Choice, Chooser};
use crate::mapping::Path;
use crate::mapping::catalogue::bound;

impl Chooser<'_> {
    /// A bound that the cover cannot meet gives way to what it can.
    pub(super) fn require(&mut self) {
        let outputs = self.network.outputs();
        let wanted = self.params.bound;
        let possible =
            outputs.iter().fold(wanted, |latest, output| latest.max(self.arrivals[output.index()]));
        let mut required = vec![Path::UNBOUNDED; self.required.len()];
        outputs.iter().for_each(|output| required[output.index()] = possible);
        let inverter = &self.catalogue.inverter;
        for node in (0..required.len() / 2).rev().map(|index| NodeId::new(index).signal()) {
            let inverted_first =
                if self.choice(node) == Choice::Inverter { [node, !node] } else { [!node, node] };
            for signal in inverted_first.into_iter().filter(|&signal| self.is_used(signal)) {
                let time = required[signal.index()];
                let mut require = |signal: Signal, time: Path| {
                    required[signal.index()] = required[signal.index()].min(time);
                };
                match self.choice(signal) {
                    Choice::Inverter => require(!signal, time.before_inverter(inverter)),
                    Choice::Gate(matched) => {
                        let (leaves, realisation) = self.realisation(matched);
                        time.before_realisation(realisation, inverter, |fanin, time| {
                            require(bound(fanin, leaves, Signal::FALSE), time);
                        });
                    }
                    Choice::Given => {}
                }
            }
        }
        // Passes run forwards, so a gate late in a chain can always give way to one that restores.
        self.required =
            required.into_iter().map(|time| Path { series: wanted.series, ..time }).collect();
    }
}
