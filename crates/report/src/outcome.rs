//! The drawing of a flow's result, whatever its style.

use flows::{Implementation, Outcome};
use techlib::Style;

use crate::staged::Blocks;
use crate::{
    arrays_dot, arrays_svg, cells_dot, cells_svg, pass_network_dot, pass_network_svg,
    threshold_network_dot, threshold_network_svg, transistors_dot, transistors_svg,
};

/// The implementation of `outcome` as an SVG drawing.
pub fn outcome_svg(outcome: &Outcome) -> String {
    match &outcome.implementation {
        Implementation::Transistors(netlist) => transistors_svg(netlist, &outcome.logic),
        Implementation::PassGates(network) => pass_network_svg(network, &outcome.logic),
        Implementation::Cells(netlist) => match &outcome.target.style {
            Style::Cells(style) => cells_svg(netlist, &style.library, &outcome.logic),
            _ => String::new(),
        },
        Implementation::Threshold(network) => threshold_network_svg(network, &outcome.logic),
        Implementation::Arrays(arrays) => arrays_svg(arrays, &outcome.logic),
        Implementation::StagedPassGates(staged) => {
            Blocks::of_pass_gates(staged).svg(&outcome.logic)
        }
        Implementation::StagedArrays(staged) => Blocks::of_arrays(staged).svg(&outcome.logic),
        _ => String::new(),
    }
}

/// The implementation of `outcome` as Graphviz text.
pub fn outcome_dot(outcome: &Outcome) -> String {
    match &outcome.implementation {
        Implementation::Transistors(netlist) => transistors_dot(netlist, &outcome.logic),
        Implementation::PassGates(network) => pass_network_dot(network, &outcome.logic),
        Implementation::Cells(netlist) => match &outcome.target.style {
            Style::Cells(style) => cells_dot(netlist, &style.library, &outcome.logic),
            _ => String::new(),
        },
        Implementation::Threshold(network) => threshold_network_dot(network, &outcome.logic),
        Implementation::Arrays(arrays) => arrays_dot(arrays, &outcome.logic),
        Implementation::StagedPassGates(staged) => {
            Blocks::of_pass_gates(staged).dot(&outcome.logic)
        }
        Implementation::StagedArrays(staged) => Blocks::of_arrays(staged).dot(&outcome.logic),
        _ => String::new(),
    }
}
