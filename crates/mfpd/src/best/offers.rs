//! The gates that may feed each net.
//!
//! A gate conducts both ways, so it may join a source to a net only if the two are equal wherever
//! it is closed. That is a comparison of cofactors, and their prints find all such pairs by
//! hashing.

use logic_core::Literal;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::block::Prices;
use super::pool::{NetId, Pool, Print, ROOT};
use crate::condition::Condition;

/// A gate into a net, and the nets of lower rank that it may come from.
pub(super) struct Offer {
    pub(super) condition: Condition,
    pub(super) sources: Vec<NetId>,
}

/// A set of a net's offers fits in a word.
const MOST_OFFERS: usize = 64;
const MOST_SOURCES: usize = 12;

/// The offers for each net. The first are the edges of its diagram that do not lead to 0.
///
/// `budget` bounds the work on gates of two inputs: a net of too wide a support gets only the
/// pairs with its top variable.
pub(super) fn find(pool: &Pool, prices: Prices, budget: usize) -> Vec<Vec<Offer>> {
    let finder = Finder::new(pool);
    let mut offers: Vec<Vec<Offer>> = (0..pool.nets.len())
        .into_par_iter()
        .map(|net| if net > ROOT { finder.literals(net) } else { Vec::new() })
        .collect();
    let has_gate = |condition| match condition {
        Condition::Literal(_) => true,
        Condition::Product(..) => prices.product.is_some(),
        Condition::Equal(..) => prices.equal.is_some(),
    };
    // A batch at a time, since most offers find no room.
    for batch in finder.pairs(widest_support(pool, budget)).chunks(256) {
        let is_wanted =
            |net: NetId, condition| has_gate(condition) && offers[net].len() < MOST_OFFERS;
        let found = batch.par_iter().map(|(pair, nets)| finder.of_pair(*pair, nets, is_wanted));
        let found: Vec<_> = found.collect();
        for (net, offer) in found.into_iter().flatten() {
            if offers[net].len() < MOST_OFFERS {
                offers[net].push(offer);
            }
        }
    }
    offers
}

fn widest_support(pool: &Pool, mut budget: usize) -> usize {
    let mut sizes: Vec<usize> = pool.nets.iter().map(|net| net.support.len()).collect();
    sizes.sort_unstable();
    let too_wide = sizes
        .into_iter()
        .find(|size| budget.checked_sub(size * size / 2).map(|left| budget = left).is_none());
    too_wide.map_or(usize::MAX, |size| size - 1)
}

/// The prints of a net's cofactors for two variables, by the value of each.
type Quad = [[Print; 2]; 2];

struct Finder<'a> {
    pool: &'a Pool,
    /// The nets that depend on a literal's variable, by their print where it is true.
    by_cofactor: FxHashMap<(Literal, Print), Vec<NetId>>,
}

/// The same for the nets and the conditions of one pair of variables.
type ByPair = FxHashMap<(Condition, Print), Vec<NetId>>;

impl<'a> Finder<'a> {
    fn new(pool: &'a Pool) -> Self {
        let mut by_cofactor: FxHashMap<_, Vec<NetId>> = FxHashMap::default();
        for (id, net) in pool.nets.iter().enumerate() {
            for literal in net.support.iter().flat_map(|&variable| literals_of(variable)) {
                let print = pool.cofactor(id, literal);
                if print > 1 {
                    by_cofactor.entry((literal, print)).or_default().push(id);
                }
            }
        }
        Self { pool, by_cofactor }
    }

    fn literals(&self, id: NetId) -> Vec<Offer> {
        let net = &self.pool.nets[id];
        let others = net.support.iter().filter(|&&variable| variable != net.variable);
        let literals = [net.variable].into_iter().chain(others.copied()).flat_map(literals_of);
        let offer = |literal| {
            let print = self.pool.cofactor(id, literal);
            let sources = self.exactly(print).chain(self.under(literal, print));
            self.offer(id, Condition::Literal(literal), sources.filter(|_| print != 0))
        };
        literals.filter_map(offer).take(MOST_OFFERS).collect()
    }

    /// The pairs of variables to examine, in order, each with the nets that depend on both.
    fn pairs(&self, widest: usize) -> Vec<([usize; 2], Vec<NetId>)> {
        let mut pairs: FxHashMap<[usize; 2], Vec<NetId>> = FxHashMap::default();
        for (id, net) in self.pool.nets.iter().enumerate() {
            for (place, &x) in net.support.iter().enumerate() {
                let wanted = |&&y: &&usize| {
                    net.support.len() <= widest || x == net.variable || y == net.variable
                };
                let later = net.support[place + 1..].iter().filter(wanted);
                later.for_each(|&y| pairs.entry([x, y]).or_default().push(id));
            }
        }
        let mut pairs: Vec<_> = pairs.into_iter().collect();
        pairs.sort_unstable_by_key(|pair| pair.0);
        pairs
    }

    fn of_pair(
        &self,
        variables: [usize; 2],
        nets: &[NetId],
        is_wanted: impl Fn(NetId, Condition) -> bool,
    ) -> Vec<(NetId, Offer)> {
        let quads = self.quads(variables, nets);
        let keyed = nets
            .iter()
            .zip(&quads)
            .flat_map(|(&net, quad)| self.keys(variables, quad).map(move |key| (net, key)));
        let keyed: Vec<_> = keyed.collect();
        let mut by_pair = ByPair::default();
        for &(net, key) in keyed.iter().filter(|(_, (_, print))| *print > 1) {
            by_pair.entry(key).or_default().push(net);
        }
        let offer =
            |(net, (condition, key))| Some((net, self.pair_offer(&by_pair, net, condition, key)?));
        let wanted = keyed.into_iter().filter(|&(net, (condition, _))| is_wanted(net, condition));
        wanted.filter_map(offer).collect()
    }

    /// `nets` are rising, and hold each child of theirs that depends on both variables.
    fn quads(&self, [x, y]: [usize; 2], nets: &[NetId]) -> Vec<Quad> {
        let pool = self.pool;
        let mut quads: Vec<Quad> = Vec::with_capacity(nets.len());
        for &id in nets {
            let net = &pool.nets[id];
            let [low, high] = net.children.map(|child| match nets.binary_search(&child) {
                Ok(place) => quads[place],
                Err(_) => {
                    let [by_x, by_y] = [x, y]
                        .map(|variable| literals_of(variable).map(|l| pool.cofactor(child, l)));
                    if by_x[0] == by_x[1] { [by_y; 2] } else { by_x.map(|print| [print; 2]) }
                }
            });
            quads.push([0, 1].map(|a| {
                [0, 1].map(|b| match net.variable {
                    top if top == x => [low, high][a][a][b],
                    top if top == y => [low, high][b][a][b],
                    top => pool.mix(top, [low[a][b], high[a][b]]),
                })
            }));
        }
        quads
    }

    /// Each condition on two variables, with the print of the net under it. Under an equality the
    /// net is taken as a function of the first variable. One that is 0 on either half is left to
    /// the product of the other half.
    fn keys(
        &self,
        [x, y]: [usize; 2],
        quad: &Quad,
    ) -> impl Iterator<Item = (Condition, Print)> + use<> {
        let (xs, ys) = (literals_of(x), literals_of(y));
        let products = [(0, 0), (0, 1), (1, 0), (1, 1)]
            .map(|(a, b)| (Condition::Product(xs[a], ys[b]), quad[a][b]));
        let equalities = [0, 1].map(|b| {
            let halves = [quad[0][1 - b], quad[1][b]];
            (
                Condition::Equal(xs[1], ys[b]),
                if halves.contains(&0) { 0 } else { self.pool.mix(x, halves) },
            )
        });
        products.into_iter().chain(equalities).filter(|&(_, key)| key != 0)
    }

    fn pair_offer(
        &self,
        by_pair: &ByPair,
        net: NetId,
        condition: Condition,
        key: Print,
    ) -> Option<Offer> {
        let of_pair = by_pair.get(&(condition, key)).into_iter().flatten().copied();
        let sources = self.exactly(key).chain(of_pair);
        let Condition::Product(a, b) = condition else {
            return self.offer(net, condition, sources);
        };
        // A source that one of the two literals could bring in needs no product.
        let own = [a, b].map(|literal| (literal, self.pool.cofactor(net, literal)));
        let needs_both = |&source: &NetId| {
            own.iter().all(|&(literal, print)| self.pool.cofactor(source, literal) != print)
        };
        self.offer(
            net,
            condition,
            sources.chain(self.under(a, key)).chain(self.under(b, key)).filter(needs_both),
        )
    }

    fn offer(
        &self,
        net: NetId,
        condition: Condition,
        sources: impl Iterator<Item = NetId>,
    ) -> Option<Offer> {
        let lower = sources
            .take(16 * MOST_SOURCES)
            .filter(|&source| self.pool.rank(source) < self.pool.rank(net));
        let mut sources: Vec<NetId> = lower.collect();
        sources.sort_unstable_by_key(|&source| self.pool.rank(source));
        sources.dedup();
        sources.truncate(if sources.first() == Some(&ROOT) { 1 } else { MOST_SOURCES });
        (!sources.is_empty()).then_some(Offer { condition, sources })
    }

    fn exactly(&self, print: Print) -> impl Iterator<Item = NetId> + use<> {
        self.pool.by_print.get(&print).copied().into_iter()
    }

    fn under(&self, literal: Literal, print: Print) -> impl Iterator<Item = NetId> {
        self.by_cofactor.get(&(literal, print)).into_iter().flatten().copied()
    }
}

fn literals_of(variable: usize) -> [Literal; 2] {
    [false, true].map(|value| Literal::new(variable, value))
}
