//! The ports of a document, and their match with those of a circuit.

use indexmap::IndexMap;
use logic_core::Circuit;
use logic_io::{Warning, Written};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::source::text;
use crate::error::{Error, same_count};

/// A port name that has no namesake, so that any reader pairs the port by position.
pub(super) const NO_NAME: &str = "\0";

/// The logic and the registers of `circuit`, with [`NO_NAME`] for the chosen inputs and outputs.
pub(crate) fn without_names(
    circuit: &Circuit,
    is_chosen_input: impl Fn(&String) -> bool,
    is_chosen_output: impl Fn(&String) -> bool,
) -> Circuit {
    let name = |name: &str, is_chosen| if is_chosen { NO_NAME } else { name }.to_owned();
    let inputs = circuit.inputs().iter().map(|it| name(it, is_chosen_input(it))).collect();
    let outputs = circuit.outputs().iter().map(|it| name(it, is_chosen_output(it))).collect();
    let plain = Circuit::new(circuit.name(), inputs, outputs, circuit.network().clone());
    match circuit.controls() {
        Some(controls) => plain.with_registers(circuit.registers().to_vec(), controls.clone()),
        None => plain,
    }
}

/// An input or an output.
#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Port {
    /// Ports match the circuit's by name if both have the same names, and otherwise by position.
    pub(super) name: String,
    /// The net that it is on.
    pub(super) net: usize,
}

pub(super) fn ports(names: &[String], nets: impl IntoIterator<Item = usize>) -> Vec<Port> {
    names.iter().zip(nets).map(|(name, net)| Port { name: name.clone(), net }).collect()
}

/// The original of each port name that had to be replaced.
pub(crate) type Renamed = IndexMap<String, String>;

/// The document that `build` makes of distinct names for the inputs and the outputs.
pub(crate) fn with_names<D: Serialize>(
    circuit: &Circuit,
    build: impl FnOnce(&[String], &[String], Renamed) -> D,
) -> Written {
    logic_io::write_with_names(circuit, |inputs, outputs| {
        let originals = circuit.inputs().iter().chain(circuit.outputs()).cloned();
        let names = inputs.iter().chain(outputs).cloned().zip(originals);
        text(&build(inputs, outputs, names.filter(|(new, old)| new != old).collect()))
    })
}

/// Puts a document's ports in the order of a circuit.
pub(super) struct Matcher<'a> {
    circuit: &'a Circuit,
    renamed: Renamed,
    pub(super) warnings: Vec<String>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(circuit: &'a Circuit, renamed: Renamed) -> Self {
        Self { circuit, renamed, warnings: Vec::new() }
    }

    pub(super) fn inputs<'p, P>(
        &mut self,
        ports: &'p [P],
        name: fn(&P) -> &String,
    ) -> Result<Vec<&'p P>, Error> {
        self.in_order("inputs", self.circuit.inputs(), ports, name)
    }

    pub(super) fn outputs<'p, P>(
        &mut self,
        ports: &'p [P],
        name: fn(&P) -> &String,
    ) -> Result<Vec<&'p P>, Error> {
        self.in_order("outputs", self.circuit.outputs(), ports, name)
    }

    /// The nets of the inputs, and those of the outputs.
    pub(super) fn nets(
        &mut self,
        inputs: &[Port],
        outputs: &[Port],
    ) -> Result<[Vec<usize>; 2], Error> {
        let ports =
            [self.inputs(inputs, |port| &port.name)?, self.outputs(outputs, |port| &port.name)?];
        Ok(ports.map(|ports| ports.iter().map(|port| port.net).collect()))
    }

    fn in_order<'p, P>(
        &mut self,
        what: &'static str,
        wanted: &[String],
        ports: &'p [P],
        name: fn(&P) -> &String,
    ) -> Result<Vec<&'p P>, Error> {
        same_count(what, ports.len(), wanted.len())?;
        let original = |port| self.renamed.get(name(port)).unwrap_or(name(port)).clone();
        let names = Vec::from_iter(ports.iter().map(original));
        let mut warnings = Vec::new();
        let places = logic_io::pair_ports(what, wanted, &names, &mut warnings);
        self.warnings.extend(warnings.iter().map(Warning::to_string));
        Ok(places.into_iter().map(|place| &ports[place]).collect())
    }
}
