//! Yields, against the normal distribution.

use logic_core::generate;
use ltg_threshold::{
    Margins, Params, Search, ThresholdGate, ThresholdNetwork, synthesise_for_yield,
};

fn one_gate(weights: &[i32], threshold: i32) -> ThresholdNetwork {
    let mut network = ThresholdNetwork::new(weights.len());
    let gate = ThresholdGate { weights: weights.into(), threshold };
    let net = network.add(gate, (0..weights.len()).collect());
    network.add_output(net);
    network
}

#[test]
fn the_yield_of_a_buffer_is_that_of_the_normal_distribution() {
    // A margin of 1 is one deviation of 0.2 · √(4² + 3²), and Φ(1) is 0.8413.
    let buffer = one_gate(&[4], 3);
    assert!((buffer.yield_bound(0.2) - 0.8413).abs() < 1e-4);
    let (share, samples) = buffer.sampled_yield(0.2, 0);
    assert!((share - 0.8413).abs() < 0.004 && samples == 100_000, "{share}");
    // A sum at the threshold is wrong half of the time, unless both are 0.
    assert!((one_gate(&[1, 1], 2).sampled_yield(0.01, 0).0 - 0.5).abs() < 0.006);
    assert_eq!(one_gate(&[-1, -1], 0).sampled_yield(0.1, 0).0, 1.0);
}

#[test]
fn a_yield_is_reached_within_the_limits_on_gates() {
    let wide = Margins { on: 1000, off: 1 };
    let limits = [
        Params::default().with_max_fanin(2).with_margins(wide),
        Params::default().with_max_fanin(3),
        Params::default().with_max_weight(Some(1)),
    ];
    for (seed, params) in (0..4).zip(limits.iter().cycle()) {
        let (circuit, quick) = (generate::random(5, 20, 3, seed), Search::default().with_effort(0));
        for (network, _) in synthesise_for_yield(&circuit, params, &quick, (0.1, 0.999)) {
            assert_eq!(network.to_network().truth_tables(), circuit.network().truth_tables());
            assert!(network.nodes().iter().all(|node| params.broken_rule(&node.gate).is_none()));
            assert!(network.yield_bound(0.1) >= 0.999 && network.sampled_yield(0.1, 0).0 > 0.9985);
        }
    }
}
