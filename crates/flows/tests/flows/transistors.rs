//! The transistor flow on seeded random circuits, and its proof on damaged netlists.

use flows::{Export, Implementation, Method, Options, Outcome, Proof};
use logic_core::{Circuit, Rng, generate};
use logic_proof::{Params, Verdict};
use techlib::{Net, Target, TransistorNetlist};

fn paper(circuit: &Circuit, target: &Target) -> Outcome {
    let mut options = Options::default();
    options.method = Method::Paper;
    flows::map(circuit, target, &options).unwrap()
}

fn targets() -> [Target; 2] {
    ["ambipolar", "cmos"].map(|name| Target::built_in(name).unwrap())
}

fn netlist(outcome: &Outcome) -> &TransistorNetlist {
    let Implementation::Transistors(netlist) = &outcome.implementation else {
        panic!("another style")
    };
    netlist
}

fn passes_the_proof(netlist: &TransistorNetlist, circuit: &Circuit) -> bool {
    logic_proof::extract_transistors(netlist, &Params::default()).is_ok_and(|found| {
        let verdict =
            logic_proof::equivalent(circuit.network(), &found.network, &Params::default());
        matches!(verdict, Verdict::Proved)
    })
}

#[test]
fn random_circuits_keep_their_truth_tables_on_every_diagram() {
    for seed in 0..40 {
        let circuit = generate::random(seed as usize % 8, 40, seed as usize % 5, seed);
        for (target, diagram) in
            targets().iter().flat_map(|t| ["bbdd", "weak-bbdd", "bdd"].map(|d| (t, d)))
        {
            let target = target.with_setting("diagram", diagram).unwrap();
            let outcome = paper(
                &circuit,
                &target.with_setting("max_series", &(seed % 4).to_string()).unwrap(),
            );
            assert_eq!(outcome.summary.proof, Proof::Proved);
            assert_eq!(outcome.logic.network().truth_tables(), circuit.network().truth_tables());
            assert_eq!(outcome.summary.cost, netlist(&outcome).transistors().len() as f64);
        }
    }
}

#[test]
fn dropping_the_series_limit_gives_the_unbuffered_count() {
    for target in targets() {
        let circuit = generate::majority(11);
        let buffered = paper(&circuit, &target).summary;
        let bare = paper(&circuit, &target.with_setting("max_series", "0").unwrap()).summary;
        assert_eq!(buffered.details["unbuffered"], bare.cost);
        assert!(bare.cost < buffered.cost);
    }
}

#[test]
fn a_netlist_with_any_one_device_removed_fails_the_proof() {
    for target in targets() {
        let circuit = generate::adder(3);
        let outcome = paper(&circuit, &target);
        let whole = netlist(&outcome);
        assert!(passes_the_proof(whole, &circuit));
        for removed in 0..whole.transistors().len() {
            let mut devices = whole.transistors().to_vec();
            devices.remove(removed);
            assert!(!passes_the_proof(&whole.with_transistors(devices), &circuit), "{removed}");
        }
    }
}

#[test]
fn a_netlist_with_any_one_gate_miswired_fails_the_proof() {
    let mut rng = Rng::new(1);
    for target in targets() {
        let circuit = generate::adder(3);
        let outcome = paper(&circuit, &target);
        let whole = netlist(&outcome);
        for miswired in 0..whole.transistors().len() {
            let mut devices = whole.transistors().to_vec();
            let gates = &mut devices[miswired].gates;
            let others: Vec<Net> =
                (0..6).map(|k| whole.input(k)).filter(|n| !gates.contains(n)).collect();
            let (old, new) = (gates[0], others[rng.below(others.len())]);
            *gates = gates.map(|gate| if gate == old { new } else { gate });
            assert!(!passes_the_proof(&whole.with_transistors(devices), &circuit), "{miswired}");
        }
    }
}

#[test]
fn the_json_lists_every_device() {
    let circuit = generate::parity(2);
    let outcome = paper(&circuit, &targets()[0]);
    assert!(passes_the_proof(netlist(&outcome), &circuit));
    insta::assert_snapshot!(
        String::from_utf8(outcome.export(Export::Json).unwrap().bytes).unwrap()
    );
}
