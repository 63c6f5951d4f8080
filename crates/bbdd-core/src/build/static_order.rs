//! Variable orders read from the structure of a network.
//!
//! The inputs are listed as a depth-first search from the outputs meets them (Malik, Wang, Brayton
//! and Sangiovanni-Vincentelli, "Logic Verification using Binary Decision Diagrams in a Logic
//! Synthesis Environment"). Those of later outputs can be interleaved with the ones already placed
//! (Fujii, Ootomo and Hori, "Interleaving Based Variable Ordering Methods for Ordered Binary
//! Decision Diagrams").

use std::cmp::Reverse;

use logic_core::{Network, Node};

/// Distinct orders that are worth a try, the inputs' own among them.
pub(super) fn candidates(network: &Network) -> Vec<Vec<usize>> {
    let depths = network.levels();
    let mut orders = Vec::new();
    for (deep_first, interleave) in [(false, true), (true, true), (false, false), (true, false)] {
        orders.push(depth_first(network, &depths, deep_first, interleave));
    }
    orders.push(orders[1].iter().rev().copied().collect());
    orders.push((0..network.inputs().len()).collect());
    let mut distinct = Vec::new();
    for order in orders {
        if !distinct.contains(&order) {
            distinct.push(order);
        }
    }
    distinct
}

fn depth_first(
    network: &Network,
    depths: &[u32],
    deep_first: bool,
    interleave: bool,
) -> Vec<usize> {
    let count = network.inputs().len();
    // A ring through the inputs placed so far, which starts and ends at `count`.
    let mut next = vec![count; count + 1];
    let mut cursor = count;
    // For each node seen, the output that met it and where the cursor was when the search left it.
    let mut seen: Vec<Option<(usize, usize)>> = vec![None; network.nodes().len()];
    let mut outputs: Vec<_> = network.outputs().iter().map(|output| output.node()).collect();
    outputs.sort_by_key(|id| Reverse(depths[id.index()]));
    let unused = network.inputs().iter().map(|input| input.node());
    for (turn, root) in outputs.into_iter().chain(unused).enumerate() {
        if interleave {
            cursor = count;
        }
        let mut stack = vec![(root, false)];
        while let Some((id, expanded)) = stack.pop() {
            match (seen[id.index()], network.node(id)) {
                (Some((met, place)), _) => {
                    if interleave && met != turn {
                        cursor = place;
                    }
                }
                (None, Node::Input(input)) => {
                    next[input as usize] = std::mem::replace(&mut next[cursor], input as usize);
                    cursor = input as usize;
                }
                (None, Node::And(a, b) | Node::Xor(a, b)) if !expanded => {
                    let (a, b) = (a.node(), b.node());
                    let (depth_a, depth_b) = (depths[a.index()], depths[b.index()]);
                    let b_first = if deep_first { depth_b > depth_a } else { depth_b < depth_a };
                    let (first, second) = if b_first { (b, a) } else { (a, b) };
                    stack.extend([(id, true), (second, false), (first, false)]);
                    continue;
                }
                (None, _) => {}
            }
            seen[id.index()] = Some((turn, cursor));
        }
    }
    std::iter::successors(Some(next[count]), |&input| Some(next[input])).take(count).collect()
}
