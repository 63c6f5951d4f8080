//! Annealed resubstitution: each net has a recipe, and reference counts give the cost.
//!
//! A move rebuilds one net as a greedy cover of its on-set by offers, each from its cheapest
//! source, or takes one of its blocks. Nets that no output needs are rebuilt too, so that they are
//! cheap to revive.

use logic_core::Rng;
use logic_core::anneal::Schedule;

use super::coverage::{OnSet, Walker};
use super::pool::{NetId, ROOT, ZERO};
use super::recipe::{Feed, MOST_FEEDS, Recipe, Tariff};
use super::space::Space;

/// The sources of an offer that no output needs, and that a move prices all the same.
const REVIVALS_TRIED: usize = 3;
/// The gates that a move may free and still come at the full rate.
const USUAL_STAKE: usize = 4;

#[derive(Clone)]
pub(super) struct Search<'a> {
    pub(super) space: &'a Space,
    pub(super) recipes: Vec<Recipe>,
    /// A net takes only sources of a lower level, and blocks no deeper than its own.
    pub(super) levels: Option<Vec<u32>>,
    pub(super) cost: u32,
    tariff: Tariff,
    references: Vec<u32>,
    /// For each net, the cost that its last move freed.
    stakes: Vec<u32>,
    usual_stake: usize,
    on_sets: Vec<OnSet>,
    walker: Walker,
    marks: Vec<u64>,
    mark: u64,
    pending: Vec<NetId>,
    priced: Vec<(Feed, u32)>,
}

impl<'a> Search<'a> {
    /// The diagrams as they are. `unit` is the cost of the cheapest gate.
    pub(super) fn new(space: &'a Space, tariff: Tariff, unit: u32) -> Self {
        let count = space.pool.nets.len();
        let mut search = Self {
            space,
            recipes: (0..count).map(|net| Recipe::of_edges(space, net)).collect(),
            levels: None,
            cost: 0,
            tariff,
            references: vec![0; count],
            stakes: vec![0; count],
            usual_stake: USUAL_STAKE * unit as usize,
            on_sets: vec![OnSet::default(); count],
            walker: Walker::new(&space.pool, space.input_count),
            marks: vec![0; count],
            mark: 0,
            pending: Vec::new(),
            priced: Vec::new(),
        };
        search.recount();
        search
    }

    pub(super) fn is_live(&self, net: NetId) -> bool {
        self.references[net] > 0
    }

    pub(super) fn set_tariff(&mut self, tariff: Tariff) {
        self.tariff = tariff;
        self.recount();
    }

    /// Brings the counts and the cost up to date with the recipes.
    pub(super) fn recount(&mut self) {
        self.references.fill(0);
        // The constants are always there.
        self.references[..=ROOT].fill(1);
        self.pending.extend(&self.space.outputs);
        self.cost = self.count::<true>();
    }

    /// Rebuilds every net once, sources first, where that costs no more.
    pub(super) fn sweep(&mut self, rng: &mut Rng) {
        for &net in &self.space.ranked {
            for &block in &self.space.blocks_of[net] {
                self.rebuild(net, Some(block), 0, rng);
            }
            self.rebuild(net, None, 0, rng);
        }
    }

    pub(super) fn anneal(&mut self, schedule: Schedule, rng: &mut Rng) {
        let space = self.space;
        if space.ranked.is_empty() {
            return;
        }
        schedule.run(rng, |tolerance, rng| {
            let mut net = space.ranked[rng.below(space.ranked.len())];
            // Most moves go to the nets in use.
            for _ in 0..3 {
                if !self.is_live(net) {
                    net = space.ranked[rng.below(space.ranked.len())];
                }
            }
            // A move takes time in what the net alone keeps alive, so large ones come less often.
            if rng.below(self.stakes[net] as usize) >= self.usual_stake {
                return;
            }
            let blocks = &space.blocks_of[net];
            let block =
                (!blocks.is_empty() && rng.below(5) == 0).then(|| blocks[rng.below(blocks.len())]);
            self.rebuild(net, block, tolerance as u32, rng);
        });
    }

    fn rebuild(&mut self, net: NetId, block: Option<usize>, tolerance: u32, rng: &mut Rng) {
        let (old, live) = (self.recipes[net], self.is_live(net));
        if !live {
            self.apply::<true>(net, &old);
        }
        let freed = self.apply::<false>(net, &old);
        self.stakes[net] = freed;
        let limit = freed + tolerance;
        let proposed = match block {
            Some(block) => self.with_block(net, block, limit, rng),
            None => self.cover(net, limit, rng),
        };
        if let Some(new) = proposed.filter(|new| *new != old) {
            let added = self.apply::<true>(net, &new);
            if added <= limit {
                self.recipes[net] = new;
                if live {
                    self.cost = self.cost + added - freed;
                    return;
                }
            }
            self.apply::<false>(net, &new);
        }
        if live {
            self.apply::<true>(net, &old);
        }
    }

    fn with_block(
        &mut self,
        net: NetId,
        block: usize,
        limit: u32,
        rng: &mut Rng,
    ) -> Option<Recipe> {
        let part = &self.space.blocks[block];
        let left = limit.checked_sub(self.tariff.blocks[block])?;
        if self.levels.as_ref().is_some_and(|levels| part.depth > levels[net]) {
            return None;
        }
        let mut recipe = Recipe::of_block(block);
        if let Some(offer) = part.beside {
            recipe.push(self.cheapest_feed(net, offer, left, rng)?.0);
        }
        Some(recipe)
    }

    /// A greedy cover: again and again, the offer that covers most new samples for its price.
    fn cover(&mut self, net: NetId, limit: u32, rng: &mut Rng) -> Option<Recipe> {
        let (pool, offers) = (&self.space.pool, &self.space.offers[net]);
        self.priced.clear();
        for offer in 0..offers.len() {
            let feed = self.cheapest_feed(net, offer, limit, rng);
            self.priced.extend(feed);
        }
        let on_set = &mut self.on_sets[net];
        on_set.draw_first_samples(net, offers, pool, &mut self.walker, rng);
        let (mut recipe, mut open) = (Recipe::default(), on_set.samples);
        while open != 0 {
            let merits = self.priced.iter().filter_map(|&(feed, price)| {
                let gain = (on_set.closed[feed.offer()] & open).count_ones();
                (gain > 0).then(|| {
                    (feed, u64::from(gain) * (1024 + rng.below(3072) as u64) / u64::from(price))
                })
            });
            let (feed, _) = merits
                .max_by_key(|&(_, merit)| merit)
                .filter(|_| recipe.feeds().len() < MOST_FEEDS)?;
            open &= !on_set.closed[feed.offer()];
            recipe.push(feed);
        }
        recipe.drop_redundant(&on_set.closed, on_set.samples);
        let chosen = recipe.feeds().iter().fold(0, |set, feed| set | 1 << feed.offer());
        on_set.is_covered(chosen, net, offers, pool, &mut self.walker, rng).then_some(recipe)
    }

    /// An offer with a cheap source, and the price of both, if that is within `limit`.
    fn cheapest_feed(
        &mut self,
        net: NetId,
        offer: usize,
        limit: u32,
        rng: &mut Rng,
    ) -> Option<(Feed, u32)> {
        let gate = self.tariff.offers[net][offer];
        let mut left = limit.checked_sub(gate)?;
        let sources = &self.space.offers[net][offer].sources;
        let (early, late) = sources.split_at(rng.below(sources.len()));
        let allowed = |search: &Self, source: NetId| {
            search.levels.as_ref().is_none_or(|levels| levels[source] < levels[net])
        };
        let in_turn = late.iter().chain(early).copied();
        if let Some(source) =
            in_turn.clone().find(|&source| self.is_live(source) && allowed(self, source))
        {
            return Some((Feed::new(offer, source), gate));
        }
        let mut best = None;
        for source in in_turn.take(REVIVALS_TRIED) {
            if allowed(self, source)
                && let Some(price) = self.revival_price(source, left)
            {
                (best, left) = (Some((Feed::new(offer, source), gate + price)), price - 1);
            }
        }
        best
    }

    /// What it costs to bring a dead net into use, if that is within `limit`.
    fn revival_price(&mut self, net: NetId, limit: u32) -> Option<u32> {
        self.mark += 1;
        self.pending.push(net);
        let mut price = 0;
        while let Some(net) = self.pending.pop() {
            if !self.is_live(net) && std::mem::replace(&mut self.marks[net], self.mark) != self.mark
            {
                price += self.tariff.price(net, &self.recipes[net]);
                if price > limit {
                    self.pending.clear();
                    return None;
                }
                self.pending.extend(self.recipes[net].sources());
            }
        }
        Some(price)
    }

    /// Adds or removes the references of a recipe, and returns the cost that comes or goes.
    fn apply<const ADD: bool>(&mut self, net: NetId, recipe: &Recipe) -> u32 {
        self.pending.extend(recipe.sources());
        self.tariff.price(net, recipe) + self.count::<ADD>()
    }

    fn count<const ADD: bool>(&mut self) -> u32 {
        let mut cost = 0;
        while let Some(net) = self.pending.pop() {
            let references = &mut self.references[net];
            *references = if ADD { *references + 1 } else { *references - 1 };
            if *references == u32::from(ADD) && net != ZERO {
                cost += self.tariff.price(net, &self.recipes[net]);
                self.pending.extend(self.recipes[net].sources());
            }
        }
        cost
    }
}
