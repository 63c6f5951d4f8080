//! The one result type of every flow.

use logic_core::{Circuit, Network, Staged};
use ltg_threshold::ThresholdNetwork;
use set_mapper::{Array, Placement};
use techlib::{CellNetlist, PassNetwork, Target, TransistorNetlist};

use crate::summary::Summary;

/// An implementation that passed its proof, or ran out of budget without a fault, and its figures.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The devices.
    pub implementation: Implementation,
    /// The logic extracted from the devices, with the circuit's name and ports.
    pub logic: Circuit,
    /// The technology.
    pub target: Target,
    /// The figures.
    pub summary: Summary,
    /// The number in the implementation of each net of [`Summary::critical_path`].
    pub critical_nets: Vec<usize>,
    /// The logic of each cone of a staged implementation, from its devices.
    pub(crate) cones: Option<Staged<Network>>,
}

/// The devices of a result, by the style of its target.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Implementation {
    /// A flat transistor netlist.
    Transistors(TransistorNetlist),
    /// A network of pass gates.
    PassGates(PassNetwork),
    /// Cells of the target's library.
    Cells(CellNetlist),
    /// A network of threshold gates.
    Threshold(ThresholdNetwork),
    /// A single-electron transistor array for each output.
    Arrays(Vec<Array>),
    /// Networks of pass gates with one output each, joined by sense amplifiers.
    StagedPassGates(Staged<PassNetwork>),
    /// Arrays, each over its own inputs, joined by detectors.
    StagedArrays(Staged<Array>),
    /// An array for each output, on a fabric with borders and defects.
    PlacedArrays(Vec<Placement>),
}
