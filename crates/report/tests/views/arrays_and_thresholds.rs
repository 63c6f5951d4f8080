//! The drawings of single-electron transistor arrays, threshold networks and cell netlists.

#![allow(clippy::unwrap_used)]

use logic_core::{Circuit, Network, Signal};
use ltg_threshold::{ThresholdGate, ThresholdNetwork};
use report::{
    arrays_dot, arrays_svg, cells_dot, cells_svg, threshold_network_dot, threshold_network_svg,
};
use set_mapper::{Array, Row};
use techlib::{Cell, CellNetlist, Library};

fn ports(inputs: &[&str], outputs: &[&str]) -> Circuit {
    let mut network = Network::with_inputs(inputs.len());
    network.set_outputs(vec![Signal::FALSE; outputs.len()]);
    let owned = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
    Circuit::new("cell", owned(inputs), owned(outputs), network)
}

/// The numbers of the devices, and all the text.
fn read(svg: &str) -> (Vec<usize>, Vec<String>) {
    let document = roxmltree::Document::parse(svg).unwrap();
    let devices = document.descendants().filter(|node| node.attribute("class") == Some("device"));
    let mut numbers: Vec<usize> =
        devices.map(|node| node.attribute("data-index").unwrap().parse().unwrap()).collect();
    numbers.sort_unstable();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    (numbers, texts.filter_map(|node| Some(node.text()?.trim().to_owned())).collect())
}

/// The XOR of the last two inputs, below an even number of spare rows.
fn xor(spare: usize) -> Array {
    let zigzag = |input| Row { input, short: vec![input as i32 % 2], ..Row::default() };
    let mut rows: Vec<_> = (0..spare).map(zigzag).collect();
    rows.push(Row { input: spare, left: true, active: vec![0], short: vec![] });
    rows.push(Row { input: spare + 1, left: true, active: vec![-1, 1], short: vec![] });
    Array { rows, sources: vec![0] }
}

#[test]
fn every_node_of_every_array_is_drawn_once() {
    let (arrays, circuit) =
        ([xor(2), Array::default(), xor(0)], ports(&["<a>", "b", "c", "d"], &["f\"", "g", "h"]));
    let (devices, texts) = read(&arrays_svg(&arrays, &circuit));
    assert_eq!(devices, (0..8).collect::<Vec<_>>());
    assert!(
        ["<a>", "f\"", "width 4", "width 0"].iter().all(|text| texts.contains(&text.to_string()))
    );
    insta::assert_snapshot!("arrays_svg", arrays_svg(&arrays[..1], &circuit));
    insta::assert_snapshot!("arrays_dot", arrays_dot(&arrays[..1], &circuit));
}

#[test]
fn spare_rows_are_left_out_and_a_large_fabric_is_a_summary() {
    let (devices, texts) = read(&arrays_svg(&[xor(100)], &ports(&[], &[])));
    assert_eq!(devices, [0, 1, 100, 101, 102]);
    assert!(texts.contains(&"98 rows".to_owned()));
    let (devices, texts) = read(&arrays_svg(&vec![xor(0); 2000], &ports(&[], &[])));
    assert!(devices.is_empty() && texts.iter().any(|text| text.contains(".dot")));
}

#[test]
fn a_threshold_network_shows_its_weights_and_thresholds() {
    let mut network = ThresholdNetwork::new(3);
    let gate = |weights: &[i32], threshold| ThresholdGate { weights: weights.into(), threshold };
    let carry = network.add(gate(&[1, 1, 1], 2), vec![0, 1, 2]);
    let sum = network.add(gate(&[1, 1, 1, -2], 1), vec![0, 1, 2, carry]);
    let one = network.add(gate(&[], 0), vec![]);
    [sum, carry, one, 0].into_iter().for_each(|net| network.add_output(net));
    let circuit = ports(&["a", "b", "c&"], &["sum", "carry", "one", "copy"]);
    let svg = threshold_network_svg(&network, &circuit);
    let (devices, texts) = read(&svg);
    assert_eq!(devices, [0, 1, 2]);
    assert!(
        ["−2", "≥ 2", "≥ 0", "c&", "copy"].iter().all(|text| texts.contains(&text.to_string()))
    );
    insta::assert_snapshot!("threshold_svg", svg);
    insta::assert_snapshot!("threshold_dot", threshold_network_dot(&network, &circuit));

    for _ in 0..200 {
        network.add(gate(&[1], 1), vec![0]);
    }
    assert!(read(&threshold_network_svg(&network, &circuit)).0.is_empty());
}

#[test]
fn every_cell_is_drawn_once_as_a_symbol_or_a_named_box() {
    let (mut library, mut netlist) = (Library::default(), CellNetlist::new(3));
    let cells =
        [("AOI21", "!(a*b+c)"), ("MUX", "s*a+!s*b"), ("<maj>", "a*b+a*c+b*c"), ("XOR3", "a^b^c")];
    for (index, (name, formula)) in cells.into_iter().enumerate() {
        library.add(Cell::new(name, 1.5, formula, 1.0).unwrap()).unwrap();
        netlist.add(index, vec![0, index + 1, index + 2]);
    }
    netlist.add_output(6);
    let circuit = ports(&["a", "b", "c&"], &["y"]);
    let svg = cells_svg(&netlist, &library, &circuit);
    let (devices, texts) = read(&svg);
    assert_eq!(devices, [0, 1, 2, 3]);
    assert!(
        ["<maj>", "AOI21: 1 × area 1.5", "c&"].iter().all(|text| texts.contains(&text.to_string()))
    );
    insta::assert_snapshot!("cells_svg", svg);
    insta::assert_snapshot!("cells_dot", cells_dot(&netlist, &library, &circuit));

    for _ in 0..200 {
        netlist.add(0, vec![0, 1, 2]);
    }
    assert!(read(&cells_svg(&netlist, &library, &circuit)).0.is_empty());
}

#[test]
fn long_names_are_shortened_and_sizes_of_one_gate_are_told_apart() {
    let cell =
        |name: &str, formula| Cell::new(&format!("lib__{name}_tt"), 1.0, formula, 1.0).unwrap();
    let mut carry = cell("ha", "a*b");
    carry.output = "<C|O>".into();
    let adder = cell("ha", "a^b").with_outputs_of(&carry).unwrap();
    let (mut library, mut netlist) = (Library::default(), CellNetlist::new(2));
    for cell in [adder, cell("inv_1", "!a"), cell("inv_4", "!a")] {
        library.add(cell).unwrap();
    }
    for (inverter, net) in (1..).zip(netlist.add_with_outputs(0, vec![0, 1], 2)) {
        let inverted = netlist.add(inverter, vec![net]);
        netlist.add_output(inverted);
    }
    let circuit = ports(&["x", "y"], &["s", "c"]);
    let (devices, texts) = read(&cells_svg(&netlist, &library, &circuit));
    assert_eq!(devices, [0, 1, 2]);
    for text in ["ha", "Y", "<C|O>", "inv_1", "inv_4", "cells are named lib__…_tt"] {
        assert!(texts.contains(&text.to_owned()), "{text}");
    }
    let dot = cells_dot(&netlist, &library, &circuit);
    for line in [r"{ha|{<p0>Y|<p1>\<C\|O\>}}", "n2:p0:s -> n4", "n2:p1:s -> n5"] {
        assert!(dot.contains(line), "{dot}");
    }
}
