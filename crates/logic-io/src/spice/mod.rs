//! SPICE: a design as a subcircuit with its device models, and a test bench for ngspice.

mod bench;
mod models;
mod names;
mod pass;
mod read;
mod sample;
mod stimuli;
mod transistor_bench;
mod transistors;

use logic_core::Circuit;
use techlib::{Devices, Electrical, Measurement, TransistorNetlist};

pub use self::pass::{
    write_pass_spice, write_pass_spice_bench, write_staged_spice, write_staged_spice_bench,
};
pub use self::read::{read_spice, read_spice_with_kinds};
use crate::names::{Names, Rules};
use crate::written::{Page, put};
use crate::{Warning, Written};

/// The netlist as a `.sp` file: its device models, then the design as one flat subcircuit.
///
/// The ports are the inputs and the outputs of `circuit`, then `vdd` and `vss`. Each transistor is
/// one `M` or `X` card, and an output on a net that already has a name is tied to it by a source of
/// 0 V. A kind for which `devices` has no SPICE text is a subcircuit with the equations of
/// [`Devices::fet`].
///
/// # Panics
/// If `netlist` and `circuit` differ in their numbers of ports.
pub fn write_spice(
    netlist: &TransistorNetlist,
    circuit: &Circuit,
    electrical: &Electrical,
    devices: &Devices,
) -> Written {
    let size = format!("{} transistors", netlist.transistors().len());
    let (mut page, names) = start(circuit, &names::RULES, devices, Some(&size));
    let mixed = design(&mut page, netlist, &names, electrical, devices);
    page.finish(names.warning().into_iter().chain(mixed))
}

/// A self-contained `.cir` file that checks the netlist against `circuit` in ngspice.
///
/// An inverter drives each input. The bench applies 48 random transitions, over which it takes the
/// energy, and up to six inputs every vector that is left. A sample is one output at the end of one
/// vector, and is wrong if it misses its rail by a tenth of the supply. `ngspice -b` prints the
/// greatest delay and the mean energy. It then prints a line such as
/// `PASS: 0 of 16 samples are wrong` or `FAIL: 3 of 16 samples are wrong`, and exits with 0 or 1.
/// Without `-b`, `plot in_a out_y` then shows the ports `a` and `y`. ngspice 39 refuses a subcircuit
/// of more than about 1,000 ports.
///
/// # Panics
/// If `netlist` and `circuit` differ in their numbers of ports.
pub fn write_spice_bench(
    netlist: &TransistorNetlist,
    circuit: &Circuit,
    electrical: &Electrical,
    devices: &Devices,
) -> Written {
    transistor_bench::write(netlist, circuit, electrical, devices, None)
}

/// The bench of [`write_spice_bench`], which also starts with the worst pair of `ours`, and prints
/// that delay and energy beside those of ngspice.
///
/// # Panics
/// If `netlist`, `circuit` and the worst pair differ in their numbers of ports.
pub fn write_measured_spice_bench(
    netlist: &TransistorNetlist,
    circuit: &Circuit,
    electrical: &Electrical,
    devices: &Devices,
    ours: &Measurement,
) -> Written {
    transistor_bench::write(netlist, circuit, electrical, devices, Some(ours))
}

/// The title line of a design of this `size`, or without one, of its test bench; and the names.
fn start(circuit: &Circuit, rules: &Rules, devices: &Devices, size: Option<&str>) -> (Page, Names) {
    let (mut page, names) = (Page::default(), names::of(circuit, rules, devices));
    match size {
        Some(size) => put!(page, "* {}: {size}", names.design),
        None => put!(page, "* Test bench for {}. Run it with `ngspice -b`.", names.design),
    }
    (page, names)
}

fn design(
    page: &mut Page,
    netlist: &TransistorNetlist,
    names: &Names,
    electrical: &Electrical,
    devices: &Devices,
) -> Option<Warning> {
    assert_eq!(netlist.input_count(), names.inputs.len(), "one name for each input");
    assert_eq!(netlist.outputs().len(), names.outputs.len(), "one name for each output");
    names.explain(page);
    let used = netlist.kinds();
    models::write(page, &used, electrical, devices);
    transistors::write(page, netlist, names, devices);
    models::mixed(used.iter().map(|kind| kind.name()), devices)
}

/// What breaks a long card.
const CONTINUATION: &str = "\n+";

/// A figure in few digits, free of the noise of binary fractions.
fn number(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
