//! Why a flow gives no result.

use crate::summary::Summary;

/// Why a flow gives no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request makes no sense for this circuit or target.
    #[error("{0}")]
    Usage(String),
    /// The file of an implementation cannot be read.
    #[error("line {line}: {cause}")]
    #[non_exhaustive]
    Malformed {
        /// What is wrong.
        cause: String,
        /// The line, from 1.
        line: usize,
        /// The offending bytes of [`logic_io::decode`]'s text; empty if no excerpt makes sense.
        span: std::ops::Range<usize>,
        /// The cure, where there is one.
        help: Option<&'static str>,
    },
    /// A step grew past its budget.
    #[error("{what} needs more than {limit} {unit}")]
    #[non_exhaustive]
    Budget {
        /// What was being built, with the output's name where that is known.
        what: String,
        /// The budget.
        limit: usize,
        /// What the budget counts.
        unit: &'static str,
        /// The key of the target file that holds the budget.
        key: &'static str,
    },
    /// No result was found within a bound on depth, delay or yield.
    #[error("no result meets the bound of {bound} on {quantity}; the nearest found has {found}")]
    #[non_exhaustive]
    Bound {
        /// What is bounded.
        quantity: &'static str,
        /// The bound.
        bound: f64,
        /// The figure of the nearest result.
        found: f64,
        /// All the figures of that result.
        nearest: Box<Summary>,
    },
    /// No array was found that works on the fabric of an output.
    #[error("output `{output}` cannot be placed on its fabric: {cause}")]
    #[non_exhaustive]
    Unplaced {
        /// The name of the output.
        output: String,
        /// Why not.
        cause: String,
    },
    /// The implementation does not compute the circuit, or breaks a rule of its technology.
    /// From [`map`](crate::map), this is a bug.
    #[error("{cause}")]
    #[non_exhaustive]
    Wrong {
        /// What is wrong.
        cause: String,
        /// An input vector that shows it, if it depends on the inputs.
        inputs: Option<Vec<bool>>,
    },
}

impl Error {
    /// A broken rule that does not depend on the inputs.
    pub(crate) fn wrong(cause: impl Into<String>) -> Self {
        Self::Wrong { cause: cause.into(), inputs: None }
    }
}

pub(crate) fn same_count(what: &str, found: usize, wanted: usize) -> Result<(), Error> {
    let cause = || format!("the implementation has {found} {what} where the circuit has {wanted}");
    if found == wanted { Ok(()) } else { Err(Error::wrong(cause())) }
}
