//! Arrays on fabrics with defects, judged by walking every path under every vector.

use logic_core::generate;
use set_mapper::best::{Params, Router, synthesise};
use set_mapper::{Defects, Edge, Fabric, Placement, Side, Stuck};

type Position = (i32, usize);

fn conducts(placed: &Placement, edge: Edge, inputs: &[bool]) -> bool {
    let (row, x) = (&placed.array.rows[edge.y], edge.x - placed.detector);
    let is_chosen = (inputs[row.input] == row.left) == (edge.side == Side::Left);
    match placed.fabric.defects.get(&edge) {
        Some(&stuck) => stuck == Stuck::Short,
        None => row.short.contains(&x) || row.active.contains(&x) && is_chosen,
    }
}

/// The ways to go on from the end of `path` to a source.
fn paths(placed: &Placement, inputs: &[bool], path: &mut Vec<Position>) -> usize {
    let (x, y) = *path.last().unwrap();
    let is_source = y == inputs.len() && placed.array.sources.contains(&(x - placed.detector));
    let mut count = usize::from(is_source);
    for side in Side::BOTH {
        let down = (y < inputs.len()).then_some((Edge { x, y, side }, 1));
        let up = y.checked_sub(1).map(|y| (Edge { x: x - side.step(), y, side }, 0));
        for (edge, end) in down.into_iter().chain(up) {
            let next = edge.ends()[end];
            if conducts(placed, edge, inputs) && !path.contains(&next) {
                path.push(next);
                count += paths(placed, inputs, path);
                path.pop();
            }
        }
    }
    count
}

#[test]
fn placed_arrays_have_one_path_where_the_output_is_1_and_routing_beats_sliding() {
    let (params, mut failures) = (Params::default().with_effort(0), [0, 0]);
    for seed in 0..48 {
        let circuit = generate::random(3 + seed as usize % 4, 12, 2, seed);
        let (network, rows) = (circuit.network(), circuit.inputs().len());
        for (output, array) in synthesise(network, &params).unwrap().iter().enumerate() {
            let fabric = Fabric::random(array.width() + 5, rows, [0.11, 0.11], seed);
            let router = Router::new(array, &params).unwrap();
            let found = [router.slide(&fabric), router.place(&fabric)];
            (0..2).for_each(|way| failures[way] += usize::from(found[way].is_none()));
            for placed in found.iter().flatten() {
                let (first, last) = placed.array.span();
                assert!((-first - placed.detector).max(last + placed.detector) <= fabric.reach());
                for vector in 0..1 << rows {
                    let inputs = Vec::from_iter((0..rows).map(|input| vector >> input & 1 == 1));
                    let count = paths(placed, &inputs, &mut vec![(placed.detector, 0)]);
                    assert_eq!(count, usize::from(network.evaluate(&inputs)[output]), "{seed}");
                }
            }
        }
    }
    assert!(failures[0] >= 8 && 3 * failures[1] <= failures[0], "{failures:?}");
}

#[test]
fn two_stuck_shorts_serve_as_a_short_node() {
    let circuit = logic_core::parse_expression("a | b & !b").unwrap();
    let params = Params::default();
    let array = synthesise(circuit.network(), &params).unwrap().remove(0);
    // The last row has room for two nodes, and neither can be active.
    let nodes = [(-1, Stuck::Short), (1, Stuck::Open)].into_iter();
    let edges = nodes.flat_map(|(x, stuck)| Side::BOTH.map(|side| (Edge { x, y: 1, side }, stuck)));
    let fabric = Fabric::new(4, Defects::from_iter(edges));
    let placed = Router::new(&array, &params).unwrap().place(&fabric).unwrap();
    assert_eq!((placed.array.rows[1].input, &placed.array.rows[1].short[..]), (1, &[-1][..]));
}

#[test]
fn a_higher_rate_and_a_wider_fabric_keep_the_defects_of_their_seed() {
    let (few, many) =
        (Fabric::random(20, 50, [0.02, 0.02], 7), Fabric::random(40, 50, [0.1, 0.05], 7));
    assert!(few.defects.iter().all(|(edge, stuck)| many.defects.get(edge) == Some(stuck)));
    // 2,000 edges, of which 300 are expected.
    assert!((250..350).contains(&many.defects.len()), "{}", many.defects.len());
}
