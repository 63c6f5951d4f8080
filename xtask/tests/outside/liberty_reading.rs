//! The public Liberty libraries as targets, judged by ABC.

use std::fs;

use xtask::fetch::LIBERTY;
use xtask::judge;

use crate::LAB;

#[test]
fn sky130_and_the_three_files_of_asap7_map() {
    let folder = tempfile::tempdir().unwrap();
    let [sky130, asap7 @ ..] = LIBERTY.map(|name| LAB.liberty(name).unwrap());
    let joined = folder.path().join("asap7.toml");
    fs::write(&joined, format!("format = 1\nliberty = {asap7:?}")).unwrap();
    let source = "hdl-benchmarks/lgsynth91/blif/cm138a.blif";
    for (target, files) in [(&sky130, std::slice::from_ref(&sky130)), (&joined, &asap7[..2])] {
        let run = LAB.map(source, target, "--effort 0", &["blif"]).unwrap().proved().unwrap();
        let figures = ["area_um2", "delay_ps", "energy_fj", "leakage_nw"];
        assert!(figures.iter().all(|key| run.json["physical"][key].as_f64() > Some(0.0)));

        // ABC reads the functions of the cells by itself, from one library.
        let mut whole = String::new();
        for file in files {
            let packed = fs::read(file).unwrap();
            let text = String::from_utf8(logic_io::unpack(&packed).unwrap().into()).unwrap();
            let start = if whole.is_empty() { 0 } else { text.find("  cell (").unwrap() };
            whole += &text[start..text.rfind('}').unwrap()];
        }
        let (library, logic) = (folder.path().join("whole.lib"), folder.path().join("logic.blif"));
        fs::write(&library, whole + "}\n").unwrap();
        let netlist = run.file("blif");
        judge::abc(&format!("read_lib -w {library:?}; read {netlist:?}; strash; write {logic:?}"))
            .unwrap();
        judge::equivalent(&LAB.file(source), &logic).unwrap();
        fs::remove_file(logic).unwrap();
    }
}
