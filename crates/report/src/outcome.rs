//! The drawing of a flow's result, whatever its style.

use flows::{Implementation, Outcome};

use crate::{transistors_dot, transistors_svg};

/// The implementation of `outcome` as an SVG drawing.
pub fn outcome_svg(outcome: &Outcome) -> String {
    match &outcome.implementation {
        Implementation::Transistors(netlist) => transistors_svg(netlist, &outcome.logic),
        _ => String::new(),
    }
}

/// The implementation of `outcome` as Graphviz text.
pub fn outcome_dot(outcome: &Outcome) -> String {
    match &outcome.implementation {
        Implementation::Transistors(netlist) => transistors_dot(netlist, &outcome.logic),
        _ => String::new(),
    }
}
