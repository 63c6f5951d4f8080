//! Cells with several outputs, through `check`, the writers and the paper's method.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{folder_with, json, root, run_in};

/// A folder with the mirror adder's target as `t.toml`, and its netlist as `n.blif`.
fn mirror_adder() -> TempDir {
    let text =
        |ending| fs::read_to_string(root().join(format!("fixtures/cells/mirror_adder.{ending}")));
    let folder = folder_with("t.toml", &text("toml").unwrap());
    fs::write(folder.path().join("n.blif"), text("blif").unwrap()).unwrap();
    folder
}

fn checked(folder: &TempDir, file: &str, options: &str) -> Value {
    let ran = run_in(folder.path(), &format!("check {file} adder:2 --json {options}"));
    assert_eq!(ran.status, 0, "{}", ran.error);
    serde_json::from_str(&ran.out).unwrap()
}

#[test]
fn every_format_holds_the_same_netlist() {
    let folder = mirror_adder();
    let files = "-o o.blif -o o.json -o o.sp -o o.v -o o.genlib -o o.svg -o o.dot";
    let first = checked(&folder, "n.blif", &format!("-t t.toml {files}"));
    assert_eq!(first["details"]["cells"], json!({"ONE": 1, "INV": 2, "NAND2": 1, "FAN": 2}));
    assert_eq!(first["details"]["transistors"], 2 * 24 + 4 + 2 * 2);
    for file in ["o.blif", "o.json", "o.sp"] {
        let again = checked(&folder, file, "-t t.toml");
        assert_eq!((again["cost"].as_f64(), &again["proof"]), (Some(56.0), &json!("proved")));
        let delay = |result: &Value| result["physical"]["delay_ps"].as_f64().unwrap();
        assert!((delay(&again) / delay(&first) - 1.0).abs() < 0.01, "{file}");
    }
    // The NAND, and then the sum.
    assert_eq!(checked(&folder, "o.blif", "-t o.genlib")["delay_ps"], 23.0 + 80.0);
    for line in ["verify o.v adder:2", "verify n.blif adder:2 --library o.genlib"] {
        assert_eq!(run_in(folder.path(), line).status, 0, "{line}");
    }
}

#[test]
fn a_miswired_output_is_refuted() {
    let folder = mirror_adder();
    checked(&folder, "n.blif", "-t t.toml --set simulated_devices=0 -o n.json");
    let cases = [
        ("blif", "CON=s[2] SN=s[1]", "SN=s[2] CON=s[1]", "s[1]"),
        ("blif", "c=one SN=s[0]", "c=one", "pin `CON` of cell `FAN` is not connected"),
        ("blif", "c=one SN=s[0]", "c=one SN=s[0] CON=s[0]", "second driver"),
        ("blif", "c=one SN=s[0]", "c=x SN=s[0] CON=x", "loop"),
        ("json", "{\"SN\":8}", "{\"S\":8}", "must have the `further_outputs` [\"SN\"]"),
        ("json", "{\"SN\":8}", "{\"SN\":7}", "net 7 has a second driver"),
    ];
    for (ending, good, bad, cause) in cases {
        let text = fs::read_to_string(folder.path().join(format!("n.{ending}"))).unwrap();
        fs::write(folder.path().join(format!("bad.{ending}")), text.replace(good, bad)).unwrap();
        let ran = run_in(folder.path(), &format!("check bad.{ending} adder:2 -t t.toml"));
        let said = ran.out + &ran.error;
        assert!(ran.status == 1 && said.contains(cause), "{bad}: {} {said}", ran.status);
    }
}

#[test]
fn the_papers_method_takes_no_cell_for_its_first_output() {
    let cheap = "format = 1\nextends = 'finfet'\nname = 'cheap'\n[cells.HA]\n\
        function = { S = 'a^b', C = 'a*b' }\narea = 1\ndelay_ps = 1\npower_uw = 1";
    let folder = folder_with("t.toml", cheap);
    let ran = run_in(folder.path(), "map adder:2 -t t.toml --method paper --json");
    let ours: Value = serde_json::from_str(&ran.out).unwrap();
    let plain = json("map adder:2 -t finfet --method paper");
    assert_eq!(ours["details"]["cells"], plain["details"]["cells"]);
}

#[test]
fn small_libraries_with_an_adder_map() {
    for file in ["genlib_multi.genlib", "full_adder_cell.toml"] {
        assert_eq!(json(&format!("map adder:2 -t fixtures/cells/{file}"))["proof"], "proved");
    }
}
