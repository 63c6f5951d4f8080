//! The figures of a result.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::options::{Method, Objective};

/// The figures of a result. It serialises to the object that `nanosyn map --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Summary {
    /// The version of this format.
    pub format: u32,
    /// The release that made the result.
    pub version: String,
    /// The circuit's name.
    pub circuit: String,
    /// A hash of the circuit's ports and structure.
    pub circuit_hash: String,
    /// The number of inputs.
    pub inputs: usize,
    /// The number of outputs.
    pub outputs: usize,
    /// The registers, which every figure leaves out. Each is among the inputs and the outputs.
    #[serde(default)]
    pub registers: usize,
    /// Whether the circuit has don't cares, so that the proof holds on its care set alone.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub dont_cares: bool,
    /// The target's name.
    pub target: String,
    /// A hash of the target's values, settings included.
    pub target_hash: String,
    /// The keys of the target that were overridden, as `KEY=VALUE`.
    pub settings: Vec<String>,
    /// Whose algorithm ran.
    pub method: Method,
    /// What it minimised.
    pub objective: Objective,
    /// The effort of its search.
    pub effort: u32,
    /// The seed of its search.
    pub seed: u64,
    /// The size, counted on the finished implementation.
    #[serde(serialize_with = "crate::json::whole_if_possible")]
    pub cost: f64,
    /// What `cost` counts.
    pub cost_unit: String,
    /// The area of the devices, in square micrometres, if the target gives theirs.
    pub area_um2: Option<f64>,
    /// The sense amplifiers or detectors, which `cost` leaves out.
    pub periphery: usize,
    /// The longest path, in the style's own unit.
    pub depth: usize,
    /// The model behind the estimates, if the target has one.
    pub model: Option<String>,
    /// The estimated delay, in picoseconds.
    pub delay_ps: Option<f64>,
    /// The estimated power, in microwatts.
    pub power_uw: Option<f64>,
    /// Their product, in attojoules.
    pub pdp_aj: Option<f64>,
    /// The figures that compare across all targets, if the target has physics.
    #[serde(default)]
    pub physical: Option<Physical>,
    /// The nets of the slowest path behind those figures, from an input to an output.
    #[serde(default)]
    pub critical_path: Vec<Arrival>,
    /// How far the proof got.
    pub proof: Proof,
    /// Where the method `paper` departs from its paper.
    pub departures: Vec<String>,
    /// What the user should know before trusting the figures.
    pub warnings: Vec<String>,
    /// The time that the flow took. Nothing else differs between runs.
    pub seconds: f64,
    /// Figures that belong to the style or the method.
    pub details: Map<String, Value>,
}

/// The figures of a result on the bench that all targets share. They include the drivers of the
/// inputs, the loads of the outputs and the periphery; the area includes the periphery alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Physical {
    /// The footprints of the devices, without wires, in square micrometres.
    pub area_um2: f64,
    /// From half the inputs' ramp to the last output's crossing of half the supply, in picoseconds.
    pub delay_ps: f64,
    /// The mean energy of a random transition, without leakage, in femtojoules.
    pub energy_fj: f64,
    /// The mean static power, in nanowatts.
    pub leakage_nw: f64,
    /// How the figures were found.
    pub basis: Basis,
    /// Whether the target has parameters without a source.
    pub assumed: bool,
    /// The two input vectors of the slowest transition that was simulated, in port order.
    pub worst_pair: Option<[String; 2]>,
}

/// How [`Physical`] figures were found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// By transient simulation.
    Simulated,
    /// By a first-order model.
    Estimated,
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// A net of a critical path.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Arrival {
    /// The name of the port that is on it, or else `n` and its number in the implementation.
    pub net: String,
    /// When it crosses half the supply, in picoseconds.
    pub arrival_ps: f64,
}

/// How far a proof got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Proof {
    /// The devices compute the circuit for every input vector.
    Proved,
    /// No fault was found before the budget ran out.
    Undecided,
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
