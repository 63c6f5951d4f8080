//! Reading and converting files.

use std::fs;

use assert_cmd::Command;
use tempfile::TempDir;

use crate::{folder_with, json, root, run, run_in};

#[test]
fn every_accepted_fixture_equals_its_twin_with_the_same_ports() {
    let entries = fs::read_dir(root().join("fixtures/accept")).unwrap();
    let names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    let samples: Vec<_> = names.iter().filter(|name| !name.contains(".expected.")).collect();
    assert_eq!(2 * samples.len(), names.len());
    for name in samples {
        let sample = format!("fixtures/accept/{name}");
        let twin = format!("{}.expected.blif", sample.rsplit_once('.').unwrap().0);
        assert_eq!(run(&format!("verify {sample} {twin}")).status, 0, "{name}");
        let [ours, theirs] = [&sample, &twin].map(|file| json(&format!("stats {file}")));
        for ports in ["input_names", "output_names"] {
            assert_eq!(ours[ports], theirs[ports], "{name}");
        }
    }
}

#[test]
fn every_rejected_fixture_is_refused_at_its_line() {
    let mut transcript = String::new();
    for row in
        fs::read_to_string(root().join("fixtures/reject/expected.csv")).unwrap().lines().skip(1)
    {
        let fields: Vec<&str> = row.split(',').collect();
        let ran = run(&format!("stats fixtures/reject/{}", fields[0]));
        assert_eq!(ran.status, 2, "{row}");
        let place = ran.error.split_whitespace().skip_while(|&word| word != "-->").nth(1).unwrap();
        assert_eq!(place.split(':').nth(1), Some(fields[1]), "{}", ran.error);
        transcript += &format!("{}\n", ran.error);
    }
    insta::assert_snapshot!(transcript);
}

#[test]
fn every_written_format_reads_back_whatever_its_ending_says() {
    let folder = TempDir::new().unwrap();
    for ending in ["blif", "PLA", "v", "bench", "aig", "aag"] {
        assert_eq!(run_in(folder.path(), &format!("convert multiplier:3 -o m.{ending}")).status, 0);
        assert_eq!(run_in(folder.path(), &format!("verify multiplier:3 m.{ending}")).status, 0);
        let spaced = folder.path().join("my circuit.txt");
        fs::rename(folder.path().join(format!("m.{ending}")), &spaced).unwrap();
        let verify = || Command::new(env!("CARGO_BIN_EXE_nanosyn"));
        verify().args(["verify", "multiplier:3"]).arg(&spaced).assert().success();
        verify()
            .args(["verify", "multiplier:3", "-"])
            .pipe_stdin(&spaced)
            .unwrap()
            .assert()
            .success();
    }
}

#[test]
fn top_picks_a_module() {
    let text = "module inner(input a, b, output y); assign y = a & b; endmodule
                module outer(input a, b, output y); wire t; inner u(a, b, t); not (y, t); endmodule";
    let folder = folder_with("two.v", text);
    assert_eq!(run_in(folder.path(), "verify two.v expr:!(a&b)").status, 0);
    assert_eq!(run_in(folder.path(), "verify two.v expr:a&b --top inner").status, 0);
    assert_eq!(run_in(folder.path(), "stats two.v --top other").status, 2);
}

#[test]
fn a_mapped_netlist_needs_its_library() {
    let folder =
        folder_with("m.blif", ".model m\n.inputs a b\n.outputs y\n.gate nand2 a=a b=b O=y\n.end\n");
    fs::write(folder.path().join("l.genlib"), "GATE nand2 2 O=!(a*b); PIN * INV 1 9 1 0 1 0")
        .unwrap();
    assert!(run_in(folder.path(), "stats m.blif").error.contains("--library"));
    assert_eq!(run_in(folder.path(), "verify m.blif expr:!(a&b) --library l.genlib").status, 0);
}

#[test]
fn a_pla_that_blows_up_is_refused_and_nothing_is_written() {
    let folder = TempDir::new().unwrap();
    let ran = run_in(folder.path(), "convert parity:40 -o p.blif -o p.pla");
    assert_eq!((ran.status, fs::read_dir(folder.path()).unwrap().count()), (3, 0));
    insta::assert_snapshot!(ran.error);
}

#[test]
fn stats_warns_once_about_cut_latches() {
    let ran = run("stats fixtures/accept/blif_latches.blif");
    insta::assert_snapshot!(ran.error + &ran.out);
}
