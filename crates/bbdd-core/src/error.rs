//! What can go wrong.

/// Why a diagram could not be built or changed. The manager and its functions stay usable.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The work needs more nodes than the limit allows.
    #[error("the decision diagram needs more than {limit} nodes")]
    NodeLimit {
        /// The limit in force.
        limit: usize,
        /// An output that was being built, if the work was on a network.
        output: Option<usize>,
    },
    /// More variables were asked for than a node can name.
    #[error("a decision diagram holds at most {limit} variables, not {count}")]
    TooManyVariables {
        /// The number asked for.
        count: usize,
        /// The largest number possible.
        limit: usize,
    },
    /// A variable index is out of range.
    #[error("there is no variable {variable} among {count} variables")]
    UnknownVariable {
        /// The index given.
        variable: usize,
        /// The number of variables.
        count: usize,
    },
    /// A swap was asked for at or below the last level.
    #[error("level {level} has no level below it to swap with")]
    NoLevelBelow {
        /// The level given.
        level: usize,
    },
    /// An order is not a permutation of the variables.
    #[error("an order must name each of the {count} variables exactly once")]
    InvalidOrder {
        /// The number of variables.
        count: usize,
    },
    /// A list that needs one item for each input has another length.
    #[error("expected {expected} inputs, found {found}")]
    InputCount {
        /// The number of inputs.
        expected: usize,
        /// The length of the list.
        found: usize,
    },
    /// Functions of different managers were combined.
    #[error("the function belongs to another manager")]
    ForeignFunction,
    /// A manager of [`Kind::Mixed`](crate::Kind::Mixed) was asked for.
    #[error("a manager cannot hold mixed diagrams; they are built from a whole network")]
    MixedManager,
}
