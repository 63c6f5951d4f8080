//! Random circuits on odd libraries, held against their truth tables.

use cell_mapper::{Error, Mapper};
use logic_core::{Circuit, generate};
use logic_opt::mapping::Search;
use techlib::{Cell, CellNetlist, Library};

pub(crate) const MAJORITY: &str = "a&b | a&c | b&c";

pub(crate) fn library(cells: &[(f64, &str)]) -> Library {
    let mut library = Library::default();
    for (index, &(area, formula)) in cells.iter().enumerate() {
        library.add(Cell::new(&format!("g{index}"), area, formula, area).unwrap()).unwrap();
    }
    library
}

fn dual_gate_cells() -> Library {
    library(&[
        (2.0, "!a"),
        (2.0, "!(a&b)"),
        (2.0, "!(a|b)"),
        (4.0, "!(a&b|c)"),
        (4.0, "!((a|b)&c)"),
        (8.0, "a^b"),
    ])
}

pub(crate) fn mapped(circuit: &Circuit, library: &Library, search: &Search) -> CellNetlist {
    let (netlist, _) = Mapper::new(library, 0.0).unwrap().map(circuit, search).unwrap().remove(0);
    assert_eq!(netlist.to_network(library).truth_tables(), circuit.network().truth_tables());
    netlist
}

pub(crate) fn at_effort(effort: u32) -> Search {
    Search::default().with_effort(effort)
}

#[test]
fn any_complete_library_builds_any_circuit_with_a_net_for_each_output() {
    let libraries = [
        dual_gate_cells(),
        library(&[(1.0, "!(a|b|c)")]),
        library(&[(3.0, MAJORITY), (1.0, "!a"), (0.0, "0")]),
        library(&[(2.0, "a^b"), (2.0, "!(a^b)"), (1.0, "a&b")]),
        library(&[(3.0, "s&a | !s&b"), (0.0, "0"), (0.0, "1")]),
        library(&[(5.0, "!(a&b | c&d | e&f)"), (1.0, "!a")]),
    ];
    for (library, seed) in
        libraries.iter().flat_map(|library| (0..8).map(move |seed| (library, seed)))
    {
        let circuit = generate::random(1 + seed as usize, 14, 6, seed);
        let netlist = mapped(&circuit, library, &at_effort(u32::from(seed % 4 == 3)));
        let mut nets = netlist.outputs().to_vec();
        nets.sort_unstable();
        nets.dedup();
        assert!(nets.len() == 6 && nets[0] >= netlist.input_count());
    }
}

#[test]
fn a_library_that_cannot_match_an_xor_is_searched_for_speed() {
    for gate in ["!(a&b)", "a&b"] {
        let (library, adder) = (library(&[(1.0, "!a"), (2.0, gate)]), generate::adder(4));
        let found = Mapper::new(&library, 0.0).unwrap().map(&adder, &at_effort(0).with_trade(true));
        let delays = found.unwrap().into_iter().map(|(netlist, _)| {
            assert_eq!(netlist.to_network(&library).truth_tables(), adder.network().truth_tables());
            netlist.delay_ps(&library)
        });
        assert!(
            delays.fold(f64::MAX, f64::min)
                < mapped(&adder, &library, &at_effort(0)).delay_ps(&library)
        );
    }
}

#[test]
fn an_incomplete_library_is_refused_with_what_it_lacks() {
    let lack = |cells: &[(f64, &str)]| Mapper::new(&library(cells), 0.0).err();
    assert_eq!(lack(&[]), Some(Error::NoInverter));
    assert_eq!(
        lack(&[(1.0, "a&b"), (1.0, "a|b"), (0.0, "0"), (0.0, "1")]),
        Some(Error::NoInverter)
    );
    assert_eq!(lack(&[(1.0, "a&b"), (1.0, "a^b")]), Some(Error::NoInverter));
    assert_eq!(lack(&[(1.0, "!a"), (1.0, "a^b"), (0.0, "1")]), Some(Error::NoAnd));
    assert_eq!(lack(&[(1.0, "!a"), (1.0, MAJORITY)]), Some(Error::NoAnd));

    let (nand, constant) =
        (library(&[(1.0, "!(a&b)")]), logic_core::parse_expression("1").unwrap());
    let result = Mapper::new(&nand, 0.0).unwrap().map(&constant, &Search::default());
    assert_eq!(result.err(), Some(Error::NoConstant));
}

#[test]
fn two_gates_replace_a_dearer_xor_cell() {
    let library = dual_gate_cells();
    assert_eq!(mapped(&generate::parity(8), &library, &at_effort(0)).area(&library), 7.0 * 6.0);
}

#[test]
fn a_bound_on_depth_or_delay_is_kept() {
    let (library, adder) = (dual_gate_cells(), generate::adder(4));
    let free = mapped(&adder, &library, &at_effort(0));
    let mut search = at_effort(1);
    search.bound.depth = free.depth() as i32 - 1;
    assert!(mapped(&adder, &library, &search).depth() < free.depth());

    let (mut search, most) = (at_effort(1), free.delay_ps(&library) - 2.0);
    search.bound.delay = (most * Mapper::new(&library, 0.0).unwrap().units_per_ps()) as i32;
    assert!(mapped(&adder, &library, &search).delay_ps(&library) <= most);
}
