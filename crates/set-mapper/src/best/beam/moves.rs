//! The rows that can follow a list of nets, before any columns are chosen.

use super::branch::{Branch, LEFT, RIGHT};
use super::level::{Net, can_share, extent};
use super::{Goal, bits};
use crate::best::cofactors::{Cofactors, Function};
use crate::best::config::RowConfig;

/// The moves from all groups of a beam.
pub(super) struct Moves {
    width: usize,
    net_score: u32,
    pub(super) moves: Vec<Move>,
    branches: Vec<Branch>,
}

/// A row for the states of a group. It has one fork at most.
pub(super) struct Move {
    /// Less is more promising.
    pub(super) score: u32,
    pub(super) group: usize,
    pub(super) row: RowConfig,
    branches: std::ops::Range<usize>,
}

impl Moves {
    pub(super) fn new(&Goal { width, net_score, .. }: &Goal) -> Self {
        Self { width, net_score, moves: Vec::new(), branches: Vec::new() }
    }

    pub(super) fn branches(&self, of: &Move) -> &[Branch] {
        &self.branches[of.branches.clone()]
    }

    /// Lists the moves that read one of `variables`, and whose taps may fit the width.
    pub(super) fn list(
        &mut self,
        from: &mut Cofactors,
        group: usize,
        nets: &[Net],
        variables: u64,
    ) {
        let (mut plain, mut forked) = (Vec::new(), Vec::new());
        for (variable, left) in bits(variables).flat_map(|it| [(it, true), (it, false)]) {
            let row = RowConfig { left, ..RowConfig::new(variable) };
            plain.clear();
            plain.extend(nets.iter().map(|net| Branch::of(from, net.function, row)));
            let load = self.offer(from, group, row, nets, &plain);
            // A fork adds a tap, and at best closes two gaps.
            if load > self.width + 2 {
                continue;
            }
            for index in 0..nets.len() {
                let ties = [LEFT, RIGHT].map(|side| tie(from, nets, &plain, index, side));
                let fork = plain[index].forked(from).map(|fork| [(index, fork); 2]);
                for changes in ties.into_iter().chain([fork]).flatten() {
                    forked.clone_from(&plain);
                    changes.into_iter().for_each(|(index, branch)| forked[index] = branch);
                    self.offer(from, group, row, nets, &forked);
                }
            }
        }
    }

    /// Keeps a move unless its load is above the width, and returns that load.
    fn offer(
        &mut self,
        from: &mut Cofactors,
        group: usize,
        row: RowConfig,
        nets: &[Net],
        branches: &[Branch],
    ) -> usize {
        let (mut load, mut score) = (0, 0);
        for (index, &branch) in branches.iter().enumerate() {
            let shares = index > 0 && can_share(nets, branches, index);
            load += usize::from(extent(branch)) + if shares || index == 0 { 2 } else { 4 };
            for &child in &branch.children()[usize::from(shares)..] {
                if child != Function::ZERO {
                    score += self.net_score + from.support(child).count_ones();
                }
            }
        }
        from.work += nets.len() as u64;
        if load <= self.width {
            let start = self.branches.len();
            self.branches.extend(branches);
            self.moves.push(Move { score, group, row, branches: start..self.branches.len() });
        }
        load
    }
}

/// The branches that tie the net at `index` to its neighbour on one `side`, if their cofactors allow.
fn tie(
    from: &mut Cofactors,
    nets: &[Net],
    plain: &[Branch],
    index: usize,
    side: usize,
) -> Option<[(usize, Branch); 2]> {
    let beside = (index + 2 * side).checked_sub(1).filter(|&beside| beside < nets.len())?;
    let (own, theirs) = (plain[index].sides(), plain[beside].sides());
    let (whole, part) = (own[side], theirs[1 - side]);
    let same_zone = nets[index].zone == nets[beside].zone;
    if theirs[side] != whole || part == whole || part == Function::ZERO {
        return None;
    }
    if !same_zone && whole != Function::ONE {
        return None;
    }
    let both = from.without(whole, part)?;
    let mut parts = [part, both, from.without(own[1 - side], both)?];
    if side == RIGHT {
        parts.reverse();
    }
    Some([(index, Branch::Fork(parts)), (beside, Branch::Tied { part, fork: (1 - side) as u8 })])
}
