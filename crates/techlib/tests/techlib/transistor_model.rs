//! The first-order transistor model against figures worked out on paper.

use std::f64::consts::LN_2;

use logic_core::{Network, Signal};
use techlib::{Electrical, Model, Net, Transistor, TransistorNetlist};

#[test]
fn an_inverter_charges_its_input_and_then_its_load() {
    let mut netlist = TransistorNetlist::new(1);
    let (input, drain) = (netlist.input(0), netlist.add_net());
    for (model, source) in [(Model::Nmos, Net::GROUND), (Model::Pmos, Net::SUPPLY)] {
        netlist.add(Transistor { model, drain, gates: [input; 2], source });
    }
    netlist.add_output(drain);
    let logic = Network::with_inputs(1);
    let values = [Signal::FALSE, Signal::TRUE, logic.input(0), !logic.input(0)].map(Some);

    let mut electrical = Electrical::default();
    electrical.switching = 0.25;
    let estimate = netlist.estimate(&logic, &values, &electrical).unwrap();
    // 10 kΩ into two pins of 0.1 fF, then 20 kΩ into 1 fF and two channel ends of 0.05 fF.
    assert!((estimate.delay_ps - LN_2 * (2.0 + 22.0)).abs() < 1e-9);
    let expected_uw = 0.5 * 1.3e-15 * 0.81 * 100e6 * 0.25 * 1e6;
    assert!((estimate.power_uw.unwrap() / expected_uw - 1.0).abs() < 0.1);
    assert_eq!(netlist.depth(&values), Some(1));
}
