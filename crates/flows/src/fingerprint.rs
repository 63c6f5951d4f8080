//! Hashes that tie a published figure to the circuit and the target that it came from.

use logic_core::{Circuit, Node};
use sha2::{Digest, Sha256};
use techlib::Target;

pub(crate) fn of_circuit(circuit: &Circuit) -> String {
    let mut hasher = Sha256::new();
    for name in circuit.inputs().iter().chain(circuit.outputs()) {
        hasher.update(name);
        hasher.update([0]);
    }
    for network in [circuit.network()].into_iter().chain(circuit.care()) {
        let gates = network.nodes().iter().flat_map(|&node| match node {
            Node::Constant | Node::Input(_) => [0; 3],
            Node::And(a, b) => [1, a.index(), b.index()],
            Node::Xor(a, b) => [2, a.index(), b.index()],
        });
        for number in gates.chain(network.outputs().iter().map(|output| output.index())) {
            hasher.update((number as u32).to_le_bytes());
        }
    }
    shortened(hasher)
}

pub(crate) fn of_target(target: &Target) -> String {
    let mut values = target.clone();
    values.assumed.clear();
    shortened(Sha256::new_with_prefix(values.to_hashed_text()))
}

fn shortened(hasher: Sha256) -> String {
    hasher.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}
