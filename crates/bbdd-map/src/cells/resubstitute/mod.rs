//! Annealed resubstitution of single devices, after the search among cells.
//!
//! A cell must be right on all rows of its pins. Devices that are chosen for one node need only be
//! right on the rows that occur, so the carry of a full adder takes two of them if it may read the
//! sum. A move covers the rows of a node greedily with the devices of its window, in
//! either phase, or gives it back its cell. Reference counts price the inverters and the MFFC.
//! Neighbours share their inverters and can only change them together, so a step is a *kick*, as in
//! iterated local search: one move uphill, and then moves of the neighbours.

mod driver;
mod moves;
mod state;
mod window;

use logic_core::anneal::{Schedule, best_of};
use logic_core::{NodeId, Rng};
use logic_opt::mapping::{Netlist, Search};
use techlib::Family;

pub(super) use self::driver::Driver;
use self::driver::cell_needs;
use self::state::State;
use self::window::{fanins, windows};

/// The kicks for each node and in all, at effort 1. Two runs share them, one for each core.
const KICKS_PER_NODE: u64 = 3000;
const MOST_KICKS: u64 = 600_000;
const RUNS: u64 = 2;
/// Temperatures, in devices. A kick climbs by itself, so both are low.
const HOT: f64 = 0.3;
const COLD: f64 = 0.15;

/// The gates of `netlist` that stay in use, each after those that it reads, with their drivers. No
/// level passes more than `most_series` devices.
pub(super) fn resubstitute(
    netlist: &Netlist,
    family: Family,
    most_series: u8,
    search: &Search,
) -> Vec<(NodeId, Driver)> {
    let mut levels = vec![0; netlist.node_count()];
    for (node, _) in netlist.gates() {
        let below = fanins(netlist, node).map(|fanin| levels[fanin.index()]).max();
        levels[node.index()] = below.unwrap_or(0) + 1;
    }
    let (windows, series) = (windows(netlist, &levels, family), allowances(netlist, most_series));
    let start = State::new(netlist, &levels, &series);
    let gates = netlist.gates().len() as u64;
    let kicks = (KICKS_PER_NODE * gates).min(MOST_KICKS) * u64::from(search.effort) / RUNS;
    let (cost, found) = best_of(RUNS as usize, search.seed, |_, rng| {
        let (mut state, first) = (start.clone(), netlist.input_count() + 1);
        let mut step = |tolerance: f64, rng: &mut Rng| {
            let node = NodeId::new(first + rng.below(gates as usize));
            state.kick(node, &windows, tolerance as u32, rng);
        };
        Schedule::new(kicks, HOT, COLD).run(rng, &mut step);
        Schedule::new(kicks / 16, 0.0, 0.0).run(rng, &mut step);
        (state.cost, state)
    });
    if cost < start.cost { found.in_order() } else { start.in_order() }
}

/// For each node, the most devices in series that its driver may have. A node takes half of the
/// slack that is left for it, so that later ones can still use it as a source.
fn allowances(netlist: &Netlist, most: u8) -> Vec<u8> {
    let sources = |gate| cell_needs(gate).filter(|need| need.1 && !need.0.is_complemented());
    let mut required = vec![most; netlist.node_count()];
    for (node, gate) in netlist.gates().rev() {
        let left = required[node.index()].saturating_sub(gate.series);
        for (source, _) in sources(gate) {
            required[source.node().index()] = required[source.node().index()].min(left);
        }
    }
    let mut allowed = vec![0u8; netlist.node_count()];
    for (node, gate) in netlist.gates() {
        let before = sources(gate).map(|(source, _)| allowed[source.node().index()]).max();
        let least = before.unwrap_or(0).max(1).saturating_add(gate.series);
        allowed[node.index()] = least.midpoint(required[node.index()]).min(required[node.index()]);
    }
    allowed
}
