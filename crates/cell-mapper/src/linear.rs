//! Linear models of cells, from their tables.
//!
//! A slow edge delays the next cell, so a cell's delay here includes a share of the transition time
//! that it gives. Covers and annealing then need no transition times of their own.

use techlib::{Cell, CellTables, DelayCalculator, Drive, Electrical, Library, TimingArc};

use crate::scale::quantile;

/// What a picosecond more of transition time adds to the delay of the next cell. Static gates have
/// 0.15 to 0.35.
pub(crate) const TRANSITION_SHARE: f64 = 0.25;
/// The light and the heavy load through which the line is drawn, in pins of a small cell.
const FANOUTS: [usize; 2] = [1, 4];
/// How much the slower edge counts. Edges alternate along a path, but the worst path has more slow ones.
const SLOW_EDGE_SHARE: f64 = 0.6;
/// The share of the library's pins that are lighter than that of a small cell.
const SMALL_PIN_RANK: f64 = 0.25;
/// The search counts in tenths of a picosecond, and is tuned to inverters of about this many.
const INVERTER_DELAY: f64 = 15.0;

/// By cell and output, the model of each cell of a library with tables.
pub(crate) fn drives(
    library: &Library,
    electrical: &Electrical,
    calculator: &DelayCalculator,
) -> Vec<Vec<Drive>> {
    let tables = || library.cells().iter().filter_map(|cell| cell.tables.as_deref());
    let pins = tables().flat_map(|it| it.pins_ff.as_flattened()).copied().filter(|&it| it > 0.0);
    let pin_ff = quantile(pins, SMALL_PIN_RANK).unwrap_or(electrical.load_ff);
    let mut point =
        Typical { calculator, pin_ff, transition_ps: 0.0, supply_v: electrical.supply_v };
    // The median transition time of the cells, when they have that at their own pins.
    for _ in 0..2 {
        let net = point.net(FANOUTS[1]);
        let after = |arc| point.calculator.cell(arc, point.transition_ps, &net).transition_ps;
        point.transition_ps =
            quantile(tables().flat_map(|it| &it.arcs).map(after), 0.5).unwrap_or(0.0);
    }
    let outputs = |cell: &Cell| (0..cell.output_count()).map(|it| point.drive(cell, it)).collect();
    library.cells().iter().map(outputs).collect()
}

/// The capacitance that a cell with these `outputs` switches, if all its nets switch alike.
pub(crate) fn switched_ff(outputs: &[Drive]) -> f64 {
    let pins = outputs[0].pins_ff.as_flattened().iter().copied();
    pins.chain(outputs.iter().map(|output| output.switched_ff)).sum()
}

/// `drive` in a unit of time in which `inverter` takes [`INVERTER_DELAY`].
pub(crate) fn rescaled(drive: &Drive, inverter: &Drive) -> Drive {
    let load_ff = FANOUTS[1] as f64 * inverter.pins_ff[0][0];
    let factor = INVERTER_DELAY / inverter.delay_ps(0.0, load_ff);
    let mut drive = drive.clone();
    let times = drive.leads_ps.iter_mut().chain([&mut drive.intrinsic_ps, &mut drive.kilohms]);
    times.for_each(|time| *time *= if factor.is_finite() { factor } else { 1.0 });
    drive
}

/// The surroundings in which every cell is taken.
struct Typical<'a> {
    calculator: &'a DelayCalculator<'a>,
    pin_ff: f64,
    transition_ps: f64,
    supply_v: f64,
}

impl Typical<'_> {
    fn net(&self, fanout: usize) -> techlib::NetLoad {
        self.calculator.net(std::iter::repeat_n([self.pin_ff; 2], fanout), 0)
    }

    fn drive(&self, cell: &Cell, output: usize) -> Drive {
        let mut drive = Drive::default();
        let Some(tables) = cell.tables.as_deref() else { return drive };
        let nets = FANOUTS.map(|fanout| self.net(fanout));
        let [light_ff, heavy_ff] = nets.map(|net| net.total_ff(0));
        let [light, heavy] = nets.map(|net| self.delays_ps(tables, output, &net));
        let slowest = |delays: &[f64]| delays.iter().copied().fold(0.0, f64::max);
        let wire_ff = heavy_ff / FANOUTS[1] as f64 - self.pin_ff;
        let pin_ff = |[rise, fall]: &[f64; 2]| [(rise + fall) / 2.0 + wire_ff, 0.0];
        drive.pins_ff = tables.pins_ff.iter().map(pin_ff).collect();
        drive.kilohms = ((slowest(&heavy) - slowest(&light)) / (heavy_ff - light_ff)).max(0.0);
        drive.intrinsic_ps = (slowest(&light) - drive.kilohms * light_ff).max(0.0);
        drive.leads_ps = light.iter().map(|delay| slowest(&light) - delay).collect();
        let powers = tables.internal_power.iter().filter(|it| it.output == Some(output));
        let cycles = Vec::from_iter(powers.map(|power| {
            power.energy_fj.iter().map(|it| it.at(self.transition_ps, light_ff)).sum::<f64>()
        }));
        let cycle_fj = cycles.iter().sum::<f64>() / cycles.len().max(1) as f64;
        drive.switched_ff = cycle_fj.max(0.0) / self.supply_v.powi(2);
        drive
    }

    /// By pin, the delay of its wire and of the cell into `net`, with that of the transition.
    fn delays_ps(&self, tables: &CellTables, output: usize, net: &techlib::NetLoad) -> Vec<f64> {
        let (mut delays, mut transitions) =
            (vec![[0.0_f64; 2]; tables.pins_ff.len()], [0.0_f64; 2]);
        for arc @ &TimingArc { pin, falls, .. } in
            tables.arcs.iter().filter(|it| it.output == output)
        {
            let (edge, own) =
                (usize::from(falls), self.calculator.cell(arc, self.transition_ps, net));
            let before = (&self.net(FANOUTS[1]), false);
            let wire = self.calculator.wire(before, tables.pins_ff[pin][0], self.transition_ps);
            delays[pin][edge] = delays[pin][edge].max(wire.delay_ps + own.delay_ps);
            transitions[edge] = transitions[edge].max(own.transition_ps);
        }
        let both = |edges: &[f64; 2]| {
            let [rise, fall] = [0, 1].map(|edge| {
                edges[edge] + TRANSITION_SHARE * (transitions[edge] - self.transition_ps)
            });
            SLOW_EDGE_SHARE * rise.max(fall) + (1.0 - SLOW_EDGE_SHARE) * rise.min(fall)
        };
        delays.iter().map(both).collect()
    }
}
