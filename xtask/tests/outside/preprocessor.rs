//! Macros and included files against the preprocessor of Icarus.

use std::fs;
use std::process::Command;

use logic_core::Rng;
use xtask::lab::stdout_of;

use crate::LAB;

const HEADER: &str = r#"`ifndef HEADER
`define HEADER
`include "leaves.vh"
`define M0(p, q) (p - q)
`define M1(p, q = b[2:1]) \
  ((p) ^ (q))
`define M2(a, b) {a, b} // The arguments hide the ports.
`define M3(q, p) `M0(`M1(p), q)
`define TEXT(name) `"name`"
`endif
"#;
const LEAVES: &str = "`define WIRE(n) w``n\n`define HEX(v) 4'h``v\n\
                      `ifdef SWAP\n`define A b\n`else\n`define A a\n`endif\n";

fn expression(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return ["a", "b", "`A", "`WIRE(0)", "`WIRE(1)", "`HEX(c)", "`K"][rng.below(7)].into();
    }
    let [p, q] = [rng.below(depth), depth - 1].map(|depth| expression(rng, depth));
    format!("`M{}({p},{}{q})", rng.below(4), ["", " ", "\n"][rng.below(3)])
}

#[test]
fn a_design_equals_what_icarus_expands_it_to() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Rng::new(0));
    let output = |k| format!("assign y[{k} * 8 +: 8] = {};\n", expression(&mut rng, 4));
    let top = format!(
        "`include \"header.vh\"\n`include \"header.vh\"\n\
         module top(input [3:0] a, b, output [319:0] y);\n\
         wire [3:0] w0 = a + b, w1 = a ^ `TEXT(z);\n{}endmodule\n",
        String::from_iter((0..40).map(output))
    );
    fs::create_dir(folder.path().join("inc")).unwrap();
    for (name, text) in [("top.v", &*top), ("inc/header.vh", HEADER), ("inc/leaves.vh", LEAVES)] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    for options in [&["-Iinc", "-DK=4'd9"][..], &["-Iinc", "-DK=a", "-DSWAP"]] {
        let run = |command: &mut Command, files: &[&str]| {
            stdout_of(command.current_dir(&folder).args(options).args(files)).unwrap();
        };
        run(Command::new("iverilog").arg("-E"), &["-o", "expanded.v", "top.v"]);
        run(LAB.nanosyn().arg("verify"), &["top.v", "expanded.v"]);
    }
}
