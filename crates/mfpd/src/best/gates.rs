//! The gates that may feed each net.
//!
//! A gate conducts both ways, so it may join a source to a net only if the two are equal wherever
//! it is closed. That is a comparison of cofactors, and their fingerprints find such pairs by
//! hashing. A narrow net has its *quads*, the four cofactors for each two variables, and is examined
//! under every gate. A wider one is examined under every literal, and under the gates of two inputs
//! that could replace two others in series.

use logic_core::Literal;
use rayon::prelude::*;

use super::block::Prices;
use super::driver::{Feed, MOST_FEEDS};
use super::index::{Index, key};
use super::pool::{Fingerprint, NetId, Pool, ROOT, literals_of};
use crate::condition::Condition;

/// A gate into a net, and its divisors: the earlier nets that it may come from.
pub(super) struct Candidate {
    pub(super) condition: Condition,
    pub(super) sources: Vec<NetId>,
}

/// A set of a net's candidates fits in a word, even with those that [`feed`] adds.
const MOST_GATES: usize = 64 - MOST_FEEDS;
/// The gates of one input, which leave room for those of two.
const MOST_LITERALS: usize = 24;
/// The gates of one input into a wide net that are extended to two.
const MOST_EXTENDED: usize = 8;
/// The divisors kept for one gate, and those that they are chosen from. Every move scans them.
const MOST_SOURCES: usize = 12;
const SOURCES_SEEN: usize = 48;
/// The nets that one thread takes at a time, at the least.
const BATCH: usize = 128;

/// The candidates for each net. The first are the edges of its diagram that do not lead to 0.
/// Where there are too many, those from nets that are `live` are kept.
pub(super) fn find(pool: &Pool, prices: Prices, live: &[bool]) -> Vec<Vec<Candidate>> {
    let nets = || (0..pool.nets.len()).into_par_iter().with_min_len(BATCH);
    let of_literals = |net| {
        let varying = pool.cofactors(net).filter(|&(_, print)| print > 1);
        varying.map(move |(literal, print)| (key(literal, print), net))
    };
    let by_literal = Index::new(&Vec::from_iter((0..pool.nets.len()).flat_map(of_literals)));
    let finder = Finder { pool, prices, live, by_literal };
    let mut gates: Vec<_> = nets().map(|net| finder.literals(net)).collect();
    let pairs: Vec<_> = nets().map(|net| finder.pairs(net, &gates)).collect();
    let of_pairs = |net: NetId| {
        let varying = pairs[net].iter().filter(|&&(_, print)| print > 1);
        varying.map(move |&(condition, print)| (key(condition, print), net))
    };
    let by_pair = Index::of_repeated(nets().flat_map_iter(of_pairs).collect());
    gates.par_iter_mut().with_min_len(BATCH).enumerate().for_each(|(net, gates)| {
        let first = gates.len();
        gates.extend(pairs[net].iter().filter_map(|&pair| finder.pair_gate(&by_pair, net, pair)));
        gates[first..].sort_by_key(|gate| !finder.is_live(gate.sources[0]));
        gates.truncate(MOST_GATES);
    });
    gates
}

/// The feed from `source` through `condition`, which is added to `gates` if it is missing.
pub(super) fn feed(gates: &mut Vec<Candidate>, condition: Condition, source: NetId) -> Feed {
    let gate = gates.iter().position(|gate| gate.condition == condition).unwrap_or_else(|| {
        gates.push(Candidate { condition, sources: Vec::new() });
        gates.len() - 1
    });
    let sources = &mut gates[gate].sources;
    sources.extend((!sources.contains(&source)).then_some(source));
    Feed::new(gate, source)
}

struct Finder<'a> {
    pool: &'a Pool,
    prices: Prices,
    live: &'a [bool],
    by_literal: Index,
}

/// A condition, and the fingerprint of a net where it holds.
type Restriction = (Condition, Fingerprint);

impl Finder<'_> {
    fn is_live(&self, net: NetId) -> bool {
        net == ROOT || self.live[net]
    }

    fn literals(&self, id: NetId) -> Vec<Candidate> {
        let net = &self.pool.nets[id];
        let others = net.support.iter().filter(|&&variable| variable != net.variable);
        let variables = (id > ROOT).then_some(&net.variable).into_iter().chain(others);
        let gate = |literal| {
            let print = Some(self.pool.cofactor(id, literal)).filter(|&print| print != 0)?;
            let sources = self.by_literal.before(id, key(literal, print));
            self.gate(id, (Condition::Literal(literal), print), sources, |_| true)
        };
        variables.copied().flat_map(literals_of).filter_map(gate).take(MOST_LITERALS).collect()
    }

    /// The conditions on two inputs to examine for `net`, given the gates of one input.
    fn pairs(&self, net: NetId, gates: &[Vec<Candidate>]) -> Vec<Restriction> {
        let (pool, mut pairs) = (self.pool, Vec::new());
        for (literals, print) in pool.joint_cofactors(net) {
            pairs.extend(self.product(literals, print));
        }
        for (variables, quad) in pool.quads(net) {
            let [xs, ys] = variables.map(literals_of);
            let equality = |b: usize| self.equality([xs[1], ys[b]], [quad[0][1 - b], quad[1][b]]);
            pairs.extend((0..2).filter_map(equality));
        }
        if pool.quads(net).next().is_some() {
            return pairs;
        }
        let literals = |net: NetId| gates[net].iter().map(|gate| gate.condition.literals().0);
        let cofactor = |literal| pool.by_print.get(&pool.cofactor(net, literal)).copied();
        let halves = literals(net).filter_map(|a| Some((a, cofactor(a)?, cofactor(!a))));
        for (a, near, far) in halves.take(MOST_EXTENDED) {
            for b in literals(near) {
                let print = pool.cofactor(near, b);
                pairs.extend(self.product([a, b], print));
                pairs.extend(
                    far.and_then(|far| self.equality([a, b], [pool.cofactor(far, !b), print])),
                );
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    fn product(&self, [a, b]: [Literal; 2], print: Fingerprint) -> Option<Restriction> {
        self.prices.product.map(|_| (Condition::Product(a.min(b), a.max(b)), print))
    }

    /// `a = b`, given a net's fingerprints where both are false and where both are true. The net is
    /// taken as a function of the first variable. One that is 0 on a half is left to a product.
    fn equality(&self, [a, b]: [Literal; 2], [low, high]: [Fingerprint; 2]) -> Option<Restriction> {
        self.prices.equal.filter(|_| low != 0 && high != 0)?;
        let (a, b) = (a.min(b), a.max(b));
        let (a, b, halves) = if a.value() { (a, b, [low, high]) } else { (!a, !b, [high, low]) };
        Some((Condition::Equal(a, b), self.pool.mix(a.variable(), halves)))
    }

    fn pair_gate(&self, by_pair: &Index, net: NetId, pair: Restriction) -> Option<Candidate> {
        let (condition, print) = pair;
        let sources = by_pair.before(net, key(condition, print));
        let Condition::Product(a, b) = condition else {
            return self.gate(net, pair, sources, |_| true);
        };
        let under = |literal: Literal| self.by_literal.before(net, key(literal, print));
        // A source that one of the two literals could bring in needs no product.
        self.gate(net, pair, under(a).chain(under(b)).chain(sources), |&source| {
            [a, b].iter().all(|&it| self.pool.cofactor(source, it) != self.pool.cofactor(net, it))
        })
    }

    /// A gate from the net that has the fingerprint of the restriction, or from one of `others`.
    fn gate(
        &self,
        net: NetId,
        (condition, print): Restriction,
        others: impl Iterator<Item = NetId>,
        is_useful: impl Fn(&NetId) -> bool,
    ) -> Option<Candidate> {
        let exact = self.pool.by_print.get(&print).copied().filter(|&source| source < net);
        let mut sources = Vec::from_iter(exact.filter(&is_useful));
        others.take(SOURCES_SEEN).filter(is_useful).for_each(|source| sources.push(source));
        sources.sort_unstable_by_key(|&source| (!self.is_live(source), source));
        sources.dedup();
        sources.truncate(MOST_SOURCES);
        (!sources.is_empty()).then_some(Candidate { condition, sources })
    }
}
