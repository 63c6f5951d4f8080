//! Cell netlists, judged by ABC, the switch-level checker, ngspice, Yosys and Icarus.

use xtask::judge;
use xtask::reference::{Row, losses, mean_ratio, total};
use xtask::table::finfet::{CMOS, COMMON_GATE, FINFET};

use crate::LAB;
use crate::verilog::assert_icarus_agrees;

#[test]
#[ignore = "a whole suite"]
fn the_paper_method_is_accepted_and_within_its_total() {
    let rows = FINFET.measure(&LAB, &[("paper", "--method paper")]).unwrap();
    assert!(total(&rows, "paper_cost") <= 4400.0, "{rows:?}");
}

#[test]
fn the_best_method_is_accepted_on_every_library_and_loses_to_abc_on_none() {
    let peers = xtask::reference::rows("finfet-peers").unwrap();
    for cells in [FINFET, COMMON_GATE, CMOS] {
        let mut row = Row::named("cm138a");
        row.set("source", "hdl-benchmarks/lgsynth91/blif/cm138a.blif");
        cells.judged(&LAB, &mut row, "best", "").unwrap();
        if cells.target.is_some() {
            cells.judged(&LAB, &mut row, "paper", "--method paper").unwrap();
            assert_eq!(row.number("paper_open"), 0.0);
        }
        let is_rival = |peer: &&Row| {
            ["circuit", "library", "flow"].map(|key| peer.text(key))
                == ["cm138a", cells.library, "best"]
        };
        let rival = peers.iter().find(is_rival).unwrap().number("cost");
        assert!(row.number("best_open") == 0.0 && row.number("best_cost") <= rival, "{row:?}");
    }
}

#[test]
#[ignore = "a whole suite"]
fn the_best_method_reaches_its_targets_against_abc() {
    let rows = FINFET.measure(&LAB, &[("best", ""), ("balanced", "--objective balanced")]).unwrap();
    assert!(
        total(&rows, "best_cost") <= 1780.0 && mean_ratio(&rows, "best_cost", "abc_best") <= 0.87,
        "{rows:?}"
    );
    assert_eq!(losses(&rows, "best_cost", "abc_best"), [""; 0]);
    assert!(mean_ratio(&rows, "balanced_pdp_aj", "abc_least_pdp_aj") <= 0.95, "{rows:?}");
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
