//! A network of threshold gates as JSON.

use logic_core::Circuit;
use ltg_threshold::{Node, ThresholdGate, ThresholdNetwork};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::nets;
use super::ports::{Matcher, Port, Renamed, ports};
use super::source::{Form, Given, Header};
use crate::error::Error;
use crate::outcome::Implementation;

/// A network of linear threshold gates.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(title = "Threshold gates")]
pub(crate) struct Document {
    #[serde(flatten)]
    header: Header,
    inputs: Vec<Port>,
    outputs: Vec<Port>,
    /// The gates, in any order.
    gates: Vec<Gate>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Gate {
    /// The net that it drives.
    net: usize,
    /// The nets that it reads.
    fanins: Vec<usize>,
    /// A weight for each of `fanins`.
    weights: Vec<i32>,
    /// The least sum that gives 1.
    threshold: i32,
}

impl Document {
    pub(crate) fn of(network: &ThresholdNetwork, circuit: &Circuit) -> Self {
        let gates = (network.input_count()..).zip(network.nodes()).map(|(net, node)| {
            let Node { gate: ThresholdGate { weights, threshold }, fanins } = node.clone();
            Gate { net, fanins, weights, threshold }
        });
        Self {
            header: Header::of(Form::Threshold),
            inputs: ports(circuit.inputs(), 0..),
            outputs: ports(circuit.outputs(), network.outputs().iter().copied()),
            gates: gates.collect(),
        }
    }

    pub(crate) fn read(&self, circuit: &Circuit) -> Result<Given, Error> {
        let mut matcher = Matcher::new(circuit, Renamed::new());
        let [inputs, outputs] = matcher.nets(&self.inputs, &self.outputs)?;
        let gates = Vec::from_iter(self.gates.iter().map(|gate| ([gate.net], gate.fanins.clone())));
        let sorted = nets::sorted(&inputs, &gates, &outputs)?;
        let mut network = ThresholdNetwork::new(inputs.len());
        for (place, fanins) in sorted.gates {
            let Gate { net, ref weights, threshold, .. } = self.gates[place];
            if weights.len() != fanins.len() {
                let cause = format!("the gate on net {net} must have one weight for each fanin");
                return Err(Error::wrong(cause));
            }
            network.add(ThresholdGate { weights: weights.clone(), threshold }, fanins);
        }
        sorted.outputs.into_iter().for_each(|net| network.add_output(net));
        Ok(Given::new(Implementation::Threshold(network), matcher.warnings))
    }
}
