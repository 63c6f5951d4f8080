//! Liberty targets, and figures from tables.

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::{folder_with, run_in};

const PLANES: &str = include_str!("../../../../fixtures/cells/planes.lib");
const INVERTER: &str = ".model m\n.inputs a\n.outputs y\n.gate INV_1 A=a Y=y\n.end\n";

/// A folder with `planes.lib`, `inverter.blif` and these files.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = folder_with("planes.lib", PLANES);
    fs::create_dir(folder.path().join("sub")).unwrap();
    for (name, text) in files.iter().chain(&[("inverter.blif", INVERTER)]) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn json(folder: &TempDir, line: &str) -> Value {
    let ran = run_in(folder.path(), &format!("{line} --json"));
    assert_eq!(ran.status, 0, "{}", ran.error);
    serde_json::from_str(&ran.out).unwrap()
}

#[track_caller]
fn assert_near(found: &Value, wanted: f64, share: f64) {
    assert!((found.as_f64().unwrap() / wanted - 1.0).abs() <= share, "{found} is not {wanted}");
}

const BY_HAND: &str = "--set wire_load=none --set load_ff=5 --set ramp_ps=50";

#[test]
fn the_papers_method_takes_a_constant_from_a_tie_cell_with_two_outputs() {
    let cells = [
        "!a",
        "!(a*b)",
        "!(a+b)",
        "!(a*b*c)",
        "!(a+b+c)",
        "!(a*b+c)",
        "!((a+b)*c)",
        "a^b",
        "!(a^b)",
        "s*a+!s*b",
    ];
    let gate =
        |(index, formula)| format!("GATE g{index} 1 Y={formula}; PIN * UNKNOWN 1 9 1 0 1 0\n");
    let genlib = String::from_iter(cells.iter().enumerate().map(gate));
    let folder =
        folder(&[("tie.genlib", &(genlib + "GATE tie 3 L=CONST0;\nGATE tie 3 H=CONST1;"))]);
    let result = json(&folder, "map expr:a|!a -t tie.genlib --method paper");
    assert!(result["proof"] == "proved" && result["details"]["cells"]["tie"] == 1, "{result}");
}

#[test]
fn a_comparison_says_that_tables_have_no_drivers() {
    let folder = folder(&[]);
    let says_so = |targets| {
        run_in(folder.path(), &format!("compare parity:2 --effort 0 -t {targets}"))
            .out
            .contains("ideal")
    };
    assert!(says_so("planes.lib,finfet") && !says_so("cmos,finfet"));
}

#[test]
fn an_inverter_has_the_figures_of_its_tables() {
    let folder = folder(&[]);
    let line = format!("check inverter.blif expr:!a -t planes.lib {BY_HAND} --set switching=1");
    let result = json(&folder, &line);
    let physical = &result["physical"];
    assert_near(&physical["delay_ps"], 10.0 + 0.1 * 50.0 + 4.0 * 5.0, 1e-6);
    let energy_fj = 0.5 * (2.0 + 5.0) * 1.2 * 1.2 + (3.0 + 1.0) / 2.0;
    assert_near(&physical["energy_fj"], energy_fj, 0.01);
    assert_near(&physical["leakage_nw"], 3.0, 0.02);
    assert_near(&result["power_uw"], (energy_fj * 100.0 + 3.0) / 1e3, 0.01);
    assert!(physical["area_um2"] == 2.0 && result["area_um2"] == 2.0 && result["model"] == "nldm");
    assert!(physical["basis"] == "estimated" && physical["assumed"] == false);
    assert_eq!(result["critical_path"][1]["net"], "y");
    assert_eq!(result["warnings"], Value::Array(Vec::new()));

    let wired = json(&folder, &line.replace("=none", "=short"));
    assert_near(&wired["delay_ps"], 35.0 + 4.0 * 0.5, 0.01);
    let overloaded = json(&folder, &line.replace("load_ff=5", "load_ff=410"));
    assert!(overloaded["warnings"][0].as_str().unwrap().contains("`INV_1` has 10.0 times"));
}

#[test]
fn internal_power_follows_the_state_of_the_pins() {
    let own = "pin (A) { direction : input; capacitance : 0.0025;
        internal_power () { when : \"!B\"; power (scalar) { values (0.008); } }";
    let library = PLANES.replace("pin (A) { direction : input; capacitance : 0.0025;", own);
    let nand = ".model m\n.inputs a b\n.outputs y\n.gate NAND2 A=a B=b Y=y\n.end\n";
    let folder = folder(&[("own.lib", &library), ("nand.blif", nand)]);
    let result = json(&folder, &format!("check nand.blif expr:!(a&b) -t own.lib {BY_HAND}"));
    // The output changes in 3 transitions of 8. A changes in 1 of 2, and half of those leave B low.
    let switched_fj = 0.5 * 1.2 * 1.2 * (2.0 * 0.5 * 2.5 + 0.375 * 5.0);
    assert_near(&result["physical"]["energy_fj"], switched_fj + 0.375 * 3.0 + 0.25 * 8.0, 0.03);
}

#[test]
fn a_target_file_joins_libraries_and_bans_cells() {
    let (header, cells) = PLANES.split_once("  cell (INV_1)").unwrap();
    let (inverters, gates) = cells.split_once("  cell (NAND2)").unwrap();
    let folder = folder(&[
        ("sub/a.lib", &format!("{header}cell (INV_1){inverters}}}")),
        ("sub/b.lib", &format!("{header}cell (NAND2){gates}")),
        ("sub/t.toml", "format = 1\nliberty = ['a.lib', 'b.lib']\ndont_use = ['X*', 'F?', 'Z*']"),
        ("twice.toml", "format = 1\nliberty = ['sub/a.lib', 'planes.lib']"),
    ]);
    let ran = run_in(folder.path(), "map adder:2 -t sub/t.toml --effort 0 -o sum.blif");
    assert_eq!(ran.error.matches("skipped 3 of 11 cells").count(), 1, "{}", ran.error);
    assert!(ran.error.contains("`Z*` matches no cell") && ran.out.contains("proved"));
    assert!(ran.out.contains("target   t, "), "{}", ran.out);
    assert!(!ran.out.contains("XOR2") && !ran.out.contains("FA "), "{}", ran.out);
    let ran =
        run_in(folder.path(), "verify sum.blif adder:2 --library sub/a.lib --library sub/b.lib");
    assert_eq!(ran.status, 0, "{}", ran.error);

    for (line, status, cause) in [
        (
            "check inverter.blif expr:!a -t planes.lib --set dont_use=INV_?",
            1,
            "`INV_1` (marked `dont_use`)",
        ),
        ("map adder:2 -t sub/a.lib", 2, "lacks an AND"),
        ("map adder:2 -t twice.toml", 2, "planes.lib: cell `INV_1` is in an earlier library too"),
        ("map adder:2 -t planes.lib --set dont_use=*", 2, "it leaves no cell"),
        ("map adder:2 -t planes.lib --set wire_load=shirt", 2, "did you mean `short`"),
        ("map adder:2 -t planes.lib --set supply_v=1", 2, "the library holds at 1.2 V"),
        ("map adder:2 -t planes.lib --set liberty=sub/a.lib", 2, "named in a target file"),
    ] {
        let ran = run_in(folder.path(), line);
        let said = ran.error + &ran.out;
        assert!(ran.status == status && said.contains(cause), "{line}: {said}");
    }
}

#[test]
fn the_hash_follows_the_content_and_not_the_path() {
    let folder = folder(&[
        ("sub/copy.lib", &PLANES.replace('\n', "\r\n")),
        ("sub/edited.lib", &PLANES.replacen("0.015, 0.055", "0.015, 0.056", 1)),
    ]);
    let hash = |target| {
        json(&folder, &format!("check inverter.blif expr:!a -t {target}"))["target_hash"].clone()
    };
    assert_eq!(hash("planes.lib"), hash("sub/copy.lib"));
    assert_ne!(hash("planes.lib"), hash("sub/edited.lib"));
    assert_ne!(hash("planes.lib"), hash("planes.lib --set dont_use=FA"));
}

#[test]
fn a_library_is_swept_and_compared_with_a_built_in_target() {
    let folder = folder(&[]);
    let line =
        "compare adder:2 -t planes.lib,static-cmos --effort 0 --set load_ff=1,8 -o page.html";
    let results = json(&folder, line);
    let [light, heavy] = [0, 1].map(|row| &results[row]["physical"]);
    assert!(["delay_ps", "energy_fj"].iter().all(|key| light[key].as_f64() < heavy[key].as_f64()));
    assert!(fs::read_to_string(folder.path().join("page.html")).unwrap().contains("liberty = ["));
    let bounded =
        json(&folder, "map adder:2 -t planes.lib --effort 0 --objective energy --max-delay 900");
    assert!(bounded["delay_ps"].as_f64().unwrap() <= 900.0);
}

#[test]
fn a_library_without_tables_has_areas_alone() {
    let result = crate::json("map adder:2 -t fixtures/cells/liberty_cells.lib --effort 0");
    assert!(result["physical"].is_null() && result["delay_ps"].is_null());
    assert!(result["area_um2"] == result["cost"].as_f64().unwrap() && result["proof"] == "proved");
}

#[test]
fn a_genlib_file_may_end_in_lib() {
    let folder = folder(&[("sis.lib", "# gates\nGATE INV_1 7 Y=!A; PIN * INV 1 99 3 2 3 2")]);
    let result = json(&folder, "check inverter.blif inverter.blif -t sis.lib --library sis.lib");
    assert!(result["cost"] == 7 && result["proof"] == "proved", "{result}");
}

#[test]
fn load_terms_are_a_switch_for_genlib_and_always_count_in_a_target_file() {
    let cell = "function = '!A'\narea = 2\ndelay_ps = 3\npin_ff = 1\ndelay_ps_per_ff = 2";
    let file = format!("format = 1\nname = 't'\nstyle = 'cells'\n[cells.INV_1]\n{cell}");
    let folder = folder(&[
        ("one.genlib", "GATE INV_1 2 Y=!A; PIN * INV 1 99 3 2 3 2"),
        ("timed.toml", &file),
        ("powered.toml", &format!("{file}\ninternal_fj = 4\nleakage_nw = 6")),
    ]);
    let check =
        |target| json(&folder, &format!("check inverter.blif expr:!a --set load_ff=5 -t {target}"));
    for (target, delay_ps) in
        [("one.genlib", 3.0), ("one.genlib --set load_terms=true", 13.0), ("timed.toml", 13.0)]
    {
        let result = check(target);
        assert!(result["delay_ps"] == delay_ps && result["physical"].is_null(), "{result}");
    }
    let physical = &check("powered.toml --set switching=1")["physical"];
    assert_near(&physical["energy_fj"], 0.5 * 6.0 * 0.9 * 0.9 + 4.0, 1e-6);
    assert_near(&physical["leakage_nw"], 6.0, 1e-6);
}
