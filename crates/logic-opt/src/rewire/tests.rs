//! Rewiring and its SAT solver, held against truth tables.

use logic_core::{NodeId, generate};

use super::justify::{Answer, Solver};
use super::xag::Xag;
use super::*;

#[test]
fn the_solver_agrees_with_truth_tables() {
    let (mut solver, mut answers) = (Solver::default(), [0; 2]);
    for seed in 0..300 {
        let mut network = generate::random(7, 60, 3, seed).network().cleaned();
        let (mut xag, goals) = (Xag::new(&network, 2), network.outputs().to_vec());
        let all = network.and_all(goals.clone());
        network.set_outputs(vec![all]);
        let table = &network.truth_tables()[0];
        let mut vectors = (0..128).filter(|&vector| !table.value(vector));
        match solver.solve(&mut xag, &goals, 1000) {
            Answer::Unsat => {
                assert_eq!(vectors.count(), 128, "seed {seed}");
                answers[0] += 1;
            }
            Answer::Sat(values) => {
                let has = |vector: usize, (input, value): (NodeId, bool)| {
                    (vector >> (input.index() - 1) & 1 == 1) == value
                };
                assert!(!vectors.any(|it| values.iter().all(|&pair| has(it, pair))), "seed {seed}");
                answers[1] += 1;
            }
            Answer::Unknown => panic!("seed {seed} is undecided"),
        }
    }
    assert!(answers.iter().all(|&count| count > 20), "{answers:?}");
}

#[test]
fn hot_runs_keep_the_function_under_each_kind_of_check() {
    for (seed, inputs) in [5, 12, 17].into_iter().cycle().take(18).enumerate() {
        let network = generate::random(inputs, 90, 5, seed as u64).network().cleaned();
        let rng = &mut Rng::new(seed as u64);
        let vectors =
            if inputs == 5 { Table::<2>::exhaustive(5) } else { Table::random(inputs, rng) };
        let mut run = Run::new(&network, &vectors, 1 + seed as u32 / 6, rng);
        let (last, record) = run.anneal(Schedule::new(3_000_000, 2.0, 1.0), rng);
        assert!(last != network || network.gate_count() < 5, "seed {seed} never moved");
        for found in record.into_iter().chain([last]) {
            assert_eq!(found.truth_tables(), network.truth_tables(), "seed {seed}");
        }
    }
}

#[test]
fn a_full_adder_takes_its_least_cost_whatever_an_xor_costs() {
    let mut adder = Network::with_inputs(3);
    let inputs = adder.inputs().to_vec();
    let tables = [0x96, 0xe8].map(|bits| logic_core::TruthTable::from_blocks(3, &[bits]));
    let outputs = tables.iter().map(|table| adder.table(table, &inputs)).collect();
    adder.set_outputs(outputs);
    // Five gates of two inputs are the least, and seven if all are ANDs.
    for (xor_cost, least) in [(1, 5), (3, 7)] {
        let params = OptimiseParams::default().with_xor_cost(xor_cost);
        let found = rewire(&[&adder], &params).1.network;
        assert_eq!(found.truth_tables(), tables);
        assert_eq!(cost(&found, xor_cost), least, "{xor_cost}");
    }
}

/// Each grant of a priority chain is written apart from the others, with its factors in an order of
/// its own. No window of a local pass holds two of them.
#[test]
fn chains_that_were_written_apart_come_to_be_shared() {
    let (size, rng) = (24, &mut Rng::new(1));
    let mut network = Network::with_inputs(size);
    for grant in 0..size {
        let mut factors = Vec::from_iter((0..=grant).map(|it| network.input(it) ^ (it < grant)));
        rng.shuffle(&mut factors);
        let output = network.and_all(factors);
        network.add_output(output);
    }
    let params = OptimiseParams::default();
    let mut runner = Runner {
        start: 0,
        heat: 0.0,
        found: Optimised { network: network.cleaned(), steps: Vec::new() },
    };
    Rewirer { params: &params, effort: 1 }.descend(&mut runner);
    let (found, proof) = (runner.found.network, logic_proof::Params::default());
    assert_eq!(logic_proof::equivalent(&network, &found, &proof), logic_proof::Verdict::Proved);
    assert!(
        network.gate_count() > 8 * size && found.gate_count() < 3 * size,
        "{}",
        found.gate_count()
    );
}
