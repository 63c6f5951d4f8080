//! Port names for the JSON forms that refer to ports by name.

use logic_core::Circuit;

use crate::Written;
use crate::names::{Names, Rules};

/// A leading `!` marks a complement there.
const RULES: Rules = Rules {
    holds: |name| !name.starts_with('!'),
    ignores_case: false,
    shares_inputs: true,
    comment: "",
};

/// The text that `write` makes of distinct names for the inputs and the outputs of `circuit`, with
/// a warning if some are not the ports' own.
pub fn write_with_names(
    circuit: &Circuit,
    write: impl FnOnce(&[String], &[String]) -> String,
) -> Written {
    let names = Names::new(circuit, &RULES);
    let bytes = write(&names.inputs, &names.outputs).into_bytes();
    Written { bytes, warnings: names.warning().into_iter().collect() }
}
