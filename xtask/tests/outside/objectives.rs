//! One small row of each table of delay and energy, and the figures that they stand on.

use xtask::reference::{self, Row};
use xtask::table::finfet::FINFET;
use xtask::table::front::{self, Variant};
use xtask::table::spice::Mosfets;
use xtask::table::{Measure, energy, power};

use crate::LAB;

fn row(rows: Vec<Row>, circuit: &str) -> Row {
    rows.into_iter().find(|row| row.text("circuit") == circuit).unwrap()
}

#[test]
fn the_stored_fronts_have_the_ends_and_the_products_of_the_summary() {
    for row in reference::rows("front").unwrap() {
        let points = front::abc_front(row.text("circuit"), "asap7").unwrap();
        let point =
            |end| (row.number(&format!("{end}_area")), row.number(&format!("{end}_delay_ps")));
        assert_eq!([points[0], points[points.len() - 1]], ["fastest", "smallest"].map(point));
        let least = points.iter().map(|(area, delay)| area * delay).fold(f64::INFINITY, f64::min);
        assert_eq!(least.round(), row.number("least_product"));
    }
}

#[test]
fn the_quick_pass_comes_near_abcs_front_in_disguise_and_on_another_library() {
    let runs = [
        (Variant::Disguised, Measure::Delay, ["delay_delay", "abc_delay"]),
        (Variant::Mcnc, Measure::Bounded, ["bounded_area", "abc_bounded_area"]),
    ];
    for (variant, measure, [ours, theirs]) in runs {
        let mut row = row(reference::rows("front").unwrap(), "int2float");
        front::judged(&LAB, &mut row, variant, &[measure], 0).unwrap();
        assert!(row.number(ours) <= 1.5 * row.number(theirs), "{row:?}");
    }
}

#[test]
fn ngspice_finds_the_least_energy_near_that_of_the_earlier_flows() {
    let mut row = row(energy::rows().unwrap(), "C17");
    energy::judged(&LAB, &mut row, "energy").unwrap();
    assert!(row.number("energy_energy") <= 1.05 * row.number("least_energy"), "{row:?}");
}

#[test]
fn the_bench_repeats_a_stored_energy() {
    let source = row(energy::rows().unwrap(), "C17").text("source").to_owned();
    let run = LAB.run("map", &source, "--target cmos --method paper", &["sp"]).unwrap();
    let stored = row(reference::rows("spice-flows").unwrap(), "C17");
    let mosfets = Mosfets::under_vectors(stored.text("vectors"));
    let [_, energy, _] = mosfets.ngspice(&run.file("sp"), &run).unwrap();
    assert_eq!(stored.text("flow"), "paper");
    assert!((energy / stored.number("spice_energy_fj") - 1.0).abs() < 0.005, "{energy}");
}

#[test]
fn the_objective_energy_takes_no_more_power_than_abc() {
    let row = row(reference::rows("finfet").unwrap(), "C17");
    let rows = FINFET.measure_rows(&LAB, vec![row], &[power::ENERGY]).unwrap();
    assert!(rows[0].number("energy_power_uw") <= rows[0].number("abc_best_power_uw"), "{rows:?}");
}
