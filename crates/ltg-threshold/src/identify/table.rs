//! The table of all threshold functions of up to six inputs.

use std::cmp::Reverse;
use std::sync::OnceLock;

use logic_core::exhaustive_word;
use logic_opt::mapping::{MOST_PINS, Partial};
use rustc_hash::FxHashSet;

use crate::ThresholdGate;

/// The largest weight in the least gate of any function of up to 0, 1, ... 6 inputs.
const LARGEST_WEIGHTS: [i32; MOST_PINS + 1] = [0, 1, 1, 2, 3, 5, 9];

/// The NP classes of threshold functions of `inputs` inputs, lightest gate first. Each is
/// represented by its positive function with falling weights.
pub(crate) fn classes(inputs: usize) -> &'static [(u64, ThresholdGate)] {
    static CLASSES: [OnceLock<Vec<(u64, ThresholdGate)>>; MOST_PINS + 1] =
        [const { OnceLock::new() }; MOST_PINS + 1];
    CLASSES[inputs].get_or_init(|| list_classes(inputs))
}

/// The lightest gate that `function` admits. If it leaves rows free, one may be missed.
pub(crate) fn find(function: Partial) -> Option<ThresholdGate> {
    let Partial { inputs, on, off } = function;
    // For each input: the magnitude of its Chow parameter, its index, and whether it is negative.
    let mut ranks = [(0, 0, false); MOST_PINS];
    for (input, rank) in ranks[..inputs].iter_mut().enumerate() {
        let (high, distance) = (exhaustive_word(input, 0), 1 << input);
        let (rises, falls) =
            ((off & !high) << distance & on != 0, (on & !high) << distance & off != 0);
        if rises && falls {
            return None;
        }
        let chow = ((on & high | off & !high).count_ones() as i32)
            - (on & !high | off & high).count_ones() as i32;
        *rank = (chow.abs(), input, falls || !rises && chow < 0);
    }
    ranks[..inputs].sort_by_key(|&(strength, input, _)| (Reverse(strength), input));
    let ranks = &ranks[..inputs];
    let source = |row: usize| {
        (0..inputs)
            .fold(0, |source, k| source | (row >> k & 1 ^ usize::from(ranks[k].2)) << ranks[k].1)
    };
    let mut sorted = Partial { inputs, on: 0, off: 0 };
    for (row, source) in (0..1 << inputs).map(|row| (row, source(row))) {
        sorted.on |= (on >> source & 1) << row;
        sorted.off |= (off >> source & 1) << row;
    }

    let (_, class) = classes(inputs).iter().find(|&&(table, _)| sorted.admits(table))?;
    let mut gate = class.clone();
    for (&(_, input, _), &weight) in ranks.iter().zip(&class.weights) {
        gate.weights[input] = weight;
    }
    for &(_, input, _) in ranks.iter().filter(|&&(.., is_negative)| is_negative) {
        gate.complement_input(input);
    }
    Some(gate)
}

/// The truth table of a gate of at most six inputs.
pub(crate) fn of_gate(gate: &ThresholdGate) -> u64 {
    (0..1 << gate.weights.len()).fold(0, |table, row| table | u64::from(gate.value(row)) << row)
}

fn list_classes(inputs: usize) -> Vec<(u64, ThresholdGate)> {
    let mut vectors = vec![Vec::new()];
    for _ in 0..inputs {
        let longer = |start: &Vec<i32>| {
            let most = start.last().copied().unwrap_or(LARGEST_WEIGHTS[inputs]);
            (0..=most).map(|weight| [&start[..], &[weight]].concat()).collect::<Vec<_>>()
        };
        vectors = vectors.iter().flat_map(longer).collect();
    }
    vectors.sort_by_key(|weights| weights.iter().sum::<i32>());
    let (mut classes, mut seen) = (Vec::new(), FxHashSet::default());
    for weights in vectors {
        let mut gate = ThresholdGate { weights, threshold: 0 };
        let mut rows_by_sum = [0u64; 64];
        (0..1 << inputs).for_each(|row| rows_by_sum[gate.sum(row) as usize] |= 1 << row);
        let mut table = Partial::rows(inputs);
        for rows in &rows_by_sum[..gate.weights.iter().sum::<i32>() as usize + 2] {
            classes.extend(seen.insert(table).then(|| (table, gate.clone())));
            table &= !rows;
            gate.threshold += 1;
        }
    }
    classes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_classes_of_each_size_are_the_known_ones() {
        let uses_all = |class: &&(u64, ThresholdGate)| !class.1.weights.contains(&0);
        let counts =
            [0, 1, 2, 3, 4, 5, 6].map(|inputs| classes(inputs).iter().filter(uses_all).count());
        assert_eq!(counts[1..], [1, 2, 5, 17, 92, 994]);
    }

    #[test]
    fn six_inputs_have_15028134_threshold_functions() {
        // A class stands for each order of its weights and each sign of those that are not 0.
        let factorial = |count: usize| (1..=count).product::<usize>();
        let members = |(_, gate): &(u64, ThresholdGate)| {
            let alike = gate.weights.chunk_by(|a, b| a == b).map(|run| factorial(run.len()));
            let used = gate.weights.iter().filter(|&&weight| weight != 0).count();
            (factorial(6) / alike.product::<usize>()) << used
        };
        assert_eq!(classes(6).iter().map(members).sum::<usize>(), 15_028_134);
    }
}
