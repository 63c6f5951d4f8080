//! The cell flow, judged through the transistors and the files that it gives.

use flows::{Error, Export, Implementation, Method, Options, Outcome, Proof};
use logic_core::{Circuit, Network, Signal, generate};
use logic_io::ReadOptions;
use techlib::{Style, Target};

fn map(circuit: &Circuit, target: &Target, method: Method) -> Result<Outcome, Error> {
    let mut options = Options::default();
    options.method = method;
    flows::map(circuit, target, &options)
}

fn genlib(text: &str) -> Target {
    Target::from_library("mine", logic_io::read_library(text.as_bytes()).unwrap().library).unwrap()
}

/// Holds the BLIF with its library, and the Verilog, to the circuit.
fn check_files(outcome: &Outcome, circuit: &Circuit) {
    let bytes = |format| outcome.export(format).unwrap().bytes;
    let library = logic_io::read_library(&bytes(Export::Genlib)).unwrap().library;
    for (format, library) in [(Export::Blif, Some(library)), (Export::Verilog, None)] {
        let mut options = ReadOptions::default();
        options.library = library;
        let read = logic_io::read(&bytes(format), &options).unwrap().circuit;
        assert_eq!(read.network().truth_tables(), circuit.network().truth_tables());
    }
}

/// Outputs that are a gate, its copy, an input under its own name and another, and a constant.
fn awkward() -> Circuit {
    let mut network = Network::with_inputs(2);
    let (a, b) = (network.input(0), network.input(1));
    let nand = !network.and(a, b);
    network.set_outputs(vec![nand, nand, a, b, Signal::TRUE]);
    let names = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
    Circuit::new("NAND2", names(&["a", "b[0]"]), names(&["g0", "wire", "a", "n2", "one"]), network)
}

#[test]
fn the_transistors_and_the_files_compute_the_circuit_and_ours_never_costs_more() {
    let random = (0..8).map(|seed| generate::random(seed, 16, 1 + seed % 3, seed as u64));
    for (circuit, name) in random.chain([awkward()]).zip(["finfet", "finfet-cg"].iter().cycle()) {
        let target = Target::built_in(name).unwrap();
        let Style::Cells(style) = &target.style else { panic!("another style") };
        let [paper, best] = [Method::Paper, Method::Best].map(|method| {
            let outcome = map(&circuit, &target, method).unwrap();
            let Implementation::Cells(netlist) = &outcome.implementation else {
                panic!("no cells")
            };
            let flat = netlist.to_transistors(&style.library).unwrap();
            let logic = logic_proof::extract_transistors(&flat, &Default::default()).unwrap();
            assert_eq!(logic.network.truth_tables(), circuit.network().truth_tables());
            assert_eq!(outcome.summary.proof, Proof::Proved);
            assert_eq!(outcome.summary.cost, flat.transistors().len() as f64);
            check_files(&outcome, &circuit);
            outcome.summary.cost
        });
        assert!(best <= paper);
    }
}

#[test]
fn copies_pay_for_a_cell_and_names_survive() {
    let outcome = map(&awkward(), &Target::built_in("finfet").unwrap(), Method::Paper).unwrap();
    let summary = &outcome.summary;
    assert_eq!((summary.cost, &*summary.cost_unit), (10.0, "transistors"));
    assert_eq!((summary.delay_ps, summary.power_uw), (Some(11.1), Some(25.5)));
    assert_eq!([&summary.details["low_threshold"], &summary.details["high_threshold"]], [9, 1]);
    let text = |format| String::from_utf8(outcome.export(format).unwrap().bytes).unwrap();
    insta::assert_snapshot!([Export::Blif, Export::Verilog, Export::Json].map(text).join("\n"));
}

#[test]
fn a_genlib_target_has_no_power_no_spice_and_maybe_no_paper_method() {
    let target = genlib("GATE nd=2 0.1 0o=!(x.1*y); PIN y INV 1 9 2 0 3 0 PIN x.1 INV 1 9 1 0 1 0");
    let circuit = generate::parity(2);
    let outcome = map(&circuit, &target, Method::Best).unwrap();
    let summary = &outcome.summary;
    assert_eq!((summary.cost, &*summary.cost_unit, summary.power_uw), (0.4, "area", None));
    assert!(summary.delay_ps.is_some() && outcome.export(Export::Spice).is_err());
    check_files(&outcome, &circuit);
    let refusal = map(&circuit, &target, Method::Paper).unwrap_err().to_string();
    assert!(refusal.contains("NOR2") && !refusal.contains("NAND2"), "{refusal}");
}

#[test]
fn a_library_that_cannot_build_every_function_is_refused() {
    let target = genlib("GATE and 1 Y=a*b; PIN * NONINV 1 9 1 0 1 0");
    let refusal = map(&generate::parity(2), &target, Method::Best).unwrap_err().to_string();
    assert!(refusal.contains("lacks an inverter"), "{refusal}");
}
