//! The verdicts on the shared cases, and on what ABC and Yosys write of one design.

use std::fs;
use std::process::Command;

use xtask::judge;
use xtask::lab::{root, stdout_of};

use crate::LAB;

const DESIGN: &str = "
module half(input a, b, output s, c); assign {c, s} = a + b; endmodule
module top(input clk, en, input [1:0] d, output y, z, k, output [1:0] q);
  reg [1:0] r = 1;
  always @(posedge clk) if (en) r <= d;
  half h(.a(r[0]), .b(d[1]), .s(y), .c());
  assign {q, z, k} = {r, y, 1'b1};
endmodule";

#[test]
fn every_form_that_abc_and_yosys_write_is_the_same_circuit() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("design.v"), DESIGN).unwrap();
    fs::copy(root().join("xtask/reference/cmos.genlib"), folder.path().join("l.genlib")).unwrap();
    let script = "read_verilog design.v; synth -top top; dffunmap; write_blif nested.blif; \
        flatten; write_blif flat.blif; write_blif -conn -impltf -attr -cname bare.blif; \
        aigmap; write_aiger -ascii -symbols yosys.aag; abc -genlib l.genlib; write_blif cells.blif";
    stdout_of(Command::new("yosys").args(["-q", "-p", script]).current_dir(&folder)).unwrap();
    let script = "read flat.blif; write_bench luts.bench; strash; write_bench -l gates.bench; \
        write_aiger -s abc.aig; read_library l.genlib; map; write_blif gates.blif";
    stdout_of(judge::abc_command(script).unwrap().current_dir(&folder)).unwrap();
    let files =
        "nested.blif bare.blif yosys.aag cells.blif luts.bench gates.bench abc.aig gates.blif";
    for file in files.split(' ') {
        let mut verify = LAB.nanosyn();
        verify.args(["verify", "flat.blif", file, "--library", "l.genlib"]).current_dir(&folder);
        assert!(stdout_of(&mut verify).unwrap().starts_with("equivalent"), "{file}");
    }
}

#[test]
fn every_shared_case_has_its_status() {
    assert_statuses("verdicts");
}

#[test]
fn every_shared_library_of_cells_maps() {
    assert_statuses("cells");
}

#[test]
fn every_shared_design_is_read() {
    assert_statuses("designs");
}

fn assert_statuses(cases: &str) {
    let folder = root().join("../shared/cases").join(cases);
    let table = fs::read_to_string(folder.join("expected.csv")).unwrap();
    let rows = Vec::from_iter(table.lines().skip(1).map(|row| row.split_once(',').unwrap()));
    let failure = |(statuses, line): &(&str, &str)| {
        let output = LAB.nanosyn().args(line.split(' ')).current_dir(&folder).output().unwrap();
        let status = output.status.code().unwrap().to_string();
        (!statuses.split(' ').any(|right| right == status)).then(|| format!("{status}: {line}"))
    };
    assert!(!rows.is_empty());
    assert_eq!(Vec::from_iter(rows.iter().filter_map(failure)), [""; 0]);
}
