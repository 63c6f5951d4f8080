//! The optimiser against truth tables and proofs.

use logic_core::{Network, Node, TruthTable, generate};
use logic_opt::{OptimiseParams, Origin, collapse, optimise, restarts};
use logic_proof::{Verdict, equivalent_via};

fn params(effort: u32, xor_cost: u32, keep_depth: bool) -> OptimiseParams {
    let mut params = OptimiseParams::default();
    (params.effort, params.xor_cost, params.keep_depth) = (effort, xor_cost, keep_depth);
    params
}

fn xors(network: &Network) -> usize {
    network.nodes().iter().filter(|node| matches!(node, Node::Xor(..))).count()
}

fn cost(network: &Network, xor_cost: u32) -> usize {
    network.gate_count() - xors(network) + xors(network) * xor_cost as usize
}

#[test]
fn random_circuits_keep_their_function_and_do_not_grow() {
    for seed in 0..240 {
        let size = seed as usize;
        let circuit = generate::random(2 + size % 12, 5 + size, 1 + size % 9, seed);
        let given = circuit.network().cleaned();
        let params = params(u32::from(seed % 7 == 0), seed as u32 % 5, seed % 11 < 4);
        let found = optimise(&given, &params).network;
        assert_eq!(found.truth_tables(), given.truth_tables(), "seed {seed}");
        assert!(cost(&found, params.xor_cost) <= cost(&given, params.xor_cost), "seed {seed}");
        assert!(!params.keep_depth || found.depth() <= given.depth(), "seed {seed}");
    }
}

#[test]
fn generated_circuits_are_proved_through_the_steps() {
    let circuits = [
        generate::adder(80),
        generate::multiplier(10),
        generate::comparator(70),
        generate::majority(41),
    ];
    for circuit in circuits {
        let found = optimise(circuit.network(), &params(0, 3, false));
        let budget = logic_proof::Params::default();
        let steps: Vec<_> = found.steps.iter().collect();
        let verdict = equivalent_via(circuit.network(), &found.network, &steps, &budget);
        assert_eq!(verdict, Verdict::Proved);
    }
}

#[test]
fn a_full_adder_in_two_levels_finds_its_least_size() {
    let sum = "a&!b&!c | !a&b&!c | !a&!b&c | a&b&c";
    let mut adder = logic_core::parse_expression(sum).expect("a formula").network().clone();
    let [a, b, c] = [0, 1, 2].map(|index| adder.input(index));
    let pairs = [(a, b), (a, c), (b, c)].map(|(x, y)| adder.and(x, y));
    let carry = adder.or_all(pairs);
    adder.add_output(carry);
    assert_eq!(optimise(&adder, &params(1, 1, false)).network.gate_count(), 5);
    assert_eq!(cost(&optimise(&adder, &params(1, 3, false)).network, 3), 7);
}

#[test]
fn parity_keeps_its_xor_gates() {
    let found = optimise(generate::parity(32).network(), &OptimiseParams::default()).network;
    assert_eq!((found.gate_count(), xors(&found)), (31, 31));
}

#[test]
fn a_long_chain_is_balanced() {
    let mut chain = Network::with_inputs(1 << 14);
    let inputs = chain.inputs().to_vec();
    let all = inputs.into_iter().reduce(|all, input| chain.and(all, input));
    chain.set_outputs(all.into_iter().collect());
    assert_eq!(optimise(&chain, &params(0, 3, true)).network.depth(), 14);
}

fn all_restarts(network: &Network, rows: Option<&[logic_core::Row]>) -> Vec<(Origin, Network)> {
    restarts(network, rows, &OptimiseParams::default(), |origin, found| (origin, found.clone()))
}

#[test]
fn networks_without_gates_are_left_alone() {
    let mut wires = Network::with_inputs(2);
    wires.set_outputs(vec![!wires.input(1), logic_core::Signal::TRUE, wires.input(1)]);
    for network in [Network::new(), wires] {
        assert_eq!(optimise(&network, &OptimiseParams::default()).network, network);
        for (_, restart) in all_restarts(&network, None) {
            assert_eq!(restart.truth_tables(), network.truth_tables());
        }
    }
}

#[test]
fn restarts_keep_the_function() {
    for seed in 0..20 {
        let circuit = generate::random(6, 60, 3, seed);
        let rows = collapse(circuit.network(), &logic_opt::Limits::default()).expect("it is small");
        let rows = (seed % 2 == 0).then_some(&rows[..]);
        let found = all_restarts(circuit.network(), rows);
        assert!(found.len() >= 3);
        assert!(
            found.iter().all(|(_, other)| other.truth_tables() == circuit.network().truth_tables())
        );
    }
}

#[test]
fn a_flat_symmetric_function_gets_a_counter_whatever_its_phases() {
    let mut flat = Network::with_inputs(10);
    let mut inputs = flat.inputs().to_vec();
    inputs[2] = !inputs[2];
    let majority = flat.table(&TruthTable::majority(9), &inputs);
    let gated = flat.and(majority, inputs[9]);
    flat.add_output(gated);

    let found = all_restarts(&flat, None);
    let (_, counted) = found.iter().find(|(origin, _)| *origin == Origin::Counters).unwrap();
    assert_eq!(counted.truth_tables(), flat.truth_tables());
    assert!(counted.gate_count() < 50, "{}", counted.gate_count());

    let parity = all_restarts(generate::parity(9).network(), None);
    assert!(parity.iter().all(|(origin, _)| *origin != Origin::Counters));
}
