//! Covers, moves, windows and timing, held against truth tables and figures worked out directly.

mod weighed;

use logic_core::{Signal, generate};
use proptest::prelude::{ProptestConfig, prop_assert, prop_assert_eq, proptest};

use super::isops::Isops;
use super::moves::Mover;
use super::state::State;
use super::*;
use crate::mapping::matches::MatchCache;
use crate::mapping::{CoverParams, Gate, Netlist, Stock, cover};
use crate::signature::Table;

const AND: u64 = 0b1000;
const XOR: u64 = 0b0110;

fn timed(table: u64, pins: usize, cost: u32, delay: u32) -> Gate {
    let mut gate = Gate::new(table as u32, pins, table, cost);
    gate.delay = delay;
    gate
}

fn on(gate: Gate, fanins: &[Signal]) -> Gate {
    gate.rewired(|pin| fanins[pin.node().index() - 1])
}

/// NAND2 with a fast second pin, NOR2, AOI21 and XOR2.
fn cells() -> Stock {
    let mut nand = timed(0b0111, 2, 4, 100);
    nand.pin_leads[1] = 30;
    let gates = vec![nand, timed(1, 2, 4, 140), timed(7, 3, 6, 180), timed(XOR, 2, 10, 220)];
    let gates = gates.into_iter().zip(0..).map(|(mut gate, kind)| {
        gate.kind = kind;
        gate
    });
    Stock::new(gates.collect(), timed(1, 1, 2, 60), Tuning::new(3.0))
}

/// A cover of a random circuit, which must meet its own longest paths.
fn random_part(inputs: usize, gates: usize, seed: u64) -> Part {
    let (circuit, cells) = (generate::random(inputs, gates, 6, seed), cells());
    let netlist = cover(circuit.network(), &cells, &CoverParams::default());
    assert_eq!(netlist.to_network().truth_tables(), circuit.network().truth_tables());
    let bound = Path::UNBOUNDED.with_delay(netlist.longest(&cells.inverter()).delay);
    Part::whole(netlist, bound, cells.inverter())
}

/// The carry `a·b + c·(a ⊕ b)` of `docs/mapping.md`.
#[test]
fn the_worked_example() {
    let (and, xor, inverter) = (timed(AND, 2, 1, 0), timed(XOR, 2, 3, 0), timed(1, 1, 0, 0));
    let mut netlist = Netlist::new(3);
    let [a, b, c] = [0, 1, 2].map(|input| netlist.input(input));
    let p = netlist.add(on(xor, &[a, b]));
    let (g, t) = (netlist.add(on(and, &[a, b])), netlist.add(on(and, &[c, p])));
    let nor = netlist.add(on(and, &[!g, !t]));
    netlist.add_output(!nor);
    let (part, mut isops) = (Part::whole(netlist, Path::UNBOUNDED, inverter), Isops::default());
    let inputs = Table::<1>::exhaustive(3);
    let library = Stock::new(vec![and, xor], inverter, Tuning::new(1.0));
    let mut matches = MatchCache::new(&library);

    let mut state = State::new(&part, &inputs, &mut isops);
    assert_eq!(state.cost, 6);
    assert!(state.observe(0) == inputs[2] & !(inputs[0] & inputs[1]));

    let mut after_one_move = |seed| {
        let mut state = State::new(&part, &inputs, &mut isops);
        Mover::new(&mut matches, 1.0).step(&mut state, 0.0, &mut Rng::new(seed));
        let netlist = state.to_netlist();
        assert_eq!(netlist.to_network().truth_tables(), part.netlist.to_network().truth_tables());
        assert_eq!(netlist.cost(&inverter), u64::from(state.cost));
        netlist
    };
    let has_or = |netlist: &Netlist| {
        let is_nor = |gate: &Gate| gate.fanins() == [!a, !b] || gate.fanins() == [!b, !a];
        netlist.cost(&inverter) == 4 && netlist.gates.iter().any(is_nor)
    };
    assert!((0..100).map(&mut after_one_move).any(|netlist| has_or(&netlist)));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    /// Above ten inputs, this takes in sampled simulation and its proofs.
    #[test]
    fn annealing_keeps_the_function_and_the_bound(inputs in 2..14usize, gates in 5..60usize, seed in 0..999u64) {
        let (before, cells) = (random_part(inputs, gates, seed), cells());
        let mut after = before.clone();
        if !before.netlist.gates.is_empty() {
            Worker::new(&cells).run(&mut after, Schedule::new(100_000, 4.0, 1.0), &mut Rng::new(seed));
        }
        prop_assert_eq!(after.netlist.to_network().truth_tables(), before.netlist.to_network().truth_tables());
        prop_assert!(after.score().0 == 0 && after.score() <= before.score());
    }

    #[test]
    fn a_window_keeps_its_limits_and_splices_back(leaves in 3..8usize, gates in 20..150usize, seed in 0..999u64) {
        let (mut part, rng) = (random_part(9, gates, seed), &mut Rng::new(seed));
        proptest::prop_assume!(!part.netlist.gates.is_empty());
        let (tables, score) = (part.netlist.to_network().truth_tables(), part.score());
        let (inside, _) = window::grow(&part.netlist, leaves, 12, rng);
        let (window, boundary) = part.extract(&inside, &part.uses(), &part.arrivals(), &part.required(|_| true));
        prop_assert!(window.netlist.input_count <= leaves && (1..=12).contains(&inside.len()));
        prop_assert_eq!(window.score().0, 0);
        part.splice(&[(window.netlist, boundary)], rng);
        prop_assert_eq!(part.netlist.to_network().truth_tables(), tables);
        prop_assert_eq!(part.score(), score);
    }
}

#[test]
fn annealed_slices_and_windows_lower_the_cost_within_the_bound() {
    let (cells, circuit) = (cells(), generate::multiplier(6));
    let netlist = cover(circuit.network(), &cells, &CoverParams::default().with_cuts(1));
    assert!(netlist.gates.len() >= 2 * WINDOW_GATES);
    let bound = Path::UNBOUNDED.with_delay(netlist.longest(&cells.inverter()).delay);
    let mut part = Part::whole(netlist, bound, cells.inverter());
    let before = part.score();
    Annealer::new(&cells, 0).round(&mut part, 2_000_000, &mut Rng::new(0));
    assert!(part.score() < before);
    assert_eq!(part.netlist.to_network().truth_tables(), circuit.network().truth_tables());
}

#[test]
fn each_pin_has_its_own_arrival_and_required_time() {
    let (mut gate, inverter) = (timed(AND, 2, 1, 100), timed(1, 1, 1, 50));
    gate.pin_leads[1] = 30;
    let mut netlist = Netlist::new(2);
    let (a, b) = (netlist.input(0), netlist.input(1));
    let output = netlist.add(on(gate, &[a, !b]));
    netlist.add_output(output);
    assert_eq!(netlist.longest(&inverter).delay, 50 + 70);
    let part = Part::whole(netlist, Path::UNBOUNDED.with_delay(110), inverter);
    let required = part.required(|_| true);
    assert_eq!([a, !b].map(|signal| required[signal.index()].delay), [10, 40]);
    assert_eq!(part.score().0, 10);
}

#[test]
fn the_two_outputs_of_a_cell_share_its_cost() {
    let (driver, inverter) = (timed(AND, 2, 1, 100), timed(1, 1, 1, 50));
    let mut netlist = Netlist::new(3);
    let fanins = [netlist.add(driver), netlist.input(2)];
    let half_adder = [timed(XOR, 2, 12, 200), timed(AND, 2, 12, 90)];
    let instance = netlist.add(on(half_adder[0].instance(), &fanins));
    for gate in half_adder {
        let output = netlist.add(on(gate.output(), &[fanins[0], fanins[1], instance]));
        netlist.add_output(output);
    }
    let netlist = netlist.cleaned();
    assert_eq!(netlist.cost(&inverter), 1 + 12);
    assert_eq!(netlist.longest(&inverter).delay, 100 + 200);
    let tables = netlist.to_network().truth_tables();
    assert_eq!([tables[0].blocks(), tables[1].blocks()], [[0b0111_1000], [0b1000_0000]]);
}
