//! The static timer, on netlists whose figures can be worked out by hand.

#![allow(clippy::unwrap_used)]

use std::sync::Arc;

use techlib::{Cell, CellNetlist, CellTables, Electrical, Library, LookupTable, Sense, TimingArc};

const INVERTER: usize = 0;
const NAND: usize = 1;
const LOW: usize = 2;

/// Pins have 2 fF. An output rises in 10 ps and falls in 5, plus half the transition time and 3 ps
/// for each fF, plus 100 ps from a second pin. It then has a transition time of 4 ps for each fF.
fn library() -> Library {
    let mut library = Library::default();
    for formula in ["!a", "!(a*b)", "0"] {
        let (mut cell, mut tables) =
            (Cell::new(formula, 1.0, formula, 0.0).unwrap(), CellTables::default());
        tables.pins_ff = vec![[2.0; 2]; cell.pins().len()];
        for (pin, falls) in (0..cell.pins().len()).flat_map(|pin| [(pin, false), (pin, true)]) {
            let own = if falls { 5.0 } else { 10.0 } + 100.0 * pin as f64;
            let plane = [0.0, 3.0, 0.5, 3.5].map(|more| own + more).to_vec();
            let delay = LookupTable::new(vec![0.0, 1.0], vec![0.0, 1.0], plane).unwrap();
            let pair = [delay, LookupTable::linear(0.0, 4.0)];
            tables.arcs.push(TimingArc::new((pin, 0), Sense::Negative, falls, pair));
        }
        cell.tables = Some(Arc::new(tables));
        library.add(cell).unwrap();
    }
    library
}

fn electrical() -> Electrical {
    let mut electrical = Electrical::default();
    (electrical.load_ff, electrical.ramp_ps) = (1.0, 20.0);
    electrical
}

#[test]
fn edges_alternate_and_carry_their_transition_times() {
    let mut netlist = CellNetlist::new(1);
    let first = netlist.add(INVERTER, vec![0]);
    let second = netlist.add(NAND, vec![first, first]);
    netlist.add_output(second);
    let timing = netlist.timing(&library(), &electrical());
    assert_eq!((timing.load_ff(first), timing.transition_ps(first)), ([4.0; 2], [16.0; 2]));
    // Either order of the edges takes 15 ps of their own, and both rising would take 20.
    assert_eq!(timing.delay_ps(), 15.0 + (10.0 + 12.0) + (100.0 + 8.0 + 3.0));
    assert_eq!(Vec::from_iter(timing.critical_path().iter().map(|it| it.0)), [0, first, second]);
}

#[test]
fn a_constant_blocks_the_paths_that_it_controls() {
    let mut netlist = CellNetlist::new(1);
    let low = netlist.add(LOW, vec![]);
    let high = netlist.add(NAND, vec![low, 0]);
    let output = netlist.add(NAND, vec![0, high]);
    netlist.add_output(output);
    assert_eq!(netlist.timing(&library(), &electrical()).delay_ps(), 10.0 + 10.0 + 3.0);
}

#[test]
fn a_table_goes_on_in_a_straight_line_past_its_ends() {
    let table = LookupTable::new(vec![5.0], vec![1.0, 2.0, 4.0], vec![10.0, 20.0, 24.0]).unwrap();
    assert_eq!([0.0, 1.5, 3.0, 6.0].map(|load| table.at(99.0, load)), [0.0, 15.0, 22.0, 28.0]);
    assert_eq!(LookupTable::new(vec![5.0], vec![2.0, 2.0], vec![1.0, 1.0]), None);
}
