use logic_core::generate;
use logic_opt::mapping::Search;
use techlib::{Family, Model, TransistorNetlist};

use crate::{Params, map_cells};

/// The most devices between a net and a rail or an input, along any path.
fn longest_series(netlist: &TransistorNetlist) -> usize {
    let mut series = vec![0; netlist.nets().len()];
    for device in netlist.transistors() {
        series[device.drain.index()] =
            series[device.drain.index()].max(series[device.source.index()] + 1);
    }
    series.into_iter().max().unwrap_or(0)
}

#[test]
fn circuits_keep_their_function_at_full_swing_within_the_series_limit() {
    let random = (0..12).map(|seed| generate::random(seed as usize, 60, 5, seed));
    let small = [generate::adder(2), generate::parity(7)];
    for (index, circuit) in small.into_iter().chain([generate::adder(6)]).chain(random).enumerate()
    {
        for family in [Family::Ambipolar, Family::Cmos] {
            let (most, search) =
                (1 + index % 4, Search::default().with_effort(u32::from(index < 2)));
            let found =
                map_cells(&circuit, &Params { family, max_series: Some(most) }, &search).remove(0);
            let extracted =
                logic_proof::extract_transistors(&found.netlist, &Default::default()).unwrap();
            assert!(extracted.proved);
            assert_eq!(extracted.network.truth_tables(), circuit.network().truth_tables());
            assert!(longest_series(&found.netlist) <= most + 1);
            let is_ambipolar = family == Family::Ambipolar;
            assert!(
                found
                    .netlist
                    .transistors()
                    .iter()
                    .all(|device| (device.model == Model::Ambipolar) == is_ambipolar)
            );
        }
    }
}

#[test]
fn single_devices_take_a_full_adder_below_the_eleven_of_its_cells() {
    let (circuit, params) = (generate::adder(5), Params::default());
    let found = map_cells(&circuit, &params, &Search::default()).remove(0);
    let extracted = logic_proof::extract_transistors(&found.netlist, &Default::default()).unwrap();
    assert_eq!(extracted.network.truth_tables(), circuit.network().truth_tables());
    assert!(found.netlist.transistors().len() < 9 + 4 * 11);
}
