//! The drawing of a flow's result, whatever its style.

use flows::{Implementation, Outcome};
use techlib::Style;

use crate::arrays::{arrays_dot, arrays_drawing};
use crate::cells::{cells_dot, cells_drawing};
use crate::glow::Drawing;
use crate::pass::{pass_network_dot, pass_network_drawing};
use crate::staged::Blocks;
use crate::threshold::{threshold_network_dot, threshold_network_drawing};
use crate::transistors::{transistors_dot, transistors_drawing};

/// The implementation of `outcome` as an SVG drawing.
pub fn outcome_svg(outcome: &Outcome) -> String {
    drawing(outcome).svg
}

pub(crate) fn drawing(outcome: &Outcome) -> Drawing {
    match &outcome.implementation {
        Implementation::Transistors(netlist) => transistors_drawing(netlist, &outcome.logic),
        Implementation::PassGates(network) => pass_network_drawing(network, &outcome.logic),
        Implementation::Cells(netlist) => match &outcome.target.style {
            Style::Cells(style) => cells_drawing(netlist, &style.library, &outcome.logic),
            _ => String::new().into(),
        },
        Implementation::Threshold(network) => threshold_network_drawing(network, &outcome.logic),
        Implementation::Arrays(arrays) => arrays_drawing(arrays, &outcome.logic),
        Implementation::StagedPassGates(staged) => {
            Blocks::of_pass_gates(staged).svg(&outcome.logic).into()
        }
        Implementation::StagedArrays(staged) => {
            Blocks::of_arrays(staged).svg(&outcome.logic).into()
        }
        _ => String::new().into(),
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
