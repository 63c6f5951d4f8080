//! Terms that branch and then share (BTS), and the row polarities that let them.

use std::cmp::Reverse;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::table::Table;

/// Two terms that differ in two rows alone. If those are adjacent, the paths can part in the first
/// and meet again below the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pair {
    pub(super) terms: [usize; 2],
    /// A row in which the terms have opposite literals.
    pub(super) branch: usize,
    pub(super) share: usize,
    /// Whether the two rows need the same polarity, as for `01` and `10`, or opposite ones.
    pub(super) twin: bool,
}

/// The pairs that some order of the rows would allow.
pub(super) fn candidates(table: &Table) -> Vec<Pair> {
    let rows = table.varying_rows();
    let pair = |terms: [usize; 2]| {
        let [a, b] = terms.map(|term| &table.terms[term]);
        let mut differing = rows.iter().copied().filter(|&row| a[row] != b[row]);
        let (upper, lower) = (differing.next()?, differing.next()?);
        differing.next().is_none().then_some(())?;
        let opposite = a[upper].is_some() && b[upper].is_some();
        let (branch, share) = if opposite { (upper, lower) } else { (lower, upper) };
        let literal = if a[share].is_some() { a } else { b };
        Some(Pair { terms, branch, share, twin: literal[branch] != literal[share] })
    };
    let count = table.terms.len();
    (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b])).filter_map(pair).collect()
}

/// The pairs that the present order allows, without type conflicts and group conflicts.
pub(super) fn identify(table: &Table) -> Vec<Pair> {
    let mut pairs = candidates(table);
    pairs.retain(|pair| pair.share == pair.branch + 1);
    drop_type_conflicts(&mut pairs);
    drop_group_conflicts(&mut pairs, table.terms.len());
    pairs
}

/// For each row, the value at which it conducts to the left. Where no pair decides, most terms
/// should zigzag.
pub(super) fn polarities(table: &Table, pairs: &[Pair]) -> Vec<bool> {
    let mut polarities = vec![true; table.height()];
    for row in 1..table.height() {
        let changing = table.terms.iter().filter(|term| term[row] != term[row - 1]).count();
        let pair = pairs.iter().find(|pair| pair.share == row);
        let same = pair.map_or(2 * changing > table.terms.len(), |pair| pair.twin);
        polarities[row] = polarities[row - 1] == same;
    }
    polarities
}

/// A row has one polarity, so it keeps the type that serves more terms.
fn drop_type_conflicts(pairs: &mut Vec<Pair>) {
    let mut served: FxHashMap<(usize, bool), FxHashSet<usize>> = FxHashMap::default();
    for pair in pairs.iter() {
        served.entry((pair.branch, pair.twin)).or_default().extend(pair.terms);
    }
    let count = |row, twin| served.get(&(row, twin)).map_or(0, FxHashSet::len);
    pairs.retain(|pair| pair.twin == (count(pair.branch, true) >= count(pair.branch, false)));
}

/// A share group is a term's pairs in consecutive rows. A term keeps the one that links most terms.
fn drop_group_conflicts(pairs: &mut Vec<Pair>, term_count: usize) {
    let mut of_term = vec![Vec::new(); term_count];
    pairs.sort_by_key(|pair| pair.branch);
    for (index, pair) in pairs.iter().enumerate() {
        pair.terms.iter().for_each(|&term| of_term[term].push(index));
    }
    let consecutive = |&a: &usize, &b: &usize| pairs[b].branch <= pairs[a].share;

    let mut linked = UnionFind::new(pairs.len());
    for group in of_term.iter().flat_map(|own| own.chunk_by(consecutive)) {
        for &index in group {
            linked.union(group[0], index);
        }
    }
    let mut served = vec![FxHashSet::default(); pairs.len()];
    for (index, pair) in pairs.iter().enumerate() {
        served[linked.find(index)].extend(pair.terms);
    }

    let mut kept = vec![true; pairs.len()];
    for own in &mut of_term {
        own.retain(|&index| kept[index]);
        let mut groups: Vec<&[usize]> = own.chunk_by(consecutive).collect();
        groups.sort_by_key(|group| Reverse((served[linked.find(group[0])].len(), group[0])));
        groups.into_iter().skip(1).flatten().for_each(|&index| kept[index] = false);
    }
    *pairs = pairs.iter().zip(kept).filter_map(|(&pair, kept)| kept.then_some(pair)).collect();
}
