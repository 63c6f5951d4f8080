//! The cones as cuts of a network, while they are merged.

use std::cmp::Reverse;

use indexmap::IndexSet;
use logic_core::{Cone, Network, NodeId, Signal, Staged, TruthTable};
use logic_proof::Origin;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::function::{Function, sorted};

const ROUNDS: usize = 12;
/// A cone with more readers is not dissolved.
const MOST_READERS: usize = 4;

/// The cost of a function or, unless its phase is fixed, of its complement if that is less.
pub(super) type Price<'a> = &'a (dyn Fn(&TruthTable, bool) -> u32 + Sync);

/// Every list is by node.
pub(super) struct Plan<'a> {
    network: &'a Network,
    cuts: Vec<Vec<NodeId>>,
    /// The phase that the node's cone builds.
    roots: Vec<Signal>,
    /// Whether an output needs that phase.
    is_fixed: Vec<bool>,
    /// Of the roots that are in use.
    functions: Vec<Option<Function>>,
    readers: Vec<Vec<usize>>,
}

/// What it would take to dissolve one cone.
struct Merger {
    node: usize,
    gain: u32,
    /// Each reader with its new cut and function.
    readers: Vec<(usize, Vec<NodeId>, Function)>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(network: &'a Network, cuts: Vec<Vec<NodeId>>) -> Self {
        let count = cuts.len();
        let mut roots: Vec<Signal> = (0..count).map(|node| NodeId::new(node).signal()).collect();
        let mut is_fixed = vec![false; count];
        for &output in
            network.outputs().iter().filter(|output| !cuts[output.node().index()].is_empty())
        {
            (roots[output.node().index()], is_fixed[output.node().index()]) = (output, true);
        }
        let (functions, readers) = (vec![None; count], vec![Vec::new(); count]);
        let mut plan = Self { network, cuts, roots, is_fixed, functions, readers };
        plan.update();
        plan
    }

    /// Dissolves cones into their readers while that pays.
    pub(super) fn merge(&mut self, max_inputs: usize, periphery: u32, price: Price) {
        let mut is_stale = vec![true; self.cuts.len()];
        for _ in 0..ROUNDS {
            let is_worth_a_look = |&node: &usize| {
                let readers = &self.readers[node];
                !self.is_fixed[node]
                    && (1..=MOST_READERS).contains(&readers.len())
                    && (is_stale[node] || readers.iter().any(|&reader| is_stale[reader]))
            };
            let nodes = (0..self.cuts.len()).into_par_iter().filter(is_worth_a_look);
            let mut mergers: Vec<Merger> =
                nodes.filter_map(|node| self.merger(node, max_inputs, periphery, price)).collect();
            if mergers.is_empty() {
                break;
            }
            mergers.sort_by_key(|merger| Reverse(merger.gain));
            is_stale = self.apply(mergers);
            self.update();
        }
    }

    /// The cones with a truth table for each piece, each inner one in its cheaper phase.
    pub(super) fn finish(mut self, price: Price) -> (Staged<TruthTable>, Vec<Origin>) {
        let cones = self.roots.par_iter_mut().zip(&self.functions).zip(&self.is_fixed);
        cones.for_each(|((root, function), &is_fixed)| {
            if let Some(Function { table, .. }) = function.as_ref().filter(|_| !is_fixed) {
                *root = *root ^ (price(&!table, true) < price(table, true));
            }
        });
        let in_use = |&node: &usize| self.functions[node].is_some();
        let mut cones: Vec<(Signal, Vec<NodeId>)> = (0..self.cuts.len())
            .filter(in_use)
            .map(|node| (self.roots[node], self.cuts[node].clone()))
            .collect();
        // An input, a constant or the other phase of a cone needs a cone to become an output.
        let outputs: IndexSet<Signal> = self.network.outputs().iter().copied().collect();
        for output in outputs {
            let node = output.node();
            if !in_use(&node.index()) || self.roots[node.index()] != output {
                cones
                    .push((output, Vec::from_iter(output.as_constant().is_none().then_some(node))));
            }
        }
        self.wired(&cones)
    }

    fn wired(&self, cones: &[(Signal, Vec<NodeId>)]) -> (Staged<TruthTable>, Vec<Origin>) {
        let form = |(root, cut): &(Signal, Vec<NodeId>)| {
            let Function { inputs, mut table } = Function::of(self.network, *root, cut);
            for (variable, input) in inputs.iter().enumerate() {
                if self.roots[input.index()].is_complemented() {
                    table.flip_inplace(variable);
                }
            }
            let (table, order) = sorted(&table);
            (table, Vec::from_iter(order.into_iter().map(|variable| inputs[variable])))
        };
        let forms: Vec<_> = cones.par_iter().map(form).collect();
        let mut tables = IndexSet::new();
        let pieces: Vec<usize> =
            forms.iter().map(|(table, _)| tables.insert_full(table).0).collect();

        let mut staged =
            Staged::new(self.network.inputs().len(), tables.into_iter().cloned().collect());
        let mut nets: FxHashMap<Signal, usize> =
            self.network.inputs().iter().copied().zip(0..).collect();
        let mut origins = Vec::with_capacity(cones.len());
        let mut drivers = FxHashMap::default();
        for (((root, cut), (_, inputs)), piece) in cones.iter().zip(&forms).zip(pieces) {
            let spare = cut.iter().copied().filter(|leaf| !inputs.contains(leaf)).collect();
            origins.push(Origin { root: *root, spare });
            let inputs = inputs.iter().map(|input| nets[&self.roots[input.index()]]).collect();
            let net = staged.add(Cone { piece, inputs });
            nets.entry(*root).or_insert(net);
            drivers.insert(*root, net);
        }
        self.network.outputs().iter().for_each(|output| staged.add_output(drivers[output]));
        (staged, origins)
    }

    /// The merger of `node`, unless it would lose.
    fn merger(
        &self,
        node: usize,
        max_inputs: usize,
        periphery: u32,
        price: Price,
    ) -> Option<Merger> {
        let inner = self.functions[node].as_ref()?;
        let widened = |&reader: &usize| {
            let mut cut = [&self.cuts[reader][..], &self.cuts[node]].concat();
            cut.retain(|leaf| leaf.index() != node);
            cut.sort_unstable();
            cut.dedup();
            (cut.len() <= max_inputs).then_some((reader, cut))
        };
        let cuts: Vec<_> = self.readers[node].iter().map(widened).collect::<Option<_>>()?;
        let (mut before, mut after, mut readers) =
            (price(&inner.table, false) + periphery, 0, Vec::new());
        for (reader, cut) in cuts {
            let new = Function::of(self.network, self.roots[reader], &cut);
            before += price(&self.functions[reader].as_ref()?.table, self.is_fixed[reader]);
            after += price(&new.table, self.is_fixed[reader]);
            readers.push((reader, cut, new));
        }
        Some(Merger { node, gain: before.checked_sub(after)?, readers })
    }

    /// Carries out the mergers that do not get in each other's way. Returns the nodes to look at
    /// again.
    fn apply(&mut self, mergers: Vec<Merger>) -> Vec<bool> {
        let mut is_stale = vec![false; self.cuts.len()];
        let mut is_changed = is_stale.clone();
        for Merger { node, readers, .. } in mergers {
            is_stale[node] = true;
            if is_changed[node] || readers.iter().any(|&(reader, ..)| is_changed[reader]) {
                continue;
            }
            is_changed[node] = true;
            for (reader, cut, function) in readers {
                (self.cuts[reader], self.functions[reader]) = (cut, Some(function));
                (is_changed[reader], is_stale[reader]) = (true, true);
            }
        }
        is_stale
    }

    /// Finds the cones that the outputs need, with their functions and readers.
    fn update(&mut self) {
        self.readers.iter_mut().for_each(Vec::clear);
        for (node, function) in self.functions.iter_mut().enumerate().rev() {
            if self.cuts[node].is_empty() || self.readers[node].is_empty() && !self.is_fixed[node] {
                *function = None;
                continue;
            }
            let made = || Function::of(self.network, self.roots[node], &self.cuts[node]);
            for input in &function.get_or_insert_with(made).inputs {
                self.readers[input.index()].push(node);
            }
        }
    }
}
