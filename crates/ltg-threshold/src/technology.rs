//! Threshold gates as a technology for cut covering and resubstitution.

use logic_core::{Signal, exhaustive_word};
use logic_opt::mapping::{Gate, MOST_PINS, Partial, Realisation, Technology, Tuning};

use crate::identify::table;
use crate::{Params, Prices, ThresholdGate};

/// The cost of a gate without prices. Each of its inputs adds 1, which breaks ties towards fewer
/// wires.
const GATE_COST: u32 = 32;
/// The cost and the delay of an AND of two inputs, where parts have prices. It is large
/// so that rounding loses little.
pub(crate) const PRICED_AND: u32 = 256;
/// The most inputs of a function that two gates are tried for.
const PAIR_INPUTS: usize = 3;

pub(crate) struct Thresholds<'a> {
    params: &'a Params,
    /// By the number of inputs, the gates that may feed a second one; of a gate and its complement,
    /// one.
    inner_gates: [Vec<(u64, Gate)>; PAIR_INPUTS + 1],
}

impl<'a> Thresholds<'a> {
    /// With `pairs`, a function that is no threshold function may take two gates: the parity of
    /// three inputs, say, is a gate on them and on their majority.
    pub(crate) fn new(params: &'a Params, pairs: bool) -> Self {
        let mut technology = Self { params, inner_gates: Default::default() };
        for inputs in (2..=PAIR_INPUTS).filter(|_| pairs) {
            let tables = (0..Partial::rows(inputs)).step_by(2);
            let gate =
                |table| technology.gate(Partial::complete(inputs, table), Realisation::input);
            let gates = tables.filter_map(|table| Some((table, gate(table)?)));
            technology.inner_gates[inputs] =
                gates.filter(|(_, gate)| gate.fanins().len() > 1).collect();
        }
        technology
    }

    /// A gate for `function` on those of its inputs that have a weight.
    fn gate(&self, function: Partial, input: impl Fn(usize) -> Signal) -> Option<Gate> {
        let found = table::find(function)?;
        let used: Vec<usize> =
            (0..function.inputs).filter(|&index| found.weights[index] != 0).collect();
        let narrow = ThresholdGate {
            weights: used.iter().map(|&index| found.weights[index]).collect(),
            ..found
        };
        let weights =
            Vec::from_iter(narrow.weights.iter().map(|weight| weight * self.params.gap()));
        let fits = used.len() <= self.params.max_fanin
            && weights.iter().all(|&weight| self.params.allows(weight));
        let mut gate =
            Gate::new(0, used.len(), table::of_gate(&narrow), cost(&weights, self.params));
        gate.delay = priced(self.params.delays, &weights, self.params).unwrap_or(0);
        fits.then(|| gate.rewired(|fanin| input(used[fanin.node().index() - 1])))
    }

    fn pairs(&self, function: Partial) -> impl Iterator<Item = Realisation> {
        let inputs = function.inputs;
        self.inner_gates.get(inputs).into_iter().flatten().filter_map(move |&(table, inner)| {
            let possible = (table << (1 << inputs) | table) ^ !exhaustive_word(inputs, 0);
            let widened = |rows: u64| (rows << (1 << inputs) | rows) & possible;
            let (on, off) = (widened(function.on), widened(function.off));
            let outer = self.gate(Partial { inputs: inputs + 1, on, off }, |index| {
                if index < inputs { Realisation::input(index) } else { Realisation::INNER }
            })?;
            let supergate = Realisation { inner: Some(inner), outer, inverted: false };
            outer.fanins().contains(&Realisation::INNER).then_some(supergate)
        })
    }
}

/// What the searches pay for a gate with these `weights`.
pub(crate) fn cost(weights: &[i32], params: &Params) -> u32 {
    priced(params.prices, weights, params).unwrap_or(GATE_COST + weights.len() as u32)
}

pub(crate) fn priced(prices: Option<Prices>, weights: &[i32], params: &Params) -> Option<u32> {
    Some((prices?.in_ands(weights, params.gap()) * f64::from(PRICED_AND)).round() as u32)
}

impl Technology for Thresholds<'_> {
    fn inverter(&self) -> Gate {
        let mut free = Gate::new(0, 1, 0b01, 0);
        free.depth = 0;
        // The searches go by depth unless the inverter takes some time.
        free.delay = self.params.delays.is_some().into();
        free
    }

    fn most_inputs(&self) -> usize {
        self.params.max_fanin.min(MOST_PINS)
    }

    fn tuning(&self) -> Tuning {
        let small_gate = if self.params.prices.is_some() { PRICED_AND } else { GATE_COST };
        Tuning::new(small_gate as f32 / 4.0).with_temperatures((1.2, 0.4)).with_xor_cost(2)
    }

    fn realisations(&self, function: Partial) -> Vec<Realisation> {
        match self.gate(function, Realisation::input) {
            Some(outer) if outer.fanins().len() > 1 => {
                vec![Realisation { inner: None, outer, inverted: false }]
            }
            Some(_) => Vec::new(),
            None => self.pairs(function).collect(),
        }
    }
}
