//! Our readings against those of ABC and Yosys, and our files in their hands.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;
use xtask::judge;
use xtask::lab::stdout_of;

use crate::LAB;

/// Awkward names, `a` beside `A`, and outputs that are an input, a repeat and constants.
const AWKWARD: &str = "\
.model awkward
.inputs 1GAT(0) a[3] module vdd a A 0
.outputs y(1) a wire copy one zero gnd
.names 1GAT(0) a[3] module y(1)
1-0 1
011 1
.names vdd a A wire
10- 1
0-1 1
.names wire copy
1 1
.names one
1
.names zero
.names 0 a gnd
10 1
.end
";

fn convert(from: &Path, to: PathBuf) -> PathBuf {
    stdout_of(LAB.nanosyn().arg("convert").arg(from).arg("-o").arg(&to)).unwrap();
    to
}

/// A PLA with one cube on each line, which is all that ABC takes.
fn unwrapped(pla: &str) -> String {
    let count =
        |key| pla.lines().find_map(|line| line.strip_prefix(key)?.trim().parse::<usize>().ok());
    let (inputs, outputs) = (count(".i ").unwrap(), count(".o ").unwrap());
    let body = pla.lines().filter(|line| !line.starts_with(['.', '#']));
    let characters: String = body.flat_map(str::split_whitespace).collect();
    let cubes = (0..characters.len()).step_by(inputs + outputs).map(|at| {
        format!("{} {}\n", &characters[at..][..inputs], &characters[at + inputs..][..outputs])
    });
    format!(".i {inputs}\n.o {outputs}\n{}.e\n", cubes.collect::<String>())
}

#[test]
fn every_benchmark_equals_its_outside_reading() {
    let files = LAB.all_files().unwrap();
    assert!(files.len() > 200);
    files.par_iter().with_max_len(1).for_each(|file| {
        let folder = tempfile::tempdir().unwrap();
        let mut reference = file.clone();
        if file.extension().unwrap() == "v" {
            reference = judge::yosys_to_blif(file, folder.path()).unwrap();
        } else if ["cps.pla", "ex4.pla"].iter().any(|name| file.ends_with(name)) {
            reference = folder.path().join("joined.pla");
            fs::write(&reference, unwrapped(&fs::read_to_string(file).unwrap())).unwrap();
        }
        judge::equivalent(&reference, &convert(file, folder.path().join("ours.aig"))).unwrap();
    });
}

#[test]
fn what_we_write_reads_back_in_abc_yosys_and_icarus() {
    let folder = tempfile::tempdir().unwrap();
    let awkward = folder.path().join("awkward.blif");
    fs::write(&awkward, AWKWARD).unwrap();
    for source in
        [awkward, LAB.file("hdl-benchmarks/lgsynth91/blif/i1.blif"), LAB.file("majority:11")]
    {
        let written = |ending| convert(&source, folder.path().join(format!("ours.{ending}")));
        for ending in ["blif", "pla", "bench", "aig"] {
            judge::equivalent(&source, &written(ending)).unwrap();
        }
        let verilog = written("v");
        judge::equivalent(&source, &judge::yosys_to_blif(&verilog, folder.path()).unwrap())
            .unwrap();
        crate::verilog::assert_icarus_agrees(&verilog, &source);
    }
}

#[test]
fn spice_with_awkward_names_passes_in_ngspice() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("awkward.blif");
    fs::write(&source, AWKWARD).unwrap();
    for target in ["ambipolar", "cmos"] {
        let options = format!("--target {target}");
        let run = LAB.run("map", source.to_str().unwrap(), &options, &["sp", "cir"]).unwrap();
        judge::transistors(&run, &source).unwrap();
        judge::bench_passes(&run.file("cir")).unwrap();
    }
}

#[test]
fn the_netlists_of_abc_and_yosys_are_read() {
    let folder = tempfile::tempdir().unwrap();
    let source = LAB.file("hdl-benchmarks/lgsynth91/blif/C880.blif");
    let library = xtask::lab::root().join("xtask/reference/cmos.genlib");
    let files = ["plain.v", "plain.bench", "mapped.v", "mapped.blif", "yosys.v"]
        .map(|f| folder.path().join(f));
    let [plain, bench, mapped, gates, yosys] = files.each_ref().map(|file| file.display());
    let (from, cells) = (source.display(), library.display());
    judge::abc(&format!(
        "read_library {cells}; read {from}; short_names; strash; write_verilog {plain}; write_bench {bench}; \
         map; write_verilog {mapped}; write_blif {gates}"
    ))
    .unwrap();
    let script = format!("read_verilog {plain}; synth -noabc; write_verilog {yosys}");
    stdout_of(Command::new("yosys").args(["-q", "-p", &script])).unwrap();
    for file in &files {
        let mut verify = LAB.nanosyn();
        verify.arg("verify").arg(&source).arg(file).arg("--library").arg(&library);
        assert!(stdout_of(&mut verify).unwrap().starts_with("equivalent"));
    }
}
