//! The cones as functions, while they are merged.

use std::cmp::Reverse;

use indexmap::IndexSet;
use logic_core::{Cone, Signal, Staged, TruthTable};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Fabric;
use super::function::{Function, sorted};
use super::workshop::Workshop;
use crate::mapping::Netlist;

const ROUNDS: usize = 12;
/// A cone with more readers is not dissolved.
const MOST_READERS: usize = 4;

pub(super) struct Plan {
    input_count: usize,
    /// By net. An input has no function, and nor has a cone that is gone.
    functions: Vec<Option<Function>>,
    /// By net: whether an output needs it as it is.
    is_fixed: Vec<bool>,
    outputs: Vec<usize>,
}

/// What it would take to dissolve one cone.
struct Merger {
    net: usize,
    gain: u32,
    /// Each reader with its new function.
    readers: Vec<(usize, Function)>,
}

impl Plan {
    /// A cone for each gate, and one for each output that no gate can drive.
    pub(super) fn new(netlist: &Netlist) -> Self {
        let input_count = netlist.input_count();
        let mut functions = vec![None; input_count];
        functions.extend(netlist.gates().map(|(_, gate)| Some(Function::of_gate(gate))));
        let is_fixed = vec![false; functions.len()];
        let mut plan = Self { input_count, functions, is_fixed, outputs: Vec::new() };

        let mut flipped = vec![false; plan.functions.len()];
        let mut drivers: FxHashMap<Signal, usize> = FxHashMap::default();
        for &output in netlist.outputs() {
            let net = *drivers.entry(output).or_insert_with(|| {
                let net = output.node().index().checked_sub(1);
                if let Some(net) = net.filter(|&net| net >= input_count && !plan.is_fixed[net]) {
                    (plan.is_fixed[net], flipped[net]) = (true, output.is_complemented());
                    return net;
                }
                let table = net.map_or(TruthTable::zero(0), |_| TruthTable::nth_var(1, 0));
                let table = if output.is_complemented() { !table } else { table };
                plan.functions.push(Some(Function { nets: Vec::from_iter(net), table }));
                plan.is_fixed.push(true);
                flipped.push(false);
                plan.functions.len() - 1
            });
            plan.outputs.push(net);
        }
        plan.flip(&flipped);
        plan
    }

    /// Dissolves cones into their readers while that pays. `price` is told whether the function's
    /// complement would not do.
    pub(super) fn merge(
        &mut self,
        max_inputs: usize,
        periphery: u32,
        price: impl Fn(&TruthTable, bool) -> u32 + Sync,
    ) {
        let mut is_stale = vec![true; self.functions.len()];
        let mut readers = self.prune();
        for _ in 0..ROUNDS {
            let nets: Vec<usize> = (self.input_count..self.functions.len())
                .filter(|&net| {
                    !self.is_fixed[net] && (1..=MOST_READERS).contains(&readers[net].len())
                })
                .filter(|&net| is_stale[net] || readers[net].iter().any(|&reader| is_stale[reader]))
                .collect();
            let mergers = self.mergers(&nets, &readers, max_inputs, periphery, &price);
            if mergers.is_empty() {
                break;
            }
            is_stale = self.apply(mergers);
            readers = self.prune();
        }
    }

    /// Complements each inner cone whose complement is cheaper.
    pub(super) fn choose_phases<F: Fabric>(&mut self, workshop: &Workshop<F>) {
        let is_cheaper = |(function, &is_fixed): (&Option<Function>, &bool)| {
            function.as_ref().is_some_and(|Function { table, .. }| {
                !is_fixed && workshop.price(&!table, true) < workshop.price(table, true)
            })
        };
        let flipped: Vec<bool> =
            self.functions.par_iter().zip(&self.is_fixed).map(is_cheaper).collect();
        self.flip(&flipped);
    }

    /// The cost of the pieces and the periphery.
    pub(super) fn cost<F: Fabric>(&self, workshop: &Workshop<F>, periphery: u32) -> u64 {
        let functions = self.functions.par_iter().flatten();
        functions.map(|function| u64::from(workshop.price(&function.table, true) + periphery)).sum()
    }

    /// The cones, with a truth table for each piece.
    pub(super) fn staged(&self) -> Staged<TruthTable> {
        let forms: Vec<_> = (self.functions.par_iter().enumerate())
            .filter_map(|(net, function)| {
                function.as_ref().map(|f| (net, &f.nets, sorted(&f.table)))
            })
            .collect();
        let mut tables = IndexSet::new();
        let pieces: Vec<usize> =
            forms.iter().map(|(.., form)| tables.insert_full(&form.0).0).collect();
        let mut staged = Staged::new(self.input_count, tables.into_iter().cloned().collect());
        let mut images = Vec::from_iter(0..self.functions.len());
        for ((net, nets, (_, order)), piece) in forms.iter().zip(pieces) {
            let inputs = order.iter().map(|&variable| images[nets[variable]]).collect();
            images[*net] = staged.add(Cone { piece, inputs });
        }
        self.outputs.iter().for_each(|&net| staged.add_output(images[net]));
        staged
    }

    /// The mergers of `nets` that gain, the best first.
    fn mergers(
        &self,
        nets: &[usize],
        readers: &[Vec<usize>],
        max_inputs: usize,
        periphery: u32,
        price: &(impl Fn(&TruthTable, bool) -> u32 + Sync),
    ) -> Vec<Merger> {
        let merged = |&net: &usize| {
            let inner = self.functions[net].as_ref()?;
            let absorb = |&reader: &usize| {
                Some((reader, self.functions[reader].as_ref()?.absorbing(net, inner, max_inputs)?))
            };
            let readers: Vec<_> = readers[net].iter().map(absorb).collect::<Option<_>>()?;
            let (mut before, mut after) = (price(&inner.table, false) + periphery, 0);
            for (reader, new) in &readers {
                before += price(&self.functions[*reader].as_ref()?.table, self.is_fixed[*reader]);
                after += price(&new.table, self.is_fixed[*reader]);
            }
            Some(Merger { net, gain: before.checked_sub(after)?, readers })
        };
        let mut mergers: Vec<Merger> = nets.par_iter().filter_map(merged).collect();
        mergers.sort_by_key(|merger| Reverse(merger.gain));
        mergers
    }

    /// Carries out the mergers that do not get in each other's way. Returns the nets to look at again.
    fn apply(&mut self, mergers: Vec<Merger>) -> Vec<bool> {
        let mut is_stale = vec![false; self.functions.len()];
        let mut is_changed = is_stale.clone();
        for Merger { net, readers, .. } in mergers {
            is_stale[net] = true;
            // A net gains readers only as one of its own is dissolved, which marks that one.
            if is_changed[net] || readers.iter().any(|&(reader, _)| is_changed[reader]) {
                continue;
            }
            (self.functions[net], is_changed[net]) = (None, true);
            for (reader, function) in readers {
                self.functions[reader] = Some(function);
                (is_changed[reader], is_stale[reader]) = (true, true);
            }
        }
        is_stale
    }

    /// Drops the cones that nothing needs, and returns the readers of each net.
    fn prune(&mut self) -> Vec<Vec<usize>> {
        let mut readers = vec![Vec::new(); self.functions.len()];
        for (net, function) in self.functions.iter_mut().enumerate().rev() {
            function.take_if(|_| readers[net].is_empty() && !self.is_fixed[net]);
            function
                .iter()
                .flat_map(|function| &function.nets)
                .for_each(|&read| readers[read].push(net));
        }
        readers
    }

    /// Complements the `flipped` cones, and lets their readers make up for it.
    fn flip(&mut self, flipped: &[bool]) {
        for (function, &is_flipped) in self.functions.iter_mut().zip(flipped) {
            let Some(function) = function else { continue };
            for net in function.nets.clone().into_iter().filter(|&net| flipped[net]) {
                function.flip(net);
            }
            if is_flipped {
                function.table.not_inplace();
            }
        }
    }
}
