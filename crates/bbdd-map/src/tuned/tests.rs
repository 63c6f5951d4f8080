use logic_core::generate;
use techlib::Net;

use super::*;

/// The most branches in series behind `net`, read from the devices alone.
fn series(netlist: &TransistorNetlist, net: Net) -> usize {
    let drivers: Vec<_> =
        netlist.transistors().iter().filter(|device| device.drain == net).collect();
    match drivers[..] {
        [up, down]
            if up.gates[0] == down.gates[0]
                && (up.source, down.source) == (Net::SUPPLY, Net::GROUND) =>
        {
            0
        }
        _ => {
            let mut sources: Vec<_> = drivers.iter().map(|device| device.source).collect();
            sources.dedup();
            sources.into_iter().map(|source| 1 + series(netlist, source)).max().unwrap_or(0)
        }
    }
}

/// The cost of the tuned netlist, once it has been proved from its devices.
fn checked_cost(network: &Network, params: &TuneParams) -> usize {
    let tuned = tune(network, params).expect("a small diagram");
    let extraction = logic_proof::extract_transistors(&tuned.netlist, &Default::default())
        .expect("full swing and no short");
    assert_eq!(extraction.network.truth_tables(), network.truth_tables());
    assert_eq!(tuned.diagram.to_network().truth_tables(), network.truth_tables());
    for device in tuned.netlist.transistors() {
        assert!(params.max_series.is_none_or(|most| series(&tuned.netlist, device.drain) <= most));
    }
    tuned.cost()
}

#[test]
fn random_circuits_are_right_and_keep_the_series_limit() {
    for seed in 0..60 {
        let circuit = generate::random(1 + seed as usize % 7, 40, 3, seed);
        let family = [Family::Ambipolar, Family::Cmos][seed as usize % 2];
        let max_series = Some(seed as usize % 5).filter(|&most| most > 0);
        let params = TuneParams { family, max_series, seed, effort: 0, ..TuneParams::default() };
        let by_rule = checked_cost(circuit.network(), &params);
        if seed < 14 {
            assert!(
                checked_cost(circuit.network(), &TuneParams { effort: 1, ..params }) <= by_rule
            );
        }
    }
}

#[test]
fn an_adder_takes_thirteen_ambipolar_devices_a_bit() {
    assert!(checked_cost(generate::adder(5).network(), &TuneParams::default()) <= 13 * 5 - 2);
}

#[test]
fn a_multiplier_meets_the_node_limit() {
    let params = TuneParams { node_limit: 2000, ..TuneParams::default() };
    let result = tune(generate::multiplier(16).network(), &params);
    assert!(matches!(result, Err(Error::NodeLimit { limit: 2000, .. })));
}
