//! A network with named ports.

use crate::{Network, Row, Signal};

/// A combinational circuit: a name, ordered and named ports, and the network between them.
#[derive(Clone, Debug)]
pub struct Circuit {
    name: String,
    inputs: Vec<String>,
    outputs: Vec<String>,
    network: Network,
    rows: Option<Vec<Row>>,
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
        Self { name: name.into(), inputs, outputs, network, rows: None }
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

    /// The same name and ports around another network.
    ///
    /// # Panics
    /// If `network` has another number of inputs or outputs.
    pub fn with_network(&self, network: Network) -> Self {
        Self::new(self.name.clone(), self.inputs.clone(), self.outputs.clone(), network)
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

    /// The rows as written, if the circuit came from a PLA that lists its on-set.
    pub fn rows(&self) -> Option<&[Row]> {
        self.rows.as_deref()
    }
}
