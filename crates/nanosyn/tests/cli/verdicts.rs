//! What other tools write, and the pairing of ports: each file has its right verdict.

use std::fs;

use serde_json::{Value, json};

use crate::{Ran, folder_with, root, run_in};

#[track_caller]
fn case(line: &str, status: i32) -> Ran {
    let ran = run_in(&root().join("fixtures/verdicts"), line);
    assert_eq!(ran.status, status, "{line}: {}{}", ran.out, ran.error);
    ran
}

fn printed(line: &str) -> Value {
    serde_json::from_str(&case(&format!("{line} --json"), 0).out).unwrap()
}

#[test]
fn the_files_of_abc_yosys_and_sis_have_their_functions() {
    case("verify blif_leaf_first.blif expr:a^b^c", 0);
    case("verify blif_leaf_first.blif expr:a^b --top half", 0);
    case("verify pla_model.pla expr:a&b", 0);
    assert_eq!(printed("stats pla_model.pla")["name"], "m");
    for file in ["aiger_outputs_as_bad.aig", "pla_title_line.pla", "blif_kiss_with_logic.blif"] {
        let stem = file.split_once('.').unwrap().0;
        let ran = case(&format!("verify {file} {stem}.expected.blif"), 0);
        assert_eq!(ran.out, "equivalent (inputs matched by name, outputs by name)\n");
    }
    let cut = printed("stats bench_dffrse.bench");
    assert_eq!(cut["input_names"], json!(["a", "q"]));
    assert_eq!(cut["output_names"], json!(["q", "q_in"]));
}

#[test]
fn mapped_netlists_have_the_cost_of_their_cells() {
    let checked = printed("check genlib_quoted.blif expr:!a -t genlib_quoted.genlib");
    assert_eq!((&checked["cost"], &checked["proof"]), (&json!(1), &json!("proved")));

    let yosys =
        fs::read_to_string(root().join("fixtures/verdicts/blif_yosys_mapped.blif")).unwrap();
    for (old, new, status) in [
        ("", "", 0),
        (".gate", ".subckt", 0),
        (".gate", ".names $undef unread\n1 1\n.conn nothing idle\n.gate", 0),
        ("a=a", "a=$true", 1),
    ] {
        let folder = folder_with("m.blif", &yosys.replace(old, new));
        fs::write(folder.path().join("l.genlib"), "GATE inv1 7 O=!a; PIN * INV 1 9 1 0 1 0")
            .unwrap();
        let ran = run_in(folder.path(), "check m.blif expr:!a -t l.genlib --json");
        assert_eq!(ran.status, status, "{new}: {}{}", ran.out, ran.error);
        let cost = &serde_json::from_str::<Value>(&ran.out).unwrap()["cost"];
        assert_eq!(cost.as_u64(), (status == 0).then_some(7));
    }
}

#[test]
fn a_negative_delay_is_zero_with_a_warning() {
    let ran = case("map expr:!(a|b) -t genlib_negative.genlib --effort 0 --json", 0);
    assert!(ran.error.contains("a negative load or delay is read as 0 in `nor`"), "{}", ran.error);
    let result: Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!((result["cost"].as_f64(), result["delay_ps"].as_f64()), (Some(1.0), Some(0.0)));
    case("map adder:2 -t genlib_negative.genlib --effort 0", 0);
}

#[test]
fn a_state_table_needs_an_encoding() {
    assert!(case("stats kiss_machine.kiss2", 2).error.contains("a state table needs an encoding"));
}

#[test]
fn any_name_of_a_latch_pairs_it() {
    let [blif, aiger] = ["verify_yosys_aliases_a.blif", "verify_yosys_aliases_b.aag"];
    for line in [format!("verify {blif} {aiger}"), format!("verify {aiger} {blif}")] {
        assert_eq!(case(&line, 0).out, "equivalent (inputs matched by name, outputs by name)\n");
    }
}

#[test]
fn verify_gives_no_verdict_that_depends_on_the_pairing() {
    let line = "verify verify_swapped_a.v verify_swapped_b.v";
    let ran = case(line, 2);
    assert!(ran.out.is_empty() && ran.error.contains("`--match name` or `--match position`"));
    assert!(case(&format!("{line} --match name"), 1).out.contains("inputs matched partly by name"));
    case(&format!("{line} --match position"), 0);

    case("verify expr:a&!b&c expr:!b&a&d", 2);
    case("verify expr:a&!b&c expr:!b&a&d --match name", 0);
    case("verify expr:a&!b expr:B&!A", 2);
    case("verify expr:a&b&c expr:b&a&d", 0);
    case("verify expr:a&b&c expr:b|a|d", 1);
    case("verify expr:a&!b expr:b&!a", 1);
    case("verify expr:a&!b expr:b&!a --match position", 0);
}

#[test]
fn check_gives_no_verdict_that_depends_on_the_pairing() {
    let folder = tempfile::tempdir().unwrap();
    for (target, ending) in [
        ("cmos", "sp"),
        ("cmos", "json"),
        ("finfet", "blif"),
        ("graphene", "json"),
        ("set", "json"),
    ] {
        let made = format!("map expr:a&!b&en -t {target} --effort 0 -o m.{ending}");
        assert_eq!(run_in(folder.path(), &made).status, 0);
        for (circuit, status) in [
            ("b&!a&enable", 2),
            ("b&!a&enable --match name", 1),
            ("b&!a&enable --match position", 0),
            ("!b&a&enable", 2),
            ("!b&a&enable --match name", 0),
            ("!b&a&en", 0),
            ("!b&a&en --match position", 1),
            ("b|a|enable", 1),
            ("p&!q&r", 0),
        ] {
            let line = format!("check m.{ending} -t {target} expr:{circuit}");
            let ran = run_in(folder.path(), &line);
            assert_eq!(ran.status, status, "{line}: {}{}", ran.out, ran.error);
            assert_eq!(ran.error.contains("--match"), status == 2, "{line}: {}", ran.error);
            assert_eq!(ran.out.contains("by position"), circuit == "b|a|enable", "{line}");
        }
    }
}

#[test]
fn a_subcircuit_with_its_output_first_pairs_by_the_names_that_it_shares() {
    let inverter =
        "* title\n.subckt inv y i vdd vss\nM1 y i vdd vdd pmos\nM2 y i vss vss nmos\n.ends\n";
    let folder = folder_with("inv.sp", inverter);
    let statuses = ["", " --match name", " --match position"].map(|option| {
        run_in(folder.path(), &format!("check inv.sp expr:!a -t cmos{option}")).status
    });
    assert_eq!(statuses, [2, 0, 1]);
}
