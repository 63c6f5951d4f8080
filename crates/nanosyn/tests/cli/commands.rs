//! `map`, `diagram`, `verify` and `targets`.

use std::fs;

use tempfile::TempDir;

use crate::{folder_with, json, run, run_in};

#[test]
fn map_prints_its_figures() {
    insta::assert_snapshot!(run("map fixtures/adder4.blif --target ambipolar --method paper").out);
}

#[test]
fn the_json_has_every_promised_key() {
    let result = json("map adder:4 --target cmos");
    let keys = "format version circuit circuit_hash inputs outputs target target_hash method effort seed \
                cost cost_unit periphery depth model delay_ps power_uw pdp_aj proof departures warnings \
                seconds details";
    assert_eq!(keys.split(' ').find(|key| result[key].is_null()), None);
    assert!(result["cost"].is_u64());
    assert_eq!((&result["circuit"], &result["proof"]), (&"adder:4".into(), &"proved".into()));
    assert_ne!(
        result["target_hash"],
        json("map adder:4 --target cmos --set max_series=2")["target_hash"]
    );
}

#[test]
fn every_file_is_the_same_on_any_number_of_threads_and_the_logic_verifies() {
    let endings = ["sp", "cir", "blif", "v", "json", "svg", "dot"];
    let [one, two] = [1, 2].map(|threads| {
        let folder = TempDir::new().unwrap();
        let files = endings.map(|ending| format!("-o out.{ending}")).join(" ");
        let ran =
            run_in(folder.path(), &format!("map adder:5 -t ambipolar --threads {threads} {files}"));
        assert_eq!((ran.status, ran.error.as_str()), (0, ""));
        assert_eq!(run_in(folder.path(), "verify out.blif adder:5").status, 0);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), endings.len());
        endings.map(|ending| fs::read(folder.path().join(format!("out.{ending}"))).unwrap())
    });
    assert!(one == two);
}

#[test]
fn a_printed_target_file_gives_the_result_of_its_built_in() {
    let folder = folder_with("mine.toml", &run("targets cmos").out);
    assert_eq!(
        run_in(folder.path(), "map adder:3 -t mine.toml").out,
        run("map adder:3 -t cmos").out
    );
}

#[test]
fn a_diagram_keeps_a_given_order() {
    let result = json("diagram adder:2 --kind bdd --no-reorder --order b[1],a[1]");
    assert_eq!(result["order"], serde_json::json!(["b[1]", "a[1]", "a[0]", "b[0]"]));
    assert_eq!(json("diagram adder:8")["nodes"], 24);
}

#[test]
fn verify_matches_names_and_shows_a_counterexample() {
    assert_eq!(
        run("verify expr:a&!b expr:!b&a").out,
        "equivalent (inputs matched by name, outputs by name)\n"
    );
    let ran = run("verify expr:a^b expr:x|y");
    assert_eq!(ran.status, 1);
    insta::assert_snapshot!(ran.out, @r"
    different (inputs matched by position, outputs by position)
    output y is 0 in expr:a^b and 1 in expr:x|y
    at a=1 b=1
    ");
}

#[test]
fn verify_matches_a_repeated_output_by_name() {
    let blif =
        |outputs| format!(".inputs a\n.outputs {outputs}\n.names a y\n1 1\n.names a z\n0 1\n");
    let folder = folder_with("first.blif", &blif("y y z"));
    fs::write(folder.path().join("second.blif"), blif("z y y")).unwrap();
    assert_eq!(run_in(folder.path(), "verify first.blif second.blif").status, 0);
}

#[test]
fn the_balanced_objective_lowers_cost_times_delay() {
    let [cheap, balanced] = ["cost", "balanced"].map(|objective| {
        let result = json(&format!("map adder:2 -t ambipolar --objective {objective}"));
        result["cost"].as_f64().unwrap() * result["delay_ps"].as_f64().unwrap()
    });
    assert!(balanced < cheap);
}

#[test]
fn refusals_have_their_status_and_cause() {
    let mut transcript = String::new();
    for (line, status) in [
        ("map adder:4 -t ambipolr", 2),
        ("map adder:0 -t cmos", 2),
        ("map addr:4 -t cmos", 2),
        ("map adder:4 -t cmos --set max_serie=3", 2),
        ("map adder:4 -t cmos -o out.png", 2),
        ("map adder:4 -t cmos -o missing/out.sp", 2),
        ("map fixtures/adder4.blif -t cmos -o fixtures/adder4.blif", 2),
        ("map fixtures/reject/blif_two_drivers.blif -t cmos", 2),
        ("verify adder:2 adder:3", 2),
        ("diagram adder:2 --order c", 2),
        ("map adder:4 -t cmos --method paper --max-depth 1", 3),
        ("map multiplier:8 -t cmos --method paper --set nodes=500", 3),
    ] {
        let ran = run(line);
        assert_eq!((ran.status, ran.out.as_str()), (status, ""), "{line}");
        transcript += &format!("$ nanosyn {line}\n{}\n", ran.error);
    }
    // Each system has its own words for a missing file.
    let missing = std::io::Error::from_raw_os_error(2).to_string();
    let transcript = transcript.replace(&missing, "No such file or directory (os error 2)");
    insta::assert_snapshot!(transcript);
}

#[test]
fn a_bad_target_file_is_refused_at_its_line() {
    let folder = folder_with(
        "mine.toml",
        &run("targets cmos").out.replace("supply_v = 0.8", "supply_v = -1"),
    );
    let ran = run_in(folder.path(), "map adder:2 -t mine.toml");
    assert_eq!(ran.status, 2);
    insta::assert_snapshot!(ran.error);
}
