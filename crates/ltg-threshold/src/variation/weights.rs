//! The weights that trade size against the chance of failure, for one gate and for a network.
//!
//! Scaling all weights changes nothing under relative variation. It only makes room for a threshold
//! between the sums, and for ratios that suit the rows which vary most.

use std::collections::BTreeMap;

use logic_opt::mapping::MOST_PINS;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{Params, ThresholdGate, ThresholdNetwork};

/// The weights of a gate grow to at most so many times their least sum.
const GROWTH: i32 = 6;
/// The share of the allowed failures that synthesis may use. The rest keeps a sampled yield, which
/// scatters, above the wanted one.
const FAILURES_USED: f64 = 0.8;

/// A gate with a bound on its chance of failure.
pub(super) type Variant = (ThresholdGate, f64);

/// `network` with the lightest weights found whose [yield](ThresholdNetwork::yield_bound) is at least
/// `min_yield`, or else with the safest.
pub fn reweigh(
    network: &ThresholdNetwork,
    params: &Params,
    (variation, min_yield): (f64, f64),
) -> ThresholdNetwork {
    let mut users = FxHashMap::<&ThresholdGate, Vec<usize>>::default();
    for (place, node) in network.nodes().iter().enumerate() {
        users.entry(&node.gate).or_default().push(place);
    }
    let each = |(gate, users)| (variants(gate, params, variation), users);
    let kinds: Vec<_> = Vec::from_iter(users).into_par_iter().map(each).collect();

    // Every gate starts at its lightest, and the steps that buy most yield for their weight come first.
    let mut chosen: Vec<Option<&Variant>> = vec![None; network.nodes().len()];
    let mut steps = Vec::new();
    for (variants, users) in &kinds {
        for &user in users {
            chosen[user] = variants.first();
            steps.extend(
                variants.windows(2).map(|pair| (merit(&pair[0], &pair[1]), user, &pair[1])),
            );
        }
    }
    steps.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let mut total: f64 = chosen.iter().flatten().map(|it| loss(it.1)).sum();
    for (_, user, variant) in steps {
        if total <= allowed_loss(min_yield) {
            break;
        }
        total += loss(variant.1) - chosen[user].replace(variant).map_or(0.0, |old| loss(old.1));
    }

    let mut result = ThresholdNetwork::new(network.input_count());
    for (node, variant) in network.nodes().iter().zip(chosen) {
        result.add(variant.map_or(&node.gate, |it| &it.0).clone(), node.fanins.clone());
    }
    network.outputs().iter().for_each(|&net| result.add_output(net));
    result
}

/// What a chance of failure takes off the logarithm of the yield. It stays finite.
fn loss(failure: f64) -> f64 {
    -(-failure.min(0.999_999)).ln_1p()
}

/// The loss that all gates may have together.
pub(super) fn allowed_loss(min_yield: f64) -> f64 {
    FAILURES_USED * -min_yield.ln()
}

fn merit(lighter: &Variant, safer: &Variant) -> f64 {
    (loss(lighter.1) - loss(safer.1)) / f64::from(weight(&safer.0) - weight(&lighter.0))
}

fn weight(gate: &ThresholdGate) -> i32 {
    gate.weights.iter().map(|weight| weight.abs()).sum()
}

/// Gates with the function of `least`, ever heavier and safer, on the lower convex hull of weight and
/// loss. They come from a Pareto local search that starts at the multiples of `least`.
pub(super) fn variants(least: &ThresholdGate, params: &Params, variation: f64) -> Vec<Variant> {
    let mut safest = BTreeMap::<i32, Variant>::new();
    let multiple = |factor| Vec::from_iter(least.weights.iter().map(|weight| weight * factor));
    let mut pending = Vec::from_iter((1..=GROWTH).rev().map(multiple));
    // Wide margins scale all weights, and finer steps would only take longer.
    let step = (params.gap() / 2).max(1);
    while let Some(weights) = pending.pop() {
        logic_core::cancel::checkpoint();
        let Some(found) = with_best_threshold(weights, least, params, variation) else { continue };
        let sum = weight(&found.0);
        if sum > GROWTH * weight(least) || safest.get(&sum).is_some_and(|old| old.1 <= found.1) {
            continue;
        }
        // The rows of a wider gate are too many to try its neighbours.
        for input in (0..least.weights.len()).filter(|_| least.weights.len() <= MOST_PINS) {
            for step in [-step, step] {
                let mut weights = found.0.weights.clone();
                weights[input] += step;
                pending.push(weights);
            }
        }
        safest.insert(sum, found);
    }
    let mut hull: Vec<Variant> = Vec::new();
    for next in safest.into_values() {
        if hull.last().is_none_or(|last| next.1 < last.1) {
            while matches!(&hull[..], [.., a, b] if merit(a, b) <= merit(b, &next)) {
                hull.pop();
            }
            hull.push(next);
        }
    }
    hull
}

/// The safest gate with these `weights` and the function of `like`, if there is one within the limits.
fn with_best_threshold(
    weights: Vec<i32>,
    like: &ThresholdGate,
    params: &Params,
    variation: f64,
) -> Option<Variant> {
    weights.iter().all(|&weight| params.allows(weight)).then_some(())?;
    let mut gate = ThresholdGate { weights, threshold: 0 };
    let sums = |value| {
        let rows = (0..1 << like.weights.len()).filter(move |&row| like.value(row) == value);
        rows.map(|row| gate.sum(row) as i32)
    };
    let least = sums(false).max().map(|sum| sum + i32::from(params.margins.off));
    let most = sums(true).min().map(|sum| sum - i32::from(params.margins.on));
    let (mut low, mut high) = (least.or(most)?, most.or(least)?);
    (low <= high).then_some(())?;
    let mut failure = |threshold| {
        gate.threshold = threshold;
        gate.failure(variation)
    };
    // A threshold of 0 does not vary. Otherwise the chance falls towards the middle of the gap.
    let zero = (low..=high).contains(&0).then(|| (failure(0), 0));
    while low < high {
        let middle = (low + high).div_euclid(2);
        (low, high) =
            if failure(middle) <= failure(middle + 1) { (low, middle) } else { (middle + 1, high) };
    }
    let own = (failure(low), low);
    let (failure, threshold) = zero.filter(|zero| zero.0 < own.0).unwrap_or(own);
    Some((ThresholdGate { threshold, ..gate }, failure))
}
