//! Finds an on-set row and an off-set row that contradict each other.
//!
//! Trying every pair is quadratic, and a truth table has many rows. Instead the rows are split on
//! one variable after another, which parts the pairs that disagree on it without looking at them.

use super::Set;
use crate::text::Span;

/// So few pairs are not worth splitting.
const FEW_PAIRS: usize = 32;

/// The first row that contradicts an earlier one, and an output on which it does.
pub(super) fn first(on: &Set, off: &Set, variables: usize) -> Option<(Span, usize)> {
    let mut first: Option<(&Span, usize)> = None;
    let all = |set: &Set| Vec::from_iter(0..set.rows.len());
    let mut pending = vec![(0, all(on), all(off))];
    while let Some((variable, ons, offs)) = pending.pop() {
        if variable < variables && ons.len().saturating_mul(offs.len()) > FEW_PAIRS {
            for value in [Some(false), Some(true), None] {
                let ons = select(on, &ons, variable, |own| own == value);
                if !ons.is_empty() {
                    let opposite = value.map(|value| !value);
                    let offs = select(off, &offs, variable, |own| own.is_none() || own != opposite);
                    pending.push((variable + 1, ons, offs));
                }
            }
            continue;
        }
        for &one in &ons {
            for &zero in &offs {
                let later = std::cmp::max_by_key(&on.spans[one], &off.spans[zero], |s| s.start);
                if first.is_some_and(|(known, _)| known.start <= later.start) {
                    break;
                }
                let (one, zero) = (&on.rows[one], &off.rows[zero]);
                if let Some(&output) =
                    one.outputs.iter().find(|output| zero.outputs.binary_search(output).is_ok())
                    && one.cube.intersects(&zero.cube)
                {
                    first = Some((later, output));
                }
            }
        }
    }
    first.map(|(span, output)| (span.clone(), output))
}

/// The `rows` whose value of `variable` passes `keep`.
fn select(
    set: &Set,
    rows: &[usize],
    variable: usize,
    keep: impl Fn(Option<bool>) -> bool,
) -> Vec<usize> {
    rows.iter().copied().filter(|&row| keep(set.rows[row].cube.value(variable))).collect()
}
