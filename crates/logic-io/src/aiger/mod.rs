//! And-inverter graphs, binary and ASCII.
//!
//! The format is that of Biere, "The AIGER And-Inverter Graph (AIG) Format", with the reset values
//! of Biere, Heljanko and Wieringa, "AIGER 1.9 and Beyond". Gates stay the ANDs that they are in
//! the file; [`Network::with_xors`](logic_core::Network::with_xors) recovers exclusive ors.
//!
//! Bad-state properties are read as further outputs. ABC writes all outputs so once a latch has a
//! reset value other than 0.

mod ascii;
mod binary;
mod scan;
mod write;

use self::scan::{Header, Scanner};
pub use self::write::{write_aiger, write_aiger_ascii};
use crate::error::Fault;
use crate::ports::{Ports, numbered};
use crate::text::utf8_or_latin1;
use crate::{ParseErrorKind as Kind, Reading, Warning};

/// Whether the file is binary AIGER, which must not be decoded as text.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    matches!(bytes, [b'a', b'i', b'g', b' ' | b'\t', ..])
}

pub(crate) fn read(bytes: &[u8], name: &str) -> Result<Reading, Fault> {
    let mut scanner = Scanner::new(bytes);
    let header = scanner.header()?;
    let body = if is_binary(bytes) { binary::network } else { ascii::network };
    let (network, initial) = body(&mut scanner, &header)?;
    let mut reading = symbols(&mut scanner, &header)?.around_plain(name, network, &initial);
    reading.warnings.extend((header.bad > 0).then_some(Warning::PropertiesAsOutputs(header.bad)));
    Ok(reading)
}

/// Reads the symbol table, up to the comment.
fn symbols(scanner: &mut Scanner, header: &Header) -> Result<Ports, Fault> {
    let mut ports = Ports {
        inputs: numbered("pi", header.inputs),
        outputs: numbered("po", header.outputs),
        latches: numbered("lo", header.latches),
    };
    let first_bad = header.outputs - header.bad;
    while let Some((line, span)) = scanner.line() {
        let names = match line.first() {
            None => continue,
            Some(b'c' | 0) => break,
            Some(b'i') => &mut ports.inputs[..],
            Some(b'o') => &mut ports.outputs[..first_bad],
            Some(b'b') => &mut ports.outputs[first_bad..],
            Some(b'l') => &mut ports.latches,
            Some(_) => &mut [],
        };
        let symbol = utf8_or_latin1(&line[1..]);
        let entry = symbol.split_once([' ', '\t']).and_then(|(position, name)| {
            Some((names.get_mut(position.parse::<usize>().ok()?)?, name))
        });
        let expected = "the symbol of an existing port, such as `i0 name`, or `c`";
        let (slot, name) = entry.ok_or(Kind::Expected(expected).at(span))?;
        name.trim_ascii_start().clone_into(slot);
    }
    Ok(ports)
}
