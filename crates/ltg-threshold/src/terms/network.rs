//! The disjoint terms of a network's output.

use std::cmp::Reverse;

use logic_core::{Cover, Cube, Literal};
use rustc_hash::FxHashMap;

use crate::{Node, ThresholdGate, ThresholdNetwork};

/// The literals that may be compared for each term allowed, since conflicts cost time but no terms.
const STEPS_PER_TERM: usize = 1 << 14;

impl ThresholdNetwork {
    /// Disjoint terms over the inputs, whose sum is the output numbered `output`.
    ///
    /// Each 1 in a gate's term gives way to the onset of the gate that drives it, and each 0 to the
    /// offset. It gives up as soon as a list on the way has more than `most_terms`, or after a
    /// number of steps in proportion to that.
    ///
    /// # Panics
    /// If there is no such output.
    pub fn terms(&self, output: usize, most_terms: usize) -> Option<Cover> {
        let steps = most_terms.saturating_mul(STEPS_PER_TERM);
        let mut lists = Lists { known: FxHashMap::default(), most_terms, steps };
        let root = Literal::new(self.outputs()[output], true);
        let mut pending = vec![root];
        while let Some(&wanted) = pending.last() {
            if lists.known.contains_key(&wanted) {
                pending.pop();
            } else if let Some(node) = self.node(wanted.variable()) {
                let (products, waiting) = (products(node, wanted.value()), pending.len());
                let unknown = |literal: &&Literal| !lists.known.contains_key(literal);
                pending.extend(products.iter().flat_map(Cube::literals).filter(unknown));
                if pending.len() == waiting {
                    let terms = lists.expand(&products)?;
                    lists.known.insert(wanted, terms);
                }
            } else {
                lists.known.insert(wanted, Cover::from_iter(Cube::new([wanted])));
            }
        }
        lists.known.remove(&root).filter(|terms| terms.len() <= most_terms)
    }

    /// The same network, with each gate's inputs of equal weight in rising order of the fan-in that
    /// drives them. The last is most often `-` in the gate's terms, so
    /// [`terms`](Self::terms) tends to find fewer.
    pub fn with_symmetric_inputs_swapped(&self) -> Self {
        let size = |net: usize| self.node(net).map_or(0, |node| node.fanins.len());
        let mut swapped = Self::new(self.input_count());
        for Node { gate, fanins } in self.nodes() {
            let mut pins: Vec<(i32, usize)> =
                gate.weights.iter().copied().zip(fanins.iter().copied()).collect();
            pins.sort_by_key(|&(weight, net)| (Reverse(weight.unsigned_abs()), size(net)));
            let (weights, fanins) = pins.into_iter().unzip();
            swapped.add(ThresholdGate { weights, threshold: gate.threshold }, fanins);
        }
        self.outputs().iter().for_each(|&net| swapped.add_output(net));
        swapped
    }
}

/// The terms over nets that give `node` this `value`.
fn products(node: &Node, value: bool) -> Cover {
    let terms = node.gate.terms();
    let on_net = |pin: &Literal| Literal::new(node.fanins[pin.variable()], pin.value());
    let over_pins = if value { terms.onset } else { terms.offset };
    over_pins.iter().filter_map(|term| Cube::new(term.literals().iter().map(on_net))).collect()
}

/// The terms over inputs of the nets and phases that are done.
struct Lists {
    known: FxHashMap<Literal, Cover>,
    most_terms: usize,
    steps: usize,
}

impl Lists {
    fn expand(&mut self, products: &[Cube]) -> Option<Cover> {
        let mut sum = Cover::new();
        for product in products {
            let mut terms = vec![Cube::default()];
            for &factor in product.literals() {
                terms = self.multiply(&terms, factor)?;
            }
            sum.append(&mut terms);
        }
        (sum.len() <= self.most_terms).then_some(sum)
    }

    fn multiply(&mut self, terms: &[Cube], factor: Literal) -> Option<Cover> {
        let mut product = Cover::new();
        for term in terms {
            for other in &self.known[&factor] {
                let both = [term.literals(), other.literals()];
                self.steps = self.steps.checked_sub(1 + both[0].len() + both[1].len())?;
                if term.intersects(other) {
                    product.extend(Cube::new(both.concat()));
                }
            }
            if product.len() > self.most_terms {
                return None;
            }
        }
        Some(product)
    }
}
