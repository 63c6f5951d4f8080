//! Networks of small cells: pieces of decision diagrams, and static gates.
//!
//! One diagram for a whole circuit suits few circuits. Here the network is covered by cuts, each
//! built by a cell of a few transistors at its real count, and the result is annealed by the search
//! in [`logic_opt::mapping`]. Cells share the inverter of a signal, and no level passes through
//! more devices in series than the limit allows. Where only the count matters, single devices then
//! take the place of cells.

mod cell;
mod resubstitute;
#[cfg(test)]
mod tests;
mod topologies;

use logic_core::{Circuit, Network, NodeId, Signal};
use logic_opt::Origin;
use logic_opt::mapping::{self, Found, Search, Stock, Tuning};
use techlib::{Devices, Electrical, Model, Net, Transistor, TransistorNetlist};

use self::cell::Cell;
use self::resubstitute::{Driver, resubstitute};
use crate::Params;
use crate::builder::{Builder, Control};

/// Netlists for `circuit`, one for each that [`mapping::synthesise`] finds. Their delays are in no
/// physical unit, so `search` should bound the depth alone.
pub fn map_cells(circuit: &Circuit, params: &Params, search: &Search) -> Vec<CellMapping> {
    let cells = cells(params, false);
    let gates = Vec::from_iter(cells.iter().map(|cell| cell.gate));
    let found = map(circuit, params, search, &Stock::new(gates[1..].to_vec(), gates[0], tuning()));
    if search.effort == 0 || search.trade || search.is_bounded() {
        return as_cells(found, &cells, params);
    }
    let most_series = most_series(params).unwrap_or(u8::MAX);
    let refined = found.into_iter().map(|mut found| {
        let drivers = resubstitute(&found.netlist, params.family, most_series, search);
        found.steps.push(found.netlist.to_network());
        CellMapping::of(found, &drivers, &cells, params)
    });
    refined.collect()
}

/// Like [`map_cells`], for the least area of the `devices`. It finds nothing unless they have areas,
/// or if the cells' areas go by their counts.
pub fn map_cells_by_area(
    circuit: &Circuit,
    params: &Params,
    search: &Search,
    devices: &Devices,
) -> Vec<CellMapping> {
    /// The cost of a device of the inverter, on average.
    const DEVICE: u32 = 100;
    let cells = cells(params, false);
    let area = |cell: &Cell| {
        cell.alone(params.family)
            .devices()
            .map(|it| devices.area_um2(it.kind.name()))
            .sum::<Option<f64>>()
    };
    let priced = |cell: &Cell| {
        let (mut gate, inverters) =
            (cell.gate, area(cell)? / area(&cells[0]).filter(|&it| it > 0.0)?);
        gate.cost = (inverters * f64::from(2 * DEVICE)).round().max(1.0) as u32;
        Some(gate)
    };
    let gates = cells.iter().map(priced).collect::<Option<Vec<_>>>().unwrap_or_default();
    if gates.iter().zip(&cells).all(|(gate, cell)| gate.cost == DEVICE * cell.gate.cost) {
        return Vec::new();
    }
    let tuning = tuning().with_unit(tuning().unit * DEVICE as f32);
    let stock = Stock::new(gates[1..].to_vec(), gates[0], tuning);
    as_cells(map(circuit, params, search, &stock), &cells, params)
}

/// Like [`map_cells`], for a search that sees the load and the activity of each net. At an
/// `energy_share` of 0 a netlist's cost is its devices, and at 1 its switched capacitance.
pub fn map_cells_under_loads(
    circuit: &Circuit,
    params: &Params,
    search: &Search,
    (devices, electrical): (&Devices, &Electrical),
    energy_share: f64,
) -> Vec<CellMapping> {
    let cells = cells(params, true);
    let gates = cells.iter().map(|cell| {
        let (alone, pins) = (cell.alone(params.family), cell.gate.fanins().len());
        (cell.gate, fet_sim::characterise(&alone, (pins, 0), devices, electrical).expect("no loop"))
    });
    let ports = (fet_sim::characterise_driver(devices, electrical), electrical.load_ff);
    // Five pins take in the static XOR, which is a NOR and an AND-OR.
    let stock =
        Stock::under_loads(gates.collect(), ports, energy_share, tuning().with_pair_pins(5));
    as_cells(map(circuit, params, search, &stock), &cells, params)
}

/// An XOR of pass transistors is hardly larger than an AND, and pairs of wide cells are too many.
fn tuning() -> Tuning {
    Tuning::new(2.0).with_xor_cost(2).with_pair_pins(4)
}

/// The paper's limit counts nodes after an inverter, whose own device is in series too.
fn most_series(params: &Params) -> Option<u8> {
    params.max_series.map(|nodes| nodes.clamp(1, 250) as u8 + 1)
}

/// The inverter and the other cells, each at the place of its kind.
fn cells(params: &Params, minds_speed: bool) -> Vec<Cell> {
    let mut cells = topologies::of(params.family, minds_speed);
    cells.retain(|cell| most_series(params).is_none_or(|most| cell.gate.series <= most));
    cells.iter_mut().zip(0..).for_each(|(cell, kind)| cell.gate.kind = kind);
    cells
}

fn map(circuit: &Circuit, params: &Params, search: &Search, stock: &Stock) -> Vec<Found> {
    let mut search = search.clone();
    search.bound.series = most_series(params).map_or(search.bound.series, i32::from);
    mapping::synthesise(circuit, stock, &search)
}

fn as_cells(found: Vec<Found>, cells: &[Cell], params: &Params) -> Vec<CellMapping> {
    let each = |found: Found| {
        let drivers = found.netlist.gates().map(|(node, _)| (node, Driver::CELL));
        let drivers = Vec::from_iter(drivers);
        CellMapping::of(found, &drivers, cells, params)
    };
    found.into_iter().map(each).collect()
}

/// A result of [`map_cells`]. The devices that are in neither kind of cell are in inverters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CellMapping {
    /// The transistors.
    pub netlist: TransistorNetlist,
    /// The devices in complementary static gates.
    pub static_devices: usize,
    /// The devices in cells that pass a signal, or that are a node of a diagram.
    pub pass_devices: usize,
    /// The structure that the search started from.
    pub origin: Origin,
    /// Networks on the way from the circuit to the transistors, for a proof.
    pub steps: Vec<Network>,
}

impl CellMapping {
    /// Builds the gates of `found` with their `drivers`, in that order.
    fn of(found: Found, drivers: &[(NodeId, Driver)], cells: &[Cell], params: &Params) -> Self {
        let Found { netlist: gates, origin, steps, .. } = found;
        let mut builder = Builder::new(params.family, gates.input_count());
        let mut controls = vec![Control::from(Net::GROUND); gates.node_count()];
        for input in 0..gates.input_count() {
            controls[gates.input(input).node().index()] = builder.netlist.input(input).into();
        }
        let (mut static_devices, mut pass_devices) = (0, 0);
        for (node, driver) in drivers {
            let net = match gates.gate(*node).filter(|_| driver.devices().is_empty()) {
                Some(gate) => {
                    let cell = &cells[gate.kind as usize];
                    let sum = if cell.is_static { &mut static_devices } else { &mut pass_devices };
                    *sum += if gate.kind > 0 { cell.gate.cost as usize } else { 0 };
                    let pins = gate.fanins().iter().map(|&fanin| control(&controls, fanin));
                    cell.build(&mut builder, &Vec::from_iter(pins))
                }
                None => {
                    pass_devices += driver.devices().len();
                    build_devices(driver, &controls, &mut builder)
                }
            };
            controls[node.index()] = Control { net, inverted: driver.inverted };
        }
        for &output in gates.outputs() {
            let net = builder.net(control(&controls, output));
            builder.netlist.add_output(net);
        }
        Self { netlist: builder.netlist, static_devices, pass_devices, origin, steps }
    }
}

fn build_devices(driver: &Driver, controls: &[Control], builder: &mut Builder) -> Net {
    let nets = |device: &[Signal; 3]| device.map(|it| builder.net(control(controls, it)));
    let devices = Vec::from_iter(driver.devices().iter().map(nets));
    let drain = builder.netlist.add_net();
    for [first, second, source] in devices {
        if let Some(level) = second.level() {
            builder.mosfet(!level, first, source, drain);
        } else {
            let gates = [first, second];
            builder.netlist.add(Transistor { model: Model::Ambipolar, drain, gates, source });
        }
    }
    drain
}

fn control(controls: &[Control], signal: Signal) -> Control {
    match signal.as_constant() {
        Some(level) => Net::rail(level).into(),
        None if signal.is_complemented() => !controls[signal.node().index()],
        None => controls[signal.node().index()],
    }
}
