//! A library's cells as gates for the technology mapper.

use logic_core::{Circuit, Network};
use logic_opt::mapping::{self, Focus, Found, Gate, Partial, Search, Stock, Technology, Tuning};
use rayon::prelude::*;
use techlib::{Cell, CellNetlist, DelayCalculator, Devices, Drive, Electrical, Library};

use crate::emit::emit;
use crate::scale::{Scale, blend, median};
use crate::sizes::Sizes;
use crate::sizing::{Goal, Sizer};
use crate::wiring::{Basics, Tie, Wiring};
use crate::{Error, linear};

/// The powers of the delay for which sizing minimises the cost times that power: for the least
/// delay, and along a front from its cheapest point.
const FOR_DELAY: f64 = 20.0;
const FOR_FRONT: [f64; 7] = [0.1, 0.3, 0.6, 1.0, 2.0, 5.0, FOR_DELAY];
/// The pins that a cover takes each gate to drive. It is few, since sizing will lighten heavy loads.
/// At 5 it chooses compound gates, and the fastest netlists are a fifth slower.
const SIZED_FANOUT: f64 = 1.7;
/// The finalists of a search that are sized, beside its cheapest netlist.
const SIZED: usize = 4;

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
    /// For a library with tables, as is the bound.
    sizer: Option<Sizer<'a>>,
    max_delay_ps: Option<f64>,
}

impl<'a> Mapper<'a> {
    /// Prepares `library`, if it can build every function.
    ///
    /// At a `power_share` of 0 the area is minimised. Towards 1 the power counts instead, if every
    /// cell has one.
    pub fn new(library: &'a Library, power_share: f64) -> Result<Self, Error> {
        let has_power = library.cells().iter().all(|cell| cell.power_uw.is_some());
        let share = if has_power { power_share.clamp(0.0, 1.0) } else { 0.0 };
        let powers = figures(library, |cell| cell.power_uw.unwrap_or(0.0));
        Self::of_all(library, &blend(&figures(library, |cell| cell.area), &powers, share))
    }

    /// The same, to minimise the sum of any `cost` of the cells.
    pub fn with_cost(library: &'a Library, cost: &dyn Fn(&Cell) -> f64) -> Result<Self, Error> {
        let costs = figures(library, cost);
        Self::of_all(library, &blend(&costs, &costs, 0.0))
    }

    /// A mapper for cells with tables. The search has the smallest size of each function, under the
    /// load of each net. Its netlists are then sized and buffered, within `max_delay_ps` if they can be.
    ///
    /// At an `energy_share` of 0 the area is minimised, and at 1 the switched capacitance.
    pub fn with_tables(
        library: &'a Library,
        electrical: &'a Electrical,
        energy_share: f64,
        max_delay_ps: Option<f64>,
    ) -> Result<Self, Error> {
        let calculator = DelayCalculator::new(&library.wire_load, electrical);
        let drives = linear::drives(library, electrical, &calculator);
        let areas = figures(library, |it| it.area);
        let costs = blend(
            &areas,
            &Vec::from_iter(drives.iter().map(|it| linear::switched_ff(it))),
            energy_share,
        );
        let sizes = Sizes::of(library, &costs, &drives);
        let mapper = Self::of(library, &sizes.smallest, &blend(&areas, &areas, 0.0))?;
        let inverter = &drives[mapper.basics.inverter.cell][mapper.basics.inverter.output];
        let drive = |it: &Wiring| Some(linear::rescaled(&drives[it.cell][it.output], inverter));
        let pins = sizes.smallest.iter().flat_map(|&cell| drives[cell][0].pins_ff.as_flattened());
        let fanout = SIZED_FANOUT * median(pins.copied()) / median(inverter.pins_ff[0].into_iter());
        let tuning = mapper.fast_stock.tuning().with_fanout(fanout as f32);
        let mapper =
            mapper.loaded(drive, (Drive::default(), electrical.load_ff), energy_share, tuning);
        let sizer = Sizer::new(library, electrical, calculator, sizes, costs);
        Ok(Self { sizer: Some(sizer), max_delay_ps, ..mapper })
    }

    fn of_all(library: &'a Library, costs: &[f64]) -> Result<Self, Error> {
        Self::of(library, &Vec::from_iter(0..costs.len()), costs)
    }

    /// A mapper to some `cells`, given the cost of each in the library.
    fn of(library: &'a Library, cells: &[usize], costs: &[f64]) -> Result<Self, Error> {
        let plain = Wiring::plain(library, cells);
        let has_wide_cells = library.cells().iter().any(|it| it.pins().len() > mapping::MOST_PINS);
        let lacking = |error| if has_wide_cells { Error::TooManyPins } else { error };
        let scale = Scale::new(library, costs);
        let gate = |kind: usize, wiring: &Wiring| scale.gate(kind, wiring);
        let basics =
            Basics::find(&plain, |wiring| scale.cost(wiring)).ok_or(lacking(Error::NoInverter))?;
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
            let (cost, least) = (scale.cost(&wiring), &mut least[wiring.function.on as usize]);
            if least.is_none_or(|least| cost < least) {
                *least = Some(cost);
                wirings.push(wiring);
            }
        }

        let is_and = |function: Partial| function.inputs == 2 && function.on.count_ones() % 2 == 1;
        let ands = wirings.iter().filter(|wiring| is_and(wiring.function));
        let unit = ands.map(|wiring| scale.cost(wiring)).min().ok_or(lacking(Error::NoAnd))?;
        let xor_cost = least[0b0110].map_or(3, |xor| (xor / unit).clamp(1, 3));
        let tuning = Tuning::new((unit + inverter.cost) as f32 / 2.0).with_xor_cost(xor_cost);
        wirings.extend(Wiring::parts(&plain, basics.has_constants()));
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
            sizer: None,
            max_delay_ps: None,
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
        let library = self.library;
        let drive = |wiring: &Wiring| {
            let cell = library.cells()[wiring.cell].transistors()?;
            fet_sim::characterise(cell, (wiring.ties.len(), wiring.output), devices, electrical)
        };
        let ports = (fet_sim::characterise_driver(devices, electrical), electrical.load_ff);
        let tuning = self.fast_stock.tuning();
        self.loaded(drive, ports, energy_share, tuning)
    }

    /// The same with any model of the cells' outputs, if there is a `drive` for each.
    fn loaded(
        self,
        drive: impl Fn(&Wiring) -> Option<Drive>,
        ports: (Drive, f64),
        energy_share: f64,
        tuning: Tuning,
    ) -> Self {
        let driven = |(wiring, &gate): (&Wiring, &Gate)| Some((gate, wiring.drive(drive(wiring)?)));
        let Some(gates) = self.wirings.iter().zip(&self.gates).map(driven).collect() else {
            return self;
        };
        let fast_stock = Stock::under_loads(gates, ports, energy_share, tuning);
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
        // Sizing copies a gate itself where that pays.
        let copies = if self.sizer.is_some() { search.is_bounded() } else { minds_speed };
        let emitted =
            |found: Found| Ok((emit(self, circuit, &found.netlist, copies)?, found.steps));
        let stock = if minds_speed { &self.fast_stock } else { &self.stock };
        let found = mapping::synthesise(circuit, stock, search).into_iter().map(emitted);
        let found = found.collect::<Result<_, _>>()?;
        let Some(sizer) = &self.sizer else { return Ok(found) };
        Ok(tracing::info_span!("size").in_scope(|| self.sized(sizer, found, search)))
    }

    /// The netlists that were `found`, the cheapest first, each sized for its place among them.
    fn sized<T: Send>(
        &self,
        sizer: &Sizer,
        mut found: Vec<(CellNetlist, T)>,
        search: &Search,
    ) -> Vec<(CellNetlist, T)> {
        if search.focus != Focus::Front {
            found.truncate(1 + SIZED);
        }
        let last = found.len() - 1;
        let goal = |place: usize| match (self.max_delay_ps, search.focus) {
            _ if !search.trade => Goal::Cost,
            (_, Focus::Delay) => Goal::Product(FOR_DELAY),
            (Some(bound_ps), _) => Goal::Within(bound_ps),
            (None, Focus::Front) => {
                Goal::Product(FOR_FRONT[place * (FOR_FRONT.len() - 1) / last.max(1)])
            }
            (None, Focus::Cost) => Goal::Cost,
            (None, _) => Goal::Product(1.0),
        };
        let each = found.into_par_iter().enumerate().with_max_len(1);
        each.map(|(place, (netlist, steps))| (sizer.size(&netlist, goal(place), search), steps))
            .collect()
    }
}

fn figures(library: &Library, figure: impl Fn(&Cell) -> f64) -> Vec<f64> {
    library.cells().iter().map(figure).collect()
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
