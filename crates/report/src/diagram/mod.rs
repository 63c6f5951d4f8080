//! Decision diagrams, level by level.

mod dot;
mod svg;

use bbdd_core::{Diagram, Node};
use logic_core::Signal;

pub use self::dot::diagram_dot;
pub use self::svg::{diagram_drawing, diagram_svg};
use crate::text::counted;

/// The index in [`Diagram::nodes`] of the node behind `signal`; nothing for the terminal.
fn target(signal: Signal) -> Option<usize> {
    signal.node().index().checked_sub(1)
}

/// Whether an edge is drawn with the complement mark. The terminal is drawn as 1, not as 0.
fn is_marked(signal: Signal) -> bool {
    signal.as_constant().map_or(signal.is_complemented(), |value| !value)
}

/// The primary variables from the top down, each with the indices of its nodes.
fn levels(diagram: &Diagram) -> Vec<(usize, Vec<usize>)> {
    let mut by_variable = std::collections::BTreeMap::<usize, Vec<usize>>::new();
    for (index, node) in diagram.nodes().iter().enumerate() {
        by_variable.entry(node.primary).or_default().push(index);
    }
    diagram.order().iter().filter_map(|variable| by_variable.remove_entry(variable)).collect()
}

fn is_biconditional(node: &Node) -> bool {
    node.secondary.is_some()
}

fn caption(diagram: &Diagram) -> String {
    let biconditional = diagram.nodes().iter().any(is_biconditional);
    let shannon = diagram.nodes().iter().any(|node| !is_biconditional(node) && !node.is_literal());
    let kind = match (biconditional, shannon) {
        (true, true) => "Mixed BDD",
        (true, false) => "Biconditional BDD",
        (false, _) => "BDD",
    };
    format!(
        "{kind}: {}, {}, {}",
        counted(diagram.nodes().len(), "node"),
        counted(diagram.order().len(), "input"),
        counted(diagram.roots().len(), "output"),
    )
}
