//! Factored forms against truth tables, and against forms that are known to be least.

use logic_core::{Network, Rng, generate, parse_expression};
use logic_opt::{Factored, Limits, collapse, factor};

fn factored(network: &Network, seed: u64) -> Factored {
    let rows = collapse(network, &Limits::default()).unwrap();
    factor(&rows.into_iter().map(|row| row.cube).collect::<Vec<_>>(), &mut Rng::new(seed))
}

#[test]
fn factoring_keeps_the_function() {
    for seed in 0..300 {
        let circuit = generate::random(7, 40, 1, seed);
        let mut rebuilt = Network::with_inputs(7);
        let inputs = rebuilt.inputs().to_vec();
        let output = factored(circuit.network(), seed).build(&mut rebuilt, &inputs);
        rebuilt.add_output(output);
        assert_eq!(rebuilt.truth_tables(), circuit.network().truth_tables());
    }
}

#[test]
fn a_formula_that_reads_each_input_once_is_recovered() {
    for formula in ["(a+b)(c+d)(e+f)", "a(b + c(d + e f)) + g", "(a b + c)(d' + e f) + g h"] {
        let circuit = parse_expression(formula).unwrap();
        assert_eq!(
            factored(circuit.network(), 0).literal_count(),
            circuit.inputs().len(),
            "{formula}"
        );
    }
}
