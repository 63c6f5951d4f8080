//! A circuit's function without its names, its order of ports or its structure.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use logic_core::{Circuit, Network, Rng};

use crate::judge::abc;
use crate::lab::read_circuit;

const SEED: u64 = 1;

/// Writes the circuit of `file` into `folder`, with shuffled ports of new names and as ABC's
/// network of 4-input LUTs. Those are sums of products, so that no XOR gate is left.
pub fn disguised(file: &Path, folder: &Path) -> Result<PathBuf> {
    let source = read_circuit(file)?;
    let (mut network, mut rng) = (Network::with_inputs(source.inputs().len()), Rng::new(SEED));
    let mut inputs = network.inputs().to_vec();
    rng.shuffle(&mut inputs);
    let mut outputs = network.append(source.network(), &inputs);
    rng.shuffle(&mut outputs);
    let [input_names, output_names] = [("p", &inputs), ("q", &outputs)]
        .map(|(stem, ports)| (0..ports.len()).map(|index| format!("{stem}{index}")).collect());
    network.set_outputs(outputs);
    let circuit = Circuit::new("disguised", input_names, output_names, network);

    let [shuffled, luts] = ["shuffled.blif", "luts.blif"].map(|name| folder.join(name));
    fs::write(&shuffled, logic_io::write_blif(&circuit).bytes)?;
    let (from, to) = (shuffled.display(), luts.display());
    let log = abc(&format!("read \"{from}\"; strash; if -K 4; write_blif \"{to}\"; cec"))?;
    ensure!(log.contains("Networks are equivalent"), "ABC made no LUTs:\n{log}");
    Ok(luts)
}
