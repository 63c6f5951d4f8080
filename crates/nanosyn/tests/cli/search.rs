//! Effort, objectives, bounds and seeds.

use std::fs;

use serde_json::Value;

use crate::{folder_with, json, run, run_in};

fn figure(result: &Value, key: &str) -> f64 {
    result[key].as_f64().unwrap_or_else(|| panic!("no {key} in {result}"))
}

#[test]
fn the_default_effort_meets_the_bounds_of_the_quick_pass() {
    let folder =
        folder_with("four.blif", include_str!("../../../../fixtures/search/four_inputs.blif"));
    let printed = |line: String| {
        serde_json::from_str(&run_in(folder.path(), &format!("{line} --json")).out).unwrap()
    };
    for job in ["parity:5 -t graphene", "adder:2 -t cmos", "four.blif -t cmos"] {
        let fastest: Value = printed(format!("map {job} --effort 0 --max-delay 0"));
        let bound = figure(&fastest["nearest"], "delay_ps");
        printed(format!("map {job} --effort 0 --max-delay {bound} -o quick.json"));
        // The quick pass only estimates, so its netlist is measured as the default effort would.
        let bound = figure(&printed(format!("check quick.json {job}")), "delay_ps");
        let result = printed(format!("map {job} --max-delay {bound}"));
        assert!(figure(&result, "delay_ps") <= bound, "{job}");
    }
}

#[test]
fn constants_are_built_by_their_cost() {
    let job = "map fixtures/search/costly_constant.blif -t fixtures/search/costly_constant.toml";
    assert!(figure(&json(job), "cost") <= 4.0);
    // An inverter, a NAND of both phases, and for 0 another inverter.
    assert_eq!(json("map expr:a&!a -t fixtures/search/costly_xor.genlib")["cost"], 4);
    assert_eq!(json("map expr:a|!a -t fixtures/search/costly_xor.genlib")["cost"], 3);
}

#[test]
fn the_balanced_objective_is_no_worse_at_it_than_the_cost_objective() {
    let [cheap, balanced] = ["cost", "balanced"].map(|objective| {
        let job = "fixtures/search/one_input.blif -t finfet --effort 0";
        let result = json(&format!("map {job} --objective {objective}"));
        figure(&result, "cost") * figure(&result, "delay_ps")
    });
    assert!(balanced <= cheap);
}

#[test]
fn a_library_of_wide_cells_is_refused_by_the_limit_on_pins() {
    let ran = run("map adder:2 -t fixtures/search/nand7.genlib");
    assert!(ran.status == 2 && ran.error.contains("more than 6 pins"), "{}", ran.error);
}

#[test]
fn the_seed_reaches_the_cones_of_a_staged_result() {
    // One cone of six inputs, so the partition is the same under every seed.
    let job = "map truth:6b7d28e1c4f09a35 --set stage=always --set periphery_cost=1000";
    let folder = folder_with("0.json", "");
    for target in ["pass-gate", "set"] {
        let files = [0, 1].map(|seed| {
            let ran =
                run_in(folder.path(), &format!("{job} -t {target} --seed {seed} -o {seed}.json"));
            assert!(ran.out.contains("cones 1,"), "{}{}", ran.out, ran.error);
            fs::read(folder.path().join(format!("{seed}.json"))).unwrap()
        });
        assert!(files[0] != files[1], "{target}");
    }
}

#[test]
fn a_missed_bound_prints_the_nearest_figures() {
    let line = "map adder:3 -t threshold --effort 0 --max-depth 1";
    assert_eq!(run(&format!("{line} --json")).status, 3);
    let failed = json(line);
    let depth = failed["nearest"]["depth"].as_u64().unwrap();
    assert!(failed["error"].as_str().unwrap().ends_with(&format!("has {depth}")));
    assert_eq!((&failed["cost"], &failed["nearest"]["proof"]), (&Value::Null, &"proved".into()));
    assert_eq!(run(&line.replace("depth 1", &format!("depth {depth}"))).status, 0);
}

#[test]
fn overflows_and_absurd_efforts_are_refused() {
    for (options, cause) in [
        (
            "-t finfet --method paper --set NAND2.area=1e308 --set INV.area=1e308",
            "`cost` overflows",
        ),
        ("-t finfet --method paper --set INV.delay_ps=1e308", "overflows"),
        ("-t graphene --effort 0 --set supply_v=1e200", "overflows"),
        (
            "-t threshold --effort 0 --set gate.area_um2=1e308 --set input.area_um2=0 --set weight.area_um2=0",
            "`area_um2` overflows",
        ),
        ("-t cmos --effort 4000000000", "0..=10000"),
    ] {
        let ran = run(&format!("map adder:2 {options} --json"));
        assert!(ran.status == 2 && ran.error.contains(cause), "{options}: {}", ran.error);
    }
    let cost = figure(&json("map expr:!a -t finfet --method paper --set INV.area=1e30"), "cost");
    assert_eq!(cost, 1e30);
}

#[test]
fn the_quick_pass_finds_the_least_full_adder_of_an_odd_library() {
    for (library, least) in [("free_xor", 1.0), ("majority_only", 10.0), ("nor_only", 9.0)] {
        let job = "map fixtures/search/map_full_adder.blif --effort 0";
        let result = json(&format!("{job} -t fixtures/search/genlib_{library}.genlib"));
        assert!(figure(&result, "cost") <= least, "{result}");
    }
}

#[test]
fn a_wide_parity_ends_soon_under_the_papers_methods() {
    assert_eq!(run("map parity:5000 -t finfet --method paper").status, 3);
    assert_eq!(json("map parity:1500 -t ambipolar --method paper --effort 0")["proof"], "proved");
}
