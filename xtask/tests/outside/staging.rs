//! Staged results: each cone by its checker, the whole by ABC, and the clocks by ngspice.

use xtask::judge::bench_passes;
use xtask::reference::{self, mean_ratio};
use xtask::table::staging::{self, TARGETS};

use crate::LAB;

#[test]
fn each_cone_passes_its_checker_and_they_compose_to_the_circuit() {
    let mut rows = reference::rows("threshold").unwrap();
    rows.retain(|row| ["c17", "c432"].contains(&row.text("circuit")));
    rows.extend(
        reference::rows("set").unwrap().into_iter().filter(|row| row.text("circuit") == "cm162a"),
    );
    assert_eq!(rows.len(), 3);
    reference::measure(rows, |row| {
        TARGETS.into_iter().try_for_each(|target| {
            let run = staging::staged(&LAB, row, target, 0)?;
            staging::judge_cones(&LAB, &run, row.text("source"))
        })
    })
    .unwrap();
}

#[test]
fn the_quick_pass_has_fewer_cones_than_abc_has_luts() {
    let rows = reference::measure(staging::rows(&LAB).unwrap(), |row| {
        TARGETS.into_iter().try_for_each(|target| staging::staged(&LAB, row, target, 0).map(drop))
    })
    .unwrap();
    for target in TARGETS {
        assert!(mean_ratio(&rows, &format!("{target}_0_cones"), "luts") < 1.0, "{rows:?}");
    }
}

#[test]
fn the_stages_work_in_ngspice_with_the_devices_that_are_reported() {
    for target in ["graphene", "nanowire", "mos-pass"] {
        let options =
            format!("--target {target} --effort 0 --set stage=always --set cone_inputs=3");
        let run = LAB.run("map", "adder:2", &options, &["sp", "cir"]).unwrap();
        assert!(run.figure("stages").unwrap() > 1.0);
        bench_passes(&run.file("cir")).unwrap();
        let design = std::fs::read_to_string(run.file("sp")).unwrap();
        let cards =
            |start: &str| design.lines().filter(|line| line.starts_with(start)).count() as f64;
        assert_eq!(cards("Xsense"), run.figure("periphery").unwrap());
        assert_eq!(cards("X") - cards("Xsense"), run.figure("cost").unwrap());
    }
}
