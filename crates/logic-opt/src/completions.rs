//! Completions of an incompletely specified function: networks that fix its don't cares.
//!
//! Each output with don't cares gets an irredundant sum of products between its on-set and the
//! complement of its off-set, or one of its complement. Those covers are then factored together.

use bbdd_core::Function;
use logic_core::{Cover, Network, Rng, Signal};
use rayon::prelude::*;

use crate::factor::from_covers;
use crate::{irredundant_cover, sifted_bdds};

/// An output past one of these keeps its logic.
const MOST_NODES: usize = 20_000;
const MOST_CUBES: usize = 3000;
/// The outputs that are tried, times the gates of the network. Each is taken out of the whole.
const MOST_WORK: usize = 20_000_000;

/// Networks that agree with `network` wherever the outputs of `care` are 1: from covers of the
/// outputs, from covers of their complements, and from the smaller of the two for each.
#[doc(alias("dont_cares", "EXDC", "ISF"))]
pub fn completions(network: &Network, care: &Network, seed: u64) -> Vec<Network> {
    let mut both = Network::with_inputs(network.inputs().len());
    let inputs = both.inputs().to_vec();
    let (values, cares) = (both.append(network, &inputs), both.append(care, &inputs));
    let mut free = Vec::from_iter((0..cares.len()).filter(|&it| cares[it] != Signal::TRUE));
    free.truncate(MOST_WORK / both.nodes().len());
    let covered = |&output: &usize| Some((output, covers(&both, [values[output], cares[output]])?));
    let covered: Vec<_> = free.par_iter().filter_map(covered).collect();
    let size = |cover: &Cover| cover.iter().map(|cube| cube.literals().len()).sum::<usize>();
    let smaller = Vec::from_iter(covered.iter().map(|(_, [on, off])| size(off) < size(on)));
    let mut phases = Vec::new();
    for inverted in [smaller, vec![false; covered.len()], vec![true; covered.len()]] {
        phases.extend((!inverted.is_empty() && !phases.contains(&inverted)).then_some(inverted));
    }
    let completion = |inverted: &Vec<bool>| {
        let chosen = covered.iter().zip(inverted).map(|((_, it), &at)| it[usize::from(at)].clone());
        let factored = from_covers(inputs.len(), &Vec::from_iter(chosen), &mut Rng::new(seed));
        let (mut completion, mut outputs) = (both.clone(), values.clone());
        let sums = completion.append(&factored, &inputs).into_iter().zip(inverted);
        covered.iter().zip(sums).for_each(|((output, _), (sum, &at))| outputs[*output] = sum ^ at);
        completion.set_outputs(outputs);
        completion.cleaned()
    };
    phases.par_iter().map(completion).collect()
}

/// A cover of an output and one of its complement, given its value and its care set in `network`.
fn covers(network: &Network, roots: [Signal; 2]) -> Option<[Cover; 2]> {
    let (cone, support) = network.extract(&roots);
    let [value, care] = &sifted_bdds(&cone, MOST_NODES).ok()?[..] else { return None };
    let (on, off) = ((value & care).ok()?, (&!value & care).ok()?);
    let between = |lower: &Function, excluded: &Function| {
        let cover = irredundant_cover(lower, &!excluded, MOST_CUBES).ok()??;
        Some(Vec::from_iter(cover.iter().map(|cube| cube.renamed(&support))))
    };
    Some([between(&on, &off)?, between(&off, &on)?])
}
