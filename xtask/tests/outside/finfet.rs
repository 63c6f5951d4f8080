//! Cell netlists, judged by ABC, the switch-level checker, ngspice, Yosys and Icarus.

use xtask::judge;
use xtask::reference::{Row, total};
use xtask::table::finfet::{CMOS, COMMON_GATE, FINFET};

use crate::LAB;
use crate::verilog::assert_icarus_agrees;

#[test]
fn the_paper_method_is_accepted_and_within_its_total() {
    let rows = FINFET.measure(&LAB, &[("paper", "--method paper")]).unwrap();
    assert!(total(&rows, "paper_cost") <= 4400.0, "{rows:?}");
}

#[test]
fn the_best_method_is_accepted_on_every_library_and_beats_abc() {
    let peers = xtask::reference::rows("finfet-peers").unwrap();
    for cells in [FINFET, COMMON_GATE, CMOS] {
        let mut row = Row::named("misex1");
        row.set("source", "hdl-benchmarks/lgsynth91/pla/misex1.pla");
        cells.judged(&LAB, &mut row, "best", "").unwrap();
        let is_rival = |peer: &&Row| {
            ["circuit", "library", "flow"].map(|key| peer.text(key))
                == ["misex1", cells.library, "best"]
        };
        let rival = peers.iter().find(is_rival).unwrap().number("cost");
        assert!(row.number("best_open") == 0.0 && row.number("best_cost") < rival, "{row:?}");
    }
}

#[test]
fn abc_finds_our_area_where_outputs_are_constants_and_copies() {
    for source in ["hdl-benchmarks/iscas85/bench/c2670.bench", "epfl/random_control/router.aig"] {
        let run =
            LAB.run("map", source, "--target finfet --effort 0", &["blif", "genlib"]).unwrap();
        assert!(judge::cells(&run, &run.file("genlib"), &LAB.file(source)).unwrap());
    }
}

#[test]
fn the_verilog_and_the_test_bench_work() {
    for target in ["finfet", "finfet-cg"] {
        let options = format!("--target {target} --method paper");
        let run = LAB.run("map", "adder:2", &options, &["cir"]).unwrap();
        judge::bench_passes(&run.file("cir")).unwrap();

        let source = "hdl-benchmarks/lgsynth91/blif/z4ml.blif";
        let (run, folder) =
            (LAB.run("map", source, &options, &["v"]).unwrap(), tempfile::tempdir().unwrap());
        assert_icarus_agrees(&run.file("v"), &LAB.file(source));
        let blif = judge::yosys_to_blif(&run.file("v"), folder.path()).unwrap();
        judge::equivalent(&LAB.file(source), &blif).unwrap();
    }
}
