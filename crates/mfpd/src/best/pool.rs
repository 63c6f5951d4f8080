//! The functions that a net may carry: the nodes of several BDDs, each under its own order.
//!
//! Diagrams of different orders have no canonical form in common, so a function is known by the
//! value of its multilinear polynomial at a random point (Blum, Chandra and Wegman, "Equivalence of
//! Free Boolean Graphs Can Be Decided Probabilistically in Polynomial Time"). A collision has a
//! chance below 2⁻⁴⁰, and would fail the proof of the result.

use std::array::from_fn;

use bbdd_core::Function;
use logic_core::{Literal, Rng};
use rustc_hash::FxHashMap;

use crate::condition::Condition;

/// A position in a [`Pool`]. Both children of a net come before it. In a finished space, so do all
/// nets that may feed it, which rules out loops.
pub(super) type NetId = usize;
pub(super) const ZERO: NetId = 0;
pub(super) const ROOT: NetId = 1;

/// The value of a function's polynomial, modulo [`PRIME`].
pub(super) type Fingerprint = u64;
const PRIME: u64 = (1 << 61) - 1;
/// The quads of a wider net would take long, and most of them give no gate.
const MOST_QUAD_WIDTH: usize = 48;

#[derive(Default)]
pub(super) struct Pool {
    pub(super) nets: Vec<Net>,
    pub(super) by_print: FxHashMap<Fingerprint, NetId>,
    /// The sum of the sizes of all supports, which the memory grows with.
    pub(super) weight: usize,
    point: Vec<u64>,
}

/// What some diagrams brought to a pool.
pub(super) struct Added {
    pub(super) roots: Vec<NetId>,
    /// The new nets, with their functions.
    pub(super) fresh: Vec<(NetId, Function)>,
}

#[derive(Default)]
pub(super) struct Net {
    /// The variable that `children` are the cofactors of, for 0 and for 1.
    pub(super) variable: usize,
    pub(super) children: [NetId; 2],
    pub(super) print: Fingerprint,
    /// Rising.
    pub(super) support: Vec<usize>,
    /// The fingerprints of the two cofactors, for each variable of the support.
    cofactors: Vec<[Fingerprint; 2]>,
    /// For each two places `i < j` in the support, at `j(j - 1)/2 + i`. Only narrow nets have them.
    quads: Vec<Quad>,
}

/// The fingerprints of a net's cofactors for two variables, by the value of each.
pub(super) type Quad = [[Fingerprint; 2]; 2];

impl Pool {
    pub(super) fn new(input_count: usize) -> Self {
        let mut rng = Rng::new(0);
        let point = (0..input_count).map(|_| rng.word() % PRIME).collect();
        let nets = [0, 1].map(|print| Net { print, ..Net::default() }).into();
        Self { nets, by_print: [(0, ZERO), (1, ROOT)].into_iter().collect(), weight: 0, point }
    }

    /// Adds the plain BDDs `roots`, whose variables stand for the inputs `variables`. Gives up
    /// once the weight passes `most`.
    pub(super) fn add(
        &mut self,
        roots: &[Function],
        variables: &[usize],
        most: usize,
    ) -> Option<Added> {
        let mut known: FxHashMap<Function, NetId> = FxHashMap::default();
        let mut fresh = Vec::new();
        let mut pending: Vec<Function> = roots.iter().rev().cloned().collect();
        while let Some(function) = pending.pop() {
            let Some(top) = function.expansion().filter(|_| !known.contains_key(&function)) else {
                let constant = function.as_constant();
                known.extend(constant.map(|value| (function, if value { ROOT } else { ZERO })));
                continue;
            };
            let (Some(&low), Some(&high)) = (known.get(&top.differ), known.get(&top.equal)) else {
                pending.extend([function, top.differ, top.equal]);
                continue;
            };
            let count = self.nets.len();
            let net = self.net(variables[top.primary], [low, high]);
            fresh.extend((net == count).then(|| (net, function.clone())));
            known.insert(function, net);
            if self.weight > most {
                return None;
            }
        }
        Some(Added { roots: roots.iter().map(|root| known[root]).collect(), fresh })
    }

    /// The fingerprint of `net` where `literal` is true.
    pub(super) fn cofactor(&self, net: NetId, literal: Literal) -> Fingerprint {
        let net = &self.nets[net];
        let place = net.support.binary_search(&literal.variable());
        place.map_or(net.print, |place| net.cofactors[place][usize::from(literal.value())])
    }

    /// Whether two nets are known to be equal wherever `condition` holds.
    pub(super) fn agree(&self, nets: [NetId; 2], condition: Condition) -> bool {
        let under = |literal| self.cofactor(nets[0], literal) == self.cofactor(nets[1], literal);
        let has_quads =
            |&net: &NetId| self.nets[net].support.len() < 2 || !self.nets[net].quads.is_empty();
        let under_both = |a: Literal, b: Literal| {
            let print = |net| {
                self.quad(net, [a, b].map(Literal::variable))[usize::from(a.value())]
                    [usize::from(b.value())]
            };
            nets.iter().all(has_quads) && print(nets[0]) == print(nets[1])
        };
        match condition {
            Condition::Literal(a) => under(a),
            Condition::Product(a, b) => under_both(a, b),
            Condition::Equal(a, b) => under_both(a, b) && under_both(!a, !b),
        }
    }

    /// The cofactors of `net` for two rising variables, if it has its quads or lacks one of the two.
    fn quad(&self, id: NetId, [x, y]: [usize; 2]) -> Quad {
        let net = &self.nets[id];
        match [x, y].map(|variable| net.support.binary_search(&variable)) {
            [Ok(i), Ok(j)] => net.quads[j * (j - 1) / 2 + i],
            [Ok(i), _] => net.cofactors[i].map(|print| [print; 2]),
            [_, Ok(j)] => [net.cofactors[j]; 2],
            _ => [[net.print; 2]; 2],
        }
    }

    /// Each two variables of `net` with its cofactors for them, if it has its quads.
    pub(super) fn quads(&self, net: NetId) -> impl Iterator<Item = ([usize; 2], &Quad)> {
        pairs(&self.nets[net].support).zip(&self.nets[net].quads)
    }

    /// Each literal of the support of `net`, with the fingerprint of the net where it is true.
    pub(super) fn cofactors(&self, net: NetId) -> impl Iterator<Item = (Literal, Fingerprint)> {
        let Net { support, cofactors, .. } = &self.nets[net];
        let literals = support.iter().flat_map(|&variable| literals_of(variable));
        literals.zip(cofactors.iter().flatten().copied())
    }

    /// The same for each two literals, if the net has its quads. Those are left out under which
    /// it is 0, or in which one literal does as well as both.
    pub(super) fn joint_cofactors(
        &self,
        net: NetId,
    ) -> impl Iterator<Item = ([Literal; 2], Fingerprint)> {
        self.quads(net).flat_map(|(variables, quad)| {
            let [xs, ys] = variables.map(literals_of);
            let is_joint = |&(a, b): &(usize, usize)| {
                ![0, quad[a][1 - b], quad[1 - a][b]].contains(&quad[a][b])
            };
            let joint = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(is_joint);
            joint.map(move |(a, b)| ([xs[a], ys[b]], quad[a][b]))
        })
    }

    pub(super) fn quad_count(&self) -> usize {
        self.nets.iter().map(|net| net.quads.len()).sum()
    }

    /// Gives their quads to the narrowest nets, up to about `budget` in all. Those that are not in
    /// the diagram of a `live` net count as twice as wide.
    pub(super) fn add_quads(&mut self, mut budget: usize, live: &[bool]) {
        let mut is_near = live.to_vec();
        for (id, net) in self.nets.iter().enumerate().rev() {
            net.children.iter().for_each(|&child| is_near[child] |= is_near[id]);
        }
        let width = |(net, is_near): (&Net, bool)| net.support.len() * if is_near { 1 } else { 2 };
        let widths = Vec::from_iter(self.nets.iter().zip(is_near).map(width));
        let mut sizes = Vec::from_iter(
            widths.iter().zip(&self.nets).map(|(&width, net)| (width, net.support.len())),
        );
        sizes.sort_unstable();
        let mut spend = |size: usize| budget.checked_sub(size * size / 2).map(|it| budget = it);
        let too_wide =
            sizes.into_iter().find(|it| spend(it.1).is_none()).map_or(usize::MAX, |it| it.0);
        for (id, width) in widths.into_iter().enumerate() {
            let net = &self.nets[id];
            let quad = |[x, y]: [usize; 2]| {
                let [low, high] = net.children.map(|child| self.quad(child, [x, y]));
                from_fn(|a| {
                    from_fn(|b| match net.variable {
                        top if top == x => [low, high][a][a][b],
                        top if top == y => [low, high][b][a][b],
                        top => self.mix(top, [low[a][b], high[a][b]]),
                    })
                })
            };
            if width >= too_wide.min(MOST_QUAD_WIDTH) {
                self.nets[id].quads = Vec::new();
            } else if net.quads.is_empty() {
                self.nets[id].quads = pairs(&net.support).map(quad).collect();
            }
        }
    }

    /// The fingerprint of the function with the cofactors `low` and `high` for `variable`.
    pub(super) fn mix(&self, variable: usize, [low, high]: [Fingerprint; 2]) -> Fingerprint {
        let product = u128::from(self.point[variable]) * u128::from(high + PRIME - low);
        ((product >> 61) as u64 + (product as u64 & PRIME) + low) % PRIME
    }

    pub(super) fn input_count(&self) -> usize {
        self.point.len()
    }

    /// The net for `net` where `literal` is true. With it come the nets that had to be made, each
    /// after the net whose cofactor it is.
    pub(super) fn add_cofactor(
        &mut self,
        net: NetId,
        literal: Literal,
    ) -> (NetId, Vec<(NetId, NetId)>) {
        let known = |pool: &Self, net| pool.by_print.get(&pool.cofactor(net, literal)).copied();
        let (mut made, mut pending) = (Vec::new(), vec![net]);
        loop {
            let top = pending[pending.len() - 1];
            if let Some(cofactor) = known(self, top) {
                pending.pop();
                if pending.is_empty() {
                    return (cofactor, made);
                }
                continue;
            }
            let Net { variable, children, .. } = self.nets[top];
            match children.map(|child| known(self, child)) {
                [Some(low), Some(high)] => made.push((top, self.net(variable, [low, high]))),
                _ => pending.extend(children),
            }
        }
    }

    /// A pool of the nets in `order`, which are taken out. `places` is the inverse of that.
    pub(super) fn selected(&mut self, order: &[NetId], places: &[NetId]) -> Self {
        let take = |&net: &NetId| {
            let net = std::mem::take(&mut self.nets[net]);
            Net { children: net.children.map(|child| places[child]), ..net }
        };
        let nets: Vec<Net> = order.iter().map(take).collect();
        Self {
            by_print: nets.iter().map(|net| net.print).zip(0..).collect(),
            weight: nets.iter().map(|net| net.support.len()).sum(),
            point: self.point.clone(),
            nets,
        }
    }

    fn net(&mut self, variable: usize, children: [NetId; 2]) -> NetId {
        let print = self.mix(variable, children.map(|child| self.nets[child].print));
        if let Some(&net) = self.by_print.get(&print) {
            return net;
        }
        let mut support =
            [&self.nets[children[0]].support[..], &self.nets[children[1]].support, &[variable]]
                .concat();
        support.sort();
        support.dedup();
        let cofactor = |other: usize, value: bool| {
            if other == variable {
                return self.nets[children[usize::from(value)]].print;
            }
            self.mix(
                variable,
                children.map(|child| self.cofactor(child, Literal::new(other, value))),
            )
        };
        let cofactors = support
            .iter()
            .map(|&other| [false, true].map(|value| cofactor(other, value)))
            .collect();
        self.weight += support.len();
        self.nets.push(Net { variable, children, print, support, cofactors, quads: Vec::new() });
        self.by_print.insert(print, self.nets.len() - 1);
        self.nets.len() - 1
    }
}

pub(super) fn literals_of(variable: usize) -> [Literal; 2] {
    [false, true].map(|value| Literal::new(variable, value))
}

fn pairs(support: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    (0..support.len()).flat_map(move |j| support[..j].iter().map(move |&x| [x, support[j]]))
}
