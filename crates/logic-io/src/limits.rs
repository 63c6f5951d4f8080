//! Limits on what a small file may unfold into. All else grows only with the file's length.

use crate::ParseErrorKind;
use crate::error::Fault;
use crate::text::Span;

/// The inputs or the outputs that a header may announce.
pub(crate) const PORTS: Limit = Limit { what: "ports", most: 1 << 22 };
/// The variables that an AIGER header may announce.
pub(crate) const VARIABLES: Limit = Limit { what: "variables", most: (1 << 31) - 1 };
/// The inputs of a truth table. A random one has a gate for about every five digits.
pub(crate) const TRUTH_INPUTS: Limit = Limit { what: "inputs in a truth table", most: 24 };
/// What the instances of a hierarchy may add up to.
pub(crate) const FLATTENED: Limit =
    Limit { what: "nets, pins and literals in its instances", most: 1 << 25 };
/// The cards that a SPICE hierarchy may unfold into.
pub(crate) const CARDS: Limit = Limit { what: "cards in its instances", most: 1 << 23 };
/// The SPICE subcircuits within each other.
pub(crate) const NESTING: Limit = Limit { what: "subcircuits within each other", most: 64 };
/// The gates of a library. They are searched one by one.
pub(crate) const CELLS: Limit = Limit { what: "cells", most: 1 << 15 };
/// The inputs of a gate of a library. They too are searched one by one.
pub(crate) const PINS: Limit = Limit { what: "pins on one cell", most: 1 << 10 };
/// The outputs of a gate of a library.
pub(crate) const OUTPUTS: Limit =
    Limit { what: "outputs on one cell", most: techlib::Cell::MOST_OUTPUTS };
/// The groups and attributes of a Liberty file. Those of a gigabyte of tables fit.
pub(crate) const STATEMENTS: Limit = Limit { what: "groups and attributes", most: 1 << 24 };
/// The `library` groups of one Liberty file. Each is held against the cells before it.
pub(crate) const LIBRARIES: Limit = Limit { what: "libraries", most: 1 << 8 };
/// The length of a Liberty expression.
pub(crate) const EXPRESSION: Limit = Limit { what: "characters in one expression", most: 1 << 16 };
/// The timing arcs of a Liberty cell, and its tables of internal power.
pub(crate) const ARCS: Limit = Limit { what: "tables on one cell", most: 1 << 16 };
/// What a gzip file may unpack to, in mebibytes.
pub(crate) const UNPACKED_MIB: usize = 256;

pub(crate) struct Limit {
    pub(crate) what: &'static str,
    pub(crate) most: usize,
}

impl Limit {
    /// Passes `count` on if it is within the limit.
    pub(crate) fn check(&self, count: usize, span: &Span) -> Result<usize, Fault> {
        if count > self.most {
            let kind = ParseErrorKind::TooLarge { what: self.what, limit: self.most };
            return Err(kind.at(span.clone()));
        }
        Ok(count)
    }
}
