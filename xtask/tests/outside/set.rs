//! Single-electron transistor arrays, judged by the checker at full height.

use xtask::reference::{self, losses, total};
use xtask::table::set;

use crate::LAB;

#[test]
#[ignore = "a whole suite"]
fn the_paper_method_is_narrower_than_table_one() {
    let rows = reference::measure(set::rows().unwrap().0, |row| set::paper(&LAB, row)).unwrap();
    assert_eq!(rows.len(), 23);
    assert!(total(&rows, "our_paper_width") <= 6000.0, "{rows:?}");
}

#[test]
#[ignore = "a whole suite"]
fn the_best_method_loses_no_published_row() {
    let mut rows = reference::measure(set::rows().unwrap().0, |row| set::best(&LAB, row)).unwrap();
    assert!(total(&rows, "our_best_width") <= 2680.0, "{rows:?}");
    assert_eq!(losses(&rows, "our_best_width", "paper_width"), [""; 0]);
    rows.retain(|row| !row.text("chen_width").is_empty());
    assert_eq!((rows.len(), losses(&rows, "our_best_width", "chen_width")), (21, vec![]));
}

#[test]
fn both_methods_give_accepted_arrays_on_the_narrow_rows() {
    let mut rows = set::rows().unwrap().0;
    rows.retain(|row| row.number("paper_width") <= 100.0);
    assert!(rows.len() > 3);
    let rows =
        reference::measure(rows, |row| set::paper(&LAB, row).and_then(|()| set::best(&LAB, row)))
            .unwrap();
    for peer in ["paper_width", "our_paper_width"] {
        assert_eq!(losses(&rows, "our_best_width", peer), [""; 0]);
    }
}
