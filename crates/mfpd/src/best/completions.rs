//! The functions that an output with don't cares may take.
//!
//! The first are its least and greatest completions. Two completions give another if one is taken
//! where an input is 1 and the other where it is 0, or if the don't cares of one take their values
//! from across an input.

use bbdd_core::{Error, Function};
use logic_core::Rng;

/// The completions that are drawn for an output. Equal ones count each time.
const DRAWS: usize = 96;

/// Distinct functions that equal `value` wherever `care` is 1, of about `most_nodes` nodes in all.
pub(super) fn draw(
    value: &Function,
    care: &Function,
    mut most_nodes: usize,
    rng: &mut Rng,
) -> Result<Vec<Function>, Error> {
    let manager = value.manager();
    let variables = [value.support(), care.support()].concat();
    let mut found = vec![value.clone()];
    let mut bounds = vec![(value & care)?, (value | &!care)?];
    for _ in 0..if variables.is_empty() { 0 } else { DRAWS } {
        let [first, second] = [(); 2].map(|()| &found[rng.below(found.len())]);
        let variable = variables[rng.below(variables.len())];
        let drawn = match bounds.pop() {
            Some(bound) => bound,
            None if rng.coin() => manager.variable(variable)?.ite(first, second)?,
            None => care.ite(value, &first.restrict(variable, rng.coin())?)?,
        };
        if !found.contains(&drawn) {
            let Some(left) = most_nodes.checked_sub(drawn.node_count()) else { break };
            most_nodes = left;
            found.push(drawn);
        }
    }
    Ok(found)
}
