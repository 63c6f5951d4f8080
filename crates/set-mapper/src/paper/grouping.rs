//! The order in which terms are placed.
//!
//! The grouping tree is the trie of the terms. It needs no nodes: two terms part at the first row
//! in which they differ, and always taking the term that parts last from a placed one walks the
//! tree depth first.

use std::cmp::Reverse;

use super::bts::Pair;
use super::table::Table;

/// The terms in their order. A term's BTS partners follow it at once. Among equally near terms, the
/// one with the lowest BTS comes first, then the one with most, then the deepest in the tree.
pub(super) fn term_order(table: &Table, pairs: &[Pair]) -> Vec<usize> {
    let (count, rows) = (table.terms.len(), table.varying_rows());
    let parting = |a: usize, b: usize| {
        rows.iter().position(|&row| table.terms[a][row] != table.terms[b][row])
    };
    let mut partners = vec![Vec::new(); count];
    for &Pair { terms: [a, b], branch, .. } in pairs {
        partners[a].push((branch, b));
        partners[b].push((branch, a));
    }
    partners.iter_mut().for_each(|own| own.sort_unstable());
    let rank = |term: usize| {
        let depth = (0..count).filter_map(|other| parting(term, other)).max();
        (partners[term].last().map(|last| last.0), partners[term].len(), depth, Reverse(term))
    };
    let ranks: Vec<_> = (0..count).map(rank).collect();

    let (mut order, mut pending) = (Vec::new(), Vec::new());
    let (mut nearness, mut left) = (vec![None; count], Vec::from_iter(0..count));
    while let Some(term) = pending
        .pop()
        .or_else(|| left.iter().copied().max_by_key(|&term| (nearness[term], ranks[term])))
    {
        let Ok(index) = left.binary_search(&term) else { continue };
        order.push(left.remove(index));
        pending.extend(partners[term].iter().map(|&(_, partner)| partner));
        for &other in &left {
            nearness[other] = nearness[other].max(parting(term, other));
        }
    }
    order
}
