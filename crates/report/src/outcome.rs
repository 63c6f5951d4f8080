//! The drawing of a flow's result, whatever its style.

use flows::{Implementation, Outcome};

use crate::{pass_network_dot, pass_network_svg, transistors_dot, transistors_svg};

/// The implementation of `outcome` as an SVG drawing.
pub fn outcome_svg(outcome: &Outcome) -> String {
    match &outcome.implementation {
        Implementation::Transistors(netlist) => transistors_svg(netlist, &outcome.logic),
        Implementation::PassGates(network) => pass_network_svg(network, &outcome.logic),
        _ => String::new(),
    }
}

/// The implementation of `outcome` as Graphviz text.
pub fn outcome_dot(outcome: &Outcome) -> String {
    match &outcome.implementation {
        Implementation::Transistors(netlist) => transistors_dot(netlist, &outcome.logic),
        Implementation::PassGates(network) => pass_network_dot(network, &outcome.logic),
        _ => String::new(),
    }
}
