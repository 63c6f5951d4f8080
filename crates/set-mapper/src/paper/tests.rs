//! The paper's running example, and random terms, judged by the proof of their arrays.

use logic_core::{Cover, Literal, Rng};
use logic_proof::{Verdict, extract_switches, unique_paths};

use super::*;

/// P1 to P7 of Fig. 14(a), over the inputs `a` to `i`.
fn example() -> Cover {
    let value = |symbol| (symbol != '-').then_some(symbol == '1');
    "0-01101-0 0-111-0-1 0-1100010 0-11001-0 0-11100-0 1-01--111 1-111-111"
        .split(' ')
        .map(|term| Cube::from_values(term.chars().map(value)))
        .collect()
}

fn names(inputs: &[usize]) -> String {
    inputs.iter().map(|&input| char::from(b'a' + input as u8)).collect()
}

/// The example after both phases of reordering.
fn reordered() -> Table {
    let mut table = Table::new(&example(), 9);
    table.reorder_rows(&reorder::by_shared_values(&table));
    assert_eq!(names(&table.inputs), "dbacfiegh");
    table.reorder_rows(&reorder::by_pairs(&table));
    table
}

/// The techniques whose bits are set in `mask`.
fn techniques(mask: usize) -> SetMethod {
    let mut method = SetMethod::default();
    [
        method.reorder_variables,
        method.branch_then_share,
        method.hybrid_polarities,
        method.order_terms,
    ] = [1, 2, 4, 8].map(|bit| mask & bit != 0);
    method
}

/// Asserts that `array` conducts just where one of `terms` holds, and on one path.
fn assert_right(array: &Array, terms: &[Cube], inputs: usize) {
    let graph = array.switch_graph(inputs).expect("an array on the fabric");
    assert!(matches!(unique_paths(&graph, &Default::default()), Verdict::Proved), "{terms:?}");
    let mut wanted = Network::with_inputs(inputs);
    let variables = wanted.inputs().to_vec();
    let sum = wanted.cover(terms, &variables);
    wanted.add_output(sum);
    let found = extract_switches(&graph, &Default::default());
    assert!(found.proved);
    assert_eq!(found.network.truth_tables(), wanted.truth_tables(), "{terms:?}");
}

/// Some leaves of a random decision tree, whose branches each have an order of their own.
fn random_terms(inputs: usize, rng: &mut Rng) -> Cover {
    let mut leaves = vec![vec![None; inputs]];
    for _ in 0..rng.below(8 * inputs) {
        let (leaf, input) = (rng.below(leaves.len()), rng.below(inputs));
        if leaves[leaf][input].is_none() {
            leaves[leaf][input] = Some(false);
            leaves.push(leaves[leaf].clone());
            leaves[leaf][input] = Some(true);
        }
    }
    rng.shuffle(&mut leaves);
    leaves.into_iter().filter(|_| rng.below(3) > 0).map(Cube::from_values).collect()
}

#[test]
fn the_example_has_the_row_order_of_figure_17() {
    assert_eq!(names(&reordered().inputs), "dbahcegif");
}

#[test]
fn the_example_keeps_the_twins_of_figure_19() {
    let table = reordered();
    let described = |pair: &bts::Pair| (pair.terms, names(&[table.inputs[pair.branch]]), pair.twin);
    let pairs: Vec<_> = bts::identify(&table).iter().map(described).collect();
    assert_eq!(pairs, [([0, 3], "c".into(), true), ([3, 4], "e".into(), true)]);
}

#[test]
fn the_example_has_the_polarities_and_the_term_order_of_figure_21() {
    let table = reordered();
    let pairs = bts::identify(&table);
    assert_eq!(bts::polarities(&table, &pairs), [&[true; 7][..], &[false, true]].concat());
    let order = grouping::term_order(&table, &pairs);
    assert_eq!(order.iter().map(|term| term + 1).collect::<Vec<_>>(), [4, 5, 1, 2, 3, 6, 7]);
}

#[test]
fn the_example_is_right_with_any_techniques_and_narrower_with_all() {
    let arrays = (0..16).map(|mask| map(&example(), 9, &techniques(mask)).0);
    let arrays: Vec<_> = arrays.inspect(|array| assert_right(array, &example(), 9)).collect();
    assert!(arrays[15].width() < arrays[0].width());
}

#[test]
fn a_sum_of_six_literals_is_as_narrow_as_in_the_paper() {
    // Each output of cm138a is such a sum: Table I has width 64 and 88 hexagons for the eight.
    for seed in 0..20 {
        let mut rng = Rng::new(seed);
        let mut literals: Vec<_> = (0..6).map(|input| Literal::new(input, rng.coin())).collect();
        rng.shuffle(&mut literals);
        // The last two rows tie, and so keep the order of their inputs.
        literals[4..].sort_by_key(|literal| literal.variable());
        let path = |last: usize| {
            Cube::new((0..=last).map(|k| if k < last { !literals[k] } else { literals[k] }))
        };
        let terms: Cover = (0..6).filter_map(path).collect();
        let array = map(&terms, 6, &SetMethod::default()).0;
        assert_right(&array, &terms, 6);
        assert_eq!((array.width(), array.hexagons()), (8, 11), "{terms:?}");
    }
}

#[test]
fn random_terms_place_with_any_techniques() {
    for seed in 0..800 {
        let (inputs, method) = (1 + seed % 7, techniques(seed % 16));
        let terms = random_terms(inputs, &mut Rng::new(seed as u64));
        let (array, joins) = map(&terms, inputs, &method);
        assert_right(&array, &terms, inputs);
        assert!(method.branch_then_share || joins == 0);
        assert!(method.hybrid_polarities || array.rows.iter().all(|row| row.left));
    }
}

#[test]
fn random_terms_place_in_any_order_under_any_polarities() {
    let mut all_joins = 0;
    for seed in 0..1500 {
        let (inputs, mut rng) = (2 + seed % 7, Rng::new(seed as u64));
        let terms = random_terms(inputs, &mut rng);
        let mut table = Table::new(&terms, inputs);
        table.split_first_row();
        let polarities: Vec<bool> = (0..inputs).map(|_| rng.coin()).collect();
        let (array, joins) = place::place(&table, &polarities, true);
        assert_right(&array, &terms, inputs);
        all_joins += joins;
    }
    assert!(all_joins > 500, "{all_joins}");
}

#[test]
fn the_outputs_share_the_limit_on_steps() {
    let circuit = logic_core::generate::adder(3);
    let run = |steps| {
        super::synthesise(circuit.network(), &super::Params::default().with_step_limit(steps))
    };
    assert_eq!(run(0), Err(crate::Error::Steps { output: 0 }));
    assert_eq!(run(10_000_000), run(u64::MAX));
}
