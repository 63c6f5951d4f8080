//! Bit-parallel simulation: each bit of a word is one input vector.

use crate::{Network, Node};

impl Network {
    /// The outputs under one input vector.
    pub fn evaluate(&self, inputs: &[bool]) -> Vec<bool> {
        let words: Vec<u64> = inputs.iter().map(|&value| u64::from(value)).collect();
        self.simulate(&words).into_iter().map(|word| word & 1 == 1).collect()
    }

    /// The outputs under 64 input vectors, given as one word per input.
    pub fn simulate(&self, inputs: &[u64]) -> Vec<u64> {
        let words = self.simulate_nodes(inputs);
        self.outputs().iter().map(|output| output.word(&words)).collect()
    }

    /// Every node under 64 input vectors. [`Signal::word`](crate::Signal::word) reads the result.
    pub fn simulate_nodes(&self, inputs: &[u64]) -> Vec<u64> {
        let mut words: Vec<u64> = Vec::with_capacity(self.nodes().len());
        for &node in self.nodes() {
            words.push(match node {
                Node::Constant => 0,
                Node::Input(index) => inputs[index as usize],
                Node::And(a, b) => a.word(&words) & b.word(&words),
                Node::Xor(a, b) => a.word(&words) ^ b.word(&words),
            });
        }
        words
    }
}

/// The bits of `input` in the vectors numbered `64 * block` to `64 * block + 63`, where input 0 is
/// the lowest bit of a vector's number.
#[inline]
pub const fn exhaustive_word(input: usize, block: usize) -> u64 {
    const WITHIN_A_WORD: [u64; 6] = [
        0xaaaa_aaaa_aaaa_aaaa,
        0xcccc_cccc_cccc_cccc,
        0xf0f0_f0f0_f0f0_f0f0,
        0xff00_ff00_ff00_ff00,
        0xffff_0000_ffff_0000,
        0xffff_ffff_0000_0000,
    ];
    match input {
        0..6 => WITHIN_A_WORD[input],
        _ if input - 6 < usize::BITS as usize && block >> (input - 6) & 1 == 1 => u64::MAX,
        _ => 0,
    }
}
