//! Cells with several outputs, judged by ABC, Yosys, the switch-level checker and ngspice.

use std::path::PathBuf;

use xtask::judge;
use xtask::lab::{root, stdout_of};

use crate::LAB;

fn fixture(name: &str) -> PathBuf {
    root().join("fixtures/cells").join(name)
}

#[test]
fn every_tool_takes_a_netlist_of_mirror_adders() {
    let (folder, target) = (tempfile::tempdir().unwrap(), fixture("mirror_adder.toml"));
    let file = |name: &str| folder.path().join(name);
    let mut check = LAB.nanosyn();
    check.args(["check", "--json", "--target"]).arg(&target);
    check.arg(fixture("mirror_adder.blif")).arg("adder:2");
    for ending in ["blif", "genlib", "v", "sp", "cir"] {
        check.arg("-o").arg(file(&format!("ours.{ending}")));
    }
    stdout_of(&mut check).unwrap();
    let circuit = LAB.reference("adder:2", folder.path()).unwrap();

    let mut checker = judge::checker("check_transistors.py");
    let verdict = stdout_of(checker.arg(file("ours.sp")).arg(&circuit)).unwrap();
    assert!(verdict.starts_with("ok devices=56 "), "{verdict}");
    judge::bench_passes(&file("ours.cir")).unwrap();
    let blif = judge::yosys_to_blif(&file("ours.v"), folder.path()).unwrap();
    judge::equivalent(&circuit, &blif).unwrap();

    // ABC writes the netlist back without the output that nothing reads.
    let script = format!(
        "read_library ours.genlib; read ours.blif; print_stats; write_blif abc.blif; cec -n \"{}\"",
        circuit.display()
    );
    let log = stdout_of(judge::abc_command(&script).unwrap().current_dir(&folder));
    let log = log.unwrap();
    assert!(log.contains("Networks are equivalent"), "{log}");
    assert_eq!(judge::number_after("area =", &log).unwrap(), 56.0);
    let back = LAB.check(&file("abc.blif"), "adder:2", &target, "").unwrap().proved().unwrap();
    assert_eq!(back.figure("cost").unwrap(), 56.0);
}

#[test]
fn abc_finds_our_area_and_delay_on_libraries_with_adders() {
    let folder = tempfile::tempdir().unwrap();
    let circuit = LAB.reference("multiplier:4", folder.path()).unwrap();
    let shared = root().join("../shared/libraries/multioutput.genlib");
    for library in [shared, fixture("genlib_multi.genlib")] {
        let run = LAB.map("multiplier:4", &library, "", &["blif", "genlib"]).unwrap();
        for genlib in [library, run.file("genlib")] {
            assert!(judge::cells(&run, &genlib, &circuit).unwrap());
        }
    }
}
