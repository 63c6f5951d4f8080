//! Identification against the known counts of threshold functions, and the paper's examples.

use logic_core::{Rng, TruthTable};
use ltg_threshold::{Margins, ThresholdGate, identify};

fn table(gate: &ThresholdGate) -> TruthTable {
    let mut table = TruthTable::zero(gate.weights.len());
    (0..table.num_bits()).for_each(|row| table.set_value(row, gate.value(row as u64)));
    table
}

fn least(function: &TruthTable) -> Option<ThresholdGate> {
    identify(function, Margins::default())
}

fn weight(gate: &ThresholdGate) -> i32 {
    gate.weights.iter().map(|weight| weight.abs()).sum()
}

#[test]
fn the_counts_up_to_four_inputs_are_the_known_ones() {
    let count = |inputs| TruthTable::all_functions(inputs).filter_map(|f| least(&f)).count();
    assert_eq!([0, 1, 2, 3, 4].map(count), [2, 4, 14, 104, 1882]);
}

#[test]
fn five_inputs_have_94572_threshold_functions() {
    // Both cofactors of a threshold function are threshold functions, and one implies the other.
    let halves: Vec<u64> = TruthTable::all_functions(4)
        .filter(|f| least(f).is_some())
        .map(|f| f.blocks()[0])
        .collect();
    let pairs = halves.iter().flat_map(|&low| halves.iter().map(move |&high| (low, high)));
    let unate = pairs.filter(|&(low, high)| low & !high == 0 || high & !low == 0);
    let found =
        unate.filter_map(|(low, high)| least(&TruthTable::from_blocks(5, &[high << 16 | low])));
    assert_eq!(found.count(), 94_572);
}

#[test]
fn the_table_and_the_integer_program_find_equally_light_gates() {
    let mut rng = Rng::new(0);
    for margins in [Margins::default(), Margins { on: 1, off: 2 }].repeat(60) {
        let weights: Vec<i32> = (0..6).map(|_| rng.below(41) as i32 - 20).collect();
        let gate = ThresholdGate { weights, threshold: rng.below(21) as i32 - 10 };
        // An unused seventh input takes the function past the table.
        let padded = ThresholdGate { weights: [&gate.weights[..], &[0]].concat(), ..gate };
        let [listed, solved] =
            [&gate, &padded].map(|gate| identify(&table(gate), margins).unwrap());
        assert_eq!((table(&listed), weight(&listed)), (table(&gate), weight(&solved)));
        for (found, vector) in (0..64).flat_map(|vector| [(&listed, vector), (&solved, vector)]) {
            let excess = found.sum(vector) - i64::from(found.threshold);
            assert!(excess >= margins.on.into() || excess <= -i64::from(margins.off));
        }
    }
}

#[test]
fn wide_functions_are_told_apart() {
    assert_eq!(least(&TruthTable::majority(9)).unwrap().to_string(), "<1,1,1,1,1,1,1,1,1; 5>");
    let sum = logic_core::parse_expression("a b + c d + e f g").unwrap().network().truth_tables();
    assert_eq!((least(&sum[0]), least(&TruthTable::parity(8))), (None, None));
}

#[test]
fn figure_five_has_its_weights_and_its_positive_form() {
    let function =
        logic_core::parse_expression("x1 + x2 x3'").unwrap().network().truth_tables().remove(0);
    let mut gate = least(&function).unwrap();
    assert_eq!(gate.to_string(), "<2,1,-1; 1>");
    assert_eq!(table(&gate.complemented(Margins::default())), !&function);
    gate.complement_input(2);
    assert_eq!(gate.to_string(), "<2,1,1; 2>");
}
