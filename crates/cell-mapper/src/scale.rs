//! From a library's figures to the whole numbers of the search.

use itertools::Itertools;
use logic_opt::mapping::{Gate, Partial, Role};
use techlib::{Cell, Library};

use crate::wiring::{Tie, Wiring};

/// The cost of the median cell. It has many divisors, so that small areas keep their exact ratios.
const TYPICAL_COST: f64 = 240.0;
/// No cell costs more, so that sums cannot overflow.
const MOST_COST: f64 = 100_000.0;

pub(crate) struct Scale<'a> {
    library: &'a Library,
    /// By cell.
    costs: &'a [f64],
    pub(crate) units_per_ps: f64,
}

impl<'a> Scale<'a> {
    pub(crate) fn new(library: &'a Library, costs: &'a [f64]) -> Self {
        // A power of ten keeps decimal delays exact.
        let typical_ps = median(library.cells().iter().map(Cell::slowest_ps));
        Self { library, costs, units_per_ps: 10f64.powf((100.0 / typical_ps).log10().ceil()) }
    }

    pub(crate) fn cost(&self, wiring: &Wiring) -> u32 {
        self.costs[wiring.cell].round().clamp(1.0, MOST_COST) as u32
    }

    pub(crate) fn gate(&self, kind: usize, wiring: &Wiring) -> Gate {
        let (cell, Partial { inputs, on, .. }) =
            (&self.library.cells()[wiring.cell], wiring.function);
        let mut gate = Gate::new(kind as u32, inputs, on, self.cost(wiring));
        let units = |delay_ps: f64| (delay_ps * self.units_per_ps - 1e-6).ceil() as u32;
        let mut delays = vec![0; inputs];
        for (pin, tie) in wiring.ties.iter().enumerate() {
            if let Tie::Input(input) = *tie {
                delays[input] = delays[input].max(units(cell.delay_ps(pin, wiring.output)));
            }
        }
        gate.delay = delays.iter().copied().max().unwrap_or(0);
        for (lead, delay) in gate.pin_leads.iter_mut().zip(delays) {
            *lead = (gate.delay - delay).min(u16::MAX.into()) as u16;
        }
        // The search takes an inverter without delay to mean that only depth counts.
        gate.delay = gate.delay.max((inputs == 1 && self.library.has_delays()).into());
        match wiring.role {
            Role::Instance => gate.instance(),
            Role::Output => gate.output(),
            _ => gate,
        }
    }
}

/// By cell, a cost of which `second` makes up a `share` and `first` the rest, in the median cell.
pub(crate) fn blend(first: &[f64], second: &[f64], share: f64) -> Vec<f64> {
    let per_first = (1.0 - share) * TYPICAL_COST / median(first.iter().copied());
    let per_second = share * TYPICAL_COST / median(second.iter().copied());
    first
        .iter()
        .zip(second)
        .map(|(first, second)| first * per_first + second * per_second)
        .collect()
}

/// The median of the figures above 0, or else 1.
pub(crate) fn median(figures: impl Iterator<Item = f64>) -> f64 {
    quantile(figures.filter(|&it| it > 0.0), 0.5).unwrap_or(1.0)
}

/// The figure that has this `share` of the others below it.
pub(crate) fn quantile(figures: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut sorted = figures.sorted_by(f64::total_cmp);
    sorted.nth((share * sorted.len() as f64) as usize)
}
