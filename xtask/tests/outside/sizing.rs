//! The static timer and the mapper for cells with tables, judged by OpenSTA, Yosys and ABC.

use std::fs;

use xtask::lab::root;
use xtask::reference;
use xtask::table::liberty::{CONDITIONS, judged, sky130, with_adders};

use crate::LAB;

#[test]
fn opensta_agrees_on_a_sized_netlist_that_is_faster_than_abcs() {
    let folder = tempfile::tempdir().unwrap();
    let library = sky130(&LAB, folder.path()).unwrap();
    let rows = reference::rows("liberty").unwrap();
    let row = rows.iter().find(|row| row.text("circuit") == "c432").unwrap();
    let options = format!("{CONDITIONS} --effort 0 --objective delay");
    let run = LAB.map(row.text("source"), &library, &options, &["v"]).unwrap().proved().unwrap();
    let [_, delay] = judged(&run, &library, &LAB.file(row.text("source"))).unwrap();
    assert!(delay <= 0.95 * row.number("fastest_delay_ps"), "{delay}");
}

#[test]
fn opensta_agrees_without_wires_and_with_resistive_ones() {
    let folder = tempfile::tempdir().unwrap();
    let planes = fs::read_to_string(root().join("fixtures/cells/planes.lib")).unwrap();
    let circuit = LAB.reference("multiplier:3", folder.path()).unwrap();
    let changes = [
        ("default_wire_load : short;", ""),
        ("resistance : 0.002;", "resistance : 0;"),
        ("resistance : 0.002;", "resistance : 0.2;"),
        ("resistance : 0.002;", "resistance : 0.8;"),
    ];
    let mut delays = Vec::new();
    for (old, new) in changes {
        let library = folder.path().join("planes.lib");
        fs::write(&library, planes.replace(old, new)).unwrap();
        let options = format!("{CONDITIONS} --effort 0");
        let run = LAB.map("multiplier:3", &library, &options, &["v"]).unwrap();
        delays.push(judged(&run, &library, &circuit).unwrap()[1]);
    }
    assert!(delays.is_sorted_by(|a, b| a < b), "{delays:?}");
}

#[test]
fn adders_and_multipliers_take_full_adders_and_no_more_area_than_emap() {
    let mut rows = reference::rows("emap").unwrap();
    rows.retain(|row| row.number("emap_area") < 25.0);
    for row in reference::measure(rows, |row| with_adders(&LAB, row, 0)).unwrap() {
        assert!(row.number("adders") > 0.0, "{row:?}");
        assert!(row.number("area") <= row.number("emap_area"), "{row:?}");
    }
}
