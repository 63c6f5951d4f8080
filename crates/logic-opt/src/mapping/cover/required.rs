//! The required times of a cover, which keep area recovery within the bound.

use logic_core::NodeId;

use super::choose::Chooser;
use super::selection::Choice;
use crate::area::Selection;
use crate::mapping::Path;
use crate::mapping::matches::bind;

impl Chooser<'_, '_> {
    /// Sets the required times for the next pass.
    pub(super) fn require(&mut self) {
        if self.params.bound != self.params.bound.everywhere() {
            self.required = self.required_times();
            if !self.others.is_empty() {
                self.share_slack();
            }
        }
    }

    /// The required times of the current cover. A bound that it misses is relaxed to what it meets.
    fn required_times(&self) -> Vec<Path> {
        let (outputs, wanted) = (self.network.outputs(), self.params.bound);
        let possible =
            outputs.iter().map(|output| self.arrivals[output.index()]).fold(wanted, Path::max);
        let mut required = vec![Path::UNBOUNDED; self.arrivals.len()];
        outputs.iter().for_each(|output| required[output.index()] = possible);
        let inverter = &self.mapping.matches.inverter;
        let nodes = (1..self.network.nodes().len()).rev().map(NodeId::new);
        let signals = nodes.flat_map(|node| self.mapping.phases(node));
        for signal in signals.filter(|&signal| self.area.is_used(signal)) {
            let time = required[signal.index()];
            if let Some((leaves, realisation)) = self.mapping.realisation(signal) {
                time.before_realisation(realisation, inverter, |fanin, time| {
                    required[bind(fanin, leaves).index()].tighten(time);
                });
            } else if let Some(gate) = self.mapping.part(signal) {
                time.before(gate, |fanin, time| required[fanin.index()].tighten(time));
            } else if self.mapping.choice(signal) == Choice::Inverter {
                required[(!signal).index()].tighten(time.before_inverter(inverter));
            }
        }
        // Passes run forwards, so a gate late in a pass chain can always yield to a restoring one.
        required.into_iter().map(|time| Path { series: wanted.series, ..time }).collect()
    }

    /// Requires each signal outside the cover by its earliest arrival time, stretched as the bound
    /// allows. Otherwise it would take its cheapest gate, and be too late for any path that could use
    /// it. After the first pass that holds for all signals, so that the first gates of a path do not
    /// take all of its slack.
    fn share_slack(&mut self) {
        let is_first = self.stretched.is_empty();
        if is_first {
            let outputs = self.network.outputs().iter().map(|output| self.arrivals[output.index()]);
            let longest = outputs.fold(Path::ZERO, Path::max);
            let stretch = |arrival: &Path| arrival.stretched(longest, self.params.bound);
            self.stretched = self.arrivals.iter().map(stretch).collect();
        }
        for (required, &stretched) in self.required.iter_mut().zip(&self.stretched) {
            if is_first || *required == self.params.bound.everywhere() {
                *required = stretched;
            }
        }
    }
}
