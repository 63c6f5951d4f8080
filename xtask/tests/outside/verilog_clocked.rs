//! Random clocked designs over many cycles, against Icarus and against what Yosys makes of them.

use std::fs;
use std::process::Command;

use logic_core::{Circuit, Clock, Rng};
use xtask::lab::stdout_of;

use crate::verilog::{Generator, read, replay};

/// Two clocks and two resets, of which the second is active when low, and then the data.
const INPUTS: [usize; 6] = [1, 1, 1, 1, 5, 3];
const IDLE: [bool; 4] = [false, true, false, true];
const CYCLES: usize = 25;

/// The outputs after each of `vectors`. No vector changes a clock together with anything else.
fn run(circuit: &Circuit, vectors: &[Vec<bool>]) -> Vec<Vec<bool>> {
    let (registers, mut controls) = (circuit.registers(), circuit.controls().unwrap().clone());
    let pins = registers.iter().flat_map(|register| match register.clock {
        Clock::Edge(clock) => [clock, register.set, register.clear],
        other => panic!("{other:?}"),
    });
    controls.set_outputs(pins.collect());
    let ports = circuit.outputs().len() - registers.len();
    let mut state = Vec::from_iter(registers.iter().map(|it| it.initial.unwrap_or_default()));
    let mut clocks = vec![false; registers.len()];
    let step = |vector: &Vec<bool>| {
        let inputs = [&vector[..], &state].concat();
        let (data, pins) = (circuit.network().evaluate(&inputs), controls.evaluate(&inputs));
        for (at, pins) in pins.chunks(3).enumerate() {
            let rises = !std::mem::replace(&mut clocks[at], pins[0]) && pins[0];
            assert!(!(pins[1] && pins[2]), "a set and a clear at once");
            state[at] = pins[1] || !pins[2] && if rises { data[ports + at] } else { state[at] };
        }
        circuit.network().evaluate(&[&vector[..], &state].concat())[..ports].to_vec()
    };
    vectors.iter().map(step).collect()
}

/// In each cycle the data change, some resets may come, both clocks tick, and the resets go.
fn stimulus(rng: &mut Rng) -> Vec<Vec<bool>> {
    let mut vectors = Vec::new();
    for _ in 0..CYCLES {
        let data = (IDLE.len()..INPUTS.iter().sum()).map(|_| rng.coin());
        let mut vector = Vec::from_iter(IDLE.into_iter().chain(data));
        vectors.push(vector.clone());
        (2..4).for_each(|reset| vector[reset] ^= rng.below(6) == 0);
        vectors.push(vector.clone());
        for clock in [0, 1, 0, 1] {
            vector[clock] ^= true;
            vectors.push(vector.clone());
        }
    }
    vectors
}

/// A statement that assigns some of `targets`. In those, `#` stands for an index, and `T`
/// for the temporary of the block.
fn statement(generator: &mut Generator, targets: &str, depth: usize) -> String {
    let value = generator.expression(2, true);
    if depth == 0 {
        let index = generator.pick("a0[1:0] a1[2:1] a2[1:0] T[1:0] 2'd2");
        let target = generator.pick(targets).replace('#', index);
        return format!(
            "{target} {value}{};",
            generator.pick(" ^T +m[a1[1:0]][1+a0[4]] ^k[a2[2:0]]")
        );
    }
    let [a, b] = [(); 2].map(|()| {
        let depth = generator.rng.below(depth).max(generator.rng.below(depth));
        statement(generator, targets, depth)
    });
    match generator.rng.below(6) {
        0 => format!("begin if ({value}) {a} end"),
        1 => format!("if ({value}) {a} else {b}"),
        2 => format!("case (a1[1:0]) 0, 3: {a} 1: {b} endcase"),
        _ => format!("begin {a} {b} end"),
    }
}

/// A design `for_yosys` lacks what Yosys 0.23 builds otherwise than the language says: writes outside
/// an array, and the priority between two asynchronous resets.
fn design(generator: &mut Generator, for_yosys: bool) -> String {
    let mut text =
        "module random(input c, cn, r, rn, input [4:0] a0, input [2:0] a1, output [47:0] y);
        reg [3:0] a2 = 5, a3 = 9, picked, m [0:3][2:1], k [0:7]; integer i;
        initial for (i = 0; i < 8; i = i + 1) begin m[i / 2][1 + i % 2] = i; k[i] = i * i + 3; end
        assign y = {a2, a3, m[0][1], m[0][2], m[1][1], m[1][2], m[2][1], m[2][2], m[3][1], m[3][2],
            picked, k[a1]};
        always @* picked = m[a0[1:0]][1 + a0[2]];\n"
            .to_owned();
    text += &format!("localparam BEYOND = {};\n", u8::from(!for_yosys));
    for (block, (reset, targets)) in [
        ("a2", "a2<= a2[#]<= a2[2:1]<= T= T[#]="),
        ("a3[1:0]", "a3[1:0]<= a3[0]<= T="),
        ("a3[2]", "a3[3:2]<= a3[2]<= a3[3]<= T="),
        ("m[1][2]", "m[#][1+a0[3]]<= m[#+BEYOND][2][#]<= m[#][1][3:2]<= T="),
    ]
    .into_iter()
    .enumerate()
    {
        let mut edges = vec![if generator.rng.coin() { "posedge c" } else { "negedge cn" }];
        let mut resets = [("posedge r", "r"), ("negedge rn", "!rn")];
        generator.rng.shuffle(&mut resets);
        let mut body = String::new();
        // The first resets are asynchronous, and the others wait for the clock.
        let (count, asynchronous) = (generator.rng.below(3), generator.rng.below(4));
        let asynchronous = if for_yosys { asynchronous.min(1) } else { asynchronous };
        edges.extend(resets[..count].iter().take(asynchronous).map(|(edge, _)| edge));
        for (_, test) in &resets[..count] {
            body += &format!("if ({test}) {reset} <= {}; else ", generator.rng.below(16));
        }
        // Yosys makes a latch of a register that only a reset ever changes.
        body += &format!("if (a1 == {block}) {reset} <= a0; else ");
        body += &statement(generator, targets, 3).replace('T', &format!("t{block}"));
        text += &format!("reg [3:0] t{block} = 6; always @({}) {body}\n", edges.join(" or "));
    }
    text + "endmodule\n"
}

#[test]
fn random_clocked_designs_run_as_in_icarus_and_as_yosys_builds_them() {
    let folder = tempfile::tempdir().unwrap();
    let [source, built] = ["random.v", "built.v"].map(|name| folder.path().join(name));
    for seed in 0..24 {
        let mut generator =
            Generator { rng: Rng::new(seed), widths: vec![5, 3, 4, 4], has_unknowns: false };
        let for_yosys = seed == 0;
        fs::write(&source, design(&mut generator, for_yosys)).unwrap();
        let (circuit, vectors) = (read(&source), stimulus(&mut generator.rng));
        let ours = run(&circuit, &vectors);
        replay(&source, &circuit, [&INPUTS, &[48]], &vectors, &ours);
        if for_yosys {
            let script = "read_verilog random.v; synth -noabc; write_verilog built.v";
            stdout_of(Command::new("yosys").args(["-q", "-p", script]).current_dir(&folder))
                .unwrap();
            assert!(run(&read(&built), &vectors) == ours, "seed {seed}");
        }
    }
}
