//! Operations on words of signals, least significant bit first, that keep their width.

use logic_core::{Network, Signal};

use crate::verilog::syntax::Bitwise;

pub(super) type Word = Vec<Signal>;

pub(super) fn constant(value: i64, width: usize) -> Word {
    (0..width).map(|bit| Signal::constant(value >> bit.min(63) & 1 == 1)).collect()
}

pub(super) fn is_constant(word: &[Signal]) -> bool {
    word.iter().all(|bit| bit.as_constant().is_some())
}

/// The bit that extends `word`.
pub(super) fn sign(word: &[Signal], is_signed: bool) -> Signal {
    word.last().copied().filter(|_| is_signed).unwrap_or(Signal::FALSE)
}

pub(super) fn resized(mut word: Word, width: usize, is_signed: bool) -> Word {
    word.resize(width, sign(&word, is_signed));
    word
}

/// `word` without its leading zeros.
pub(super) fn trimmed(word: &[Signal]) -> &[Signal] {
    &word[..word.iter().rposition(|&bit| bit != Signal::FALSE).map_or(0, |top| top + 1)]
}

pub(super) fn complement(mut word: Word) -> Word {
    word.iter_mut().for_each(|bit| *bit = !*bit);
    word
}

pub(super) fn gate(logic: &mut Network, operator: Bitwise, a: Signal, b: Signal) -> Signal {
    match operator {
        Bitwise::And => logic.and(a, b),
        Bitwise::Or => logic.or(a, b),
        Bitwise::Xor => logic.xor(a, b),
    }
}

pub(super) fn reduce(logic: &mut Network, operator: Bitwise, word: Word) -> Signal {
    match operator {
        Bitwise::And => logic.and_all(word),
        Bitwise::Or => logic.or_all(word),
        Bitwise::Xor => logic.xor_all(word),
    }
}

pub(super) fn mux(
    logic: &mut Network,
    select: Signal,
    then: &[Signal],
    otherwise: &[Signal],
) -> Word {
    then.iter().zip(otherwise).map(|(&a, &b)| logic.mux(select, a, b)).collect()
}

pub(super) fn add(logic: &mut Network, a: &[Signal], b: &[Signal]) -> Word {
    resized(logic.add(trimmed(a), trimmed(b), Signal::FALSE), a.len(), false)
}

pub(super) fn subtract(logic: &mut Network, a: &[Signal], b: Word) -> Word {
    resized(logic.add(a, &complement(b), Signal::TRUE), a.len(), false)
}

/// Constants are multiplied by the machine, since folding an array of adders is far slower.
pub(super) fn multiply(logic: &mut Network, a: &[Signal], b: &[Signal]) -> Word {
    let (width, a, b) = (a.len(), trimmed(a), trimmed(b));
    if !is_constant(a) || !is_constant(b) {
        return logic.multiply(a, b, width);
    }
    let limb = |bits: &[Signal]| {
        bits.iter().rev().fold(0, |limb, &bit| limb << 1 | u64::from(bit == Signal::TRUE))
    };
    let [a, b] = [a, b].map(|word| Vec::from_iter(word.chunks(32).map(limb)));
    let mut product = vec![0; width.div_ceil(32)];
    for (shift, factor) in a.into_iter().enumerate() {
        let mut carry = 0;
        for (sum, other) in product[shift..].iter_mut().zip(b.iter().chain([&0])) {
            let total = *sum + factor * other + carry;
            (*sum, carry) = (total & u64::from(u32::MAX), total >> 32);
        }
    }
    (0..width).map(|bit| Signal::constant(product[bit / 32] >> (bit % 32) & 1 == 1)).collect()
}

pub(super) fn negate_if(logic: &mut Network, condition: Signal, word: &[Signal]) -> Word {
    let flipped: Word = word.iter().map(|&bit| logic.xor(bit, condition)).collect();
    resized(logic.add(&flipped, &[], condition), word.len(), false)
}

/// The quotient and the remainder, by restoring division. The quotient rounds to zero, and the
/// remainder has the sign of `a`. Where the divisor is 0 they mean nothing.
pub(super) fn divide(
    logic: &mut Network,
    a: &[Signal],
    b: &[Signal],
    is_signed: bool,
) -> [Word; 2] {
    let (a_sign, b_sign) = (sign(a, is_signed), sign(b, is_signed));
    // A magnitude needs only one copy of the sign.
    let [dividend, divisor] = [(a, a_sign), (b, b_sign)].map(|(word, sign)| {
        let digits = word.iter().rposition(|&bit| bit != sign).map_or(0, |top| top + 1);
        negate_if(logic, sign, &word[..word.len().min(digits + 1)])
    });
    let (dividend, divisor) = (trimmed(&dividend), trimmed(&divisor));
    let mut quotient = vec![Signal::FALSE; a.len()];
    let negated = complement(resized(divisor.to_vec(), divisor.len() + 1, false));
    let mut rest = vec![Signal::FALSE; divisor.len()];
    for (position, &bit) in dividend.iter().enumerate().rev() {
        rest.insert(0, bit);
        let difference = logic.add(&rest, &negated, Signal::TRUE);
        quotient[position] = difference[rest.len()];
        rest = mux(logic, quotient[position], &difference[..divisor.len()], &rest);
    }
    let differ = logic.xor(a_sign, b_sign);
    [negate_if(logic, differ, &quotient), negate_if(logic, a_sign, &resized(rest, a.len(), false))]
}

pub(super) fn less_than(logic: &mut Network, mut a: Word, mut b: Word, is_signed: bool) -> Signal {
    if let (true, Some(a), Some(b)) = (is_signed, a.last_mut(), b.last_mut()) {
        std::mem::swap(a, b);
    }
    logic.less_than(trimmed(&a), trimmed(&b))
}

/// The low `width` bits of `word >> amount`, with `fill` shifted in. The longest shift comes first
/// and each stage keeps only what later ones can reach, so one bit costs a tree of multiplexers.
pub(super) fn shift_right(
    logic: &mut Network,
    mut word: Word,
    amount: &[Signal],
    fill: Signal,
    width: usize,
) -> Word {
    let stages = word.len().next_power_of_two().ilog2() as usize;
    let (near, far) = amount.split_at(stages.min(amount.len()));
    for (stage, &select) in near.iter().enumerate().rev() {
        word.truncate(width + (2 << stage) - 1);
        if select != Signal::FALSE {
            for position in 0..word.len().min(width + (1 << stage) - 1) {
                let moved = word.get(position + (1 << stage)).copied().unwrap_or(fill);
                word[position] = match select {
                    Signal::TRUE => moved,
                    _ => logic.mux(select, moved, word[position]),
                };
            }
        }
    }
    word.resize(width, fill);
    let is_gone = logic.or_all(far.iter().copied());
    word.into_iter().map(|bit| logic.mux(is_gone, fill, bit)).collect()
}

pub(super) fn shift_left(logic: &mut Network, mut word: Word, amount: &[Signal]) -> Word {
    let width = word.len();
    word.reverse();
    word = shift_right(logic, word, amount, Signal::FALSE, width);
    word.reverse();
    word
}

/// At most the gates of a shift of `width` bits.
pub(super) fn shift_gates(width: usize, amount: &[Signal]) -> usize {
    let stages = amount.iter().filter(|bit| bit.as_constant().is_none()).count();
    3 * width * stages.min(width.max(1).ilog2() as usize + 2)
}
