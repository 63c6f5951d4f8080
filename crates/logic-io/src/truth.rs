//! Truth tables as the IWLS contests give them, and as ABC's `read_truth -xf` reads them: one
//! output a line, in binary, with the value at all inputs 1 first.

use logic_core::{Circuit, Network, TruthTable};

use crate::error::Fault;
use crate::text::lines;
use crate::{ParseErrorKind as Kind, Reading, limits, ports};

pub(crate) fn read(text: &str, name: &str) -> Result<Reading, Fault> {
    let rows = lines(text).next().map_or(1, |line| line.text.len());
    let mut network = Network::with_inputs(rows.ilog2() as usize);
    let inputs = network.inputs().to_vec();
    for line in lines(text) {
        if let Some(odd) = line.text.chars().find(|digit| !matches!(digit, '0' | '1')) {
            return Err(Kind::OutputValue(odd).at(line.span()));
        } else if !rows.is_power_of_two() {
            return Err(Kind::Expected("a table whose length is a power of two").at(line.span()));
        } else if line.text.len() != rows {
            return Err(Kind::Expected("a table as long as the first").at(line.span()));
        }
        limits::TRUTH_INPUTS.check(inputs.len(), &line.span())?;
        let word =
            |digits: &[u8]| digits.iter().fold(0, |word, digit| word << 1 | u64::from(digit & 1));
        let words = Vec::from_iter(line.text.as_bytes().rchunks(64).map(word));
        let output = network.table(&TruthTable::from_blocks(inputs.len(), &words), &inputs);
        network.add_output(output);
        limits::PORTS.check(network.outputs().len(), &line.span())?;
    }
    let outputs = ports::numbered("po", network.outputs().len());
    let circuit = Circuit::new(name, ports::numbered("pi", inputs.len()), outputs, network);
    Ok(Reading { circuit, warnings: Vec::new() })
}
