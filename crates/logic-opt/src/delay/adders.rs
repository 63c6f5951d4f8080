//! Finding sums of many bits in a network.
//!
//! A full adder is a cut of three leaves with both their parity and their majority, and a half adder
//! one of two leaves with their parity and a conjunction. Adders that feed each other form a tree,
//! whose results add up to its operands, each weighed by its column.

use logic_core::{Network, NodeId, Signal, exhaustive_word};
use rustc_hash::FxHashMap;

use crate::cut::{by_leaves, fanouts};

/// The `results` are the low bits of the sum of the `operands`, which are listed by column.
pub(super) struct Sum {
    pub(super) operands: Vec<Vec<Signal>>,
    pub(super) results: Vec<Signal>,
}

/// The sums in `network` that have more than two operands.
pub(super) fn sums(network: &Network) -> Vec<Sum> {
    let (adders, parities) = adders(network);
    let trees = trees(&adders).into_iter().filter(|tree| tree.len() > 2);
    let sums = trees.filter_map(|tree| Sum::of(&tree, &parities));
    sums.filter(|sum| sum.operands.iter().skip(1).any(|column| column.len() > 2)).collect()
}

/// The third input of a half adder is constant.
#[derive(Clone, Copy)]
struct Adder {
    inputs: [Signal; 3],
    /// The sum and the carry.
    outputs: [Signal; 2],
}

impl Adder {
    /// Complementing all the ports of an adder gives an adder.
    fn complemented(self, is_so: bool) -> Self {
        Self {
            inputs: self.inputs.map(|it| it ^ is_so),
            outputs: self.outputs.map(|it| it ^ is_so),
        }
    }
}

/// By node: another node, and the XOR of the two.
type Parities = FxHashMap<NodeId, (NodeId, Signal)>;

/// The adders, of which none lies inside another, and the XORs of two nodes.
fn adders(network: &Network) -> (Vec<Adder>, Parities) {
    let (functions, fanouts) = (by_leaves(network, 3), fanouts(network));
    let (mut adders, mut parities) = (Vec::new(), Parities::default());
    let mut is_taken = vec![false; fanouts.len()];
    for (leaves, nodes) in functions.iter().filter(|(leaves, _)| leaves.len() > 1) {
        let with_table = |wanted: u64| {
            let nodes =
                nodes.iter().filter(move |&&(_, table)| table == wanted || table == !wanted);
            nodes.map(move |&(node, table)| node.signal() ^ (table != wanted))
        };
        let word = |at: usize, phases: usize| match leaves.get(at) {
            Some(_) => exhaustive_word(at, 0) ^ ((phases >> at & 1) as u64).wrapping_neg(),
            None => 0,
        };
        let Some(parity) = with_table(word(0, 0) ^ word(1, 0) ^ word(2, 0)).next() else {
            continue;
        };
        if let [a, b] = leaves[..] {
            parities.extend([(a, (b, parity)), (b, (a, parity))]);
        }
        let readings = (0..4).filter_map(|phases| {
            let [a, b, c] = [0, 1, 2].map(|at| word(at, phases));
            // An AND that serves only to build the parity is no carry.
            let is_carry = |it: &Signal| fanouts[it.node().index()] != [parity.node()];
            let carry = with_table(a & b | a & c | b & c).find(is_carry)?;
            let input = |at| Some(leaves.get::<usize>(at)?.signal() ^ (phases >> at & 1 == 1));
            let sum = parity ^ (phases.count_ones() == 1);
            Some(Adder {
                inputs: [0, 1, 2].map(|at| input(at).unwrap_or(Signal::FALSE)),
                outputs: [sum, carry],
            })
        });
        // An earlier AND of the same leaves is only a part of the carry.
        let adder = readings.max_by_key(|adder| adder.outputs[1].node());
        let is_free = |adder: &Adder| adder.outputs.iter().all(|it| !is_taken[it.node().index()]);
        if let Some(adder) = adder.filter(is_free) {
            nodes.iter().for_each(|(node, _)| is_taken[node.index()] = true);
            let mut inside = Vec::from_iter(adder.outputs.map(Signal::node));
            while let Some(node) = inside.pop() {
                is_taken[node.index()] = true;
                let fanins = network.node(node).fanins().into_iter().flatten().map(Signal::node);
                inside.extend(fanins.filter(|it| !leaves.contains(it) && !is_taken[it.index()]));
            }
            adders.push(adder);
        }
    }
    (adders, parities)
}

/// The connected sets of adders. Each adder has its column, and is complemented to agree with its
/// neighbours. An output that several adders read joins only the first.
fn trees(adders: &[Adder]) -> Vec<Vec<(i32, Adder)>> {
    let mut drivers = FxHashMap::default();
    for (index, adder) in adders.iter().enumerate() {
        drivers.extend(
            adder.outputs.iter().zip(0..).map(|(it, step)| (it.node(), (index, step, *it))),
        );
    }
    let mut links = vec![Vec::new(); adders.len()];
    for (reader, adder) in adders.iter().enumerate() {
        for input in adder.inputs {
            if let Some((driver, step, output)) = drivers.remove(&input.node()) {
                links[driver].push((reader, step, input != output));
                links[reader].push((driver, -step, input != output));
            }
        }
    }
    let mut is_placed = vec![false; adders.len()];
    let tree = |first: usize| {
        let (mut tree, mut pending) = (Vec::new(), vec![(first, 0, false)]);
        while let Some((index, column, phase)) = pending.pop() {
            if !std::mem::replace(&mut is_placed[index], true) {
                tree.push((column, adders[index].complemented(phase)));
                pending.extend(
                    links[index]
                        .iter()
                        .map(|&(to, step, flips)| (to, column + step, phase != flips)),
                );
            }
        }
        tree
    };
    (0..adders.len()).map(tree).collect()
}

impl Sum {
    /// What is left of the adders' equations when they are added up, if that has one result in each
    /// column. Where the last carries are dropped, the top column ends in XORs alone.
    fn of(tree: &[(i32, Adder)], parities: &Parities) -> Option<Self> {
        let lowest = tree.iter().map(|&(column, _)| column).min()?;
        let width = tree.iter().map(|&(column, _)| column - lowest).max()? as usize + 2;
        let (mut operands, mut results) = (vec![Vec::new(); width], vec![Vec::new(); width]);
        for &(column, Adder { outputs: [sum, carry], .. }) in tree {
            results[(column - lowest) as usize].push(sum);
            results[(column - lowest) as usize + 1].push(carry);
        }
        let mut read = |column: usize, input: Signal, results: &mut Vec<Signal>| match results
            .iter()
            .position(|&result| result == input)
        {
            Some(place) => _ = results.swap_remove(place),
            None => operands[column].extend((input != Signal::FALSE).then_some(input)),
        };
        for &(column, Adder { inputs, .. }) in tree {
            let column = (column - lowest) as usize;
            inputs.into_iter().for_each(|input| read(column, input, &mut results[column]));
        }
        let top = &mut results[width - 1];
        while top.len() > 1 {
            let place = (0..top.len())
                .min_by_key(|&place| parities.get(&top[place].node()).map(|it| it.1))?;
            let first = top.swap_remove(place);
            let &(other, parity) = parities.get(&first.node())?;
            let other = top.iter().copied().find(|it| it.node() == other).unwrap_or(other.signal());
            read(width - 1, other, top);
            top.push(parity ^ (first.is_complemented() != other.is_complemented()));
        }
        let only = |column: &Vec<Signal>| (column.len() == 1).then(|| column[0]);
        Some(Self { operands, results: results.iter().map(only).collect::<Option<_>>()? })
    }
}
