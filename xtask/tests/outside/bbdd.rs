//! Diagrams and transistor netlists, judged by ABC, the switch-level checker and ngspice.

use std::process::Command;

use xtask::judge;
use xtask::reference::total;
use xtask::table::bbdd;

use crate::LAB;

#[test]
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
fn the_other_diagrams_give_accepted_netlists() {
    for target in ["ambipolar", "cmos"] {
        for diagram in ["weak-bbdd", "bdd"] {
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
