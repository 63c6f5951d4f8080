//! Disjoint terms against the paper's figures, and against every vector.

use logic_core::{Cube, Rng, generate};
use ltg_threshold::{Params, ThresholdGate, ThresholdNetwork, cover};

fn gate(weights: &[i32], threshold: i32) -> ThresholdGate {
    ThresholdGate { weights: weights.into(), threshold }
}

fn patterns(terms: &[Cube], inputs: usize) -> String {
    terms.iter().map(|term| term.pattern(inputs)).collect::<Vec<_>>().join(" ")
}

/// How many of `terms` hold `vector`.
fn holding(terms: &[Cube], vector: u64) -> usize {
    let holds = |term: &&Cube| {
        term.literals().iter().all(|each| each.value() == (vector >> each.variable() & 1 == 1))
    };
    terms.iter().filter(holds).count()
}

#[test]
fn figure_seven_has_a_critical_input_and_two_critical_effect_vectors() {
    let gate = gate(&[2, 1, 1], 3);
    assert_eq!(patterns(&gate.critical_effect_vectors(), 3), "11- 1-1");
    assert_eq!((gate.critical_inputs(), gate.single_input_groups()), (vec![0], vec![]));
}

#[test]
fn a_critical_effect_vector_may_pass_the_threshold() {
    let vectors = gate(&[2, 2, 1, 1], 3).critical_effect_vectors();
    assert_eq!(patterns(&vectors, 4), "11-- 1-1- 1--1 -11- -1-1");
}

#[test]
fn figures_eight_and_nine_have_their_onsets_and_offsets() {
    let (eight, nine) = (gate(&[2, 1, 1], 2), gate(&[3, 2, 2, 1], 5));
    assert_eq!(eight.single_input_groups(), [0]);
    assert_eq!(patterns(&eight.terms().onset, 3), "1-- 011");
    assert_eq!(patterns(&eight.terms().offset, 3), "010 00-");
    assert_eq!(patterns(&nine.terms().onset, 4), "11-- 101- 0111");
    assert_eq!(patterns(&nine.terms().offset, 4), "100- 0110 010- 00--");
}

#[test]
fn figure_ten_drops_its_conflicting_terms() {
    let mut network = ThresholdNetwork::new(4);
    let fanins = [([0, 1], 2), ([1, 2], 2), ([2, 3], 1)]
        .map(|(inputs, threshold)| network.add(gate(&[1, 1], threshold), inputs.into()));
    let output = network.add(gate(&[2, 1, 1], 2), fanins.into());
    network.add_output(output);
    assert_eq!(patterns(&network.terms(0, 10).unwrap(), 4), "11-- 011-");
    assert_eq!(network.terms(0, 1), None);
}

#[test]
fn swapping_symmetric_inputs_saves_terms() {
    let mut network = ThresholdNetwork::new(4);
    let product = network.add(gate(&[1, 1, 1], 3), vec![0, 1, 2]);
    let output = network.add(gate(&[1, 1], 1), vec![product, 3]);
    network.add_output(output);
    assert_eq!(network.terms(0, 10).unwrap().len(), 4);
    let swapped = network.with_symmetric_inputs_swapped();
    assert_eq!(patterns(&swapped.terms(0, 10).unwrap(), 4), "---1 1110");
}

#[test]
fn each_vector_lies_in_one_term_of_a_gate() {
    let mut rng = Rng::new(0);
    for inputs in (0..7).cycle().take(300) {
        let weights: Vec<i32> = (0..inputs).map(|_| rng.below(11) as i32 - 5).collect();
        let gate = gate(&weights, rng.below(11) as i32 - 5);
        let (terms, vectors) = (gate.terms(), gate.critical_effect_vectors());
        for vector in 0..1 << inputs {
            let on = usize::from(gate.value(vector));
            assert_eq!(holding(&terms.onset, vector), on, "{gate}");
            assert_eq!(holding(&terms.offset, vector), 1 - on, "{gate}");
            assert_eq!(holding(&vectors, vector).min(1), on, "{gate}");
        }
    }
}

#[test]
fn each_true_vector_lies_in_one_term_of_a_network() {
    for seed in 0..40 {
        let circuit = generate::random(seed % 8, 30, 3, seed as u64);
        let plain = cover(circuit.network(), &Params::default());
        for network in [plain.with_symmetric_inputs_swapped(), plain] {
            for (output, table) in circuit.network().truth_tables().iter().enumerate() {
                let terms = network.terms(output, 1000).unwrap();
                for vector in 0..table.num_bits() {
                    assert_eq!(holding(&terms, vector as u64), usize::from(table.value(vector)));
                }
            }
        }
    }
}
