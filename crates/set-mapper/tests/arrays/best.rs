//! Planar diagrams, judged by a simulator that knows only the fabric.

use std::collections::HashMap;

use logic_core::{Network, Rng, Signal, parse_expression};
use set_mapper::best::{Params, synthesise};
use set_mapper::{Array, Error};

type Position = (i32, usize);

/// The number of paths from the detector to a source. A conducting loop fails the test.
fn paths(array: &Array, vector: &[bool]) -> usize {
    let mut neighbours: HashMap<Position, Vec<Position>> = HashMap::new();
    for (y, row) in array.rows.iter().enumerate() {
        let step = if vector[row.input] == row.left { -1 } else { 1 };
        let active = row.active.iter().map(|&x| (x, x + step));
        for (x, below) in active.chain(row.short.iter().flat_map(|&x| [(x, x - 1), (x, x + 1)])) {
            neighbours.entry((x, y)).or_default().push((below, y + 1));
            neighbours.entry((below, y + 1)).or_default().push((x, y));
        }
    }
    let mut flooded = vec![((0, 0), None)];
    for index in 0.. {
        let Some(&(here, from)) = flooded.get(index) else { break };
        for &next in neighbours.get(&here).into_iter().flatten().filter(|&&to| Some(to) != from) {
            assert!(flooded.iter().all(|&(seen, _)| seen != next), "a loop at {next:?}");
            flooded.push((next, Some(here)));
        }
    }
    let is_source = |(x, y): Position| y == array.rows.len() && array.sources.contains(&x);
    flooded.iter().filter(|&&(position, _)| is_source(position)).count()
}

fn with_effort(effort: u32) -> Params {
    Params::default().with_effort(effort)
}

/// The widths of the arrays of `network`, once they are found right on up to 256 vectors.
fn checked_widths(network: &Network, effort: u32) -> Vec<usize> {
    let arrays = synthesise(network, &with_effort(effort)).expect("every function places");
    let count = network.inputs().len();
    assert_eq!(arrays.len(), network.outputs().len());
    for array in &arrays {
        let mut inputs: Vec<usize> = array.rows.iter().map(|row| row.input).collect();
        inputs.sort_unstable();
        assert!(inputs.into_iter().eq(0..count));
        for (y, row) in (0..).zip(&array.rows) {
            assert!(row.active.iter().chain(&row.short).all(|x| (x + y) % 2 == 0));
            assert!([&row.active, &row.short].iter().all(|xs| xs.is_sorted_by(|a, b| a < b)));
            assert!(row.active.iter().all(|x| !row.short.contains(x)));
        }
    }
    let mut rng = Rng::new(0);
    for number in 0..1 << count.min(8) {
        let bit = |input| if count <= 8 { number >> input & 1 == 1 } else { rng.coin() };
        let vector: Vec<bool> = (0..count).map(bit).collect();
        for (array, value) in arrays.iter().zip(network.evaluate(&vector)) {
            assert_eq!(paths(array, &vector), usize::from(value), "{array:?} at {vector:?}");
        }
    }
    arrays.iter().map(Array::width).collect()
}

/// The function of the first `count` inputs whose truth table `next` gives, entry by entry.
fn table(network: &mut Network, count: usize, next: &mut impl FnMut() -> bool) -> Signal {
    let Some(top) = count.checked_sub(1) else { return Signal::FALSE ^ next() };
    let [low, high] = [(); 2].map(|()| table(network, top, next));
    network.mux(network.input(top), high, low)
}

fn random_functions(support: usize, spare: usize, outputs: usize) -> Network {
    let mut rng = Rng::stream(support as u64, spare as u64);
    let mut network = Network::with_inputs(support + spare);
    for _ in 0..outputs {
        let density = 1 + rng.below(7);
        let output = table(&mut network, support, &mut || rng.below(8) < density);
        network.add_output(output);
    }
    network
}

#[test]
fn every_function_of_up_to_three_inputs_is_right_at_any_height() {
    for (support, spare) in (0..=3).flat_map(|support| (0..4).map(move |spare| (support, spare))) {
        let mut network = Network::with_inputs(support + spare);
        for bits in 0..1 << (1 << support) {
            let mut entries = (0..).map(|entry| bits >> entry & 1 == 1);
            let output = table(&mut network, support, &mut || entries.next() == Some(true));
            network.add_output(output);
        }
        checked_widths(&network, 0);
    }
}

#[test]
fn random_functions_always_place() {
    for support in 4..=9 {
        for spare in [0, 1, 2] {
            checked_widths(&random_functions(support, spare, if support < 7 { 30 } else { 3 }), 0);
        }
    }
}

#[test]
fn annealing_keeps_arrays_right_and_narrows_them() {
    for spare in [0, 3] {
        let network = random_functions(5, spare, 4);
        let [quick, annealed] = [0, 1].map(|effort| checked_widths(&network, effort));
        assert!(annealed.iter().zip(&quick).all(|(annealed, quick)| annealed <= quick));
        assert_ne!(annealed, quick);
    }
}

#[test]
fn forks_and_ties_keep_arrays_right() {
    // Sparse and dense tables of four inputs make both, beside merges of every kind.
    for spare in [0, 1, 4] {
        checked_widths(&random_functions(4, spare, 40), 1);
    }
}

#[test]
fn nets_with_two_taps_save_a_column() {
    // With one tap for each net, these take 7 and 8 columns.
    for (expression, width) in [("b | (a ^ c)", 6), ("a | b | c | d | e | f", 7)] {
        let circuit = parse_expression(expression).expect("an expression");
        assert!(checked_widths(circuit.network(), 1)[0] <= width, "{expression}");
    }
}

#[test]
fn a_product_meets_its_lower_bound_in_the_quick_pass() {
    for (used, unused) in [(1, 1), (2, 3), (5, 0), (5, 2), (90, 0), (90, 10), (91, 1)] {
        let mut network = Network::with_inputs(used + unused);
        let literals = Vec::from_iter((0..used).map(|at| network.input(at) ^ (at % 3 == 0)));
        let product = network.and_all(literals);
        network.add_output(product);
        assert_eq!(checked_widths(&network, 0), [3], "{used} and {unused}");
    }
}

#[test]
fn constants_and_literals_take_the_least_room() {
    let mut network = Network::with_inputs(4);
    network.set_outputs(vec![Signal::FALSE, Signal::TRUE, network.input(2), !network.input(0)]);
    assert_eq!(checked_widths(&network, 1), [0, 3, 3, 3]);

    let mut network = Network::new();
    network.set_outputs(vec![Signal::FALSE, Signal::TRUE]);
    assert_eq!(checked_widths(&network, 1), [0, 0]);
}

#[test]
fn parity_grows_by_at_most_two_columns_for_each_input() {
    let mut network = Network::with_inputs(24);
    let parity = network.xor_all(network.inputs().to_vec());
    network.add_output(parity);
    assert!(checked_widths(&network, 0)[0] <= 48);
}

#[test]
fn threads_change_nothing() {
    let network = random_functions(4, 1, 4);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("a pool");
        pool.install(|| synthesise(&network, &Params::default()))
    });
    assert_eq!(one, three);
}

#[test]
fn the_output_that_passes_the_limit_is_named() {
    let mut network = random_functions(9, 0, 1);
    network.set_outputs(vec![network.input(0), network.outputs()[0], !network.outputs()[0]]);
    let params = with_effort(0).with_node_limit(40);
    assert_eq!(synthesise(&network, &params), Err(Error::Nodes { output: 1 }));
}
