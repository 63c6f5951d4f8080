//! Why synthesis stops.

/// A limit that an output has reached. Outputs are numbered as in the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The output has more disjoint terms than allowed.
    #[error("output {output} has too many disjoint terms")]
    Terms {
        /// The output's number.
        output: usize,
    },
    /// The output's BDD has more nodes than allowed.
    #[error("the BDD of output {output} has too many nodes")]
    Nodes {
        /// The output's number.
        output: usize,
    },
    /// The outputs up to this one take more steps than allowed.
    #[error("the outputs up to {output} take too many steps")]
    Steps {
        /// The output's number.
        output: usize,
    },
}
