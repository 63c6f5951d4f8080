//! What the next tool gets: netlists of instances, models of cells, and libraries.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use crate::{Ran, folder_with, root, run_in};

/// Its outputs are a gate, a constant, an input under another name, and one under its own.
const AWKWARD: &str = ".model NAND2\n.inputs a[0] x/y q[1]_in\n.outputs y one copy a[0]\n\
    .names a[0] x/y q[1]_in y\n111 0\n.names one\n1\n.names x/y copy\n1 1\n.end\n";

fn text(folder: &Path, file: &str) -> String {
    fs::read_to_string(folder.join(file)).unwrap()
}

#[test]
fn a_file_of_models_takes_them_out_of_the_netlist() {
    let folder = folder_with("c.blif", AWKWARD);
    let folder = folder.path();
    let ran = run_in(folder, "map c.blif -t static-cmos --effort 0 -o c.v -o c.MODELS.v");
    assert!(
        ran.error.contains("`x/y` by `x_y`") && ran.error.contains("`assign`"),
        "{}",
        ran.error
    );
    insta::assert_snapshot!(text(folder, "c.v"));
    fs::write(folder.join("all.v"), text(folder, "c.MODELS.v") + &text(folder, "c.v")).unwrap();
    assert_eq!(run_in(folder, "verify c.blif all.v --match position").status, 0);

    assert_eq!(run_in(folder, "map c.blif -t static-cmos --effort 0 -o models.v").status, 0);
    assert_eq!(run_in(folder, "verify c.blif models.v --match position").status, 0);
    let refused = run_in(folder, "map c.blif -t cmos -o c.models.v");
    assert!(refused.status == 2 && refused.error.contains("has no cells"), "{}", refused.error);
}

/// Checks a netlist of `static-cmos` cells against `y = !(a[0] & a[1])` and `z = a[0]`.
fn check(models: &str, body: &str) -> Ran {
    let ports = "(input [1:0] a, output y, z);";
    let folder = folder_with("n.v", &format!("module top {ports}\n{body}\nendmodule\n{models}"));
    let circuit = format!("module top {ports} assign y = ~&a, z = a[0]; endmodule");
    fs::write(folder.path().join("c.v"), circuit).unwrap();
    run_in(folder.path(), "check n.v c.v -t static-cmos")
}

const NAND: &str = "NAND2 g (.b(a[1]), .Y(y), .a(a[0]));";
const BUFFER: &str = "BUF h (.a(a[0]), .Y(z));";

#[test]
fn a_netlist_is_checked_however_its_cells_are_connected() {
    let and = "module NAND2 (Y, b, a); input a, b; output Y; assign Y = a & b; endmodule";
    let inner = "module half (input p, output q); BUF h (.a(p), .Y(q)); endmodule";
    let stubs = "module BUF (a, Y, VDD); input a; output Y; inout VDD; endmodule\n\
                 module INV (input a, output Y); assign Y = ~a; endmodule";
    for (models, body, cost, warning) in [
        ("", format!("{NAND} {BUFFER}"), 8, ""),
        ("", "NAND2 g (a[0], a[1], y); BUF h (a[0], z);".into(), 8, "outputs last"),
        ("", "NAND2 g (y, a[0], a[1]); BUF h (z, a[0]);".into(), 8, "outputs first"),
        (and, format!("NAND2 g (y, a[1], a[0]); {BUFFER}"), 8, "models of these differ: `NAND2`"),
        (stubs, format!("{NAND} BUF h (a[0], z, VDD);"), 8, ""),
        (inner, format!("{NAND} wire [1:0] w; half h (a[0], w[1]); assign z = w[1];"), 8, ""),
        ("", format!("{NAND} BUF h (.VPWR(p), .a(a[0]), .Y(z), .vss(1'b0));"), 8, ""),
        ("", format!("{NAND} {BUFFER} INV idle (.a(y), .Y()); wire w = 1'bx;"), 10, ""),
        ("", format!("{NAND} assign z = a[0];"), 8, "counted, for 1 net"),
        ("", format!("NAND3 g (.a(a[0]), .b(a[1]), .c(1'b1), .Y(y)); {BUFFER}"), 10, "`NAND3/c`"),
    ] {
        let Ran { status, out, error } = check(models, &body);
        assert!(
            status == 0 && out.contains(&format!(" {cost} transistors")),
            "{body}: {out}{error}"
        );
        assert!(
            error.contains(warning) && error.is_empty() == warning.is_empty(),
            "{body}: {error}"
        );
    }
}

#[test]
fn a_faulty_netlist_gets_its_line_and_cause() {
    let nand = "module NOR2 (a, b, Y); input a, b; output Y; assign Y = ~(a & b); endmodule";
    for (body, status, cause) in [
        ("NOR2 g (a[0], a[1], y);", 1, "at a[0]="),
        ("assign y = ~&a;", 1, "line 3: net `y` is not driven by a cell"),
        ("nand (y, a[0], a[1]);", 1, "line 3: net `y` is not driven by a cell"),
        (
            "NAND2 g (.a(~a[0]), .b(a[1]), .Y(y));",
            1,
            "line 3: net `NAND2/a` is not driven by a cell",
        ),
        ("NAND9 g (.a(a[0]), .Y(y));", 1, "line 3: the library has no cell `NAND9`"),
        ("NAND2 g (.a(a[0]), .Y(y));", 1, "line 3: pin `b` of cell `NAND2` is not connected"),
        ("NAND2 g (.a(a[0]), .b(w), .Y(y));", 1, "line 3: net `w` has no driver"),
        ("NAND2 g (.a(a[0]), .b(y), .Y(y));", 1, "line 3: combinational loop"),
        ("INV g (.a(a[0]), .Y(z));", 1, "line 3: net `z` has a second driver"),
        ("INV g (.a(z), .Y(a[1]));", 1, "line 3: net `a` has a second driver"),
        ("NAND2 g (.a(a[0]), .q(a[1]), .Y(y));", 2, "has no port `q`"),
        ("NAND2 g (a[0], a[1], y, y);", 2, "takes 3 ports, not 4"),
        ("inout data;", 2, "`data` is not in the module's list of ports"),
    ] {
        let Ran { status: found, out, error } = check(nand, &format!("{BUFFER}\n{body}"));
        assert!(found == status && (out.clone() + &error).contains(cause), "{body}: {out}{error}");
    }
}

#[test]
fn outputs_that_abc_omits_and_rails_are_no_faults() {
    let netlist = "module m (a, VPWR, b, y); input a, b; inout VPWR; output y;\n\
                   NAND3 g (.a(a), .b(b), .c(VPWR), .Y(y), .VPWR(VPWR)); endmodule";
    let folder = folder_with("n.v", netlist);
    let circuit = ".model m\n.inputs a b\n.outputs b y\n.names a b y\n11 0\n.end\n";
    fs::write(folder.path().join("c.blif"), circuit).unwrap();
    let ran = run_in(folder.path(), "check n.v c.blif -t static-cmos");
    assert!(ran.status == 0 && ran.out.contains(" 6 transistors"), "{}{}", ran.out, ran.error);
}

#[test]
fn a_special_cell_is_checked_unless_the_target_bans_it() {
    let folder = folder_with("n.v", "module m (input a, b, output y); XOR2 g (a, b, y); endmodule");
    let folder = folder.path();
    assert_eq!(run_in(folder, "map parity:2 -t static-cmos --effort 0 -o cells.lib").status, 0);
    let cell = "cell (\"XOR2\") {";
    let special = text(folder, "cells.lib").replace(cell, &format!("{cell} always_on : true;"));
    fs::write(folder.join("cells.lib"), special).unwrap();
    let ran = run_in(folder, "check n.v parity:2 -t cells.lib");
    assert!(
        ran.status == 0 && ran.error.contains("`map` does not use"),
        "{}{}",
        ran.out,
        ran.error
    );
    assert_eq!(run_in(folder, "check n.v parity:2 -t cells.lib --set dont_use=XOR2").status, 1);
}

#[test]
fn an_output_of_a_cell_may_be_left_open() {
    let netlist =
        "module m (input a, b, c, output y); FA g (.a(a), .b(b), .c(c), .S(y), .CO()); endmodule";
    let folder = folder_with("n.v", netlist);
    let folder = folder.path();
    fs::copy(root().join("fixtures/cells/full_adder_cell.toml"), folder.join("t.toml")).unwrap();
    assert_eq!(run_in(folder, "check n.v parity:3 -t t.toml -o again.v -o t.lib").status, 0);
    assert!(text(folder, "again.v").contains(".S(y), .CO(n4));"));
    assert_eq!(run_in(folder, "check again.v parity:3 -t t.lib").status, 0);
    assert_eq!(run_in(folder, "verify again.v parity:3 --library t.lib").status, 0);
    assert_eq!(run_in(folder, "check again.v majority:3 -t t.lib").status, 1);
}

#[test]
fn the_written_library_gives_about_the_energy_and_the_leakage_of_the_simulator() {
    let folder = TempDir::new().unwrap();
    let physical = |line: &str| {
        let ran = run_in(folder.path(), &format!("{line} --json"));
        serde_json::from_str::<Value>(&ran.out).unwrap()["physical"].clone()
    };
    physical("map adder:4 -t static-cmos --effort 0 -o n.v -o cells.lib");
    let [simulated, tabled] =
        ["static-cmos", "cells.lib"].map(|it| physical(&format!("check n.v adder:4 -t {it}")));
    // The tables know neither glitches nor the drivers of the inputs.
    for (key, least) in [("area_um2", 0.999), ("energy_fj", 0.7), ("leakage_nw", 0.7)] {
        let ratio = tabled[key].as_f64().unwrap() / simulated[key].as_f64().unwrap();
        assert!((least..1.001).contains(&ratio), "{key}: {ratio}");
    }
}

#[test]
fn what_is_written_is_checked_on_its_target_and_on_the_written_library() {
    let folder = folder_with("c.blif", AWKWARD);
    let folder = folder.path();
    fs::copy(root().join("fixtures/cells/hostile_names.toml"), folder.join("hostile.toml"))
        .unwrap();
    fs::copy(root().join("examples/rfet.toml"), folder.join("rfet.toml")).unwrap();
    for (target, circuit, warning) in [
        ("static-cmos", "c.blif", "`assign`"),
        ("rfet.toml", "adder:2", "in a chain: `XOR3`, `MAJ3`"),
        ("hostile.toml", "adder:2", "no buffer"),
    ] {
        let run = |line: String| {
            let ran = run_in(folder, &line);
            assert_eq!(ran.status, 0, "{line}: {}{}", ran.out, ran.error);
            ran
        };
        let cost = |ran: Ran| serde_json::from_str::<Value>(&ran.out).unwrap()["cost"].clone();
        let inline = cost(run(format!("map {circuit} -t {target} --effort 0 -o all.v --json")));
        let apart = run(format!("map {circuit} -t {target} --effort 0 -o n.v -o cells.lib"));
        assert!(apart.error.contains(warning), "{}", apart.error);
        assert_eq!(text(folder, "n.v").matches("endmodule").count(), 1);
        for file in ["all.v", "n.v"] {
            assert_eq!(cost(run(format!("check {file} {circuit} -t {target} --json"))), inline);
        }
        run(format!("check n.v {circuit} -t cells.lib"));
        run(format!("map {circuit} -t cells.lib --effort 0 -o again.v -o again.lib"));
        assert!(!text(folder, "again.v").contains("assign"));
        let cells = |file| text(folder, file).split_once("  cell (").unwrap().1.to_owned();
        let tables = |file| {
            Vec::from_iter(cells(file).lines().filter(|it| it.contains(", ")).map(String::from))
        };
        assert_eq!(tables("again.lib"), tables("cells.lib"));
    }
    let refused = run_in(folder, "map adder:2 -t graphene -o cells.lib");
    assert!(refused.status == 2 && refused.error.contains("no Liberty file"), "{}", refused.error);
}
