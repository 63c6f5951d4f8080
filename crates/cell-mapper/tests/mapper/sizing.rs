//! Sizing and buffering, on cells whose delays are straight lines.

use std::sync::Arc;

use cell_mapper::{Cell, CellNetlist, Circuit, Library, Mapper, Network, Search};
use logic_core::generate;
use logic_opt::mapping::{Focus, Path};
use techlib::{CellTables, Electrical, LookupTable, Sense, TimingArc};

use crate::libraries::at_effort;

/// Cells in three sizes. Size 1 has pins of 1 fF, and takes 1 ps for each pin and for each fF.
fn library() -> Library {
    let mut library = Library::default();
    let formulas = ["!a", "!(a&b)", "!(a|b)", "!(a&b | c)", "!(c | b&a)", "a^b"];
    for (formula, size) in formulas.iter().flat_map(|it| [1.0, 4.0, 16.0].map(|size| (it, size))) {
        let mut cell = Cell::new(&format!("{formula} x{size}"), 0.0, formula, 1.0).unwrap();
        let (pins, mut tables) = (cell.pins().len(), CellTables::default());
        tables.pins_ff = vec![[size; 2]; pins];
        for (pin, falls) in (0..pins).flat_map(|pin| [(pin, false), (pin, true)]) {
            let lines = [(pins as f64, 1.0 / size), (0.0, 0.0)];
            let sense = Sense::of(&cell.truth_table(), pin).unwrap();
            let lines = lines.map(|(unloaded, per_ff)| LookupTable::linear(unloaded, per_ff));
            tables.arcs.push(TimingArc::new((pin, 0), sense, falls, lines));
        }
        (cell.area, cell.tables) = (pins as f64 * (3.0 + size), Some(Arc::new(tables)));
        library.add(cell).unwrap();
    }
    library
}

fn loaded(load_ff: f64) -> Electrical {
    let mut electrical = Electrical::default();
    electrical.load_ff = load_ff;
    electrical
}

/// The area and the delay of each netlist that is found. Each is held to the circuit.
fn sized(circuit: &Circuit, load_ff: f64, bound: Option<f64>, search: &Search) -> Vec<(f64, f64)> {
    let (library, electrical) = (library(), loaded(load_ff));
    let mapper = Mapper::with_tables(&library, &electrical, 0.0, bound).unwrap();
    let figures = |(netlist, _): (CellNetlist, _)| {
        assert_eq!(netlist.to_network(&library).truth_tables(), circuit.network().truth_tables());
        assert_eq!(netlist.broken_rule(&library, circuit), None);
        (netlist.area(&library), netlist.timing(&library, &electrical).delay_ps())
    };
    mapper.map(circuit, search).unwrap().into_iter().map(figures).collect()
}

fn for_delay(effort: u32) -> Search {
    at_effort(effort).with_trade(true).with_focus(Focus::Delay)
}

fn least(figures: impl Iterator<Item = f64>) -> f64 {
    figures.fold(f64::INFINITY, f64::min)
}

#[test]
fn a_heavy_load_gets_the_least_size_that_meets_the_bound() {
    // Sizes 1, 4 and 16 take 66, 18 and 6 ps. Size 1 before two inverters is larger than size 4.
    let nand = logic_core::parse_expression("!(a&b)").unwrap();
    assert_eq!(sized(&nand, 64.0, None, &at_effort(1)), [(8.0, 66.0)]);
    assert_eq!(sized(&nand, 64.0, None, &for_delay(1))[0], (38.0, 6.0));
    let front = at_effort(1).with_trade(true).with_focus(Focus::Front);
    assert_eq!(sized(&nand, 64.0, Some(20.0), &front)[0], (14.0, 18.0));
}

#[test]
fn a_net_of_high_fanout_is_sped_up_and_no_deeper_than_its_bound() {
    let mut network = Network::with_inputs(3);
    let [a, b, c] = [0, 1, 2].map(|input| network.input(input));
    let both = network.and(a, b);
    let either = network.or(both, c);
    network.set_outputs(vec![either; 100]);
    let names = |stem, count| (0..count).map(|index| format!("{stem}{index}")).collect();
    let circuit = Circuit::new("fanout", names("x", 3), names("y", 100), network);
    let [(area, slow)] = sized(&circuit, 1.0, None, &at_effort(0))[..] else { panic!() };
    let front = at_effort(1).with_trade(true).with_focus(Focus::Front);
    let bounded = sized(&circuit, 1.0, Some(slow / 4.0), &front);
    let within = least(bounded.iter().filter(|it| it.1 <= slow / 4.0).map(|it| it.0));
    assert!(within < 1.2 * area, "{area} in {slow}, {bounded:?}");

    let (library, electrical) = (library(), loaded(200.0));
    let mapper = Mapper::with_tables(&library, &electrical, 0.0, None).unwrap();
    let search = for_delay(0).with_bound(Path::UNBOUNDED.with_depth(3));
    let found = mapper.map(&generate::parity(8), &search).unwrap();
    assert!(found.iter().all(|(netlist, _)| netlist.depth() == 3));
}

#[test]
fn no_edit_changes_a_function_or_puts_two_ports_on_a_net() {
    for seed in 0..12 {
        let circuit = generate::random(1 + seed as usize / 2, 25, 9, seed);
        let search = for_delay(u32::from(seed == 5)).with_seed(seed);
        let fastest = least(sized(&circuit, 30.0, None, &search).iter().map(|it| it.1));
        assert!(fastest <= sized(&circuit, 30.0, None, &at_effort(0))[0].1);
    }
}
