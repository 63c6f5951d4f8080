//! What is written, and under which names.

use crate::common::{assert_same, circuit, function};
use logic_core::{Circuit, Network, Signal, generate, parse_expression};
use logic_io::{
    Written, write_aiger, write_aiger_ascii, write_bench, write_blif, write_pla, write_spice,
    write_spice_bench, write_verilog,
};
use techlib::{Electrical, Model, Net, Transistor, TransistorNetlist};

fn shown(written: Written) -> String {
    let warnings = written.warnings.iter().map(|warning| format!("warning: {warning}\n"));
    warnings.collect::<String>() + &String::from_utf8_lossy(&written.bytes)
}

/// Awkward names on outputs that are an input, constants, and twice the complement of `a`.
fn awkward() -> (Circuit, TransistorNetlist) {
    let inputs = ["a", "A", "a[3]", "1GAT(0)", "module", "vdd", "0", "n14", "two\nlines", "a_1"];
    let outputs = ["a", "gnd", "", "y", "y"];
    let mut network = Network::with_inputs(inputs.len());
    let a = network.input(0);
    network.set_outputs(vec![a, Signal::FALSE, Signal::TRUE, !a, !a]);

    let mut netlist = TransistorNetlist::new(inputs.len());
    let stages = [netlist.input(0), netlist.add_net(), netlist.add_net(), netlist.add_net()];
    for pair in stages.windows(2) {
        for (model, source) in [(Model::Pmos, Net::SUPPLY), (Model::Nmos, Net::GROUND)] {
            netlist.add(Transistor { model, drain: pair[1], gates: [pair[0]; 2], source });
        }
    }
    for net in [stages[0], Net::GROUND, Net::SUPPLY, stages[3], stages[3]] {
        netlist.add_output(net);
    }
    let (inputs, outputs) = (inputs.map(String::from).into(), outputs.map(String::from).into());
    (Circuit::new("odd one:1", inputs, outputs, network), netlist)
}

#[test]
fn inner_nets_avoid_the_names_of_ports() {
    let original = parse_expression("n0 & n1 & n_0 ^ n_1 & n__0").unwrap();
    assert_same(&circuit(write_blif(&original).bytes), &original);
}

#[test]
fn ordinary_names_need_no_warning() {
    let adder = generate::adder(2);
    insta::assert_snapshot!(shown(write_blif(&adder)) + &shown(write_verilog(&adder)));
}

#[test]
fn awkward_names_are_escaped_or_replaced() {
    let (original, netlist) = awkward();
    let blif = write_blif(&original);
    assert_eq!(function(&circuit(&blif.bytes)), function(&original));
    let spice = write_spice(&netlist, &original, &Electrical::default(), &Default::default());
    insta::assert_snapshot!([blif, write_verilog(&original), spice].map(shown).join("\n"));
}

#[test]
fn a_bench_carries_its_models_and_its_answers() {
    let mut netlist = TransistorNetlist::new(2);
    let (gates, drain) = ([netlist.input(0), netlist.input(1)], netlist.add_net());
    netlist.add(Transistor { model: Model::PLow, drain, gates, source: Net::SUPPLY });
    netlist.add(Transistor { model: Model::NHigh, drain, gates, source: Net::GROUND });
    netlist.add_output(drain);
    let nand = parse_expression("!(a & b)").unwrap();
    insta::assert_snapshot!(shown(write_spice_bench(
        &netlist,
        &nand,
        &Electrical::default(),
        &Default::default()
    )));
}

#[test]
fn bench_aiger_and_pla_hold_the_same_circuit() {
    let rows =
        circuit(".i 3\n.o 3\n.ilb a 1GAT(0) p|q\n.ob a INPUT low\n1-- 100\n-10 010\n001 010");
    let mut files = String::new();
    let pla = write_pla(&rows).unwrap();
    for written in [write_bench(&rows), write_aiger(&rows), write_aiger_ascii(&rows), pla] {
        assert_eq!(function(&circuit(&written.bytes)), function(&rows));
        for line in shown(written).lines() {
            files += &format!("{}\n", line.as_bytes().escape_ascii());
        }
        files.push('\n');
    }
    insta::assert_snapshot!(files);
}
