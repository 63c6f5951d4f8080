//! Unsigned arithmetic on words of signals, least significant bit first.

use std::collections::VecDeque;

use crate::{Network, Signal};

impl Network {
    /// The sum and the carry of three bits.
    pub fn full_adder(&mut self, a: Signal, b: Signal, carry: Signal) -> (Signal, Signal) {
        let differ = self.xor(a, b);
        let (generated, propagated) = (self.and(a, b), self.and(differ, carry));
        (self.xor(differ, carry), self.or(generated, propagated))
    }

    /// `a + b + carry` by a ripple-carry adder, one bit wider than the wider operand.
    pub fn add(&mut self, a: &[Signal], b: &[Signal], mut carry: Signal) -> Vec<Signal> {
        let mut sum = Vec::new();
        for position in 0..a.len().max(b.len()) {
            let digit;
            (digit, carry) = self.full_adder(bit(a, position), bit(b, position), carry);
            sum.push(digit);
        }
        sum.push(carry);
        sum
    }

    /// The low `width` bits of `a * b`, by an array of ripple-carry adders.
    pub fn multiply(&mut self, a: &[Signal], b: &[Signal], width: usize) -> Vec<Signal> {
        let mut product = vec![Signal::FALSE; width];
        for (shift, &factor) in b.iter().enumerate().take(width) {
            let span = a.len().min(width - shift);
            let row: Vec<Signal> = a[..span].iter().map(|&bit| self.and(bit, factor)).collect();
            let sum = self.add(&product[shift..shift + span], &row, Signal::FALSE);
            for (slot, digit) in product[shift..].iter_mut().zip(sum) {
                *slot = digit;
            }
        }
        product
    }

    /// `a < b`.
    pub fn less_than(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        (0..a.len().max(b.len())).fold(Signal::FALSE, |below, position| {
            let (a, b) = (bit(a, position), bit(b, position));
            match b.as_constant() {
                Some(true) => self.or(!a, below),
                Some(false) => self.and(!a, below),
                None => {
                    let differ = self.xor(a, b);
                    self.mux(differ, b, below)
                }
            }
        })
    }

    /// `a == b`.
    pub fn equal(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        let positions = 0..a.len().max(b.len());
        let differences: Vec<Signal> = positions.map(|k| self.xor(bit(a, k), bit(b, k))).collect();
        !self.or_all(differences)
    }

    /// The number of `bits` that are 1, by chains of full and half adders. Every inner signal is
    /// then a function of a prefix of `bits`, which keeps its decision diagram small.
    pub fn count_ones(&mut self, bits: &[Signal]) -> Vec<Signal> {
        let mut count = Vec::new();
        let mut column: VecDeque<Signal> = bits.iter().copied().collect();
        let mut carries = VecDeque::new();
        while let Some(a) = column.pop_front() {
            if let Some(b) = column.pop_front() {
                let c = column.pop_front().unwrap_or(Signal::FALSE);
                let (sum, carry) = self.full_adder(a, b, c);
                column.push_front(sum);
                carries.push_back(carry);
            } else {
                count.push(a);
                column = std::mem::take(&mut carries);
            }
        }
        count
    }
}

fn bit(word: &[Signal], position: usize) -> Signal {
    word.get(position).copied().unwrap_or(Signal::FALSE)
}
