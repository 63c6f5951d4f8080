//! Cells with several outputs.

use cell_mapper::{Cell, Library};
use logic_core::generate;

use crate::libraries::{MAJORITY, at_effort, library, mapped};

const SUM: &str = "a^b^c";

/// `single` cells, and cells with an output for each formula.
fn with_outputs(single: &[(f64, &str)], several: &[(f64, &[&str])]) -> Library {
    let mut library = library(single);
    for (index, &(area, formulas)) in several.iter().enumerate() {
        let outputs = formulas.iter().enumerate().map(|(output, formula)| {
            let mut cell = Cell::new(&format!("m{index}"), area, formula, area).unwrap();
            cell.output = format!("Y{output}");
            cell
        });
        library
            .add(outputs.reduce(|cell, next| cell.with_outputs_of(&next).unwrap()).unwrap())
            .unwrap();
    }
    library
}

#[test]
fn an_adder_takes_one_cell_for_each_bit_in_whichever_phases_the_cell_has() {
    let gates = [(1.0, "!a"), (4.0, "!(a&b)")];
    let plain = with_outputs(&gates, &[(10.0, &[SUM, MAJORITY]), (6.0, &["a^b", "a&b"])]);
    let adder = generate::adder(9);
    for effort in [0, 1] {
        assert_eq!(mapped(&adder, &plain, &at_effort(effort)).area(&plain), 6.0 + 8.0 * 10.0);
    }
    // Bits alternate in phase. One of two needs an inverter on its sum, and the other one on each input.
    let (sum, carry) = (format!("!({SUM})"), format!("!({MAJORITY})"));
    let mirror = with_outputs(&gates, &[(10.0, &[&carry, &sum]), (6.0, &["!(a^b)", "!(a&b)"])]);
    assert_eq!(
        mapped(&adder, &mirror, &at_effort(0)).area(&mirror),
        7.0 + 4.0 * (12.0 + 11.0) + 1.0
    );
}

#[test]
fn a_full_adder_with_a_tied_pin_is_a_half_adder() {
    let library =
        with_outputs(&[(5.0, "!a"), (9.0, "!(a&b)"), (1.0, "0")], &[(10.0, &[SUM, MAJORITY])]);
    assert_eq!(mapped(&generate::adder(3), &library, &at_effort(0)).area(&library), 31.0);
}

#[test]
fn a_cell_that_is_dearer_than_its_parts_is_left_alone() {
    let gates = [(1.0, "!a"), (2.0, "!(a&b)"), (3.0, "a^b")];
    let (dear, adder) = (with_outputs(&gates, &[(30.0, &[SUM, MAJORITY])]), generate::adder(6));
    assert_eq!(
        mapped(&adder, &dear, &at_effort(0)),
        mapped(&adder, &library(&gates), &at_effort(0))
    );
}

#[test]
fn any_cells_build_any_circuit_under_any_search() {
    let gates = [(2.0, "!a"), (3.0, "!(a&b)")];
    let libraries = [
        with_outputs(&[(1.0, "!a")], &[(3.0, &[SUM, MAJORITY]), (1.0, &["0", "1"])]),
        with_outputs(&gates, &[(4.0, &["a&b", "a|b", "a^b"]), (4.0, &["a&b | c", "a&(b^c)"])]),
        with_outputs(
            &[],
            &[(2.0, &["a", "!a"]), (3.0, &["!(a&b)", "!(b|c)"]), (3.0, &["a&b", "a&!b"])],
        ),
    ];
    for (library, seed) in libraries.iter().flat_map(|it| (0..9).map(move |seed| (it, seed))) {
        let circuit = generate::random(2 + seed as usize / 2, 16, 8, seed);
        let search = at_effort(u32::from(seed % 4 == 0)).with_trade(seed % 3 == 1);
        let netlist = mapped(&circuit, library, &search);
        assert_eq!(netlist.broken_rule(library, &circuit), None);
    }
}
