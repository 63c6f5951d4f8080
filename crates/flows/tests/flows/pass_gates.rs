//! The pass-gate flow, and its proof on a sneak path.

use flows::{Export, Method, Options, Outcome, Proof};
use logic_core::{Circuit, Literal, Network};
use logic_proof::{Params, Verdict};
use techlib::{Connective, Operand, PassGate, PassNetwork, Target};

fn map(circuit: &Circuit, target: &Target, method: Method) -> Outcome {
    let mut options = Options::default();
    options.method = method;
    flows::map(circuit, target, &options).unwrap()
}

#[test]
fn a_sneak_path_fails_the_proof() {
    // f = a and g = a·c + b, with g fed from f. Through the gate c, b raises f.
    let mut network = PassNetwork::new(3);
    let (f, g) = (network.add_net(), network.add_net());
    for (from, to, input) in [(PassNetwork::ROOT, f, 0), (PassNetwork::ROOT, g, 1), (f, g, 2)] {
        let operands = [Operand::Input(Literal::new(input, true)), Operand::Constant(true)];
        network.add(PassGate { from, to, op: Connective::And, operands });
    }
    network.add_output(f);
    let mut intended = Network::with_inputs(3);
    intended.add_output(intended.input(0));

    let found = logic_proof::extract_switches(&network.switch_graph(), &Params::default());
    let Verdict::Refuted(example) =
        logic_proof::equivalent(&intended, &found.network, &Params::default())
    else {
        panic!("the sneak path was missed");
    };
    assert_eq!(example.inputs, [false, true, true]);
}

#[test]
fn leakage_through_many_open_gates_gets_a_warning() {
    let wide = (0..80).map(|k| format!("x{k}")).collect::<Vec<_>>().join(" + ");
    let circuit = logic_core::parse_expression(&wide).unwrap();
    let warnings = |ramp| {
        let target = Target::built_in("graphene").unwrap().with_setting("ramp_ps", ramp).unwrap();
        map(&circuit, &target, Method::Paper).summary.warnings
    };
    assert!(warnings("10").is_empty());
    assert!(warnings("1000")[0].contains("leakage"));
}

#[test]
fn the_json_renames_a_port_that_looks_like_a_complement() {
    let network = logic_core::parse_expression("a & !b").unwrap().network().clone();
    let circuit = Circuit::new("odd", vec!["a".into(), "!a".into()], vec!["y".into()], network);
    let outcome = map(&circuit, &Target::built_in("pass-gate").unwrap(), Method::Paper);
    let written = outcome.export(Export::Json).unwrap();
    assert_eq!((outcome.summary.proof, written.warnings.len()), (Proof::Proved, 1));
    insta::assert_snapshot!(String::from_utf8(written.bytes).unwrap());
}
