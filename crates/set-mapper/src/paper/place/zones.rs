//! The test that a new term makes no invalid path.
//!
//! Current can climb a short node at a join, and then run down a sibling term. So the nets are
//! divided into *zones*. Each tap of a net with several taps opens one, and so does each tap on
//! level 1, where more must always be allowed. Inside a zone each net has one way down under any
//! vector, so climbing leads nowhere. Different zones may join only through active nodes, which
//! never conduct into a net at once, or above rows that are all `-`, where a second way to a source
//! would make two terms overlap. This one rule holds the paper's group conflict and its ban on
//! expanding below a BTS.

use super::descent::Join;
use super::layout::{Layout, Tap};
use super::start::Origin;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Zone {
    /// Below the tap at this level and column.
    Tap(usize, i32),
    /// Below the net with this level and number, in which zones join.
    Net(usize, usize),
    /// Below the tap that the new term adds.
    New,
}

/// Whether the array stays right with a term that leaves it at `origin` and ends in `join`.
pub(super) fn allow(layout: &Layout, origin: Origin, join: Option<Join>) -> bool {
    if join.is_none() && (origin.tap.is_some() || origin.level <= 1) {
        return true;
    }
    let (mut zones, mut own) = (vec![Zone::Net(0, 0)], Zone::New);
    for level in 0..layout.levels.len() - 1 {
        let below_tap = |net: usize, tap: Tap| {
            let gains_tap = origin == Origin { level, net, tap: None };
            let opens = level == 1 || gains_tap || layout.levels[level].nets[net].taps.len() > 1;
            if opens { Zone::Tap(level, tap.column) } else { zones[net] }
        };
        if let Some(tap) = origin.tap.filter(|_| level == origin.level) {
            own = below_tap(origin.net, tap);
        }
        let mut next = Vec::new();
        for (number, net) in layout.levels[level + 1].nets.iter().enumerate() {
            let joining = join.filter(|join| (join.level, join.net) == (level + 1, number));
            let feeds = net.feeds.iter().map(|&(net, tap)| (below_tap(net, tap), tap.active));
            let mut feeds = feeds.chain(joining.map(|join| (own, join.active)));
            let first = below_tap(net.feeds[0].0, net.feeds[0].1);
            if feeds.clone().skip(1).all(|(zone, _)| zone == first) {
                next.push(first);
            } else if feeds.all(|(_, active)| active)
                || net.rest.is_some_and(|rest| rest.iter().all(Option::is_none))
            {
                next.push(Zone::Net(level + 1, number));
            } else {
                return false;
            }
        }
        zones = next;
    }
    true
}
