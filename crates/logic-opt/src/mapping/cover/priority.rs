//! The priority cuts of a node: each cut is matched and ranked, and the best few are kept.

use std::sync::Arc;

use logic_core::NodeId;

use super::choose::Chooser;
use super::selection::{Mapping, Matched};
use crate::cut::{Alternative, Cut};
use crate::mapping::Partial;
use crate::mapping::matches::bind;
use crate::optimise::Op;

/// A cut without a match may still lead to a wider one that has. It ranks as this many AND gates.
const UNMATCHED_GATES: f32 = 3.0;
/// Among choices, a wider cut without a match is dropped. There are too many, and few lead to one.
const UNMATCHED_LEAVES: usize = 4;
/// The negative slack that ranks a cut as low as having no match does: two levels.
const UNMATCHED_SLACK: f32 = 512.0;

impl Chooser<'_, '_> {
    /// Keeps the cut of the node's fanins, which always has a match, and the best of the others.
    /// Among choices, half of them are the earliest instead.
    pub(super) fn enumerate(&mut self, node: NodeId) {
        let Self { mapping: Mapping { matches, cuts, .. }, area, arrivals, .. } = self;
        let (matches, cuts) =
            Arc::get_mut(matches).zip(Arc::get_mut(cuts)).expect("the first pass");
        let ands = matches.find(Partial::complete(2, 0b1000));
        let unmatched = UNMATCHED_GATES * matches.least_cost(&ands).unwrap_or(1) as f32;
        let (required, others) =
            (self.required[node.signal().index()], self.others.get(node.index()));
        let ranked = |cut: &Cut| {
            let function = Partial::complete(cut.leaves().len(), cut.table);
            let entries = if function.inputs < 2 { 0..0 } else { matches.find(function) };
            if others.is_some() && entries.is_empty() && function.inputs > UNMATCHED_LEAVES {
                return None;
            }
            let cost = matches.least_cost(&entries).map_or(unmatched, |cost| cost as f32);
            let leaves = cut.leaves().iter().map(|leaf| leaf.signal());
            let flow: f32 = leaves.clone().map(|leaf| area.flow(leaf).min(area.flow(!leaf))).sum();
            let earliest = leaves.map(|leaf| arrivals[leaf.index()].min(arrivals[(!leaf).index()]));
            let late = earliest.map(|arrival| arrival.lateness(required)).max().unwrap_or(0);
            let arrival =
                |entry| matches.arrival(entry, |it| arrivals[bind(it, cut.leaves()).index()]);
            let timed = entries.clone().filter(|_| others.is_some());
            let negative_slack = timed.map(|entry| arrival(entry).lateness(required)).min();
            Some(Matched {
                rank: flow + cost + late as f32 * unmatched / UNMATCHED_SLACK,
                negative_slack: negative_slack
                    .unwrap_or(late.saturating_add(UNMATCHED_SLACK as u32)),
                entries,
            })
        };
        let own = Op::of(self.network.node(node));
        let own = own.map(|(op, fanins)| Alternative { op, fanins, is_inverted: false });
        let gates = own.into_iter().chain(others.into_iter().flatten().copied());
        cuts.enumerate_over(node, gates, ranked, |cuts| {
            let (most, mut first) = (self.params.cuts.max(1).saturating_add(1), 2);
            if others.is_some() {
                cuts[2..].sort_by_key(|(_, cut)| (cut.negative_slack, cut.rank.to_bits()));
                first = (2 + most / 2).min(cuts.len());
            }
            cuts[first..].sort_by(|(_, a), (_, b)| a.rank.total_cmp(&b.rank));
            cuts.truncate(most);
            cuts[1..].reverse();
        });
    }
}
