//! What the next tool gets: netlists of instances, models of cells, and libraries.

use std::fs;
use std::path::Path;

use crate::{folder_with, run_in};

/// Its outputs are a gate, a constant, an input under another name, and one under its own.
const AWKWARD: &str = ".model NAND2\n.inputs a[0] x/y q[1]_in\n.outputs y one copy a[0]\n\
    .names a[0] x/y q[1]_in y\n111 0\n.names one\n1\n.names x/y copy\n1 1\n.end\n";

fn text(folder: &Path, file: &str) -> String {
    fs::read_to_string(folder.join(file)).unwrap()
}

#[test]
fn a_file_of_models_takes_them_out_of_the_netlist() {
    let folder = folder_with("c.blif", AWKWARD);
    let folder = folder.path();
    let ran = run_in(folder, "map c.blif -t static-cmos --effort 0 -o c.v -o c.MODELS.v");
    assert!(
        ran.error.contains("`x/y` by `x_y`") && ran.error.contains("`assign`"),
        "{}",
        ran.error
    );
    insta::assert_snapshot!(text(folder, "c.v"));
    fs::write(folder.join("all.v"), text(folder, "c.MODELS.v") + &text(folder, "c.v")).unwrap();
    assert_eq!(run_in(folder, "verify c.blif all.v --match position").status, 0);

    assert_eq!(run_in(folder, "map c.blif -t static-cmos --effort 0 -o models.v").status, 0);
    assert_eq!(run_in(folder, "verify c.blif models.v --match position").status, 0);
    let refused = run_in(folder, "map c.blif -t cmos -o c.models.v");
    assert!(refused.status == 2 && refused.error.contains("has no cells"), "{}", refused.error);
}
