//! Completions of an incompletely specified function: networks that fix its don't cares.
//!
//! For gates, each output with don't cares gets an irredundant sum of products between its on-set
//! and the complement of its off-set, or one of its complement, and those covers are factored
//! together. For the styles that follow a decision diagram, each gets its generalised cofactor by
//! the care set: a free vector takes the value of the nearest that matters, so that branches merge.

use bbdd_core::{Error, Function};
use logic_core::{Cover, Network, Rng, Signal};
use rayon::prelude::*;

use crate::factor::from_covers;
use crate::{irredundant_cover, sifted_bdds};

/// An output past one of these keeps its logic.
const MOST_NODES: usize = 20_000;
const MOST_CUBES: usize = 3000;
/// The outputs that are tried, times the gates of the network. Each is taken out of the whole.
const MOST_WORK: usize = 20_000_000;
/// The most orders of the inputs for generalised cofactors, and the gates that they may take in all.
const MOST_ORDERS: usize = 12;
const ORDER_GATES: usize = 3000;

/// Networks that agree with `network` wherever the outputs of `care` are 1.
#[doc(alias("dont_cares", "EXDC", "ISF"))]
pub fn completions(network: &Network, care: &Network, seed: u64) -> Vec<Network> {
    let mut both = Network::with_inputs(network.inputs().len());
    let inputs = both.inputs().to_vec();
    let (values, cares) = (both.append(network, &inputs), both.append(care, &inputs));
    let mut free = Vec::from_iter((0..cares.len()).filter(|&it| cares[it] != Signal::TRUE));
    free.truncate(MOST_WORK / both.nodes().len());
    let orders = (ORDER_GATES / network.nodes().len()).clamp(1, MOST_ORDERS);
    let choices = |&position: &usize| {
        let (cone, support) = both.extract(&[values[position], cares[position]]);
        let [value, care] = &sifted_bdds(&cone, MOST_NODES).ok()?[..] else { return None };
        let cofactor = |order: usize| {
            let rank = |variable: &usize| {
                Rng::stream(seed, (support[*variable] * orders + order) as u64).word()
            };
            generalised_cofactor(value.clone(), care.clone(), rank).ok()
        };
        let cofactors = (0..orders).map(cofactor).collect();
        Some(Output { position, covers: covers(value, care, &support), cofactors, support })
    };
    let free: Vec<Output> = free.par_iter().filter_map(choices).collect();
    let cofactored = (0..orders).map(|order| cofactored(network, &free, order));
    factored(network, &free, seed).into_iter().chain(cofactored).collect()
}

/// The ways to complete one output.
struct Output {
    position: usize,
    /// Of the output and of its complement.
    covers: Option<[Cover; 2]>,
    /// For each order, as a network of the inputs in `support`.
    cofactors: Vec<Option<Network>>,
    support: Vec<usize>,
}

/// Completions from covers of the outputs, from covers of their complements, and from the smaller
/// of the two for each.
fn factored(network: &Network, free: &[Output], seed: u64) -> Vec<Network> {
    let covered = Vec::from_iter(free.iter().filter_map(|it| Some((it, it.covers.as_ref()?))));
    let size = |cover: &Cover| cover.iter().map(|cube| cube.literals().len()).sum::<usize>();
    let smaller = Vec::from_iter(covered.iter().map(|(_, [on, off])| size(off) < size(on)));
    let mut phases = Vec::new();
    for inverted in [smaller, vec![false; covered.len()], vec![true; covered.len()]] {
        phases.extend((!inverted.is_empty() && !phases.contains(&inverted)).then_some(inverted));
    }
    let completion = |inverted: &Vec<bool>| {
        let chosen = covered.iter().zip(inverted).map(|((_, it), &at)| it[usize::from(at)].clone());
        let (inputs, rng) = (network.inputs(), &mut Rng::new(seed));
        let factored = from_covers(inputs.len(), &Vec::from_iter(chosen), rng);
        let (mut completion, mut outputs) = (network.clone(), network.outputs().to_vec());
        let sums = completion.append(&factored, inputs).into_iter().zip(inverted);
        for ((output, _), (sum, &is_inverted)) in covered.iter().zip(sums) {
            outputs[output.position] = sum ^ is_inverted;
        }
        completion.set_outputs(outputs);
        completion.cleaned()
    };
    phases.par_iter().map(completion).collect()
}

fn cofactored(network: &Network, free: &[Output], order: usize) -> Network {
    let (mut completion, mut outputs) = (network.clone(), network.outputs().to_vec());
    for output in free {
        if let Some(cofactor) = &output.cofactors[order] {
            let inputs = Vec::from_iter(output.support.iter().map(|&input| network.input(input)));
            outputs[output.position] = completion.append(cofactor, &inputs)[0];
        }
    }
    completion.set_outputs(outputs);
    completion.cleaned()
}

/// A cover of `value` and one of its complement, whose variables are the inputs in `support`.
fn covers(value: &Function, care: &Function, support: &[usize]) -> Option<[Cover; 2]> {
    let (on, off) = ((value & care).ok()?, (&!value & care).ok()?);
    let between = |lower: &Function, excluded: &Function| {
        let cover = irredundant_cover(lower, &!excluded, MOST_CUBES).ok()??;
        Some(Vec::from_iter(cover.iter().map(|cube| cube.renamed(support))))
    };
    Some([between(&on, &off)?, between(&off, &on)?])
}

/// On its way to the care set, a vector changes the variables of least `rank` first.
fn generalised_cofactor(
    mut value: Function,
    mut care: Function,
    rank: impl Fn(&usize) -> u64,
) -> Result<Network, Error> {
    let (manager, mut variables) = (value.manager().clone(), care.support());
    variables.sort_by_key(rank);
    for variable in variables {
        let (low, high) = (value.restrict(variable, false)?, value.restrict(variable, true)?);
        let mirrored = manager.variable(variable)?.ite(&low, &high)?;
        (value, care) = (care.ite(&value, &mirrored)?, care.exists(&[variable])?);
    }
    Ok(manager.diagram(&[value])?.to_network())
}
