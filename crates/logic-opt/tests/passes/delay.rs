//! Restructuring for delay against truth tables and proofs.

use logic_core::{Network, Rng, Signal, generate};
use logic_opt::mapping::{CoverParams, Gate, Stock, Tuning, cover};
use logic_opt::{OptimiseParams, compress_sums, restructure};
use logic_proof::{Verdict, equivalent_via};

#[test]
fn random_circuits_keep_their_function() {
    for seed in 0..150 {
        let size = seed as usize;
        let circuit = generate::random(2 + size % 10, 5 + size, 1 + size % 7, seed);
        let tables = circuit.network().truth_tables();
        for found in restructure(circuit.network(), &OptimiseParams::default().with_seed(seed)) {
            assert_eq!(found.truth_tables(), tables, "seed {seed}");
        }
    }
}

#[test]
fn carry_chains_get_logarithmic_depth() {
    for circuit in [generate::adder(128), generate::comparator(128)] {
        let found = restructure(circuit.network(), &OptimiseParams::default());
        let (last, steps) = found.split_last().unwrap();
        // A Sklansky tree has two gates for each of its 7 levels, and a few around it.
        assert!(last.depth() <= 2 * 7 + 3, "{}", last.depth());
        let steps = Vec::from_iter(steps);
        let verdict = equivalent_via(circuit.network(), last, &steps, &Default::default());
        assert_eq!(verdict, Verdict::Proved);
    }
}

/// A network on three words of `bits` bits.
fn on_words(bits: usize, build: impl Fn(&mut Network, [&[Signal]; 3]) -> Vec<Signal>) -> Network {
    let mut network = Network::with_inputs(3 * bits);
    let inputs = network.inputs().to_vec();
    let outputs = build(&mut network, [0, 1, 2].map(|word| &inputs[word * bits..][..bits]));
    network.set_outputs(outputs);
    network.cleaned()
}

#[test]
fn sums_of_many_bits_become_compressor_trees() {
    let truncated = on_words(4, |network, [a, b, c]| {
        network.multiply(&[a, &c[..2]].concat(), &[b, &c[2..]].concat(), 6)
    });
    let accumulated = on_words(5, |network, [a, b, c]| {
        let product = network.multiply(a, b, 10);
        network.add(&product, c, Signal::FALSE)
    });
    let subtracted = on_words(5, |network, [a, b, c]| {
        let sum = network.add(a, b, Signal::FALSE);
        network.add(&sum, &Vec::from_iter(c.iter().map(|&bit| !bit)), Signal::TRUE)
    });
    // A cover by NANDs has no XOR gates, and shares gates between each sum and its carry.
    let nands = Stock::new(vec![Gate::new(0, 2, 7, 4)], Gate::new(1, 1, 1, 2), Tuning::new(3.0));
    let array = generate::multiplier(7).network().clone();
    let mapped = cover(&array, &nands, &CoverParams::default()).to_network();
    for (index, network) in [truncated, accumulated, subtracted, mapped].iter().enumerate() {
        let tree = compress_sums(network).unwrap_or_else(|| panic!("no sum in {index}"));
        assert_eq!(tree.truth_tables(), network.truth_tables(), "{index}");
    }
    let shallowest = |network| restructure(network, &Default::default()).pop().unwrap().depth();
    let tree = compress_sums(&array).unwrap();
    assert!(4 * shallowest(&tree) < 3 * shallowest(&array));
}

#[test]
fn random_webs_of_adders_keep_their_function() {
    let mut rebuilt = 0;
    for seed in 0..600 {
        let (mut network, mut rng) = (Network::with_inputs(10), Rng::new(seed));
        let mut columns = vec![network.inputs()[..6].to_vec(), network.inputs()[6..].to_vec()];
        columns.resize(5, Vec::new());
        for column in 0..4 {
            while columns[column].len() > 1 {
                rng.shuffle(&mut columns[column]);
                // Now and then a bit is complemented, or is read in another column too.
                let mut bit =
                    || columns[column].pop().unwrap_or(Signal::FALSE) ^ (rng.below(12) == 0);
                let [a, b, c] = [bit(), bit(), bit()];
                let (sum, carry) = network.full_adder(a, b, c);
                columns[column].push(sum);
                columns[column + 1]
                    .extend([carry].into_iter().chain((rng.below(12) == 0).then_some(a)));
            }
        }
        network.set_outputs(columns.concat());
        if let Some(tree) = compress_sums(&network) {
            assert_eq!(tree.truth_tables(), network.truth_tables(), "seed {seed}");
            rebuilt += 1;
        }
    }
    assert!(rebuilt > 100, "{rebuilt}");
}
