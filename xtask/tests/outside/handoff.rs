//! OpenSTA, Yosys and ABC on the libraries and the netlists that we write.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use xtask::judge::{abc, equivalent, number_after};
use xtask::lab::{Run, root, stdout_of};

use crate::LAB;

fn targets() -> [PathBuf; 2] {
    ["static-cmos".into(), root().join("examples/rfet.toml")]
}

fn library(target: &Path) -> Run {
    LAB.map("parity:2", target, "--effort 0", &["lib"]).unwrap()
}

/// OpenSTA's longest path, under the constraints that the library's comments give.
fn timed_ps(library: &Path, netlist: &Path) -> f64 {
    let [cells, design] = [library, netlist].map(|file| fs::read_to_string(file).unwrap());
    let constraints = cells.lines().filter_map(|it| it.strip_prefix("/*   ")?.strip_suffix("*/"));
    let top = design.split_whitespace().skip_while(|&word| word != "module").nth(1).unwrap();
    let script = format!(
        "read_liberty {}\nread_verilog {}\nlink_design {top}\n{}\nreport_checks -digits 5\nexit\n",
        library.display(),
        netlist.display(),
        Vec::from_iter(constraints).join("\n"),
    );
    let file = netlist.with_extension("tcl");
    fs::write(&file, script).unwrap();
    let mut sta = Command::new("sta");
    let output = sta.arg("-no_splash").arg(file).stdin(Stdio::null()).output().unwrap();
    let log = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(!log.contains("Warning") && !log.contains("Error"), "{log}");
    let line = log.lines().find(|line| line.ends_with("data arrival time")).unwrap();
    1e3 * line.split_whitespace().next().unwrap().parse::<f64>().unwrap()
}

/// With `--nocapture` it prints the ratios.
#[test]
#[expect(clippy::print_stdout, reason = "the manual gives these ratios")]
fn opensta_on_our_library_agrees_with_the_simulator() {
    let sources = "adder:1 adder:2 adder:4 parity:4 parity:5 majority:3 majority:5 multiplier:2 \
                   comparator:3 comparator:4";
    for target in targets() {
        let library = library(&target);
        for source in sources.split(' ') {
            let run = LAB.map(source, &target, "--effort 0", &["v", "models.v"]).unwrap();
            let checked = LAB.check(&run.file("v"), source, &target, "").unwrap();
            let physical = &checked.json["physical"];
            assert_eq!(physical["basis"], "simulated");
            let timed_ps = timed_ps(&library.file("lib"), &run.file("v"));
            let ratio = timed_ps / physical["delay_ps"].as_f64().unwrap();
            println!("{} {source}: {ratio:.3}", checked.json["target"]);
            assert!((0.8..1.2).contains(&ratio), "{source}: {ratio}");
        }
    }
}

#[test]
fn what_yosys_and_abc_map_to_our_library_is_checked_with_their_area() {
    let (source, circuit) = ("adder:8", LAB.file("adder:8"));
    for target in targets() {
        let run = library(&target);
        let [library, by_yosys, by_abc] = ["lib", "yosys.v", "abc.v"].map(|it| run.file(it));
        let (library, circuit) = (library.display(), circuit.display());
        let script = format!(
            "read_liberty -lib {library}; read_blif {circuit}; synth; abc -liberty {library}; \
             clean; stat -liberty {library}; write_verilog -noattr {}",
            by_yosys.display()
        );
        let log = stdout_of(Command::new("yosys").args(["-p", &script])).unwrap();
        let area = number_after("':", log.split("Chip area").last().unwrap()).unwrap();
        let checked = LAB.check(&by_yosys, source, &target, "").unwrap().proved().unwrap();
        assert!((checked.json["physical"]["area_um2"].as_f64().unwrap() / area - 1.0).abs() < 1e-4);

        let write = format!("write_verilog {}", by_abc.display());
        abc(&format!("read_lib {library}; read {circuit}; strash; map; topo; buffer; {write}"))
            .unwrap();
        LAB.check(&by_abc, source, &target, "").unwrap().proved().unwrap();
    }
}

/// The target has names that no format holds, and an `^` that binds otherwise in Liberty.
#[test]
fn yosys_finds_the_circuit_in_a_netlist_and_its_library_whatever_their_names() {
    let (source, target) = ("adder:8", root().join("fixtures/cells/hostile_names.toml"));
    let run = LAB.map(source, &target, "--effort 0", &["v", "lib"]).unwrap();
    let [library, netlist, logic] = ["lib", "v", "blif"].map(|ending| run.file(ending));
    let script = format!(
        "read_liberty {}; read_verilog {}; hierarchy -top adder8; flatten; techmap; write_blif {}",
        library.display(),
        netlist.display(),
        logic.display()
    );
    stdout_of(Command::new("yosys").args(["-q", "-p", &script])).unwrap();
    equivalent(&LAB.file(source), &logic).unwrap();
}
