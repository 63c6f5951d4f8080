//! Arrays under defects and gates under variation, judged by the checkers.

use std::path::Path;

use xtask::judge;
use xtask::reference::Row;
use xtask::table::{imperfect, set};

use crate::LAB;

#[test]
fn routed_arrays_are_accepted_on_fabrics_where_sliding_fails() {
    let mut row = set::rows().unwrap().0.swap_remove(0);
    imperfect::defects(&LAB, &mut row, (14, 0.16), 6).unwrap();
    let [slid, routed] = ["slid_failures", "routed_failures"].map(|it| row.number(it));
    assert!(slid >= 2.0 && 4.0 * routed <= slid, "{row:?}");
}

#[test]
fn the_checker_refuses_an_array_that_its_defects_break() {
    let run = LAB.map("fixtures/vote.v", Path::new("set"), "", &["json", "blif"]).unwrap();
    let (circuit, defects) = (run.file("blif"), run.file("csv"));
    let document = std::fs::read_to_string(run.file("json")).unwrap();
    let output = document.split("\"output\": \"").nth(1).unwrap().split('"').next().unwrap();
    for (line, is_sound) in [("-8,0,left,short", true), ("0,0,left,short", false)] {
        std::fs::write(&defects, format!("output,x,y,edge,fault\n{output},{line}\n")).unwrap();
        assert_eq!(judge::placed_arrays(&run, &circuit, 20, &defects).is_ok(), is_sound);
    }
}

#[test]
fn a_monte_carlo_run_confirms_the_yield() {
    let mut row = Row::named("majority:5");
    imperfect::reached(&LAB, &mut row, 20_000).unwrap();
    assert!(row.number("our_checked") >= 99.0);
}
