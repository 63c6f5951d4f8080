//! What drives a node, and the literals that it reads.

use logic_core::{NodeId, Signal};
use logic_opt::mapping::{Gate, Netlist};

/// A node that needs more devices is better off with a cell.
const MOST_DEVICES: usize = 6;

/// What drives a node: its cell, or else devices.
#[derive(Clone, Copy)]
pub(in crate::cells) struct Driver {
    /// Whether the devices give the node's complement.
    pub(in crate::cells) inverted: bool,
    pub(super) count: usize,
    pub(super) devices: [[Signal; 3]; MOST_DEVICES],
}

impl Driver {
    pub(in crate::cells) const CELL: Self =
        Self { inverted: false, count: 0, devices: [[Signal::FALSE; 3]; MOST_DEVICES] };

    /// The two gates and the source of each device. There are none for the cell.
    pub(in crate::cells) fn devices(&self) -> &[[Signal; 3]] {
        &self.devices[..self.count]
    }
}

/// The literals that a cell reads, and whether each is a source of its devices.
pub(super) fn cell_needs(gate: &Gate) -> impl Iterator<Item = (Signal, bool)> {
    gate.fanins().iter().enumerate().flat_map(move |(pin, &fanin)| {
        let is_source = move |phase: usize| gate.channels >> (2 * pin + phase) & 1 == 1;
        let dual = (gate.dual >> pin & 1 == 1).then(|| (!fanin, is_source(1)));
        [(fanin, is_source(0))].into_iter().chain(dual)
    })
}

/// Calls `visit` with each literal that `driver` reads for `node`, and the devices that it puts in
/// series after that.
pub(super) fn for_each_need(
    netlist: &Netlist,
    node: NodeId,
    driver: &Driver,
    mut visit: impl FnMut(Signal, u8),
) {
    match netlist.gate(node).filter(|_| driver.count == 0) {
        Some(gate) => cell_needs(gate)
            .for_each(|(it, is_source)| visit(it, gate.series * u8::from(is_source))),
        None => driver
            .devices()
            .iter()
            .flat_map(|it| it.iter().zip([0, 0, 1]))
            .for_each(|(&it, series)| visit(it, series)),
    }
}
