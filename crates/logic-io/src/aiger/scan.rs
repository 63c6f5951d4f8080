//! The lines and numbers that both forms of AIGER share.

use crate::error::Fault;
use crate::text::Span;
use crate::{ParseErrorKind as Kind, limits};

pub(super) struct Scanner<'a> {
    bytes: &'a [u8],
    position: usize,
}

pub(super) struct Header {
    pub(super) maximum: usize,
    pub(super) inputs: usize,
    pub(super) latches: usize,
    /// The outputs, and after them the bad-state properties.
    pub(super) outputs: usize,
    pub(super) bad: usize,
    pub(super) gates: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// The number of bytes left.
    pub(super) fn remaining(&self) -> usize {
        self.bytes.len() - self.position
    }

    /// A fault at the current byte, with no excerpt.
    pub(super) fn fault(&self, kind: Kind) -> Fault {
        kind.at(self.position..self.position)
    }

    /// The next line, without trailing blanks.
    pub(super) fn line(&mut self) -> Option<(&'a [u8], Span)> {
        let start = self.position;
        let line = self.bytes[start..].split_inclusive(|&byte| byte == b'\n').next()?;
        self.position += line.len();
        let line = line.trim_ascii_end();
        Some((line, start..start + line.len()))
    }

    pub(super) fn header(&mut self) -> Result<Header, Fault> {
        let (line, span) = self.line().unwrap_or_default();
        let counts = (line.strip_prefix(b"aag").or(line.strip_prefix(b"aig")))
            .and_then(|counts| numbers::<9>(counts, 5));
        let Some([maximum, inputs, latches, outputs, gates, bad, properties @ ..]) = counts else {
            return Err(Kind::Expected("the header `aig M I L O A` or `aag M I L O A`").at(span));
        };
        let outputs = outputs.saturating_add(bad);
        let defined = inputs.saturating_add(latches).saturating_add(gates);
        limits::VARIABLES.check(maximum.max(defined), &span)?;
        limits::PORTS.check(inputs.max(outputs).saturating_add(latches), &span)?;
        if properties != [0; 3] {
            return Err(Kind::Properties.at(span));
        }
        if maximum < defined {
            return Err(Kind::Expected("a header whose M is at least I + L + A").at(span));
        }
        Ok(Header { maximum, inputs, latches, outputs, bad, gates })
    }

    /// A line of `least` to `N` literals, filled up with zeros, that states `what`.
    pub(super) fn literals<const N: usize>(
        &mut self,
        header: &Header,
        least: usize,
        what: &'static str,
    ) -> Result<([usize; N], Span), Fault> {
        let (line, span) = self.line().ok_or_else(|| self.fault(Kind::CutShort(what)))?;
        let literals = numbers(line, least).ok_or(Kind::Expected(what).at(span.clone()))?;
        match literals.into_iter().find(|literal| literal / 2 > header.maximum) {
            Some(literal) => Err(Kind::LiteralRange { literal, maximum: header.maximum }.at(span)),
            None => Ok((literals, span)),
        }
    }

    pub(super) fn output(&mut self, header: &Header) -> Result<(usize, Span), Fault> {
        let ([literal], span) = self.literals(header, 1, "the literal of an output")?;
        Ok((literal, span))
    }

    /// A binary number of up to five bytes: seven bits each, the lowest first.
    pub(super) fn delta(&mut self) -> Result<u64, Fault> {
        let mut delta = 0;
        for shift in [0, 7, 14, 21, 28] {
            let Some(&byte) = self.bytes.get(self.position) else {
                return Err(self.fault(Kind::CutShort("its last gate")));
            };
            self.position += 1;
            delta |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(delta);
            }
        }
        Err(self.fault(Kind::Expected("a gate whose fanins come before it")))
    }
}

/// The value that `reset` gives the latch whose literal is `state`.
pub(super) fn initial_value(
    reset: usize,
    state: usize,
    span: &Span,
) -> Result<Option<bool>, Fault> {
    if reset > 1 && reset != state {
        let expected = "a reset value of 0, 1 or the latch's own literal";
        return Err(Kind::Expected(expected).at(span.clone()));
    }
    Ok((reset <= 1).then_some(reset == 1))
}

/// From `least` to `N` decimal numbers, filled up with zeros. Huge ones saturate.
fn numbers<const N: usize>(line: &[u8], least: usize) -> Option<[usize; N]> {
    let (mut numbers, mut count) = ([0; N], 0);
    for word in line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()) {
        *numbers.get_mut(count)? = word.iter().try_fold(0usize, |number, &byte| {
            Some(number.saturating_mul(10).saturating_add(char::from(byte).to_digit(10)? as usize))
        })?;
        count += 1;
    }
    (count >= least).then_some(numbers)
}
