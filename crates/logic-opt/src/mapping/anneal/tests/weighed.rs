//! Smooth timing, loads and buffers, held against sums over all paths and closed forms.

use techlib::Drive;

use super::*;

/// The delay of every path from an input to `signal`.
fn path_delays(part: &Part, signal: Signal) -> Vec<f64> {
    let through = |gate: &Gate, fanins: &[Signal]| {
        let pins = fanins.iter().zip(gate.pin_leads).flat_map(|(&fanin, lead)| {
            let own = f64::from(gate.delay) - f64::from(lead);
            path_delays(part, fanin).into_iter().map(move |delay| delay + own)
        });
        pins.collect()
    };
    match part.netlist.gate(signal.node()) {
        _ if signal.as_constant().is_some() => Vec::new(),
        _ if signal.is_complemented() => through(&part.inverter, &[!signal]),
        Some(gate) => through(gate, gate.fanins()),
        None => vec![0.0],
    }
}

fn with_price(mut part: Part, stock: &Stock, exponent: f64) -> Part {
    part = Part::whole(part.netlist, Path::UNBOUNDED, stock.inverter());
    part.weights = Annealer::new(stock, 0).weights(&part, exponent);
    part
}

#[test]
fn the_smooth_delay_is_the_log_sum_exp_of_all_paths() {
    for seed in 0..20 {
        let part = with_price(random_part(6, 25, seed), &cells(), 1.0);
        let Some(Weights { smoothing, .. }) = part.weights else { continue };
        let paths = part.netlist.outputs.iter().flat_map(|&output| path_delays(&part, output));
        let total: f64 = paths.map(|delay| (delay / smoothing).exp()).sum();
        assert!((part.weighed().unwrap().delay - smoothing * (1.0 + total).ln()).abs() < 1e-6);
    }
}

#[test]
fn no_move_without_tolerance_raises_the_weighed_cost() {
    let (cells, mut moves) = (cells(), 0);
    for seed in 0..10 {
        let (part, mut isops) =
            (with_price(random_part(6, 60, seed), &cells, 2.0), Isops::default());
        let mut state = State::new(&part, &Table::<1>::exhaustive(6), &mut isops);
        let (mut matches, rng) = (MatchCache::new(&cells), &mut Rng::new(seed));
        for _ in (0..200).filter(|_| !part.netlist.gates.is_empty()) {
            let before = state.score();
            moves += usize::from(Mover::new(&mut matches, 3.0).step(&mut state, 0.0, rng));
            assert!(state.score() <= before, "seed {seed}");
        }
    }
    assert!(moves > 50, "{moves}");
}

/// An inverter, NAND2 and NOR2 of 0.1 fF a pin and 10 kΩ, on sources of 5 kΩ and loads of 1 fF.
fn loaded_cells() -> Stock {
    let drive = |pins, kilohms| {
        let mut drive = Drive::default();
        (drive.pins_ff, drive.kilohms) = (vec![[0.1, 0.0]; pins], kilohms);
        drive
    };
    let gates = [Gate::new(0, 1, 1, 2), Gate::new(1, 2, 7, 4), Gate::new(2, 2, 1, 4)];
    let gates = gates.map(|gate| (gate, drive(gate.fanins().len(), 10.0)));
    Stock::under_loads(gates.to_vec(), (drive(0, 5.0), 1.0), 1.0, Tuning::new(2.0))
}

#[test]
fn delay_follows_the_load_and_energy_the_activity() {
    let (cells, mut netlist) = (loaded_cells(), Netlist::new(2));
    let nand = netlist.add(Gate::new(1, 2, 7, 4));
    netlist.add_output(!nand);
    let mut part = Part::whole(netlist, Path::UNBOUNDED, cells.inverter());
    part.weights = Some(Weights::of(&part.netlist, cells.loads(), 0.5));
    let found = part.weighed().unwrap();
    assert!((found.delay / 10.0 - (5.0 * 0.1 + 10.0 * 0.1 + 10.0 * 1.0)).abs() < 0.05);
    // An input switches in half of the cycles, and a NAND in 3/8. The vectors are a sample.
    let switched_ff = found.cost / cells.loads().unwrap().cost_per_ff;
    assert!((switched_ff - (2.0 * 0.5 * 0.1 + 0.375 * 1.1)).abs() < 0.05, "{switched_ff}");
}

#[test]
fn a_buffer_takes_the_idle_loads_off_a_critical_net() {
    let (cells, nand, mut netlist) = (loaded_cells(), Gate::new(1, 2, 7, 4), Netlist::new(10));
    let shared = netlist.add(nand);
    let inputs = Vec::from_iter((2..10).map(|input| netlist.input(input)));
    let chain = inputs.iter().fold(shared, |last, &input| netlist.add(on(nand, &[last, input])));
    netlist.outputs = [vec![chain], vec![shared; 2]].concat();
    let mut part = with_price(Part::whole(netlist, Path::UNBOUNDED, cells.inverter()), &cells, 4.0);
    let (before, tables) = (part.weighed().unwrap(), part.netlist.to_network().truth_tables());
    part.insert_buffers();
    assert!(part.netlist.gates.iter().any(|gate| gate.fanins().len() == 1));
    assert!(part.weighed().unwrap().delay < 0.85 * before.delay);
    assert_eq!(part.netlist.to_network().truth_tables(), tables);
}

#[test]
fn slices_and_windows_lower_the_weighed_cost_under_loads() {
    let (cells, circuit) = (loaded_cells(), generate::multiplier(5));
    let netlist = cover(circuit.network(), &cells, &CoverParams::default());
    assert!(netlist.gates.len() >= 2 * WINDOW_GATES);
    let mut part = with_price(Part::whole(netlist, Path::UNBOUNDED, cells.inverter()), &cells, 1.0);
    let before = part.score();
    Annealer::new(&cells, 0).round(&mut part, 2_000_000, &mut Rng::new(0));
    assert!(part.score() < before);
    assert_eq!(part.netlist.to_network().truth_tables(), circuit.network().truth_tables());
}
