//! The search for a new implementation of one gate.
//!
//! A candidate is a chain of gates, each on one divisor and on the rest of the chain. A divisor that
//! is constant on the on-set or on the off-set is *unate*: an AND or OR with it settles part of the
//! other set, and the rest of the chain must separate what is left. An XOR settles nothing, but
//! exchanges parts of the two sets. The chain ends in a divisor that is constant on both.

use logic_core::{NodeId, Rng, Signal};

use super::sample::Sample;
use super::xag::Xag;
use crate::optimise::Op;
use crate::signature::{Table, one_from};

/// How many unate divisors are tried at each depth of the chain, and how many XORs and products.
const BRANCHES: [usize; MOST_LINKS] = [5, 2, 1, 1, 1];
const NEARBY_BRANCHES: [usize; MOST_LINKS] = [2, 1, 0, 0, 0];
pub(super) const MOST_LINKS: usize = 5;
/// The gates below the replaced one whose fanins, with its own, are the operands of those.
const NEARBY_GATES: usize = 3;
/// The most that chance adds to the rank of a chain, in gates. Without it no move would go uphill
/// while a level one exists.
const NOISE: f32 = 2.0;
/// The vectors that thin out the divisors before any is tested on its whole table.
const SIEVE_ROWS: usize = 5;
/// The divisors that are tried as the end of one chain.
const ENDS: usize = 2;
/// The work of picking a divisor and of following a link, beside that for each word.
const PICK_WORK: u64 = 25;
const LINK_WORK: u64 = 50;

/// `((!product) op (rest ^ inverted)) ^ inverted`, where the rest is the chain after the link.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) op: Op,
    /// Two signals for a new AND gate, or one and the constant 1.
    pub(super) product: [Signal; 2],
    pub(super) inverted: bool,
}

/// A replacement for a gate, from its output inwards.
#[derive(Clone, Default)]
pub(super) struct Chain {
    pub(super) links: Vec<Link>,
    pub(super) end: Option<Signal>,
    /// Of its own gates and of those that it keeps alive.
    cost: u32,
}

/// The off-set or the on-set.
#[derive(Clone)]
struct Side<const W: usize> {
    vectors: Table<W>,
    /// One of the vectors.
    first: usize,
    /// A set of bits with every divisor that is constant on the vectors, and some that are not.
    unate: Vec<u64>,
}

impl<const W: usize> Side<W> {
    /// Starts from the `divisors`, of which a few random vectors rule out most.
    fn sieve(&mut self, divisors: &[u64], sample: &Sample<W>, rng: &mut Rng) {
        self.unate.clear();
        self.unate.extend_from_slice(divisors);
        let mut starts = rng.word() as usize;
        for _ in 0..SIEVE_ROWS {
            let vector = self.vectors.one_from(starts % Table::<W>::VECTORS);
            starts /= Table::<W>::VECTORS;
            if !self.narrow(vector.unwrap_or(self.first), sample) {
                break;
            }
        }
    }

    /// Drops the divisors that differ under `vector` and the first, and returns whether any is left.
    #[inline]
    fn narrow(&mut self, vector: usize, sample: &Sample<W>) -> bool {
        let (rows, mut left) = (sample.row(self.first).iter().zip(sample.row(vector)), 0);
        for (unate, (first, other)) in self.unate.iter_mut().zip(rows) {
            *unate &= !(first ^ other);
            left |= *unate;
        }
        left != 0
    }

    /// The phase of `node` that is 1 on all the vectors. If there is none, the vector that shows it
    /// rules out other divisors too.
    #[inline]
    fn implied(&mut self, node: usize, sample: &Sample<W>) -> Option<Signal> {
        let table = &sample.tables[node];
        let is_high = table.get(self.first);
        let Some(vector) = ((*table ^ is_high) & self.vectors).one_from(0) else {
            return Some(NodeId::new(node).signal() ^ !is_high);
        };
        self.narrow(vector, sample);
        None
    }
}

pub(super) struct Search<const W: usize> {
    /// By depth, what the rest of the chain must separate.
    sides: Vec<[Side<W>; 2]>,
    divisors: Vec<u64>,
    nearby: Vec<NodeId>,
    links: Vec<Link>,
    pub(super) best: Chain,
    /// The cost of the best chain, plus its noise.
    rank: f32,
    /// The most that a chain may cost.
    limit: u32,
    /// The fanins of the gate as it is.
    present: [NodeId; 2],
}

/// What one search works on.
pub(super) struct Context<'a, const W: usize> {
    pub(super) xag: &'a mut Xag,
    pub(super) sample: &'a Sample<W>,
    pub(super) rng: &'a mut Rng,
}

impl<const W: usize> Search<W> {
    pub(super) fn new() -> Self {
        let side = Side { vectors: Table::ZERO, first: 0, unate: Vec::new() };
        Self {
            sides: vec![[side.clone(), side]; MOST_LINKS + 1],
            divisors: Vec::new(),
            nearby: Vec::new(),
            links: Vec::new(),
            best: Chain::default(),
            rank: 0.0,
            limit: 0,
            present: [NodeId::CONSTANT; 2],
        }
    }

    /// Looks for a chain that agrees with the first node of `fanout` on `care`, and uses none of
    /// them. If there is one that raises the cost by at most `tolerance`, it returns that rise.
    pub(super) fn run(
        &mut self,
        context: &mut Context<W>,
        fanout: &[NodeId],
        care: Table<W>,
        tolerance: i32,
    ) -> Option<i32> {
        let (node, Context { xag, sample, rng }) = (fanout[0], &mut *context);
        let freed = xag.count_gate::<false>(node);
        self.limit = freed.saturating_add_signed(tolerance);
        (self.rank, self.best.end, self.best.cost) = (f32::INFINITY, None, 0);
        self.best.links.clear();
        let table = sample.tables[node.index()];
        let sets = [!table & care, table & care];
        let start = rng.below(Table::<W>::VECTORS);
        match sets.map(|vectors| vectors.one_from(start)) {
            [Some(off), Some(on)] => {
                self.gather(xag, fanout);
                for (side, (vectors, first)) in
                    self.sides[0].iter_mut().zip(sets.into_iter().zip([off, on]))
                {
                    (side.vectors, side.first) = (vectors, first);
                    side.sieve(&self.divisors, sample, rng);
                }
                self.descend(context, 0);
            }
            [off, _] => self.best.end = Some(Signal::constant(off.is_none())),
        }
        context.xag.count_gate::<true>(node);
        self.best.end.map(|_| self.best.cost as i32 - freed as i32)
    }

    fn gather(&mut self, xag: &Xag, fanout: &[NodeId]) {
        self.divisors.clone_from(&xag.live);
        for node in fanout {
            self.divisors[node.index() / 64] &= !(1 << (node.index() % 64));
        }
        self.present = xag.gates[fanout[0].index()].fanins.map(Signal::node);
        self.nearby.clear();
        self.nearby.extend(self.present);
        for place in 0..NEARBY_GATES {
            if let Some(&node) = self.nearby.get(place).filter(|&&node| xag.is_gate(node)) {
                self.nearby.extend(xag.gates[node.index()].fanins.map(Signal::node));
            }
        }
    }

    /// Whether a chain of this cost could still be taken.
    fn affords(&self, cost: u32) -> bool {
        cost <= self.limit && (cost as f32) < self.rank
    }

    /// `paid` is the cost of the links so far.
    fn descend(&mut self, context: &mut Context<W>, paid: u32) {
        let depth = self.links.len();
        self.finish(context, paid);
        if depth == MOST_LINKS {
            return;
        }
        let mut tried = [None; BRANCHES[0]];
        for branch in 0..BRANCHES[depth] {
            if !self.affords(paid + 1) {
                return;
            }
            let is_on = context.rng.coin();
            if let Some(literal) = self.unate_divisor(context, is_on)
                && !tried.contains(&Some((literal, is_on)))
            {
                tried[branch] = Some((literal, is_on));
                let link =
                    Link { op: Op::And, product: [!literal, Signal::TRUE], inverted: !is_on };
                self.follow(context, link, paid + 1);
            }
        }
        for _ in 0..NEARBY_BRANCHES[depth] {
            let mut nearby = || self.nearby[context.rng.below(self.nearby.len())].signal();
            let pair = [nearby(), nearby()];
            if self.affords(paid + context.xag.xor_cost) {
                let link = Link { op: Op::Xor, product: [!pair[0], Signal::TRUE], inverted: false };
                self.follow(context, link, paid + context.xag.xor_cost);
            }
            if self.affords(paid + 3)
                && let Some(link) = self.unate_product(context, pair)
            {
                self.follow(context, link, paid + 2);
            }
        }
    }

    /// A literal that is 1 on one side, and 0 on a random vector of the other. So those that settle
    /// more come up more often.
    fn unate_divisor(&mut self, context: &mut Context<W>, is_on: bool) -> Option<Signal> {
        let Context { xag, sample, rng } = context;
        let sides = &mut self.sides[self.links.len()];
        let vector = sides[usize::from(!is_on)].vectors.one_from(rng.below(Table::<W>::VECTORS))?;
        let (side, words) = (&mut sides[usize::from(is_on)], self.divisors.len());
        let (first, other) = (sample.row(side.first), sample.row(vector));
        loop {
            xag.work += PICK_WORK + 2 * words as u64;
            let candidates = |word: usize| side.unate[word] & (first[word] ^ other[word]);
            let node = one_from(words, rng.below(64 * words), candidates)?;
            if let Some(literal) = side.implied(node, sample) {
                return Some(literal);
            }
        }
    }

    /// A link on a new AND of `pair`, in phases that make it 0 on one side and not on the other.
    fn unate_product(&self, context: &mut Context<W>, pair: [Signal; 2]) -> Option<Link> {
        let (sides, start) = (&self.sides[self.links.len()], context.rng.below(4));
        (start..start + 4).filter(|_| pair[0] != pair[1]).find_map(|phases| {
            let product = [pair[0] ^ (phases & 1 != 0), pair[1] ^ (phases & 2 != 0)];
            let table = product_table(product, context.sample);
            let [off, on] = sides.each_ref().map(|side| (side.vectors & table).is_zero());
            (off != on).then_some(Link { op: Op::And, product, inverted: off })
        })
    }

    /// Appends `link`, and searches for the rest of the chain.
    fn follow(&mut self, context: &mut Context<W>, link: Link, paid: u32) {
        let kept = link.product.map(|it| context.xag.count::<true>(it.node()));
        let paid = paid + kept[0] + kept[1];
        if self.affords(paid) && self.split(context, link, !self.affords(paid + 1)).is_some() {
            self.links.push(link);
            self.descend(context, paid);
            self.links.pop();
        }
        link.product.iter().for_each(|it| _ = context.xag.count::<false>(it.node()));
    }

    /// Fills in the sides behind `link`, unless one is empty. If the chain `ends` there, only the
    /// divisors that are constant on both are of use.
    fn split(&mut self, context: &mut Context<W>, link: Link, ends: bool) -> Option<()> {
        let Context { xag, sample, rng } = context;
        let [before, after] = &mut self.sides[self.links.len()..][..2] else { return None };
        let (operand, kept) = (!product_table(link.product, sample), usize::from(!link.inverted));
        let (mut fixed, mut open) = (before[kept].vectors, before[1 - kept].vectors);
        if link.op == Op::Xor {
            let exchanged = (fixed | open) & operand;
            (fixed, open) = (fixed ^ exchanged, open ^ exchanged);
        } else {
            open = open & operand;
        }
        xag.work += LINK_WORK + (4 * W + SIEVE_ROWS * self.divisors.len()) as u64;
        let [fixed_side, open_side] = after.get_disjoint_mut([kept, 1 - kept]).ok()?;
        let start = rng.below(Table::<W>::VECTORS);
        (fixed_side.vectors, open_side.vectors, open_side.first) =
            (fixed, open, open.one_from(start)?);
        if link.op == Op::Xor {
            fixed_side.first = fixed.one_from(start)?;
            fixed_side.sieve(&self.divisors, sample, rng);
        } else {
            fixed_side.first = before[kept].first;
            fixed_side.unate.clone_from(&before[kept].unate);
        }
        if ends {
            let rows = sample.row(fixed_side.first).iter().zip(sample.row(open_side.first));
            fixed_side.unate.iter_mut().zip(rows).for_each(|(unate, (a, b))| *unate &= a ^ b);
        }
        open_side.sieve(if ends { &fixed_side.unate } else { &self.divisors }, sample, rng);
        Some(())
    }

    /// Considers a few divisors that separate the two sides by themselves.
    fn finish(&mut self, Context { xag, sample, rng }: &mut Context<W>, paid: u32) {
        let (depth, words, mut ends) = (self.links.len(), self.divisors.len(), 0);
        while ends < ENDS {
            xag.work += PICK_WORK + 2 * words as u64;
            let [off, on] = &mut self.sides[depth];
            let (low, high) = (sample.row(off.first), sample.row(on.first));
            let candidates = |it: usize| off.unate[it] & on.unate[it] & (low[it] ^ high[it]);
            let Some(node) = one_from(words, rng.below(64 * words), candidates) else { return };
            let Some(end) = off.implied(node, sample).and_then(|_| on.implied(node, sample)) else {
                continue;
            };
            // As a link, this divisor would leave nothing to the rest.
            [off, on].into_iter().for_each(|side| side.unate[node / 64] &= !(1 << (node % 64)));
            let cost = paid + xag.count::<true>(end.node());
            xag.count::<false>(end.node());
            let rank = cost as f32 + NOISE * rng.unit() as f32;
            if cost <= self.limit && rank < self.rank && !self.is_present(end) {
                self.best.links.clone_from(&self.links);
                (self.best.end, self.best.cost, self.rank) = (Some(end), cost, rank);
            }
            ends += 1;
        }
    }

    fn is_present(&self, end: Signal) -> bool {
        let [Link { product: [operand, Signal::TRUE], .. }] = self.links[..] else { return false };
        self.present.contains(&operand.node()) && self.present.contains(&end.node())
    }
}

fn product_table<const W: usize>(product: [Signal; 2], sample: &Sample<W>) -> Table<W> {
    let [a, b] = product.map(|it| sample.tables[it.node().index()] ^ it.is_complemented());
    a & b
}
