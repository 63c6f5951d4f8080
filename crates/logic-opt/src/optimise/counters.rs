//! Counters for groups of symmetric inputs.
//!
//! An output that is symmetric in a group of literals depends on them only through how many are 1.
//! A counter of full adders and a function of its few bits is a structure that no local rewriting
//! of a flat table would find.

use bbdd_core::{Error, Function};
use indexmap::IndexMap;
use logic_core::{Literal, Network, Signal};

/// Outputs are not searched once their supports times their BDDs add up to more.
const MOST_WORK: usize = 200_000;

/// `network`, whose outputs are `bdds`, as counters and a `tail`, if it has a group worth counting.
/// The tail's inputs are the network's and then the counters' bits; `simplify` may replace it.
pub(super) fn with_counters(
    network: &Network,
    bdds: &[Function],
    simplify: impl FnOnce(&Network) -> Option<Network>,
) -> Option<Network> {
    let mut result = Network::with_inputs(network.inputs().len());
    let mut arguments = result.inputs().to_vec();
    let mut tail = Network::with_inputs(arguments.len());
    let mut counts: IndexMap<Vec<Literal>, Vec<Signal>> = IndexMap::new();
    let mut work = 0;
    for (&output, bdd) in network.outputs().iter().zip(bdds) {
        work += bdd.support().len() * bdd.node_count();
        let groups = if work <= MOST_WORK { groups(bdd).ok()? } else { Vec::new() };
        let mut inputs = tail.inputs()[..network.inputs().len()].to_vec();
        for group in groups {
            let count = counts.entry(group.clone()).or_insert_with(|| {
                let bits: Vec<Signal> =
                    group.iter().map(|bit| result.input(bit.variable()) ^ !bit.value()).collect();
                let count = result.count_ones(&bits);
                arguments.extend(&count);
                count.iter().map(|_| tail.add_input()).collect()
            });
            // Any vector with the right count will do, so the first literals take the ones.
            for (rank, literal) in group.iter().enumerate() {
                let below: Vec<Signal> =
                    (0..count.len()).map(|bit| Signal::constant(rank >> bit & 1 == 1)).collect();
                inputs[literal.variable()] = tail.less_than(&below, count) ^ !literal.value();
            }
        }
        let (cone, support) = network.extract(&[output]);
        let inputs: Vec<Signal> = support.iter().map(|&input| inputs[input]).collect();
        let built = tail.append(&cone, &inputs)[0];
        tail.add_output(built);
    }
    let tail = (!counts.is_empty()).then(|| simplify(&tail))??;
    let outputs = result.append(&tail, &arguments);
    result.set_outputs(outputs);
    Some(result.cleaned())
}

/// The largest groups of symmetric literals, but for those that a single wide gate would serve.
fn groups(function: &Function) -> Result<Vec<Vec<Literal>>, Error> {
    let mut support = function.support();
    support.sort_unstable();
    let mut groups: Vec<(f64, Vec<Literal>)> = Vec::new();
    'variables: for variable in support {
        let cofactors = [function.restrict(variable, false)?, function.restrict(variable, true)?];
        // Symmetric variables matter equally often, which spares most exact tests.
        let influence = cofactors[0].ite(&!&cofactors[1], &cofactors[1])?.density();
        let is_alike = |other: f64| (other - influence).abs() <= 1e-9 * influence;
        for (_, group) in groups.iter_mut().filter(|(other, _)| is_alike(*other)) {
            for value in [true, false] {
                let (set, clear) =
                    (&cofactors[usize::from(value)], &cofactors[usize::from(!value)]);
                let first = group[0].variable();
                if set.restrict(first, false)? == clear.restrict(first, true)? {
                    group.push(Literal::new(variable, value));
                    continue 'variables;
                }
            }
        }
        groups.push((influence, vec![Literal::new(variable, true)]));
    }
    let mut worthwhile = Vec::new();
    for (_, group) in groups.into_iter().filter(|(_, group)| group.len() > 2) {
        if needs_count(function, &group)? {
            worthwhile.push(group);
        }
    }
    Ok(worthwhile)
}

/// Whether `function` asks more of `group` than whether none or all are 1, or an odd number.
fn needs_count(function: &Function, group: &[Literal]) -> Result<bool, Error> {
    let at_count = |count: usize| {
        let mut literals = group.iter().enumerate();
        literals.try_fold(function.clone(), |rest, (rank, literal)| {
            rest.restrict(literal.variable(), literal.value() == (rank < count))
        })
    };
    let by_count = (0..=group.len()).map(at_count).collect::<Result<Vec<_>, _>>()?;
    let is_parity = by_count.windows(3).all(|three| three[0] == three[2]);
    Ok(!is_parity && by_count[1..group.len()].windows(2).any(|two| two[0] != two[1]))
}
