//! Verilog against Icarus, ABC and Yosys: what we read and what we write.

use std::fs;
use std::path::Path;
use std::process::Command;

use logic_core::{Circuit, Rng};
use logic_io::{Format, ReadOptions};
use xtask::judge;
use xtask::lab::stdout_of;

use crate::LAB;

const VECTORS: usize = 100;

pub(crate) fn read(file: &Path) -> Circuit {
    let options = ReadOptions::default()
        .with_format(Format::from_extension(file.extension().unwrap().to_str().unwrap()));
    logic_io::read(&fs::read(file).unwrap(), &options).unwrap().circuit
}

/// Simulates `verilog` in Icarus, and holds it by position to our reading of `circuit`.
pub(crate) fn assert_icarus_agrees(verilog: &Path, circuit: &Path) {
    let circuit = read(circuit);
    simulate(
        verilog,
        &circuit,
        &vec![1; circuit.inputs().len()],
        &vec![1; circuit.outputs().len()],
    );
}

/// `inputs` and `outputs` are the widths of the module's ports.
pub(crate) fn simulate(verilog: &Path, circuit: &Circuit, inputs: &[usize], outputs: &[usize]) {
    let mut rng = Rng::new(0);
    let vectors: Vec<Vec<bool>> =
        (0..VECTORS).map(|_| circuit.inputs().iter().map(|_| rng.coin()).collect()).collect();
    let ours = Vec::from_iter(vectors.iter().map(|vector| circuit.network().evaluate(vector)));
    replay(verilog, circuit, [inputs, outputs], &vectors, &ours);
}

/// Applies `vectors` in Icarus one after the other, and expects `ours` at the outputs.
pub(crate) fn replay(
    verilog: &Path,
    circuit: &Circuit,
    [inputs, outputs]: [&[usize]; 2],
    vectors: &[Vec<bool>],
    ours: &[Vec<bool>],
) {
    let slices = |bus: &str, widths: &[usize]| -> Vec<String> {
        let starts =
            widths.iter().scan(0, |next, width| Some(std::mem::replace(next, *next + width)));
        starts.zip(widths).map(|(start, width)| format!("{bus}[{start}+:{width}]")).collect()
    };
    let bits = |values: &[bool]| {
        values.iter().rev().map(|&v| if v { '1' } else { '0' }).collect::<String>()
    };
    let steps: String =
        vectors.iter().map(|v| format!("i = 'b{}; #1 $display(\"%b\", o);\n", bits(v))).collect();
    let bench = format!(
        "module bench; reg [{}:0] i; wire [{}:0] o; \\{} dut({}); initial begin\n{steps}end endmodule",
        vectors[0].len() - 1,
        ours[0].len() - 1,
        read(verilog).name(),
        [slices("i", inputs), slices("o", outputs)].concat().join(", "),
    );
    let folder = tempfile::tempdir().unwrap();
    let [source, program] = ["bench.v", "bench"].map(|name| folder.path().join(name));
    fs::write(&source, bench).unwrap();
    let mut compile = Command::new("iverilog");
    compile.args(verilog.extension().is_some_and(|ending| ending == "sv").then_some("-g2012"));
    stdout_of(compile.arg("-gstrict-expr-width").arg("-o").arg(&program).arg(source).arg(verilog))
        .unwrap();
    let printed = stdout_of(Command::new("vvp").arg(program)).unwrap();

    assert_eq!(printed.lines().count(), vectors.len());
    for ((vector, ours), line) in vectors.iter().zip(ours).zip(printed.lines()) {
        let ours = bits(ours);
        let differs = ours.bytes().rev().zip(line.bytes().rev()).position(|(a, b)| a != b);
        let text = || fs::read_to_string(verilog).unwrap();
        assert_eq!(
            differs.map(|bit| &circuit.outputs()[bit]),
            None,
            "at {}:\n{}",
            bits(vector),
            text()
        );
    }
}

pub(crate) struct Generator {
    pub(crate) rng: Rng,
    pub(crate) widths: Vec<usize>,
    pub(crate) has_unknowns: bool,
}

impl Generator {
    pub(crate) fn pick<'a>(&mut self, choices: &'a str) -> &'a str {
        let choices: Vec<&str> = choices.split(' ').collect();
        choices[self.rng.below(choices.len())]
    }

    /// An operand with a size of its own, as a concatenation needs.
    pub(crate) fn leaf(&mut self) -> String {
        let input = self.rng.below(self.widths.len());
        let high = self.rng.below(self.widths[input]);
        let (low, width) = (self.rng.below(high + 1), 1 + self.rng.below(6));
        if self.has_unknowns && self.rng.below(4) == 0 {
            let digits: String = (0..width).map(|_| self.pick("0 1 0 1 x")).collect();
            return self.pick("# # u u[2:1] u[a1]").replace('#', &format!("{width}'b{digits}"));
        }
        match self.rng.below(9) {
            0 => format!("{width}'{}d{}", self.pick(" s"), self.rng.below(1 << width)),
            1 => format!("a{input}[{high}]"),
            2 => format!("a{input}[{high}:{low}]"),
            3 => format!("a{input}[{low}+:{}]", high - low + 1),
            4 => format!("a0[a{input}[1:0]{}]", self.pick(" +:2")),
            _ => format!("a{input}"),
        }
    }

    pub(crate) fn expression(&mut self, depth: usize, sized: bool) -> String {
        if depth == 0 {
            return if sized || self.rng.below(8) > 0 {
                self.leaf()
            } else {
                self.rng.below(9).to_string()
            };
        }
        let kind = self.rng.below(12);
        let mut operand = |sized| {
            let depth = self.rng.below(depth).max(self.rng.below(depth));
            self.expression(depth, sized)
        };
        let [a, b, c] = [(); 3].map(|()| operand(sized || kind < 2));
        let binary = "+ - * & | ^ ~^ && || == != < <= > >= === !==";
        match kind {
            0 => format!("{{{a}, {b}}}"),
            1 => format!("{{2{{{a}}}}}"),
            2 => format!("({a} ? {b} : {c})"),
            3 => format!("({}({a}))", self.pick("~ - ! & | ^ ~& ~| ~^ +")),
            4 => format!("{}({a})", self.pick("$signed $unsigned")),
            5 | 6 => format!("({a} {} a{}[1:0])", self.pick("<< >> <<< >>>"), self.rng.below(4)),
            7 => format!("({a} {} {b} {} {c})", self.pick(binary), self.pick(binary)),
            _ => format!("({a} {} {b})", self.pick(binary)),
        }
    }
}

#[test]
fn random_expressions_have_the_values_that_icarus_gives_them() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("random.v");
    for seed in 0..80 {
        let mut rng = Rng::new(seed);
        let inputs = vec![5, 2 + rng.below(3), 2 + rng.below(6), 2 + rng.below(6)];
        let outputs: Vec<usize> = (0..50).map(|_| 1 + rng.below(12)).collect();
        let has_unknowns = seed >= 40;
        let mut generator = Generator { rng, widths: inputs.clone(), has_unknowns };
        let mut ports = Vec::new();
        for (direction, name, widths) in [("input", 'a', &inputs), ("output", 'y', &outputs)] {
            for (index, width) in widths.iter().enumerate() {
                ports.push(format!(
                    "{direction} {} [{}:0] {name}{index}",
                    generator.pick(" signed"),
                    width - 1
                ));
            }
        }
        let assign = |output: usize| {
            let [e, f, g] = [(); 3].map(|()| generator.expression(1 + output % 3, false));
            if !has_unknowns {
                return format!("assign y{output} = {e};\n");
            }
            // Each output observes values that may be `x`, and is not `x` itself.
            let case = generator.pick("case casez casex");
            let statement = match output % 5 {
                0 => format!("if (t) r = 1; else {case} (p) q: r = 2; endcase"),
                1 | 2 => "for (k = 0; k < 12; k = k + 1) r[k] = t[k] === 1'bx;".into(),
                _ => "for (k = 0; k < 12; k = k + 1) if (t[k]) r[k] = 1;".into(),
            };
            format!(
                "function [11:0] f{output}(input [11:0] t, input [2:0] p, q); reg [11:0] r; integer k; \
                 begin r = 0; {statement} f{output} = r; end endfunction\n\
                 wire [11:0] t{output} = {e}; assign y{output} = f{output}(t{output}, {f}, {g});\n"
            )
        };
        let unknown = if has_unknowns { "wire [3:0] u = a0[0] ? a2 : 4'b1x0x;\n" } else { "" };
        let body = unknown.to_owned() + &(0..outputs.len()).map(assign).collect::<String>();
        fs::write(&file, format!("module random({});\n{body}endmodule\n", ports.join(", ")))
            .unwrap();
        simulate(&file, &read(&file), &inputs, &outputs);
    }
}

/// Choices that are long enough to become trees. In half of them, subject and values may be `x`.
#[test]
fn random_long_choices_have_the_values_that_icarus_gives_them() {
    let folder = tempfile::tempdir().unwrap();
    let (file, inputs) = (folder.path().join("random.v"), vec![5, 2, 4, 4]);
    for seed in 0..8 {
        let (rng, has_unknowns) = (Rng::new(seed), seed % 2 == 1);
        let mut generator = Generator { rng, widths: inputs.clone(), has_unknowns };
        let function = |index: usize| {
            let (kind, subject) = (generator.pick("case casez casex if"), generator.leaf());
            let (mut labels, width) = (Vec::from_iter(0..16), 1 + generator.rng.below(4));
            generator.rng.shuffle(&mut labels);
            let mut choice = if kind == "if" { String::new() } else { format!("{kind} (s) ") };
            for label in &labels[..9 + generator.rng.below(8)] {
                let label = match index % 3 {
                    0 => format!("4'd{label}"),
                    1 => format!("4'b{}", [(); 4].map(|()| generator.pick("0 1 0 1 ?")).concat()),
                    _ => generator.leaf(),
                };
                let target = if index % 2 == 1 { generator.pick("r r[0] r[2:1]") } else { "r" };
                let body = format!("{target} = {};", generator.leaf());
                choice += &match kind {
                    "if" => format!("if (s == {}) {body} else ", label.replace('?', "x")),
                    _ => format!("{label}: {body} "),
                };
            }
            choice += match (kind, generator.rng.coin()) {
                ("if", true) => "r = a3;",
                ("if", false) => ";",
                (_, true) => "default: r = a3; endcase",
                (_, false) => "endcase",
            };
            // Two bits of the output tell 0, 1 and `x` apart. A simulator calls a function again
            // only when an argument changes, so all that it reads are arguments.
            format!(
                "function [7:0] f{index}(input [3:0] s, input [4:0] a0, input [1:0] a1, \
                 input [3:0] a2, a3, u); \
                 reg [{}:0] r; reg [3:0] t; integer k; \
                 begin r = a2; {choice} t = r; for (k = 0; k < 4; k = k + 1) \
                 f{index}[2*k+:2] = {{t[k] === 1'b1, t[k] === 1'b0}}; end endfunction\n\
                 assign y[{}+:8] = f{index}({subject} ^ a0[4:1], a0, a1, a2, a3, u);\n",
                width.max(3 * (index % 2)) - 1,
                8 * index,
            )
        };
        let body: String = (0..24).map(function).collect();
        let text = format!(
            "module random(input [4:0] a0, input [1:0] a1, input [3:0] a2, a3, output [191:0] y);\n\
             wire [3:0] u = a0[0] ? a2 : 4'b1x0x;\n{body}endmodule\n"
        );
        fs::write(&file, text).unwrap();
        simulate(&file, &read(&file), &inputs, &[192]);
    }
}

/// Names that trouble ABC, a cell named after a primitive, and outputs that are constants and copies.
#[test]
fn abc_proves_the_verilog_that_we_write() {
    let folder = tempfile::tempdir().unwrap();
    let [awkward, library, ours] =
        ["awkward.blif", "gates.genlib", "ours.v"].map(|name| folder.path().join(name));
    let blif = ".model and\n.inputs wire a,b c;d (e 1'b0 f[0] g(1) input\n\
        .outputs y[0] wire copy one zero module 1'b1\n\
        .names wire a,b y[0]\n00 1\n11 1\n.names y[0] copy\n1 1\n.names one\n1\n.names zero\n\
        .names c;d (e f[0] g(1) input module\n10-1- 1\n--0-1 1\n.names 1'b0 1'b1\n1 1\n.end\n";
    fs::write(&awkward, blif).unwrap();
    let gates = [
        ("zero", "CONST0"),
        ("one", "CONST1"),
        ("buf", "a"),
        ("not", "!a"),
        ("nand", "!(a*b)"),
        ("xnor", "a*b+!a*!b"),
    ];
    let gate =
        |(name, formula)| format!("GATE {name} 1 O={formula}; PIN * UNKNOWN 1 999 1 0 1 0\n");
    fs::write(&library, gates.map(gate).concat()).unwrap();
    let xnor = xtask::lab::root().join("fixtures/verdicts/write_verilog_abc.blif");
    for source in [xnor, awkward, LAB.file("majority:11")] {
        stdout_of(LAB.nanosyn().arg("convert").arg(&source).arg("-o").arg(&ours)).unwrap();
        judge::equivalent(&source, &ours).unwrap();
        for target in [Path::new("finfet"), &library] {
            let mut map = LAB.nanosyn();
            map.arg("map").arg(&source).args(["--effort", "0", "--target"]).arg(target);
            stdout_of(map.arg("-o").arg(&ours)).unwrap();
            judge::equivalent(&source, &ours).unwrap();
        }
    }
}
