//! The names that readers give to ports: ABC's for unnamed ones, and those of cut latches.

use logic_core::{Circuit, Network};

use crate::{Reading, Warning};

/// `count` names of `prefix` and an index, padded with zeros to the width of the largest.
pub(crate) fn numbered(prefix: &str, count: usize) -> Vec<String> {
    let width = count.saturating_sub(1).to_string().len();
    (0..count).map(|index| format!("{prefix}{index:0width$}")).collect()
}

/// The names of a design's ports and latches.
#[derive(Default)]
pub(crate) struct Ports {
    pub(crate) inputs: Vec<String>,
    pub(crate) outputs: Vec<String>,
    pub(crate) latches: Vec<String>,
}

impl Ports {
    /// Names the ports of `network`, whose last inputs and outputs are those of the cut latches.
    pub(crate) fn around(self, name: &str, network: Network) -> Reading {
        let Self { mut inputs, mut outputs, latches } = self;
        let warning = (!latches.is_empty()).then_some(Warning::LatchesCut(latches.len()));
        outputs.extend(latches.iter().map(|latch| format!("{latch}_in")));
        inputs.extend(latches);
        let circuit = Circuit::new(name, inputs, outputs, network);
        Reading { circuit, warnings: Vec::from_iter(warning) }
    }
}
