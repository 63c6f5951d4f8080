//! Random uses of packed types, packages, casts, division and parameters, against Icarus and Yosys.

use std::fs;

use logic_core::Rng;
use xtask::judge;

use crate::verilog::{Generator, read, simulate};

const INPUTS: [usize; 4] = [5, 2, 4, 4];
const OUTPUTS: usize = 40;

/// Operands that both tools read. Left bare, Icarus 11 takes a nested member as signed and `$bits`
/// as unsigned, against the standard.
const COMMON: [&str; 14] = [
    "s",
    "{s.inner}",
    "{s.inner.high}",
    "s.rest[1:0]",
    "p::B",
    "p::C",
    "p::K",
    "z",
    "$signed($bits(s))",
    "3'(A)",
    "9'(A)",
    "(A / (a3 | 4'sd1))",
    "(A % (a2 | 4'sd1))",
    "(2 ** a1)",
];
/// Operands that Yosys 0.23 does not read.
const ICARUS_ONLY: [&str; 6] =
    ["m[a1]", "m[2]", "m[1][a1[0]]", "first(A)", "int'(a2)", "(a2 ** a1)"];

fn design(seed: u64, operands: &[&str]) -> String {
    let mut rng = Rng::new(seed);
    let [high, low, rest, step] = [(); 4].map(|()| 1 + rng.below(4));
    let (mode, real) = (["A", "BC"][rng.below(2)], rng.below(16) as f64 / 4.0);
    let mut generator = Generator { rng, widths: INPUTS.into(), has_unknowns: false };
    let [inner, outer, array] = [(); 3].map(|()| generator.expression(1, false));
    let mut output = |index: usize| {
        let [a, b] = [(); 2].map(|()| {
            operands[generator.rng.below(operands.len())].replace('A', &generator.leaf())
        });
        format!("assign y[{}+:8] = {a} {} {b};\n", 8 * index, generator.pick("+ - ^ & < =="))
    };
    let body: String = (0..OUTPUTS).map(&mut output).collect();
    let extras = format!(
        "logic [3:0][{high}:0] m; assign m = {array};
         function automatic int first(input [4:0] x);
           for (int i = 0; i < 5; i++) if (x[i]) return i;
           return -1;
         endfunction"
    );
    format!(
        "package p; localparam K = {step}; typedef enum logic [2:0] {{A, B = 3'd{step}, C}} e_t;
         endpackage
         module n #(parameter P = 1, parameter M = \"A\", parameter R = 0.5)
           (input [4:0] a0, output [7:0] z);
           localparam integer K = R * 2;
           assign z = M == \"BC\" ? a0 + P : a0 ^ K;
         endmodule
         module random(input [4:0] a0, input [1:0] a1, input signed [3:0] a2, a3,
                       output [{}:0] y);
           typedef struct packed {{ logic [{high}:0] high; logic [{low}:1] low; }} inner_t;
           typedef struct packed {{ inner_t inner; logic [{rest}:0] rest; }} outer_t;
           outer_t s; assign s.inner = {inner}; assign s.rest = {outer};
           wire [7:0] z; n #(.M(\"{mode}\"), .R({real:.2})) u(.*); defparam u.P = {step};
           {}\n{body}
         endmodule\n",
        8 * OUTPUTS - 1,
        if operands.len() > COMMON.len() { &extras } else { "" },
    )
}

#[test]
fn random_typed_designs_have_the_values_that_icarus_gives_them() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("random.sv");
    for seed in 0..12 {
        fs::write(&file, design(seed, &[&COMMON[..], &ICARUS_ONLY].concat())).unwrap();
        simulate(&file, &read(&file), &INPUTS, &[8 * OUTPUTS]);
    }
}

#[test]
fn random_typed_designs_equal_what_yosys_reads() {
    let folder = tempfile::tempdir().unwrap();
    let [file, ours] = ["random.sv", "ours.blif"].map(|name| folder.path().join(name));
    // Yosys takes long over a divider of 32 bits, which an integer operand would make.
    let operands = COMMON.map(|operand| match operand.contains('|') {
        true => format!("{{{operand}}}"),
        false => operand.to_owned(),
    });
    for seed in 0..2 {
        fs::write(&file, design(seed, &operands.each_ref().map(String::as_str))).unwrap();
        fs::write(&ours, logic_io::write_blif(&read(&file)).bytes).unwrap();
        judge::equivalent(&judge::yosys_to_blif(&file, folder.path()).unwrap(), &ours).unwrap();
    }
}
