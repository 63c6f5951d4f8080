//! A library's cells as gates for the technology mapper.

use logic_core::{Circuit, Network};
use logic_opt::mapping::{self, Found, Gate, Partial, Search, Stock, Technology, Tuning};
use techlib::{Cell, CellNetlist, Devices, Electrical, Library};

use crate::Error;
use crate::emit::emit;
use crate::wiring::{Basics, Tie, Wiring};

/// A library, ready to map circuits.
#[doc(alias = "technology mapping")]
pub struct Mapper<'a> {
    pub(crate) library: &'a Library,
    pub(crate) basics: Basics,
    /// By [`Gate::kind`], as are the gates. The first is the inverter.
    pub(crate) wirings: Vec<Wiring>,
    gates: Vec<Gate>,
    stock: Stock,
    /// The same with dual-rail gates, for searches that mind speed.
    fast_stock: Stock,
    units_per_ps: f64,
}

impl<'a> Mapper<'a> {
    /// Prepares `library`, if it can build every function.
    ///
    /// At a `power_share` of 0 the area is minimised. Towards 1 the power counts instead, if every
    /// cell has one.
    pub fn new(library: &'a Library, power_share: f64) -> Result<Self, Error> {
        let has_power = library.cells().iter().all(|cell| cell.power_uw.is_some());
        let share = if has_power { power_share.clamp(0.0, 1.0) } else { 0.0 };
        let (area, power) = (|cell: &Cell| cell.area, |cell: &Cell| cell.power_uw.unwrap_or(0.0));
        let per_area = (1.0 - share) * TYPICAL_COST / median(library, area);
        let per_power = share * TYPICAL_COST / median(library, power);
        Self::scaled(library, &|cell| area(cell) * per_area + power(cell) * per_power)
    }

    /// The same, to minimise the sum of any `cost` of the cells.
    pub fn with_cost(library: &'a Library, cost: &dyn Fn(&Cell) -> f64) -> Result<Self, Error> {
        let per_cost = TYPICAL_COST / median(library, cost);
        Self::scaled(library, &|cell| cost(cell) * per_cost)
    }

    fn scaled(library: &'a Library, cost: &dyn Fn(&Cell) -> f64) -> Result<Self, Error> {
        let plain = Wiring::plain(library);
        let has_wide_cells = plain.len() < library.cells().len();
        let lacking = |error| if has_wide_cells { Error::TooManyPins } else { error };
        let scale = Scale::new(library, cost);
        let gate = |kind: usize, wiring: &Wiring| {
            let mut gate = scale.gate(kind, wiring, &library.cells()[wiring.cell]);
            // The search takes an inverter without delay to mean that only depth counts.
            gate.delay =
                gate.delay.max((wiring.function.inputs == 1 && library.has_delays()).into());
            gate
        };
        let basics = Basics::find(&plain, |wiring| gate(0, wiring).cost)
            .ok_or(lacking(Error::NoInverter))?;
        let inverter = gate(0, &basics.inverter);
        let stock = |wirings: &[Wiring], tuning| {
            let gates = wirings.iter().zip(1..).map(|(wiring, kind)| gate(kind, wiring));
            Stock::new(gates.collect(), inverter, tuning)
        };

        // A cell with tied pins is worth having only where it beats the cells as they are.
        let is_gate = |wiring: &Wiring| wiring.function.inputs > 1 && wiring.is_full();
        let mut wirings = vec![basics.inverter.clone()];
        wirings.extend(plain.iter().filter(|&cell| is_gate(cell)).cloned());
        let untied = stock(&wirings[1..], Tuning::new(1.0));
        let mut least: Vec<_> =
            (0..16).map(|table| price(&untied, Partial::complete(2, table))).collect();
        let ties = [Tie::Input(0), Tie::Input(1), Tie::Level(false), Tie::Level(true)];
        let ties = &ties[..if basics.has_constants() { 4 } else { 2 }];
        for wiring in plain.iter().flat_map(|cell| cell.tied(ties, 2)).filter(is_gate) {
            let (cost, least) = (gate(0, &wiring).cost, &mut least[wiring.function.on as usize]);
            if least.is_none_or(|least| cost < least) {
                *least = Some(cost);
                wirings.push(wiring);
            }
        }

        let is_and = |function: Partial| function.inputs == 2 && function.on.count_ones() % 2 == 1;
        let ands = wirings.iter().filter(|wiring| is_and(wiring.function));
        let unit = ands.map(|wiring| gate(0, wiring).cost).min().ok_or(lacking(Error::NoAnd))?;
        let xor_cost = least[0b0110].map_or(3, |xor| (xor / unit).clamp(1, 3));
        let tuning = Tuning::new((unit + inverter.cost) as f32 / 2.0).with_xor_cost(xor_cost);
        let [stock, fast_stock] =
            [false, true].map(|it| stock(&wirings[1..], tuning.with_dual_rail(it)));
        let gates = wirings.iter().enumerate().map(|(kind, wiring)| gate(kind, wiring)).collect();
        Ok(Self {
            library,
            basics,
            wirings,
            gates,
            stock,
            fast_stock,
            units_per_ps: scale.units_per_ps,
        })
    }

    /// The same mapper with delays from the cells' transistors and the load of each net, if every
    /// cell has a topology. A search then bounds no delay. At an `energy_share` of 0 the cost is as
    /// before, and at 1 it is the switched capacitance.
    #[must_use]
    pub fn under_loads(
        self,
        devices: &Devices,
        electrical: &Electrical,
        energy_share: f64,
    ) -> Self {
        let driven = |(wiring, &gate): (&Wiring, &Gate)| {
            let cell = self.library.cells()[wiring.cell].transistors()?;
            let mut drive = fet_sim::characterise(cell, wiring.ties.len(), devices, electrical)?;
            let pins_on = |input| {
                (0..wiring.ties.len()).filter(move |&pin| wiring.ties[pin] == Tie::Input(input))
            };
            let load_ff = |input| [pins_on(input).map(|pin| drive.pins_ff[pin][0]).sum(), 0.0];
            let lead_ps =
                |input| pins_on(input).map(|pin| drive.leads_ps[pin]).fold(f64::MAX, f64::min);
            let inputs = 0..wiring.function.inputs;
            (drive.pins_ff, drive.leads_ps) = inputs.map(|it| (load_ff(it), lead_ps(it))).unzip();
            Some((gate, drive))
        };
        let Some(gates) = self.wirings.iter().zip(&self.gates).map(driven).collect() else {
            return self;
        };
        let ports = (fet_sim::characterise_driver(devices, electrical), electrical.load_ff);
        let fast_stock = Stock::under_loads(gates, ports, energy_share, self.fast_stock.tuning());
        Self { fast_stock, units_per_ps: 0.0, ..self }
    }

    /// What a picosecond is in the unit of [`Search::bound`], or 0 if that takes no delay.
    pub fn units_per_ps(&self) -> f64 {
        self.units_per_ps
    }

    /// The netlists that [`mapping::synthesise`] finds, each with the networks on the way to it,
    /// for its proof. Every output has a net of its own, unless it is an input by name too.
    pub fn map(
        &self,
        circuit: &Circuit,
        search: &Search,
    ) -> Result<Vec<(CellNetlist, Vec<Network>)>, Error> {
        let minds_speed = search.trade || search.bound != mapping::Path::UNBOUNDED;
        let emitted =
            |found: Found| Ok((emit(self, circuit, &found.netlist, minds_speed)?, found.steps));
        let stock = if minds_speed { &self.fast_stock } else { &self.stock };
        mapping::synthesise(circuit, stock, search).into_iter().map(emitted).collect()
    }
}

/// The least cost of `function` from uncomplemented inputs.
fn price(stock: &Stock, function: Partial) -> Option<u32> {
    let (inverter, complements) = (stock.inverter(), 0xaaaa);
    let prices = stock.realisations(function).into_iter().map(|way| {
        let inverters = (way.needs() & complements).count_ones() + u32::from(way.inverted);
        way.cost(&inverter) + inverters * inverter.cost
    });
    prices.min()
}

/// From a library's figures to the whole numbers of the search.
struct Scale<'a> {
    cost: &'a dyn Fn(&Cell) -> f64,
    units_per_ps: f64,
}

/// The cost of the median cell. It has many divisors, so that small areas keep their exact ratios.
const TYPICAL_COST: f64 = 240.0;
/// No cell costs more, so that sums cannot overflow.
const MOST_COST: f64 = 100_000.0;

impl<'a> Scale<'a> {
    fn new(library: &Library, cost: &'a dyn Fn(&Cell) -> f64) -> Self {
        // A power of ten keeps decimal delays exact.
        Self {
            cost,
            units_per_ps: 10f64.powf((100.0 / median(library, slowest_pin)).log10().ceil()),
        }
    }

    fn gate(&self, kind: usize, wiring: &Wiring, cell: &Cell) -> Gate {
        let cost = (self.cost)(cell);
        let Partial { inputs, on, .. } = wiring.function;
        let mut gate =
            Gate::new(kind as u32, inputs, on, cost.round().clamp(1.0, MOST_COST) as u32);
        let units = |delay_ps: f64| (delay_ps * self.units_per_ps - 1e-6).ceil() as u32;
        let mut delays = vec![0; inputs];
        for (tie, pin) in wiring.ties.iter().zip(cell.pins()) {
            if let Tie::Input(input) = *tie {
                delays[input] = delays[input].max(units(pin.delay_ps));
            }
        }
        gate.delay = delays.iter().copied().max().unwrap_or(0);
        for (lead, delay) in gate.pin_leads.iter_mut().zip(delays) {
            *lead = (gate.delay - delay).min(u16::MAX.into()) as u16;
        }
        gate
    }
}

/// The median of a figure, over the cells that have one above 0.
fn median(library: &Library, figure: impl Fn(&Cell) -> f64) -> f64 {
    let mut figures = Vec::from_iter(library.cells().iter().map(figure).filter(|&it| it > 0.0));
    figures.sort_by(f64::total_cmp);
    figures.get(figures.len() / 2).copied().unwrap_or(1.0)
}

fn slowest_pin(cell: &Cell) -> f64 {
    cell.pins().iter().map(|pin| pin.delay_ps).fold(0.0, f64::max)
}
