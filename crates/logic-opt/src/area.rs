//! Area flow and exact area, the two measures by which a cover of cuts recovers area.
//!
//! The area flow of a signal is the cost of its cone divided among its estimated fanouts. Its exact
//! area is the cost of its maximum fanout-free cone (MFFC) in the current cover, which is found by
//! referencing the cone and dereferencing it again.

use logic_core::{Network, NodeId, Signal};

/// An implementation for every signal of a network.
pub(crate) trait Selection {
    /// One way to implement a signal.
    type Choice: Copy;

    /// The current implementation of `signal`.
    fn choice(&self, signal: Signal) -> Self::Choice;

    /// Appends the signals that `choice` reads to `fanins`, and returns its own cost.
    fn expand(&self, signal: Signal, choice: Self::Choice, fanins: &mut Vec<Signal>) -> u32;
}

/// The reference counts and area flows of a cover.
#[derive(Clone)]
pub(crate) struct Area {
    /// By node: a running estimate of its fanouts in the final cover.
    fanouts: Vec<f32>,
    /// By signal, as are the references.
    flows: Vec<f32>,
    references: Vec<u32>,
    pending: Vec<Signal>,
    /// The references that an exact area has added, and the most that it may.
    trail: Vec<Signal>,
    pub(crate) most_references: usize,
}

impl Area {
    /// An empty cover. The first estimate of a node's fanouts is their number in `network`.
    pub(crate) fn new(network: &Network) -> Self {
        let mut fanouts = vec![0.0; network.nodes().len()];
        let fanins = network.nodes().iter().filter_map(|node| node.fanins()).flatten();
        for signal in fanins.chain(network.outputs().iter().copied()) {
            fanouts[signal.node().index()] += 1.0;
        }
        let count = 2 * fanouts.len();
        let (flows, references) = (vec![0.0; count], vec![0; count]);
        Self {
            fanouts,
            flows,
            references,
            pending: vec![],
            trail: vec![],
            most_references: usize::MAX,
        }
    }

    /// Makes room for signals that are not in the network.
    pub(crate) fn grow(&mut self, signals: usize) {
        self.fanouts.resize(signals / 2, 1.0);
        self.flows.resize(signals, 0.0);
        self.references.resize(signals, 0);
    }

    /// Keeps `signal` in the cover until the next recount.
    pub(crate) fn hold(&mut self, of: &impl Selection, signal: Signal) {
        self.pending.push(signal);
        self.propagate::<true>(of);
    }

    pub(crate) fn is_used(&self, signal: Signal) -> bool {
        self.references[signal.index()] > 0
    }

    pub(crate) fn flow(&self, signal: Signal) -> f32 {
        self.flows[signal.index()]
    }

    /// Divides `cost`, that of the whole cone of `signal`, among its fanouts.
    pub(crate) fn set_flow(&mut self, signal: Signal, cost: f32) {
        self.flows[signal.index()] = cost / self.fanouts[signal.node().index()].max(1.0);
    }

    /// The exact area of `choice` for `signal`, whose own cone must not be referenced. Past the most
    /// references, the rest of the cone counts by its area flow.
    pub(crate) fn exact<S: Selection>(&mut self, of: &S, signal: Signal, choice: S::Choice) -> u64 {
        let mut cost = u64::from(of.expand(signal, choice, &mut self.pending));
        while let Some(signal) = self.pending.pop() {
            self.references[signal.index()] += 1;
            self.trail.push(signal);
            cost += match self.references[signal.index()] {
                1 if self.trail.len() > self.most_references => self.flow(signal) as u64,
                1 => of.expand(signal, of.choice(signal), &mut self.pending).into(),
                _ => 0,
            };
        }
        self.trail.drain(..).for_each(|signal| self.references[signal.index()] -= 1);
        cost
    }

    /// References the MFFC of `signal`, or dereferences it, and returns its cost. The signal's own
    /// count stays.
    pub(crate) fn reference<const ADD: bool>(
        &mut self,
        of: &impl Selection,
        signal: Signal,
    ) -> u64 {
        u64::from(of.expand(signal, of.choice(signal), &mut self.pending))
            + self.propagate::<ADD>(of)
    }

    /// Counts the references from `outputs` anew, and moves each fanout estimate two thirds of the
    /// way to its count. Keeping a third damps the swing between passes.
    pub(crate) fn recount(&mut self, of: &impl Selection, outputs: impl Iterator<Item = Signal>) {
        self.references.fill(0);
        self.pending.extend(outputs);
        self.propagate::<true>(of);
        for (estimate, counts) in self.fanouts.iter_mut().zip(self.references.chunks(2)) {
            *estimate = (*estimate + 2.0 * (counts[0] + counts[1]) as f32) / 3.0;
        }
    }

    /// Ends every MFFC at the used nodes that `is_barrier` accepts, until the next recount.
    /// Without barriers, exact area takes quadratic time on a long chain.
    pub(crate) fn set_barriers(&mut self, is_barrier: impl Fn(NodeId) -> bool) {
        for (index, count) in self.references.iter_mut().enumerate() {
            *count += u32::from(*count > 0 && is_barrier(NodeId::new(index / 2)));
        }
    }

    /// Adds or removes a reference to each pending signal. Returns the cost that comes or goes.
    fn propagate<const ADD: bool>(&mut self, of: &impl Selection) -> u64 {
        let mut cost = 0;
        while let Some(signal) = self.pending.pop() {
            let count = &mut self.references[signal.index()];
            *count = if ADD { *count + 1 } else { *count - 1 };
            if *count == u32::from(ADD) {
                cost += u64::from(of.expand(signal, of.choice(signal), &mut self.pending));
            }
        }
        cost
    }
}
