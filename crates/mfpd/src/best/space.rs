//! Everything that the search may choose from: the nets, their candidates and their blocks.

use bbdd_core::Function;
use logic_core::{Circuit, Cover, Network, Rng};
use logic_opt::{irredundant_cover, sifted_bdds};
use rayon::prelude::*;

use super::Params;
use super::block::{self, Block, Prices};
use super::completions;
use super::gates::{self, Candidate};
use super::pool::{Added, NetId, Pool, ROOT, ZERO};

/// The most cubes of a block for an output, for an inner net, and beside a gate. Inner nets are
/// many, and each block is factored, so theirs stay small.
const OUTPUT_CUBES: usize = 600;
const INNER_CUBES: usize = 12;
const SIDE_CUBES: usize = 4;
/// Diagrams after the first are added while the pool is lighter than this.
const SPARE_WEIGHT: usize = 1_000_000;
/// Up to this many nearby orders are added, while the pool has few nets.
const NEIGHBOURS: usize = 24;
const SMALL_POOL: usize = 1000;
/// The most nodes for work on care sets, and for the completions of all outputs.
const CARE_NODES: usize = 100_000;
const COMPLETION_NODES: usize = 5000;
/// The pairs of a net and two of its variables that are examined.
const PAIR_BUDGET: usize = 3_000_000;

#[derive(Default)]
pub(super) struct Space {
    pub(super) input_count: usize,
    pub(super) pool: Pool,
    pub(super) outputs: Vec<NetId>,
    /// The outputs with don't cares, each with the nets that it may take.
    pub(super) choices: Vec<(usize, Vec<NetId>)>,
    /// The nets that are not constant, by rising rank.
    pub(super) ranked: Vec<NetId>,
    pub(super) gates: Vec<Vec<Candidate>>,
    pub(super) blocks: Vec<Part>,
    /// For each net, its entries in `blocks`.
    pub(super) blocks_of: Vec<Vec<usize>>,
}

/// A block from the root to a net. It computes the net, or what one gate leaves over.
pub(super) struct Part {
    pub(super) block: Block,
    pub(super) depth: u32,
    /// The place of that gate among the net's candidates.
    pub(super) beside: Option<usize>,
}

/// A [`Part`] whose cover is still to be factored.
struct Draft {
    cover: Cover,
    beside: Option<usize>,
    tries: usize,
}

struct Builder<'a> {
    space: Space,
    drafts: Vec<Draft>,
    params: &'a Params,
    /// For each net, whether it has too many cubes for a block. Its parents then count as
    /// too large as well.
    too_large: Vec<bool>,
}

impl Space {
    pub(super) fn new(
        circuit: &Circuit,
        prices: Prices,
        params: &Params,
    ) -> Result<Self, bbdd_core::Error> {
        let network = circuit.network();
        let input_count = network.inputs().len();
        let space = Self { input_count, pool: Pool::new(input_count), ..Self::default() };
        let mut builder = Builder { space, drafts: Vec::new(), params, too_large: Vec::new() };
        let shared = sifted_bdds(network, params.node_limit)?;
        let inputs: Vec<usize> = (0..input_count).collect();
        let too_large = bbdd_core::Error::NodeLimit { limit: params.node_limit, output: None };
        builder.space.outputs =
            builder.add(&shared, &inputs, params.node_limit.saturating_mul(4)).ok_or(too_large)?;
        let compact = shared.first().map(|root| root.manager().diagram(&shared)).transpose()?;
        let compact = compact.map(|diagram| diagram.to_network()).unwrap_or_default();
        for (output, &root) in compact.outputs().iter().enumerate() {
            let mut covers: Vec<Cover> = given_cover(circuit, output).into_iter().collect();
            covers.extend(isop(&shared[output], &shared[output], &inputs, OUTPUT_CUBES));
            if params.effort > 0 && shared.len() > 1 && builder.space.pool.weight < SPARE_WEIGHT {
                let (cone, support) = compact.extract(&[root]);
                if let Ok(own) = sifted_bdds(&cone, params.node_limit) {
                    builder.add(&own, &support, 2 * SPARE_WEIGHT);
                    covers.extend(isop(&own[0], &own[0], &support, OUTPUT_CUBES));
                }
            }
            builder.add_output_blocks(output, covers);
        }

        if params.effort > 0 {
            if let Some(care) = circuit.care() {
                builder.add_completions(&shared, care, &inputs);
            }
            builder.add_neighbours(&shared, &inputs);
        }

        let Builder { mut space, drafts, .. } = builder;
        let factor = |(index, Draft { cover, beside, tries })| {
            let block =
                block::build(&cover, prices, tries, &mut Rng::stream(params.seed, index as u64));
            Part { depth: block::depth(&block), block, beside }
        };
        (space.gates, space.blocks) = rayon::join(
            || gates::find(&space.pool, prices, if params.effort > 0 { PAIR_BUDGET } else { 0 }),
            || drafts.into_par_iter().enumerate().map(factor).collect(),
        );
        space.ranked = (2..space.pool.nets.len()).collect();
        space.ranked.sort_unstable_by_key(|&net| space.pool.rank(net));
        Ok(space)
    }
}

impl Builder<'_> {
    /// Adds diagrams, with the small blocks of their new nets.
    fn add(&mut self, roots: &[Function], variables: &[usize], most: usize) -> Option<Vec<NetId>> {
        let added = self.space.pool.add(roots, variables, most);
        self.too_large.resize(self.space.pool.nets.len(), false);
        self.space.blocks_of.resize(self.space.pool.nets.len(), Vec::new());
        let Added { roots, fresh } = added?;
        for (net, function) in fresh {
            let children = self.space.pool.nets[net].children;
            let fits = !children.iter().any(|&child| self.too_large[child]);
            let cover = fits.then(|| isop(&function, &function, variables, INNER_CUBES)).flatten();
            self.too_large[net] = cover.is_none();
            let needs_block = |cover: &Cover| cover.len() > 1 || cover[0].literals().len() > 2;
            if let Some(cover) = cover.filter(needs_block) {
                self.add_block(net, Draft { cover, beside: None, tries: 1 });
            }
            // Where one edge of the node is a gate, a block can stand for the other.
            for kept in [0, 1] {
                let other = children[1 - kept];
                if children[kept] != ZERO && other > ROOT && !self.too_large[other] {
                    self.add_side_block(net, &function, variables, kept);
                }
            }
        }
        Some(roots)
    }

    /// Adds completions of the outputs `roots`, as far as their budget goes.
    fn add_completions(
        &mut self,
        roots: &[Function],
        care: &Network,
        variables: &[usize],
    ) -> Option<()> {
        let (manager, mut rng) = (roots.first()?.manager(), Rng::new(self.params.seed));
        manager.set_node_limit(manager.node_limit().min(manager.stored_nodes() + CARE_NODES));
        let cares = manager.build(care, &manager.variables().ok()?).ok()?;
        let is_free = |&output: &usize| cares[output].as_constant() != Some(true);
        let free = Vec::from_iter((0..roots.len()).filter(is_free));
        for &output in &free {
            let share = COMPLETION_NODES / free.len();
            let drawn = completions::draw(&roots[output], &cares[output], share, &mut rng).ok()?;
            let nets = self.add(&drawn, variables, 2 * SPARE_WEIGHT)?;
            self.space.choices.push((output, nets));
        }
        Some(())
    }

    /// While the pool is small, adds the diagrams of orders with one variable moved.
    fn add_neighbours(&mut self, roots: &[Function], variables: &[usize]) {
        let Some(manager) = roots.first().map(Function::manager).filter(|_| variables.len() > 1)
        else {
            return;
        };
        let (sifted, mut rng) = (manager.order(), Rng::new(self.params.seed));
        for _ in 0..NEIGHBOURS {
            let mut order = sifted.clone();
            let moved = order.remove(rng.below(order.len()));
            order.insert(rng.below(sifted.len()), moved);
            if self.space.pool.nets.len() > SMALL_POOL || manager.set_order(&order).is_err() {
                return;
            }
            self.add(roots, variables, SPARE_WEIGHT);
        }
    }

    fn add_side_block(
        &mut self,
        net: NetId,
        function: &Function,
        variables: &[usize],
        kept: usize,
    ) -> Option<()> {
        let top = function.manager().variable(function.top_variable()?).ok()?;
        let rest = (function & &if kept == 1 { !&top } else { top }).ok()?;
        let cover = isop(&rest, function, variables, SIDE_CUBES)?;
        self.add_block(net, Draft { cover, beside: Some(kept), tries: 1 });
        Some(())
    }

    fn add_output_blocks(&mut self, output: usize, mut covers: Vec<Cover>) {
        let net = self.space.outputs[output];
        covers.dedup();
        let tries = if self.params.effort > 0 { 4 } else { 1 };
        for cover in covers.into_iter().filter(|_| net > ROOT) {
            self.add_block(net, Draft { cover, beside: None, tries });
        }
    }

    fn add_block(&mut self, net: NetId, draft: Draft) {
        self.space.blocks_of[net].push(self.drafts.len());
        self.drafts.push(draft);
    }
}

/// An irredundant sum of products (ISOP) between two bounds, if it has at most `most` cubes.
fn isop(lower: &Function, upper: &Function, variables: &[usize], most: usize) -> Option<Cover> {
    let cover = irredundant_cover(lower, upper, most).ok()??;
    Some(cover.iter().map(|cube| cube.renamed(variables)).collect())
}

fn given_cover(circuit: &Circuit, output: usize) -> Option<Cover> {
    let rows = circuit.rows()?.iter().filter(|row| row.outputs.binary_search(&output).is_ok());
    let cover: Cover = rows.take(OUTPUT_CUBES + 1).map(|row| row.cube.clone()).collect();
    (cover.len() <= OUTPUT_CUBES).then_some(cover)
}
