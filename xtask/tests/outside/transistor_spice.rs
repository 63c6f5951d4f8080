//! ngspice, on our own test benches, finds the delay and the energy that we report.

use std::path::Path;
use std::process::Command;

use xtask::judge;
use xtask::lab::{root, stdout_of};

use crate::LAB;

fn agrees(target: impl AsRef<Path>, circuit: &str, options: &str) {
    let run = LAB.map(circuit, target.as_ref(), options, &["cir"]).unwrap();
    let log = stdout_of(Command::new("ngspice").arg("-b").arg(run.file("cir"))).unwrap();
    assert!(log.contains("PASS") && log.contains("as simulated by nanosyn"), "{log}");
    for key in ["delay_ps", "energy_fj"] {
        let theirs = judge::number_after(&format!("{key}: "), &log).unwrap();
        let ours = run.json["physical"][key].as_f64().unwrap();
        assert!((ours / theirs - 1.0).abs() < 0.1, "{circuit} {key}: {ours} against {theirs}");
    }
}

#[test]
fn ambipolar_agrees() {
    agrees("ambipolar", "adder:1", "");
    agrees("ambipolar", "majority:3", "--method paper --set on_ohm=40e3 --set switching=0.25");
}

#[test]
fn both_kinds_of_cmos_agree() {
    agrees("cmos", "adder:2", "--method paper");
    agrees("static-cmos", "adder:2", "");
}

#[test]
fn both_kinds_of_finfet_agree() {
    agrees("finfet", "adder:2", "");
    agrees("finfet-cg", "majority:3", "");
}

#[test]
fn a_users_own_transistor_agrees() {
    agrees(root().join("examples/rfet.toml"), "adder:2", "");
}

#[test]
fn an_adder_with_shared_transistors_agrees() {
    agrees(root().join("fixtures/cells/mirror_adder.toml"), "adder:3", "");
}
