//! `compare --front`, and objectives on a bare library.

use std::fs;

use serde_json::Value;

use crate::{folder_with, json, run, run_in};

const LIBRARY: &str = "GATE inv 1 y=!a; PIN * INV 1 999 1 0 1 0\n\
                       GATE nand 2 y=!(a*b); PIN * INV 1 999 1 0 1 0\n\
                       GATE zero 0 y=CONST0;\nGATE one 0 y=CONST1;\n";

#[test]
fn every_format_has_each_point() {
    let folder = folder_with("bare.genlib", LIBRARY);
    let line = "compare adder:3 -t nanowire,bare.genlib --set sense_ps=50,100 --front --effort 0";
    let ran = run_in(folder.path(), &format!("{line} -o f.csv -o f.md -o f.svg -o f.html --json"));
    assert_eq!(ran.status, 0, "{}", ran.error);
    let points: Vec<Value> = serde_json::from_str(&ran.out).unwrap();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(points.iter().all(|point| point["proof"] == "proved"));
    assert_eq!(points.iter().filter(|point| point["point"] == 1).count(), 3);

    let numbers = Vec::from_iter(points.iter().map(|point| point["point"].to_string()));
    let csv = read("f.csv");
    assert!(
        csv.starts_with("circuit,") && csv.lines().next().unwrap().ends_with(",point,sense_ps")
    );
    assert!(csv.lines().skip(1).map(|line| line.rsplit(',').nth(1).unwrap()).eq(&numbers));
    let on_bench = points.iter().filter(|point| point["target"] == "nanowire").count();
    let markdown = read("f.md");
    let rows = markdown.lines().filter(|line| line.starts_with("| nanowire"));
    assert!(on_bench > 4);
    assert_eq!(rows.count(), 2 * on_bench);
    let plot = read("f.svg");
    assert!(plot.contains("nanowire sense_ps=50") && plot.contains("nanowire sense_ps=100"));
    assert!(read("f.html").contains("<button role=\"tab\">nanowire sense_ps=50 #1</button>"));
}

#[test]
fn the_standings_hold_the_best_against_the_best() {
    let line = "compare adder:3 parity:5 -t nanowire --baseline mos-pass --front --effort 0";
    let points = json(line);
    let least = |circuit: &str, target: &str, key: &str| {
        let own = points.as_array().unwrap().iter();
        let own = own.filter(|point| point["circuit"] == circuit && point["target"] == target);
        own.map(|point| point["physical"][key].as_f64().unwrap()).fold(f64::MAX, f64::min)
    };
    let text = run(line).out;
    let table = text.split("Against mos-pass").nth(1).unwrap();
    let row = table.lines().find(|line| line.starts_with("nanowire")).unwrap();
    let shown = Vec::from_iter(row.split_whitespace().filter_map(|word| word.parse::<f64>().ok()));
    for (at, key) in ["area_um2", "delay_ps", "energy_fj"].into_iter().enumerate() {
        let ratio = |circuit| least(circuit, "nanowire", key) / least(circuit, "mos-pass", key);
        assert!((shown[at] - (ratio("adder:3") * ratio("parity:5")).sqrt()).abs() < 1e-3, "{key}");
    }
}

#[test]
fn each_seed_has_a_front_and_an_objective_has_no_place() {
    let points = json("compare adder:2 -t nanowire --front --effort 0 --seeds 2");
    let seconds = points.as_array().unwrap().iter().filter(|point| point["point"] == 2);
    assert!(seconds.map(|point| point["seed"].as_u64().unwrap()).eq([0, 1]));
    assert_eq!(run("compare adder:2 --front --objective delay").status, 2);
    assert_eq!(json("compare adder:2 -t nanowire --effort 0")[0].get("point"), None);
}

#[test]
fn a_bare_library_has_its_own_area_and_no_energy() {
    let folder = folder_with("bare.genlib", LIBRARY);
    let map = |objective| {
        let line = format!("map adder:2 -t bare.genlib --effort 0 --json --objective {objective}");
        run_in(folder.path(), &line)
    };
    let cost =
        |objective| serde_json::from_str::<Value>(&map(objective).out).unwrap()["cost"].as_f64();
    assert!(cost("area").unwrap() <= cost("cost").unwrap());
    let refused = map("energy");
    assert_eq!(refused.status, 2);
    assert!(refused.error.contains("has no energy to minimise"), "{}", refused.error);
}
