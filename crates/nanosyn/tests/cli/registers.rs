//! The ports and the registers of a clocked design in what we write.

use std::fs;

use tempfile::TempDir;

use crate::{Ran, folder_with, root, run_in};

const DESIGN: &str =
    "module top (output reg [1:2] q, input clk, rst_n, input signed [4:3] a, output y);
  reg s, g;
  always @(posedge clk or negedge rst_n) if (!rst_n) q <= 2'b01; else q <= q ^ a;
  always @(negedge clk) s <= ~s & a[3];
  wire gated = clk ^ a[4];
  always @(posedge gated) g <= ~s;
  assign y = g & q[1];
endmodule";

fn flip_flop(name: &str, area: u32, controls: &str, pins: &[&str]) -> String {
    let pins = pins.iter().map(|pin| format!("pin ({pin}) {{ direction : input; }} "));
    format!(
        "cell ({name}) {{ area : {area}; ff (S, SN) {{ clocked_on : C; next_state : D; {controls} }}
         {} pin (Q) {{ direction : output; function : S; }} }}\n",
        pins.collect::<Vec<_>>().concat()
    )
}

/// The design, and a library with three flip-flops.
fn folder() -> TempDir {
    let folder = folder_with("top.v", DESIGN);
    let gates = fs::read_to_string(root().join("fixtures/cells/liberty_cells.lib")).unwrap();
    let library = [
        gates.trim_end().trim_end_matches('}'),
        &flip_flop("FF", 5, "", &["C", "D"]),
        &flip_flop("FFR", 6, "clear : R;", &["C", "D", "R"]),
        &flip_flop("FFS", 7, "preset : \"!P\";", &["C", "D", "P"]),
        "}",
    ];
    fs::write(folder.path().join("cells.lib"), library.concat()).unwrap();
    folder
}

#[track_caller]
fn done(folder: &TempDir, line: &str) -> Ran {
    let ran = run_in(folder.path(), line);
    assert_eq!(ran.status, 0, "{line}\n{}{}", ran.out, ran.error);
    ran
}

fn text(folder: &TempDir, file: &str) -> String {
    fs::read_to_string(folder.path().join(file)).unwrap()
}

#[test]
fn cut_registers_follow_the_ports_of_the_source() {
    let folder = folder();
    let mapped = done(&folder, "map top.v -t cells.lib --effort 0 -o cut.v");
    assert!(mapped.out.contains("4, which the figures leave out"), "{}", mapped.out);
    let ports = "  output [1:2] q;\n  input clk;\n  input rst_n;\n  input [4:3] a;\n  output y;\n  input q_2;";
    assert!(text(&folder, "cut.v").contains(ports), "{}", text(&folder, "cut.v"));
    done(&folder, "check cut.v top.v -t cells.lib");
    assert!(mapped.error.contains("unsigned: `a`"), "{}", mapped.error);
    done(&folder, "convert top.v -o logic.v");
    assert!(text(&folder, "logic.v").contains("wire signed[4:3]a;"));
    done(&folder, "verify logic.v top.v");
    assert!(done(&folder, "stats top.v --json").out.contains("\"registers\": 4"));
    assert!(done(&folder, "compare top.v -t cells.lib --effort 0").out.contains("leaves them out"));
}

#[test]
fn kept_registers_read_back_as_those_of_the_source() {
    let folder = folder();
    for (command, library) in
        [("convert top.v", ""), ("map top.v -t cells.lib --effort 0", " --library cells.lib")]
    {
        done(&folder, &format!("{command} --keep-registers -o kept.v -o kept.blif"));
        for file in ["kept.v", "kept.blif"] {
            let verified = done(&folder, &format!("verify {file} top.v{library}"));
            assert!(
                verified.out.starts_with("equivalent (inputs matched by name"),
                "{}",
                verified.error
            );
        }
    }
    done(&folder, "check kept.v top.v -t cells.lib");
    done(&folder, "check kept.blif top.v -t cells.lib");
    done(&folder, "check kept.blif top.v -t cells.lib --match position");
    let netlist = text(&folder, "kept.v");
    let counts =
        [" FF ", " FFR ", " FFS ", "assign", "always"].map(|it| netlist.matches(it).count());
    assert_eq!(counts, [2, 1, 1, 0, 0], "{netlist}");
}

#[test]
fn a_register_without_a_cell_is_behavioural() {
    let folder = folder();
    fs::write(folder.path().join("top.v"), DESIGN.replace("reg s,", "reg s = 1,")).unwrap();
    let line = "map top.v -t cells.lib --set dont_use=FFS --effort 0 --keep-registers -o kept.v";
    let warnings = done(&folder, line).error;
    assert!(
        warnings.contains("fits: `q[2]`") && warnings.contains("initial value: `s`"),
        "{warnings}"
    );
    assert!(
        done(&folder, "verify kept.v top.v --library cells.lib --match name")
            .out
            .starts_with("equivalent (")
    );
}

#[test]
fn an_implicit_clock_becomes_an_input() {
    let folder = folder_with("t.bench", "INPUT(clk)\nOUTPUT(q)\nq = DFF(d)\nd = XOR(q, clk)\n");
    let warnings = done(&folder, "convert t.bench --keep-registers -o t.v -o t.aig").error;
    assert!(warnings.contains("`clk_1` is a new input") && warnings.contains("t.aig: only .v"));
    assert!(text(&folder, "t.v").contains("always @(posedge clk_1) q <= q_in;"));
    assert_eq!(run_in(folder.path(), "convert t.bench --keep-registers -o t.pla").status, 2);
}

#[test]
fn verify_tells_of_registers_that_differ() {
    let folder = folder();
    for (old, new, cause) in [
        ("negedge clk", "posedge clk", "the clocks of `s`"),
        ("2'b01", "2'b11", "of `q[1]`"),
        ("reg s,", "reg s = 1,", "the initial values of `s`"),
    ] {
        fs::write(folder.path().join("other.v"), DESIGN.replace(old, new)).unwrap();
        let ran = done(&folder, "verify top.v other.v");
        assert!(
            ran.out.contains("between the registers only") && ran.error.contains(cause),
            "{}",
            ran.error
        );
    }
}
