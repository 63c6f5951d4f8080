//! What the tests of the readers and of the writers share.

use logic_core::{Circuit, exhaustive_word};
use logic_io::{ReadOptions, read};

/// Reads a file that must be sound.
pub(crate) fn circuit(bytes: impl AsRef<[u8]>) -> Circuit {
    read(bytes.as_ref(), &ReadOptions::default()).expect("the file is sound").circuit
}

/// Every output under every vector.
pub(crate) fn function(circuit: &Circuit) -> Vec<Vec<u64>> {
    let inputs = circuit.inputs().len();
    let words = |block| (0..inputs).map(|input| exhaustive_word(input, block)).collect::<Vec<_>>();
    let blocks = 0..1 << inputs.saturating_sub(6);
    blocks.map(|block| circuit.network().simulate(&words(block))).collect()
}

#[track_caller]
pub(crate) fn assert_same(found: &Circuit, expected: &Circuit) {
    assert_eq!((found.inputs(), found.outputs()), (expected.inputs(), expected.outputs()));
    assert_eq!(function(found), function(expected), "{} differs", expected.name());
}
