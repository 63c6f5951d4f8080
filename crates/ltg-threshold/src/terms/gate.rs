//! The onset and the offset of one gate.

use std::cmp::Reverse;

use logic_core::{Cover, Cube, Literal};

use crate::ThresholdGate;

/// Disjoint terms over the inputs of a gate, which together hold every vector.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct GateTerms {
    /// The terms that make the gate 1.
    pub onset: Cover,
    /// The terms that make it 0.
    pub offset: Cover,
}

/// An input of negative weight counts as its complement, with a positive weight.
impl ThresholdGate {
    /// The inputs that turn the gate on alone.
    pub fn single_input_groups(&self) -> Vec<usize> {
        let need = self.positive_threshold();
        (0..self.weights.len()).filter(|&input| self.magnitude(input) >= need).collect()
    }

    /// The inputs without which the gate is off.
    pub fn critical_inputs(&self) -> Vec<usize> {
        let spare = self.total_magnitude() - self.positive_threshold();
        (0..self.weights.len()).filter(|&input| self.magnitude(input) > spare).collect()
    }

    /// The smallest sets of literals that turn the gate on, shortest first.
    pub fn critical_effect_vectors(&self) -> Cover {
        // The last literal of an on-term is its lightest, and the one that reached the threshold.
        let helps = |literal: &Literal| *literal == self.helping(literal.variable());
        let ones = |term: &Cube| Cube::new(term.literals().iter().copied().filter(helps));
        let mut vectors: Cover = self.terms().onset.iter().filter_map(ones).collect();
        vectors.sort_by_key(|vector| vector.literals().len());
        vectors
    }

    /// The onset and the offset. Heavier inputs are split first, and equal ones in their order.
    /// The number of terms can double with each input.
    pub fn terms(&self) -> GateTerms {
        let mut order: Vec<usize> = (0..self.weights.len()).collect();
        order.sort_by_key(|&input| Reverse(self.magnitude(input)));
        let mut terms = GateTerms::default();
        let mut pending = vec![(Vec::new(), self.positive_threshold(), self.total_magnitude())];
        while let Some((path, need, left)) = pending.pop() {
            if need <= 0 {
                terms.onset.extend(Cube::new(path));
            } else if left < need {
                terms.offset.extend(Cube::new(path));
            } else {
                let input = order[path.len()];
                let (literal, weight) = (self.helping(input), self.magnitude(input));
                for (literal, need) in [(!literal, need), (literal, need - weight)] {
                    pending.push(([&path[..], &[literal]].concat(), need, left - weight));
                }
            }
        }
        terms
    }

    /// The literal of `input` that raises the sum.
    fn helping(&self, input: usize) -> Literal {
        Literal::new(input, self.weights[input] >= 0)
    }

    fn magnitude(&self, input: usize) -> i64 {
        i64::from(self.weights[input]).abs()
    }

    fn total_magnitude(&self) -> i64 {
        (0..self.weights.len()).map(|input| self.magnitude(input)).sum()
    }

    fn positive_threshold(&self) -> i64 {
        let negative = self.weights.iter().map(|&weight| i64::from(weight.min(0)));
        i64::from(self.threshold) - negative.sum::<i64>()
    }
}
