//! The linear delay model of genlib and target files.

use serde_json::{Value, json};

use crate::{folder_with, run_in};

#[test]
fn the_load_terms_of_a_genlib_count_only_when_they_are_on() {
    let gates = |inverter: &str, nand: &str| {
        format!("GATE inv 1 O=!a; PIN * INV {inverter}\nGATE nand 2 O=!(a*b); PIN * INV {nand}")
    };
    let result = |gates: &str, options: &str| {
        let folder = folder_with("l.genlib", gates);
        let line = format!("map expr:a&b -t l.genlib --json{options}");
        let ran = run_in(folder.path(), &line);
        assert_eq!(ran.status, 0, "{}", ran.error);
        serde_json::from_str::<Value>(&ran.out).unwrap()
    };
    let loaded = gates("3 99 1 0.5 2 0.5", "1 99 4 2 3 1");
    let (off, fixed) = (result(&loaded, ""), result(&gates("1 9 2 0 2 0", "1 9 4 0 4 0"), ""));
    assert_eq!((&off["delay_ps"], &off["target_hash"]), (&json!(6.0), &fixed["target_hash"]));
    let added = result(&loaded, " --set cells.and={function='a*b',area=1,delay_ps=1}");
    assert_eq!(added["delay_ps"], 1.0);

    // The NAND rises into the inverter's 3 fF, and that falls into 8 fF.
    let on = result(&loaded, " --set load_terms=true --set load_ff=8");
    assert_eq!(on["delay_ps"], (4.0 + 2.0 * 3.0) + (2.0 + 0.5 * 8.0));
    assert_ne!(on["target_hash"], off["target_hash"]);
}

#[test]
fn each_output_of_a_cell_has_its_own_delay_and_energy() {
    let target = "format = 1\nname = 't'\nstyle = 'cells'\n\
        [electrical]\nsupply_v = 1\nload_ff = 4\nswitching = 1\n\
        [cells.SPLIT]\nfunction = { P = 'a', N = '!a' }\narea = 1\npin_ff = 2\nleakage_nw = 7\n\
        delay_ps = { P = 10, N = [1, 2] }\ndelay_ps_per_ff = { P = 1, N = [3, 5] }\n\
        internal_fj = { P = 20, N = 30 }";
    let folder = folder_with("t.toml", target);
    let netlist = ".inputs a\n.outputs f\n.gate SPLIT a=a N=f\n";
    std::fs::write(folder.path().join("n.blif"), netlist).unwrap();
    let ran = run_in(folder.path(), "check n.blif expr:!a -t t.toml --json");
    let physical = &serde_json::from_str::<Value>(&ran.out).unwrap()["physical"];
    // The open output takes its internal energy too. The input and `N` are charged.
    let right = [2.0 + 5.0 * 4.0, 20.0 + 30.0 + 0.5 * (2.0 + 4.0), 7.0];
    assert_eq!(
        ["delay_ps", "energy_fj", "leakage_nw"].map(|key| physical[key].as_f64().unwrap()),
        right
    );
}
