//! Holds a cell's transistors to its function, by switch-level simulation of every vector.

use logic_core::exhaustive_word;

use super::parse::Names;
use crate::{Cell, Device, Net, TransistorNetlist};

/// For each level and net, the vectors under which the net has that level at full swing.
type Levels = [Vec<u64>; 2];

/// Says what is wrong, and under which vector.
pub(super) fn prove(cell: &Cell, netlist: &TransistorNetlist, names: &Names) -> Result<(), String> {
    let (pins, function) = (cell.pins(), cell.circuit());
    let outputs = netlist.outputs();
    for block in 0..1 << pins.len().saturating_sub(6) {
        let words: Vec<u64> = (0..pins.len()).map(|pin| exhaustive_word(pin, block)).collect();
        let forbid = |vectors: u64, net: Net, fault: &str| {
            if vectors == 0 {
                return Ok(());
            }
            let name = names.iter().rfind(|entry| *entry.1 == net).map(|entry| entry.0);
            let name = name.map_or("an inner net".to_owned(), |name| format!("`{name}`"));
            let values = pins.iter().zip(&words).map(|(pin, word)| {
                format!(" {}={}", pin.name, word >> vectors.trailing_zeros() & 1)
            });
            let at = if pins.is_empty() { "" } else { " at" };
            Err(format!("{name} {fault}{at}{}", values.collect::<String>()))
        };
        let levels = settle(netlist, &words);
        let ([low, high], touched) = (&levels, touched_by_high(netlist, &levels));
        for &net in names.values().rev() {
            forbid(touched[net.index()] & low[net.index()], net, "is on a short")?;
        }
        for net in netlist.devices().flat_map(|device| device.gates).chain(outputs).copied() {
            let driven = low[net.index()] | high[net.index()];
            forbid(!driven, net, "floats or has a degraded level")?;
        }
        for (&output, expected) in outputs.iter().zip(function.network().simulate(&words)) {
            forbid(high[output.index()] ^ expected, output, "differs from the function")?;
        }
    }
    Ok(())
}

fn settle(netlist: &TransistorNetlist, inputs: &[u64]) -> Levels {
    let mut levels = [0, u64::MAX].map(|level| {
        let sources = [0, u64::MAX].iter().chain(inputs).map(|word| !(word ^ level));
        sources.chain(std::iter::repeat(0)).take(netlist.nets().len()).collect::<Vec<_>>()
    });
    until_stable(netlist, |device| {
        let on = [false, true].map(|level| passes(device, level, &levels));
        spread(device, on[0], &mut levels[0]) | spread(device, on[1], &mut levels[1])
    });
    levels
}

/// The vectors under which a 1 reaches each net, at full swing or not.
fn touched_by_high(netlist: &TransistorNetlist, levels: &Levels) -> Vec<u64> {
    let mut touched = levels[1].clone();
    until_stable(netlist, |device| {
        spread(device, passes(device, false, levels) | passes(device, true, levels), &mut touched)
    });
    touched
}

fn until_stable(netlist: &TransistorNetlist, mut step: impl FnMut(&Device) -> bool) {
    while netlist.devices().filter(|device| step(device)).count() > 0 {}
}

fn passes(device: &Device, level: bool, levels: &Levels) -> u64 {
    device.passes(level, |gate, level| levels[usize::from(level)][gate.index()])
}

/// Carries a level across the channel under the vectors `on`, and says whether a net gained it.
fn spread(device: &Device, on: u64, nets: &mut [u64]) -> bool {
    let ends = [device.drain.index(), device.source.index()];
    let gained = (nets[ends[0]] ^ nets[ends[1]]) & on;
    ends.into_iter().for_each(|end| nets[end] |= gained);
    gained != 0
}
