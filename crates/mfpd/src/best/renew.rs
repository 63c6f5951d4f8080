//! The next space, drawn around the present design.
//!
//! Most nets of a space are too far from the design to be of use. Those are dropped, and cofactors
//! of the nets in use take their place. With them a variable can move past its neighbours in one
//! part of the network alone, so the design is not tied to any order of the inputs.

use std::cmp::Reverse;

use logic_core::{Cover, Cube, Literal, Rng};
use rayon::prelude::*;

use super::block::Prices;
use super::design::Design;
use super::driver::Driver;
use super::gates;
use super::pool::{NetId, Pool, ROOT, literals_of};
use super::space::{Offer, QUADS, Space};

/// For each net in use, the nets of each kind that join it: divisors from the last space, cofactors
/// that several nets share, and cofactors for nearby variables.
const OLD_NETS: usize = 1;
const SHARED_NETS: usize = 1;
const NEARBY_NETS: usize = 2;
/// A smaller design gets as many as one of this size.
const FEWEST_NETS: usize = 50;
/// The draws for each net that is wanted, since many give one that is there already.
const DRAWS: usize = 4;
/// The most cubes of a new block, if it is a cofactor of a block in use, and otherwise.
const BLOCK_CUBES: usize = 100;
const OTHER_CUBES: usize = 6;
/// A net may come after others that have up to this many more inputs, and so be fed by them.
const DISORDER: usize = 3;

/// A space that holds `design`, and the design as a choice within it.
pub(super) fn renew(
    mut space: Space,
    design: &Design,
    prices: Prices,
    rng: &mut Rng,
) -> (Space, Design) {
    let live = design.live(&space);
    let used = Vec::from_iter(space.inner_nets().filter(|&net| live[net]));
    let shared = shared_cofactors(&space.pool, &used, &live, rng);
    let choices = Vec::from_iter(space.choices.iter().flat_map(|(_, nets)| nets.iter().copied()));
    let mut growth =
        Growth { space, design, kept: vec![true; ROOT + 1], count: 0, offers: Vec::new() };
    used.iter().chain(&choices).for_each(|&net| growth.keep(net));
    let size = if used.is_empty() { 0 } else { used.len().max(FEWEST_NETS) };
    growth.add(OLD_NETS * size, |growth, _| growth.keep_divisor(used[rng.below(used.len())], rng));
    growth.add(SHARED_NETS * size, |growth, draw| {
        shared.get(draw).into_iter().for_each(|&shared| growth.add_shared(shared));
    });
    growth.add(NEARBY_NETS * size, |growth, _| growth.add_nearby(used[rng.below(used.len())], rng));

    let Growth { kept, offers, .. } = growth;
    space = growth.space;
    space.add_blocks(offers, prices, rng.word());
    let order = order(&space, design, &kept, rng);
    let places = space.reorder(&order);
    let live = Vec::from_iter(order.iter().map(|&net| live.get(net) == Some(&true)));
    space.pool.add_quads(QUADS, &live);
    let old_gates = std::mem::replace(&mut space.gates, gates::find(&space.pool, prices, &live));
    let mut moved =
        Design::of_edges(&space, design.outputs.iter().map(|&net| places[net]).collect());
    for (old, driver) in design.drivers.iter().enumerate().filter(|&(old, _)| kept[old]) {
        moved.drivers[places[old]] = driver.with_feeds(|feed| {
            let condition = old_gates[old][feed.gate()].condition;
            gates::feed(&mut space.gates[places[old]], condition, places[feed.source()])
        });
    }
    (space, moved)
}

/// A net where one or two literals are true.
type Cofactor = (NetId, Option<Literal>, Literal);

/// The cofactors that several of the `used` nets have in common, and that are not in use. The more
/// nets share one, the earlier it tends to come.
fn shared_cofactors(pool: &Pool, used: &[NetId], live: &[bool], rng: &mut Rng) -> Vec<Cofactor> {
    let of_net = |&net: &NetId| {
        let singles = pool.cofactors(net).map(move |(a, print)| (print, (net, None, a)));
        let pairs =
            pool.joint_cofactors(net).map(move |([a, b], print)| (print, (net, Some(a), b)));
        let is_unused = |&net: &NetId| net > ROOT && !live[net];
        singles
            .chain(pairs)
            .filter(move |(print, _)| pool.by_print.get(print).is_none_or(is_unused))
    };
    let mut cofactors: Vec<_> = used.par_iter().flat_map_iter(of_net).collect();
    cofactors.par_sort_unstable();
    cofactors.dedup_by_key(|&mut (print, (net, ..))| (print, net));
    let groups = cofactors.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
    let drawn = |group: &[(_, Cofactor)]| {
        (Reverse(rng.below(group.len() << 8)), group[rng.below(group.len())].1)
    };
    let mut shared = Vec::from_iter(groups.map(drawn));
    shared.sort_unstable();
    shared.into_iter().map(|(_, cofactor)| cofactor).collect()
}

/// The old space with the new nets, and which of them stay.
struct Growth<'a> {
    space: Space,
    design: &'a Design,
    kept: Vec<bool>,
    count: usize,
    offers: Vec<Offer>,
}

impl Growth<'_> {
    /// Draws until about `wanted` more nets are kept.
    fn add(&mut self, wanted: usize, mut draw: impl FnMut(&mut Self, usize)) {
        let (most, mut draws) = (self.count + wanted, 0..DRAWS * wanted);
        while let Some(index) = draws.next().filter(|_| self.count < most) {
            draw(self, index);
        }
        self.kept.resize(self.space.pool.nets.len(), false);
    }

    /// Keeps `net`, with its diagram and the nets that drive it.
    fn keep(&mut self, net: NetId) {
        self.kept.resize(self.space.pool.nets.len(), false);
        let mut pending = vec![net];
        while let Some(net) = pending.pop() {
            if !std::mem::replace(&mut self.kept[net], true) {
                self.count += 1;
                pending.extend(self.space.pool.nets[net].children);
                pending.extend(self.design.drivers.get(net).into_iter().flat_map(Driver::sources));
            }
        }
    }

    fn keep_divisor(&mut self, net: NetId, rng: &mut Rng) {
        let gates = &self.space.gates[net];
        let sources = &gates[rng.below(gates.len())].sources;
        self.keep(sources[rng.below(sources.len())]);
    }

    fn add_shared(&mut self, (net, first, second): Cofactor) {
        let net = first.map_or(net, |first| self.cofactor(net, first));
        self.split(net, second.variable());
    }

    /// Walks from `net` towards the root, and takes a variable or two of the gates on the way. All
    /// nets of the walk are split on those, so that their gates could move to its start.
    fn add_nearby(&mut self, net: NetId, rng: &mut Rng) {
        let (mut path, mut variables, wanted) = (vec![net], Vec::new(), 1 + rng.below(2));
        while let Some(&last) = path.last().filter(|&&last| last > ROOT && variables.len() < wanted)
        {
            let (condition, source) = self.design.drivers[last].random_gate(&self.space, last, rng);
            if (last != net || source == ROOT) && rng.coin() {
                let (a, b) = condition.literals();
                variables.push(b.filter(|_| rng.coin()).unwrap_or(a).variable());
            } else {
                path.push(source);
            }
        }
        for &variable in &variables {
            path = path.into_iter().flat_map(|net| self.split(net, variable)).collect();
        }
    }

    /// Keeps both cofactors of `net`.
    fn split(&mut self, net: NetId, variable: usize) -> [NetId; 2] {
        let halves = literals_of(variable).map(|literal| self.cofactor(net, literal));
        halves.iter().for_each(|&half| self.keep(half));
        halves
    }

    fn cofactor(&mut self, net: NetId, literal: Literal) -> NetId {
        let (cofactor, made) = self.space.pool.add_cofactor(net, literal);
        for (parent, net) in made {
            let cover = self.space.covers[parent].as_deref().map(|it| restricted(it, literal));
            let is_block = self.design.drivers.get(parent).and_then(Driver::block).is_some();
            let most = if is_block { BLOCK_CUBES } else { OTHER_CUBES };
            let small = cover.as_ref().filter(|cover| cover.len() <= most);
            self.offers.extend(small.and_then(|cover| Offer::inner(net, cover)));
            self.space.covers.push(cover.filter(|cover| cover.len() <= BLOCK_CUBES));
        }
        cofactor
    }
}

/// `cover` where `literal` is true, without the cubes that a shortened one then contains.
fn restricted(cover: &[Cube], literal: Literal) -> Cover {
    let with = |value| cover.iter().filter(move |cube| cube.value(literal.variable()) == value);
    let shortened = with(Some(literal.value())).filter_map(|cube| {
        Cube::new(cube.literals().iter().copied().filter(|&other| other != literal))
    });
    let mut found: Cover = shortened.collect();
    let contains = |wide: &Cube, cube: &Cube| {
        wide.literals().iter().all(|literal| cube.literals().binary_search(literal).is_ok())
    };
    let others = with(None).filter(|cube| !found.iter().any(|wide| contains(wide, cube)));
    found.extend(Vec::from_iter(others.cloned()));
    found
}

/// The nets that are `kept`, roughly by the sizes of their supports, and each after its children
/// and its sources.
fn order(space: &Space, design: &Design, kept: &[bool], rng: &mut Rng) -> Vec<NetId> {
    /// The levels for one input, so that a chain of nets of one size passes few larger ones.
    const STEP: usize = 16;
    let mut order = Vec::from_iter((0..kept.len()).filter(|&net| kept[net]));
    let pool = &space.pool;
    let mut drawn = Vec::from_iter(
        pool.nets.iter().map(|net| STEP * net.support.len() + rng.below(STEP * DISORDER)),
    );
    // The completions of an output stay together, so that each can feed what another does.
    for (output, nets) in &space.choices {
        let level = drawn[design.outputs[*output]];
        nets.iter().for_each(|&net| drawn[net] = level);
    }
    let mut levels = vec![0; kept.len()];
    for &net in &order[ROOT + 1..] {
        let sources = design.drivers.get(net).into_iter().flat_map(Driver::sources);
        let least = sources.chain(pool.nets[net].children).map(|before| levels[before] + 1);
        levels[net] = least.fold(drawn[net], usize::max);
    }
    order.sort_by_key(|&net| levels[net]);
    order
}
