//! The peer for apply: OxiDD's BDDs with complement edges, on one thread.

use anyhow::Result;
use logic_core::Network;
use oxidd::bcdd::{BCDDFunction, new_manager};
use oxidd::{BooleanFunction, Function, Manager, ManagerRef};

use super::loads::{Operand, evaluate};

/// Builds `network` with `cache` entries, and returns a call that gives the outputs' node counts.
/// The store is so large that the peer never pays for a collection.
pub(super) fn build(network: &Network, cache: usize) -> Result<impl FnOnce() -> Vec<usize>> {
    let manager = new_manager(1 << 26, cache, 1);
    let (inputs, zero) = manager.with_manager_exclusive(|manager| {
        let variables = manager.add_vars(network.inputs().len() as u32);
        let inputs: Result<Vec<_>, _> = variables.map(|v| BCDDFunction::var(manager, v)).collect();
        (inputs, BCDDFunction::f(manager))
    });
    let outputs = evaluate(network, &inputs?, &zero)?;
    // The peer counts the terminal.
    Ok(move || outputs.iter().map(|output| output.node_count() - 1).collect())
}

impl Operand for BCDDFunction {
    fn not(&self) -> Result<Self> {
        Ok(BooleanFunction::not(self)?)
    }

    fn and(&self, other: &Self) -> Result<Self> {
        Ok(BooleanFunction::and(self, other)?)
    }

    fn xor(&self, other: &Self) -> Result<Self> {
        Ok(BooleanFunction::xor(self, other)?)
    }
}
