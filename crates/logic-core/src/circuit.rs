//! A network with named ports.

use std::sync::Arc;

use crate::{Network, Port, Register, Row, Signal};

/// A combinational circuit: a name, ordered and named ports, and the network between them.
///
/// A clocked design is cut at its [registers](Self::registers).
#[derive(Clone, Debug)]
pub struct Circuit {
    name: String,
    inputs: Vec<String>,
    outputs: Vec<String>,
    network: Network,
    rows: Option<Vec<Row>>,
    care: Option<Network>,
    /// With their controls.
    registers: Option<Arc<(Vec<Register>, Network)>>,
    ports: Option<Arc<[Port]>>,
}

impl Circuit {
    /// Names the ports of `network`.
    ///
    /// # Panics
    /// If there is not exactly one name for each port.
    pub fn new(
        name: impl Into<String>,
        inputs: Vec<String>,
        outputs: Vec<String>,
        network: Network,
    ) -> Self {
        assert_eq!(inputs.len(), network.inputs().len(), "one name for each input");
        assert_eq!(outputs.len(), network.outputs().len(), "one name for each output");
        Self {
            name: name.into(),
            inputs,
            outputs,
            network,
            rows: None,
            care: None,
            registers: None,
            ports: None,
        }
    }

    /// The circuit of a PLA. It remembers the rows, for methods that start from them.
    ///
    /// # Panics
    /// If a row names a port that does not exist.
    pub fn from_rows(
        name: impl Into<String>,
        inputs: Vec<String>,
        outputs: Vec<String>,
        rows: Vec<Row>,
    ) -> Self {
        let mut network = Network::with_inputs(inputs.len());
        let variables = network.inputs().to_vec();
        let mut products: Vec<Vec<Signal>> = vec![Vec::new(); outputs.len()];
        for row in rows.iter().filter(|row| !row.outputs.is_empty()) {
            let product = network.cube(&row.cube, &variables);
            for &output in &row.outputs {
                products[output].push(product);
            }
        }
        let sums = products.into_iter().map(|terms| network.or_all(terms)).collect();
        network.set_outputs(sums);
        Self { rows: Some(rows), ..Self::new(name, inputs, outputs, network) }
    }

    /// The same name, ports and registers around another network, which has no don't cares.
    ///
    /// # Panics
    /// If `network` has another number of inputs or outputs.
    pub fn with_network(&self, network: Network) -> Self {
        let plain =
            Self::new(self.name.clone(), self.inputs.clone(), self.outputs.clone(), network);
        Self { registers: self.registers.clone(), ports: self.ports.clone(), ..plain }
    }

    /// The circuit with don't cares. Each output of `care` is 1 where that of the circuit matters.
    ///
    /// # Panics
    /// If `care` has another number of inputs or outputs.
    #[must_use]
    pub fn with_care(self, care: Network) -> Self {
        assert_eq!(care.inputs().len(), self.inputs.len(), "the same inputs");
        assert_eq!(care.outputs().len(), self.outputs.len(), "a care set for each output");
        let has_dont_cares = care.outputs().iter().any(|&output| output != Signal::TRUE);
        Self { care: has_dont_cares.then_some(care), ..self }
    }

    /// The circuit whose every output matters everywhere.
    #[must_use]
    pub fn without_care(self) -> Self {
        Self { care: None, ..self }
    }

    /// The circuit with its last inputs as the states of `registers`, and its last outputs as their
    /// data. Their signals are in `controls`, which has the inputs of the circuit.
    ///
    /// # Panics
    /// If there are too few ports, or `controls` has another number of inputs.
    #[must_use]
    pub fn with_registers(self, registers: Vec<Register>, controls: Network) -> Self {
        assert!(registers.len() <= self.inputs.len().min(self.outputs.len()), "too few ports");
        assert_eq!(controls.inputs().len(), self.inputs.len(), "the same inputs");
        Self { registers: (!registers.is_empty()).then(|| Arc::new((registers, controls))), ..self }
    }

    /// The circuit with the ports that its source declares, in order. They must have every input
    /// and output but those of the registers.
    #[must_use]
    pub fn with_ports(self, ports: Vec<Port>) -> Self {
        Self { ports: Some(ports.into()), ..self }
    }

    /// The name of the design.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of the inputs, in order.
    pub fn inputs(&self) -> &[String] {
        &self.inputs
    }

    /// The names of the outputs, in order.
    pub fn outputs(&self) -> &[String] {
        &self.outputs
    }

    /// The logic.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Where each output matters, if some do not everywhere. Elsewhere the network has any value.
    pub fn care(&self) -> Option<&Network> {
        self.care.as_ref()
    }

    /// The registers whose states are the last inputs, and whose data are the last outputs.
    pub fn registers(&self) -> &[Register] {
        self.registers.as_ref().map_or(&[], |registers| &registers.0)
    }

    /// The logic of the registers' clocks, sets and clears, if there are registers. Most are inputs.
    pub fn controls(&self) -> Option<&Network> {
        self.registers.as_ref().map(|registers| &registers.1)
    }

    /// The ports as a Verilog source declares them, if the circuit came from one.
    pub fn ports(&self) -> Option<&[Port]> {
        self.ports.as_deref()
    }

    /// The rows as written, if the circuit came from a PLA that lists its on-set.
    pub fn rows(&self) -> Option<&[Row]> {
        self.rows.as_deref()
    }
}
