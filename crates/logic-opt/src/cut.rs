//! Cut enumeration, for rewriting, technology mapping and partitioning.
//!
//! The cuts of a gate are the unions of a cut of each fanin. A node keeps only its few best, as in
//! Mishchenko, Cho, Chatterjee and Brayton, "Combinational and Sequential Mapping with Priority
//! Cuts". The caller says what data a cut carries, and which cuts are best.

use std::ops::Range;

use indexmap::IndexMap;
use logic_core::{Network, NodeId, Signal, exhaustive_word, truth};

use crate::optimise::Op;

/// The most leaves of a cut: its truth table then fits in a word.
pub(crate) const MOST_LEAVES: usize = 6;

/// The cuts that a node keeps in [`by_leaves`]. Few nodes have more of three leaves.
const SHARED_CUTS: usize = 16;

/// Each cut of up to `most_leaves` with the nodes that have it and their tables, the widest first.
pub(crate) fn by_leaves(
    network: &Network,
    most_leaves: usize,
) -> IndexMap<Vec<NodeId>, Vec<(NodeId, u64)>> {
    let (mut cuts, mut nodes) =
        (CutSets::<()>::new(most_leaves, true), IndexMap::<_, Vec<_>>::new());
    for node in (0..network.nodes().len()).map(NodeId::new) {
        cuts.enumerate(
            node,
            Op::of(network.node(node)),
            |_| Some(()),
            |it| it.truncate(SHARED_CUTS),
        );
        for (cut, ()) in &cuts.of(node)[1..] {
            nodes.entry(cut.leaves().to_vec()).or_default().push((node, cut.table));
        }
    }
    nodes.sort_by_cached_key(|leaves, _| std::cmp::Reverse(leaves.len()));
    nodes
}

/// By node, the gates that read it. The constant stands for an output.
pub(crate) fn fanouts(network: &Network) -> Vec<Vec<NodeId>> {
    let mut fanouts = vec![Vec::new(); network.nodes().len()];
    for (index, node) in network.nodes().iter().enumerate() {
        let fanins = node.fanins().into_iter().flatten();
        fanins.for_each(|fanin| fanouts[fanin.node().index()].push(NodeId::new(index)));
    }
    network.outputs().iter().for_each(|it| fanouts[it.node().index()].push(NodeId::CONSTANT));
    fanouts
}

/// One of the gates that compute a node, or its complement.
#[derive(Clone, Copy)]
pub(crate) struct Alternative {
    pub(crate) op: Op,
    pub(crate) fanins: [Signal; 2],
    pub(crate) is_inverted: bool,
}

/// The priority cuts of each node, each with data of type `T`.
pub(crate) struct CutSets<T> {
    most_leaves: usize,
    /// Whether a cut is dropped if another has a subset of its leaves.
    drops_dominated: bool,
    pub(crate) all: Vec<(Cut, T)>,
    spans: Vec<Range<usize>>,
    merged: Vec<(Cut, T)>,
}

impl<T: Default> CutSets<T> {
    pub(crate) fn new(most_leaves: usize, drops_dominated: bool) -> Self {
        Self { most_leaves, drops_dominated, all: vec![], spans: vec![], merged: vec![] }
    }

    /// The places in `all` of the cuts of `node`. There are none until it is enumerated.
    pub(crate) fn span(&self, node: NodeId) -> Range<usize> {
        self.spans.get(node.index()).cloned().unwrap_or_default()
    }

    pub(crate) fn of(&self, node: NodeId) -> &[(Cut, T)] {
        &self.all[self.span(node)]
    }

    /// Finds the cuts of `node` from those of the fanins of its `gate`, if it has one.
    ///
    /// `data` gives a cut its data, or rejects it. `prioritise` gets the cuts of a gate, the
    /// trivial one first, and leaves those to keep. Fanouts merge them in the order that it leaves.
    pub(crate) fn enumerate(
        &mut self,
        node: NodeId,
        gate: Option<(Op, [Signal; 2])>,
        data: impl FnMut(&Cut) -> Option<T>,
        prioritise: impl FnOnce(&mut Vec<(Cut, T)>),
    ) {
        let gate = gate.map(|(op, fanins)| Alternative { op, fanins, is_inverted: false });
        self.enumerate_over(node, gate, data, prioritise);
    }

    /// The same for a node with any number of `gates`.
    pub(crate) fn enumerate_over(
        &mut self,
        node: NodeId,
        gates: impl IntoIterator<Item = Alternative>,
        mut data: impl FnMut(&Cut) -> Option<T>,
        prioritise: impl FnOnce(&mut Vec<(Cut, T)>),
    ) {
        let mut merged = std::mem::take(&mut self.merged);
        merged.push((Cut::trivial(node), T::default()));
        for Alternative { op, fanins: [a, b], is_inverted } in gates {
            let (lefts, rights) = (self.of(a.node()), self.of(b.node()));
            for (left, right) in lefts.iter().flat_map(|x| rights.iter().map(move |y| (&x.0, &y.0)))
            {
                let Some(mut cut) = left.union(right, self.most_leaves) else { continue };
                let mut rivals = merged[1..]
                    .iter()
                    .filter(|(old, _)| self.drops_dominated || old.len == cut.len);
                if rivals.any(|(old, _)| old.is_subset_of(&cut)) {
                    continue;
                }
                cut.table = op.apply(left.table_over(&cut, a), right.table_over(&cut, b))
                    ^ u64::from(is_inverted).wrapping_neg();
                let Some(data) = data(&cut) else { continue };
                if self.drops_dominated {
                    merged.extract_if(1.., |(old, _)| cut.is_subset_of(old)).for_each(drop);
                }
                merged.push((cut, data));
            }
        }
        if merged.len() > 1 {
            prioritise(&mut merged);
        }
        self.spans.resize(self.spans.len().max(node.index() + 1), 0..0);
        self.spans[node.index()] = self.all.len()..self.all.len() + merged.len();
        self.all.append(&mut merged);
        self.merged = merged;
    }
}

/// A set of nodes that every path from the inputs to some node passes through.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    leaves: [NodeId; MOST_LEAVES],
    len: u8,
    /// A bit for each leaf, by its index modulo 32.
    signature: u32,
    /// The node's function of the leaves, repeated to fill the word.
    pub(crate) table: u64,
}

impl Cut {
    /// The cut of a node that is the node itself.
    fn trivial(node: NodeId) -> Self {
        let signature = 1 << (node.index() % 32);
        Self { leaves: [node; MOST_LEAVES], len: 1, signature, table: exhaustive_word(0, 0) }
    }

    /// The leaves, rising.
    pub(crate) fn leaves(&self) -> &[NodeId] {
        &self.leaves[..usize::from(self.len)]
    }

    /// The leaves of both cuts, if there are at most `most`. Its table is not set.
    fn union(&self, other: &Self, most: usize) -> Option<Self> {
        let signature = self.signature | other.signature;
        if signature.count_ones() as usize > most {
            return None;
        }
        let mut union = Self { leaves: self.leaves, len: 0, signature, table: 0 };
        let (mut a, mut b) = (self.leaves(), other.leaves());
        while let Some(&leaf) = a.first().into_iter().chain(b.first()).min() {
            if usize::from(union.len) == most {
                return None;
            }
            union.leaves[usize::from(union.len)] = leaf;
            union.len += 1;
            a = a.strip_prefix(&[leaf]).unwrap_or(a);
            b = b.strip_prefix(&[leaf]).unwrap_or(b);
        }
        Some(union)
    }

    fn is_subset_of(&self, other: &Self) -> bool {
        self.signature & !other.signature == 0
            && self.leaves().iter().all(|leaf| other.leaves().contains(leaf))
    }

    /// The function of `fanin`, whose node has this cut, over the leaves of `wider`.
    fn table_over(&self, wider: &Self, fanin: Signal) -> u64 {
        let (mut table, mut place) = (self.table, wider.leaves().len());
        for (variable, leaf) in self.leaves().iter().enumerate().rev() {
            place =
                wider.leaves()[..place].iter().rposition(|other| other == leaf).unwrap_or(variable);
            table = truth::swap(table, variable, place);
        }
        if fanin.is_complemented() { !table } else { table }
    }
}
