//! What the user asks of a flow.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The options of [`map`](crate::map). The same options give the same result on every run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Whose algorithm runs.
    pub method: Method,
    /// What it minimises.
    pub objective: Objective,
    /// The greatest depth allowed, in the style's own unit.
    pub max_depth: Option<usize>,
    /// The greatest estimated delay allowed, in picoseconds.
    pub max_delay_ps: Option<f64>,
    /// 0 is the quick pass; `n` takes about `n` times the steps of 1.
    pub effort: u32,
    /// The seed of every search.
    pub seed: u64,
    /// Whether a Pareto front is wanted, so that candidates should span area, delay and energy.
    pub(crate) front: bool,
}

logic_core::setters! {
    Options: with_method(method: Method), with_objective(objective: Objective),
    with_max_depth(max_depth: Option<usize>), with_max_delay_ps(max_delay_ps: Option<f64>),
    with_effort(effort: u32), with_seed(seed: u64)
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Best,
            objective: Objective::Cost,
            max_depth: None,
            max_delay_ps: None,
            effort: 1,
            seed: 0,
            front: false,
        }
    }
}

impl Options {
    /// The greatest effort. It takes half a day on a circuit of a few hundred gates.
    pub const MAX_EFFORT: u32 = 10_000;

    /// Whether the cheapest result is the one wanted.
    pub(crate) fn wants_cost_alone(&self) -> bool {
        self.objective == Objective::Cost && !self.is_bounded() && !self.front
    }

    /// Whether a figure matters that a larger circuit may lower.
    pub(crate) fn wants_speed(&self) -> bool {
        let is_timed =
            matches!(self.objective, Objective::Balanced | Objective::Delay | Objective::Edp);
        is_timed || self.is_bounded() || self.front
    }

    pub(crate) fn is_bounded(&self) -> bool {
        self.max_depth.is_some() || self.max_delay_ps.is_some()
    }
}

/// Whose algorithm runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Ours.
    Best,
    /// Our reconstruction of the published algorithm, as a baseline.
    Paper,
    /// Neither: the implementation was given to `check`.
    Given,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// What a search minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// The target's cost.
    Cost,
    /// Cost times estimated delay, or times depth where the target has no delay model.
    Balanced,
    /// The delay, or the depth where the target has no delay model; and then the cost.
    Delay,
    /// The target's own power, or else the energy on the bench; and then the cost.
    Energy,
    /// That power or energy times the delay; and then the cost.
    Edp,
    /// The area of the devices, or a bare library's own; and then the cost.
    Area,
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
