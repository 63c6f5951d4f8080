//! Input vectors in batches of 64, one word per input.

use logic_core::Rng;

/// The random batch numbered `batch`. Some batches are mostly 0 or mostly 1, which wakes up wide
/// ANDs and ORs.
pub(crate) fn random_batch(inputs: usize, batch: usize) -> Vec<u64> {
    let mut rng = Rng::stream(0, batch as u64);
    // Each quarter of a skewed word is half as dense as the one before.
    let sparse = |rng: &mut Rng| {
        (0..4).fold(rng.word(), |word, quarter| word & (rng.word() | !(u64::MAX << (16 * quarter))))
    };
    let word = |_| match batch % 4 {
        1 => sparse(&mut rng),
        3 => !sparse(&mut rng),
        _ => rng.word(),
    };
    (0..inputs).map(word).collect()
}

/// The vector of a batch at the lowest set bit of `lanes`, if there is one.
pub(crate) fn first_vector(batch: &[u64], lanes: u64) -> Option<Vec<bool>> {
    (lanes != 0).then(|| batch.iter().map(|word| word >> lanes.trailing_zeros() & 1 == 1).collect())
}
