//! Networks, generators and formulas against integer arithmetic and truth tables.

use logic_core::generate::{self, from_description};
use logic_core::{Circuit, Cube, Network, Node, Row, Signal, TruthTable, parse_expression};

/// Checks every vector, with the inputs and the outputs each read as one number.
fn assert_computes(circuit: &Circuit, expected: impl Fn(usize) -> usize) {
    let tables = circuit.network().truth_tables();
    for vector in 0..1 << circuit.inputs().len() {
        let found: usize =
            tables.iter().enumerate().map(|(k, t)| usize::from(t.value(vector)) << k).sum();
        assert_eq!(found, expected(vector), "{} at {vector:b}", circuit.name());
    }
}

#[test]
fn word_generators_match_integer_arithmetic() {
    for bits in 1..=5 {
        let split = |vector: usize| (vector % (1 << bits), vector >> bits);
        assert_computes(&generate::adder(bits), |v| split(v).0 + split(v).1);
        assert_computes(&generate::multiplier(bits), |v| split(v).0 * split(v).1);
        assert_computes(&generate::comparator(bits), |v| {
            1 << (split(v).0.cmp(&split(v).1) as i8 + 1)
        });
    }
}

#[test]
fn symmetric_generators_match_counting() {
    for n in 1..=11 {
        assert_computes(&generate::majority(n), |v| usize::from(2 * v.count_ones() as usize > n));
        assert_computes(&generate::parity(n), |v| v.count_ones() as usize % 2);
    }
}

#[test]
fn every_table_of_three_inputs_survives_a_round_trip() {
    for table in TruthTable::all_functions(3) {
        let circuit =
            from_description(&format!("truth:{}", table.to_hex_string())).unwrap().unwrap();
        assert_eq!(circuit.network().truth_tables(), [table]);
    }
}

#[test]
fn bad_descriptions_are_errors_and_paths_are_no_descriptions() {
    for bad in
        ["adder:0", "adder:x", "multiplier:99999", "truth:abc", "truth:+f", "truth:", "expr:"]
    {
        assert!(from_description(bad).unwrap().is_err(), "{bad}");
    }
    assert!(from_description("c:/adder.blif").is_none());
}

#[test]
fn formulas_follow_the_precedence() {
    let table = |text| parse_expression(text).unwrap().network().truth_tables()[0].to_hex_string();
    assert_eq!(table("a&b | a&c | b&c"), "e8");
    assert_eq!(table("a ^ b & c"), "6a");
    assert_eq!(table("a | b ^ c"), "be");
    assert_eq!(table("a b' + !(a + CONST0) c"), "72");
    assert_eq!(table(&format!("{}a&b{}", "(".repeat(100_000), ")".repeat(100_000))), "8");
}

#[test]
fn a_bad_formula_is_refused_where_it_goes_wrong() {
    for (text, offset) in
        [("a &", 3), ("a & | b", 4), ("(a", 2), ("a)", 1), ("a # b", 2), ("()", 1)]
    {
        assert_eq!(parse_expression(text).unwrap_err().offset, offset, "{text}");
    }
}

#[test]
fn equal_gates_are_shared_and_trivial_ones_fold() {
    let mut network = Network::with_inputs(2);
    let (a, b) = (network.input(0), network.input(1));
    assert_eq!(network.and(a, b), network.and(b, a));
    assert_eq!(network.xor(!a, b), !network.xor(b, a));
    assert_eq!((network.and(a, !a), network.xor(a, !a)), (Signal::FALSE, Signal::TRUE));
    assert_eq!(network.gate_count(), 2);
}

#[test]
fn recovering_xors_keeps_the_function() {
    for seed in 0..200 {
        let circuit = generate::random(4, 40, 3, seed);
        assert_eq!(circuit.network().with_xors().truth_tables(), circuit.network().truth_tables());
    }
    let recovered = parse_expression("a&!b | !a&b").unwrap().network().with_xors();
    assert!(matches!(recovered.nodes(), [_, _, _, Node::Xor(..)]));
}

#[test]
fn a_row_feeds_each_of_its_outputs() {
    let row = |values, outputs| Row { cube: Cube::from_values(values), outputs };
    let rows = vec![row([Some(true), None], vec![0, 1]), row([None, Some(false)], vec![1])];
    let names = |names: [&str; 2]| names.map(String::from).to_vec();
    let circuit = Circuit::from_rows("pla", names(["a", "b"]), names(["f", "g"]), rows);
    assert_computes(&circuit, |vector| [2, 3, 0, 3][vector]);
}
