//! The keys that say when, and at what price, a circuit is built in stages.

use serde::{Deserialize, Serialize};

use super::TargetError;

/// The `[staging]` table of a pass-gate or SET target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Staging {
    /// When the method `best` builds in stages.
    pub stage: Stage,
    /// The budget of an unstaged result under [`Stage::Auto`], in nodes of the circuit's BDD.
    pub unstaged_nodes: usize,
    /// The price of a sense amplifier or a detector, in the target's unit of cost.
    pub periphery_cost: u32,
    /// The most inputs of a cone.
    pub cone_inputs: usize,
}

/// When a circuit is built in stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Stage {
    /// When the unstaged result exceeds its budget.
    Auto,
    /// Whatever its size.
    Always,
    /// Never: a circuit that exceeds the `[budget]` is an error.
    Never,
}

impl Default for Staging {
    fn default() -> Self {
        Self { stage: Stage::Auto, unstaged_nodes: 4000, periphery_cost: 8, cone_inputs: 10 }
    }
}

impl Staging {
    pub(super) fn check(&self) -> Result<(), TargetError> {
        if !(2..=12).contains(&self.cone_inputs) {
            Err(TargetError::at("staging.cone_inputs", "expected a whole number from 2 to 12"))
        } else if self.periphery_cost > 10_000 {
            Err(TargetError::at(
                "staging.periphery_cost",
                "expected a whole number from 0 to 10000",
            ))
        } else {
            Ok(())
        }
    }
}
