//! Pass-gate networks, judged by the checker with gates that conduct both ways.

use anyhow::Result;
use xtask::lab::Lab;
use xtask::reference::{self, Row, losses, mean_ratio, total};
use xtask::table::mfpd;

use crate::LAB;

#[test]
#[ignore = "a whole suite"]
fn the_paper_method_reproduces_the_row_counts_of_table_two() {
    let rows = measured(all_rows(), mfpd::paper);
    for row in &rows {
        assert_eq!(row.text("our_paper_row_count"), row.text("paper_nodes_unoptimised"), "{row:?}");
    }
    assert!(total(&rows, "our_paper_nodes") <= 27_500.0, "{rows:?}");
}

#[test]
#[ignore = "a whole suite"]
fn the_best_method_beats_table_two() {
    let rows = measured(all_rows(), mfpd::best);
    for row in &rows {
        // The paper counts the rows that the outputs of apex1 share only once.
        let published = row.number("paper_nodes_optimised");
        let most = if row.text("circuit") == "apex1" { 1150.0 } else { published };
        assert!(row.number("our_best_nodes") <= most, "{row:?}");
    }
    assert!(total(&rows, "our_best_nodes") <= 7600.0, "{rows:?}");
}

#[test]
#[ignore = "a whole suite"]
fn each_technology_needs_no_more_devices_than_the_prototype() {
    let rows = measured(small_rows(), mfpd::devices);
    for (target, column) in mfpd::TECHNOLOGIES {
        let [best, paper, prototype] = ["our_best_@", "our_paper_@", "prototype_@_devices"]
            .map(|pattern| pattern.replace('@', column));
        assert!(total(&rows, &best) <= total(&rows, &prototype), "{target}: {rows:?}");
        assert_eq!(losses(&rows, &best, &paper), [""; 0], "{target}");
    }
}

#[test]
#[ignore = "a whole suite"]
fn the_balanced_objective_is_no_worse_than_either_prototype() {
    let rows = measured(small_rows(), mfpd::balanced);
    for prototype in ["prototype_factored_product", "prototype_best_product"] {
        assert!(mean_ratio(&rows, "our_balanced_product", prototype) <= 1.0, "{rows:?}");
        assert!(total(&rows, "our_balanced_product") <= total(&rows, prototype), "{rows:?}");
    }
}

#[test]
fn every_experiment_gives_accepted_networks_on_small_circuits() {
    let mut rows = all_rows();
    rows.retain(|row| {
        row.number("paper_pi") <= 10.0 && row.number("paper_nodes_optimised") <= 120.0
    });
    assert!(!rows.is_empty());
    for experiment in [mfpd::paper, mfpd::best, mfpd::balanced, mfpd::devices, mfpd::baselines] {
        rows = measured(rows, experiment);
    }
    assert_eq!(total(&rows, "our_paper_row_count"), total(&rows, "paper_nodes_unoptimised"));
    assert_eq!(losses(&rows, "our_best_nodes", "paper_nodes_optimised"), [""; 0]);
    for column in ["xnor_nodes", "bdd_nodes", "bbdd_nodes", "bbdd_graphene", "aig_depth"] {
        assert!(total(&rows, column) > 0.0, "{column}: {rows:?}");
    }
}

fn all_rows() -> Vec<Row> {
    reference::rows("mfpd").unwrap()
}

/// The nine rows on which the search is quick.
fn small_rows() -> Vec<Row> {
    let mut rows = all_rows();
    rows.retain(|row| !["apex1", "k2", "s13207.1"].contains(&row.text("circuit")));
    rows
}

fn measured(rows: Vec<Row>, experiment: fn(&Lab, &mut Row) -> Result<()>) -> Vec<Row> {
    reference::measure(rows, |row| experiment(&LAB, row)).unwrap()
}
