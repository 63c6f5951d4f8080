//! The names that readers give to ports: ABC's for unnamed ones, and those of cut latches.

use logic_core::{Circuit, Clock, Network, Register};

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
    /// They share an implicit clock, and have these `initial` values.
    pub(crate) fn around_plain(
        self,
        name: &str,
        network: Network,
        initial: &[Option<bool>],
    ) -> Reading {
        let register = |&initial| Register::new(Clock::Implicit).with_initial(initial);
        let inputs = if initial.is_empty() { 0 } else { network.inputs().len() };
        self.around(
            name,
            network,
            (initial.iter().map(register).collect(), Network::with_inputs(inputs)),
        )
    }

    /// The same for any `registers`, with their `controls`.
    pub(crate) fn around(
        self,
        name: &str,
        network: Network,
        (registers, controls): (Vec<Register>, Network),
    ) -> Reading {
        let Self { mut inputs, mut outputs, latches } = self;
        let warning = (!latches.is_empty()).then_some(Warning::LatchesCut(latches.len()));
        outputs.extend(latches.iter().map(|latch| format!("{latch}_in")));
        inputs.extend(latches);
        let mut circuit = Circuit::new(name, inputs, outputs, network);
        if !registers.is_empty() {
            circuit = circuit.with_registers(registers, controls);
        }
        Reading { circuit, warnings: Vec::from_iter(warning) }
    }
}
