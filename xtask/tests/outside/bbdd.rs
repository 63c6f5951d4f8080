//! Diagrams and transistor netlists, judged by ABC, the switch-level checker and ngspice.

use std::process::Command;

use logic_core::{Circuit, Network, Rng, generate};
use xtask::judge;
use xtask::reference::{self, total};
use xtask::table::bbdd;

use crate::LAB;

#[test]
#[ignore = "a whole suite"]
fn table_one_is_reached_and_every_netlist_is_accepted() {
    let rows = bbdd::measure(&LAB).unwrap();
    for row in &rows {
        let most = if row.text("circuit") == "cordic" { 35.0 } else { row.number("bbdd") };
        assert!(row.number("our_bbdd") <= most, "{row:?}");
    }
    assert!(total(&rows, "our_amb_buffered") <= 5700.0);
    assert!(total(&rows, "our_cmos_buffered") <= 8200.0);
}

#[test]
fn best_beats_the_paper_and_abc_on_arithmetic_and_on_control_logic() {
    let mut rows = reference::rows("bbdd").unwrap();
    rows.retain(|row| ["xor5", "rd53", "misex1"].contains(&row.text("circuit")));
    let rows =
        reference::measure(rows, |row| bbdd::measure_best(&LAB, row, "cmos", "cmos")).unwrap();
    for peer in ["paper_cmos_buffered", "abc_cmos_best"] {
        assert_eq!(reference::losses(&rows, "best_cmos", peer), [""; 0]);
    }
    bbdd::judged(&LAB, "hdl-benchmarks/lgsynth91/blif/C1908.blif", "--target ambipolar --effort 0")
        .unwrap();
}

#[test]
#[ignore = "a whole suite"]
fn best_loses_no_row_of_table_one() {
    for (target, column, most) in [("ambipolar", "amb", 3700.0), ("cmos", "cmos", 7100.0)] {
        let rows = reference::measure(reference::rows("bbdd").unwrap(), |row| {
            bbdd::measure_best(&LAB, row, target, column)
        })
        .unwrap();
        let [best, published, abc] =
            ["best_@", "paper_@_buffered", "abc_@_best"].map(|name| name.replace('@', column));
        assert!(total(&rows, &best) <= most, "{rows:?}");
        assert_eq!(
            [published, abc].map(|peer| reference::losses(&rows, &best, &peer)).concat(),
            [""; 0]
        );
    }
}

#[test]
fn the_way_a_function_is_written_hardly_matters() {
    let folder = tempfile::tempdir().unwrap();
    let count = (0..11).map(|bit| format!("x[{bit}]")).collect::<Vec<_>>().join(" + ");
    let majority = format!("module m(input [10:0] x, output y); assign y = {count} > 5; endmodule");
    let adder = "module m(input [5:0] a, b, output [6:0] s); assign s = a + b; endmodule";
    for (circuit, verilog, most) in
        [(generate::majority(11), &*majority, 90.0), (generate::adder(6), adder, 80.0)]
    {
        let path = |ending: &str| {
            folder.path().join(format!("{}.{ending}", circuit.name())).display().to_string()
        };
        std::fs::write(path("v"), verilog).unwrap();
        std::fs::write(path("blif"), logic_io::write_blif(&shuffled(&circuit)).bytes).unwrap();
        xtask::lab::stdout_of(LAB.nanosyn().args(["convert", &path("blif"), "-o", &path("pla")]))
            .unwrap();
        for source in [path("v"), path("pla")] {
            let run = LAB.run("map", &source, "--target ambipolar", &[]).unwrap().proved().unwrap();
            assert!(run.figure("cost").unwrap() <= most, "{}", run.json);
        }
    }
}

fn shuffled(circuit: &Circuit) -> Circuit {
    let mut network = Network::with_inputs(circuit.inputs().len());
    let mut inputs = network.inputs().to_vec();
    Rng::new(7).shuffle(&mut inputs);
    let outputs = network.append(circuit.network(), &inputs);
    network.set_outputs(outputs);
    circuit.with_network(network)
}

#[test]
fn every_kind_of_diagram_gives_accepted_netlists() {
    for target in ["ambipolar", "cmos"] {
        for diagram in ["bbdd", "weak-bbdd", "bdd"] {
            let options = format!("--target {target} --method paper --set diagram={diagram}");
            bbdd::judged(&LAB, "hdl-benchmarks/lgsynth91/pla/misex1.pla", &options).unwrap();
        }
    }
}

#[test]
fn the_epfl_adder_reaches_three_nodes_a_bit() {
    let run = LAB.run("diagram", "epfl/arithmetic/adder.aig", "", &[]).unwrap();
    assert_eq!(run.json["nodes"], 384);
}

#[test]
fn a_small_adder_works_in_ngspice() {
    for target in ["ambipolar", "cmos"] {
        let run = LAB.run("map", "adder:2", &format!("--target {target} --method paper"), &["cir"]);
        judge::bench_passes(&run.as_ref().unwrap().file("cir")).unwrap();
    }
}

#[test]
fn a_multiplier_stops_the_paper_method_within_two_gigabytes() {
    let mut limited = Command::new("prlimit");
    limited.arg("--as=2000000000").arg(LAB.nanosyn().get_program());
    limited.args(["map", "--target", "ambipolar", "--method", "paper"]);
    let output =
        limited.arg(LAB.file("hdl-benchmarks/lgsynth91/blif/C6288.blif")).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(3), "{message}");
    assert!(message.contains("of output `") && message.contains("budget.nodes"), "{message}");
}
