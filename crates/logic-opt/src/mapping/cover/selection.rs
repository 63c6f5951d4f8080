//! The state of a cover: the cuts of each node, their matches, and the one chosen for each signal.

use std::ops::Range;
use std::sync::Arc;

use logic_core::{Network, NodeId, Signal};

use super::groups::Groups;
use crate::area::{Area, Selection};
use crate::cut::CutSets;
use crate::mapping::matches::MatchCache;
use crate::mapping::{Gate, Path, Realisation};

/// How a signal is implemented.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choice {
    /// An input or a constant.
    Given,
    /// An inverter on the other phase.
    Inverter,
    /// The places of a cut and of a match for its function.
    Gate(u32, u32),
    /// The place of a part of a cell with several outputs, among the gates of the groups.
    Part(u32),
}

/// The matches of a cut, and what ranks it.
#[derive(Default)]
pub(super) struct Matched {
    pub(super) rank: f32,
    pub(super) negative_slack: u32,
    pub(super) entries: Range<u32>,
}

/// The cuts, their matches, and the choice among them for each signal.
#[derive(Clone)]
pub(super) struct Mapping<'a> {
    /// The first pass fills these two, and the covers under each bound then share them.
    pub(super) matches: Arc<MatchCache<'a>>,
    /// A node has its trivial cut first, and its best last.
    pub(super) cuts: Arc<CutSets<Matched>>,
    pub(super) groups: Arc<Groups>,
    pub(super) choices: Vec<Choice>,
}

impl Mapping<'_> {
    /// The leaves and the gates of `signal`, if it has gates of its own.
    pub(super) fn realisation(&self, signal: Signal) -> Option<(&[NodeId], &Realisation)> {
        let Choice::Gate(cut, entry) = self.choice(signal) else { return None };
        Some((self.cuts.all[cut as usize].0.leaves(), &self.matches.realisations[entry as usize]))
    }

    /// The gate of `signal`, if that is part of a cell with several outputs.
    pub(super) fn part(&self, signal: Signal) -> Option<&Gate> {
        let Choice::Part(place) = self.choice(signal) else { return None };
        Some(&self.groups.gates[place as usize].1)
    }

    /// The phases of `node` in reverse topological order: an inverter before its driver.
    pub(super) fn phases(&self, node: NodeId) -> [Signal; 2] {
        let first = node.signal() ^ (self.choice(node.signal()) != Choice::Inverter);
        [first, !first]
    }
}

impl Selection for Mapping<'_> {
    type Choice = Choice;

    fn choice(&self, signal: Signal) -> Choice {
        self.choices[signal.index()]
    }

    fn expand(&self, signal: Signal, choice: Choice, fanins: &mut Vec<Signal>) -> u32 {
        match choice {
            Choice::Given => 0,
            Choice::Inverter => {
                fanins.push(!signal);
                self.matches.inverter.cost
            }
            Choice::Gate(cut, entry) => {
                let entry = self.matches.entries[entry as usize];
                fanins.extend(entry.signals(self.cuts.all[cut as usize].0.leaves()));
                entry.cost
            }
            Choice::Part(place) => {
                let (_, gate) = &self.groups.gates[place as usize];
                fanins.extend(gate.fanins());
                gate.cost
            }
        }
    }
}

/// What the passes so far have chosen.
#[derive(Clone)]
pub(super) struct Progress<'a> {
    pub(super) mapping: Mapping<'a>,
    pub(super) area: Area,
    /// By signal.
    pub(super) arrivals: Vec<Path>,
}

impl<'a> Progress<'a> {
    pub(super) fn new(network: &Network, matches: MatchCache<'a>) -> Self {
        let (signals, cuts) = (2 * network.nodes().len(), CutSets::new(matches.most_inputs, false));
        let choices = vec![Choice::Given; signals];
        let mapping = Mapping {
            matches: Arc::new(matches),
            cuts: Arc::new(cuts),
            groups: Arc::default(),
            choices,
        };
        Self { mapping, area: Area::new(network), arrivals: vec![Path::ZERO; signals] }
    }
}
