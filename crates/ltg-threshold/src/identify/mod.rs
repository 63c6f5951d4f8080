//! Whether a function is a threshold function, and its least weights.
//!
//! Complementing the negative inputs and sorting all by how many true vectors set them (Chow, "On
//! the Characterization of Threshold Functions") leaves a positive function with falling weights.
//! Up to six inputs, a table of all of those gives the weights; above, an integer program does.

mod program;
pub(crate) mod table;

use logic_core::TruthTable;
use logic_opt::mapping::{MOST_PINS, Partial};

use crate::{Margins, ThresholdGate};

/// The gate for `function` with the least sum of weights that keeps `margins`, if there is one. An
/// input that the function ignores gets the weight 0. The time doubles with each input above six.
///
/// ```
/// use ltg_threshold::{Margins, identify};
///
/// let function = logic_core::parse_expression("a + b c'")?.network().truth_tables().remove(0);
/// assert_eq!(identify(&function, Margins::default()).unwrap().to_string(), "<2,1,-1; 1>");
/// # Ok::<(), logic_core::ExpressionError>(())
/// ```
pub fn identify(function: &TruthTable, margins: Margins) -> Option<ThresholdGate> {
    let gap = i32::from(margins.on) + i32::from(margins.off.max(1));
    let inputs = function.num_vars();
    let mut gate = if inputs <= MOST_PINS {
        // At these sizes the linear program has an integer optimum, which scales with the gap.
        let least = table::find(Partial::complete(inputs, function.blocks()[0]))?;
        ThresholdGate {
            weights: least.weights.iter().map(|weight| weight * gap).collect(),
            threshold: least.threshold * gap,
        }
    } else {
        program::solve(function, gap)?
    };
    gate.threshold -= i32::from(margins.on);
    (0..function.num_bits())
        .all(|vector| gate.value(vector as u64) == function.value(vector))
        .then_some(gate)
}
