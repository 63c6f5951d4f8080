//! Circuits with don't cares, held against their truth tables.

use flows::{Error, Options, Target};
use logic_core::{Circuit, Network, generate};
use logic_proof::{Params, Verdict};

fn target(name: &str) -> Target {
    Target::built_in(name).expect("a built-in")
}

fn agrees(logic: &Network, circuit: &Circuit) -> bool {
    let [ours, wanted, cares] =
        [logic, circuit.network(), circuit.care().expect("some")].map(Network::truth_tables);
    (0..ours.len()).all(|at| &ours[at] & &cares[at] == &wanted[at] & &cares[at])
}

fn decoder() -> Circuit {
    let options = logic_io::ReadOptions::default().with_uses_dont_cares(true);
    logic_io::read(include_bytes!("../../../../fixtures/designs/seg7.pla"), &options)
        .expect("sound")
        .circuit
}

#[test]
fn a_decoder_gains_on_every_style() {
    let (decoder, quick) = (decoder(), Options::default().with_effort(0));
    for name in ["finfet", "ambipolar", "pass-gate", "threshold", "set"] {
        let free = flows::map(&decoder, &target(name), &quick).unwrap();
        let fixed = flows::map(&decoder.clone().without_care(), &target(name), &quick).unwrap();
        assert!(agrees(free.logic.network(), &decoder) && free.summary.dont_cares, "{name}");
        assert!(free.summary.cost < fixed.summary.cost, "{name}");
    }
}

#[test]
fn annealing_keeps_to_the_care_set_whether_it_samples_or_not() {
    for (inputs, gates) in [(5, 14), (12, 18)] {
        let care = generate::random(inputs, 6, 3, 2).network().clone();
        let circuit = generate::random(inputs, gates, 3, 1).with_care(care);
        let outcome = flows::map(&circuit, &target("threshold"), &Options::default()).unwrap();
        assert!(agrees(outcome.logic.network(), &circuit));
    }
}

#[test]
fn a_change_on_one_vector_is_refused_only_if_that_matters() {
    let (decoder, finfet) = (decoder(), target("finfet"));
    for row in 0..16 {
        let mut network = decoder.network().clone();
        let literals =
            Vec::from_iter((0..4).map(|at| network.input(at) ^ (row >> (3 - at) & 1 == 0)));
        let (minterm, mut outputs) = (network.and_all(literals), network.outputs().to_vec());
        outputs[row % 7] = network.xor(outputs[row % 7], minterm);
        network.set_outputs(outputs);
        let changed = decoder.with_network(network);
        for [first, second] in [[&decoder, &changed], [&changed, &decoder]] {
            let verdict = flows::verify(first, second, &Params::default()).unwrap().verdict;
            assert_eq!(verdict == Verdict::Proved, row >= 10);
        }
        if (9..=10).contains(&row) {
            let built = flows::map(&changed, &finfet, &Options::default().with_effort(0)).unwrap();
            let checked = flows::check(built.implementation, &decoder, &finfet);
            assert_eq!(matches!(checked, Err(Error::Wrong { .. })), row == 9);
        }
    }
}
