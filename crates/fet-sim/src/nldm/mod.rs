//! The tables of a cell in the non-linear delay model (NLDM), by transient simulation.
//!
//! One pin switches at a time, on an ideal ramp, with the same load on every output. Every state of
//! the other pins is tried at one typical point, which gives the pin's capacitance and ranks the
//! states. The slowest of each arc, with some of the others, then run over the whole grid. A time is
//! the worst of those states, and an energy their mean.

mod probe;

use logic_core::TruthTable;
use rayon::prelude::*;
use techlib::{CellTables, InternalPower, LookupTable, Sense, TimingArc};

use self::probe::{Edge, Probe, Reading};
use crate::bench::{Bench, Error};
use crate::circuit::units;

/// The points of each axis, as in most libraries.
const POINTS: usize = 7;
/// The ends of the axes, in the capacitance of an unloaded inverter's node and in its time constant.
/// They reach from a fraction of one pin to a fanout that any flow would buffer.
const REACH: [f64; 2] = [0.25, 64.0];
/// The axes also reach this far past the bench's load, the edges that it causes, and the ramp.
const PAST_THE_BENCH: f64 = 4.0;
/// The typical point in those units, which is about that of a fanout of three.
const TYPICAL: f64 = 2.0;
/// The most states of an arc that run over the grid. Cells of up to four pins have no more.
const MOST_STATES: usize = 8;

impl Bench<'_> {
    /// The tables of the netlist as one cell, whose pins are its inputs. They are the same on any
    /// number of threads, and take a time that doubles with each pin.
    ///
    /// Delays are between crossings of half the supply, and transition times between the default
    /// thresholds of a [`WireLoad`](techlib::WireLoad). A pin that is not unate has an arc for each
    /// sense, with its states.
    pub fn tables(&self) -> Result<CellTables, Error> {
        let (electrical, pins) = (self.electrical, self.netlist.input_count());
        let (unit_ff, unit_ps) = units(electrical);
        let typical = Probe::new(self, TYPICAL * unit_ff)?;
        let grid = Grid {
            transitions_ps: axis(
                unit_ps,
                electrical.ramp_ps.max(electrical.load_ff / unit_ff * unit_ps),
            ),
            loads_ff: axis(unit_ff, electrical.load_ff),
        };
        let probes = grid.loads_ff.iter().map(|&load_ff| Probe::new(self, load_ff));
        let cell = Characteriser {
            functions: self.logic.truth_tables(),
            probes: probes.collect::<Result<_, _>>()?,
            grid,
        };
        let of_pin = |pin| {
            let edges = Vec::from_iter((0..1 << pins).map(|from| Edge { pin, from }));
            let readings = typical.read(&edges, TYPICAL * unit_ps)?;
            cell.pin(pin, &Vec::from_iter(edges.into_iter().zip(readings)))
        };
        let mut tables = CellTables::default();
        for part in (0..pins).into_par_iter().map(of_pin).collect::<Vec<_>>() {
            let part = part?;
            tables.pins_ff.extend(part.pins_ff);
            tables.arcs.extend(part.arcs);
            tables.internal_power.extend(part.internal_power);
        }
        tables.leakage_nw = typical.leakage_nw();
        Ok(tables)
    }
}

/// Points of three digits, each the same multiple of the last.
fn axis(unit: f64, on_the_bench: f64) -> Vec<f64> {
    let (first, last) = (REACH[0] * unit, (REACH[1] * unit).max(PAST_THE_BENCH * on_the_bench));
    let point = |at| first * (last / first).powf(at as f64 / (POINTS - 1) as f64);
    (0..POINTS).map(point).map(|point| format!("{point:.2e}").parse().unwrap_or(point)).collect()
}

struct Grid {
    transitions_ps: Vec<f64>,
    loads_ff: Vec<f64>,
}

struct Characteriser<'a> {
    /// By output.
    functions: Vec<TruthTable>,
    grid: Grid,
    /// By load.
    probes: Vec<Probe<'a>>,
}

/// The readings of some edges at each point of the grid, with a row for each transition time.
type Sweep = Vec<Vec<Reading>>;

impl Characteriser<'_> {
    /// The part of the tables that is about `pin`, given all its edges at the typical point.
    fn pin(&self, pin: usize, typical: &[(Edge, Reading)]) -> Result<CellTables, Error> {
        let mut tables = CellTables::default();
        tables.pins_ff.push([false, true].map(|falls| {
            mean(typical.iter().filter(|it| it.0.falls() == falls).map(|it| it.1.pin_ff))
        }));
        for (output, function) in self.functions.iter().enumerate() {
            let Some(own) = Sense::of(function, pin) else { continue };
            let senses = [Sense::Positive, Sense::Negative].into_iter();
            for sense in senses.filter(|&sense| own == sense || own == Sense::NonUnate) {
                // The states in which the output is the pin's value, or else its complement.
                let (low, high) = function.cofactors(pin);
                let states = if sense == Sense::Positive { high & !low } else { low & !high };
                let when = (own == Sense::NonUnate).then(|| states.clone());
                let mut energies = Vec::new();
                for falls in [false, true] {
                    let is_of_arc =
                        |edge: Edge| states.value(edge.from) && function.value(edge.from) == falls;
                    let time = |reading: &Reading, which: usize| {
                        reading.times_ps[output].map_or(0.0, |times| times[which])
                    };
                    let edges = chosen(typical, is_of_arc, |reading| time(reading, 0));
                    let sweep = self.sweep(&edges, &self.probes)?;
                    let worst = |which| {
                        self.table(&sweep, |at| {
                            at.iter().map(|it| time(it, which)).fold(f64::MIN, f64::max)
                        })
                    };
                    let arc = TimingArc::new((pin, output), sense, falls, [worst(0)?, worst(1)?]);
                    tables.arcs.push(arc.with_when(when.clone()));
                    energies.push(self.table(&sweep, energy_fj)?);
                }
                let powers =
                    energies.try_into().map(|it| InternalPower::new(pin, Some(output), it));
                tables.internal_power.extend(powers.map(|power| power.with_when(when)));
            }
        }
        tables.internal_power.extend(self.hidden_power(pin, typical)?);
        Ok(tables)
    }

    /// The energy of a pin in the states where no output follows it, if there are any.
    fn hidden_power(
        &self,
        pin: usize,
        typical: &[(Edge, Reading)],
    ) -> Result<Option<InternalPower>, Error> {
        let stays = |function: &TruthTable| !(function ^ function.flip(pin));
        let states = self.functions.iter().map(stays).reduce(|all, one| all & one);
        let Some(states) = states.filter(|it| it.blocks().iter().any(|&rows| rows != 0)) else {
            return Ok(None);
        };
        let table = |falls| {
            let is_hidden = |edge: Edge| edge.falls() == falls && states.value(edge.from);
            let edges = chosen(typical, is_hidden, |reading| reading.internal_fj);
            self.table(&self.sweep(&edges, &self.probes[..1])?, energy_fj)
        };
        let power = InternalPower::new(pin, None, [table(false)?, table(true)?]);
        Ok(Some(power.with_when(Some(states))))
    }

    fn sweep(&self, edges: &[Edge], probes: &[Probe]) -> Result<Sweep, Error> {
        let times = self.grid.transitions_ps.iter();
        times.flat_map(|&time| probes.iter().map(move |probe| probe.read(edges, time))).collect()
    }

    fn table(
        &self,
        sweep: &Sweep,
        figure: impl Fn(&[Reading]) -> f64,
    ) -> Result<LookupTable, Error> {
        let Grid { transitions_ps, loads_ff } = &self.grid;
        let loads_ff = loads_ff[..sweep.len() / transitions_ps.len()].to_vec();
        let values = sweep.iter().map(|readings| figure(readings)).collect();
        LookupTable::new(transitions_ps.clone(), loads_ff, values).ok_or(Error::Unsettled)
    }
}

/// Of the edges that are `wanted`, the one with the greatest `figure`, and others evenly below it.
fn chosen(
    typical: &[(Edge, Reading)],
    wanted: impl Fn(Edge) -> bool,
    figure: impl Fn(&Reading) -> f64,
) -> Vec<Edge> {
    let mut ranked = Vec::from_iter(typical.iter().filter(|it| wanted(it.0)));
    ranked.sort_by(|a, b| figure(&b.1).total_cmp(&figure(&a.1)));
    ranked.iter().step_by(ranked.len().div_ceil(MOST_STATES).max(1)).map(|it| it.0).collect()
}

/// The mean internal energy. Outputs that switch together share it.
fn energy_fj(readings: &[Reading]) -> f64 {
    mean(
        readings
            .iter()
            .map(|it| it.internal_fj / it.times_ps.iter().flatten().count().max(1) as f64),
    )
}

fn mean(figures: impl Iterator<Item = f64> + Clone) -> f64 {
    figures.clone().sum::<f64>() / figures.count() as f64
}
