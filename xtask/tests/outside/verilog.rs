//! Seeded random Verilog expressions, against their values in Icarus.

use std::fs;
use std::path::Path;
use std::process::Command;

use logic_core::{Circuit, Rng};
use logic_io::{Format, ReadOptions};
use xtask::lab::stdout_of;

const VECTORS: usize = 100;

fn read(file: &Path) -> Circuit {
    let mut options = ReadOptions::default();
    options.format = Format::from_extension(file.extension().unwrap().to_str().unwrap());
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
fn simulate(verilog: &Path, circuit: &Circuit, inputs: &[usize], outputs: &[usize]) {
    let slices = |bus: &str, widths: &[usize]| -> Vec<String> {
        let starts =
            widths.iter().scan(0, |next, width| Some(std::mem::replace(next, *next + width)));
        starts.zip(widths).map(|(start, width)| format!("{bus}[{start}+:{width}]")).collect()
    };
    let bits = |values: &[bool]| {
        values.iter().rev().map(|&v| if v { '1' } else { '0' }).collect::<String>()
    };
    let mut rng = Rng::new(0);
    let vectors: Vec<Vec<bool>> =
        (0..VECTORS).map(|_| circuit.inputs().iter().map(|_| rng.coin()).collect()).collect();
    let steps: String =
        vectors.iter().map(|v| format!("i = 'b{}; #1 $display(\"%b\", o);\n", bits(v))).collect();
    let bench = format!(
        "module bench; reg [{}:0] i; wire [{}:0] o; \\{} dut({}); initial begin\n{steps}end endmodule",
        circuit.inputs().len() - 1,
        circuit.outputs().len() - 1,
        read(verilog).name(),
        [slices("i", inputs), slices("o", outputs)].concat().join(", "),
    );
    let folder = tempfile::tempdir().unwrap();
    let [source, program] = ["bench.v", "bench"].map(|name| folder.path().join(name));
    fs::write(&source, bench).unwrap();
    let mut compile = Command::new("iverilog");
    stdout_of(compile.arg("-gstrict-expr-width").arg("-o").arg(&program).arg(source).arg(verilog))
        .unwrap();
    let printed = stdout_of(Command::new("vvp").arg(program)).unwrap();

    assert_eq!(printed.lines().count(), VECTORS);
    for (vector, line) in vectors.iter().zip(printed.lines()) {
        let ours = bits(&circuit.network().evaluate(vector));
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

struct Generator {
    rng: Rng,
    widths: Vec<usize>,
}

impl Generator {
    fn pick<'a>(&mut self, choices: &'a str) -> &'a str {
        let choices: Vec<&str> = choices.split(' ').collect();
        choices[self.rng.below(choices.len())]
    }

    /// An operand with a size of its own, as a concatenation needs.
    fn leaf(&mut self) -> String {
        let input = self.rng.below(self.widths.len());
        let high = self.rng.below(self.widths[input]);
        let (low, width) = (self.rng.below(high + 1), 1 + self.rng.below(6));
        match self.rng.below(9) {
            0 => format!("{width}'{}d{}", self.pick(" s"), self.rng.below(1 << width)),
            1 => format!("a{input}[{high}]"),
            2 => format!("a{input}[{high}:{low}]"),
            3 => format!("a{input}[{low}+:{}]", high - low + 1),
            4 => format!("a0[a{input}[1:0]{}]", self.pick(" +:2")),
            _ => format!("a{input}"),
        }
    }

    fn expression(&mut self, depth: usize, sized: bool) -> String {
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
        let binary = "+ - * & | ^ ~^ && || == != < <= > >=";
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
    for seed in 0..40 {
        let mut rng = Rng::new(seed);
        let inputs = vec![5, 2 + rng.below(3), 2 + rng.below(6), 2 + rng.below(6)];
        let outputs: Vec<usize> = (0..50).map(|_| 1 + rng.below(12)).collect();
        let mut generator = Generator { rng, widths: inputs.clone() };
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
        let assign = |output| {
            format!("assign y{output} = {};\n", generator.expression(1 + output % 3, false))
        };
        let body: String = (0..outputs.len()).map(assign).collect();
        fs::write(&file, format!("module random({});\n{body}endmodule\n", ports.join(", ")))
            .unwrap();
        simulate(&file, &read(&file), &inputs, &outputs);
    }
}
