//! A bench as the simulator sees it: nodes, capacitors and channel-connected components.
//!
//! Nodes are the nets, and then the gate of each input's driver, unless the inputs are ideal sources.
//! Resistances are in units of `on_ohm` and capacitances in those of a typical node, so single
//! precision suits any device.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use petgraph::graphmap::DiGraphMap;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use techlib::{Electrical, Fet, Kind, Model, Net};

use crate::bench::{Bench, Error};
use crate::channel::{Conductance, LANES, Lanes};
use crate::elimination::Elimination;

/// The edges that elimination may update in a step, for each device. Ours need fewer than five.
const MESH_BUDGET: usize = 100;
/// The capacitance that every node has at the least, so that none follows its neighbours at once.
const LEAST_CAPACITANCE: f64 = 1e-3;

pub(crate) struct Circuit {
    /// The first nodes, whose voltages are given: the rails, and the inputs if they are ideal.
    pub(crate) sources: usize,
    /// Whether it is simulated for the tables of a cell, which need more care than a bench.
    pub(crate) is_for_tables: bool,
    pub(crate) supply: f32,
    /// The units of capacitance and of time.
    pub(crate) unit_ff: f64,
    pub(crate) unit_ps: f64,
    /// The current of the weakest device that is on.
    pub(crate) weakest_current: f32,
    /// By node: all that it must charge, and the part of that which leads to each other node.
    pub(crate) capacitances: Vec<f32>,
    pub(crate) couplings: Vec<Vec<(usize, f32)>>,
    /// In the order of the signals, as far as they have one.
    pub(crate) components: Vec<Component>,
    /// By input: the node that ramps, and the components that it wakes.
    pub(crate) drivers: Vec<(usize, Range<usize>)>,
}

/// Nodes that channels join. The sources join nothing.
pub(crate) struct Component {
    pub(crate) nodes: Vec<usize>,
    pub(crate) branches: Vec<Branch>,
    pub(crate) elimination: Elimination,
    /// The components that drive its gates, and those whose gates it drives.
    pub(crate) neighbours: Vec<usize>,
}

/// One type of channel of one device.
pub(crate) struct Branch {
    pub(crate) conductance: Conductance,
    pub(crate) is_p_type: bool,
    /// When it is on: a sum of products of nodes, each with the level that it needs.
    pub(crate) condition: Vec<Vec<(usize, bool)>>,
    /// If one is a source, it is the first.
    pub(crate) ends: [usize; 2],
    /// Its edge in the component's elimination, unless it leads to a source.
    pub(crate) edge: Option<usize>,
}

pub(crate) const RAILS: usize = 2;

/// The units of capacitance and of time: about an unloaded inverter's node, and its time constant.
pub(crate) fn units(electrical: &Electrical) -> (f64, f64) {
    let typical_ff = 2.0 * (electrical.pin_ff + electrical.channel_ff);
    let unit_ff = typical_ff.max(LEAST_CAPACITANCE * electrical.load_ff);
    (unit_ff, 1e-3 * electrical.on_ohm * unit_ff)
}

impl Circuit {
    /// The netlist among the drivers and the loads of its bench.
    pub(crate) fn new(bench: &Bench) -> Result<Self, Error> {
        Self::build(bench, false, bench.electrical.load_ff)
    }

    /// The netlist with a voltage source on each input, and another load.
    pub(crate) fn with_ideal_inputs(bench: &Bench, load_ff: f64) -> Result<Self, Error> {
        Self::build(bench, true, load_ff)
    }

    /// The supply in the lanes whose bit of `word` is set, and else the ground.
    pub(crate) fn volts(&self, word: u64) -> Lanes {
        Lanes::from(std::array::from_fn::<_, LANES, _>(|lane| (word >> lane & 1) as f32))
            * self.supply
    }

    /// The voltage of each net under the first vectors of `inputs`, as far as its logic tells.
    pub(crate) fn guess(&self, bench: &Bench, inputs: &[u64]) -> Vec<Lanes> {
        let (nodes, floating) =
            (bench.logic.simulate_nodes(inputs), Lanes::splat(self.supply / 2.0));
        let values = bench.values.iter();
        values.map(|value| value.map_or(floating, |it| self.volts(it.word(&nodes)))).collect()
    }

    fn build(bench: &Bench, is_ideal: bool, load_ff: f64) -> Result<Self, Error> {
        let Bench { netlist, devices, electrical, .. } = *bench;
        let ((unit_ff, unit_ps), inputs) = (units(electrical), netlist.input_count());
        let (sources, driven) = if is_ideal { (RAILS + inputs, 0) } else { (RAILS, inputs) };
        let first_driver = netlist.nets().len();
        let mut parts = Parts::new(first_driver + driven, electrical.on_ohm);
        let fets = bench.by_kind(|&fet| fet);
        for device in netlist.devices() {
            let gates = Vec::from_iter(device.gates.iter().map(|gate| gate.index()));
            parts.add(
                device.kind,
                &fets[device.kind.name()],
                &gates,
                [device.source, device.drain],
            );
        }
        let pulls = [(false, Model::Nmos), (true, Model::Pmos)].map(|(level, model)| {
            (Kind::of(model), devices.driver(level, electrical), Net::rail(level))
        });
        for input in 0..driven {
            for (kind, fet, rail) in &pulls {
                parts.add(kind, fet, &[first_driver + input], [*rail, netlist.input(input)]);
            }
        }
        netlist.outputs().iter().for_each(|net| parts.capacitances[net.index()] += load_ff);

        let channels =
            fets.values().chain(pulls.iter().map(|pull| &pull.1)).flat_map(|fet| fet.channels);
        let most_ohm =
            channels.flatten().map(|it| it.on_ohm(electrical.supply_v)).fold(0.0, f64::max);
        let (components, homes) = components(parts.branches, sources..first_driver)?;
        let driver = |at| match netlist.input(at).index() {
            input if is_ideal => (input, 0..components.len()),
            input => (first_driver + at, homes[input]..homes[input] + 1),
        };
        let in_units = |femtofarads: f64| (femtofarads / unit_ff) as f32;
        let coupled =
            |to: BTreeMap<usize, f64>| to.into_iter().map(|(to, ff)| (to, in_units(ff))).collect();
        Ok(Self {
            sources,
            is_for_tables: is_ideal,
            supply: electrical.supply_v as f32,
            unit_ff,
            unit_ps,
            weakest_current: (electrical.supply_v * electrical.on_ohm / most_ohm) as f32,
            capacitances: parts
                .capacitances
                .iter()
                .map(|&ff| in_units(ff).max(LEAST_CAPACITANCE as f32))
                .collect(),
            couplings: parts.couplings.into_iter().map(coupled).collect(),
            drivers: (0..inputs).map(driver).collect(),
            components,
        })
    }
}

/// The branches and capacitors of the devices so far, in femtofarads.
struct Parts {
    on_ohm: f64,
    branches: Vec<Branch>,
    capacitances: Vec<f64>,
    couplings: Vec<BTreeMap<usize, f64>>,
}

impl Parts {
    fn new(nodes: usize, on_ohm: f64) -> Self {
        let (capacitances, couplings) = (vec![0.0; nodes], vec![BTreeMap::new(); nodes]);
        Self { on_ohm, branches: Vec::new(), capacitances, couplings }
    }

    fn add(&mut self, kind: &Kind, fet: &Fet, gates: &[usize], ends: [Net; 2]) {
        let ends = [ends[0].min(ends[1]).index(), ends[0].max(ends[1]).index()];
        ends.iter().for_each(|&end| self.capacitances[end] += fet.junction_ff);
        for &gate in gates {
            self.capacitances[gate] += fet.gate_ff;
            let others = ends.into_iter().filter(|&end| end != gate);
            for (from, to) in others.flat_map(|end| [(gate, end), (end, gate)]) {
                self.capacitances[from] += fet.overlap_ff;
                if to >= RAILS {
                    *self.couplings[from].entry(to).or_default() += fet.overlap_ff;
                }
            }
        }
        for (is_p_type, channel) in [false, true].into_iter().zip(&fet.channels) {
            let Some(channel) = channel.filter(|_| ends[0] != ends[1]) else {
                continue;
            };
            let products = kind.condition(is_p_type).iter();
            let placed = products.map(|product| {
                product.iter().map(|it| (gates[it.variable()], it.value())).collect()
            });
            let conductance = Conductance::new(&channel, self.on_ohm);
            self.branches.push(Branch {
                conductance,
                is_p_type,
                condition: placed.collect(),
                ends,
                edge: None,
            });
        }
    }
}

/// The components of the nodes that are `free`, and the one that each of those is in.
fn components(
    mut branches: Vec<Branch>,
    free: Range<usize>,
) -> Result<(Vec<Component>, Vec<usize>), Error> {
    let (sources, nets) = (free.start, free.end);
    branches.retain(|branch| branch.ends[1] >= sources);
    let mut joined = UnionFind::new(nets);
    for branch in branches.iter().filter(|branch| branch.ends[0] >= sources) {
        joined.union(branch.ends[0], branch.ends[1]);
    }
    let roots = joined.into_labeling();
    let mut flow = DiGraphMap::<usize, ()>::new();
    roots[sources..].iter().for_each(|&root| _ = flow.add_node(root));
    for branch in &branches {
        let gates = branch.condition.iter().flatten().filter(|gate| free.contains(&gate.0));
        flow.extend(gates.map(|&(gate, _)| (roots[gate], roots[branch.ends[1]])));
    }
    let order = Vec::from_iter(petgraph::algo::kosaraju_scc(&flow).into_iter().rev().flatten());
    let places = FxHashMap::from_iter(order.iter().copied().zip(0..));
    let homes = Vec::from_iter(roots.iter().map(|root| places.get(root).copied().unwrap_or(0)));

    let mut budget = MESH_BUDGET * branches.len();
    let mut members = Vec::from_iter(order.iter().map(|_| (Vec::new(), Vec::new())));
    free.for_each(|node| members[homes[node]].0.push(node));
    branches.into_iter().for_each(|branch| members[homes[branch.ends[1]]].1.push(branch));
    let component = |(root, (nodes, mut branches)): (usize, (Vec<usize>, Vec<Branch>))| {
        let inner = branches.iter().map(|branch| branch.ends).filter(|ends| ends[0] >= sources);
        let edges = Vec::from_iter(BTreeSet::from_iter(inner));
        branches.iter_mut().for_each(|branch| branch.edge = edges.binary_search(&branch.ends).ok());
        let elimination = Elimination::new(&nodes, &edges, &mut budget).ok_or(Error::TooDense)?;
        let around = flow.neighbors(root).chain(flow.neighbors_directed(root, petgraph::Incoming));
        Ok(Component {
            nodes,
            branches,
            elimination,
            neighbours: around.map(|root| places[&root]).collect(),
        })
    };
    Ok((order.iter().copied().zip(members).map(component).collect::<Result<_, _>>()?, homes))
}
