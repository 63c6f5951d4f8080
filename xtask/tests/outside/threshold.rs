//! Threshold networks, proved by ABC.

use xtask::reference::{self, Row, losses, mean_ratio};
use xtask::table::threshold::judged;

use crate::LAB;

#[test]
#[ignore = "a whole suite"]
fn the_best_method_needs_fewer_gates_than_threabc() {
    let rows = reference::rows("threshold").unwrap();
    let rows = reference::measure(rows, |row| judged(&LAB, row, "best")).unwrap();
    assert!(mean_ratio(&rows, "best_cost", "threabc_gates") <= 0.85, "{rows:?}");
    assert_eq!(losses(&rows, "best_cost", "threabc_gates"), [""; 0]);
}

#[test]
fn an_adder_takes_two_gates_a_bit() {
    let mut row = Row::named("adder:8");
    row.set("source", "adder:8");
    judged(&LAB, &mut row, "best").unwrap();
    assert!(row.number("best_cost") <= 16.0, "{row:?}");
}
