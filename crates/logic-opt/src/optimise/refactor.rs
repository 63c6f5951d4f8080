//! Refactoring: the cone of a node is collapsed to an irredundant cover, in both phases, and
//! factored. The cover comes from the recursion of Minato and Morreale, on truth tables.

use std::array::from_fn;

use logic_core::{Cube, Literal, Network, Rng, exhaustive_word};
use rustc_hash::FxHashMap;

use super::editor::{AND_PRICE, Editor, Rules};
use super::window::{Table, Window};
use crate::factor;

/// Smaller cones are left to rewriting.
const LEAST_SAVED: i32 = 4 * AND_PRICE;
const MOST_CUBES: usize = 16;
const MOST_REMEMBERED: usize = 1 << 14;

pub(super) fn refactor<const WORDS: usize>(network: &Network, rules: Rules, seed: u64) -> Network {
    let (mut window, mut rng) = (Window::<WORDS>::default(), Rng::new(seed));
    let mut known: FxHashMap<(Table<WORDS>, usize), Option<Network>> = FxHashMap::default();
    Editor::run(network, rules, |editor, root| {
        let graph = &editor.graph;
        if graph.gate(root).is_some_and(|g| g.1.iter().all(|f| graph.references(f.node()) > 1)) {
            return;
        }
        if known.len() > MOST_REMEMBERED {
            known.clear();
        }
        window.cut(graph, root);
        editor.without_root(&window.leaves.clone(), |editor, saved| {
            if saved < LEAST_SAVED {
                return;
            }
            let table = window.simulate(&editor.graph, root);
            let inputs: Vec<_> = window.leaves.iter().map(|leaf| leaf.signal()).collect();
            for (table, phase) in [(table, false), (table.map(|word| !word), true)] {
                let entry = known.entry((table, inputs.len()));
                if let Some(form) = entry.or_insert_with(|| factored(table, inputs.len(), &mut rng))
                {
                    editor.offer(form, &inputs, phase, saved);
                }
            }
        });
    })
}

fn factored<const WORDS: usize>(
    table: Table<WORDS>,
    inputs: usize,
    rng: &mut Rng,
) -> Option<Network> {
    let mut cubes = Vec::new();
    cover(table, table, inputs, &mut Vec::new(), &mut cubes)?;
    let mut network = Network::with_inputs(inputs);
    let variables = network.inputs().to_vec();
    let output = factor(&cubes, rng).build(&mut network, &variables);
    network.add_output(output);
    Some(network)
}

/// Appends a cover between `lower` and `upper`, functions of the first `variables`, with the
/// literals of `path` in each cube. Returns its function, or nothing if it grows too large.
fn cover<const WORDS: usize>(
    lower: Table<WORDS>,
    upper: Table<WORDS>,
    variables: usize,
    path: &mut Vec<Literal>,
    cubes: &mut Vec<Cube>,
) -> Option<Table<WORDS>> {
    if lower == [0; WORDS] {
        return Some(lower);
    }
    if upper == [u64::MAX; WORDS] {
        cubes.extend(Cube::new(path.iter().copied()));
        return (cubes.len() <= MOST_CUBES).then_some(upper);
    }
    let (top, lower, upper) = (0..variables)
        .rev()
        .map(|top| (top, cofactors(&lower, top), cofactors(&upper, top)))
        .find(|(_, lower, upper)| lower[0] != lower[1] || upper[0] != upper[1])?;
    let mut sides = [[0; WORDS]; 2];
    for side in 0..2 {
        path.push(Literal::new(top, side == 1));
        let only_here = from_fn(|w| lower[side][w] & !upper[1 - side][w]);
        sides[side] = cover(only_here, upper[side], top, path, cubes)?;
        path.pop();
    }
    let rest = from_fn(|w| lower[0][w] & !sides[0][w] | lower[1][w] & !sides[1][w]);
    let both: Table<WORDS> = cover(rest, from_fn(|w| upper[0][w] & upper[1][w]), top, path, cubes)?;
    let select = |w| exhaustive_word(top, w);
    Some(from_fn(|w| both[w] | sides[0][w] & !select(w) | sides[1][w] & select(w)))
}

fn cofactors<const WORDS: usize>(table: &Table<WORDS>, variable: usize) -> [Table<WORDS>; 2] {
    if let Some(outer) = variable.checked_sub(6) {
        return [from_fn(|w| table[w & !(1 << outer)]), from_fn(|w| table[w | 1 << outer])];
    }
    let (high, shift) = (exhaustive_word(variable, 0), 1 << variable);
    [
        table.map(|word| word & !high | (word & !high) << shift),
        table.map(|word| word & high | (word & high) >> shift),
    ]
}
