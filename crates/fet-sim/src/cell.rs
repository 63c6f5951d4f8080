//! The linear model of a cell, from the [static timing](crate::timing) of its devices.

use logic_core::Network;
use techlib::{Devices, Drive, Electrical, TransistorNetlist};

use crate::bench::{Bench, end_ff};
use crate::timing::{MILLER, arrival_ps, kilohms, reaches};

/// How often a net inside a cell swings, for each swing of its output.
const INNER_SHARE: f64 = 0.6;
/// A pin that switches this much later than the others decides the delay alone.
const LATE_PS: f64 = 1e6;

/// The model of one `output` of `cell`, unless its devices form a loop. Its first inputs are its
/// `pins`, and any others are the complements of those, in order.
pub fn characterise(
    cell: &TransistorNetlist,
    (pins, output): (usize, usize),
    devices: &Devices,
    electrical: &Electrical,
) -> Option<Drive> {
    let no_logic = Network::new();
    let bench = Bench::new(cell, (&no_logic, &[]), devices, electrical);
    let (order, output) = (cell.in_signal_order()?, cell.outputs().get(output)?.index());
    let own = bench.device_capacitances_ff(MILLER);
    let delay_ps = |load_ff: f64, late_pin: Option<usize>| {
        let is_late = |input| late_pin.is_none_or(|pin| input % pins == pin);
        let driver = |input, _| Some((if is_late(input) { LATE_PS } else { 0.0 }, 0.0));
        let mut loads = own.clone();
        loads[output] += load_ff;
        arrival_ps(&reaches(&bench, &order, &loads, driver)[output]) - LATE_PS
    };
    let input_ff =
        |input| if input < cell.input_count() { own[cell.input(input).index()] } else { 0.0 };
    let all_ff: f64 = own[2 + cell.input_count()..].iter().sum();
    let outputs_ff: f64 = cell.outputs().iter().map(|net| own[net.index()]).sum();
    let mut drive = Drive::default();
    drive.pins_ff = (0..pins).map(|pin| [pin, pins + pin].map(input_ff)).collect();
    drive.output_ff = own[output];
    drive.switched_ff =
        own[output] + INNER_SHARE * (all_ff - outputs_ff) / cell.outputs().len() as f64;
    drive.intrinsic_ps = delay_ps(0.0, None);
    let lead_ps =
        |pin| (drive.intrinsic_ps - delay_ps(0.0, Some(pin))).min(drive.intrinsic_ps).max(0.0);
    drive.leads_ps = (0..pins).map(lead_ps).collect();
    drive.kilohms = delay_ps(1.0, None) - drive.intrinsic_ps;
    Some(drive)
}

/// The model of the inverter that drives each input of a bench.
pub fn characterise_driver(devices: &Devices, electrical: &Electrical) -> Drive {
    let mut drive = Drive::default();
    for level in [false, true] {
        let fet = devices.driver(level, electrical);
        drive.output_ff += end_ff(&fet, 1, MILLER);
        drive.kilohms = drive.kilohms.max(kilohms(&fet, level, electrical).unwrap_or(0.0));
    }
    drive
}
