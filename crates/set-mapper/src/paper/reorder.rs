//! The two phases of variable reordering. Each gives the present rows in their new order.

use std::cmp::Reverse;

use super::bts::{self, Pair};
use super::table::{Table, Term};

/// Phase one: the rows that all terms share, literals before `-`; then always the row in which most
/// terms of a shrinking group agree. Ties go to a literal, which keeps a chain of BDD nodes in its
/// order, and then to the earlier row.
pub(super) fn by_shared_values(table: &Table) -> Vec<usize> {
    let (mut order, mut left): (Vec<usize>, Vec<usize>) =
        (0..table.height()).partition(|&row| table.is_shared(row));
    order.sort_by_key(|&row| table.terms.first().is_some_and(|term| term[row].is_none()));
    let mut group: Vec<&Term> = table.terms.iter().collect();
    while group.len() > 1 {
        let choices = (0..left.len())
            .flat_map(|index| [Some(false), Some(true), None].map(|value| (index, value)));
        let agreeing = |&(index, value): &(usize, Option<bool>)| {
            let count = group.iter().filter(|term| term[left[index]] == value).count();
            (Reverse(count), value.is_none())
        };
        let Some((index, value)) = choices.min_by_key(agreeing) else { break };
        let row = left.remove(index);
        group.retain(|term| term[row] == value);
        order.push(row);
    }
    order.append(&mut left);
    order
}

/// Phase two: chains of a branch row and its share row, below all other rows. The present order
/// stays if it has more pairs in adjacent rows.
pub(super) fn by_pairs(table: &Table) -> Vec<usize> {
    let mut pairs = bts::candidates(table);
    let has_dash = |pair: &Pair| pair.terms.iter().any(|&t| table.terms[t][pair.share].is_none());
    let links: Vec<_> =
        pairs.iter().map(|pair| ([pair.branch, pair.share], has_dash(pair))).collect();
    let served = |order: &Vec<usize>| {
        let mut next = vec![None; order.len()];
        order.windows(2).for_each(|rows| next[rows[0]] = Some(rows[1]));
        // Without a `-`, either row can be the one that branches.
        let fits = |&&([a, b], dash): &&([usize; 2], bool)| {
            next[a] == Some(b) || !dash && next[b] == Some(a)
        };
        links.iter().filter(fits).count()
    };
    // The paper's collection (Fig. 17b) has no twins with a `-`, though its terms form two.
    pairs.retain(|pair| !(pair.twin && has_dash(pair)));
    std::cmp::max_by_key((0..table.height()).collect(), chained(table, &pairs), served)
}

/// The rows that are in none of `pairs`, and then chains from the busiest branch rows.
fn chained(table: &Table, pairs: &[Pair]) -> Vec<usize> {
    let mut involved = vec![0usize; table.height()];
    let mut shares = vec![Vec::new(); table.height()];
    for pair in pairs {
        involved[pair.branch] += 1;
        involved[pair.share] += 1;
        shares[pair.branch].push(pair.share);
    }
    let mut heads: Vec<usize> = (0..table.height()).filter(|&r| !shares[r].is_empty()).collect();
    heads.sort_by_key(|&row| Reverse(involved[row]));

    let (mut chains, mut chained) = (Vec::new(), vec![false; table.height()]);
    for head in heads {
        let mut next = Some(head).filter(|&row| !chained[row]);
        while let Some(row) = next {
            chained[row] = true;
            chains.push(row);
            shares[row].sort_unstable();
            let free = shares[row].chunk_by(|a, b| a == b).filter(|same| !chained[same[0]]);
            next = free.min_by_key(|same| Reverse(same.len())).map(|same| same[0]);
        }
    }
    (0..table.height()).filter(|&row| !chained[row]).chain(chains).collect()
}
