//! The flow of single-electron transistor arrays.

use flows::{Error, Export, Method, Options, Outcome, Proof};
use logic_core::{Circuit, Network, Signal, generate, parse_expression};
use techlib::Target;

fn map(circuit: &Circuit, target: &Target, method: Method) -> Result<Outcome, Error> {
    let mut options = Options::default();
    options.method = method;
    flows::map(circuit, target, &options)
}

fn set() -> Target {
    Target::built_in("set").unwrap()
}

#[test]
fn constants_and_lone_literals_have_arrays() {
    let mut network = Network::with_inputs(3);
    network.set_outputs(vec![Signal::FALSE, Signal::TRUE, network.input(0), !network.input(2)]);
    let names = |names: &str| names.chars().map(String::from).collect();
    let circuit = Circuit::new("plain", names("abc"), names("wxyz"), network);
    for method in [Method::Paper, Method::Best] {
        let outcome = map(&circuit, &set(), method).unwrap();
        assert_eq!(outcome.logic.network().truth_tables(), circuit.network().truth_tables());
        assert_eq!((outcome.summary.depth, outcome.summary.periphery), (3, 4));
        assert!(outcome.summary.cost <= 10.0, "{method}: {}", outcome.summary.cost);
    }
}

#[test]
fn too_many_terms_stop_the_papers_method_alone() {
    let (circuit, target) = (generate::parity(6), set().with_setting("cubes", "31").unwrap());
    let Err(Error::Budget { what, key, .. }) = map(&circuit, &target, Method::Paper) else {
        panic!("the parity of 6 inputs has 32 terms");
    };
    assert_eq!((what, key), (format!("output `{}`", circuit.outputs()[0]), "budget.cubes"));
    assert_eq!(map(&circuit, &target, Method::Best).unwrap().summary.proof, Proof::Proved);
}

#[test]
fn the_json_lists_every_node_and_there_is_no_spice() {
    let outcome = map(&parse_expression("a ^ b").unwrap(), &set(), Method::Paper).unwrap();
    assert_eq!((outcome.summary.proof, outcome.summary.cost), (Proof::Proved, 4.0));
    insta::assert_snapshot!(
        String::from_utf8(outcome.export(Export::Json).unwrap().bytes).unwrap()
    );
    for format in [Export::Spice, Export::SpiceBench] {
        assert!(
            matches!(outcome.export(format), Err(Error::Usage(text)) if text.contains("SPICE"))
        );
    }
}
