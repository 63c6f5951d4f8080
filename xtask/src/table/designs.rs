//! Whole cores, mapped with their registers, and held to their sources by ABC and by Icarus.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::judge;
use crate::lab::{Lab, stdout_of};
use crate::markdown::table;

/// Each core or file of one, and its top module. The slowest is last.
const DESIGNS: [(&str, &str); 10] = [
    ("iscas89/s27.v", "s27"),
    ("iscas89/s382.v", "s382"),
    ("iscas89/s1423.v", "s1423"),
    ("ss_pcm", "pcm_slv_top"),
    ("usb_phy", "usb_phy"),
    ("sasc", "sasc_top"),
    ("simple_spi", "simple_spi_top"),
    ("i2c", "i2c_master_top"),
    ("aes_core", "aes_cipher_top"),
    ("aes_core", "aes_inv_cipher_top"),
];

/// The clock cycles of a test bench: a phase for each combination of two resets.
const CYCLES: usize = 4 * PHASE;
const PHASE: usize = 150;

/// Maps `design` to `target`, which is a built-in or a Liberty file, and gives the printed result.
/// Fails unless `dsec` proves the netlist, and it gives the trace of the source.
pub fn judged(lab: &Lab, (design, top): (&str, &str), target: &Path) -> Result<Value> {
    let source = match design.split_once('/') {
        Some((core, file)) => lab.core(core)?.join(file),
        None => lab.core(design)?,
    };
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let netlist = ["netlist.v", "netlist.models.v"].map(|name| folder.join(name));
    let mut map = lab.nanosyn();
    map.arg("map").arg(&source).args(["--top", top, "--effort=0", "--keep-registers", "--json"]);
    map.arg("--target").arg(target).arg("-o").arg(&netlist[0]).arg("-o").arg(&netlist[1]);
    let result: Value = serde_json::from_str(&stdout_of(&mut map)?)?;
    ensure!(result["proof"] == "proved", "not proved: {result}");

    // Yosys takes the cells of a Liberty library from that, and not from our models.
    let (sources, mut cells) = (verilog_files(&source)?, read_verilog(&netlist[1..]));
    if target.is_file() {
        cells = format!("read_liberty -ignore_miss_func \"{}\"", target.display());
        ensure!(!fs::read_to_string(&netlist[0])?.contains("always"), "a register is no cell");
    }
    let [theirs, ours, ports] =
        ["source.blif", "ours.blif", "ports.json"].map(|it| folder.join(it));
    let read = format!("{}; hierarchy -top {top}; proc", read_verilog(&sources));
    flatten(&format!("{read}; write_json {}", ports.display()), top, &theirs)?;
    flatten(&format!("{cells}; {}", read_verilog(&netlist[..1])), top, &ours)?;
    let log = judge::abc(&format!("dsec {} {}", theirs.display(), ours.display()))?;
    ensure!(log.contains("Networks are equivalent"), "{design} is not proved:\n{log}");

    let ports: Value = serde_json::from_slice(&fs::read(ports)?)?;
    fs::write(folder.join("bench.v"), bench(top, &ports["modules"][top]["ports"])?)?;
    let (expected, found) = (trace(folder, &sources)?, trace(folder, &netlist)?);
    let steps = Vec::from_iter(expected.lines());
    ensure!(steps.len() == 2 * CYCLES && steps.iter().any(|it| *it != steps[0]), "{expected}");
    // A source that has read past the end of an array shows `x`, and its state is then undefined.
    let known = expected.find('x').unwrap_or(expected.len());
    ensure!(4 * known > 3 * expected.len(), "the trace of {top} is unknown too early");
    ensure!(found.starts_with(&expected[..known]), "the traces of {top} differ");
    Ok(result)
}

pub(super) fn render(lab: &Lab) -> Result<String> {
    let sky130 = lab.liberty("sky130hd_tt")?;
    let row = |design: (&str, &str)| {
        let result = judged(lab, design, &sky130)?;
        let figures = ["registers", "cost"].map(|key| result[key].as_f64().unwrap_or(f64::NAN));
        let row =
            [format!("`{}`", design.1)].into_iter().chain(figures.map(|it| format!("{it:.0}")));
        Ok(row.chain(["proved".to_owned(), "same".to_owned()]).collect())
    };
    let rows = DESIGNS.into_iter().map(row).collect::<Result<Vec<_>>>()?;
    Ok(table(&["Design", "Registers", "Logic, µm²", "`dsec`", "Trace"], rows))
}

fn verilog_files(source: &Path) -> Result<Vec<PathBuf>> {
    if source.is_file() {
        return Ok(vec![source.to_owned()]);
    }
    let paths = fs::read_dir(source)?.map(|entry| Ok(entry?.path()));
    let mut files = paths.collect::<Result<Vec<_>>>()?;
    files.sort();
    Ok(files)
}

fn read_verilog(files: &[PathBuf]) -> String {
    files
        .iter()
        .fold("read_verilog".to_owned(), |all, file| format!("{all} \"{}\"", file.display()))
}

/// Has Yosys write the design as gates and plain latches that start at 0.
fn flatten(read: &str, top: &str, blif: &Path) -> Result<()> {
    let script = format!(
        "{read}; hierarchy -top {top}; proc; flatten; memory_collect; memory_map; techmap; \
         opt_clean; async2sync; dffunmap; techmap; setundef -zero -undriven -init; opt_clean; \
         write_blif {}",
        blif.display()
    );
    stdout_of(Command::new("yosys").args(["-q", "-p", &script])).map(drop)
}

/// A test bench for the `ports` that Yosys found in the source. It gives random values to every
/// input but the first clock, and prints the outputs after each edge.
///
/// Random resets would leave nothing to see, so they step through their levels in long phases.
fn bench(top: &str, ports: &Value) -> Result<String> {
    let (mut nets, mut stimuli) = (String::new(), String::new());
    let (mut pins, mut outputs, mut resets) = (Vec::<String>::new(), Vec::new(), 0);
    for (name, port) in ports.as_object().context("Yosys lists no ports")? {
        let width = port["bits"].as_array().map_or(0, Vec::len);
        let is_clock = (name == "CK" || name.contains("clk")) && !pins.concat().contains("(clock)");
        pins.push(format!(".{name}({})", if is_clock { "clock" } else { name }));
        if port["direction"] == "output" {
            writeln!(nets, "wire [{width}:1] {name};")?;
            outputs.push(name.as_str());
        } else if !is_clock {
            writeln!(nets, "reg [{width}:1] {name} = 0;")?;
            let words = vec!["$random(seed)"; width.div_ceil(32)].join(", ");
            if name.contains("rst") || name == "CLR" {
                writeln!(stimuli, "{name} = cycle / {PHASE} >> {resets};")?;
                resets += 1;
            } else {
                writeln!(stimuli, "{name} = {{{words}}};")?;
            }
        }
    }
    let (pins, show) = (pins.join(", "), format!("$display(\"%b\", {{{}}});", outputs.join(", ")));
    Ok(format!(
        "`timescale 1ns / 10ps\nmodule bench;\nreg clock = 0;\ninteger seed = 1, cycle;\n{nets}\
         {top} dut ({pins});\ninitial begin\n#20 for (cycle = 0; cycle < {CYCLES}; cycle = cycle + 1) begin\n{stimuli}\
         #5 clock = 1;\n#5 {show}\nclock = 0;\n#5 {show}\nend\nend\nendmodule\n"
    ))
}

/// What the bench in `folder` prints for the design in `files`.
///
/// Gates keep an `x` that an `if` of the source drops. So a module beside the bench sets every
/// unknown register to 0 before the first edge, in the source and in the netlist alike.
fn trace(folder: &Path, files: &[PathBuf]) -> Result<String> {
    let (program, start) = (folder.join("bench.vvp"), folder.join("start.v"));
    let compile = |statements: &str| {
        let module = format!("module start;\ninitial #10 begin\n{statements}end\nendmodule\n");
        fs::write(&start, format!("`timescale 1ns / 10ps\n{module}"))?;
        let mut icarus = Command::new("iverilog");
        icarus.args(["-s", "bench", "-s", "start", "-grelative-include", "-o"]).arg(&program);
        stdout_of(icarus.arg(folder.join("bench.v")).arg(&start).args(files))
    };
    compile("")?;
    let clear = |name| format!("if (^{name} === 1'bx) {name} = 0;\n");
    compile(&String::from_iter(variables(&fs::read_to_string(&program)?).into_iter().map(clear)))?;
    stdout_of(Command::new("vvp").arg("-n").arg(&program))
}

/// The path of each variable and each word of a memory in the design, from Icarus's listing.
fn variables(listing: &str) -> Vec<String> {
    let (mut scopes, mut path) = (std::collections::HashMap::new(), String::new());
    let mut found = Vec::new();
    for line in listing.lines() {
        let (words, name) = (Vec::from_iter(line.split([' ', ',', ';'])), line.split('"').nth(1));
        let Some(name) = name.map(|name| format!("\\{name} ")) else { continue };
        match words[..] {
            [label, ".scope", ..] => {
                let parent = words.iter().skip(1).find_map(|word| scopes.get(word));
                path = parent.map_or(name.clone(), |parent| format!("{parent}.{name}"));
                scopes.insert(label, path.clone());
            }
            _ if !path.contains("dut") => {}
            [_, ".var", ..] => found.push(format!("{path}.{name}")),
            [_, ".array", _, _, last, first, _, _, ..] => {
                let [a, b] = [first, last].map(|index| index.parse().unwrap_or(0));
                found.extend((i32::min(a, b)..=a.max(b)).map(|at| format!("{path}.{name}[{at}]")));
            }
            _ => {}
        }
    }
    found
}
