//! The value of a number as written.

use super::VerilogError;
use super::lex::Place;
use super::limits::{DIGITS, WIDTH};
use crate::error::Fault;

/// An integer literal. It takes no more room than its text, however wide it is.
pub(super) struct Number {
    /// Least significant first, and never empty.
    digits: Box<[Digit]>,
    pub(super) width: usize,
    pub(super) is_signed: bool,
    pub(super) is_sized: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Digit {
    Zero,
    One,
    X,
    Z,
}

impl Number {
    /// Reads `12`, `'hc` or `4'hc`, given the text before the `'` and the text from it on.
    pub(super) fn parse(decimal: &str, based: &str, place: Place) -> Result<Self, Fault> {
        let invalid = || place.fault(VerilogError::Number([decimal, based].concat()));
        let Some(based) = based.strip_prefix('\'') else {
            DIGITS.check(decimal.len(), &place.span())?;
            let digits = from_decimal(decimal).ok_or_else(invalid)?;
            let width = (digits.len() + 1).max(32);
            return Ok(Self { digits, width, is_signed: true, is_sized: false });
        };
        let unsigned = based.strip_prefix(['s', 'S']);
        let (base, text) = unsigned.unwrap_or(based).split_at_checked(1).ok_or_else(invalid)?;
        let text = text.trim_ascii_start();
        let digits = match base {
            "b" | "B" => from_power_of_two(text, 1),
            "o" | "O" => from_power_of_two(text, 3),
            "h" | "H" => from_power_of_two(text, 4),
            "d" | "D" if matches!(text, "x" | "X" | "z" | "Z") => from_power_of_two(text, 1),
            "d" | "D" => DIGITS.check(text.len(), &place.span()).map(|_| from_decimal(text))?,
            _ => None,
        };
        let digits = digits.filter(|digits| !digits.is_empty()).ok_or_else(invalid)?;
        let width = match decimal.replace('_', "").parse() {
            _ if decimal.is_empty() => digits.len().max(32),
            Ok(0) | Err(_) => return Err(invalid()),
            Ok(width) => width,
        };
        WIDTH.check(width, &place.span())?;
        Ok(Self { digits, width, is_signed: unsigned.is_some(), is_sized: !decimal.is_empty() })
    }

    /// The bytes of a string, given without its quotes. The first is the most significant.
    pub(super) fn of_string(text: &str, place: Place) -> Result<Self, Fault> {
        let (mut bytes, mut rest) = (Vec::new(), text.bytes().peekable());
        while let Some(byte) = rest.next() {
            bytes.push(match rest.next_if(|_| byte == b'\\') {
                Some(b'n') => b'\n',
                Some(b't') => b'\t',
                Some(first @ b'0'..=b'7') => {
                    let more = std::iter::from_fn(|| rest.next_if(|it| matches!(it, b'0'..=b'7')));
                    more.take(2).fold(first - b'0', |code, digit| code << 3 | (digit - b'0'))
                }
                escaped => escaped.unwrap_or(byte),
            });
        }
        bytes.resize(bytes.len().max(1), 0);
        let width = WIDTH.check(8 * bytes.len(), &place.span())?;
        let digits = bytes.into_iter().rev().flat_map(|byte| binary(byte.into(), 8)).collect();
        Ok(Self { digits, width, is_signed: false, is_sized: true })
    }

    /// Every bit, least significant first. A leading `x` or `z` fills the width.
    pub(super) fn bits(&self) -> impl Iterator<Item = Digit> {
        let fill = self.digits.last().copied().filter(|&top| top != Digit::One);
        let padding = std::iter::repeat(fill.unwrap_or(Digit::Zero));
        self.digits.iter().copied().chain(padding).take(self.width)
    }
}

fn binary(value: u32, bits: u32) -> impl Iterator<Item = Digit> {
    (0..bits).map(move |bit| if value >> bit & 1 == 1 { Digit::One } else { Digit::Zero })
}

fn from_power_of_two(text: &str, bits: u32) -> Option<Box<[Digit]>> {
    let mut digits = Vec::new();
    for character in text.chars().rev() {
        match character {
            '_' => {}
            'x' | 'X' => digits.extend((0..bits).map(|_| Digit::X)),
            'z' | 'Z' | '?' => digits.extend((0..bits).map(|_| Digit::Z)),
            _ => digits.extend(binary(character.to_digit(1 << bits)?, bits)),
        }
    }
    Some(digits.into())
}

fn from_decimal(text: &str) -> Option<Box<[Digit]>> {
    let mut limbs: Vec<u32> = Vec::new();
    for character in text.chars().filter(|&character| character != '_') {
        let mut carry = u64::from(character.to_digit(10)?);
        for limb in &mut limbs {
            carry += u64::from(*limb) * 10;
            (*limb, carry) = (carry as u32, carry >> 32);
        }
        if carry > 0 || limbs.is_empty() {
            limbs.push(carry as u32);
        }
    }
    let top = limbs.pop()?;
    let low = limbs.iter().flat_map(|&limb| binary(limb, 32));
    Some(low.chain(binary(top, top.max(1).ilog2() + 1)).collect())
}
