//! The budgets of the steps that can blow up.

/// The sizes at which a step gives up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The most nodes of a decision diagram.
    pub nodes: usize,
    /// The most cubes of a two-level form, over all outputs.
    pub cubes: usize,
}

logic_core::setters! { Limits: with_nodes(nodes: usize), with_cubes(cubes: usize) }

impl Default for Limits {
    fn default() -> Self {
        Self { nodes: 2_000_000, cubes: 200_000 }
    }
}

/// The limit that was passed, and the position of the output that passed it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// [`Limits::nodes`].
    #[error("the decision diagram of output {0} is too large")]
    Nodes(usize),
    /// [`Limits::cubes`].
    #[error("the two-level form is too large at output {0}")]
    Cubes(usize),
}

/// The runs that race side by side. Effort goes half into more of them, and half into longer ones.
pub(crate) fn lanes(effort: u32) -> usize {
    2 * effort.max(1).isqrt() as usize
}
