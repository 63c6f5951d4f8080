//! How far down the page nets and gates lie. Row `k` of gates is between levels `k` and `k + 1`.

use std::collections::{BTreeMap, BTreeSet};

use techlib::PassNetwork;

/// The vertical order of a network.
pub(super) struct Rows {
    /// The level of the root, and of each net that has a gate.
    pub(super) levels: BTreeMap<usize, usize>,
    pub(super) gates: Vec<Seat>,
}

/// Where a gate sits, and the nets at its two ends.
#[derive(Clone, Copy)]
pub(super) struct Seat {
    pub(super) row: usize,
    pub(super) upper: usize,
    pub(super) lower: usize,
}

impl Rows {
    pub(super) fn new(network: &PassNetwork) -> Self {
        let levels = levels(network);
        let ends = network.gates().iter().map(|gate| match (gate.from, gate.to) {
            (from, to) if levels[&from] > levels[&to] => (to, from),
            ends => ends,
        });
        let long: Vec<_> = ends.clone().filter(|(a, b)| levels[a] + 1 < levels[b]).collect();
        // A gate that skips levels sits at one end, and shares a lane with others to the busier.
        let seat = |(upper, lower)| {
            let leaving = long.iter().filter(|ends| ends.0 == upper).count();
            let arriving = long.iter().filter(|ends| ends.1 == lower).count();
            let is_low = upper != lower && leaving > arriving;
            Seat { row: if is_low { levels[&lower] - 1 } else { levels[&upper] }, upper, lower }
        };
        let gates = ends.map(seat).collect();
        Self { levels, gates }
    }
}

/// The longest paths along the gates. A loop is cut at its first net, and the root stays on top.
fn levels(network: &PassNetwork) -> BTreeMap<usize, usize> {
    let ends = || network.gates().iter().map(|gate| (gate.from, gate.to));
    let mut waiting: BTreeSet<usize> = ends().flat_map(<[usize; 2]>::from).collect();
    let mut levels = BTreeMap::new();
    let mut next = Some(PassNetwork::ROOT);
    while let Some(net) = next {
        let neighbours = ends().flat_map(|(a, b)| [(a, b), (b, a)]).filter(|ends| ends.0 == net);
        let level = neighbours.filter_map(|(_, other)| Some(*levels.get(&other)? + 1)).max();
        levels.insert(net, level.unwrap_or(usize::from(net != PassNetwork::ROOT)));
        waiting.remove(&net);
        let blocked: BTreeSet<usize> =
            ends().filter(|(from, _)| waiting.contains(from)).map(|(_, to)| to).collect();
        next = waiting.difference(&blocked).next().or(waiting.first()).copied();
    }
    levels
}
