//! Looks for vectors that neither the on-set nor the off-set lists, and that are thus don't cares.
//!
//! To be sure is to prove a tautology. Only a warning depends on the answer, so two quick tests
//! stand in: whether the cubes are large enough to fill the space, and simulation. A gap that they
//! report is real. They miss none up to [`EXHAUSTIVE`] inputs, nor among disjoint cubes of up to 52.

use logic_core::{Circuit, Rng, Row, exhaustive_word};

use super::header::Header;

const EXHAUSTIVE: usize = 12;

/// Whether some output is found to be in none of `rows` under some vector.
pub(super) fn exist(header: &Header, rows: Vec<Row>) -> bool {
    let mut volumes = vec![0.0; header.outputs.len()];
    for row in &rows {
        let volume = 0.5_f64.powi(row.cube.literals().len().min(52) as i32);
        row.outputs.iter().for_each(|&output| volumes[output] += volume);
    }
    if volumes.iter().any(|&volume| volume < 1.0) {
        return true;
    }
    let listed = Circuit::from_rows("", header.inputs.clone(), header.outputs.clone(), rows);
    let mut rng = Rng::new(0);
    (0..1 << (EXHAUSTIVE - 6)).any(|block| {
        let word =
            |input| if input < EXHAUSTIVE { exhaustive_word(input, block) } else { rng.word() };
        let words: Vec<u64> = (0..header.inputs.len()).map(word).collect();
        listed.network().simulate(&words).iter().any(|&word| word != u64::MAX)
    })
}
