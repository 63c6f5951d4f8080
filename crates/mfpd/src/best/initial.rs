//! The first search space: BDDs of the outputs under several orders, and the covers of their nodes.

use bbdd_core::Function;
use logic_core::{Circuit, Cover, Network, Rng};
use logic_opt::{irredundant_cover, sifted_bdds};

use super::block::Prices;
use super::design::Design;
use super::pool::{Added, NetId, Pool, ROOT, ZERO};
use super::space::{Offer, QUADS, Space};
use super::{Params, completions, gates};

/// The most cubes of a block for an output, for an inner net, and beside a gate. Inner nets are
/// many, and each block is factored, so theirs stay small.
const OUTPUT_CUBES: usize = 600;
const INNER_CUBES: usize = 12;
const SIDE_CUBES: usize = 4;
/// Diagrams after the first are added while the pool is lighter than this.
const SPARE_WEIGHT: usize = 300_000;
/// Up to this many nearby orders are added, while the pool has few nets.
const NEIGHBOURS: usize = 24;
const SMALL_POOL: usize = 1000;
/// The nodes of the completions of all outputs.
const COMPLETION_NODES: usize = 5000;
/// The nodes that covers and completions may take on their way.
const SPARE_NODES: usize = 30_000;
/// Gates times inputs, over the outputs that are sifted alone.
const SIFTING_WORK: usize = 5_000_000;
/// The literals of the outputs' covers, each time that they are factored.
const FACTORED_LITERALS: usize = 1_000_000;

impl Space {
    /// The first space for `circuit`, and its shared BDD as a design within it.
    pub(super) fn new(
        circuit: &Circuit,
        prices: Prices,
        params: &Params,
    ) -> Result<(Self, Design), bbdd_core::Error> {
        let network = circuit.network();
        let inputs: Vec<usize> = (0..network.inputs().len()).collect();
        let space = Self { pool: Pool::new(inputs.len()), ..Self::default() };
        let mut builder = Builder { space, offers: Vec::new(), params };
        let shared = diagrams(network, params.node_limit)?;
        let too_large = bbdd_core::Error::NodeLimit { limit: params.node_limit, output: None };
        let outputs =
            builder.add(&shared, &inputs, params.node_limit.saturating_mul(4)).ok_or(too_large)?;
        let mut covers = Vec::from_iter(shared.iter().enumerate().map(|(output, root)| {
            let covers = [given_cover(circuit, output), isop(root, root, &inputs, OUTPUT_CUBES)];
            Vec::from_iter(covers.into_iter().flatten())
        }));
        if params.effort > 0 {
            builder.add_own_orders(&shared, &mut covers)?;
            if let Some(care) = circuit.care() {
                builder.add_completions(&shared, care, &inputs);
            }
            builder.add_neighbours(&shared, &inputs);
        }
        builder.add_output_blocks(&outputs, covers);

        let Builder { mut space, offers, .. } = builder;
        space.add_blocks(offers, prices, params.seed);
        let mut order = Vec::from_iter(0..space.pool.nets.len());
        order.sort_by_key(|&net| space.pool.nets[net].support.len());
        let places = space.reorder(&order);
        let live = vec![true; order.len()];
        if params.effort > 0 {
            space.pool.add_quads(QUADS, &live);
        }
        space.gates = gates::find(&space.pool, prices, &live);
        let design = Design::of_edges(&space, outputs.iter().map(|&net| places[net]).collect());
        Ok((space, design))
    }
}

struct Builder<'a> {
    space: Space,
    offers: Vec<Offer>,
    params: &'a Params,
}

impl Builder<'_> {
    /// Adds diagrams, with the small blocks of their new nets.
    fn add(&mut self, roots: &[Function], variables: &[usize], most: usize) -> Option<Vec<NetId>> {
        let added = self.space.pool.add(roots, variables, most);
        self.space.covers.resize(self.space.pool.nets.len(), None);
        let Added { roots, fresh } = added?;
        for (net, function) in fresh {
            let children = self.space.pool.nets[net].children;
            // The parents of a net with too many cubes count as too large as well.
            let is_small =
                children.map(|child| child <= ROOT || self.space.covers[child].is_some());
            let fits = is_small == [true; 2];
            let cover = fits.then(|| isop(&function, &function, variables, INNER_CUBES)).flatten();
            self.offers.extend(cover.as_ref().and_then(|cover| Offer::inner(net, cover)));
            self.space.covers[net] = cover;
            // Where one edge of the node is a gate, a block can stand for the other.
            for kept in [0, 1] {
                let other = children[1 - kept];
                if children[kept] != ZERO && other > ROOT && is_small[1 - kept] {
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
        self.offers.push(Offer { net, cover, beside: Some(kept), tries: 1 });
        Some(())
    }

    /// Adds the diagram of each output in an order of its own, with the cover from that.
    fn add_own_orders(
        &mut self,
        roots: &[Function],
        covers: &mut [Vec<Cover>],
    ) -> Result<(), bbdd_core::Error> {
        let [first, _, ..] = roots else { return Ok(()) };
        let (compact, mut left) = (first.manager().diagram(roots)?.to_network(), SIFTING_WORK);
        for (&root, covers) in compact.outputs().iter().zip(covers) {
            if self.space.pool.weight >= SPARE_WEIGHT {
                break;
            }
            let (cone, support) = compact.extract(&[root]);
            let Some(rest) = left.checked_sub(cone.gate_count() * support.len()) else { continue };
            left = rest;
            if let Ok(own) = diagrams(&cone, self.params.node_limit) {
                self.add(&own, &support, 2 * SPARE_WEIGHT);
                covers.extend(isop(&own[0], &own[0], &support, OUTPUT_CUBES));
            }
        }
        Ok(())
    }

    /// Offers the covers of each output. The smallest are factored first, and most often.
    fn add_output_blocks(&mut self, outputs: &[NetId], mut covers: Vec<Vec<Cover>>) {
        covers.iter_mut().for_each(Vec::dedup);
        let of_net = |(&net, covers): (_, Vec<Cover>)| covers.into_iter().map(move |it| (net, it));
        let mut covers = Vec::from_iter(outputs.iter().zip(covers).flat_map(of_net));
        covers.retain(|&(net, _)| net > ROOT);
        covers.sort_by_key(|(_, cover)| cover.len());
        let mut factored = 0;
        for (net, cover) in covers {
            let tries =
                if self.params.effort > 0 && 2 * factored < FACTORED_LITERALS { 4 } else { 1 };
            factored += tries * cover.iter().map(|cube| cube.literals().len()).sum::<usize>();
            if factored > FACTORED_LITERALS {
                break;
            }
            self.space.covers[net].get_or_insert_with(|| cover.clone());
            self.offers.push(Offer { net, cover, beside: None, tries });
        }
    }
}

/// The sifted diagrams of `network`, in a manager with room for a little more work.
fn diagrams(network: &Network, node_limit: usize) -> Result<Vec<Function>, bbdd_core::Error> {
    let roots = sifted_bdds(network, node_limit)?;
    if let Some(manager) = roots.first().map(Function::manager) {
        manager.set_node_limit(node_limit.min(2 * manager.stored_nodes() + SPARE_NODES));
    }
    Ok(roots)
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
