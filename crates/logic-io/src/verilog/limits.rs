//! Limits on what a Verilog file may unfold into.

use crate::limits::Limit;

/// Places are 32-bit offsets.
pub(super) const LENGTH: Limit = Limit { what: "bytes", most: 1 << 31 };
pub(super) const WIDTH: Limit = Limit { what: "bits in one vector", most: 1 << 20 };
pub(super) const ARRAY: Limit = Limit { what: "bits in one array of variables", most: 1 << 18 };
/// A block is run for each combination of its asynchronous controls.
pub(super) const EDGES: Limit = Limit { what: "edges in one event list", most: 6 };
/// Conversion from decimal is quadratic.
pub(super) const DIGITS: Limit = Limit { what: "digits in one decimal number", most: 4096 };
/// Chains of binary operators, of `?:` and of `else if` do not nest.
pub(super) const NESTING: Limit = Limit { what: "levels of nesting", most: 25_000 };
/// The nesting of all open instances and calls together.
pub(super) const UNFOLDED_NESTING: Limit =
    Limit { what: "levels of nesting once unfolded", most: 100_000 };
/// Dimensions and structs within each other.
pub(super) const TYPE_NESTING: Limit = Limit { what: "levels in one type", most: 100 };
/// Macros within macros, calls within calls, or instances within instances.
pub(super) const HIERARCHY: Limit =
    Limit { what: "levels of macros, calls or instances", most: 1000 };

/// Files within files, or lists within lists.
pub(super) const INCLUDES: Limit = Limit { what: "levels of included files", most: 64 };
/// A file counts each time that it is included.
pub(super) const INCLUDED: Limit = Limit { what: "bytes of included files", most: 1 << 28 };
/// The least that an included file counts for, since finding it takes time too.
pub(super) const INCLUDE_BYTES: usize = 1 << 10;

/// The text that the macros of a file of `length` bytes may expand to.
pub(super) fn expansion(length: usize) -> Limit {
    Limit {
        what: "bytes of expanded macros",
        most: length.saturating_mul(16).saturating_add(1 << 22),
    }
}

/// The work of elaborating a file of `length` bytes. Handling one bit is one step.
pub(super) fn work(length: usize) -> Limit {
    let steps = length.min(1 << 26) * 32 + (1 << 27);
    Limit { what: "steps in its loops, instances and arithmetic", most: steps }
}

/// The steps that a gate or a net counts for.
pub(super) const NODE_STEPS: usize = 16;
/// The steps that a scope or a variable counts for.
pub(super) const NAME_STEPS: usize = 32;
